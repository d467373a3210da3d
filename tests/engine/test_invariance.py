"""Identities 6 to 9 of docs/method.md, on seeded random scenarios and through the commands."""

import json
import random
from functools import lru_cache

import numpy as np
import pytest
from typer.testing import CliRunner

import valuation
from tests.cases import (
    changed,
    random_settings,
    valued,
    with_later_rules,
    with_replaced_rows,
    write,
)
from tests.engine.reference import Reference, by_year
from tests.reports.workbook.office import named, results
from valuation.appraisal import lost_assets
from valuation.appraisal.gains import GUARDED
from valuation.appraisal.open_choices import CHOICES
from valuation.cli.app import app

SEEDS = range(2000, 2040)
AMOUNTS = {
    *("amount", "price", "allowance", "expected", "backlog", "tariff_cap"),
    *("transferor", "transferee", "cap"),
}
YEARS = {"from_year", "year", "transfer_year", "retired", "leegloop_from", "price_year"}


def close(expected):
    return pytest.approx(expected, abs=0.005, rel=1e-10)


def drawn(seed):
    rng = random.Random(seed)
    settings = random_settings(rng)
    settings = with_replaced_rows(settings, rng) if seed % 4 == 0 else settings
    return with_later_rules(settings, rng) if seed % 3 == 1 else settings


def scaled(item, k, key=""):
    if isinstance(item, dict):
        return {n: scaled(v, k, n if isinstance(n, str) else key) for n, v in item.items()}
    if isinstance(item, list):
        return [scaled(each, k) for each in item]
    return item * k if key in AMOUNTS else item


def moved(item, years, key=""):
    if isinstance(item, dict):
        return {n if isinstance(n, str) else n + years: moved(v, years, n) for n, v in item.items()}
    if isinstance(item, list):
        return [moved(each, years) for each in item]
    return item + years if key in YEARS else item


@lru_cache(maxsize=2)  # One result is set against several others.
def amounts(result):
    """Every figure in euros."""
    tables = [
        result.method_table[["price", "transferor_npv", "transferee_npv"]],
        result.schedule.drop(columns="connection_ratio"),
        result.roll_forward.groupby("year").sum(),
        result.cash_flows,
    ]
    return np.concatenate([table.to_numpy().ravel() for table in tables])


def returns(result):
    columns = ["transferor_irr", "transferee_irr", "transferee_tariff_factor"]
    return result.method_table[columns].to_numpy()


def assert_same(result, other, k=1):
    # `close` takes thousands of figures one by one, so it gets only those that need a look.
    expected, found = amounts(result), amounts(other) / k
    assert found.shape == expected.shape
    is_close = abs(found - expected) <= np.maximum(0.005, 1e-10 * abs(expected))
    assert found[~is_close] == close(expected[~is_close])
    assert returns(other) == pytest.approx(returns(result), rel=1e-6, abs=1e-8, nan_ok=True)


def ordinary(seed):
    """Within the conditions of identity 6: a network that its maintenance and land suit."""
    settings = changed(drawn(seed), maintenance={"run_off": True})
    settings["regulation"].pop("discount_rate", None)
    settings["maintenance"].pop("price_year", None)
    return settings


def one_euro(rng, year):
    life = rng.choice([0, 0.5, 3, 45, 120])
    row = {"year": year, "amount": 1, "life": life}
    return row | {"kind": rng.choice(["investment", "investment", "bak"])}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_row_of_one_euro_moves_the_value_by_a_few_euros(seed):
    settings, rng = ordinary(seed), random.Random(seed)
    value, last = valued(settings).value, settings["transfer_year"]
    for year in (last, rng.randint(2021, last), 2021):
        with_row = valued(settings, assets=[*settings["assets"], one_euro(rng, year)])
        assert with_row.value == pytest.approx(value, abs=5)


