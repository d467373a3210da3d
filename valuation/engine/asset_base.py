"""The GAW and the capital tariff. Each regime defines the closing GAW; the tariff follows."""

from dataclasses import dataclass, replace

import numpy as np

from valuation.engine.annuity import balance_at_steady_rates, balance_per_euro
from valuation.engine.case import Case
from valuation.engine.cohorts import Cohorts, sum_by
from valuation.finance.arrays import Floats, Ints
from valuation.finance.discounting import levels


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
    rate = rates(case, vintages.year)
    gaw = _CLOSING_GAW[case.scenario.regulation.tariff](case)
    opening = previous_year(gaw)
    repaid = opening + _by_group(case, new[None]) - gaw
    return AssetBase(rate, gaw, repaid + (opening + new_in_service) * rate)


def land_tariff(case: Case) -> Floats:
    """The tariff after the handover on what is never depreciated, by group."""
    vintages = case.vintages
    held = vintages.land[..., None] * (case.years >= case.scenario.transfer_year)
    land = replace(case, vintages=replace(vintages, book_value=held))
    is_indexed = case.scenario.regulation.tariff == "indexed"
    gaw = indexed_book_value(land) if is_indexed else book_value(land)
    tariff = previous_year(gaw) * (1 + rates(case, vintages.year)) - gaw
    tariff[..., case.transfer] = 0
    return tariff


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
    growth, years, vintages = case.values["regulation.tariff_growth"], case.years, case.vintages
    cohorts, rate = vintages.cohorts, rates(case, vintages.year)
    draws = max(len(rate), len(growth), len(cohorts.life))
    group = np.zeros_like(vintages.of_cohort) if _one_group(case) else vintages.of_cohort
    if draws > 1 and len(cohorts.life) == 1 and (rate == rate[..., :1]).all():
        return balance_at_steady_rates(cohorts, group, years, rate[..., 0], growth)

    def per_euro(part: Cohorts) -> Floats:
        return balance_per_euro(part, years, rates(case, part.year), growth[..., None])

    return sum_by(group, cohorts, per_euro, (draws, len(years)))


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


def rates(case: Case, investment_years: Ints) -> Floats:
    """What rows of these years earn, in a shape that broadcasts to draws × rows × years."""
    if _one_group(case):
        return case.wacc[:, None]
    return case.wacc[:, investment_years - case.years[0], None]
