"""What a column holds, judged by its cells alone."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from valuation.base import limits
from valuation.finance.arrays import Floats, Ints
from valuation.importers.columns.totals import say_total
from valuation.reading.cells.column import Column, Mask, Positions, holding
from valuation.reading.cells.dates import any_years
from valuation.reading.cells.lives import per_year
from valuation.reading.cells.numbers import EURO, parse_numbers
from valuation.reading.table import Table
from valuation.reading.vocabulary import alternatives, pattern, says, status_of

Content = Literal["nothing", "dates", "numbers", "text"]

SAMPLE_ROWS = 1_000
FEW = 200
_HALF_A_SAMPLE = 490
_NOTHING = re.compile(
    r"(?i)[-–—0.,/ €%]*|n\.?v\.?t\.?|n/a|geen|none|null|#.*|31.12.9999|9999.12.31.*"
)
_PERIOD = re.compile(r"(?:19|20)\d\d(?:0[1-9]|1[0-2])")
_YEAR_LIKE = re.compile(r"(?:19|2[01])\d\d(?:[01]\d[0-3]\d)?")


@dataclass(frozen=True, eq=False)
class Profile:
    """One column, over the rows that hold data. Each trait is worked out when first needed.

    `at` is its position in the table, and `label` its header, or its letter if it has none.
    """

    at: int
    label: str
    column: Column
    rows: Positions

    @property
    def header(self) -> str:
        return self.column.name

    @property
    def could_be(self) -> str:
        """The field that a full column of dates or of money would fit, if any."""
        if self.fullness < 0.8 or len(self.examples) < 2:
            return ""
        return "year" if self.content == "dates" else "amount" if could_be_money(self) else ""

    def size_beside(self, cost: Floats) -> float:
        """Give its total as a share of the cost of the rows that it fills. `cost` has every row."""
        own = np.abs(np.nan_to_num(self.numbers))
        return float(own.sum() / max(np.nansum(np.abs(cost[sampled(self.rows)][own > 0])), 1e-9))

    def is_written_as_money(self, cost: Floats) -> bool:
        """Tell whether its cells have cents or are round thousands, differ, and are as large."""
        is_written_so = all(re.search(r"[.,]\d\d-?$|000$", cell) for cell in self.examples)
        is_varied = len(self.examples) > self.filled.sum() / 3
        return bool(is_written_so and is_varied and 0.01 <= self.size_beside(cost) <= 1)

    def could_be_unit_of(self, life: "Profile") -> bool:
        """An "m" may be metres, unless it stands right after the life or under a period's name."""
        is_near = self.at == life.at + 1 or self.says("life_hint", "period_hint")
        return is_near and self.content == "text" and all(map(per_year, self.examples))

    def is_mostly_among(self, others: Column) -> bool:
        """Tell whether most of its cells stand in the other column too, as references to ids do."""
        own, theirs = self.examples[:50], others.text[:100_000]
        found = theirs.filter(pc.is_in(theirs, pa.array(own, pa.string())))
        return len(pc.unique(found)) > len(own) / 2

    def says(self, *groups: str) -> bool:
        """Tell whether the header holds a word of these groups of the ledger vocabulary."""
        return says(self.header, *groups)

    @cached_property
    def sample(self) -> Column:
        """The cells of the rows, or of a thousand spread over them."""
        return self.column.take(sampled(self.rows))

    @cached_property
    def examples(self) -> list[str]:
        """Distinct cells that say something: all of them when they are few, or else a sample."""
        texts = self.sample.distinct[0]
        if len(texts) < FEW and len(self.rows) >= SAMPLE_ROWS:
            every, codes = self.column.distinct
            used = np.flatnonzero(np.bincount(codes[self.rows]))
            texts = [every[code] for code in used[:SAMPLE_ROWS]]
        return [text for text in dict.fromkeys(texts) if not says_nothing(text)]

    @cached_property
    def content(self) -> Content:
        return content_of(self.examples)

    @cached_property
    def filled(self) -> Mask:
        """Which cells of the sample say something. A zero or a dash does not."""
        return says_something(self.sample)

    @property
    def fullness(self) -> float:
        return float(self.filled.mean()) if len(self.rows) else 0.0

    @cached_property
    def numbers(self) -> Floats:
        """The sample's numbers; NaN where there is none."""
        return roughly(self.sample)

    @cached_property
    def years(self) -> Ints:
        """The sample's years; 0 where there is none."""
        return any_years(self.sample).values

    @property
    def is_dated(self) -> bool:
        """A number passes for a date of Excel's only under a header that says so."""
        is_date = self.content == "dates" or self.says("date")
        is_date |= self.says("period_hint") and all(map(_PERIOD.fullmatch, self.examples))
        return is_date and (self.years > 0).sum() >= 0.8 * self.filled.sum() > 0


def profiles(table: Table, rows: Positions | None = None) -> list[Profile]:
    rows = np.arange(len(table)) if rows is None else rows
    return [Profile(at, table.label(at), column, rows) for at, column in enumerate(table.columns)]


