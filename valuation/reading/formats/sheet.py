"""A sheet of any kind of workbook: its cells, and what a user sees of them in Excel."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from valuation.base.errors import InputError
from valuation.base.messages import Text, number, quoted, suggestion
from valuation.reading import sizes
from valuation.reading.cells.column import Column, Positions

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
    kept_rows, kept_columns  Those that are held: see `kept`.
    patches        The text of the cells that the workbook reader gets wrong, by row and column.
    scaled         The rows of the numbers that a format scales, by column and scale.
    """

    rows: int = 0
    columns: int = 0
    kept_rows: Positions = field(default_factory=partial(np.arange, 0))
    kept_columns: Positions = field(default_factory=partial(np.arange, 0))
    patches: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden: bool = False
    struck_rows: list[range] = field(default_factory=list)
    comments: dict[int, str] = field(default_factory=dict)  # By line, from 1.
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    merged: list[Merged] = field(default_factory=list)
    scaled: dict[int, dict[float, list[int]]] = field(
        default_factory=lambda: defaultdict(lambda: defaultdict(list))
    )
    findings: list[Text] = field(default_factory=list)
    damaged: bool = False

    def reach(self, rows: int, columns: int) -> None:
        self.rows, self.columns = max(self.rows, rows), max(self.columns, columns)

    def merge(self, row: int, column: int, rows: int, columns: int) -> None:
        if rows > 1 or columns > 1:
            ends = row + 1, row + rows, column, column + columns - 1
            self.merged.append(Merged(*(min(max(end, -1), 1 << 40) for end in ends)))

    def keep(self, filled_rows: Positions, filled_columns: Iterable[int]) -> None:
        self.kept_rows = kept(filled_rows, sizes.SPARE_ROWS)
        self.kept_columns = kept(np.fromiter(filled_columns, np.int64), sizes.SPARE_COLUMNS)

    @property
    def cells(self) -> int:
        return len(self.kept_rows) * len(self.kept_columns)

    def fault(self, sheet: str) -> Text | None:
        """Why the sheet cannot be read."""
        if self.damaged:
            return Text("sheet {sheet}: {damaged}", sheet=quoted(sheet), damaged=DAMAGED)
        if self.cells <= sizes.MAX_SHEET_CELLS and len(self.kept_rows) <= sizes.MAX_ROWS:
            return None
        return Text(
            "sheet {sheet} has at least {rows} rows and {columns} columns in use; the limit is"
            " {max_sheet_cells} cells, in {max_rows} rows. Delete what is not part of the table,"
            " or save the sheet as CSV.",
            sheet=quoted(sheet),
            rows=number(len(self.kept_rows)),
            columns=number(len(self.kept_columns)),
            max_sheet_cells=number(sizes.MAX_SHEET_CELLS),
            max_rows=number(sizes.MAX_ROWS),
        )

    def shown_in(self, at: int, column: Column, held: Positions) -> float:
        """The one scale of the numbers in a column that holds these rows; NaN for several."""
        scaled = self.scaled.get(at)
        if not scaled:
            return 1.0
        # Zero looks the same at any scale.
        plain = np.array(pc.match_substring_regex(column.raw, r"^-?[0.]*[1-9][\d.]*([eE].?\d+)?$"))
        scales = set()
        for scale, rows in scaled.items():
            positions = np.isin(held, rows)
            if plain[positions].any():
                scales.add(scale)
            plain[positions] = False
        if scales and plain.any() and column.stored and (plain & column.stored()).any():
            scales.add(1)
        return np.nan if len(scales) > 1 else next(iter(scales), 1.0)


class Sheet(NamedTuple):
    """The columns hold what the survey keeps. The only table of a web page has no name."""

    name: str | None
    columns: list[Column]
    survey: Survey


class Unread(NamedTuple):
    name: str
    why: Text


class CellCount:
    """The cells of a whole file, counted before they take up memory."""

    def __init__(self) -> None:
        self._cells = 0

    def add(self, cells: int) -> None:
        self._cells += cells
        if self._cells > sizes.MAX_SHEET_CELLS:
            raise InputError(
                Text(
                    "the sheets together have at least {cells} cells; the limit is"
                    " {max_sheet_cells}. Save the sheet that you need on its own.",
                    cells=number(self._cells),
                    max_sheet_cells=number(sizes.MAX_SHEET_CELLS),
                )
            )


def kept(filled: Positions, spare: int) -> Positions:
    """The rows or columns to hold. Once there are too many empty ones, a gap shrinks to one.

    >>> kept(np.array([0, 3, 16_383]), spare=5).tolist()
    [0, 1, 2, 3, 16382, 16383]
    """
    filled = np.sort(filled)
    gaps = np.diff(filled, prepend=-1) - 1
    filled, gaps = filled[gaps >= 0], gaps[gaps >= 0]
    fits = np.cumsum(gaps) <= spare + 2 * np.arange(len(gaps))
    runs = np.where(fits, gaps, np.minimum(gaps, 1)) + 1
    held: Positions = np.arange(runs.sum()) + np.repeat(filled + 1 - np.cumsum(runs), runs)
    return held


def in_place(held: Positions) -> int:
    """How many of the kept rows or columns come before the first gap that shrank."""
    return int(np.count_nonzero(held == np.arange(len(held))))


def covered(runs: Iterable[range], held: Positions) -> Positions:
    """The positions in `held` of the rows or columns that lie in one of the runs."""
    mask = np.zeros(len(held), bool)
    for start, stop in np.searchsorted(held, [(run.start, run.stop) for run in runs]):
        mask[start:stop] = True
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
