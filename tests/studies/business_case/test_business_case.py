import numpy_financial as npf
import pytest

import valuation
from tests import cases
from tests.cases import changed

EXAMPLE = cases.ROOT / "scenarios" / "business-case" / "scenario.toml"
# 1,000 over 25 years at 6%, handed over after 20.
PLAN = {
    "transfer_year": 2045,
    "assets": [{"year": 2025, "amount": 1000, "life": 25, "category": "primary_pipes"}],
    "regulation": {"wacc": 0.06},
    "connections": {"planned": 10},
}
TARIFFS = [40 + 0.06 * (1000 - 40 * age) for age in range(25)]


def plan(**changes):
    return valuation.business_case(cases.scenario(PLAN, **changes))


def test_key_figures_by_hand():
    case = plan(parties={"hurdle_rate": 0.08}, business_case={"other_cash_flows": 5})
    flows = [-1000, *(tariff + 5 for tariff in TARIFFS[:20])]
    without_residual = npf.npv(0.08, flows)
    flows[-1] += 200
    assert case.cash_flows["cash_flow"].tolist() == pytest.approx(flows)
    assert (case.npv, case.irr) == pytest.approx((npf.npv(0.08, flows), npf.irr(flows)))
    assert (case.residual_value, case.peak_funding) == pytest.approx((200, 1000))
    assert case.npv_without_residual == pytest.approx(without_residual)
    assert case.funding_gap.amount == pytest.approx(-npf.npv(0.08, flows))
    # 105 a year, falling by 2.40: 942 after ten years, and 1,023 after eleven.
    assert case.payback_year == 2036
    assert case.cash_flows.loc[2026, "tariff_per_connection"] == pytest.approx(10)


def test_a_tariff_cap_lowers_income_and_residual_value():
    case = plan(connections={"tariff_cap": 4.5})
    capped = [min(tariff, 45) for tariff in TARIFFS]
    assert case.cash_flows["income"].tolist() == pytest.approx([0, *capped[:20]])
    assert case.residual_value == pytest.approx(npf.npv(0.06, [0, *capped[20:]]))


def test_a_replacement_is_a_new_investment_at_a_higher_price():
    sets = [{"year": 2025, "amount": 100, "life": 15, "category": "delivery_set"}]
    case = plan(assets=sets, business_case={"replace_every": {"delivery_set": 15}})
    assert case.cash_flows.loc[2040, "investments"] == pytest.approx(-100 * 1.02**15)
    assert case.residual_value == pytest.approx(100 * 1.02**15 * 10 / 15)


@pytest.mark.parametrize("regime", cases.REGIMES)
@pytest.mark.parametrize("key", ["bak", "subsidy"])
def test_the_solved_contribution_brings_the_npv_to_zero(regime, key):
    scenario = valuation.load(EXAMPLE).with_changes(
        {"regulation.tariff": regime, "connections.tariff_cap": 600, "business_case.bak": 0}
    )
    case = valuation.business_case(scenario)
    assert case.npv < -100_000
    closed = scenario.with_changes({f"business_case.{key}": getattr(case.funding_gap, key)})
    assert valuation.business_case(closed).npv == pytest.approx(0, abs=0.01)


def test_no_contribution_closes_a_gap_that_lies_outside_the_tariffs():
    gap = plan(business_case={"other_cash_flows": -5}).funding_gap
    assert gap.amount == pytest.approx(-npf.pv(0.06, 20, 5))
    assert (gap.bak, gap.subsidy) == (None, None)
    assert any("No BAK closes the gap" in note for note in gap.notes)


def test_a_closing_amount_that_makes_the_gaw_negative_is_not_offered():
    # At a cap of 7, a subsidy closes the gap. Over 30 years it outlasts the pipes' 25.
    settings = {"connections": {"tariff_cap": 7}}
    gap = plan(**settings).funding_gap
    assert gap.amount > 0 and (gap.bak, gap.subsidy) == (None, None)
    assert sum("makes the GAW negative" in note for note in gap.notes) == 2
    gap = plan(**settings, business_case={"bak_life": 25, "subsidy_life": 25}).funding_gap
    # The first tariff is a tenth of the GAW, and may be 70.
    assert (gap.bak, gap.subsidy) == pytest.approx((30, 300), rel=1e-4)


