"""The sheets of an xlsx, xlsm, xlsb, xls or ods workbook, as columns of text.

The reader in Rust, fastexcel, is quick, but ends the process when a file makes it ask for too much
memory. So it gets only an xlsx file that was surveyed, or an xls file that it has survived once.
"""

import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial

import fastexcel
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.reading.cells.column import Column, Mask
from valuation.reading.formats import ods, xlsb, xlsx
from valuation.reading.formats.archive import SIGNS_OF_DAMAGE, Archive
from valuation.reading.formats.grid import as_sheets
from valuation.reading.formats.sheet import (
    DAMAGED,
    PASSWORD,
    CellCount,
    Sheet,
    Survey,
    Unread,
    wanted,
)
from valuation.reading.head_start import importing_pandas

_ERRORS = {
    "Div0": "#DIV/0!",
    "NA": "#N/A",
    "Name": "#NAME?",
    "Null": "#NULL!",
    "Num": "#NUM!",
    "Ref": "#REF!",
    "Value": "#VALUE!",
}
_CELLS_ONLY = Text(
    "Only the cells of this workbook could be read, not which rows are hidden, which cells are"
    " merged or how numbers are shown. Save it as xlsx to have those checked."
)
_TRIAL = """
import contextlib, sys, fastexcel
with contextlib.suppress(ImportError, ValueError, OSError):
    import resource
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_DATA, (int(sys.argv[1]),) * 2)
book = fastexcel.read_excel(sys.stdin.buffer.read())
cells = 0
for name in book.sheet_names:
    sheet = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
    if sheet.width > 256:
        sys.exit("wider than an xls sheet can be")
    cells += sheet.total_height * sheet.width
print(cells)
"""


def read_sheets(content: bytes, only: str | None) -> Iterator[Sheet | Unread]:
    """An error cell holds its error, as "#N/A"."""
    try:
        yield from (_zipped if content.startswith(b"PK") else _xls)(content, only)
    except InputError:
        raise
    except (*SIGNS_OF_DAMAGE, subprocess.SubprocessError):
        raise InputError(DAMAGED) from None


def _zipped(content: bytes, only: str | None) -> Iterable[Sheet | Unread]:
    archive = Archive(content)
    if "content.xml" in archive:
        return as_sheets(ods.read(archive, only))
    part = archive.workbook_part()
    if part.endswith(".bin"):
        return as_sheets(xlsb.read(archive, part, only))
    surveys, repaired = xlsx.survey(archive, part, only)
    with importing_pandas(content), _as_input_error():
        reader = fastexcel.read_excel(repaired or content)
        # Without rows, a sheet is empty or a chart.
        return [_load(reader, *each) for each in surveys.items() if each[1].rows or each[1].damaged]


def _xls(content: bytes, only: str | None) -> Iterable[Sheet | Unread]:
    from valuation.reading.formats import xls

    with suppress(xls.Unfollowed):
        return list(as_sheets(xls.read(content, only)))
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise InputError(PASSWORD)
    memory, seconds = 500_000_000 + 40 * len(content), 5 + len(content) / 1_000_000
    command = [sys.executable, "-P", "-c", _TRIAL, str(memory)]
    trial = subprocess.run(command, input=content, capture_output=True, timeout=seconds, check=True)
    CellCount().add(int(trial.stdout))
    sheets = []
    with _as_input_error():
        reader = fastexcel.read_excel(content)
        for name in wanted(reader.sheet_names, only):
            sheet = reader.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
            found = Survey(hidden=sheet.visible != "visible", findings=[_CELLS_ONLY])
            found.kept_rows = np.arange(sheet.total_height)
            found.kept_columns = np.arange(
                max((c.absolute_index + 1 for c in sheet.selected_columns), default=0)
            )
            sheets.append(_load(reader, name, found))
    return sheets


def _load(reader: fastexcel.ExcelReader, name: str, found: Survey) -> Sheet | Unread:
    if why := found.fault(name):
        return Unread(name, why)
    try:
        with _as_input_error():
            return Sheet(name, _read_sheet(reader, name, found), found)
    except InputError as error:
        return Unread(name, error.text)


def _read_sheet(reader: fastexcel.ExcelReader, name: str, found: Survey) -> list[Column]:
    sheet = reader.load_sheet(
        name, header_row=None, skip_rows=0, dtypes="string", schema_sample_rows=1
    )
    batch, errors = sheet.to_arrow_with_errors()
    if not batch.num_columns:
        return []
    first = sheet.selected_columns[0].absolute_index
    patches: dict[int, dict[int, str]] = defaultdict(dict)
    for error in errors.errors if errors else ():
        if kind := re.search(r"Error\((\w+)\)", error.detail):
            patches[first + error.position[1]][error.position[0]] = _ERRORS.get(kind[1], "#ERROR")
        else:
            patches[first + error.position[1]][error.position[0]] = "#UNREADABLE"
    for (row, at), text in found.patches.items():
        patches[int(found.kept_columns.searchsorted(at))][
            int(found.kept_rows.searchsorted(row))
        ] = text
    height = max([batch.num_rows, *(max(rows) + 1 for rows in patches.values())])
    width = max([first + batch.num_columns, *(at + 1 for at in patches)])
    if height > len(found.kept_rows) or width > len(found.kept_columns):
        raise InputError(DAMAGED)
    found.kept_rows, found.kept_columns = found.kept_rows[:height], found.kept_columns[:width]

    @cache
    def as_booleans() -> pa.RecordBatch:
        # Of all the types on offer, only this one takes every number and no text.
        return reader.load_sheet(name, header_row=None, skip_rows=0, dtypes="boolean", eager=True)

    def stored(at: int) -> Mask:
        mask = np.zeros(height, bool)
        if first <= at < first + batch.num_columns:
            mask[: batch.num_rows] = np.asarray(as_booleans().column(at - first).is_valid())
        return mask

    columns = []
    for at in range(width):
        inside = first <= at < first + batch.num_columns
        cells = batch.column(at - first) if inside else pa.array([], pa.string())
        if len(cells) < height:
            cells = pa.concat_arrays([cells, pa.nulls(height - len(cells), pa.string())])
        cells = _patched(cells.fill_null(""), patches.get(at, {}))
        columns.append(Column("", cells, partial(stored, at)))
    return columns


def _patched(cells: pa.Array, patches: dict[int, str]) -> pa.Array:
    if not patches:
        return cells
    mask = np.zeros(len(cells), bool)
    mask[list(patches)] = True
    return pc.replace_with_mask(cells, mask, pa.array([patches[row] for row in sorted(patches)]))


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # A panic in the Rust reader arrives as a BaseException that cannot be imported.
        if not isinstance(error, fastexcel.FastExcelError) and "Panic" not in type(error).__name__:
            raise
        raise InputError(DAMAGED) from None
