"""What a column holds, judged by its cells alone."""

import re
from typing import Literal

import numpy as np
import pyarrow.compute as pc

from valuation.finance.arrays import Floats
from valuation.reading.cells.column import Column, Mask, Positions
from valuation.reading.cells.dates import parse_years
from valuation.reading.cells.numbers import parse_numbers
from valuation.reading.vocabulary import pattern

Content = Literal["nothing", "dates", "numbers", "text"]

_SAMPLE_ROWS = 1_000
FEW = 200
_NOTHING = re.compile(
    r"(?i)[-–—0.,/ €%]*|n\.?v\.?t\.?|n/a|geen|none|null|#.*|31.12.9999|9999.12.31.*"
)
_YEAR_LIKE = re.compile(r"(?:19|2[01])\d\d(?:[01]\d[0-3]\d)?")


def examples(column: Column, rows: Positions) -> list[str]:
    """Distinct cells that say something: all of them when they are few, or else a sample."""
    texts = column.take(rows[:: len(rows) // _SAMPLE_ROWS + 1]).distinct[0]
    if len(texts) < FEW and len(rows) >= _SAMPLE_ROWS:
        every, codes = column.distinct
        texts = [every[code] for code in np.flatnonzero(np.bincount(codes[rows]))[:_SAMPLE_ROWS]]
    return [text for text in dict.fromkeys(texts) if not says_nothing(text)]


def says_nothing(cell: str) -> bool:
    return bool(_NOTHING.fullmatch(cell))


def content_of(cells: list[str]) -> Content:
    if not cells:
        return "nothing"
    column = Column.of(cells)
    is_number = ~parse_numbers(column, units=("€", "eur", "euro", "%")).bad
    is_year = np.array([bool(_YEAR_LIKE.fullmatch(cell)) for cell in cells])
    is_date = parse_years(column, two_digit_years_from=1950).values > 0
    if (is_date & ~is_number).mean() >= 0.5 or (is_date & (is_year | ~is_number)).all():
        return "dates"
    return "numbers" if is_number.mean() >= 0.5 else "text"


def saying(column: Column, *groups: str) -> Mask:
    """The rows whose cell holds one of the vocabulary's words."""
    return holding(column, pattern(*groups))


def holding(column: Column, expression: str) -> Mask:
    return np.asarray(pc.match_substring_regex(column.raw, expression))


def looks_like_money(cells: list[str], figures: Floats, amounts: Floats) -> bool:
    """Whether numbers under an unknown header could be amounts that belong with these."""
    filled = figures != 0
    if any("€" in cell or "eur" in cell.lower() for cell in cells):
        return True
    if _are_codes(cells, figures[filled], amounts[filled]):
        return False
    size, beside = np.abs(figures[filled]), np.abs(amounts[filled])
    # Lengths, sizes and counts are small beside the cost of what they measure.
    return bool(size.max(initial=0) >= 100 and size.sum() >= 0.01 * beside.sum())


def _are_codes(cells: list[str], figures: Floats, amounts: Floats) -> bool:
    """Invoice and order numbers are whole, equally long, and have nothing to do with the cost."""
    if not all(cell.isdigit() for cell in cells):
        return False
    if any(cell.startswith("0") for cell in cells):
        return True
    lengths = {len(cell) for cell in cells}
    if len(lengths) > 1 or np.mean(figures % 100 == 0) > 0.5:
        return False
    is_a_series = len(cells) > 1 and np.ptp(figures) < 0.02 * figures.max()
    return bool(
        is_a_series or lengths.pop() >= 9 or np.median(figures / np.maximum(amounts, 1)) > 10
    )


def same_groups(one: Positions, other: Positions) -> bool:
    """Whether two columns of codes divide the rows alike."""
    return follows_from(one, other) and follows_from(other, one)


def follows_from(codes: Positions, groups: Positions) -> bool:
    """Whether each group has one code."""
    own = np.zeros(int(groups.max()) + 1, np.int64)
    own[groups] = codes
    return bool((own[groups] == codes).all())
