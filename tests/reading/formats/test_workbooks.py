import zipfile
from datetime import date

import pytest
import xlsxwriter

from tests.importers.register.forms import write_workbook
from valuation.base.errors import InputError
from valuation.reading import sizes
from valuation.reading.table import open_table, open_tables

HEADER = ["Jaar", "Bedrag", "Levensduur"]


@pytest.fixture(params=[".xlsx", ".xls", ".ods"])
def book(request, tmp_path):
    return lambda **sheets: write_workbook(tmp_path / f"register{request.param}", sheets)


def rewritten(path, member, old, new):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert old in members[member]
    members[member] = members[member].replace(old, new)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def test_text_and_numbers_that_look_alike(book, read, refusal):
    path = book(A=[HEADER, [2019, 16.125, 15], [2019, "16.125", 15], [2019, 2.5, 15]])
    assert 'row 3, column "Bedrag": "16.125": this is ambiguous' in refusal(path)
    assert list(read(path, decimal=",").rows["amount"]) == [16.125, 16125, 2.5]


def test_a_table_away_from_the_corner_keeps_its_row_numbers(book, read):
    register = read(book(A=[[], [], ["", *HEADER], ["", date(2019, 2, 1), 5, 15]]))
    assert register.rows.loc[0, ["line", "year", "amount"]].tolist() == [4, 2019, 5]


def test_one_table_out_of_two_needs_a_choice(book, read, refusal):
    path = book(Noord=[HEADER, [2019, 1, 15]], Zuid=[HEADER, [2019, 2, 15]], Leeg=[HEADER])
    with pytest.raises(InputError, match=r'"Noord", "Zuid"\. Choose one'):
        open_table(path, lambda cells: cells == HEADER)
    tables = open_tables(path, lambda cells: cells == HEADER)
    assert {t.sheet: t.score >= 1 for t in tables} == {"Noord": True, "Zuid": True, "Leeg": False}
    assert read(path, sheet="zuid").rows["amount"][0] == 2
    assert 'Did you mean "Zuid"' in refusal(path, sheet="Zuit")


def test_a_sheet_with_fewer_columns_is_passed_over_with_a_warning(book, read):
    register = read(book(Subsidies=[HEADER[:2], [2019, 1]], Activa=[HEADER, [2019, 2, 15]]))
    assert register.layout.sheet == "Activa" and '"Subsidies"' in register.warnings[0]


@pytest.mark.parametrize("rows", [1, 3000])
def test_errors_and_formulas_without_a_result_are_not_blank(tmp_path, refusal, rows):
    body = [["", 2019, 1, 15]] * rows + [["", 2019, 1, "#N/A"], ["", 2019, 1, 15, "=2020+5"]]
    message = refusal(write_workbook(tmp_path / "a.xlsx", {"A": [["", *HEADER, "retired"], *body]}))
    assert f'row {rows + 2}, column "Levensduur": "#N/A"' in message
    assert f'row {rows + 3}, column "retired": "#FORMULA WITHOUT RESULT": open' in message


def test_a_formula_counts_by_its_stored_result(tmp_path, read, refusal):
    def with_result(result):
        with xlsxwriter.Workbook(tmp_path / "a.xlsx") as workbook:
            sheet = workbook.add_worksheet()
            sheet.write_row(0, 0, HEADER)
            sheet.write_row(1, 0, [2019, None, 15])
            sheet.write_formula(1, 1, "=2*3", None, result)
        return tmp_path / "a.xlsx"

    assert read(with_result(6)).rows["amount"][0] == 6
    assert "WITHOUT RESULT" in refusal(with_result(0))
    saved_by_excel = rewritten(with_result(0), "xl/workbook.xml", b' fullCalcOnLoad="1"', b"")
    assert read(saved_by_excel).rows["amount"][0] == 0


def test_a_year_formatted_as_a_date(book, refusal):
    assert "format it as a number" in refusal(book(A=[HEADER, [date(1905, 7, 11), 1, 15]]))


@pytest.mark.parametrize("rows", [1, 3000])
def test_far_formatting_is_of_no_account(tmp_path, rows):
    path = write_workbook(tmp_path / "a.xlsx", {"A": [HEADER] + [[2019, 1, 15]] * rows})
    far = b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'
    table = open_table(rewritten(path, "xl/worksheets/sheet1.xml", b"</sheetData>", far))
    assert (len(table), table.header) == (rows, HEADER)


def test_repeated_cells_in_an_ods_file_count_toward_the_limit(tmp_path, refusal):
    path = write_workbook(tmp_path / "a.ods", {"A": [HEADER, [2019, 1, 15]]})
    row = b'<table:table-row table:number-rows-repeated="1000000">'
    cell = b'<table:table-cell table:number-columns-repeated="900" '
    rewritten(path, "content.xml", b"<table:table-row>", row)
    assert "the limit is" in refusal(rewritten(path, "content.xml", b"<table:table-cell ", cell))


def test_the_unpacked_size_is_limited(tmp_path, refusal, monkeypatch):
    path = write_workbook(tmp_path / "a.xlsx", {"A": [HEADER, [2019, 1, 15]]})
    rewritten(path, "xl/worksheets/sheet1.xml", b"<sheetData>", b"<sheetData>" + b" " * 2_000_000)
    monkeypatch.setattr(sizes, "MAX_UNPACKED_BYTES", 1_000_000)
    assert "unpacks to" in refusal(path)
