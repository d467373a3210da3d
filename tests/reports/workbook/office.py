"""Having LibreOffice calculate workbooks that hold no results."""

import io
import re
import zipfile
from contextlib import closing
from datetime import datetime

import openpyxl
import pytest

import valuation
from tests import cases
from tests.reports.libreoffice import convert

# Functions that Excel 2016 and LibreOffice both have.
SHARED_FUNCTIONS = {
    *("ABS", "AND", "IF", "IFERROR", "INT", "IRR", "LOOKUP", "MAX", "MEDIAN", "MIN", "MOD", "NA"),
    *("COUNT", "COUNTA", "EXP", "PV", "ROUND", "ROUNDUP", "SUM", "SUMIF", "SUMPRODUCT"),
}

# A formula's cell, around the type of its result and up to the result itself.
_STORED = re.compile(rb'(<c r="\w+"(?: s="\d+")?)(?: t="\w+")?(><f\b[^<]*</f>)<v>[^<]*</v>')
# LibreOffice lays out the pages of each sheet that has these.
_PRINT_TITLES = re.compile(rb'<definedName name="_xlnm.Print_Titles".*?</definedName>')
# Every sheet to a file of its own (from LibreOffice 7.2): UTF-8, text in quotes, figures unrounded.
_AS_CSV = "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,true,true,false,false,false,-1"
_FIELD = re.compile(r'("(?:[^"]|"")*"|[^,\n]*)([,\n])')


def strip(path, target, edit=None):
    """A copy that keeps the formulas and drops their stored results."""
    if edit:
        book = openpyxl.load_workbook(path)
        edit(book)
        book.save(path := io.BytesIO())
    with zipfile.ZipFile(path) as whole, zipfile.ZipFile(target, "w") as stripped:
        for name in whole.namelist():
            content = whole.read(name)
            # openpyxl saves no results, but it is too slow to use where there is no edit.
            if name.startswith("xl/worksheets/sheet") and not edit:
                content, count = _STORED.subn(rb"\1\2", content)
                assert count == content.count(b"</f>"), name
            elif name == "xl/workbook.xml":
                content = _PRINT_TITLES.sub(b"", content)
            stripped.writestr(name, content)
    return target


def recalculate(paths, folder):
    """The results come back as CSV, which is written and read far quicker than a workbook."""
    convert(paths, _AS_CSV, folder)
    return [_from_csv(path, folder) for path in paths]


def _from_csv(path, folder):
    """Its results and names in an openpyxl book, so that the same helpers read every book."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    with closing(openpyxl.load_workbook(path, data_only=True, read_only=True)) as source:
        main = "value" if "value" in source.defined_names else "npv_at_hurdle"
        assert named(source, main).value is None, "LibreOffice was given a result"
        book.defined_names, titles = source.defined_names, source.sheetnames
    for title in titles:
        sheet, row, column = book.create_sheet(title), 1, 1
        # The csv module would not tell a text from a figure.
        for field, end in _FIELD.findall((folder / f"{path.stem}-{title}.csv").read_text("utf-8")):
            if field not in ("", '""'):
                sheet.cell(row, column, _value(field))
            row, column = (row, column + 1) if end == "," else (row + 1, 1)
    return book


def _value(field):
    if field.startswith('"'):
        return field[1:-1].replace('""', '"')
    if field.startswith("#"):
        return field
    if "/" in field:
        return datetime.strptime(field, "%m/%d/%Y")
    figure = float(field[:-1]) / 100 if field.endswith("%") else float(field)
    return int(figure) if figure.is_integer() else figure


def results(path):
    return openpyxl.load_workbook(path, data_only=True)


def named(book, name):
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address.replace("$", "")]


def under(sheet, header):
    """The cells of a table's column, below its header and its unit."""
    top = next(cell for row in sheet.iter_rows() for cell in row if cell.value == header)
    return [sheet.cell(row, top.column) for row in range(top.row + 2, sheet.max_row + 1)]


def beside(sheet, label):
    return next(row[1] for row in sheet.iter_rows() if row[0].value == label)


def calculated_books(jobs, folder, dutch=()):
    """By name: the workbook as exported, and as LibreOffice calculated it after any edit.

    A job is a scenario's settings or its file, with an edit or None.
    """
    exported, stripped, written = {}, [], {}
    for name, (given, edit) in jobs.items():
        language = "nl" if name in dutch else "en"
        # Many edits start from the same export.
        if (key := (repr(given), language)) not in written:
            scenario = cases.scenario(given) if isinstance(given, dict) else valuation.load(given)
            written[key] = folder / f"exported-{name}.xlsx"
            valuation.report(valuation.value(scenario), written[key], language)
        exported[name] = written[key]
        stripped.append(strip(exported[name], folder / f"{name}.xlsx", edit))
    calculated = recalculate(stripped, folder / "calculated")
    return dict(zip(exported, zip(exported.values(), calculated, strict=True), strict=True))


def set_name(name, value):
    def edit(book):
        named(book, name).value = value

    return edit


def set_first(header, value):
    def edit(book):
        under(book["Register"], header)[0].value = value

    return edit


def assert_matches(book, result):
    assert named(book, "value").value == pytest.approx(result.value, abs=0.005)
    sheet = book["Methods"]
    for at, method in enumerate(result.methods.values()):
        assert under(sheet, "Price")[at].value == pytest.approx(method.price, abs=0.005)
        for name in ("transferor", "transferee"):
            party = getattr(method, name)
            assert under(sheet, f"NPV {name}")[at].value == pytest.approx(party.npv, abs=0.005)
            factor = under(sheet, f"Tariff factor {name}")[at].value
            if party.tariff_factor is None:
                assert factor == "-"
            else:
                assert factor == pytest.approx(party.tariff_factor, rel=1e-7, abs=1e-7)


def assert_stored_results(path, calculated):
    with closing(openpyxl.load_workbook(path, data_only=True, read_only=True)) as book:
        for sheet in book:
            twin = calculated[sheet.title]
            for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value):
                stored, found = cell.value, twin.cell(cell.row, cell.column).value
                if isinstance(stored, str):
                    assert found == stored and not found.startswith("#"), cell
                else:
                    assert found == stored or abs(found - stored) <= 1e-5 + 1e-9 * abs(found), cell