def rolling(seed):
    """Within the conditions of identity 7: no row comes or goes in the next year."""
    settings = changed(
        drawn(seed), regulation={"wacc_basis": "current"}, maintenance={"backlog_done": True}
    )
    settings["regulation"].pop("discount_rate", None)
    year = settings["transfer_year"]
    rows = [a for a in settings["assets"] if year + 1 not in (a["year"], a.get("retired"))]
    rows.append({"year": year, "amount": 1e5, "life": 4.5})
    return settings | {"assets": rows, "transfer_costs": {}}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_value_rolls_forward(seed):
    settings = rolling(seed)
    now, year = valued(settings), settings["transfer_year"] + 1
    flow = now.methods["om_niet"].transferee.cash_flows[year]
    rate = by_year(settings["regulation"]["wacc"])(year)
    assert valued(settings, transfer_year=year).value == close(now.value * (1 + rate) - flow)


@pytest.mark.parametrize("seed", SEEDS)
def test_scale_and_calendar_change_nothing(seed):
    settings, rng = drawn(seed), random.Random(seed)
    result, k, years = valued(settings), rng.choice([0.01, 7, 1000]), rng.choice([-37, 1, 14])
    larger, later = valued(scaled(settings, k)), valued(moved(settings, years))
    assert_same(result, larger, k)
    assert_same(result, later)
    assert later.horizon == result.horizon + years
    # These are asked from a fixed number of euros, or about a fixed year.
    fixed = {*CHOICES, *GUARDED, *lost_assets.SUBJECTS}
    asked = [{question.about for question in r.questions} - fixed for r in (result, larger, later)]
    assert asked[0] == asked[1] == asked[2]


def as_tables(settings):
    """Each plain rate or count as a table by year that never changes."""
    keys = {"wacc", "index", "discount_rate", "hurdle_rate", "planned", "leegloop", "tariff_cap"}
    keys |= {"allowance", "expected"}

    def restated(key, value):
        is_plain = key in keys and not isinstance(value, dict)
        return dict.fromkeys((1980, 2033, 2061), value) if is_plain else value

    return {
        name: {k: restated(k, v) for k, v in table.items()} if isinstance(table, dict) else table
        for name, table in settings.items()
    }


def with_other_signs(settings):
    def restated(row):
        return row | {"amount": -row["amount"]} if row.get("kind") in ("subsidy", "bak") else row

    return settings | {"assets": list(map(restated, settings["assets"]))}


def with_lives_in_the_rows(settings):
    if "from_year" in settings["regulation"]:
        return settings  # A standard life is then another fact than a row's own.
    lives = settings["regulation"].get("lives", {})
    rows = [a | {"life": lives.get(a.get("category"), a["life"])} for a in settings["assets"]]
    return changed(settings, assets=rows, regulation={"lives": {}})


def with_rows_that_do_not_count(settings):
    row = {"year": settings["transfer_year"], "amount": 9e6, "life": 80}
    others = [row | {"year": row["year"] + 1}, row | {"category": "source"}]
    return settings | {"assets": [*settings["assets"], *others]}


def among_other_kavels(settings):
    rows = [asset | {"kavel": "Noord"} for asset in settings["assets"]]
    other = {"year": 2001, "amount": 9e6, "life": 90, "kavel": "Zuid"}
    own = {name: settings[name] for name in ("connections", "maintenance", "transfer_costs")}
    own["comparison"] = settings["comparison"]
    shared = {name: value for name, value in settings.items() if name not in own}
    return shared | {
        "assets": [other, *rows],
        "register": {"kavel": "Noord"},
        "kavels": {"Noord": own, "Zuid": {"maintenance": {"allowance": 1, "expected": 5e5}}},
    }


RESTATEMENTS = [
    as_tables,
    with_other_signs,
    with_lives_in_the_rows,
    with_rows_that_do_not_count,
    among_other_kavels,
]


