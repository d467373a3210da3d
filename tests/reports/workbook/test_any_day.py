"""A handover within a year, calculated by LibreOffice."""

import re
from datetime import date, datetime

import openpyxl
import pytest

import valuation
from tests import cases
from tests.cases import MIXED, REGIMES, SIMPLE, changed
from tests.engine.test_within_year import RISKS, busy_year
from tests.reports.workbook.office import (
    SHARED_FUNCTIONS,
    assert_matches,
    assert_stored_results,
    beside,
    calculated_books,
    named,
    set_first,
    set_name,
    under,
)


def on(day, base=SIMPLE, **changes):
    return changed(base, transfer_year=day.year, transfer_date=day, **changes)


def busy(seed):
    settings, day = busy_year(seed)
    for row in settings["assets"]:
        for key, full_date in (("year", "on"), ("retired", "retired_on")):
            if full_date in row:
                row[key] = row.pop(full_date)
    return on(day, settings)


JUNE_30 = date(2030, 6, 30)
WORKED = {
    "none": (on(JUNE_30), (50.65, 50.51, 566.94, 0, 0)),
    "annuity": (on(JUNE_30, regulation={"tariff": "annuity"}), (50.75, 50.70, 670.10, 0, 0)),
    "risks": (on(JUNE_30, **RISKS), (50.65, 50.51, 566.94, -78.40, -70.67)),
}
LAND = {"year": 2029, "amount": 1000, "life": 0}
MANY_ROWS = [
    {"year": 2020 + n % 11, "amount": 1000 + n, "life": (0, 2.25, 7.5, 15)[n % 4]}
    | ({"retired": 2030} if n % 7 == 0 else {})
    for n in range(1100)
]
SCENARIOS = {
    **{name: settings for name, (settings, _) in WORKED.items()},
    **{f"busy-{seed}": busy(seed) for seed in range(10)},
    **{
        f"mixed-{regime}": on(date(2040, 2, 29), MIXED, regulation={"tariff": regime})
        for regime in REGIMES
    },
    **{f"new-{regime}": on(date(2023, 3, 14), regulation={"tariff": regime}) for regime in REGIMES},
    "cohorts": on(JUNE_30, assets=MANY_ROWS, regulation={"tariff": "annuity"}),
    "written-off": on(date(2045, 6, 30)),
    "land": on(
        date(2030, 3, 14),
        assets=[LAND, LAND | {"retired": 2030}],
        regulation={"tariff": "indexed"},
    ),
}
ANNUITY = on(JUNE_30, regulation={"tariff": "annuity"}, **RISKS)
EDITS = {
    "wacc": (set_name("wacc", 0.11), changed(ANNUITY, regulation={"wacc": 0.11})),
    "leegloop": (set_name("leegloop", 0.04), changed(ANNUITY, connections={"leegloop": 0.04})),
    "life": (
        set_first("Life", 8.25),
        changed(ANNUITY, assets=[SIMPLE["assets"][0] | {"life": 8.25}]),
    ),
}


def another_day(book):
    inputs = book["Inputs"]
    beside(inputs, "Days of that year up to the handover").offset(column=1).value = 90


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    jobs = {name: (settings, None) for name, settings in SCENARIOS.items()}
    jobs |= {name: (ANNUITY, edit) for name, (edit, _) in EDITS.items()}
    jobs["another-day"] = (ANNUITY, another_day)
    return calculated_books(jobs, tmp_path_factory.mktemp("books"))


def assert_irrs_match(book, result):
    for name in ("transferor", "transferee"):
        irrs = [getattr(method, name).irr for method in result.methods.values()]
        found = [cell.value for cell in under(book["Methods"], f"IRR {name}")[: len(irrs)]]
        assert found == ["-" if r is None else pytest.approx(r, rel=1e-7, abs=1e-9) for r in irrs]


@pytest.mark.parametrize("name", WORKED)
def test_the_worked_cases_on_30_june(books, name):
    book = books[name][1]
    tariffs = zip(
        under(book["Tariffs"], "Year"), under(book["Tariffs"], "Capital tariff"), strict=True
    )
    parts = ("Benchmark", "Technical correction", "Functional correction")
    found = (
        *(tariff.value for year, tariff in tariffs if year.value == 2030),
        *(beside(book["Summary"], part).value for part in parts),
    )
    assert found == pytest.approx(WORKED[name][1], abs=0.005)
    assert beside(book["Summary"], "Day of the handover").value == datetime(2030, 6, 30)


@pytest.mark.parametrize("name", SCENARIOS)
def test_formulas_match_the_engine(books, name):
    (path, book), result = books[name], cases.valued(SCENARIOS[name])
    assert_matches(book, result)
    assert_irrs_match(book, result)
    assert beside(book["Summary"], "Checks").value == "As exported"
    assert_stored_results(path, book)


@pytest.mark.parametrize("name", EDITS)
def test_value_and_irr_follow_a_changed_input(books, name):
    book, result = books[name][1], cases.valued(EDITS[name][1])
    assert abs(result.value - cases.valued(ANNUITY).value) > 1
    assert_matches(book, result)
    assert_irrs_match(book, result)


def test_another_day_needs_a_new_export(books):
    assert named(books["another-day"][1], "value").value == "#N/A"


def test_indexed_land_rises_by_each_periods_share_and_never_depreciates(books):
    sheet = books["land"][1]["GAW roll-forward"]
    lines = {
        header: [cell.value for cell in under(sheet, header)[1:3]]
        for header in ("Indexation", "Depreciation", "Retirements", "Closing")
    }
    # 14 March is a fifth of the year, and the index is 2%. One of two plots is retired by then.
    assert lines == {
        "Indexation": pytest.approx([8, 16]),
        "Depreciation": pytest.approx([0, 0], abs=1e-9),
        "Retirements": pytest.approx([-1004, 0]),
        "Closing": pytest.approx([1004, 1020]),
    }


def test_31_december_gives_the_sheets_of_a_year_end(tmp_path):
    def formulas(settings):
        valuation.report(cases.valued(settings), tmp_path / "book.xlsx", "en")
        book = openpyxl.load_workbook(tmp_path / "book.xlsx")
        return [c.value for s in book for row in s.iter_rows() for c in row if c.data_type == "f"]

    assert formulas(on(date(2030, 12, 31))) == formulas(SIMPLE)


def test_formulas_use_shared_functions(books):
    book = openpyxl.load_workbook(books["mixed-annuity"][0])
    formulas = [c.value for s in book for row in s.iter_rows() for c in row if c.data_type == "f"]
    assert {name for f in formulas for name in re.findall(r"([A-Z.]+)\(", f)} <= SHARED_FUNCTIONS
