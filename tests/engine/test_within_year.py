"""A handover on any day: worked cases, the slow reference, and what must hold on every date."""

import random
from datetime import date, timedelta
from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import brentq

from tests.cases import (
    SIMPLE,
    changed,
    random_settings,
    scenario,
    with_later_rules,
    with_replaced_rows,
)
from tests.engine.reference_within_year import DatedReference, as_on, moment, year_end
from valuation import InputError
from valuation.appraisal import tables
from valuation.appraisal.appraisal import appraise
from valuation.appraisal.returns import dated_cash_flows, method_results
from valuation.engine.parties import transferee, transferor
from valuation.studies.risk.draws import evaluate
from valuation.studies.risk.targets import Target

JUNE_30 = date(2030, 6, 30)
RISKS = {
    "connections": {"leegloop": 0.01, "leegloop_from": 2023},
    "maintenance": {"allowance": 20, "expected": 25, "backlog": {2031: 50}},
}
DATED = {"on": "year", "retired_on": "retired"}
seeds = pytest.mark.parametrize("seed", range(60))


def cents(expected):
    return pytest.approx(expected, abs=0.005, rel=0)


def without_dates(assets):
    return [{k: v for k, v in row.items() if k not in ("on", "retired_on")} for row in assets]


def on(day, settings=SIMPLE, **changes):
    settings = changed(settings, **changes)
    rows = [
        plain | {key: row[dated] for dated, key in DATED.items() if dated in row}
        for row, plain in zip(settings["assets"], without_dates(settings["assets"]), strict=True)
    ]
    return appraise(scenario(settings, assets=rows, transfer_date=day))


def busy_year(seed):
    """Any scenario and day, with rows, retirements, ending lives and costs in the transfer year."""
    rng = random.Random(seed)
    settings = random_settings(rng)
    if seed % 5 == 4:
        settings = with_replaced_rows(settings, rng)
    if seed >= 40:
        settings = with_later_rules(settings, rng)
    year = settings["transfer_year"]

    def some_day():
        return date(year, 1, 1) + timedelta(rng.randrange(365))

    def row(age, life, **more):
        return {"year": year - age, "amount": rng.uniform(1e4, 1e6), "life": life} | more

    settings["assets"] += [
        row(0, rng.choice([0, 0.25, 0.75, 20]), on=some_day()),
        row(0, rng.choice([0, 0.25, 0.75, 20]), kind=rng.choice(["investment", "subsidy"])),
        row(0, 10, on=date(year, 1, 1), retired=year, retired_on=some_day()),
        row(6, rng.choice([0, 5.75, 30]), retired=year, retired_on=some_day()),
        *(row(3, rng.uniform(2, 4)) for _ in range(3)),
    ]
    settings["maintenance"]["backlog"] = {year: 7e4, year + 2: 1e5}
    settings["transfer_costs"] |= {"transferor": 3e5, "transferee": 2e5}
    return settings, rng.choice([date(year, 1, 1), date(year, 12, 30), *[some_day()] * 5])


def at_default_rates(seed):
    settings, day = busy_year(seed)
    settings["regulation"].pop("discount_rate", None)
    return settings | {"parties": {}}, day


def figures(appraisal):
    return [
        figure
        for method in method_results(appraisal).values()
        for figure in (method.price, method.transferor.npv, method.transferee.npv)
    ]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, (50.65, 50.51, 566.94, 0, 0)),
        ({"regulation": {"tariff": "annuity"}}, (50.75, 50.70, 670.10, 0, 0)),
        (RISKS, (50.65, 50.51, 566.94, -78.40, -70.67)),
    ],
)
def test_the_worked_cases_on_30_june(changes, expected):
    appraisal = on(JUNE_30, **changes)
    periods = tables.schedule_by_period(appraisal)
    tariffs = periods["capital_tariff"][periods["year"] == 2030]
    parts = ("benchmark", "technical_correction", "functional_correction")
    assert (*tariffs, *map(appraisal.bridge().get, parts)) == cents(expected)

    slow = DatedReference(changed(SIMPLE, **changes), JUNE_30)
    assert (slow.tariff(JUNE_30), slow.tariff(year_end(2030)), *slow.bridge()) == cents(expected)


def test_a_split_year_is_one_line_of_the_yearly_tables():
    appraisal = on(JUNE_30, transfer_costs={"transferee": 100}, **RISKS)
    schedule = tables.schedule(appraisal)
    assert list(schedule["year"]) == list(range(2023, 2039))
    line = {name: values[7] for name, values in schedule.items()}
    assert line["capital_tariff"] == pytest.approx(50.65 + 50.51, abs=0.01)
    assert (line["gaw"], line["expected_maintenance"]) == cents((533.33, 25))

    half_year = 100 * (1.06 ** (184 / 365) - 1)
    line = tables.transfer_cost_lines(appraisal)[0]
    assert (line.pop("year"), line.pop("party")) == (2030, "transferee")
    assert line == cents(
        {"opening": 0, "costs": 100, "above_cap": 0}
        | {"interest": half_year, "surcharge": -half_year, "closing": 100}
    )
    buyer = method_results(on(JUNE_30))["npv_b"].transferee
    assert buyer.cash_flows[2030] == pytest.approx(-566.94 + 50.51, abs=0.01)
    assert buyer.irr == pytest.approx(0.06)


