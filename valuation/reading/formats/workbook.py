"""The sheets of an xlsx, xlsm, xlsb, xls or ods workbook, as columns of text."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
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
from valuation.reading.formats.sheet import DAMAGED, PASSWORD, Sheet, Survey, Unread, wanted
from valuation.reading.head_start import import_pandas_meanwhile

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


def read_sheets(content: bytes, only: str | None) -> Iterator[Sheet | Unread]:
    """The sheets that are not empty. An error cell holds its error, as "#N/A"."""
    surveys, repaired = _survey(content, only)
    import_pandas_meanwhile(content)
    with _as_input_error(content):
        reader = fastexcel.read_excel(repaired or content)
    for name in wanted(reader.sheet_names, only):
        found = surveys.get(name)
        if found and not (found.rows or found.damaged):
            continue  # Empty, or a chart.
        try:
            with _as_input_error(content):
                if found is None:
                    hidden = reader.load_sheet(name, n_rows=0).visible != "visible"
                    found = Survey(hidden=hidden, findings=[_CELLS_ONLY])
                found.check(name)
                columns = _read_sheet(reader, name, found.patches)
        except InputError as error:
            yield Unread(name, error.text)
        else:
            yield Sheet(name, columns, found)


def _survey(content: bytes, only: str | None) -> tuple[dict[str, Survey], bytes | None]:
    if not content.startswith(b"PK"):
        from valuation.reading.formats import xls

        return xls.survey(content), None
    try:
        archive = Archive(content)
        if "content.xml" in archive:
            return ods.survey(archive), None
        part = archive.workbook_part()
        if part.endswith(".bin"):
            return xlsb.survey(archive, part, only), None
        return xlsx.survey(archive, part, only)
    except InputError:
        raise
    except SIGNS_OF_DAMAGE:
        raise InputError(DAMAGED) from None


def _read_sheet(
    reader: fastexcel.ExcelReader, name: str, known: dict[tuple[int, int], str]
) -> list[Column]:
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
    for (row, at), text in known.items():
        patches[at][row] = text
    height = max([batch.num_rows, *(row + 1 for row, _ in known)])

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
    for at in range(max([first + batch.num_columns, *(at + 1 for at in patches)])):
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
def _as_input_error(content: bytes) -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # A panic in the Rust reader arrives as a BaseException that cannot be imported.
        if not isinstance(error, fastexcel.FastExcelError) and "Panic" not in type(error).__name__:
            raise
        if "password" in str(error).lower() or "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError(PASSWORD) from None
        raise InputError(DAMAGED) from None
