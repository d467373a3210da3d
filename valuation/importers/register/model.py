"""A register as it was understood, before any scenario selects from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import pandas as pd
from pandas.api.types import union_categoricals

from valuation.base.messages import Text
from valuation.reading.cells.column import Positions
from valuation.reading.source import SourceFile
from valuation.settings.categories import demarcation

# By a column of years in `Register.rows`: the columns of its day, and of the other reading.
DAY_COLUMNS = {"year": ("day", "swapped_day"), "retired": ("retired_day", "swapped_retired_day")}


class Fate(NamedTuple):
    """What became of a column or a sheet, and why. `field` is "" for one that was not read."""

    name: str
    field: str
    reason: Text
    rule: str = ""
    could_be: str = ""  # A field that its cells would fit, for the annual accounts to try.


@dataclass(frozen=True)
class Layout:
    """How one sheet, or a text file, was understood.

    `columns` has the header that each field was read from, and `fates` every column. `amount_unit`
    is the euros that 1 in the file stands for. `lines` counts the rows under the header, up to the
    last that is filled, and the titles above it: each is in `rows` or in `skipped`.
    `category_names` has the file's own names for each category.
    """

    encoding: str | None
    separator: str | None
    sheet: str | None
    header_line: int
    columns: dict[str, str]
    fates: tuple[Fate, ...]
    decimal: str | None
    amount_unit: float
    life_unit: str
    lines: int
    hidden_rows: int
    category_names: dict[str, list[str]]


class Difference(NamedTuple):
    line: int
    id: str
    in_books: float
    recomputed: float


@dataclass(frozen=True)
class TieOut:
    """The file's book values beside the nearest that any first-year convention gives.

    `is_stated` tells a day that the file states from the one that fits best. `largest` has the
    rows that disagree most.
    """

    sheet: str | None
    column: str
    day: date
    is_stated: bool
    rows: int
    disagreeing: int
    in_books: float
    recomputed: float
    largest: tuple[Difference, ...]

    @property
    def total(self) -> Difference:
        return Difference(0, "", self.in_books, self.recomputed)


class SetAside(NamedTuple):
    """Lines of assets that are no rows of the register, such as those under construction."""

    status: str
    reason: Text
    lines: int
    amount: float


@dataclass(frozen=True, eq=False)
class Register:
    """
    `rows` has a range index, a row for each asset, and these columns:

    line         int64        Line in the file, row in the sheet, or position from 1 in a DataFrame.
    id           text         "" when absent.
    description  text         "" when absent.
    kavel        categorical  "" when absent.
    category     categorical  A key of CATEGORIES, an unrecognised name as written, or "".
    kind         categorical  A key of KINDS.
    year         int64
    amount       float64      Euros, with the file's own sign.
    life         float64      Years; NaN when blank, since a standard life may supply it.
    retired      int64        A year no earlier than `year`; 0 when in service.
    sheet        categorical  "" outside a workbook.
    part         categorical  "" for a line's own row; else subsidy, bak, disposal or residual.
    in_books     float64      The file's own book value; NaN without one.
    residual     float64      At which the books stop depreciating; NaN for a part.
    day          int16        Within `year`, as 100 × month + day; 0 when only the year is known.
    retired_day  int16        Likewise within `retired`. A month or a quarter starts on day 0.

    `swapped_day` and `swapped_retired_day` have the other reading of a date that has two, or the
    last day of a month or a quarter.

    `skipped` lists the lines that hold no asset, such as totals: `line`, `amount` (NaN without
    one), `reason` (a Text) and `sheet`. `layouts` has an entry for each sheet that was read, and
    `sheets` for each in the workbook. `outside` has the categories that are not handed over, and
    `inside` the unrecognised ones whose descriptions all name parts of a network.
    """

    name: str
    rows: pd.DataFrame
    skipped: pd.DataFrame
    warnings: tuple[Text, ...] = ()
    source: SourceFile | None = None
    layouts: tuple[Layout, ...] = ()
    sheets: tuple[Fate, ...] = ()
    tie_outs: tuple[TieOut, ...] = ()
    set_aside: tuple[SetAside, ...] = ()
    outside: tuple[str, ...] = demarcation().outside
    inside: frozenset[str] = frozenset()
    # What reading it again would take: the rows and cells of all sheets, and a small DataFrame.
    size: int = 0
    cells: int = 0
    frame: pd.DataFrame | None = None

    @property
    def layout(self) -> Layout:
        """That of the main sheet."""
        return self.layouts[0]

    def lines_of(self, positions: Positions) -> list[str]:
        """Where these rows stand. With several sheets that is as in Excel: Noord!4."""
        rows = self.rows.take(positions)
        if len(self.layouts) == 1:
            return list(map(str, rows["line"]))
        return [f"{sheet}!{line}" for sheet, line in zip(rows["sheet"], rows["line"], strict=True)]


def joined(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Rows under each other. pandas itself would turn differing categoricals into objects."""
    labels = list(frames[0].select_dtypes("category"))
    rows = pd.concat([frame.drop(columns=labels) for frame in frames], ignore_index=True)
    for name in labels:
        rows[name] = union_categoricals([frame[name] for frame in frames])
    return rows[frames[0].columns]
