"""The GAW and the capital tariff. Each regime defines the closing GAW; the tariff follows."""

from dataclasses import dataclass

import numpy as np

from valuation.engine.case import Case
from valuation.engine.cohorts import Cohorts, sum_by
from valuation.finance.arrays import Floats, Ints
from valuation.finance.discounting import annuity_factor, levels


@dataclass(frozen=True, eq=False)
class AssetBase:
    """Arrays of draws × groups × years, where a group is all that earns the same rate.

    That is the whole register under the current WACC, and one vintage under `at_investment`.
    """

    rate: Floats
    gaw: Floats
    tariff: Floats


def asset_base(case: Case) -> AssetBase:
    """tariff(t) = G(t-1) (1 + r) + A (1 + f r) - G(t), where A is what came into service in t."""
    vintages = case.vintages
    new = vintages.amount[:, None] * (case.years == vintages.year[:, None])
    new_in_service = _by_group(case, (new * vintages.first_share[:, None])[None])
    rate = _rates(case, vintages.year)
    gaw = _CLOSING_GAW[case.scenario.regulation.tariff](case)
    opening = previous_year(gaw)
    repaid = opening + _by_group(case, new[None]) - gaw
    return AssetBase(rate, gaw, repaid + (opening + new_in_service) * rate)


def book_value(case: Case) -> Floats:
    """A max(0, 1 - age / L), by group."""
    return _by_group(case, case.vintages.book_value)


def indexed_book_value(case: Case) -> Floats:
    """Book value × m(y)^f × m(y+1) × ... × m(t), by group."""
    vintages, factor = case.vintages, case.index_factor
    level = levels(factor)
    born = vintages.year - case.years[0]
    weight = factor[:, born] ** vintages.first_share / level[:, born]
    if _one_group(case):
        return (weight[:, None] @ vintages.book_value) * level[:, None]
    return weight[..., None] * vintages.book_value * level[:, None]


def _annuity_balance(case: Case) -> Floats:
    """What remains after a tariff that is level, or grows by g, over the life that is left."""
    growth = case.values["regulation.tariff_growth"][..., None]
    years, vintages = case.years, case.vintages

    def per_euro(part: Cohorts) -> Floats:
        rate = _rates(case, part.year)
        since = years - part.year[:, None]
        served = np.where(since == 0, part.first_share[:, None], since > 0)
        # A year takes its own share of what is due, and leaves the share of the later years.
        later = (1 + growth) * annuity_factor(rate, growth, part.life_left(years))
        depreciates = (served > 0) & (part.life > 0)[..., None]
        shares = np.where(depreciates, served + later, 1)
        kept = np.where(depreciates, (1 + served * rate) * later / shares, 1)
        return np.cumprod(kept, axis=-1, dtype=np.float64) * part.in_service(years)

    draws = max(len(case.wacc), len(growth), len(vintages.cohorts.life))
    group = np.zeros_like(vintages.of_cohort) if _one_group(case) else vintages.of_cohort
    return sum_by(group, vintages.cohorts, per_euro, (draws, len(years)))


_CLOSING_GAW = {"linear": book_value, "indexed": indexed_book_value, "annuity": _annuity_balance}


def total(by_group: Floats) -> Floats:
    """Sum over the groups, to draws × years."""
    return by_group[:, 0] if by_group.shape[1] == 1 else by_group.sum(axis=1)


def previous_year(values: Floats) -> Floats:
    shifted = np.zeros_like(values)
    shifted[..., 1:] = values[..., :-1]
    return shifted


def _one_group(case: Case) -> bool:
    return case.scenario.regulation.wacc_basis == "current"


def _by_group(case: Case, by_vintage: Floats) -> Floats:
    return by_vintage.sum(axis=1, keepdims=True) if _one_group(case) else by_vintage


def _rates(case: Case, investment_years: Ints) -> Floats:
    if _one_group(case):
        return case.wacc[:, None]
    return case.wacc[:, investment_years - case.years[0], None]
