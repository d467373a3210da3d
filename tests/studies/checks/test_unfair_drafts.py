"""Unfair drafts that could slip through, and fair ones that could be stopped. All are invented."""

import random

import pytest

import valuation
from tests import cases
from tests.studies.checks.test_checks import ADVICE, checked

RISING = {2000: 0.04, 2050: 0.08}
BOTH = ["technical", "functional"]


def failures(verdict):
    return {name for name, finding in verdict.checks.items() if finding.passed is False}


def test_a_discount_rate_that_follows_the_wacc_underprices_assets_that_keep_their_own():
    locked = {"wacc": RISING, "discount_rate": RISING, "wacc_basis": "at_investment"}
    verdict = checked(regulation=locked, grid={"lives": [45], "years_left": [10]})
    assert failures(verdict) == {"both_earn_wacc", "wacc_change"}
    price = sum(1e6 / 45 * (1 + 0.04 * (35 - n)) / 1.08 ** (n + 1) for n in range(35))
    assert round(price) == 518_384
    finding = verdict.checks["both_earn_wacc"]
    assert (finding.euros, finding.borne_by) == (pytest.approx(1e6 * 35 / 45 - price), "transferor")
    assert finding.fixes[0].key == "regulation.discount_rate"


def test_the_same_series_is_fair_when_assets_earn_each_years_wacc():
    verdict = checked(regulation={"wacc": RISING, "discount_rate": RISING | {2060: 0.08}})
    assert verdict.passed
    assert any("the same series as the WACC" in warning for warning in verdict.warnings)


@pytest.mark.parametrize("method", ["npv_a", "historical_cost"])
def test_work_that_no_tariff_paid_for_must_come_off_the_price(method):
    scenario = cases.scenario(
        transfer_year=2040, assets=[{"year": 2030, "amount": 1e6, "life": 30}]
    )
    finding = checked(scenario=scenario, method=method, grid={"neglect": 0.2}).checks["neglect"]
    assert (finding.passed, finding.borne_by) == (False, "transferee")
    # Option A takes back what a tariff paid for, so only the work of a year later is left.
    assert round(finding.euros) == {"npv_a": 188_679, "historical_cost": 200_000}[method]


def test_neglect_counts_on_a_network_that_is_written_off():
    scenario = cases.scenario(transfer_year=2045)
    finding = checked(scenario=scenario, corrections=["functional"]).checks["neglect"]
    assert (finding.passed, finding.euros) == (False, pytest.approx(50))


@pytest.mark.parametrize("seed", range(9))
def test_the_advice_passes_where_contributions_cancel_the_gaw(seed):
    rng = random.Random(seed)
    row = {"year": 2020, "amount": rng.uniform(1e6, 1e10) if seed else 1e6, "life": 30}
    parts = [1] if seed < 3 else [0.1, 0.2, 0.7]
    received = [
        row | {"kind": rng.choice(["bak", "subsidy"]), "amount": row["amount"] * p} for p in parts
    ]
    scenario = cases.scenario(transfer_year=2040, assets=[row, *received])
    regulation = {"tariff": cases.REGIMES[seed % len(cases.REGIMES)]}
    assert failures(checked(scenario=scenario, regulation=regulation)) == set()
    twice = checked(scenario=scenario, contributions={"bak": "deducted_again"})
    assert "contributions" in failures(twice)


@pytest.mark.parametrize(
    ("cap", "bearer", "euros"),
    [
        # Of twice the usual 20,000, a party should bear 20,000.
        (0, "transferor", 20_000),
        (1, "transferor", 19_999),
        (None, "customers", 20_000),
        (1e9, "customers", 20_000),
    ],
)
def test_a_cap_in_name_only_gets_the_verdict_of_none(cap, bearer, euros):
    finding = checked(transfer_costs={"cap": cap}).checks["transfer_costs"]
    assert (finding.passed, finding.borne_by) == (False, bearer)
    assert finding.euros == pytest.approx(euros)
    assert [fix.line for fix in finding.fixes] == ["transfer_costs.cap = 20000"]


UNFAIR = {
    "a horizon as long as the grid's longest life": ({"horizon_limit": 60}, "long_lives"),
    "a grid without the draft's own lives": (
        {
            "horizon_limit": 30,
            "regulation": {"lives": {"primary_pipes": 50}},
            "grid": {"lives": [15]},
        },
        "both_earn_wacc",
    ),
    "corrections at a fixed rate, whatever the WACC becomes": (
        {"method": "historical_cost", "corrections": BOTH, "regulation": {"discount_rate": 0.06}},
        "neglect",
    ),
    "a discount rate that leaves the WACC after the handover": (
        {
            "method": "historical_cost",
            "corrections": BOTH,
            "regulation": {"discount_rate": {2000: 0.06, 2056: 0.2}},
        },
        "neglect",
    ),
    "a comparable deal that happens to equal the GAW": (
        {
            "method": "comparison",
            "corrections": BOTH,
            "grid": {"comparable_basis": "gaw", "comparable_price": 1},
        },
        "both_earn_wacc",
    ),
    "no technical correction, tried on little work": (
        {"corrections": ["functional"], "grid": {"neglect": 0.0005}},
        "neglect",
    ),
    "a subsidy paid out again, tried on a small one": (
        {"contributions": {"subsidy": "added_back"}, "grid": {"contribution": 0.005}},
        "contributions",
    ),
    "work that comes off the price twice": (
        {"method": "npv_a", "corrections": ["technical"]},
        "neglect",
    ),
}


@pytest.mark.parametrize("name", UNFAIR)
def test_an_unfair_draft_fails(name):
    changes, check = UNFAIR[name]
    assert check in failures(checked(**changes))


@pytest.mark.parametrize(
    "easy", [{"grid": {"leegloop": 0.000001}}, {"tolerances": {"irr_points": 100}}]
)
def test_a_draft_that_passes_only_its_own_easy_test_is_told_so(easy):
    verdict = checked(corrections=["technical"], **easy)
    assert verdict.passed
    assert verdict.warnings[0].endswith("With the default ones it fails: Leegloop.")
    assert checked(**easy).warnings == ()


def test_a_scenario_may_leave_a_life_to_the_draft():
    scenario = cases.scenario(assets=[{"year": 2023, "amount": 1000, "category": "primary_pipes"}])
    assert checked(scenario=scenario, regulation={"lives": {"primary_pipes": 40}}).passed


def test_a_doubtful_amount_in_the_rules_is_asked_about(cli, tmp_path):
    path = cases.write(tmp_path / "r.toml", ADVICE, transfer_costs={"cap": 333.333})
    run = cli("check", path, "--json", "--counterexamples", tmp_path)
    assert [question["about"] for question in run.json["questions"]] == ["transfer_costs.cap"]
    assert not valuation.value(valuation.load(tmp_path / "transfer_costs.toml")).questions
