"""Other units, other years or other words change no sensitivity, simulation or check."""

import random

import numpy as np
import pytest

import valuation
from tests import cases
from tests.cases import changed

AMOUNTS = {"amount", "allowance", "expected", "backlog", "tariff_cap", "price"}
AMOUNTS |= {"transferor", "transferee", "cap"}
YEARS = {"year", "retired", "transfer_year", "leegloop_from", "price_year"}
VALUES = ["value_low", "value_high", "swing"]


def restated(item, times=1, later=0, key=""):
    """The settings with every amount multiplied and every year moved."""
    if isinstance(item, list):
        return [restated(part, times, later, key) for part in item]
    if isinstance(item, dict):
        return {
            (name + later if isinstance(name, int) else name): restated(
                part, times, later, name if isinstance(name, str) else key
            )
            for name, part in item.items()
        }
    return item * times if key in AMOUNTS else item + later if key in YEARS else item


def tornado(settings):
    return valuation.sensitivity(cases.scenario(settings)).sort_index()[VALUES].to_numpy()


def simulated(settings, times=1):
    year = settings["transfer_year"]
    uncertainty = {
        "regulation.wacc": {"triangular": [0.04, 0.06, 0.09]},
        "connections.leegloop": {"uniform": [0, 0.01]},
        "maintenance.expected": {"normal": [5e4 * times, 5e3 * times]},
        "lives": {"uniform": [0.8, 1.2]},
        "transfer_year": {"discrete": [year, year + 3]},
    }
    return valuation.simulate(cases.scenario(settings, uncertainty=uncertainty), 12)


@pytest.mark.parametrize("seed", range(10))
def test_scaling_and_moving_the_years_of_a_scenario(seed):
    rng = random.Random(seed)
    settings, times, later = (
        cases.random_settings(rng),
        rng.choice([0.01, 7, 1e4]),
        rng.randint(-60, 40),
    )
    other = restated(settings, times, later)
    assert tornado(other) / times == pytest.approx(tornado(settings), rel=1e-9, abs=1e-4)
    first, second = simulated(settings), simulated(other, times)
    assert second.chance_below_hurdle == first.chance_below_hurdle
    for column, factor in (("value", times), ("transferee_npv", times), ("transferee_irr", 1)):
        expected = pytest.approx(first.draws[column].to_numpy(), rel=1e-7, nan_ok=True)
        assert second.draws[column].to_numpy() / factor == expected


@pytest.mark.parametrize("seed", range(10))
def test_a_rate_as_a_number_or_a_table(seed):
    settings = cases.random_settings(random.Random(seed))
    year = settings["transfer_year"]

    def written(years):
        def yearly(value):
            return dict.fromkeys(years, value) if years else value

        return changed(
            settings,
            regulation={"wacc": yearly(0.06), "index": yearly(0.02)},
            connections={"leegloop": yearly(0.003)},
            maintenance={"expected": yearly(5e4)},
        )

    for years in ([1900], [1900, year - 5, year + 7], range(1900, 2100)):
        assert tornado(written(years)) == pytest.approx(tornado(written(())), rel=1e-9, abs=1e-4)
    plain, table = (simulated(written(years)).draws.to_numpy() for years in ((), [1900]))
    assert table == pytest.approx(plain, nan_ok=True)


