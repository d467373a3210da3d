"""A sheet that is filled cell by cell. That is every kind but xlsx."""

import math
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa

from valuation.reading import sizes
from valuation.reading.cells.column import Column
from valuation.reading.formats.sheet import CellCount, Merged, Sheet, Survey, Unread

# The error values of xls and xlsb.
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
ERRORS |= {42: "#N/A"}


@dataclass
class _Cells:
    """A column's filled cells, and whether the file stores each as a number or date."""

    rows: "array[int]" = field(default_factory=lambda: array("i"))
    texts: list[str] = field(default_factory=list)
    stored: bytearray = field(default_factory=bytearray)


class Grid:
    def __init__(self) -> None:
        self.survey = Survey()
        self._cells: dict[int, _Cells] = defaultdict(_Cells)

    def put(
        self, row: int, at: int, text: str, stored: bool = False, scale: float = 1, rows: int = 1
    ) -> None:
        """Fill a cell, or `rows` cells under each other."""
        if not text:
            return
        if row + rows > self.survey.rows or at >= self.survey.columns:
            self.survey.reach(row + rows, at + 1)
        cells = self._cells[at]
        if rows == 1:
            cells.rows.append(row)
            cells.texts.append(text)
            cells.stored.append(stored)
        else:
            cells.rows.extend(range(row, row + rows))
            cells.texts += [text] * rows
            cells.stored += bytes([stored]) * rows
        if scale != 1:
            self.survey.scaled[at][scale] += range(row, row + rows)

    def filled(self, column: int) -> int:
        return len(self._cells[column].rows) if column in self._cells else 0

    def top_rows(self) -> list[list[str]]:
        width = min(self.survey.columns, sizes.MAX_COLUMNS)
        rows = [[""] * width for _ in range(min(self.survey.rows, sizes.HEADER_ROWS))]
        for at, cells in self._cells.items():
            for row, text in zip(cells.rows[: len(rows)], cells.texts, strict=False):
                if row < len(rows) and at < width:
                    rows[row][at] = text
        return rows

    def extend(self, below: "Grid") -> None:
        """Put another grid under this one."""
        own, other, down = self.survey, below.survey, self.survey.rows
        while own.hidden_rows and own.hidden_rows[-1].start >= down:
            own.hidden_rows.pop()  # Empty, and about to be filled.
        own.reach(down + other.rows, other.columns)
        for at, cells in below._cells.items():
            self._cells[at].rows.extend(row + down for row in cells.rows)
            self._cells[at].texts += cells.texts
            self._cells[at].stored += cells.stored
        for at, scaled in other.scaled.items():
            for scale, rows in scaled.items():
                own.scaled[at][scale] += (row + down for row in rows)
        own.hidden_rows += (range(run.start + down, run.stop + down) for run in other.hidden_rows)
        own.hidden_columns += other.hidden_columns
        own.merged += (
            Merged(top + down, min(bottom, other.rows) + down, left, right)
            for top, bottom, left, right in other.merged
        )
        own.findings += other.findings

    def close(self) -> None:
        rows = np.frombuffer(b"".join(cells.rows for cells in self._cells.values()), np.intc)
        self.survey.keep(rows, self._cells)

    def column(self, at: int) -> Column:
        """A column of a closed grid, which then lets go of it."""
        held, cells = self.survey.kept_rows, self._cells.pop(at, _Cells())
        source = np.full(len(held), len(cells.rows))
        source[np.searchsorted(held, cells.rows)] = np.arange(len(cells.rows))
        stored = np.frombuffer(cells.stored + b"\0", bool)[source]
        texts = pa.array([*cells.texts, ""], pa.string()).take(source)
        return Column("", texts, stored.copy if stored.any() else None)


def as_sheets(grids: Iterable[tuple[str, Grid]]) -> Iterator[Sheet | Unread]:
    count, closed = CellCount(), []
    for name, grid in grids:
        grid.close()
        if why := grid.survey.fault(name or "1"):
            yield Unread(name, why)
        else:
            count.add(grid.survey.cells)
            closed.append((name, grid))
    for name, grid in closed:
        columns = [grid.column(at) for at in grid.survey.kept_columns.tolist()]
        yield Sheet(name or None, columns, grid.survey)


def number_text(value: float) -> str:
    """A workbook's number as the xlsx reader writes it.

    >>> number_text(4e5), number_text(0.1 + 0.2), number_text(-1e-13)
    ('400000', '0.3', '0')
    """
    return f"{value:z.9f}".rstrip("0").rstrip(".") if math.isfinite(value) else "#NUM!"


def stored_number(text: str) -> str | None:
    """A number in a program's notation, written as the workbook reader would.

    >>> stored_number("4E+5"), stored_number("0.30000000000000004"), stored_number("1,5")
    ('400000', '0.3', None)
    """
    try:
        value = float(text)
    except ValueError:
        return None
    if not np.isfinite(value):
        return None
    short = f"{value:.15g}"
    return np.format_float_positional(float(short), trim="-") if "e" in short else short
