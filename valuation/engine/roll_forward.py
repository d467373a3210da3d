"""How the GAW moves from each year's opening to its closing balance."""

from dataclasses import replace

import numpy as np

from valuation.base.messages import Text
from valuation.engine.asset_base import gaw_by_period, total
from valuation.engine.case import Case
from valuation.engine.cohorts import NEVER, Cohorts, sum_by, to_vintages
from valuation.engine.from_year import as_start_gaw
from valuation.engine.groups import previous_period
from valuation.engine.regimes import LINEAR, TariffRegime, regime_of
from valuation.finance.arrays import Floats

MOVEMENTS = {
    "opening": Text("Opening"),
    "investments": Text("Investments"),
    "contributions": Text("Contributions"),
    "indexation": Text("Indexation"),
    "depreciation": Text("Depreciation"),
    "retirements": Text("Retirements"),
    "closing": Text("Closing"),
}
_COHORTS_APART = 200  # At a time: summing by group takes their square.


def roll_forward(case: Case, cohorts: Cohorts) -> dict[str, Floats]:
    """The movements of some of the case's cohorts by year, signed so that they add up to closing.

    A retired row depreciates as usual in its last year; the rest of it is the retirement.
    A handover within a year does not split that year here.
    """
    case = case.in_whole_years
    closing = closing_gaw(case, cohorts)
    opening = previous_period(closing)
    position = cohorts.year - case.time.first_year

    def by_year(amounts: Floats) -> Floats:
        return np.bincount(position, amounts, len(case.years)).astype(float)

    indexation = np.zeros(len(case.years))
    if regime_of(case.scenario.regulation.tariff).is_indexed:
        factor = case.index_factor[0]
        in_first_year = cohorts.amount * (factor[position] ** cohorts.first_share - 1)
        indexation = opening * (factor - 1) + by_year(in_first_year)
        indexation *= case.years >= cohorts.from_year

    retirements = np.zeros(len(case.years))
    if (leaves := cohorts.retired < NEVER).any():
        retired = cohorts.take(leaves)
        a_year_later = replace(retired, retired=retired.retired + 1)
        retirements = closing_gaw(case, retired) - closing_gaw(case, a_year_later)

    return {
        "opening": opening,
        "investments": by_year(cohorts.amount * cohorts.is_asset),
        "contributions": by_year(cohorts.amount * ~cohorts.is_asset),
        "indexation": indexation,
        "depreciation": -_depreciation(case, cohorts),
        "retirements": retirements,
        "closing": closing,
    }


def _depreciation(case: Case, cohorts: Cohorts) -> Floats:
    """From each regime's own rule, and not as the balancing item, so that the sum is a check."""
    regime, first = regime_of(case.scenario.regulation.tariff), cohorts.from_year
    if not cohorts.is_older.any():
        return _written_off(case, cohorts, regime)
    in_the_books = _written_off(case, replace(cohorts, life=cohorts.first_life), LINEAR)
    if first > case.time.last_year:
        return in_the_books
    later = _written_off(case, as_start_gaw(cohorts), regime)
    return np.where(case.years < first, in_the_books, later)


def _written_off(case: Case, cohorts: Cohorts, regime: TariffRegime) -> Floats:
    def per_euro(part: Cohorts) -> Floats:
        return regime.depreciation(case, part) * (case.years <= part.retired[:, None])

    together = np.zeros(len(cohorts.year), int)
    amounts: Floats = sum_by(together, cohorts, per_euro, (1, len(case.years)))[0, 0]
    return amounts


def gaw_per_euro(case: Case, cohorts: Cohorts) -> Floats:
    """Give each cohort's GAW at the handover, for one euro of it."""
    found = []
    for start in range(0, len(cohorts.year), _COHORTS_APART):
        part = cohorts.take(slice(start, start + _COHORTS_APART))
        part, each = replace(part, amount=np.ones(len(part.year))), np.arange(len(part.year))
        vintages = replace(
            case.vintages,
            cohorts=part,
            of_cohort=each,
            year=part.year,
            first_share=part.first_share,
            wacc_year=part.year,
            book_value=part.book_share(case.time.calendar_years),
            apart=True,
        )
        found.append(gaw_by_period(replace(case, vintages=vintages))[0, :, case.transfer])
    return np.concatenate(found)


def closing_gaw(case: Case, cohorts: Cohorts) -> Floats:
    """The GAW of some of the case's cohorts, by period."""
    gaw: Floats = closing_gaws(case, cohorts)[0]
    return gaw


def closing_gaws(case: Case, cohorts: Cohorts) -> Floats:
    """The same, as draws × periods."""
    vintages = to_vintages(cohorts, case.time)
    return total(gaw_by_period(replace(case, vintages=vintages)))
