"""Scale, the calendar, and the way in which a fact is stated change no study's figures."""

import math
import random
from functools import cache

import pytest

import valuation
from tests import cases

SEEDS = range(3)  # Every regime, and both a new and an existing network.
OPENING = 2031
EUROS = {
    *("amount", "allowance", "expected", "backlog", "tariff_cap", "transferor", "transferee"),
    *("cap", "bak", "subsidy", "other_cash_flows", "per_connection"),
}
YEARS = {
    *("year", "retired", "transfer_year", "leegloop_from", "price_year", "subsidy_year"),
    *("designation_start", "from_year"),
}
NOT_IN_EUROS = ("year", "life", "irr", "share", "factor", "shock", "rows")


def random_plan(seed):
    rng = random.Random(seed)

    def row(year, size, **more):
        life = rng.choice([12.5, 20, 30])
        return {"year": year, "amount": rng.uniform(0.5, 1) * size, "life": life} | more

    existing = {"existing_network": True, "designation_start": 2029} if seed % 2 else {}
    return {
        "transfer_year": rng.randint(2036, 2046),
        "assets": [
            row(2025, 6e6, category="primary_pipes", life=30),
            row(2026, 2e5, category="land", life=0),
            row(2027, 1e6, retired=rng.randint(2033, 2050)),
            row(2030, 2e6, category="secondary_pipes"),
            row(2033, 5e5),
        ],
        "regulation": {
            "wacc": rng.uniform(0.04, 0.07),
            "index": rng.uniform(0, 0.03),
            "tariff": cases.REGIMES[seed % len(cases.REGIMES)],
            "first_year": rng.choice(["next", "half", "full"]),
            "wacc_basis": rng.choice(["current", "at_investment"]),
        }
        | ({"from_year": 2024 + 5 * seed, "lives": {"primary_pipes": 35}} if seed else {}),
        "parties": {"hurdle_rate": rng.uniform(0.05, 0.075)},
        "connections": {
            "planned": {2027: 600, 2032: 900},
            "leegloop": rng.uniform(0, 0.005),
            "leegloop_from": 2034,
            "tariff_cap": rng.uniform(700, 1300),
            "price_year": 2026,
        },
        "maintenance": {
            "allowance": 4e4,
            "expected": {2026: 4e4, 2035: 5e4},
            "backlog": {2047: 1e5},
        },
        "transfer_costs": {"transferor": 5e4, "transferee": 3e4, "cap": 4e4},
        "business_case": existing
        | {
            "bak": rng.uniform(100, 600),
            "bak_life": 20,
            "subsidy": rng.uniform(1e5, 4e5),
            "subsidy_year": rng.choice([2030, 2033]),
            "subsidy_life": 20,
            "other_cash_flows": {2028: rng.uniform(0, 4e4)},
            "subsidy_limits": {"share": 0.3, "per_connection": 5000},
        },
    }


def figures(settings, opening=OPENING):
    """Every figure of every study, by study, column and position."""
    scenario = cases.scenario(settings)
    case = valuation.business_case(scenario)
    tables = {
        "business case": case.summary.T,
        "cash flows": case.cash_flows.reset_index(),
        "kavels": valuation.kavels(scenario),
        "from book": valuation.start_gaw(scenario, opening),
        "from gaw": valuation.start_gaw(scenario, opening, basis="gaw"),
        "curve": valuation.curve(scenario).reset_index(),
        "compare": valuation.compare({"a": scenario, "b": cases.scenario()}).figures[["a"]].T,
    }
    return {
        (study, column, at): figure
        for study, table in tables.items()
        for column in table.select_dtypes("number")
        for at, figure in enumerate(table[column].astype(float))
        if not math.isnan(figure) and not (study == "business case" and at == 2)
    }


@cache
def figures_of(seed):
    return figures(random_plan(seed))


def same(expected, found):
    # The closing amounts are found to a tenth of a cent of NPV, on a slope that can be slight.
    for closing, tolerance in ((True, 1e-5), (False, 1e-7)):
        keys = [key for key in expected | found if key[1].startswith("closing") is closing]
        assert {key: found.get(key) for key in keys} == pytest.approx(
            {key: expected.get(key) for key in keys}, rel=tolerance, abs=1e-5
        )


