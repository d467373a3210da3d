"""Having LibreOffice calculate workbooks that hold no results."""

import shutil
import subprocess

import openpyxl

from tests.tools import missing


def strip(path, target, edit=None):
    """openpyxl keeps formulas and drops their stored results."""
    book = openpyxl.load_workbook(path)
    if edit:
        edit(book)
    book.save(target)
    assert named(results(target), "value").value is None
    return target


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
