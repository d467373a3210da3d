"""A sheet that is filled cell by cell, from a web page or XML."""

from collections import defaultdict

import numpy as np
import pyarrow as pa

from valuation.base.errors import InputError
from valuation.base.messages import Text, number
from valuation.reading import sizes
from valuation.reading.cells.column import Column
from valuation.reading.formats.sheet import Merged, Sheet, Survey, Unread

# A cell's row, its text, and whether the file stores it as a number or date.
_Cell = tuple[int, str, bool]


class Grid:
    def __init__(self) -> None:
        self.survey = Survey()
        self._cells: dict[int, list[_Cell]] = defaultdict(list)

    def put(self, row: int, column: int, text: str, stored: bool = False, scale: float = 1) -> None:
        if not text:
            return
        if row >= self.survey.rows or column >= self.survey.columns:
            self.survey.reach(row + 1, column + 1)
        self._cells[column].append((row, text, stored))
        if scale != 1:
            self.survey.scaled[column, scale].append(row)

    def filled(self, column: int) -> int:
        return len(self._cells.get(column, ()))

    def top_rows(self) -> list[list[str]]:
        width = min(self.survey.columns, sizes.MAX_COLUMNS)
        rows = [[""] * width for _ in range(min(self.survey.rows, sizes.HEADER_ROWS))]
        for at, cells in self._cells.items():
            for row, text, _ in cells[: len(rows)]:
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
            self._cells[at] += ((row + down, text, stored) for row, text, stored in cells)
        for key, rows in other.scaled.items():
            own.scaled[key] += (row + down for row in rows)
        own.hidden_rows += (range(run.start + down, run.stop + down) for run in other.hidden_rows)
        own.hidden_columns += other.hidden_columns
        own.merged += (
            Merged(top + down, min(bottom, other.rows) + down, left, right)
            for top, bottom, left, right in other.merged
        )
        own.findings += other.findings

    def sheet(self, name: str | None) -> Sheet | Unread:
        try:
            self.survey.check(name or "1")
            if self.survey.columns > sizes.MAX_COLUMNS:
                raise InputError(
                    Text(
                        "a table has {columns} columns; the limit is {max_columns}.",
                        columns=number(self.survey.columns),
                        max_columns=number(sizes.MAX_COLUMNS),
                    )
                )
        except InputError as error:
            return Unread(name or "", error.text)
        return Sheet(name, [self._column(at) for at in range(self.survey.columns)], self.survey)

    def _column(self, at: int) -> Column:
        texts, stored = [""] * self.survey.rows, np.zeros(self.survey.rows, bool)
        for row, text, is_stored in self._cells.pop(at, ()):
            texts[row], stored[row] = text, is_stored
        return Column("", pa.array(texts, pa.string()), stored.copy if stored.any() else None)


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
