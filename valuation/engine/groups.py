"""Arrays of draws × groups × periods, where a group is all that earns the same rate.

That is the whole register under the current WACC, and one vintage under `at_investment`.
"""

from collections.abc import Callable

import numpy as np

from valuation.engine.case import Case
from valuation.engine.cohorts import Cohorts, sum_by
from valuation.finance.arrays import Floats, Ints


def rates(case: Case, investment_years: Ints) -> Floats:
    """What rows of these years earn a year. It broadcasts to draws × rows × periods."""
    if case.scenario.regulation.wacc_basis == "current":
        return case.wacc[:, None]
    return case.wacc[:, investment_years - case.time.first_year, None]


def group_of_cohort(case: Case) -> Ints:
    of_cohort = case.vintages.of_cohort
    return np.zeros_like(of_cohort) if _one_group(case) else of_cohort


def by_group(case: Case, by_vintage: Floats) -> Floats:
    return by_vintage.sum(axis=1, keepdims=True) if _one_group(case) else by_vintage


def weighted_by_group(case: Case, weights: Floats, by_vintage: Floats) -> Floats:
    return weights[:, None] @ by_vintage if _one_group(case) else weights[..., None] * by_vintage


def cohorts_by_group(case: Case, per_euro: Callable[[Cohorts], Floats], draws: int) -> Floats:
    """Sum each cohort's amount × `per_euro`, which gives draws × cohorts × years."""
    return sum_by(group_of_cohort(case), case.vintages.cohorts, per_euro, (draws, len(case.years)))


def previous_period(values: Floats) -> Floats:
    shifted = np.zeros_like(values)
    shifted[..., 1:] = values[..., :-1]
    return shifted


def _one_group(case: Case) -> bool:
    return case.scenario.regulation.wacc_basis == "current" and not case.vintages.apart
