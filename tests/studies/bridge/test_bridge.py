"""The bridge, against every order of changes valued through `valuation.value`."""

import copy
import random
from collections import Counter
from datetime import date
from functools import cache
from itertools import permutations

import pytest

import valuation
from tests import cases
from tests.cases import MIXED, SIMPLE, changed
from valuation.settings.index import LABELS
from valuation.studies.bridge.mixes import AFTER_THE_ROWS

DISPUTE = cases.ROOT / "scenarios" / "dispute"
ROWS = "id,year,amount,life\nA,2020,1000,20\nB,2024,500,30\n"


def effects(first, second):
    # At this hurdle rate there is no funding gap, whose search takes longer than the bridge.
    no_gap = {"parties": {"hurdle_rate": -0.2}}
    both = {"a": valuation.Scenario(**no_gap | first), "b": valuation.Scenario(**no_gap | second)}
    return dict(valuation.compare(both).bridge.itertuples(index=False))


def mixed(first, second, keys):
    settings = copy.deepcopy(first)
    for key in keys:
        table, _, name = key.rpartition(".")
        for each in ("transfer_year", "transfer_date") if key == "transfer_date" else [name]:
            own = settings.setdefault(table, {}) if table else settings
            other = second.get(table, {}) if table else second
            own.pop(each, None)
            own.update({each: other[each]} if each in other else {})
    return valuation.value(valuation.Scenario(**settings)).value


def brute_force(first, second, inputs):
    @cache
    def value(names):
        return mixed(first, second, [key for name in names for key in name.split(" + ")])

    orders, totals = list(permutations(inputs)), Counter()
    for order in orders:
        for at, name in enumerate(order):
            totals[name] += value(frozenset(order[: at + 1])) - value(frozenset(order[:at]))
    return {name: total / len(orders) for name, total in totals.items()}


def checked(first, second, *, by_brute_force=True):
    """The effects, once they have what every bridge must have."""
    found = effects(first, second)
    start, end = (valuation.value(valuation.Scenario(**side)).value for side in (first, second))
    assert sum(found.values()) == pytest.approx(end - start, abs=1e-6)
    assert list(effects(second, first).items()) == [(name, -x) for name, x in found.items()]
    assert list(map(abs, found.values())) == sorted(map(abs, found.values()), reverse=True)
    if by_brute_force:
        assert found == pytest.approx(brute_force(first, second, list(found)), abs=1e-6)
    return found


def test_an_interaction_is_shared_evenly():
    later = {"regulation": {"wacc": 0.1}, "maintenance": {"backlog": {2031: 100}}}
    first = changed(SIMPLE, maintenance={"backlog": {2031: 40}})
    assert effects(first, changed(SIMPLE, **later)) == pytest.approx(
        {
            "maintenance.backlog": -60 * (1 / 1.06 + 1 / 1.1) / 2,
            "regulation.wacc": 70 * (1 / 1.06 - 1 / 1.1),
        }
    )


OTHER = changed(
    MIXED,
    transfer_year=2037,
    conventions="fakton-2023",
    assets=MIXED["assets"][1:4],
    regulation={
        **{"wacc": 0.055, "index": 0.025, "tariff": "indexed", "tariff_growth": 0.01},
        **{"first_year": "full", "wacc_basis": "current", "discount_rate": 0.08},
        "lives": {"land": 70},
    },
    connections={
        **{"planned": 4200, "actual": {2015: 3000, 2033: 3900}, "leegloop": 0.01},
        **{"leegloop_from": 2035, "tariff_cap": 90, "price_year": 2005},
    },
    maintenance={
        **{"allowance": 50000, "expected": 80000, "backlog": {2090: 900000}},
        **{"run_off": False, "price_year": 2020},
    },
    business_case={"bak": 100, "bak_life": 40, "subsidy": 50000, "subsidy_year": 2030},
)
KEYS = ["transfer_year", "conventions", "assets"] + [
    f"{table}.{name}"
    for table in ("regulation", "connections", "maintenance", "business_case")
    for name in OTHER[table]
]


def taking(first, keys):
    settings = copy.deepcopy(first)
    for key in keys:
        table, _, name = key.rpartition(".")
        own = settings.setdefault(table, {}) if table else settings
        own[name] = (OTHER[table] if table else OTHER)[name]
    return settings


