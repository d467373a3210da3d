"""Curves, sensitivities and simulations: each point is a valuation like any other."""

import random

import numpy as np
import numpy_financial as npf
import pytest

import valuation
from tests import cases
from tests.cases import MIXED, changed


def test_graph_2():
    """The delivery set's remaining tariffs of 103, falling ever faster to nothing."""
    curve = valuation.curve(valuation.load(cases.ROOT / "scenarios/fakton-2023/delivery-set.toml"))
    remaining = npf.pv(0.06, np.arange(15, -1, -1), npf.pmt(0.06, 15, 1000))
    assert curve["value"].tolist() == pytest.approx(remaining)
    assert round(curve.loc[2030, "value"]) == 639  # Table 35.
    assert (np.diff(curve["value"], 2) < 0).all()


def test_each_point_of_a_curve_is_a_valuation_of_its_own():
    curve = valuation.curve(cases.scenario(MIXED))
    assert (curve.index[0], curve.index[-1]) == (2010, 2075)
    for year in (2010, 2036, 2041, 2042, 2075):
        result = cases.valued(MIXED, transfer_year=year)
        assert curve.loc[year, "value"] == pytest.approx(result.value)
        npv = result.methods["historical_cost"].transferor.npv
        assert curve.loc[year, "historical_cost_transferor_npv"] == pytest.approx(npv)


def test_a_tornado_by_hand_and_why_the_wacc_has_no_effect():
    table = valuation.sensitivity(cases.scenario())
    ends = table[["value_low", "value_high"]]
    assert ends.loc["transfer_year"].tolist() == pytest.approx([1000 * 13 / 15, 1000 * 3 / 15])
    assert ends.loc["lives"].tolist() == pytest.approx([1000 * 5 / 12, 1000 * 11 / 18])
    assert table.index[0] == "transfer_year"
    assert table.loc["wacc", "swing"] == pytest.approx(0, abs=1e-9)
    assert "WACC" in table.loc["wacc", "note"]


def test_a_grid_replaces_only_the_last_entry_of_a_table():
    steps = {"wacc": ["3%", "9%"], "leegloop": [0, 0.01]}
    grid = valuation.sensitivity_grid(cases.scenario(MIXED), steps)
    wacc = {2009: 0.05, 2027: 0.07, 2045: 0.09}
    single = cases.valued(MIXED, regulation={"wacc": wacc}, connections={"leegloop": 0.01})
    assert grid.loc[0.09, 0.01] == pytest.approx(single.value)


def test_quantiles_of_a_case_with_a_known_answer():
    """Backlog b a year on makes the value 533.33 - b / 1.06."""
    known = {
        "uniform": ([0, 106], [95, 50, 5]),
        "normal": ([106, 10.6], [116.449, 100, 83.551]),
        "triangular": ([0, 0, 106], [100 * (1 - share**0.5) for share in (0.05, 0.5, 0.95)]),
    }
    for kind, (parameters, losses) in known.items():
        scenario = cases.scenario(
            maintenance={"backlog": {2031: 53}},
            uncertainty={"maintenance.backlog": {kind: parameters}},
        )
        simulation = valuation.simulate(scenario, draws=40_000, seed=1)
        summary = simulation.summary["value"]
        for name, loss in zip(("p5", "p50", "p95"), losses, strict=True):
            assert summary[f"{name}_error"] < 0.4
            assert summary[name] == pytest.approx(
                8000 / 15 - loss, abs=4 * summary[f"{name}_error"]
            )
        if kind == "uniform":
            assert simulation.chance_below_hurdle == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize("seed", range(12))
