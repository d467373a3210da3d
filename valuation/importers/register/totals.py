"""Checking a register's total and subtotal rows against the rows that they sum."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from valuation.base.errors import MOST_SHOWN
from valuation.base.messages import Text, euros
from valuation.finance.arrays import Floats
from valuation.finance.money import HALF_CENT
from valuation.importers.answers import ignore_totals
from valuation.importers.register import skipped
from valuation.importers.register.checks import Checks
from valuation.reading.cells.column import Column, Mask, Positions

# How many earlier or later subtotals a total may span, short of spanning all of them.
_WIDEST_SPAN = 500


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
        others = np.r_[0, max(at - _WIDEST_SPAN, 0) : min(at + _WIDEST_SPAN, last), last]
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


def check_totals(
    column: Column,
    amounts: Floats,
    signed: Floats,
    deducted: Mask,
    groups: list[Positions],
    unit: float,
    checks: Checks,
) -> None:
    """Give the totals that do not match their own role, and refuse them or warn.

    A file's totals also count the rows that are set aside, and may skip the hidden ones.
    They sum the column as it is, or the `signed` amounts: debit less credit.
    """
    role, wrong = checks.role, []
    is_hidden = np.zeros(len(role), np.int8)
    is_hidden[checks.table.hidden_rows] = 1
    summed = checks.assets | np.isin(role, list(skipped.SET_ASIDE))
    sums, net = (
        Sums(e, summed, deducted, [*groups, role, is_hidden], unit) for e in (amounts, signed)
    )
    totals = np.flatnonzero(role == skipped.TOTAL).tolist()
    for row in totals:
        of_empty_group = amounts[row] == 0 and not checks.assets[row - 1] and row != totals[-1]
        if not (of_empty_group or sums.include(row, amounts[row]) or net.include(row, signed[row])):
            role[row] = skipped.WRONG_TOTAL
            wrong.append(row)
            if checks.settings.check_totals and len(wrong) == MOST_SHOWN:
                break
    for row in wrong[:MOST_SHOWN]:
        total, line = amounts[row], checks.table.lines[row]
        found = sums.nearest(row, total)
        if checks.settings.check_totals:
            checks.problems.add(
                column,
                np.array([row]),
                Text(
                    "this total is {total}, but its rows add up to {found}. Rows may be"
                    " missing or misread.",
                    total=euros(total, 2),
                    found=euros(found, 2),
                ),
                [ignore_totals("register")],
            )
        else:
            checks.warnings.append(
                Text(
                    "The total on line {line} is {total}, but its rows add up to {found}.",
                    line=line,
                    total=euros(total, 2),
                    found=euros(found, 2),
                )
            )


def unlabelled_totals(roles: skipped.Roles, euros: Floats, unit: float) -> list[int]:
    """Of the rows that may be totals, those whose amount is the sum of a group of rows."""
    if not len(roles.perhaps_total):
        return []
    assets = roles.role == skipped.ASSET
    assets[roles.perhaps_total] = False
    sums = Sums(euros, assets, np.zeros(len(assets), bool), [], unit)
    found: list[int] = []
    for tried, row in enumerate(roles.perhaps_total):
        is_of_one = (
            row > 1 and not assets[row - 2] and assets[row - 1] and euros[row - 1] == euros[row]
        )
        if is_of_one or sums.include(row, euros[row], least_rows=2):
            found.append(row)
        elif tried - len(found) > _WIDEST_SPAN:
            break
    return found
