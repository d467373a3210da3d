"""Rules that start in a year. Method: Rules that start in a year.

Before that year an older row follows its books. From then on it is a start-GAW of what was left,
so every regime can start in a year without knowing of it.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from valuation.engine.case import Case
from valuation.engine.cohorts import NEVER, Cohorts
from valuation.engine.groups import by_group
from valuation.finance.arrays import Floats


def regulated_gaw(case: Case, closing_gaw: Callable[[Case], Floats]) -> Floats:
    """Give a regime's balances by group and year, with the book value before its first year."""
    vintages, first = case.vintages, case.vintages.cohorts.from_year
    if not vintages.cohorts.is_older.any():
        return closing_gaw(case)
    in_the_books = by_group(case, vintages.book_value)
    if first > case.time.last_year:
        return in_the_books
    is_older = vintages.year < first
    started = replace(
        vintages,
        cohorts=as_start_gaw(vintages.cohorts),
        year=np.where(is_older, first - 1, vintages.year),
        first_share=vintages.first_share * ~is_older,
    )
    return np.where(case.years < first, in_the_books, closing_gaw(replace(case, vintages=started)))


def as_start_gaw(cohorts: Cohorts) -> Cohorts:
    """Turn each older cohort into a start-GAW: its book value, over the life that it has left."""
    is_older, year = cohorts.is_older, cohorts.from_year - 1
    left = cohorts.book_share(np.array([year]))[..., 0]
    is_gone = is_older & (left == 0)
    amount = cohorts.amount * np.where(is_older, left, 1)
    return replace(
        cohorts,
        year=np.where(is_older, year, cohorts.year),
        first_share=cohorts.first_share * ~is_older,
        amount=amount if len(amount) > 1 else amount[0],
        # What is gone has no amount. It needs some life, or it would pass for land.
        life=np.where(is_gone, 1, np.maximum(cohorts.life - cohorts.age_at_the_change, 0)),
        retired=np.where(cohorts.retired <= year, NEVER, cohorts.retired),
        from_year=0,
        own_life=None,
        rule_life=None,
        earns_as=cohorts.year,
    )