def rewritten(item, change, key=""):
    """`change` gets each key and its value. In a table by year, it gets the years too."""
    if isinstance(item, list):
        return [rewritten(each, change) for each in item]
    if not isinstance(item, dict):
        return change(key, item)
    if all(isinstance(name, int) for name in item):
        return {change("year", year): change(key, value) for year, value in item.items()}
    return {name: rewritten(value, change, name) for name, value in item.items()}


@pytest.mark.parametrize("seed", SEEDS)
def test_scaling_every_amount_scales_every_price(seed):
    plan, k = random_plan(seed), (0.1, 7, 100)[seed % 3]
    scaled = rewritten(plan, lambda key, value: value * k if key in EUROS else value)
    is_ratio = lambda name: name.endswith(NOT_IN_EUROS) and not name.startswith("value_")  # noqa: E731
    found = {key: x if is_ratio(key[1]) else x / k for key, x in figures(scaled).items()}
    same(figures_of(seed), found)


@pytest.mark.parametrize("seed", SEEDS)
def test_moving_every_year_changes_no_figure(seed):
    plan, n = random_plan(seed), (-31, 17)[seed % 2]
    moved = rewritten(plan, lambda key, value: value + n if key in YEARS else value)
    found = figures(moved, OPENING + n)
    same(figures_of(seed), {key: x - n * key[1].endswith("year") for key, x in found.items()})


@pytest.mark.parametrize("seed", SEEDS)
def test_contributions_as_rows_or_in_the_business_case(seed):
    plan = random_plan(seed)
    given = plan["business_case"]
    homes = {2032: 300} if "existing_network" in given else {2027: 600, 2032: 300}
    rows = [
        {"year": given["subsidy_year"], "amount": given["subsidy"], "life": 20, "kind": "subsidy"},
        *(
            {"year": y, "amount": n * given["bak"], "life": 20, "kind": "bak"}
            for y, n in homes.items()
        ),
    ]
    as_rows = cases.changed(
        plan, assets=plan["assets"] + rows, business_case={"subsidy": 0, "bak": 0}
    )

    def without_closing(found):  # Those replace the setting, and come on top of rows.
        return {key: x for key, x in found.items() if not key[1].startswith("closing")}

    same(without_closing(figures_of(seed)), without_closing(figures(as_rows)))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_rate_as_a_number_or_a_table(seed):
    plan, rates = random_plan(seed), ("wacc", "index", "hurdle_rate", "leegloop", "tariff_cap")
    years = random.Random(seed).sample(range(2000, 2060), 3)
    tables = rewritten(plan, lambda key, x: dict.fromkeys(years, x) if key in rates else x)
    same(figures_of(seed), figures(tables))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_kavel_alone_or_among_others(seed):
    plans = {"A": random_plan(seed), "B": random_plan(seed + 100)}
    shared = {key: plans["A"][key] for key in ("regulation", "parties")}
    own = ("transfer_year", "connections", "maintenance", "transfer_costs")
    rows = [row | {"kavel": name} for name, plan in plans.items() for row in plan["assets"]]
    company = cases.scenario(
        plans["A"],
        assets=rows,
        register={"kavel": "A"},
        kavels={"B": {key: plans["B"][key] for key in own}},
    )
    alone = {
        "A": cases.scenario(plans["A"]),
        "B": cases.scenario({key: plans["B"][key] for key in (*own, "assets")} | shared),
    }
    for study in (valuation.kavels, lambda scenario: valuation.start_gaw(scenario, OPENING)):
        together = study(company).drop(
            columns=["value_company_life", "difference"], errors="ignore"
        )
        for name, scenario in alone.items():
            expected = study(scenario).iloc[0][together.columns].tolist()
            assert together.loc[name].tolist() == pytest.approx(expected, nan_ok=True)
    expected = valuation.business_case(alone["A"]).summary.to_numpy()
    assert valuation.business_case(company).summary.to_numpy() == pytest.approx(
        expected, nan_ok=True
    )
    expected = valuation.curve(alone["A"])["value"].to_dict()
    assert valuation.curve(company)["value"].to_dict() == pytest.approx(expected)
