"""Recomputing a file's own book values, as proof that it was read as its makers meant it."""

import calendar
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from valuation.base.limits import LAST_YEAR
from valuation.finance.arrays import Flags, Floats, Ints

_SAMPLE_ROWS = 4_000
_YEARS_TRIED = 4
# Books round their percentages, and count days where this counts years.
_SLACK = 0.002
# The share of rows that must agree before the books prove a reading.
PROOF = 0.85


@dataclass(frozen=True, eq=False)
class Books:
    """Equally long columns, of the rows that have a book value or an accumulated depreciation."""

    rows: Ints  # In the table.
    year: Ints
    life: Floats
    cost: Floats
    stated: Floats
    is_accumulated: bool
    residual: Floats
    contributions: Floats  # Some books take these off the cost, and others keep them apart.
    disposed: Floats
    disposed_in: Ints
    rounding: float

    def take(self, which: Ints | Flags) -> "Books":
        arrays = {k: v for k, v in vars(self).items() if isinstance(v, np.ndarray)}
        columns: dict[str, Any] = {name: values[which] for name, values in arrays.items()}
        return replace(self, **columns)

    def sample(self) -> "Books":
        step = len(self.rows) // _SAMPLE_ROWS + 1
        return self.take(np.arange(0, len(self.rows), step)) if step > 1 else self

    def compare(self, day: date) -> tuple[Floats, Floats]:
        """The file's book values, and the nearest that any first-year convention gives."""
        cost = self.cost - self.disposed * (self.disposed_in <= day.year)
        stated, nearest = self._nearest(cost, day)
        if self.contributions.any():
            net, nearest_net = self._nearest(cost - self.contributions, day)
            better = np.abs(net - nearest_net) < np.abs(stated - nearest)
            stated, nearest = np.where(better, net, stated), np.where(better, nearest_net, nearest)
        return stated, nearest

    def _nearest(self, cost: Floats, day: date) -> tuple[Floats, Floats]:
        stated = cost - np.abs(self.stated) * np.sign(cost) if self.is_accumulated else self.stated
        # Depreciation starts between 1 January of the row's year and 1 January of the next.
        age = in_years(day) - self.year.astype(float)
        least, most = share_left(age + 1, self.life), share_left(age, self.life)
        size, residual = np.abs(cost), np.minimum(self.residual, np.abs(cost))
        low = np.maximum(size * least, residual)
        low[age <= -1] = 0  # Not yet in the books.
        high = residual + (size - residual) * most
        # Books write a contribution's balance with either sign.
        return stated, np.copysign(np.clip(np.abs(stated), low, high), stated)

    def agree(self, day: date) -> Flags:
        return self.are_alike(*self.compare(day))

    def are_alike(self, stated: Floats, recomputed: Floats) -> Flags:
        # Without the second bound, any book value would be "about zero" beside a huge cost.
        slack: Floats = np.minimum(_SLACK * np.abs(self.cost), np.abs(recomputed) / 10)
        difference: Floats = np.abs(stated - recomputed)
        return difference <= self.rounding + slack


def fit(
    year: Ints, cost: Floats, life: Floats, used: Floats, is_named: bool, stated: date | None
) -> tuple[float, int]:
    """Give the share of rows whose depreciation, `used`, is that of one date, and its year.

    A row that is partly depreciated tells its age, and so the date of the books, to within a year.
    Rows of one age agree under any reading, and a few may by chance. So it takes two rows if the
    header states that date, three if it only names a balance, and otherwise six.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        share, is_known = used / np.abs(cost), (year > 0) & (life > 0)
        tells = is_known & np.isfinite(share) & (share != 0) & (share != 1)
        ends = np.where((share > 0) & (share < 1), year + share * life, np.inf)[tells]
    if not len(order := np.sort(ends[np.isfinite(ends)])) or tells.sum() < is_known.sum() / 5:
        return 0, 0
    start = order[(np.searchsorted(order, order + 1.1) - np.arange(len(order))).argmax()]
    years = year[tells][(ends >= start) & (ends < start + 1.1)]
    is_proof = np.ptp(years) > 1 and len(years) >= (3 if is_named else 6)
    if stated and -0.1 < start - in_years(stated) < 1.1:
        is_proof |= len(years) > 1 and years.min() < start - 2
    return (len(years) / len(ends), round(start)) if is_proof else (0, 0)


def agreeing(books: Books, stated: date | None = None) -> int:
    """Count the rows of a sample that agree, at the stated date or else the best one."""
    books = books.sample()
    return int(books.agree(stated or best_day(books)).sum())


def best_day(books: Books) -> date:
    """The year end at which most rows agree; a month's end only if it does better."""
    books = books.sample()
    years = sorted(_likely_years(books), reverse=True)
    days = [date(year, 12, 31) for year in years]
    best = max(days, key=lambda day: books.agree(day).sum())
    if books.agree(best).all():
        return best
    months = (_month_end(y, m) for y in (best.year, best.year + 1) for m in range(1, 12))
    # With three rows some month fits by chance, so it must fit nearly all.
    return next((day for day in months if books.agree(day).mean() >= 0.98), best)


