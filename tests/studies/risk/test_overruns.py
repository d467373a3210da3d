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
