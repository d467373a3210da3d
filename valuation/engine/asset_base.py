"""The GAW and the capital tariff. Each regime defines the closing GAW; the tariff follows."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from valuation.engine.case import Case
from valuation.engine.cohorts import book_values, sum_by
from valuation.engine.equations.gaw import (
    balance_at_handover,
    capital_tariff,
    opening_weight,
)
from valuation.engine.from_year import regulated_gaw
from valuation.engine.groups import by_group, previous_period, rates
from valuation.engine.regimes import INDEXED, LINEAR, regime_of
from valuation.finance.arrays import Floats
from valuation.finance.discounting import rate_over


@dataclass(frozen=True, eq=False)
class AssetBase:
    """Arrays of draws × groups × periods. `groups.py` says what a group is."""

    rate: Floats  # A year.
    gaw: Floats
    tariff: Floats


def asset_base(case: Case) -> AssetBase:
    vintages = case.vintages
    rate = rates(case, vintages.year)
    gaw = gaw_by_period(case)
    invested = vintages.amount[:, None] * case.time.is_first_in(vintages.year)
    tariff = capital_tariff(
        opening=previous_period(gaw),
        closing=gaw,
        rate=rate_over(rate, case.time.lengths),
        invested=by_group(case, invested[None]),
        paid_ahead=by_group(case, (invested * vintages.first_share[:, None])[None]),
    )
    return AssetBase(rate, gaw, tariff)


def gaw_by_period(case: Case) -> Floats:
    """By group and period."""
    regime = regime_of(case.scenario.regulation.tariff)
    return _by_period(case, partial(regulated_gaw, closing_gaw=regime.closing_gaw))


def book_value(case: Case) -> Floats:
    """By group and period."""
    return _by_period(case, LINEAR.closing_gaw)


def indexed_book_value(case: Case) -> Floats:
    """By group and period."""
    return _by_period(case, INDEXED.closing_gaw)


def land_tariff(case: Case) -> Floats:
    """The tariff after the handover on what is never depreciated, by group and period."""
    time, vintages = case.time, case.vintages
    held = vintages.land[..., None] * (time.calendar_years >= vintages.year[:, None])
    # Land keeps its book value in every regime, indexed or not. These two read nothing else.
    like = INDEXED if regime_of(case.scenario.regulation.tariff).is_indexed else LINEAR
    only_land = replace(case.in_whole_years, vintages=replace(vintages, book_value=held))
    gaw = regulated_gaw(only_land, like.closing_gaw)
    if case.handover.splits_year:
        share = case.handover.share
        opening = opening_weight(share) * _start_of_the_line(case, gaw, vintages.land[..., None])
        gaw = time.with_handover(gaw, balance_at_handover(opening, gaw[..., time.transfer], share))
    rate = rate_over(rates(case, vintages.year), time.lengths)
    return capital_tariff(previous_period(gaw), gaw, rate) * time.is_after_handover


def _by_period(case: Case, closing_gaw: Callable[[Case], Floats]) -> Floats:
    """The regime's balances at the year ends, and at the handover if that lies between two."""
    yearly, handover, vintages = case.in_whole_years, case.handover, case.vintages
    closing = closing_gaw(yearly)
    if not handover.splits_year:
        return closing
    # Each cohort has its own line. A balance is linear in the amounts, so weigh those.
    weighted = vintages.cohorts.weighted_for(handover)
    book = book_values(weighted, vintages.of_cohort, yearly.years)
    balances = closing_gaw(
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
    return previous_period(by_year)[..., case.transfer] + by_group(case, amounts * is_new)[..., 0]


def total(grouped: Floats) -> Floats:
    """Sum over the groups, to draws × periods."""
    return grouped[:, 0] if grouped.shape[1] == 1 else grouped.sum(axis=1)