@pytest.mark.parametrize("seed", SEEDS[:20])
def test_the_same_facts_stated_in_another_way(seed):
    settings = drawn(seed)
    result = valued(settings)
    for restate in RESTATEMENTS:
        assert_same(result, valued(restate(settings)))


@pytest.mark.parametrize("seed", SEEDS[:20])
def test_a_subsidy_as_a_row_or_in_the_business_case(seed):
    settings = drawn(seed)
    year = settings["transfer_year"]
    row = {"year": year, "amount": 2e5, "life": 25, "kind": "subsidy"}
    plan = {"subsidy": 2e5, "subsidy_year": year, "subsidy_life": 25}
    assert_same(
        valued(settings, assets=[*settings["assets"], row]), valued(settings, business_case=plan)
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_each_annuity_draw_is_the_valuation_at_its_wacc(seed):
    settings = changed(
        drawn(seed),
        regulation={"tariff": "annuity", "wacc": 0.05, "tariff_growth": (0, 0.02, 0.05)[seed % 3]},
        uncertainty={"regulation.wacc": {"discrete": [-0.01, 0.0, 0.05, 0.18]}},
    )
    simulation = valuation.simulate(valuation.Scenario(**settings), 12, seed)
    for _, draw in simulation.draws.drop_duplicates("regulation.wacc").iterrows():
        slow = Reference(changed(settings, regulation={"wacc": draw["regulation.wacc"]}))
        assert draw["value"] == close(sum(slow.bridge()))
        flows = slow.flows_without_price()["transferee"]
        flows[slow.T] -= simulation.price
        assert draw["transferee_npv"] == close(slow.npv(flows, slow.T))


def answer(folder, settings, command, *options):
    path = write(folder / "scenario.toml", settings)
    outcome = CliRunner().invoke(app, [command, str(path), "--json", *map(str, options)])
    assert outcome.exit_code == 0, outcome.output
    return json.loads(outcome.stdout)


def curve(folder, settings):
    points = answer(folder, settings, "curve")["curve"]
    return {point["transfer_year"]: point["value"] for point in points}


def value_by_command(folder, settings):
    """What each command that states the value makes of it."""
    year = settings["transfer_year"]
    kavels = answer(folder, settings, "kavels")["kavels"]
    book = folder / "book.xlsx"
    valuation.report(valued(settings), book, "en")
    return [
        answer(folder, settings, "value")["value"],
        curve(folder, settings)[year],
        next(kavel["value"] for kavel in kavels if kavel["kavel"] != "Zuid"),
        named(results(book), "value").value,
    ]


def movements(folder, settings):
    document = answer(folder, settings, "gaw")
    lines = [*document["roll_forward"], *document["transfer_costs"]]
    return np.array([x for line in lines for x in line.values() if isinstance(x, float)])


@pytest.mark.parametrize("seed", SEEDS[:2])
def test_the_commands_keep_the_identities(seed, tmp_path):
    settings = ordinary(seed)
    value, moves = sum(Reference(settings).bridge()), movements(tmp_path, settings)
    restated = as_tables(with_other_signs(moved(settings, 9)))
    for same, k in [(scaled(restated, 40), 40), (among_other_kavels(settings), 1)]:
        assert value_by_command(tmp_path, same) == close([k * value] * 4)
        assert movements(tmp_path, same) / k == close(moves)
    row = {"year": settings["transfer_year"], "amount": 1, "life": 120}
    with_row = changed(settings, assets=[*settings["assets"], row])
    assert value_by_command(tmp_path, with_row) == pytest.approx([value] * 4, abs=5)


@pytest.mark.parametrize("seed", SEEDS[:4])
def test_the_curve_rolls_forward(seed, tmp_path):
    settings = rolling(seed)
    year = settings["transfer_year"]
    value, slow = curve(tmp_path, settings), Reference(settings)
    assert value[year + 1] == close(value[year] * (1 + slow.wacc(year + 1)) - slow.flow(year + 1))
