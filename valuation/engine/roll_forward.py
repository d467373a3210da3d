"""How the GAW moves from each year's opening to its closing balance."""

from dataclasses import replace

import numpy as np

from valuation.engine.asset_base import asset_base, previous_year, total
from valuation.engine.case import Case
from valuation.engine.cohorts import NEVER, Cohorts, to_vintages
from valuation.finance.arrays import Floats
from valuation.text import Text

MOVEMENTS = {
    "opening": Text("Opening", "Beginstand"),
    "investments": Text("Investments", "Investeringen"),
    "contributions": Text("Contributions", "Bijdragen"),
    "indexation": Text("Indexation", "Indexatie"),
    "depreciation": Text("Depreciation", "Afschrijvingen"),
    "retirements": Text("Retirements", "Desinvesteringen"),
    "closing": Text("Closing", "Eindstand"),
}


def roll_forward(case: Case, cohorts: Cohorts) -> dict[str, Floats]:
    """The movements of some of the case's cohorts by year, signed so that they add up to closing.

    A retired row depreciates as usual in its last year; the rest of it is the retirement.
    """
    closing = closing_gaw(case, cohorts)
    opening = previous_year(closing)
    position = cohorts.year - case.years[0]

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

    available = opening + by_year(cohorts.amount) + indexation
    return {
        "opening": opening,
        "investments": by_year(cohorts.amount * cohorts.is_asset),
        "contributions": by_year(cohorts.amount * ~cohorts.is_asset),
        "indexation": indexation,
        "depreciation": closing - retirements - available,
        "retirements": retirements,
        "closing": closing,
    }


def closing_gaw(case: Case, cohorts: Cohorts) -> Floats:
    """The GAW of some of the case's cohorts, by year."""
    gaw: Floats = closing_gaws(case, cohorts)[0]
    return gaw


def closing_gaws(case: Case, cohorts: Cohorts) -> Floats:
    """The same, as draws × years."""
    vintages = to_vintages(cohorts, case.years, case.scenario.transfer_year)
    return total(asset_base(replace(case, vintages=vintages)).gaw)
