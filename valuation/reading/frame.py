"""A DataFrame as a table, so that it gets the same recognition and checks as a file."""

import numbers
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from valuation.base.errors import InputError
from valuation.base.messages import Text, number
from valuation.reading import sizes
from valuation.reading.cells.column import Column
from valuation.reading.table import HeaderScore, Table, find_header, top_rows, under_header


def frame_table(frame: object, header_score: HeaderScore) -> Table:
    """Lines are positions from 1. A named index counts as a column. The frame is not changed."""
    if not isinstance(frame, pd.DataFrame):
        why = Text("A register is a path or a DataFrame, not a {name}.", name=type(frame).__name__)
        raise InputError(why)
    if len(frame) > sizes.MAX_ROWS:
        raise InputError(
            Text(
                "The DataFrame has {count} rows; the limit is {max_rows}.",
                count=number(len(frame)),
                max_rows=number(sizes.MAX_ROWS),
            )
        )
    columns = [
        _column(name, pd.Series(frame.index.get_level_values(level)))
        for level, name in enumerate(frame.index.names)
        if name is not None and name not in frame.columns
    ] + [_column(name, cells) for name, cells in frame.items()]
    own_score = header_score([column.name for column in columns])
    if own_score < 1:
        # pandas takes a title for the header, which leaves the real one among the rows.
        score, row = find_header(top_rows(columns), header_score)
        if score >= 1:
            table = under_header(columns, row)
            above = {0: [column.name for column in columns], **table.above}
            return replace(table, name="DataFrame", above=above, score=score)
    return Table("DataFrame", tuple(columns), np.arange(1, len(frame) + 1), score=own_score)


def _column(label: object, cells: pd.Series) -> Column:
    name = " ".join(map(str, label)) if isinstance(label, tuple) else str(label)
    if cells.dtype.kind == "M" and cells.dt.tz is not None:
        text, stored = _with_offsets(cells), np.ones(len(cells), bool)
    elif isinstance(cells.dtype, pd.StringDtype) or cells.dtype.kind in "iufM":
        text = pa.array(cells, from_pandas=True).cast(pa.string())
        if isinstance(text, pa.ChunkedArray):
            text = text.combine_chunks()
        stored = np.full(len(cells), cells.dtype.kind in "iufM")
    else:
        values = cells.to_numpy(object)
        text = pa.array(list(map(_as_text, values)), pa.string(), mask=cells.isna().to_numpy())
        stored = np.array([not isinstance(value, str) for value in values], bool)
    return Column(" ".join(name.split()), text.fill_null(""), lambda: stored)


def _with_offsets(cells: pd.Series) -> pa.Array:
    """Time stamps as a file has them. Arrow would need a zone database, which Windows lacks."""
    stamps = pd.DatetimeIndex(cells)
    local = stamps.tz_localize(None)
    minutes = ((local - stamps.tz_convert(None)).total_seconds() // 60).fillna(0).to_numpy(int)
    offsets, codes = np.unique(minutes, return_inverse=True)
    zones = [
        f"{'-' if each < 0 else '+'}{abs(each) // 60:02}:{abs(each) % 60:02}" for each in offsets
    ]
    times = pa.array(local, from_pandas=True).cast(pa.string())
    return pc.binary_join_element_wise(times, pa.array(zones, pa.string()).take(codes), "")


def _as_text(value: object) -> str:
    text = str(value).encode(errors="replace").decode()
    return text.removesuffix(".0") if isinstance(value, numbers.Real) else text