@pytest.mark.parametrize("seed", range(10))
def test_a_certain_input_as_a_value_or_a_distribution_of_no_width(seed):
    rng = random.Random(seed)
    certain = {
        "regulation.wacc": rng.uniform(0.03, 0.08),
        "regulation.index": rng.uniform(0, 0.03),
        "parties.hurdle_rate": rng.uniform(0.03, 0.08),
        "connections.leegloop": rng.uniform(0, 0.01),
        "maintenance.expected": rng.uniform(0, 9e4),
        "transfer_costs.transferee": rng.uniform(0, 4e5),
    }
    scenario = cases.scenario(cases.random_settings(rng)).with_changes(certain)
    result = valuation.value(scenario)
    buyer = result.methods["npv_b"].transferee
    irr = np.nan if buyer.irr is None or buyer.irr_is_borrowing else buyer.irr
    for path, x in certain.items():
        ways = {"uniform": [x, x], "triangular": [x, x, x], "normal": [x, 0], "discrete": [x]}
        for kind, parameters in ways.items():
            uncertain = scenario.with_changes({"uncertainty": {path: {kind: parameters}}})
            draw = valuation.simulate(uncertain, 2).draws.iloc[1]
            assert [draw["value"], draw["transferee_npv"], draw["transferee_irr"]] == pytest.approx(
                [result.value, buyer.npv, irr], rel=1e-9, abs=1e-6, nan_ok=True
            )
        row = valuation.sensitivity_grid(scenario, {path: [x], "lives": [1]})
        assert row.iloc[0, 0] == pytest.approx(result.value)


def random_draft(rng):
    method = rng.choice(["npv_b", "npv_b", "npv_a", "historical_cost", "comparison", "om_niet"])
    regulation = {
        "wacc": rng.choice([0.04, 0.06]),
        "index": 0.02,
        "tariff": rng.choice(cases.REGIMES),
        "first_year": rng.choice(["next", "half", "full"]),
        "wacc_basis": rng.choice(["current", "at_investment"]),
    }
    if rng.random() < 0.5:
        regulation["discount_rate"] = regulation["wacc"]
    return {
        "method": method,
        "regulation": regulation,
        "contributions": {"bak": rng.choice(["deducted", "deducted", "added_back"])},
        "transfer_costs": {"cap": rng.choice([1, 25_000])},
        "grid": {"lives": [15, 60], "years_left": [0, 7], "amount": 1e6, "transfer_year": 2055},
    }


def findings(draft, scenario=None, times=1):
    """What passes, and the euros at stake in what does not."""
    verdict = valuation.check(valuation.Rules(**draft), scenario and cases.scenario(scenario))
    results = {f"{name} passed: {finding.passed}": 0 for name, finding in verdict.checks.items()}
    return results | {k: f.euros / times for k, f in verdict.checks.items() if f.passed is False}


@pytest.mark.parametrize("seed", range(8))
def test_a_verdict_keeps_to_the_facts_of_a_draft(seed):
    rng = random.Random(seed)
    draft, times, later = random_draft(rng), rng.choice([0.01, 1000]), rng.randint(-60, 40)
    scenario = cases.random_settings(rng) if seed % 2 else None
    expected = pytest.approx(findings(draft, scenario), rel=1e-6)
    other = (restated(settings, times, later) for settings in (draft, scenario))
    assert findings(*other, times) == expected
    rates = {key: rate for key, rate in draft["regulation"].items() if isinstance(rate, float)}
    tables = {key: {2000: rate, 2050: rate} for key, rate in rates.items()}
    assert findings(changed(draft, regulation=tables), scenario) == expected


def test_each_command_gives_the_warnings_and_questions_of_value(cli, tmp_path):
    path = cases.write(
        tmp_path / "s.toml",
        assets=[*cases.SIMPLE["assets"], {"year": 2000, "amount": 5000, "life": 10}],
        regulation={"wacc": {2028: 0.06}},
        maintenance={"allowance": 0, "expected": 900},
        uncertainty={"maintenance.expected": {"uniform": [800, 1000]}},
    )
    rules = cases.write(tmp_path / "r.toml", {"method": "npv_b", "regulation": {"wacc": 0.06}})
    value = cli("value", path, "--json").json
    assert value["questions"] and any("negative" in warning for warning in value["warnings"])
    for command in (
        ["sensitivity", path],
        ["sensitivity", path, "--grid", "wacc", "--grid", "leegloop"],
        ["simulate", path, "--draws", 20],
        ["check", rules, "--scenario", path],
    ):
        document = cli(*command, "--json").json
        assert document["questions"] == value["questions"]
        assert document["warnings"][: len(value["warnings"])] == value["warnings"]
        assert cli(*command).out.count("Question: ") == len(value["questions"])
