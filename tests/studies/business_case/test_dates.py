"""A business case with a handover within the year, and with rules that start in a year."""

import pytest

import valuation
from tests import cases

P = 181 / 365
PLAN = {
    "transfer_date": "30-06-2045",
    "assets": [{"year": 2025, "amount": 1000, "life": 25, "category": "primary_pipes"}],
    "regulation": {"wacc": 0.06},
    "connections": {"planned": {2025: 10, 2045: 14}},
}


def plan(**changes):
    return valuation.business_case(cases.scenario(PLAN, **changes))


def test_the_planned_rows_of_the_last_year_do_not_count():
    planned = {"bak": 10, "bak_life": 25, "replace_every": {"primary_pipes": 20}}
    case = plan(business_case=planned | {"subsidy": 50, "subsidy_year": 2045})
    flows = case.cash_flows
    assert flows.loc[2045, ["investments", "contributions"]].tolist() == [0, 0]
    assert flows["contributions"].sum() == pytest.approx(100)
    assert case.residual_value == pytest.approx(900 * (1 - (19 + P) / 25))
    assert case.npv == pytest.approx(0, abs=1e-6)
    assert any("those of 2045 do not count" in note for note in case.notes)


def test_the_last_years_connections_count_toward_the_subsidy_limit():
    case = plan(business_case={"subsidy_limits": {"per_connection": 7}})
    assert case.funding_gap.subsidy_limit == 14 * 7


def test_a_subsidy_that_comes_too_late_is_not_above_its_limit():
    late = {"subsidy": 50, "subsidy_year": 2045, "subsidy_limits": {"at_most": 10}}
    warnings = " ".join(plan(business_case=late).warnings)
    assert "after the handover" in warnings and "above its limit" not in warnings


def test_no_bak_of_the_last_year_closes_a_gap():
    gap = plan(connections={"actual": {2025: 0, 2045: 14}}).funding_gap
    assert gap.bak is None
    assert any("that of 2045 falls on 31 December" in note for note in gap.notes)


@pytest.mark.parametrize("key", ["bak", "subsidy"])
@pytest.mark.parametrize(
    "cause",
    [
        {"connections": {"tariff_cap": 7}},
        {"parties": {"hurdle_rate": 0.08}, "business_case": {"other_cash_flows": 5}},
    ],
)
@pytest.mark.parametrize(
    ("tariff", "from_year"), [("linear", None), ("indexed", 2030), ("annuity", 2045)]
)
def test_the_closing_amount_closes_the_gap(key, cause, tariff, from_year):
    rules = {"tariff": tariff, "from_year": from_year}
    scenario = cases.scenario(
        cases.changed(PLAN, **cause),
        regulation=rules,
        business_case={"bak_life": 25, "subsidy_life": 25},
    )
    case = valuation.business_case(scenario)
    parts = case.cash_flows.loc[:, :"residual_value"].sum(axis=1)
    assert parts.tolist() == pytest.approx(case.cash_flows["cash_flow"].tolist())
    closed = scenario.with_changes({f"business_case.{key}": getattr(case.funding_gap, key)})
    assert valuation.business_case(closed).npv == pytest.approx(0, abs=0.01)


EXISTING = {
    "assets": [{"year": 1996, "amount": 10e6, "life": 40, "category": "primary_pipes"}],
    "business_case": {
        "existing_network": True,
        "designation_start": 2027,
        "long_lives": {"primary_pipes": 50},
    },
}


def test_long_lives_from_the_designation_keep_the_opening():
    case = plan(**EXISTING, regulation={"from_year": 2027})
    other = case.with_long_lives
    assert [each.cash_flows.loc[2026, "investments"] for each in (case, other)] == pytest.approx(
        [-2.5e6, -2.5e6]
    )
    # 2,500,000 over the 20 years that are left of 50.
    assert other.residual_value == pytest.approx(2.5e6 * (1 - (18 + P) / 20))
    assert (case.npv, other.npv) == pytest.approx((0, 0), abs=1e-6)
    assert not any("another GAW" in note for note in case.notes)


def test_long_lives_from_an_earlier_year_say_so():
    # 5,000,000 at the end of 2016, of which 10 of 30 years have passed.
    notes = " ".join(plan(**EXISTING, regulation={"from_year": 2017}).notes)
    assert "count from 2017, so their case starts from another GAW: EUR 3,333,333" in notes


def test_long_lives_raise_no_question_in_the_main_case():
    case = plan(**EXISTING)
    assert case.questions == ()
    assert any("so would 2027 in regulation.from_year" in note for note in case.notes)
