"""The sheets of an xlsx, xls or ods workbook, as columns of text."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial

import fastexcel
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from valuation.errors import InputError
from valuation.reading import archive
from valuation.reading.column import Column, Mask
from valuation.reading.head_start import import_pandas_meanwhile
from valuation.text import quoted, suggestion

_ERRORS = {"Div0": "#DIV/0!", "NA": "#N/A", "Name": "#NAME?", "Ref": "#REF!", "Value": "#VALUE!"}


def read_sheets(
    content: bytes, only: str | None
) -> Iterator[tuple[str, list[Column] | InputError]]:
    """Each sheet's name and columns, from cell A1. An error cell holds its error, as "#N/A"."""
    surveys = archive.survey(content, only) if content.startswith(b"PK") else {}
    import_pandas_meanwhile(content)
    with _as_input_error(content):
        reader = fastexcel.read_excel(content)
    names = reader.sheet_names
    if only is not None:
        names = [name for name in names if name.strip().casefold() == only.strip().casefold()]
        if not names:
            raise InputError(
                f"there is no sheet {quoted(only)}. {suggestion(only, reader.sheet_names)}"
            )
    for name in names:
        found = surveys.get(name)
        if found and not found.rows:
            continue  # Empty, or a chart.
        try:
            if found:
                found.check(name)
            with _as_input_error(content):
                columns = _read_sheet(reader, name, found.faults if found else {})
        except InputError as error:
            yield name, error
        else:
            yield name, columns


def _read_sheet(
    reader: fastexcel.ExcelReader, name: str, faults: dict[tuple[int, int], str]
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
    for (row, at), fault in faults.items():
        patches[at][row] = fault
    height = max([batch.num_rows, *(row + 1 for row, _ in faults)])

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
            raise InputError("the workbook has a password. Save a copy without one.") from None
        raise InputError(archive.DAMAGED) from None
