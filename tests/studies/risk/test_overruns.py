"""A cost overrun: in a value, in steps, in a simulation and in a business case."""

import pytest

import valuation

# After 10 of 40 years, three quarters are left. The subsidy of 200 leaves 150.
PLAN = valuation.Scenario(
    transfer_year=2040,
    assets=[
        {"year": 2030, "amount": 1000, "life": 40},
        {"year": 2030, "amount": 200, "life": 40, "kind": "subsidy"},
    ],
    regulation={"wacc": 0.06},
    business_case={"cost_overrun": "10%"},
)


def test_it_raises_investments_and_no_contribution():
    assert valuation.value(PLAN).value == pytest.approx(825 - 150)


def test_it_is_stepped_where_the_scenario_gives_one():
    steps = valuation.sensitivity(PLAN).loc["cost_overrun"]
    assert (steps["value_low"], steps["value_high"]) == pytest.approx((675 - 150, 975 - 150))
    assert (
        "cost_overrun" not in valuation.sensitivity(PLAN.with_changes({"business_case": {}})).index
    )


def test_each_draw_has_the_value_of_its_overrun():
    spread = {"business_case.cost_overrun": {"uniform": [0, 0.03]}}
    draws = valuation.simulate(PLAN.with_changes({"uncertainty": spread}), 30_000).draws
    overrun = draws["business_case.cost_overrun"]
    assert overrun.mean() == pytest.approx(0.015, abs=0.0003)
    assert (draws["value"] - 750 * (1 + overrun) + 150).abs().max() < 1e-9


def test_the_dossier_of_a_plan_with_an_overrun_holds_it_once(tmp_path):
    valuation.report(valuation.value(PLAN), tmp_path / "plan.zip")
    found = valuation.verify(tmp_path / "plan.zip")
    assert found.agrees and not found.missing and found.value == pytest.approx(675)


def test_a_simulated_overrun_leads_with_the_funding_gap(tmp_path):
    capped = valuation.Scenario(
        transfer_year=2031,
        assets=[{"year": 2030, "amount": 1100, "life": 2}],
        regulation={"wacc": 0.1},
        connections={"planned": 1, "tariff_cap": 484},
        uncertainty={
            "business_case.cost_overrun": {"discrete": [0, 0.2]},
            "regulation.wacc": {"discrete": [0.1, 0.21]},
        },
    )
    simulation = valuation.simulate(capped, 50)
    overrun, wacc, gap = (simulation.draws[key] for key in (*capped.uncertainty, "funding_gap"))
    by_hand = 1100 * (1 + overrun) - 484 / (1 + wacc) - 484 / (1 + wacc) ** 2
    assert gap.nunique() == 4 and (gap - by_hand).abs().max() < 0.006
    valuation.report(simulation, tmp_path / "a.html", "en")
    page = (tmp_path / "a.html").read_text("utf-8")
    assert page.index("mean funding gap") < page.index("hurdle rate") and "0%; 20%" in page
