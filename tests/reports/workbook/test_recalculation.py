"""The formulas, calculated by LibreOffice, against the engine and the published worked cases."""

import random

import pytest

import valuation
from tests import cases
from tests.cases import MIXED, REGIMES, SIMPLE, changed
from tests.engine.test_running_share import CASES
from tests.engine.test_worked_cases import ONE_ASSET
from tests.reports.workbook.office import (
    assert_matches,
    assert_stored_results,
    beside,
    calculated_books,
    named,
    set_first,
    set_name,
    under,
)

BASES = ("current", "at_investment")
DEALS = [{"year": 2036, "price": 21e6, "units": 15e6}, {"year": 2030, "price": 9e6, "units": 8e6}]
MANY_ROWS = [
    {"year": 2000 + n % 25, "amount": 1000 + n, "life": (0, 7.5, 15, 40)[n % 4]}
    | ({"retired": 2027} if n % 7 == 0 else {})
    | ({"kind": "bak", "amount": 50} if n % 11 == 0 else {})
    for n in range(1100)
]
SCENARIOS = {
    **{regime: changed(SIMPLE, regulation={"tariff": regime}) for regime in REGIMES},
    **{
        f"mixed-{regime}-{basis}": changed(
            MIXED, regulation={"tariff": regime, "wacc_basis": basis}
        )
        for regime in REGIMES
        for basis in BASES
    },
    **{f"random-{seed}": cases.random_settings(random.Random(seed)) for seed in range(10)},
    **{
        f"cohorts-{regime}": changed(MIXED, assets=MANY_ROWS, regulation={"tariff": regime})
        for regime in ("annuity", "indexed")
    },
    **{
        f"replaced-{seed}": cases.with_replaced_rows(cases.random_settings(rng), rng)
        for seed in range(4)
        for rng in [random.Random(seed)]
    },
    **{f"worked-{at}": changed(SIMPLE, **changes) for at, (changes, _) in enumerate(ONE_ASSET)},
    **{name: settings for name, (settings, _) in CASES.items()},
    "mixed-without-run-off": changed(MIXED, maintenance={"run_off": False}),
    "transfer-costs": changed(SIMPLE, transfer_costs={"transferor": 80, "transferee": 50}),
    "deals-by-gaw": changed(MIXED, comparison={"basis": "gaw", "deals": DEALS}),
    "written-off": changed(SIMPLE, transfer_year=2045),
    "new": changed(SIMPLE, transfer_year=2023),
    "only-land": changed(SIMPLE, assets=[{"year": 2023, "amount": 5, "category": "land"}]),
    "growth-is-wacc": changed(SIMPLE, regulation={"tariff": "annuity", "tariff_growth": 0.06}),
}


def with_first_asset(base, **changes):
    return changed(base, assets=[base["assets"][0] | changes, *base["assets"][1:]])


PLAIN = changed(
    SIMPLE,
    assets=[*SIMPLE["assets"], {"year": 2025, "amount": 400, "life": 7.25}],
    connections={"leegloop": 0.01, "leegloop_from": 2026},
    maintenance={"allowance": 20, "expected": 25, "price_year": 2024},
)
EDITS = {
    f"{regime}-{what}": (base, edit, changed(base, **changes))
    for regime in REGIMES
    for base in [changed(PLAIN, regulation={"tariff": regime})]
    for what, (edit, changes) in {
        "wacc": (set_name("wacc", 0.045), {"regulation": {"wacc": 0.045}}),
        "index": (set_name("price_index", 0.035), {"regulation": {"index": 0.035}}),
        "leegloop": (set_name("leegloop", 0.02), {"connections": {"leegloop": 0.02}}),
        "amount": (set_first("Amount", 1700), with_first_asset(base, amount=1700)),
        "life": (set_first("Life", 11.5), with_first_asset(base, life=11.5)),
    }.items()
} | {
    "leegloop-from-none": (
        SIMPLE,
        set_name("leegloop", 0.01),
        changed(SIMPLE, connections={"leegloop": 0.01, "leegloop_from": 2030}),
    ),
    "backlog-from-none": (
        SIMPLE,
        set_name("backlog", 50),
        changed(SIMPLE, maintenance={"backlog": {2031: 50}}),
    ),
}
OUT_OF_SHAPE = {
    "transfer-year": set_name("transfer_year", 2031),
    "longer-life": set_first("Life", 16),
    "year": set_first("Year", 2024),
    "retired": set_first("Retirement", 2026),
    "early-leegloop": set_name("leegloop_from", 2000),
}


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    folder = tmp_path_factory.mktemp("books")
    jobs = {name: (settings, None) for name, settings in SCENARIOS.items()}
    jobs |= {name: (base, edit) for name, (base, edit, _) in EDITS.items()}
    jobs |= {name: (SIMPLE, edit) for name, edit in OUT_OF_SHAPE.items()}
    return calculated_books(jobs | {"example": (cases.EXAMPLE, None)}, folder, dutch=["example"])