@pytest.mark.parametrize("seed", range(12))
def test_any_four_keys(seed):
    keys = random.Random(seed).sample(KEYS, len(KEYS))
    first = taking(MIXED, keys[4:14])
    assert set(checked(first, taking(first, keys[:4]))) == set(keys[:4])


LATER = {
    "regulation.from_year": 2031,
    "connections.max_ratio": 0.7,
    "maintenance.backlog_done": False,
    "maintenance.after_plan": "mean",
}


@pytest.mark.parametrize("seed", range(8))
def test_sides_that_differ_in_when_the_rules_start_and_the_like(seed, file):
    rng = random.Random(seed)
    first = cases.random_settings(rng)
    first = cases.with_later_rules(cases.with_replaced_rows(first, rng) if seed % 2 else first, rng)
    year = first["transfer_year"]
    plan = f"Omschrijving,Kosten,Startjaar,Eindjaar,Cyclus\nWerk,9000,{year},{year + 4},1\n"
    own = {"plan": file("p.csv", plan), "backlog": {year: 1e5}, "backlog_done": True}
    first = changed(first, maintenance=own, parties={"hurdle_rate": -0.2})
    second = copy.deepcopy(first)
    others = {"regulation.lives": {"primary_pipes": 9}, "regulation.wacc": 0.05}
    changes = rng.sample(sorted(LATER.items()), 3) + rng.sample(sorted(others.items()), 1)
    for key, value in changes:
        table, name = key.split(".")
        second[table][name] = None if key == "regulation.from_year" and seed > 4 else value
    assert set(checked(first, second)) == set(dict(changes))


def test_only_keys_that_exist_are_known_to_leave_a_step_alone():
    assert set(LABELS) >= AFTER_THE_ROWS


def test_a_bak_follows_the_connections():
    first = changed(MIXED, business_case={"bak": 500})
    checked(first, taking(first, ["connections.actual", "regulation.wacc", "assets"]))


def test_many_differences_are_grouped_alike_from_either_side():
    found = effects(MIXED, OTHER)
    start, end = (cases.valued(side).value for side in (MIXED, OTHER))
    assert sum(found.values()) == pytest.approx(end - start, abs=1e-6)
    assert effects(OTHER, MIXED) == {name: -effect for name, effect in found.items()}
    assert len(found) <= 10
    assert sorted(key for name in found for key in name.split(" + ")) == sorted(KEYS)


OPENING = {"year": 2026, "amount": 700, "life": 12, "kind": "start_gaw"}
TWO_KAVELS = changed(
    SIMPLE,
    assets=[
        {"year": 2023, "amount": 1000, "life": 15, "kavel": "Noord"},
        {"year": 2025, "amount": 3000, "life": 30, "kavel": "Zuid"},
    ],
    register={"kavel": "Noord"},
    kavels={"Zuid": {"transfer_year": 2033, "maintenance": {"expected": 9}}},
)


@pytest.mark.parametrize(
    ("changes", "together"),
    [
        (
            {"connections": {"planned": 10, "actual": 9}},
            ["connections.planned + connections.actual"],
        ),
        (
            {"connections": {"planned": 10, "actual": 9, "leegloop": 0.01, "leegloop_from": 2031}},
            [
                "connections.planned + connections.actual",
                "connections.leegloop + connections.leegloop_from",
            ],
        ),
        (
            {"assets": [*SIMPLE["assets"], OPENING], "regulation": {"start_gaw_replaces": True}},
            ["assets + regulation.start_gaw_replaces"],
        ),
        (
            {"transfer_year": 2045, "assets": [{"year": 2040, "amount": 900, "life": 15}]},
            ["transfer_year + assets"],
        ),
    ],
)
def test_keys_that_need_each_other_are_one_input(changes, together):
    second = changed(changed(SIMPLE, **changes), regulation={"tariff": "annuity"})
    assert set(checked(SIMPLE, second)) == {*together, "regulation.tariff"}


