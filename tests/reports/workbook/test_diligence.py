"""The sheets of the maintenance plan and the adjustments, calculated by LibreOffice."""

from datetime import date, datetime

import pytest

import valuation
from tests import cases
from tests.cases import MIXED, SIMPLE, changed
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
from valuation.base import limits

PLAN = """code,description,kind,cost,first_year,cycle
M1,Pumps,maintenance,{pumps},2032,4
M2,=Valves,maintenance,6,2030,1
B1,Leak,backlog,50,2029,
B2,Roof,backlog,40,2041,
I1,New sets,investment,900,2035,
"""
JUNE_30 = date(2030, 6, 30)
ADJUSTED = changed(
    SIMPLE,
    assets=[
        {"id": "A", "year": 2023, "amount": 1500, "life": 15, "description": "Main"},
        {"id": "B", "year": 2025, "amount": 400, "life": 10},
        {"id": "C", "year": 2020, "amount": 600, "life": 30},
    ],
    adjustments=[
        {"id": "A", "amount": 3000, "life": 21, "reason": "=Invoice found"},
        {"id": "B", "exclude": True, "reason": "The municipality's"},
        {"id": "C", "retired": date(2029, 5, 1), "reason": "Removed"},
    ],
)


@pytest.fixture(scope="module")
def scenarios(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plans")

    def planned(base=SIMPLE, pumps=30, **maintenance):
        path = folder / f"plan-{pumps}.csv"
        path.write_text(PLAN.format(pumps=pumps))
        return changed(base, maintenance={"allowance": 20, "plan": str(path)} | maintenance)

    with_costs = changed(SIMPLE, transfer_costs={"transferor": 10, "life": 15})
    return {
        "plain": planned(),
        "june": planned(changed(SIMPLE, transfer_date=JUNE_30)),
        "priced": planned(changed(SIMPLE, transfer_date=JUNE_30), price_year=2030, expected=3),
        "mixed": planned(changed(MIXED, transfer_date=date(2040, 10, 1)), pumps=9e4),
        "written-off": planned(changed(SIMPLE, transfer_year=2045), run_off=False),
        "with-costs": planned(with_costs),
        "longer-life": planned(changed(with_costs, assets=[SIMPLE["assets"][0] | {"life": 22}])),
        "wacc": planned(changed(SIMPLE, regulation={"wacc": 0.04})),
        "adjusted": ADJUSTED,
    }


def dearer_pumps(book):
    line = beside(book["Maintenance plan"], "M1 Pumps")
    assert line.offset(column=3).value == 30
    line.offset(column=3).value = 130


@pytest.fixture(scope="module")
def books(scenarios, tmp_path_factory):
    jobs = {name: (settings, None) for name, settings in scenarios.items()}
    jobs["longer-life"] = (scenarios["with-costs"], set_first("Life", 22))
    jobs["wacc"] = (scenarios["plain"], set_name("wacc", 0.04))
    jobs["pumps"] = (scenarios["plain"], dearer_pumps)
    del jobs["with-costs"]
    return calculated_books(jobs, tmp_path_factory.mktemp("books"))


def cents(expected):
    return pytest.approx(expected, abs=0.005)


def test_each_line_has_its_present_value_and_they_add_up(books):
    book = books["plain"][1]
    sheet, annuity = book["Maintenance plan"], (1 - 1.06**-8) / 0.06
    pumps, leak, roof = -30 / 1.06**2 - 30 / 1.06**6, -50 / 1.06, -40 / 1.06**11
    technical = 20 * annuity + pumps - 6 * annuity + leak + roof
    expected = {
        "M1 Pumps": pumps,
        "M2 =Valves": -6 * annuity,
        "B1 Leak": leak,
        "B2 Roof": roof,
        "Allowance": 20 * annuity,
        "Maintenance in the plan": pumps - 6 * annuity,
        "Backlog in the plan": leak + roof,
        "Technical correction": technical,
    }
    assert {label: beside(sheet, label).value for label in expected} == cents(expected)
    assert beside(sheet, "I1 New sets").value is None
    assert beside(book["Summary"], "Technical correction").value == cents(technical)


def test_overdue_work_falls_whole_in_the_rest_of_the_year(books):
    sheet = books["june"][1]["Maintenance plan"]
    assert beside(sheet, "B1 Leak").value == cents(-50 / 1.06 ** (184 / 365))


@pytest.mark.parametrize("name", ["plain", "june", "priced", "mixed", "written-off", "adjusted"])
def test_formulas_match_the_engine(books, scenarios, name):
    path, book = books[name]
    assert_matches(book, cases.valued(scenarios[name]))
    assert beside(book["Summary"], "Checks").value == "As exported"
    assert_stored_results(path, book)


@pytest.mark.parametrize("name", ["longer-life", "wacc"])
def test_the_plan_follows_a_changed_input(books, scenarios, name):
    book, result = books[name][1], cases.valued(scenarios[name])
    assert_matches(book, result)
    by_lines = beside(book["Maintenance plan"], "Technical correction").value
    assert by_lines == cents(result.technical_correction)


def test_the_value_follows_an_amount_in_the_plan(books):
    before, after = (named(books[name][1], "value").value for name in ("plain", "pumps"))
    assert after - before == cents(-100 / 1.06**2)


def test_too_long_a_plan_is_refused_with_a_way_out(scenarios, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORKBOOK_CELLS", 50)
    with pytest.raises(valuation.InputError, match=r"plan has 5 lines.*\.html"):
        valuation.report(cases.valued(scenarios["plain"]), tmp_path / "book.xlsx")


def test_adjustments_are_listed_and_add_up_to_the_value(books):
    book = books["adjusted"][1]
    headers = ("Asset number", "Adjustment", "Old figure", "New figure", "Reason", "Effect")
    columns = ([cell.value for cell in under(book["Adjustments"], h)] for h in headers)
    *lines, total, before, after = zip(*columns, strict=True)
    # In 2030 the three rows stand at 800, 200 and 400. With 14 of 21 years left, A is at 2,000.
    assert lines == [
        ("A", "Amount", 1500, 3000, "=Invoice found", cents(1200)),
        (None, "Life", 15, 21, None, None),
        ("B", "Left out", 400, 0, "The municipality's", cents(-200)),
        ("C", "Retirement", None, datetime(2029, 5, 1), "Removed", cents(-400)),
    ]
    assert (total[-1], before[-1], after[-1]) == cents((600, 1400, 2000))
    assert named(book, "value").value == cents(2000)
