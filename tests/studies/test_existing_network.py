"""The business case of a network that is there already. The networks are invented."""

import numpy_financial as npf
import pytest

import valuation
from tests import cases

EXTENSION = {"year": 2028, "amount": 2_000_000, "life": 30}
OPENING = {"year": 2026, "amount": 4_000_000, "life": 20, "kind": "start_gaw"}
EXISTING = {
    "transfer_year": 2040,
    "assets": [{"year": 1996, "amount": 10_000_000, "life": 50}, EXTENSION],
    "regulation": {"wacc": 0.06},
    "parties": {"hurdle_rate": 0.08},
    "connections": {"planned": {1996: 2000, 2028: 2500}},
    "business_case": {"existing_network": True, "designation_start": 2027, "bak": 3000},
}


def plan(**changes):
    return valuation.business_case(cases.scenario(EXISTING, **changes))


def test_the_case_starts_at_the_designation_with_the_gaw_as_its_outlay():
    # The extension, less a BAK on 500 homes, is 500,000 over 30 years.
    flows = [-4e6, *(200_000 + 0.06 * (4e6 - 200_000 * age) for age in range(14))]
    flows[2] -= 500_000
    for age in range(12):
        flows[3 + age] += 500_000 / 30 + 0.06 * 500_000 * (1 - age / 30)
    flows[-1] += 1_200_000 + 300_000
    case = plan()
    assert case.cash_flows["cash_flow"].tolist() == pytest.approx(flows)
    assert (case.npv_year, case.npv) == (2026, pytest.approx(npf.npv(0.08, flows)))
    assert case.cash_flows.query("contributions > 0")["contributions"].to_dict() == {2028: 1.5e6}


@pytest.mark.parametrize("first_year", ["next", "half", "full"])
def test_it_is_the_case_of_a_start_gaw(first_year):
    left = 20 - {"next": 0, "half": 0.5, "full": 1}[first_year]
    opening = OPENING | {"amount": 200_000 * left, "life": left}
    new = [EXTENSION, EXTENSION | {"year": 2027}]
    settings = {
        "regulation": {"first_year": first_year},
        "maintenance": {"allowance": 9000, "expected": 12_000, "run_off": False},
        "business_case": {"subsidy": 100_000, "other_cash_flows": 700, "subsidy_limits": "wis"},
    }
    from_rows = plan(assets=[EXISTING["assets"][0], *new], **settings)
    from_gaw = plan(assets=[opening, *new], **settings)
    assert from_rows.figures() == pytest.approx(from_gaw.figures())
    assert from_rows.funding_gap.subsidy_limit == from_gaw.funding_gap.subsidy_limit == 1_800_000
    flows = from_rows.cash_flows
    assert flows.to_numpy() == pytest.approx(from_gaw.cash_flows.to_numpy(), nan_ok=True)
    parts = flows.loc[:, :"residual_value"].sum(axis=1)
    assert parts.tolist() == pytest.approx(flows["cash_flow"].tolist())


def test_what_was_spent_or_lost_before_the_designation_is_sunk():
    past = plan(
        maintenance={"backlog": {2010: 1e6, 2026: 1e6}},
        business_case={"other_cash_flows": {1990: -5000, 2027: 0}},
    )
    assert past.figures() == pytest.approx(plan().figures())


@pytest.mark.parametrize("tariff", cases.REGIMES)
def test_at_the_wacc_the_gaw_earns_itself_back(tariff):
    case = plan(regulation={"tariff": tariff}, parties={"hurdle_rate": 0.06})
    assert (case.npv, case.irr) == pytest.approx((0, 0.06), abs=1e-6)


def test_a_home_that_comes_back_pays_no_second_bak():
    case = plan(connections={"actual": {1996: 2000, 2020: 1800, 2028: 2100}})
    assert case.cash_flows["contributions"].sum() == pytest.approx(100 * 3000)


def test_without_a_designation_it_asks():
    case = plan(business_case={"designation_start": None})
    assert [question.about for question in case.questions] == ["business_case.designation_start"]
    assert case.cash_flows["contributions"].sum() == pytest.approx(500 * 3000)


def test_a_designation_after_the_handover_is_refused():
    with pytest.raises(valuation.InputError, match="designation_start = 2041: expected"):
        plan(business_case={"designation_start": 2041})


def test_long_lives_that_restate_the_opening_say_so():
    old = {"year": 1996, "amount": 10_000_000, "life": 40, "category": "primary_pipes"}
    case = plan(assets=[old], business_case={"long_lives": {"primary_pipes": 50}, "bak": 0})
    assert any("another GAW: EUR 4,000,000" in note for note in case.notes)