def _likely_years(books: Books) -> list[int]:
    """A row that is partly depreciated tells its age, and so the year of the books."""
    cost = np.where(books.cost == 0, np.nan, np.abs(books.cost))
    used = np.abs(books.stated) / cost if books.is_accumulated else 1 - np.abs(books.stated) / cost
    telling = (used > 0) & (used < 1) & (books.life > 0)
    # Books cannot be older than an asset that they have begun to depreciate.
    earliest = int((books.year[telling] if telling.any() else books.year).max().clip(1, LAST_YEAR))
    ends = (books.year + used * books.life)[telling]
    votes = np.concatenate([np.floor(ends + 0.02), np.ceil(ends - 1.02)]).clip(0, LAST_YEAR)
    years, counts = np.unique(votes[(votes >= earliest) & (votes < LAST_YEAR)], return_counts=True)
    if len(years):
        return list(map(int, years[np.argsort(-counts, kind="stable")[:_YEARS_TRIED]]))
    written_off = (books.year + np.ceil(books.life))[used >= 1]
    return [earliest, int(np.clip(written_off.max(initial=0), earliest, LAST_YEAR))]


def starts(year: Ints, month: Ints) -> Iterator[Floats]:
    """Give each first-year convention's start of depreciation, on the axis of `in_years`."""
    yield from (year.astype(float) - part for part in (0.0, 0.5, 1.0))
    if month.any():  # In the month of first use, or in the next.
        yield from (np.add(year - 1, (np.where(month, month, 7) - n) / 12) for n in (1, 0))


def share_left(age: Floats, life: Floats) -> Floats:
    """Give the share of the cost that a straight line leaves. A life of 0 leaves all."""
    used: Floats = np.divide(age, life, out=np.zeros(len(age)), where=life > 0)
    return np.asarray(1 - used.clip(0, 1))


def _month_end(year: int, month: int) -> date:
    return date(year, month, calendar.monthrange(year, month)[1])


def in_years(day: date) -> float:
    """The end of a day, on an axis where the end of 2025 is 2025."""
    return day.year - 1 + day.timetuple().tm_yday / (365 + calendar.isleap(day.year))


def day_of_balance(day: date) -> date:
    """A balance of 1 January is that of the evening before."""
    return day - timedelta(1) if (day.month, day.day) == (1, 1) else day


def usual_share(years: Floats) -> float:
    """Give the share of lives such as books use: a few years, or a multiple of five."""
    years = years[years > 0]
    is_usual = np.isin(years, [3, 4, 6, 7, 8, 12, *range(5, 105, 5)])
    return float(is_usual.mean()) if len(years) else 0.0


def is_a_schedule(grid: Floats) -> bool:
    """Depreciation, book values and balances by year run in straight lines. Investments do not."""
    in_a_run = (grid[:-2] != 0) & (grid[1:-1] != 0) & (grid[2:] != 0)
    is_straight = in_a_run & (np.abs(np.diff(grid, 2, axis=0)) <= 2)
    return bool(is_straight.sum() > np.count_nonzero(grid) / 3)


def implied_lives(
    used: Floats, year: Ints, month: Ints, moments: Iterable[float]
) -> tuple[Floats, Floats]:
    """Give the ages and the lives at which these shares of the cost are used up.

    That is at the moment, and under the first-year convention, at which most lives come out whole.
    A row that is new or written off shows no life, and gets NaN.
    """
    ages = [now - start for now in moments for start in starts(year, month)]
    tells = np.where((used > 0) & (used < 1), used, np.nan)
    age = max(ages, key=lambda age: np.sum(np.abs(age / tells - np.round(age / tells)) < 0.02))
    return age, np.where(age > 0, np.round(age / tells).clip(1, 100), np.nan)
