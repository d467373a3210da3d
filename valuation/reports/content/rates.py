"""A yearly rate as the range that a valuation uses of it."""

from typing import NamedTuple

from valuation.appraisal.appraisal import Appraisal, years_needed
from valuation.base.messages import Text, percent


class RateRange(NamedTuple):
    low: float
    high: float

    @property
    def in_words(self) -> Text:
        low, high = percent(self.low), percent(self.high)
        return low if low == high else Text("{low} to {high}", low=low, high=high)


def rate_range(appraisal: Appraisal, key: str) -> RateRange:
    """The lowest and the highest value of a yearly rate, in the years that use it."""
    case = appraisal.case
    first, last = years_needed(case, key)
    every = case.by_key(key)
    assert every is not None
    rates = every[0, case.time.first_in(min(first, last)) : case.at(last) + 1]
    return RateRange(float(rates.min()), float(rates.max()))