def test_a_draw_equals_a_single_valuation(seed):
    settings = cases.random_settings(random.Random(seed))
    settings["regulation"] |= {"wacc": {2000: 0.05, 2033: 0.06}, "index": 0.02}
    settings["assets"][0] |= {"kind": "investment", "category": "primary_pipes"}
    settings["connections"]["leegloop"] = 0.004
    uncertainty = {
        "regulation.wacc": {"triangular": [0.04, 0.06, 0.09]},
        "regulation.wacc.2000": {"normal": [0.05, 0.005]},
        "regulation.index": {"uniform": [0, 0.04]},
        "regulation.lives.primary_pipes": {"uniform": [30, 70]},
        "connections.leegloop": {"uniform": [0, 0.01]},
        "transfer_year": {"discrete": [2040, 2045]},
    }
    simulation = valuation.simulate(cases.scenario(settings, uncertainty=uncertainty), 20, seed)
    for draw in simulation.draws.iloc[::5].to_dict("records"):
        single = changed(
            settings,
            transfer_year=int(draw["transfer_year"]),
            regulation={
                "wacc": {2000: draw["regulation.wacc.2000"], 2033: draw["regulation.wacc"]},
                "index": draw["regulation.index"],
                "lives": {"primary_pipes": draw["regulation.lives.primary_pipes"]},
            },
            connections={"leegloop": draw["connections.leegloop"]},
        )
        result = cases.valued(single)
        assert draw["value"] == pytest.approx(result.value, abs=0.005)
        flows = list(result.methods["om_niet"].transferee.cash_flows.values())
        flows[0] -= cases.valued(settings, transfer_year=single["transfer_year"]).value
        if not np.isnan(draw["transferee_irr"]):
            assert any(abs(draw["transferee_irr"] - r) < 1e-8 for r in valuation.irr_roots(flows))


def test_a_seed_fixes_the_draws():
    scenario = valuation.load(cases.EXAMPLE)
    first, again, other = (valuation.simulate(scenario, 50, seed).draws for seed in (1, 1, 2))
    assert first.equals(again) and not first.equals(other)


def test_impossible_draws_are_counted():
    scenario = cases.scenario(
        connections={"leegloop": 0.01, "leegloop_from": 2030},
        uncertainty={"connections.leegloop": {"normal": [0.01, 0.01]}},
    )
    simulation = valuation.simulate(scenario, 2000)
    assert simulation.impossible_draws == (simulation.draws["connections.leegloop"] < 0).sum() > 0
    assert any("draws are impossible" in warning for warning in simulation.warnings)


@pytest.mark.parametrize(
    ("uncertainty", "draws", "message"),
    [
        ({}, 10, "nothing to draw"),
        ({"regulation.wac": {"uniform": [0.05, 0.07]}}, 10, 'Did you mean "regulation.wacc"'),
        ({"regulation.wacc": {"uniform": [5, 7]}}, 10, "cannot be"),
        ({"transfer_year": {"uniform": [2030, 2035]}}, 10, "discrete"),
        ({"lives": {"uniform": [1, 1e9]}}, 10, "within 300 years"),
        ({"regulation.wacc": {"uniform": [0.05, 0.07]}}, 10**12, "5,000,000"),
    ],
)
def test_what_cannot_be_drawn_is_refused(uncertainty, draws, message):
    with pytest.raises(valuation.InputError, match=message):
        valuation.simulate(cases.scenario(uncertainty=uncertainty), draws)


def backlog_of_0_or_106(draws):
    """A backlog of 106 a year on takes 100 off the value, in one draw out of five."""
    drawn = {"maintenance.backlog": {"discrete": [0, 106], "probabilities": [0.8, 0.2]}}
    scenario = cases.scenario(maintenance={"backlog": {2031: 53}}, uncertainty=drawn)
    return valuation.simulate(scenario, draws)


def test_probabilities_weigh_the_draws():
    simulation = backlog_of_0_or_106(10_000)
    # The price allows for 53, so only the draws of 106 miss the hurdle. Four standard errors.
    assert simulation.chance_below_hurdle == pytest.approx(0.2, abs=0.016)
    assert simulation.summary.loc["mean", "value"] == pytest.approx(1000 * 8 / 15 - 20, abs=1.6)


@pytest.mark.parametrize("draws", [2500, 10_000])
def test_sampling_errors_fall_with_the_root_of_the_draws(draws):
    simulation = backlog_of_0_or_106(draws)
    error = 0.4 / draws**0.5  # The root of 0.2 x 0.8 is 0.4.
    assert simulation.chance_below_hurdle_error == pytest.approx(error, rel=0.05)
    assert simulation.summary.loc["mean_error", "value"] == pytest.approx(100 * error, rel=0.05)


def test_the_sampling_error_of_a_percentile():
    """For values spread evenly over 100, it is 100 x the root of p(1 - p) / n."""
    drawn = {"maintenance.backlog": {"uniform": [0, 106]}}
    scenario = cases.scenario(maintenance={"backlog": {2031: 53}}, uncertainty=drawn)
    errors = valuation.simulate(scenario, 40_000).summary["value"]
    for name, share in {"p5": 0.05, "p50": 0.5, "p95": 0.95}.items():
        expected = 100 * (share * (1 - share) / 40_000) ** 0.5
        assert errors[f"{name}_error"] == pytest.approx(expected, rel=0.3)
