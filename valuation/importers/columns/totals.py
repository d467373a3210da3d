"""A table's total rows: the words that mark them, and the sums that they may stand for."""

import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from valuation.base.messages import Text, euros
from valuation.finance.arrays import Floats
from valuation.finance.money import HALF_CENT
from valuation.reading.cells.column import Column, Mask, Positions, any_holding

_TOTAL_WORD = r"(?:sub|eind|tussen|grand|generaal)?[ -]?(?:totaal|totalen|totale|totals?)"
_TOTAL_LABEL = (
    rf"(?i)(?:^|[^\pL]){_TOTAL_WORD}(?:[^\pL]|$)|^\W*(?:Σ|∑|totaal(?:bedrag|telling|generaal)"
    r"|som|sum|summe|resultaat|result|(?:eind)?saldo$)(?:[^\pL]|$)"
)
_ONLY_TOTAL = rf"(?i)^\W*{_TOTAL_WORD}(?: generaal)?[\W\d]*$"
# How many earlier or later subtotals a total may span, short of spanning all of them.
WIDEST_SPAN = 500


def say_total(columns: Sequence[Column]) -> Mask:
    """Find the rows with a word for a total in any of these columns."""
    # Arrow is slow to compile the whole pattern, and most tables hold no such word.
    found = any_holding(columns, "(?i)tota|som|sum|result|saldo|Σ|∑")
    return any_holding(columns, _TOTAL_LABEL) if found.any() else found


def say_only_total(columns: Sequence[Column]) -> Mask:
    return any_holding(columns, _ONLY_TOTAL)


def without_total_word(text: str) -> str:
    """
    >>> without_total_word("Subtotaal Warmtebron"), without_total_word("* Afleversets")
    ('Warmtebron', 'Afleversets')
    """
    return re.sub(rf"(?i)\b{_TOTAL_WORD}\b", "", text).strip(" *:-")


class Sums:
    """The sums that a total row may stand for.

    That is a run of rows that ends at it or starts after it, with its other end at another row
    that holds no asset; or all rows; or all rows of one group, such as a category. Contributions
    count with the file's sign, or are deducted.
    """

    def __init__(
        self,
        amounts: Floats,
        assets: Mask,
        contributions: Mask,
        groups: Sequence[Positions],
        unit: float,
    ) -> None:
        own = np.where(assets, np.nan_to_num(amounts), 0)
        self._signed = [own, np.where(contributions, -own, own)] if contributions.any() else [own]
        self._breaks = np.concatenate([[0], np.flatnonzero(~assets), [len(own)]])
        self._running = [
            np.concatenate([[0], each.cumsum()])[self._breaks] for each in self._signed
        ]
        self._counts = self._breaks - np.maximum(np.arange(len(self._breaks)) - 1, 0)
        self._groups, self._unit = groups, unit

    @cached_property
    def _by_group(self) -> Floats:
        sums = [np.bincount(codes, each) for codes in self._groups for each in self._signed]
        return np.concatenate([each[each != 0] for each in sums])

    def _runs(self, row: int) -> tuple[Floats, Positions]:
        at = int(np.searchsorted(self._breaks[1:], row)) + 1
        last = len(self._breaks) - 1
        others = np.r_[0, max(at - WIDEST_SPAN, 0) : min(at + WIDEST_SPAN, last), last]
        counts = np.abs(self._counts[at] - self._counts[others])
        sums = [(each[at] - each[others]) * np.sign(at - others) for each in self._running]
        return np.concatenate(sums), np.tile(counts, len(sums))

    def include(self, row: int, total: float, *, least_rows: int = 1) -> bool:
        """Whether one of the sums is this total, give or take each row's rounding to cents."""
        sums, counts = self._runs(row)
        slack = self._unit * HALF_CENT * (1 + np.sqrt(counts))
        if ((np.abs(sums - total) <= slack) & (counts >= least_rows)).any():
            return True
        if least_rows > 1:
            return False
        wholes = [running[-1] for running in self._running]
        return bool((np.abs(np.r_[wholes, self._by_group] - total) <= slack.max()).any())

    def nearest(self, row: int, total: float) -> float:
        sums, counts = self._runs(row)
        sums = np.r_[sums[counts > 0], self._running[0][-1]]
        return float(sums[np.abs(sums - total).argmin()])

    def mismatch(self, row: int, total: float) -> Text:
        """Say why a total is refused."""
        return Text(
            "this total is {total}, but its rows add up to {found}. Rows may be"
            " missing or misread.",
            total=euros(total, 2),
            found=euros(self.nearest(row, total), 2),
        )


def sums_of_neighbours(amounts: Floats, groups: Positions) -> Mask:
    """Find the rows that sum those right under or above them, within one group.

    Round amounts do so by chance, and are not found.
    """
    found = np.zeros(len(amounts), bool)
    for way in (slice(None), slice(None, None, -1)):
        cents, group = np.round(amounts * 100)[way], groups[way]
        running, own = cents.cumsum(), np.arange(len(cents))
        last = np.searchsorted(running, running + cents).clip(max=len(cents) - 1)
        is_a_sum = (running[last] == running + cents) & (last > own + 1) & (cents % 100_000 > 0)
        is_one_group = (group == group[last]) & (group == np.roll(group, -1))
        # Nor are equal rows the parts of one that happens to be a multiple of them.
        found[way] |= is_a_sum & is_one_group & (cents % cents[last].clip(1) > 0)
    return found