@pytest.mark.parametrize("name", SCENARIOS)
def test_formulas_match_the_engine(books, name):
    book = books[name][1]
    assert_matches(book, cases.valued(SCENARIOS[name]))
    assert beside(book["Summary"], "Checks").value == "As exported"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("linear", 533.33),
        ("annuity", 639.38),
        ("indexed", 612.63),
        ("mixed-annuity-at_investment", 6_663_249.90),
        ("mixed-without-run-off", 6_627_741.53),
        ("one-euro-row", 1.08),
        ("write-off-cliff", 81_403.17),
        ("land-and-one-euro", 1_000_000.41),
    ],
)
def test_formulas_match_the_worked_cases(books, name, value):
    assert named(books[name][1], "value").value == pytest.approx(value, abs=0.005)


@pytest.mark.parametrize("at", range(len(ONE_ASSET)))
def test_formulas_match_the_table_of_worked_cases(books, at):
    book = books[f"worked-{at}"][1]
    first_year = under(book["Tariffs"], "Year")[0].value
    parts = ("Benchmark", "Technical correction", "Functional correction")
    found = (
        under(book["Tariffs"], "Capital tariff")[2024 - first_year].value,
        *(beside(book["Summary"], part).value for part in parts),
        beside(book["Methods"], "NPV option A").value,
    )
    assert found == pytest.approx(ONE_ASSET[at][1], abs=0.005)


def test_transfer_costs_have_lines_of_their_own(books):
    book, level = books["transfer-costs"][1], 80 * 0.06 / (1.06**5 - 1)
    for sheet, header, year, amount in [
        ("Tariffs", "Surcharge for the transferor's costs", 2026, level),
        ("Tariffs", "Surcharge for the transferee's costs", 2031, 10 + 3),
        ("GAW roll-forward", "Transfer costs, transferor", 2027, -2.06 * level),
        ("GAW roll-forward", "Transfer costs, transferee", 2031, 40),
        ("GAW roll-forward", "Closing", 2030, 1000 * 8 / 15),
    ]:
        assert under(book[sheet], header)[year - 2023].value == pytest.approx(amount)


def test_the_dutch_example_matches_the_engine(books):
    book = books["example"][1]
    value = valuation.value(valuation.load(cases.EXAMPLE)).value
    assert named(book, "value").value == pytest.approx(value, abs=0.005)
    assert beside(book["Samenvatting"], "Controles").value == "Gelijk aan de export"


@pytest.mark.parametrize("name", [*SCENARIOS, "example"])
def test_every_stored_result_is_what_the_formula_gives(books, name):
    assert_stored_results(*books[name])


@pytest.mark.parametrize("name", EDITS)
def test_the_value_follows_a_changed_input(books, name):
    base, _, edited = EDITS[name]
    book, result = books[name][1], cases.valued(edited)
    assert abs(result.value - cases.valued(base).value) > 1
    assert_matches(book, result)
    assert beside(book["Summary"], "Checks").value == "Differs from the export"


@pytest.mark.parametrize("name", OUT_OF_SHAPE)
def test_a_change_that_needs_a_new_export_gives_no_value(books, name):
    assert named(books[name][1], "value").value == "#N/A"
