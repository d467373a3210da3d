"""A sheet of any kind of workbook: its cells, and what a user sees of them in Excel."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from valuation.base.errors import InputError
from valuation.base.messages import Text, number, quoted, suggestion
from valuation.reading import sizes
from valuation.reading.cells.column import Column, Positions, column_letters

NO_RESULT = "#FORMULA WITHOUT RESULT"
DAMAGED = Text("the workbook is damaged, or it is not one. Open it in Excel and save it as xlsx.")
PASSWORD = Text("the workbook has a password. Save a copy without one.")
FROM_1904 = Text(
    "The workbook counts its dates from 1904. They are read as Excel shows them; dates pasted in"
    " from another workbook can be four years off."
)


class Merged(NamedTuple):
    """Lines count from 1 and columns from 0; the last of each is part of it."""

    first_line: int
    last_line: int
    first_column: int
    last_column: int


@dataclass
class Survey:
    """What a sheet holds besides the text of its cells. Rows and columns count from 0.

    rows, columns  How far its filled cells reach.
    patches        The text of the cells that the workbook reader gets wrong, by row and column.
    scaled         The rows of the numbers that a format scales, by column and scale.
    """

    rows: int = 0
    columns: int = 0
    patches: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden: bool = False
    struck_rows: list[range] = field(default_factory=list)
    comments: dict[int, str] = field(default_factory=dict)  # By line, from 1.
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    merged: list[Merged] = field(default_factory=list)
    scaled: dict[tuple[int, float], list[int]] = field(default_factory=lambda: defaultdict(list))
    findings: list[Text] = field(default_factory=list)
    damaged: bool = False

    def reach(self, rows: int, columns: int) -> None:
        self.rows, self.columns = max(self.rows, rows), max(self.columns, columns)

    def merge(self, row: int, column: int, rows: int, columns: int) -> None:
        if rows > 1 or columns > 1:
            self.merged.append(Merged(row + 1, row + rows, column, column + columns - 1))

    @property
    def oversized(self) -> bool:
        return self.rows * self.columns > sizes.MAX_SHEET_CELLS or self.rows > sizes.MAX_ROWS

    def check(self, sheet: str) -> None:
        if self.damaged:
            raise InputError(Text("sheet {sheet}: {damaged}", sheet=quoted(sheet), damaged=DAMAGED))
        if self.oversized:
            raise InputError(
                Text(
                    "sheet {sheet} reaches to row {rows} and column {columns}, which is {cells}"
                    " cells; the limit is {max_sheet_cells} cells, in {max_rows} rows. Delete"
                    " stray cells far from the table (Ctrl+End finds them), or save the sheet as"
                    " CSV.",
                    sheet=quoted(sheet),
                    rows=number(self.rows),
                    columns=column_letters(self.columns - 1),
                    cells=number(self.rows * self.columns),
                    max_sheet_cells=number(sizes.MAX_SHEET_CELLS),
                    max_rows=number(sizes.MAX_ROWS),
                )
            )

    def shown_in(self, at: int, column: Column, first_row: int) -> float:
        """The one scale of the numbers in a column that starts at `first_row`; NaN for several."""
        scaled = {scale: rows for (place, scale), rows in self.scaled.items() if place == at}
        if not scaled:
            return 1.0
        # Zero looks the same at any scale.
        plain = np.array(pc.match_substring_regex(column.raw, r"^-?[0.]*[1-9][\d.]*([eE].?\d+)?$"))
        scales = set()
        for scale, rows in scaled.items():
            positions = np.array(rows) - first_row
            positions = positions[(positions >= 0) & (positions < len(column))]
            if plain[positions].any():
                scales.add(scale)
            plain[positions] = False
        if scales and plain.any() and column.stored and (plain & column.stored()).any():
            scales.add(1)
        return np.nan if len(scales) > 1 else next(iter(scales), 1.0)


class Sheet(NamedTuple):
    """The columns start at cell A1. The only table of a web page has no name."""

    name: str | None
    columns: list[Column]
    survey: Survey


class Unread(NamedTuple):
    name: str
    why: Text


def covered(runs: Iterable[range], start: int, length: int) -> Positions:
    """The positions, among `length` that begin at `start`, that lie in one of the runs."""
    mask = np.zeros(length, bool)
    for run in runs:
        mask[max(run.start - start, 0) : max(run.stop - start, 0)] = True
    return np.flatnonzero(mask)


def is_wanted(name: str, only: str | None) -> bool:
    return only is None or name.strip().casefold() == only.strip().casefold()


def wanted(names: list[str], only: str | None) -> list[str]:
    found = [name for name in names if is_wanted(name, only)]
    if only is not None and not found:
        raise InputError(
            Text(
                "there is no sheet {only}. {hint}", only=quoted(only), hint=suggestion(only, names)
            )
        )
    return found