def test_a_kavels_own_settings_are_inputs_like_any_other():
    found = checked(
        TWO_KAVELS, changed(TWO_KAVELS, register={"kavel": "Zuid"}), by_brute_force=False
    )
    first = TWO_KAVELS | {"kavels": {}}
    second = changed(first, register={"kavel": "Zuid"}, **TWO_KAVELS["kavels"]["Zuid"])
    inputs = ["transfer_year", "register.kavel", "maintenance.expected"]
    assert found == pytest.approx(brute_force(first, second, inputs))


def test_what_cannot_change_the_value_is_no_input():
    second = changed(
        SIMPLE,
        name="Other",
        sources={"regulation.wacc": "A guess"},
        engagement={"client": "Somebody"},
        draft={"method": "comparison"},
        comparison={"units": 5, "deals": [{"year": 2020, "price": 900, "units": 4}]},
        parties={"hurdle_rate": 0.09},
        transfer_costs={"transferee": 50},
    )
    assert checked(SIMPLE, second) == {}
    annuity = changed(second, regulation={"tariff": "annuity"}, maintenance={"expected": 5})
    assert set(checked(SIMPLE, annuity)) == {"regulation.tariff", "maintenance.expected"}


def test_31_december_is_the_year_end():
    assert checked(SIMPLE, changed(SIMPLE, transfer_date=date(2030, 12, 31))) == {}


@pytest.fixture
def file(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


def test_a_date_a_register_adjustments_and_a_plan(file):
    first = changed(SIMPLE, assets=[], register={"file": file("a.csv", ROWS)})
    second = changed(
        first,
        transfer_year=2031,
        transfer_date=date(2031, 6, 30),
        register={"file": file("b.csv", ROWS + "C,2029,300,10\n")},
        adjustments=[{"id": "A", "life": 25, "reason": "Wrong from the start"}],
        adjustments_table={"file": file("t.csv", "id,amount,reason\nB,450,An invoice\n")},
        maintenance={
            "plan": file("p.csv", "Omschrijving,Kosten,Startjaar,Cyclus\nWerk,9,2031,2\n")
        },
        regulation={"wacc": 0.07},
    )
    assert set(checked(first, second)) == {
        *("transfer_date", "register.file", "adjustments + adjustments_table"),
        *("maintenance.plan", "regulation.wacc"),
    }
    stray = changed(second, adjustments=[{"id": "C", "exclude": True, "reason": "Not theirs"}])
    assert "register.file + adjustments + adjustments_table" in checked(first, stray)


def test_files_count_by_their_content(file):
    first, second = (changed(SIMPLE, register={"file": file(n, ROWS)}) for n in ("a.csv", "b.csv"))
    assert checked(first, second) == {}


def test_a_subsidy_in_a_column_or_in_the_scenario_is_never_deducted_twice(file):
    rows = "id,year,amount,life,subsidie\nA,2020,1000,20,100\n"
    first = changed(SIMPLE, assets=[], register={"file": file("a.csv", rows)})
    checked(first, changed(first, business_case={"subsidy": 150}, regulation={"tariff": "annuity"}))


def test_a_shared_register_is_read_once(file, monkeypatch):
    from valuation.importers.register import read

    calls, original = [], read.open_tables
    monkeypatch.setattr(read, "open_tables", lambda *a, **k: calls.append(a) or original(*a, **k))
    first = changed(SIMPLE, register={"file": file("a.csv", ROWS)})
    effects(first, changed(first, transfer_year=2032, regulation={"first_year": "half"}))
    assert len(calls) == 1


def test_two_appraisals_need_no_business_case():
    late = cases.scenario(business_case={"existing_network": True, "designation_start": 2035})
    with pytest.raises(valuation.InputError):
        valuation.business_case(late)
    other = late.with_changes({"maintenance.backlog": {2031: 53}})
    comparison = valuation.compare({"a": late, "b": other})
    assert comparison.bridge["effect"].tolist() == pytest.approx([-50])
    assert list(comparison.figures.index) == list(
        valuation.compare({"a": cases.scenario(), "b": other}).figures.index
    )
    assert sum("no business case" in warning for warning in comparison.warnings) == 2
    assert "-50" in comparison._repr_html_()


def test_three_scenarios_have_no_bridge():
    assert valuation.compare(dict.fromkeys("abc", cases.scenario())).bridge is None
