"""A block of cells as a term in a formula.

A reference lines itself up. A formula in a table by year takes a yearly column's cell of the same
year, and the whole of a column that is by register row.
"""

from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from valuation.finance.arrays import Ints
from valuation.reports.workbook.formula import Formula, FormulaPlace, Results, Texts

YEARS = "years"


class SheetAxis(NamedTuple):
    name: str
    first: int = 0  # The label of its first cell.


@dataclass(frozen=True, eq=False)
class Cells(Formula):
    sheet: str
    row: int
    column: int
    values: Results  # As on the sheet: rows × columns.
    down: SheetAxis | None = None
    across: SheetAxis | None = None
    name: str = ""  # A defined name, which formulas then use.

    @property
    def whole(self) -> Self:
        """Every cell of a column, even in a formula along the same axis."""
        return replace(self, down=None)

    @property
    def year_before(self) -> Self:
        if self.across is not None:
            return replace(self, across=SheetAxis(YEARS, self.across.first + 1))
        assert self.down is not None
        return replace(self, down=SheetAxis(YEARS, self.down.first + 1))

    def span(self, first: int, last: int | None = None) -> Self:
        """The part of a column from one label up to and including another."""
        assert self.down is not None
        start = first - self.down.first
        stop = None if last is None else last - self.down.first + 1
        return replace(self, row=self.row + start, values=self.values[start:stop], down=None)

    def at(self, label: int) -> Self:
        return self.span(label, label)

    def text(self, place: FormulaPlace) -> Texts:
        if self.name:
            return self.name
        rows, columns = _lined_up(self.down, place), _lined_up(self.across, place)
        height, width = self.values.shape

        def corner(down: int, across: int) -> Texts:
            letters: Texts = (
                "$" + column_letters()[self.column + across]
                if columns is None
                else column_letters()[self.column + columns]
            )
            if rows is None:
                return letters + f"${self.row + down + 1}"
            return np.asarray(letters + _row_numbers(self.row, height)[rows + 1])

        text = corner(0, 0)
        if (rows is None and height > 1) or (columns is None and width > 1):
            text = text + ":" + corner(height - 1, width - 1)
        return text if place.sheet == self.sheet else f"{quote_sheetname(self.sheet)}!" + text

    def result(self, place: FormulaPlace) -> Results:
        rows, columns = _lined_up(self.down, place), _lined_up(self.across, place)
        if columns is None:
            return self.values.reshape(1, -1) if rows is None else self.values[rows]
        found = self.values[:, columns].T if rows is None else self.values[rows, columns][:, None]
        # The column before a grid's first year is empty.
        return np.where(columns[:, None] < 0, 0, found)


def _lined_up(axis: SheetAxis | None, place: FormulaPlace) -> Ints | None:
    if axis is None or axis.name not in place.labels:
        return None
    return place.labels[axis.name] - axis.first


@lru_cache(maxsize=16)
def _row_numbers(row: int, height: int) -> NDArray[np.object_]:
    """Those of a block, from the line above it."""
    return np.array([str(row + at) for at in range(height + 1)], object)


@cache
def column_letters() -> NDArray[np.object_]:
    """Enough for the widest grid that the limits on years and lives allow."""
    return np.array([xl_col_to_name(column) for column in range(1000)], object)
