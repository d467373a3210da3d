"""The GAW and the capital tariff. Each regime defines the closing GAW; the tariff follows."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from valuation.engine.annuity import balance_at_steady_rates, balance_per_euro
from valuation.engine.case import Case
from valuation.engine.cohorts import Cohorts, book_values, sum_by
from valuation.engine.equations.gaw import (
    balance_at_handover,
    capital_tariff,
    indexation_since_investment,
    opening_weight,
)
from valuation.finance.arrays import Floats, Ints
from valuation.finance.discounting import rate_over

# The balance at the end of each year, by group, of a case in whole years.
_Regime = Callable[[Case], Floats]


@dataclass(frozen=True, eq=False)
class AssetBase:
    """Arrays of draws × groups × periods, where a group is all that earns the same rate.

    That is the whole register under the current WACC, and one vintage under `at_investment`.
    """

    rate: Floats  # A year.
    gaw: Floats
    tariff: Floats


def asset_base(case: Case) -> AssetBase:
    vintages = case.vintages
    rate = rates(case, vintages.year)
    gaw = _by_period(case, _REGIMES[case.scenario.regulation.tariff])
    invested = vintages.amount[:, None] * case.time.is_first_in(vintages.year)
    tariff = capital_tariff(
        opening=previous_period(gaw),
        closing=gaw,
        rate=rate_over(rate, case.time.lengths),
        invested=_by_group(case, invested[None]),
        paid_ahead=_by_group(case, (invested * vintages.first_share[:, None])[None]),
    )
    return AssetBase(rate, gaw, tariff)


def book_value(case: Case) -> Floats:
    """By group and period."""
    return _by_period(case, _linear)


def indexed_book_value(case: Case) -> Floats:
    """By group and period."""
    return _by_period(case, _indexed)


def land_tariff(case: Case) -> Floats:
    """The tariff after the handover on what is never depreciated, by group and period."""
    time, vintages = case.time, case.vintages
    held = vintages.land[..., None] * (time.calendar_years >= vintages.year[:, None])
    regime = _indexed if case.scenario.regulation.tariff == "indexed" else _linear
    gaw = regime(replace(case.in_whole_years, vintages=replace(vintages, book_value=held)))
    if case.handover.splits_year:
        share = case.handover.share
        opening = opening_weight(share) * _start_of_the_line(case, gaw, vintages.land[..., None])
        gaw = time.with_handover(gaw, balance_at_handover(opening, gaw[..., time.transfer], share))
    rate = rate_over(rates(case, vintages.year), time.lengths)
    return capital_tariff(previous_period(gaw), gaw, rate) * time.is_after_handover


def _linear(case: Case) -> Floats:
    return _by_group(case, case.vintages.book_value)


def _indexed(case: Case) -> Floats:
    vintages, level = case.vintages, case.price_level
    born = vintages.year - case.time.first_year
    # Summed at price level 1 and raised afterwards, no array needs draws × vintages × years.
    to_level_one = indexation_since_investment(
        1.0, level[:, born], case.index_factor[:, born], vintages.first_share
    )
    return _weighted_by_group(case, to_level_one, vintages.book_value) * level[:, None]


def _annuity(case: Case) -> Floats:
    growth, years, vintages = case.tariff_growth, case.years, case.vintages
    cohorts, rate = vintages.cohorts, rates(case, vintages.year)
    draws = max(len(rate), len(growth), len(cohorts.life))
    group = np.zeros_like(vintages.of_cohort) if _one_group(case) else vintages.of_cohort
    if draws > 1 and len(cohorts.life) == 1 and (rate == rate[..., :1]).all():
        return balance_at_steady_rates(cohorts, group, years, rate[..., 0], growth)

    def per_euro(part: Cohorts) -> Floats:
        return balance_per_euro(part, years, rates(case, part.year), growth[..., None])

    return sum_by(group, cohorts, per_euro, (draws, len(years)))


_REGIMES: dict[str, _Regime] = {"linear": _linear, "indexed": _indexed, "annuity": _annuity}


def _by_period(case: Case, regime: _Regime) -> Floats:
    """The regime's balances at the year ends, and at the handover if that lies between two."""
    yearly, handover, vintages = case.in_whole_years, case.handover, case.vintages
    closing = regime(yearly)
    if not handover.splits_year:
        return closing
    # Each cohort has its own line. A balance is linear in the amounts, so weigh those.
    weighted = vintages.cohorts.weighted_for(handover)
    book = book_values(weighted, vintages.of_cohort, yearly.years)
    balances = regime(
        replace(yearly, vintages=replace(vintages, cohorts=weighted, book_value=book))
    )
    amounts = sum_by(
        vintages.of_cohort, weighted, lambda part: np.ones((len(part.year), 1)), (len(book), 1)
    )
    opening = _start_of_the_line(case, balances, amounts)
    at_handover = balance_at_handover(opening, closing[..., case.transfer], handover.share)
    return case.time.with_handover(closing, at_handover)


def _start_of_the_line(case: Case, by_year: Floats, amounts: Floats) -> Floats:
    """Year T's opening balance, in which the vintages of that year count for their amounts."""
    is_new = (case.vintages.year == case.handover.year)[:, None]
    return previous_period(by_year)[..., case.transfer] + _by_group(case, amounts * is_new)[..., 0]


def total(by_group: Floats) -> Floats:
    """Sum over the groups, to draws × periods."""
    return by_group[:, 0] if by_group.shape[1] == 1 else by_group.sum(axis=1)


def previous_period(values: Floats) -> Floats:
    shifted = np.zeros_like(values)
    shifted[..., 1:] = values[..., :-1]
    return shifted


def rates(case: Case, investment_years: Ints) -> Floats:
    """What rows of these years earn a year. It broadcasts to draws × rows × periods."""
    if _one_group(case):
        return case.wacc[:, None]
    return case.wacc[:, investment_years - case.time.first_year, None]


def _one_group(case: Case) -> bool:
    return case.scenario.regulation.wacc_basis == "current"


def _by_group(case: Case, by_vintage: Floats) -> Floats:
    return by_vintage.sum(axis=1, keepdims=True) if _one_group(case) else by_vintage


def _weighted_by_group(case: Case, weights: Floats, by_vintage: Floats) -> Floats:
    return weights[:, None] @ by_vintage if _one_group(case) else weights[..., None] * by_vintage
