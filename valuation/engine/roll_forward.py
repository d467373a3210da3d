"""How the GAW moves from each year's opening to its closing balance."""

from dataclasses import replace

import numpy as np

from valuation.base.messages import Text
from valuation.engine.annuity import balance_per_euro
from valuation.engine.asset_base import asset_base, previous_period, rates, total
from valuation.engine.case import Case
from valuation.engine.cohorts import NEVER, Cohorts, sum_by, to_vintages
from valuation.engine.equations.gaw import indexation_since_investment, later_annuities
from valuation.finance.arrays import Floats
from valuation.finance.discounting import annuity_factor

MOVEMENTS = {
    "opening": Text("Opening"),
    "investments": Text("Investments"),
    "contributions": Text("Contributions"),
    "indexation": Text("Indexation"),
    "depreciation": Text("Depreciation"),
    "retirements": Text("Retirements"),
    "closing": Text("Closing"),
}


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
    if case.scenario.regulation.tariff == "indexed":
        factor = case.index_factor[0]
        in_first_year = cohorts.amount * (factor[position] ** cohorts.first_share - 1)
        indexation = opening * (factor - 1) + by_year(in_first_year)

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
    regime = case.scenario.regulation.tariff

    def per_euro(part: Cohorts) -> Floats:
        if regime == "annuity":
            share = _annuity_repayment(case, part)
        else:
            share = part.in_use(case.years) / np.where(part.life > 0, part.life, 1)[..., None]
        if regime == "indexed":
            level, born = case.price_level[0], part.year[:, None] - case.time.first_year
            share = share * indexation_since_investment(
                level, level[born], case.index_factor[0, born], part.first_share[:, None]
            )
        return share * (case.years <= part.retired[:, None])

    together = np.zeros(len(cohorts.year), int)
    amounts: Floats = sum_by(together, cohorts, per_euro, (1, len(case.years)))[0, 0]
    return amounts


def _annuity_repayment(case: Case, cohorts: Cohorts) -> Floats:
    """Per euro: the year's annuity, less the return in it."""
    years, rate = case.years, rates(case, cohorts.year)
    growth = case.tariff_growth[..., None]
    in_use, share = cohorts.in_use(years), cohorts.first_share[:, None]
    opening = previous_period(balance_per_euro(cohorts, years, rate, growth))
    later = later_annuities(rate, growth, cohorts.life_left(years))
    spread_over = annuity_factor(rate, growth, cohorts.life_left(years - 1))
    with np.errstate(divide="ignore", invalid="ignore"):
        first = share * (1 + share * rate) / (share + later) - share * rate
        then = in_use * opening / spread_over - opening * rate
    return np.where(in_use > 0, np.where(years == cohorts.year[:, None], first, then), 0.0)


def closing_gaw(case: Case, cohorts: Cohorts) -> Floats:
    """The GAW of some of the case's cohorts, by period."""
    gaw: Floats = closing_gaws(case, cohorts)[0]
    return gaw


def closing_gaws(case: Case, cohorts: Cohorts) -> Floats:
    """The same, as draws × periods."""
    vintages = to_vintages(cohorts, case.time)
    return total(asset_base(replace(case, vintages=vintages)).gaw)
