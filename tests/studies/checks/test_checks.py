"""Each check passes one draft and fails another, for a reason that can be worked out by hand."""

import json
import tomllib
from functools import reduce

import numpy_financial as npf
import pytest

import valuation
from tests import cases
from tests.cases import REGIMES, changed

ADVICE = {
    "method": "npv_b",
    "regulation": {"wacc": 0.06},
    "transfer_costs": {"cap": 25_000},
    "grid": {"lives": [15, 60], "years_left": [0, 1, 7, 20]},
}
ANNUITY = {"tariff": "annuity"}

# By check: what breaks the advice, who bears that, and the change that mends it.
BROKEN = {
    "both_earn_wacc": (
        {"method": "historical_cost", "regulation": ANNUITY},
        "transferor",
        "regulation.tariff",
    ),
    "tariff_shock": (
        {"regulation": {"discount_rate": 0.08}},
        "customers",
        "regulation.discount_rate",
    ),
    "late_investment": ({"method": "om_niet"}, "transferor", "method"),
    "index": (
        {"method": "indexed_asset_value", "regulation": ANNUITY},
        "transferor",
        "regulation.tariff",
    ),
    "leegloop": ({"corrections": ["technical"]}, "transferee", "corrections"),
    "neglect": ({"corrections": ["functional"]}, "transferee", "corrections"),
    "contributions": (
        {"contributions": {"bak": "deducted_again"}},
        "transferor",
        "contributions.bak",
    ),
    "long_lives": ({"horizon_limit": 30}, "transferor", "horizon_limit"),
    "wacc_change": (
        {"regulation": {"discount_rate": 0.06}},
        "transferee",
        "regulation.discount_rate",
    ),
    "start_gaw": ({"start_gaw": "per_company"}, "customers", "start_gaw"),
    "transfer_costs": (
        {"transfer_costs": {"recovered_by": ["transferee"]}},
        "transferor",
        "transfer_costs.recovered_by",
    ),
}


_verdicts = {}  # On the grid. Several tests look at the same draft, and a verdict is frozen.


def checked(base=ADVICE, scenario=None, **changes):
    settings = changed(base, **changes)
    if scenario is not None:
        return valuation.check(valuation.Rules(**settings), scenario)
    if (key := repr(settings)) not in _verdicts:
        _verdicts[key] = valuation.check(valuation.Rules(**settings))
    return _verdicts[key]


def one_asset(life, years_left, **changes):
    return checked(grid={"lives": [life], "years_left": [years_left], "amount": 1000}, **changes)


@pytest.mark.parametrize("regime", REGIMES)
@pytest.mark.parametrize("first_year", ["next", "half", "full"])
@pytest.mark.parametrize("basis", ["current", "at_investment"])
def test_the_advice_passes_every_check(regime, first_year, basis):
    verdict = checked(regulation={"tariff": regime, "first_year": first_year, "wacc_basis": basis})
    assert {name: f.passed for name, f in verdict.checks.items()} == dict.fromkeys(BROKEN, True)


@pytest.mark.parametrize("name", BROKEN)
def test_a_draft_that_fails_it_and_the_change_that_passes(name):
    changes, bearer, key = BROKEN[name]
    finding = checked(**changes).checks[name]
    assert (finding.passed, finding.borne_by) == (False, bearer)
    assert key in [fix.key for fix in finding.fixes]
    for fix in finding.fixes:
        mended = changed(ADVICE, **changes)
        *table, last = fix.key.split(".")
        (mended[table[0]] if table else mended)[last] = fix.value
        assert checked(mended).checks[name].passed
        if fix.value is not None:
            assert reduce(dict.get, fix.key.split("."), tomllib.loads(fix.line)) == fix.value


@pytest.mark.parametrize(
    ("method", "regulation", "passes"),
    [
        *(("npv_b", {"tariff": regime}, True) for regime in REGIMES),
        ("historical_cost", {"tariff": "linear"}, True),
        ("indexed_asset_value", {"tariff": "indexed"}, True),
        ("historical_cost", ANNUITY, False),
        ("indexed_asset_value", ANNUITY, False),
        ("npv_b", {"discount_rate": 0.065}, False),
    ],
)
def test_both_earn_the_wacc_on_the_default_grid(method, regulation, passes):
    rules = valuation.Rules(method=method, regulation={"wacc": 0.06} | regulation)
    assert valuation.check(rules).checks["both_earn_wacc"].passed is passes


def test_the_worst_gap_is_that_of_the_reports_table_30():
    finding = one_asset(15, 7, method="historical_cost", regulation=ANNUITY).checks[
        "both_earn_wacc"
    ]
    tariff, book_value = -npf.pmt(0.06, 15, 1000), 1000 * 8 / 15
    assert finding.worst == pytest.approx(100 * (npf.irr([-book_value] + [tariff] * 8) - 0.06))
    assert finding.euros == pytest.approx(-npf.pv(0.06, 8, tariff) - book_value)