def test_a_bak_is_paid_when_the_connection_is_made():
    example = valuation.load(EXAMPLE)
    case = valuation.business_case(example)
    received = case.cash_flows.query("contributions > 0")["contributions"]
    assert received.to_dict() == {2028: 900_000, 2030: 900_000, 2032: 700_000}
    spelt_out = valuation.business_case(example.with_changes({"connections.actual.2027": 0}))
    assert case.figures() == pytest.approx(spelt_out.figures())


def test_long_lives_that_widen_the_gap_are_explained(cli, tmp_path):
    def gap(life):
        flows = [-1000, *(1000 / life + 60 * (1 - age / life) for age in range(20))]
        flows[-1] += 1000 * (1 - 20 / life)
        return -npf.npv(0.08, flows)

    path = cases.write(tmp_path / "s.toml", PLAN, parties={"hurdle_rate": 0.08})
    document = cli("business-case", path, "--json").json
    gaps = [document["funding_gap"], document["with_long_lives"]["funding_gap"]]
    assert gaps == pytest.approx([gap(25), gap(45)])
    assert f"lower the NPV by EUR {gap(45) - gap(25):.0f}" in document["notes"][-1]
    assert "less than the hurdle rate" in " ".join(cli("business-case", path).out.split())
    assert not any("chapter 9" in note for note in plan(parties={"hurdle_rate": 0.05}).notes)


def test_long_lives_stand_beside_todays():
    summary = plan().summary
    assert summary.loc["residual_value"].tolist() == pytest.approx([200, 5000 / 9, 200 - 5000 / 9])


@pytest.mark.parametrize(
    ("year", "existing", "warns"),
    [
        (2044, False, True),
        (2045, False, False),
        (2055, False, False),
        (2056, False, True),
        (2039, True, False),
        (2038, True, True),
    ],
)
def test_a_designation_outside_the_act_warns(year, existing, warns):
    case = plan(transfer_year=year, business_case={"existing_network": existing})
    assert any("The designation runs" in warning for warning in case.warnings) is warns


def test_a_comparison_lists_only_the_inputs_that_differ():
    other = changed(PLAN, regulation={"tariff": "annuity"})
    comparison = valuation.compare({"a": cases.scenario(PLAN), "b": cases.scenario(other)})
    assert comparison.inputs.to_dict("index") == {
        "regulation.tariff": {"a": "linear", "b": "annuity"}
    }
    annuity = npf.pv(0.06, 5, npf.pmt(0.06, 25, 1000))
    assert comparison.figures.loc["value"].tolist() == pytest.approx([200, annuity])


def test_the_residual_values_share_is_of_present_values():
    case = plan(parties={"hurdle_rate": 0.08}, business_case={"other_cash_flows": 5})
    residual, income = 200 / 1.08**20, npf.npv(0.08, [0, *TARIFFS[:20]])
    assert case.residual_share == pytest.approx(residual / (income + residual))
    assert case.mean_tariff == pytest.approx(sum(TARIFFS[:20]) / 20 / 10)


def test_a_home_that_comes_back_pays_no_second_bak():
    counts = {2025: 10, 2028: 6, 2030: 9, 2032: 13}
    case = plan(connections={"actual": counts}, business_case={"bak": 7})
    paid = case.cash_flows["contributions"]
    assert paid[paid != 0].to_dict() == pytest.approx({2025: 10 * 7, 2032: 3 * 7})


@pytest.mark.parametrize(
    ("existing", "years", "warns"),
    [
        *[(False, 19, True), (False, 20, False), (False, 30, False), (False, 31, True)],
        *[(True, 13, True), (True, 14, False), (True, 30, False), (True, 31, True)],
    ],
)
def test_a_designation_runs_as_long_as_articles_2_5_and_13_4_allow(existing, years, warns):
    settings = {"existing_network": existing, "designation_start": 2026}
    warnings = plan(transfer_year=2025 + years, business_case=settings).warnings
    assert any(f"The designation runs {years} years" in w for w in warnings) == warns


def test_an_existing_network_without_a_start_gets_a_question_in_both_languages():
    (question,) = plan(business_case={"existing_network": True}).questions
    assert (question.about, question.euros) == ("business_case.designation_start", None)
    assert question.to("nl").startswith("Wanneer begint de aanwijzing")