def test_a_life_that_ends_in_the_year_reaches_zero_at_that_moment():
    # € 100 is left for the first half of 2030, and 14 March is a fifth of that year.
    rows = [{"year": 2023, "amount": 1300, "life": 6.5}]
    assert on(date(2030, 3, 14), assets=rows).gaw == cents(60)
    assert on(date(2030, 7, 2), assets=rows).gaw == 0


def test_a_network_of_the_transfer_year_itself():
    rows = [{"year": 2030, "amount": 1000, "life": 10}]
    appraisal = on(date(2030, 3, 14), assets=rows, regulation={"first_year": "half"})
    assert appraisal.gaw == cents(990)
    assert dated_cash_flows(appraisal, "transferor", 0) == cents(
        {year_end(2029): -500, date(2030, 3, 14): 500 * 1.06**0.2 - 990}
    )
    assert figures(on(JUNE_30, assets=rows))[-3:] == cents([1000, 0, 0])


def test_a_leap_year_has_366_days():
    appraisal = on(date(2028, 2, 29), transfer_year=2028)
    assert appraisal.gaw == cents(1000 * (11 - 60 / 366) / 15)
    assert appraisal.with_changes({"transfer_year": 2030}).handover.date == date(2030, 2, 28)


def test_a_limit_on_the_horizon_counts_from_the_date():
    draft = {"method": "npv_b", "horizon_limit": 1}
    price = method_results(on(date(2030, 3, 14), draft=draft))["draft"].price
    rest_of_2030 = (600 - 40 / 3) * 1.06**0.8 - 1600 / 3
    assert price == cents((rest_of_2030 + 0.2 * (200 / 3 + 32) / 1.06) / 1.06**0.8)


@pytest.mark.parametrize(
    ("day", "row", "words"),
    [
        (
            date(2031, 6, 30),
            {},
            "transfer_year = 2030: this is not the year of transfer_date, 30 June 2031",
        ),
        (JUNE_30, {"year": 2030, "kind": "start_gaw"}, r"assets\[1\]: a start-GAW of 2030"),
        (JUNE_30, {"year": 2030, "on": date(2030, 7, 1)}, "Nothing to value.*after the handover"),
    ],
)
def test_what_cannot_be_valued_on_a_date(day, row, words):
    with pytest.raises(InputError, match=words):
        on(day, assets=[SIMPLE["assets"][0] | row])


@seeds
def test_any_date_agrees_with_the_row_by_row_calculation(seed):
    settings, day = busy_year(seed)
    appraisal, slow = on(day, settings), DatedReference(settings, day)
    periods = tables.schedule_by_period(appraisal)
    ends = slow.periods(slow.first_row, slow.H)
    assert list(periods["date"]) == ends
    assert list(periods["gaw"]) == cents([slow.total("balance", end) for end in ends])
    assert list(periods["capital_tariff"]) == cents([slow.tariff(end) for end in ends])
    advised = appraisal.advised
    assert (*advised.benchmark, *advised.technical, *advised.functional) == cents(slow.bridge())

    methods, prices = method_results(appraisal), slow.prices()
    assert {key: method.price for key, method in methods.items()} == cents(prices)
    for name, without_price in slow.flows_without_price().items():
        for key in ("om_niet", "npv_b"):
            paid = prices[key] if name == "transferor" else -prices[key]
            flows = without_price | {day: without_price[day] + paid}
            assert dated_cash_flows(appraisal, name, prices[key]) == cents(flows)
            assert getattr(methods[key], name).npv == cents(slow.npv(flows))


@seeds
def test_31_december_is_the_transfer_year(seed):
    settings, _ = busy_year(seed)
    day = year_end(settings["transfer_year"])
    plain = appraise(scenario(settings, assets=without_dates(settings["assets"])))
    assert method_results(on(day, settings)) == method_results(plain)
    # The reference treats this day as any other, so the split itself must end at these figures.
    prices = {key: method.price for key, method in method_results(plain).items()}
    assert DatedReference(settings, day).prices() == cents(prices)


@seeds
def test_the_benchmark_is_the_gaw_and_its_twin_method(seed):
    settings, day = at_default_rates(seed)
    twins = {"linear": "historical_cost", "indexed": "indexed_asset_value"}
    if "from_year" in settings["regulation"]:
        del twins["indexed"]  # That half needs rules that hold from the first row.
    appraisal = on(day, settings)
    assert appraisal.bridge()["benchmark"] == cents(appraisal.gaw)
    if twin := twins.get(settings["regulation"]["tariff"]):
        assert method_results(appraisal)[twin].price == cents(appraisal.gaw)


