"""Drafts whose rules start in a year, and those that should. All cases are invented."""

import random
import tomllib
from functools import reduce

import numpy_financial as npf
import pytest

import valuation
from tests import cases
from tests.cases import changed
from valuation.studies.checks.verdict import set_up

DRAFT = {
    "method": "npv_b",
    "regulation": {"wacc": 0.06},
    "grid": {"lives": [15], "years_left": [0, 7], "transfer_year": 2030, "amount": 1000},
}
PIPE = {"year": 2023, "amount": 1000, "life": 15, "category": "primary_pipes"}
LIVES = {"lives": {"primary_pipes": 20}}


def draft(**changes):
    return valuation.Rules(**changed(DRAFT, **changes))


def reviving(rules, scenario=None):
    return [warning for warning in set_up(rules, scenario)[1] if "The draft does not" in warning]


def assert_value_shows_each_counterexample(verdict, cli, folder):
    examples = [one for result in verdict.checks.values() for one in result.counterexamples]
    assert examples
    for example in examples:
        (folder / example.name).write_text(example.toml.to("nl"), encoding="utf-8")
        document = cli("value", folder / example.name, "--json").json
        shown = reduce(dict.get, example.figure.split("."), document)
        assert shown == pytest.approx(example.value, rel=1e-9, abs=1e-6)
        assert document["questions"] == []
        assert not any("accept" in warning for warning in document["warnings"])


def test_on_the_grid_an_annuity_starts_from_the_book_value(cli, tmp_path):
    rules = draft(method="historical_cost", regulation={"tariff": "annuity", "from_year": 2027})
    verdict = valuation.check(rules)
    # 800 is left at the end of 2026, for twelve years. Eight of those follow the handover.
    owed = npf.pv(0.06, 8, npf.pmt(0.06, 12, 800))
    assert verdict.checks["both_earn_wacc"].euros == pytest.approx(owed - 1000 * 8 / 15)
    assert_value_shows_each_counterexample(verdict, cli, tmp_path)


@pytest.mark.parametrize("regime", cases.REGIMES)
@pytest.mark.parametrize("year", [2000, 2027, 2031, 2040])
def test_the_advice_passes_from_any_year(regime, year):
    rules = draft(regulation={"tariff": regime, "from_year": year} | LIVES)
    assert valuation.check(rules).passed
    assert valuation.check(rules, cases.scenario(assets=[PIPE])).passed


@pytest.mark.parametrize("seed", range(24))
def test_the_bench_has_the_price_of_value(seed):
    rng = random.Random(seed)
    settings = cases.random_settings(rng)
    settings = cases.with_replaced_rows(settings, rng) if seed % 2 else settings
    settings = cases.with_later_rules(settings, rng)
    keys = ("tariff", "first_year", "lives", "from_year", "start_gaw_replaces")
    rules = {key: x for key, x in settings["regulation"].items() if key in keys} | {"wacc": 0.06}
    if seed % 3 == 0:
        rules["lives"] = rules.get("lives", {}) | {"land": 70}
    land = {"year": 2019, "amount": 1e5, "life": 30, "category": "land"}
    rows = {"transfer_year": settings["transfer_year"], "assets": [*settings["assets"], land]}
    rows["assets"].append(PIPE | {"year": 2021, "life": None} if "lives" in rules else PIPE)
    rules |= {"lives": {"primary_pipes": 45} | rules["lives"]} if "lives" in rules else {}
    rules["start_gaw_replaces"], maintenance = True, {"expected": 5e4}
    bench = set_up(draft(regulation=rules), cases.scenario(**rows))[0]
    trial = bench.trial(bench.networks[0], maintenance=maintenance)
    expected = cases.valued(**rows, regulation=rules, maintenance=maintenance).value
    assert trial.price[0] == pytest.approx(expected)


def test_a_counterexample_has_the_own_and_the_standard_life(cli, tmp_path):
    rules = draft(method="om_niet", regulation={"from_year": 2027} | LIVES)
    scenario = cases.scenario(assets=[PIPE, {"year": 2028, "amount": 10, "life": 5}])
    verdict = valuation.check(rules, scenario)
    failure = verdict.checks["both_earn_wacc"]
    assert failure.euros == pytest.approx(800 * 13 / 17 + 10 * 3 / 5)
    written = tomllib.loads(failure.counterexamples[0].toml)
    assert written["assets"] == [PIPE]
    assert written["regulation"] == {"wacc": 0.06, "index": 0.02, "from_year": 2027} | LIVES
    assert "standard life of 20 years" in failure.counterexamples[0].toml.replace("\n# ", " ")
    assert_value_shows_each_counterexample(verdict, cli, tmp_path)


def test_the_drafts_year_goes_before_the_scenarios():
    scenario = cases.scenario(assets=[PIPE], regulation={"from_year": 2027})
    for own, gaw in (({}, 800 * 13 / 17), ({"from_year": 2000}, 650)):
        bench, warnings, _ = set_up(draft(regulation=LIVES | own), scenario)
        assert bench.trial(bench.networks[0]).price[0] == pytest.approx(gaw)
        assert any("the scenario's own, 2027" in warning for warning in warnings) == (not own)


def test_a_counterexample_leaves_no_choice_open(cli, tmp_path):
    regulation = {"tariff": "indexed", "discount_rate": 0.04}
    verdict = valuation.check(draft(corrections=[], regulation=regulation, grid={"amount": 1e6}))
    assert "[accept]" in verdict.checks["both_earn_wacc"].counterexamples[0].toml
    assert_value_shows_each_counterexample(verdict, cli, tmp_path)


@pytest.mark.parametrize(
    ("regulation", "figures"),
    [
        ({"tariff": "indexed"}, f"EUR {500 * 1.02**15:.0f}, against EUR 500"),
        ({"lives": {"primary_pipes": 50}}, "EUR 700, against EUR 500"),
    ],
)
def test_a_draft_that_reaches_back_is_warned_of(regulation, figures):
    rules = draft(regulation=regulation)
    (warning,) = reviving(rules)
    assert figures in warning and warning.severity == "warning"
    assert warning.answers[0].changes == {"regulation.from_year": 2027}
    assert not reviving(rules.with_changes(warning.answers[0].changes))
    assert valuation.check(rules).passed


def test_on_a_scenario_its_own_assets_decide():
    rules = draft(regulation={"lives": {"primary_pipes": 50}})
    repaid = PIPE | {"year": 1996, "life": 30}
    (warning,) = reviving(rules, cases.scenario(assets=[repaid]))
    assert "EUR 400, against EUR 0" in warning
    assert not reviving(rules, cases.scenario(assets=[PIPE | {"year": 2027}]))
    assert not reviving(rules, cases.scenario(assets=[PIPE | {"life": 60}]))
    assert not reviving(draft(), cases.scenario(assets=[repaid]))


def test_the_shipped_drafts_say_when_they_start():
    for path in (cases.ROOT / "scenarios" / "rules").glob("*.toml"):
        assert not any(warning.answers for warning in set_up(valuation.load_rules(path))[1])