@pytest.mark.parametrize(
    ("name", "changes", "gap"),
    [
        ("neglect", {"corrections": []}, 50),
        ("contributions", {"contributions": {"subsidy": "added_back"}}, -300 * 40 / 60),
        # Land loses most: its price is 30 years of return, and a second handover pays that again.
        ("long_lives", {"horizon_limit": 30}, -1000 * (1 - 1.06**-30) / 1.06**30),
        # Of twice the cap, one cap should be borne; now all is.
        ("transfer_costs", {"transfer_costs": {"recovered_by": []}}, 25_000),
        # The young kavel has 900 over 54 years; the mean life is (250 × 15 + 900 × 54) / 1150.
        ("start_gaw", {"start_gaw": "per_company"}, 250 * (1 - 20 / (52_350 / 1150))),
    ],
)
def test_gaps_in_euros_match_a_hand_calculation(name, changes, gap):
    assert one_asset(60, 20, **changes).checks[name].worst == pytest.approx(gap)


def test_without_a_cap_customers_bear_what_a_party_should():
    finding = checked(transfer_costs={"cap": None}).checks["transfer_costs"]
    assert (finding.passed, finding.borne_by) == (False, "customers")


def test_a_check_that_does_not_apply_is_not_counted_as_passed():
    verdict = checked(start_gaw="none", transfer_costs=None, grid={"years_left": [7]})
    left = {name for name, finding in verdict.checks.items() if finding.passed is None}
    assert left == {"start_gaw", "transfer_costs", "late_investment"}
    assert repr(verdict) == "<Verdict: 8 passed, 0 failed, 3 not applicable>"


def test_the_file_sets_the_tolerance():
    draft = {"method": "indexed_asset_value", "regulation": ANNUITY, "conventions": "fakton-2023"}
    # Table 34 has the transferee at 7.02%.
    results = [one_asset(15, 7, tolerances={"irr_points": p}, **draft) for p in (1.0, 1.05)]
    assert [verdict.checks["both_earn_wacc"].passed for verdict in results] == [False, True]


def test_a_wacc_by_year_is_held_at_the_transfer_years_and_says_so():
    verdict = checked(regulation={"wacc": {2020: 0.04, 2050: 0.07}})
    assert verdict.passed
    assert "7.00%, its value for 2055" in verdict.warnings[0]


def test_graph_1():
    rules = valuation.load_rules(cases.ROOT / "scenarios/rules/indexed-asset-value.toml")
    verdict = valuation.check(rules)
    irr = verdict.late_investment[15]
    assert [irr[1], irr[5], irr[15]] == pytest.approx([0.0553, 0.0560, 0.06], abs=0.00005)
    neutral = verdict.neutral_index
    assert [neutral[1], neutral[7]] == pytest.approx([0.0248, 0.0256], abs=0.00005)


def test_every_method_under_every_regime():
    table = valuation.check_methods(valuation.Rules(**ADVICE))
    fair = table.index[table["irr_gap_points"].abs() < 0.05]
    assert set(fair) == {
        *((regime, method) for regime in REGIMES for method in ("npv_a", "npv_b")),
        ("linear", "historical_cost"),
        ("indexed", "indexed_asset_value"),
    }


DRAFTS = [
    *(changes for changes, _, _ in BROKEN.values()),
    {"method": "comparison", "regulation": {"first_year": "half"}, "conventions": "fakton-2023"},
    {"method": "npv_a", "regulation": {"wacc_basis": "at_investment"}},
]


@pytest.mark.parametrize("changes", DRAFTS, ids=json.dumps)
@pytest.mark.parametrize("own", [False, True], ids=["grid", "register"])
def test_valuing_a_counterexample_shows_the_same_figure(cli, tmp_path, changes, own):
    verdict = checked(scenario=cases.scenario(cases.MIXED) if own else None, **changes)
    failures = [finding for finding in verdict.checks.values() if finding.passed is False]
    assert failures and all(finding.counterexamples for finding in failures)
    for example in (example for finding in failures for example in finding.counterexamples):
        path = tmp_path / example.name
        path.write_text(example.toml, encoding="utf-8")
        shown = reduce(dict.get, example.figure.split("."), cli("value", path, "--json").json)
        assert shown == pytest.approx(example.value, rel=1e-9, abs=1e-6)


def test_on_a_register_the_advice_passes_and_a_failure_shrinks_to_one_asset():
    scenario = valuation.load(cases.EXAMPLE)
    assert checked(scenario=scenario).count(True) == len(BROKEN)
    finding = checked(scenario=scenario, method="historical_cost").checks["leegloop"]
    assert len(tomllib.loads(finding.counterexamples[0].toml)["assets"]) == 1
    assert finding.counterexamples[0].toml.startswith("# Made from your scenario's own assets.")
    on_the_grid = checked(method="historical_cost").checks["leegloop"]
    assert on_the_grid.counterexamples[0].toml.startswith("# An invented case.")
