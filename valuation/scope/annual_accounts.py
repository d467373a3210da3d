"""A register held against the annual accounts, which no fault in an export can reach."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from valuation.finance.arrays import Flags, Floats
from valuation.finance.book_values import day_of_balance, in_years, share_left, starts
from valuation.scope.by_date import days_of
from valuation.scope.lives import standard_lives
from valuation.scope.rows import INLINE, REGISTER
from valuation.scope.scope import Scope
from valuation.scope.signs import signed_amounts, written_totals
from valuation.settings.categories import CONTRIBUTIONS
from valuation.settings.days import day_of
from valuation.settings.register import BooksSettings

TOLERANCE = 0.002  # Of the cost.


class Comparison(NamedTuple):
    """The register's figures that come nearest to the accounts', and how far they may lie apart."""

    cost: float
    book_value: float
    gap: float
    slack: float

    @property
    def agrees(self) -> bool:
        return self.gap <= self.slack


def compare(scope: Scope, books: BooksSettings, *, unit: float = 1) -> Comparison:
    """Compare all rows as read, of every kavel and category. `unit` multiplies their amounts."""
    register, read = scope.register, scope.adjustments.as_read
    day = day_of_balance(books.date)
    days, today = days_of(register, scope.scenario.assets), 10_000 * day.year + day_of(day)
    is_there = (read.origin == (REGISTER if register else INLINE)) & (
        10_000 * read.year + days.in_service <= today
    )
    is_there &= (read.retired == 0) | (10_000 * read.retired + days.retired > today)
    standard = standard_lives(read, scope.scenario)
    life = np.where(np.isnan(read.own_life), standard, read.own_life)
    rows = replace(read, amount=unit * signed_amounts(read, written_totals(read)), life=life)
    rows, month = rows.take(is_there), days.in_service[is_there] // 100

    def column(name: str) -> Floats:
        own = register.rows[name].to_numpy(float)[rows.position] if register else 0 * month
        return np.asarray(unit * own)

    floor = np.copysign(
        np.fmin(np.nan_to_num(column("residual")), np.abs(rows.amount)), rows.amount
    )
    has_life = ~np.isnan(rows.life)
    values = [
        floor + (rows.amount - floor) * share_left(in_years(day) - start, rows.life) * has_life
        for start in starts(rows.year, month)
    ]
    if register and ties_out(scope) and all(t.day.year == day.year for t in register.tie_outs):
        own = np.copysign(column("in_books"), rows.amount)
        # On the same day, a convention that fits where the books' own do not hides a lost row.
        is_decisive = all(t.day == day for t in register.tie_outs) and not np.isnan(own).any()
        values = [*values * (not is_decisive), np.where(np.isnan(own), values[0], own)]
    # A register that is written off, or far too large, must not agree with any small figure.
    least = min(abs(each) for each in (books.cost, books.book_value) if each is not None)
    slack = min(TOLERANCE * float(rows.amount.clip(0).sum()), 1 + least / 5)
    gross = [rows.is_kind(*kinds) for kinds in (CONTRIBUTIONS, *([k] for k in CONTRIBUTIONS))]
    apart: list[Flags] = [np.zeros(len(rows), bool), *gross, gross[0] | (rows.amount < 0)]

    def compared(cost: float, book_value: float) -> Comparison:
        pairs = ((cost, books.cost), (book_value, books.book_value))
        gap = max(abs(own - given) for own, given in pairs if given is not None)
        return Comparison(cost, book_value, gap, slack)

    every = (
        compared(float(rows.amount @ ~out), float(each @ ~out)) for out in apart for each in values
    )
    return min(every, key=lambda each: each.gap)


def ties_out(scope: Scope) -> bool:
    """Tell whether every sheet of assets has book values of its own, and all of them agree."""
    if (register := scope.register) is None:
        return False
    sheets = sum(fate.field == "register" for fate in register.sheets) or 1
    return len(register.tie_outs) >= sheets and not any(t.disagreeing for t in register.tie_outs)