def rows_of_data(table: Table, first: int) -> Positions:
    """Sample the top and the rest, without headings and totals."""
    rows = np.arange(first, len(table))
    rows = np.union1d(rows[:_HALF_A_SAMPLE], rows[:: len(rows) // _HALF_A_SAMPLE + 1])
    if not len(rows) or not table.columns:
        return rows
    cells = [column.take(rows) for column in table.columns]
    filled = np.sum([~column.blank for column in cells], axis=0)
    is_data = (filled > 1) & (filled >= np.percentile(filled, 75) / 2) & ~say_total(cells)
    return rows[is_data] if is_data.any() else rows


def sampled(rows: Positions) -> Positions:
    return rows[:: len(rows) // SAMPLE_ROWS + 1]


def roughly(column: Column) -> Floats:
    """Read numbers for their size alone, so that "600.000" may count as thousands."""
    found = parse_numbers(column, units=(*EURO, "%"))
    if not found.ambiguous.any():
        return found.values
    one, other = (parse_numbers(column, m, units=(*EURO, "%")).values for m in (",", "."))
    larger = np.where(np.isnan(other) | (np.abs(one) > np.abs(other)), one, other)
    return np.where(found.ambiguous, larger, found.values)


def says_nothing(cell: str) -> bool:
    return bool(_NOTHING.fullmatch(cell))


def says_something(column: Column) -> Mask:
    texts, codes = column.distinct
    return np.array([not says_nothing(text) for text in texts], bool)[codes]


def content_of(cells: list[str]) -> Content:
    if not cells:
        return "nothing"
    column = Column.of(cells)
    is_number = ~parse_numbers(column, units=("€", "eur", "euro", "%")).bad
    is_year = np.array([bool(_YEAR_LIKE.fullmatch(cell)) for cell in cells])
    is_date = any_years(column).values > 0
    if (is_date & ~is_number).mean() >= 0.5 or (is_date & (is_year | ~is_number)).all():
        return "dates"
    return "numbers" if is_number.mean() >= 0.5 else "text"


def saying(column: Column, *groups: str) -> Mask:
    """Find the rows whose cell holds one of the ledger vocabulary's words."""
    return holding(column, pattern(*groups))


def leading(column: Column, rows: Mask, group: str) -> Mask:
    """Find the rows whose text has a word of this group before any that names a part of a network.

    So "WKO Stationsstraat" is a source, and "Leiding naar WKO" and "WKO-leiding" are not.
    """
    found = np.zeros(len(rows), bool)
    if len(some := np.flatnonzero(rows)):
        rest = rf"(?i)(?:^|\s)(?:\S*[^\sa-z])?(?:{alternatives('inside')})(?:[^a-z].*|$)"
        start = pc.replace_substring_regex(column.take(some).raw, rest, "")
        found[some] = saying(Column("", start), group)
    return found


def cells_of(column: Column, rows: Mask) -> list[str]:
    cells = column.take(np.flatnonzero(rows)[:1000]).distinct[0]
    return list(dict.fromkeys(cell.removesuffix(" 00:00:00") for cell in cells))


def could_be_money(column: Profile) -> bool:
    is_constant = len(column.examples) == 1 and column.filled.sum() > 2
    if column.content != "numbers" or is_constant or column.says("date"):
        return False
    if column.says("money", "debit", "credit"):
        return True
    figures = column.numbers[column.filled & ~np.isnan(column.numbers)]
    is_code = column.says("measure", "label") or are_codes(column.examples, figures, figures)
    return not is_code and np.abs(figures).max(initial=0) > 12 * limits.MAX_LIFE / 3


def looks_like_money(cells: list[str], figures: Floats, amounts: Floats) -> bool:
    """Tell whether numbers under an unknown header could be amounts that belong with these."""
    filled = figures != 0
    if any("€" in cell or "eur" in cell.lower() for cell in cells):
        return True
    if are_codes(cells, figures[filled], amounts[filled]):
        return False
    size, beside = np.abs(figures[filled]), np.abs(amounts[filled])
    # Lengths, sizes and counts are small beside the cost of what they measure.
    return bool(size.max(initial=0) >= 100 and size.sum() >= 0.01 * beside.sum())


def are_codes(cells: list[str], figures: Floats, amounts: Floats) -> bool:
    """Invoice and order numbers are whole, equally long, and have nothing to do with the cost."""
    if not all(cell.isdigit() for cell in cells):
        return False
    if any(cell.startswith("0") for cell in cells):
        return True
    lengths = {len(cell) for cell in cells}
    if len(lengths) != 1 or not len(figures) or np.mean(figures % 100 == 0) > 0.5:
        return False
    is_a_series = len(cells) > 1 and np.ptp(figures) < 0.02 * figures.max()
    return bool(
        is_a_series or lengths.pop() >= 9 or np.median(figures / np.maximum(amounts, 1)) > 10
    )


def same_groups(one: Positions, other: Positions) -> bool:
    """Tell whether two columns of codes divide the rows alike."""
    return follows_from(one, other) and follows_from(other, one)


def follows_from(codes: Positions, groups: Positions) -> bool:
    """Tell whether each group has one code."""
    own = np.zeros(int(groups.max()) + 1, np.int64)
    own[groups] = codes
    return bool((own[groups] == codes).all())


def holds_dates(column: Column) -> bool:
    """Tell dates, years and flags from amounts. A column without any may be either."""
    cells = Column.of([cell for cell in column.distinct[0][:SAMPLE_ROWS] if cell])
    years, numbers = any_years(cells), parse_numbers(cells)
    texts = cells.distinct[0]
    is_year = np.array([bool(re.fullmatch(r"(?:19|2[01])\d\d(?:\d{4})?", c)) for c in texts], bool)
    flags = np.array([status_of(cell) or "" for cell in texts], str)
    codes = cells.distinct[1]
    is_nothing = years.placeholder | (flags == "no")[codes] | (numbers.values == 0)
    dated = ((years.values > 0) & (numbers.bad | is_year[codes])) | (flags == "yes")[codes]
    return bool(is_nothing.all() or dated.sum() > (~is_nothing).sum() / 2)
