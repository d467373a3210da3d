"""The handover, and the periods in which cash moves.

A moment is a number of years: 2030 is the end of 2030, and 2029.5 lies halfway through it.
"""

import calendar
import datetime
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from valuation.base.messages import Text
from valuation.finance.arrays import Flags, Floats, Ints


@dataclass(frozen=True)
class Handover:
    """The network changes hands at the end of this day.

    >>> summer = Handover(datetime.date(2030, 6, 30))
    >>> summer.share == 181 / 365, summer.when, Handover.at_end_of(2030).when
    (True, 'on 30 June 2030', 'at the end of 2030')
    """

    date: datetime.date

    @classmethod
    def at_end_of(cls, year: int) -> "Handover":
        return cls(datetime.date(year, 12, 31))

    @property
    def year(self) -> int:
        """T."""
        return self.date.year

    @cached_property
    def share(self) -> float:
        """p: the part of year T that is the transferor's."""
        return self.date.timetuple().tm_yday / (365 + calendar.isleap(self.year))

    @property
    def first_year_after(self) -> int:
        """The calendar year of the first period after it."""
        return self.year + (not self.splits_year)

    @property
    def splits_year(self) -> bool:
        return self.share < 1

    @property
    def words(self) -> Text:
        """The moment as a noun, as after "up to"."""
        if self.splits_year:
            return Text("{date}", date=self.date)
        return Text("the end of {year}", year=self.year)

    @property
    def when(self) -> Text:
        """The moment with its preposition, as after "the value"."""
        if self.splits_year:
            return Text("on {date}", date=self.date)
        return Text("at the end of {year}", year=self.year)

    def in_year(self, year: int) -> "Handover":
        """The same day and month of another year. 29 February becomes the 28th where it must."""
        last_day = calendar.monthrange(year, self.date.month)[1]
        return Handover(self.date.replace(year=year, day=min(self.date.day, last_day)))


@dataclass(frozen=True, eq=False)
class TimeAxis:
    """The calendar years from `first_year` to `last_year`, with year T split at the handover.

    Cash moves at the end of a period. A handover on 31 December splits nothing.

    >>> time = TimeAxis(2029, 2031, Handover(datetime.date(2030, 3, 14)))
    >>> time.years, time.lengths, time.transfer
    (array([2029, 2030, 2030, 2031]), array([1. , 0.2, 0.8, 1. ]), 1)
    >>> time.sum_by_year(np.array([10, 2, 8, 10]))
    array([10, 10, 10])
    """

    first_year: int
    last_year: int
    handover: Handover

    @cached_property
    def years(self) -> Ints:
        """The calendar year of each period. A split year occurs twice."""
        return self.with_handover(self.calendar_years, np.array(self.handover.year))

    @cached_property
    def calendar_years(self) -> Ints:
        return np.arange(self.first_year, self.last_year + 1)

    @cached_property
    def lengths(self) -> Floats:
        """Of each period, in years."""
        lengths = np.ones(len(self.years))
        if self.handover.splits_year:
            lengths[self.transfer : self.transfer + 2] = (
                self.handover.share,
                1 - self.handover.share,
            )
        return lengths

    @cached_property
    def ends(self) -> Floats:
        """The moment at which each period ends."""
        ends = self.years.astype(float)
        ends[self.transfer] -= 1 - self.handover.share
        return ends

    @property
    def end_dates(self) -> list[datetime.date]:
        dates = [datetime.date(year, 12, 31) for year in self.years.tolist()]
        dates[self.transfer] = self.handover.date
        return dates

    @property
    def transfer(self) -> int:
        """The position of the period that ends with the handover: the transferor's last."""
        return self.handover.year - self.first_year

    @cached_property
    def is_handover(self) -> Flags:
        flags: Flags = np.arange(len(self.years)) == self.transfer
        return flags

    @cached_property
    def is_after_handover(self) -> Flags:
        return np.arange(len(self.years)) > self.transfer

    def at(self, year: int) -> int:
        """The position of the period that ends on 31 December of `year`."""
        return year - self.first_year + (self.handover.splits_year and year >= self.handover.year)

    def first_in(self, year: int) -> int:
        """The position of the first period of `year`."""
        return self.at(year - 1) + 1

    def is_first_in(self, years: Ints) -> Flags:
        """For each of some years up to T, which period is its first: years × periods."""
        flags: Flags = np.arange(len(self.years)) == years[:, None] - self.first_year
        return flags

    def share_within(self, years: int) -> Floats:
        """The part of each period that lies at most so many years after the handover."""
        past_the_limit = self.ends - self.ends[self.transfer] - years
        share: Floats = np.clip(1 - past_the_limit / self.lengths, 0, 1)
        return share

    @property
    def in_whole_years(self) -> "TimeAxis":
        """The same years, with none split."""
        return TimeAxis(self.first_year, self.last_year, Handover.at_end_of(self.handover.year))

    def with_handover(self, at_year_ends: np.ndarray, at_handover: np.ndarray) -> np.ndarray:
        """Balances by calendar year as balances by period."""
        if not self.handover.splits_year:
            return at_year_ends
        return np.insert(at_year_ends, self.transfer, at_handover, axis=-1)

    def first_by_year(self, by_period: np.ndarray) -> np.ndarray:
        """By calendar year, its first period's figure: an opening balance, or the year's rate."""
        return self._without(self.transfer + 1, by_period)

    def last_by_year(self, by_period: np.ndarray) -> np.ndarray:
        """By calendar year, its last period's figure: a closing balance."""
        return self._without(self.transfer, by_period)

    def sum_by_year(self, by_period: np.ndarray) -> np.ndarray:
        """By calendar year, the sum of its periods' amounts."""
        firsts = self.first_by_year(np.arange(len(self.years)))
        return np.add.reduceat(by_period, firsts, axis=-1)

    def _without(self, period: int, by_period: np.ndarray) -> np.ndarray:
        return np.delete(by_period, period, axis=-1) if self.handover.splits_year else by_period