@seeds
def test_without_risks_both_options_agree_and_both_parties_break_even(seed):
    settings, day = at_default_rates(seed)
    appraisal = on(
        day,
        settings | {"connections": {}},
        regulation={"wacc_basis": "current"},
        maintenance={"expected": settings["maintenance"]["allowance"], "backlog": {}},
        transfer_costs={"cap": 1e6},
    )
    methods = method_results(appraisal)
    assert methods["npv_a"].price == cents(methods["npv_b"].price)
    assert (methods["npv_b"].transferor.npv, methods["npv_b"].transferee.npv) == cents((0, 0))


@seeds
def test_a_price_only_moves_value_between_the_parties(seed):
    settings, day = at_default_rates(seed)
    slow = DatedReference(settings, day)
    to_handover = slow.compounded(slow.past()[0])
    methods = method_results(on(day, settings, conventions="standard")).values()
    sums = [method.transferor.npv * to_handover + method.transferee.npv for method in methods]
    assert sums == cents([sums[0]] * len(sums))


@seeds
def test_splitting_and_reordering_rows_changes_nothing(seed):
    settings, day = busy_year(seed)
    pieces = [r | {"amount": r["amount"] * part} for r in settings["assets"] for part in (0.3, 0.7)]
    random.Random(seed).shuffle(pieces)
    assert figures(on(day, settings, assets=pieces)) == cents(figures(on(day, settings)))


@seeds
def test_a_row_of_one_euro_moves_the_value_by_a_few_euros_at_most(seed):
    settings, day = at_default_rates(seed)
    settings["maintenance"] = {"allowance": 6e4, "expected": 9e4}
    settings["connections"].pop("tariff_cap", None)
    value = on(day, settings).bridge()["value"]
    for age, life in ((0, 0.25), (0, 250), (1, 0.6), (1, 0)):
        rows = [*settings["assets"], {"year": day.year - age, "amount": 1, "life": life}]
        assert abs(on(day, settings, assets=rows).bridge()["value"] - value) < 5


def roots_by_search(flows, low=-0.6, high=3.0):
    """Every change of sign on a fine grid, narrowed down by scipy."""
    times = np.array([moment(day) - moment(min(flows)) for day in flows])
    amounts = np.array(list(flows.values()))

    def npv(rate):
        return np.power.outer(1 + rate, -times) @ amounts

    grid = np.linspace(low, high, 1500)
    crossings = np.flatnonzero(np.diff(np.sign(npv(grid))))
    return [brentq(npv, grid[at], grid[at + 1], xtol=1e-13) for at in crossings]


@seeds
def test_the_irr_agrees_with_an_independent_root_search(seed):
    settings, day = busy_year(seed)
    appraisal = on(day, settings)
    methods = method_results(appraisal)
    every_price = np.array([method.price for method in methods.values()])
    for side in (transferor, transferee):
        parties = [getattr(method, side.__name__) for method in methods.values()]
        for price, party in zip(every_price, parties, strict=True):
            searched = roots_by_search(dated_cash_flows(appraisal, side.__name__, price))
            assert [r for r in party.irr_roots if -0.6 < r < 3] == pytest.approx(searched, abs=1e-8)
        # A simulation takes a quicker way to the same root.
        position = side(appraisal.case, appraisal.flows)
        quick, _ = position.irr(position.at_price(every_price))
        expected = [np.nan if party.irr is None else party.irr for party in parties]
        assert list(quick) == pytest.approx(expected, rel=1e-7, abs=1e-9, nan_ok=True)


def test_the_value_has_no_jump_at_the_turn_of_the_year():
    days = [date(2030, 12, 30), date(2030, 12, 31), date(2031, 1, 1)]
    values = [on(day, transfer_year=day.year, **RISKS).bridge()["value"] for day in days]
    assert all(abs(after - before) < 0.25 for before, after in pairwise(values))


@pytest.mark.parametrize("seed", range(24))
def test_a_draw_is_the_valuation_with_that_input(seed):
    settings, day = busy_year(seed)
    settings["regulation"] |= {"wacc": 0.05}
    settings["regulation"].pop("lives", None)
    settings["assets"] = [r for r in as_on(day, settings["assets"]) if r.get("kind") != "start_gaw"]
    rates, factors = np.array([0.03, 0.08]), np.array([1.0, 1.0] if seed % 2 else [0.9, 1.1])
    targets = {Target("regulation.wacc", "regulation.wacc", "entry", 0.05, entry=0): rates}
    if not seed % 2:
        targets[Target("lives", "lives", "lives", 1.0)] = factors
    outcomes = evaluate(on(day, settings), targets, lambda year: 2e6)
    for draw, (rate, factor) in enumerate(zip(rates, factors, strict=True)):
        rows = [row | {"life": row["life"] * factor} for row in settings["assets"]]
        alone = on(day, settings, assets=rows, regulation={"wacc": rate})
        buyer = transferee(alone.case, alone.flows)
        flows = buyer.at_price(np.array([2e6]))
        assert outcomes.value[draw] == cents(alone.bridge()["value"])
        assert outcomes.npv[draw] == cents(buyer.npv(flows)[0])
        assert outcomes.irr[draw] == pytest.approx(buyer.irr(flows)[0][0], nan_ok=True)
