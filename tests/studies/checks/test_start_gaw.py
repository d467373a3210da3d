"""The checks keep the rows that a start-GAW replaces: those give the running share."""

import random

import pytest

import valuation
from tests import cases
from valuation.studies.checks.verdict import set_up

LAND = {"year": 2026, "amount": 500, "life": 0, "category": "land"}
OLD = [{"year": 2000, "amount": 600, "life": 32}, {"year": 2005, "amount": 1400, "life": 50}]
RULES = valuation.Rules(method="npv_b", regulation={"wacc": 0.06})


def with_start_gaw(amount, *rows, **changes):
    opening = {"year": 2025, "amount": amount, "life": 10, "kind": "start_gaw"}
    regulation = {"start_gaw_replaces": True}
    return cases.scenario(assets=[*OLD, opening, *rows], regulation=regulation, **changes)


def price_on_the_bench(scenario, maintenance):
    bench = set_up(RULES, scenario)[0]
    return bench.trial(bench.networks[0], maintenance=maintenance).price[0]


def test_maintenance_runs_off_with_the_replaced_rows():
    # All of the network runs for two more years, and 1400 of its 2000 for twenty-five.
    shortfall = sum(10 * (1 if year <= 2 else 0.7) / 1.06**year for year in range(1, 26))
    price = price_on_the_bench(with_start_gaw(1000), {"expected": 10})
    assert price == pytest.approx(500 - shortfall)


@pytest.mark.parametrize("amount", [0, 1000, 9000])
def test_the_price_is_that_of_value_whatever_the_size_of_the_start_gaw(amount):
    maintenance = {"allowance": 3, "expected": 10}
    scenario = with_start_gaw(amount, LAND, maintenance=maintenance)
    price = price_on_the_bench(scenario, maintenance)
    assert price == pytest.approx(valuation.value(scenario).value)


@pytest.mark.parametrize("seed", range(12))
def test_the_price_is_that_of_value_on_any_rows(seed):
    rng = random.Random(seed)
    rows = cases.with_replaced_rows(cases.random_settings(rng), rng)
    maintenance = {"expected": 50_000}
    scenario = cases.scenario(
        transfer_year=rows["transfer_year"],
        assets=rows["assets"],
        regulation={"start_gaw_replaces": True},
        maintenance=maintenance,
    )
    price = price_on_the_bench(scenario, maintenance)
    assert price == pytest.approx(valuation.value(scenario).value)


def test_a_finding_and_its_counterexample_count_the_replaced_rows(tmp_path):
    # Land's tariff is exposed to leegloop for the share of the network that still runs.
    scenario = with_start_gaw(1000, connections={"leegloop": 0.005, "leegloop_from": 2025})
    with_land = with_start_gaw(1000, LAND, connections=scenario.connections)
    rules = RULES.with_changes({"method": "historical_cost"})
    lost = -valuation.value(with_land).functional_correction
    assert valuation.check(rules, with_land).checks["leegloop"].euros == pytest.approx(lost)

    example = valuation.check(rules, scenario).checks["leegloop"].counterexamples[0]
    path = tmp_path / example.name
    path.write_text(example.toml, encoding="utf-8")
    again = valuation.load(path)
    assert len(again.assets) == 3
    irr = valuation.value(again).methods["historical_cost"].transferee.irr
    assert irr == pytest.approx(example.value)
