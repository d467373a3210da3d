"""Having LibreOffice calculate workbooks that hold no results."""

import re
import shutil
import subprocess
import zipfile
from contextlib import closing

import openpyxl
import pytest

import valuation
from tests import cases
from tests.tools import missing

# Functions that Excel 2016 and LibreOffice both have.
SHARED_FUNCTIONS = {
    *("ABS", "AND", "IF", "IFERROR", "INT", "IRR", "LOOKUP", "MAX", "MEDIAN", "MIN", "MOD", "NA"),
    *("COUNT", "COUNTA", "EXP", "PV", "ROUND", "ROUNDUP", "SUM", "SUMIF", "SUMPRODUCT"),
}

# A formula's cell, around the type of its result and up to the result itself.
_STORED = re.compile(rb'(<c r="\w+"(?: s="\d+")?)(?: t="\w+")?(><f\b[^<]*</f>)<v>[^<]*</v>')
# LibreOffice lays out the pages of each sheet that has these. Edited books keep them.
_PRINT_TITLES = re.compile(rb'<definedName name="_xlnm.Print_Titles".*?</definedName>')


def strip(path, target, edit=None):
    """A copy that keeps the formulas and drops their stored results."""
    if edit:
        book = openpyxl.load_workbook(path)
        edit(book)
        book.save(target)
    else:
        _cut_results(path, target)
    with closing(openpyxl.load_workbook(target, data_only=True, read_only=True)) as book:
        assert named(book, "value").value is None
    return target


def _cut_results(path, target):
    """What openpyxl does when it saves, without the cost of an object for each cell."""
    with zipfile.ZipFile(path) as whole, zipfile.ZipFile(target, "w") as stripped:
        for name in whole.namelist():
            content = whole.read(name)
            if name.startswith("xl/worksheets/sheet"):
                content, count = _STORED.subn(rb"\1\2", content)
                assert count == content.count(b"</f>"), name
            elif name == "xl/workbook.xml":
                content = _PRINT_TITLES.sub(b"", content)
            stripped.writestr(name, content)


def recalculate(paths, folder):
    """One run for all files, since starting LibreOffice takes longest."""
    program = shutil.which("soffice") or shutil.which("libreoffice")
    if not program:
        missing("LibreOffice is not on PATH")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return [results(folder / path.name) for path in paths]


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
    for sheet in results(path):
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value):
            found = calculated[sheet.title][cell.coordinate].value
            if isinstance(cell.value, str):
                assert found == cell.value and not found.startswith("#"), cell
            else:
                assert found == cell.value or abs(found - cell.value) <= 1e-5 + 1e-9 * abs(found), (
                    cell
                )
