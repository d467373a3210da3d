"""The kavel's rows as its books have them, on the way to the rows that are valued."""

from dataclasses import replace

import numpy as np

from valuation.finance.arrays import Flags, Floats
from valuation.scope import by_date
from valuation.scope.lives import standard_lives
from valuation.scope.rows import REGISTER, Rows, name_key
from valuation.scope.scope import VALUED, Scope, outside_demarcation
from valuation.scope.signs import signed_amounts, written_totals
from valuation.settings.register import RegisterSettings


def not_handed_over(scope: Scope) -> Rows:
    """List the kavel's rows outside the demarcation, before any adjustment, on their own lives."""
    rows = outside_among(scope, scope.adjustments.as_read)
    return on_own_lives(rows) if len(rows) else rows


def outside_among(scope: Scope, read: Rows, unallocated: float = 0.0) -> Rows:
    """List the kavel's part of those of these rows that are there but are not handed over.

    `unallocated` is its share in a row without a kavel, where the scenario divides none.
    """
    scenario = scope.scenario
    settings = scenario.register or RegisterSettings.model_construct()
    is_there = (outside_demarcation(read, scenario) != VALUED) & (
        read.year <= scenario.transfer_year
    )
    if not is_there.any():
        return read.take(is_there)
    retired, handover = read.retired, by_date.handover_of(scenario)
    if handover.splits_year:
        days = by_date.days_of(scope.register, scenario.assets)
        comes_later, stays = by_date.later_in_the_year(read, days, handover)
        is_there, retired = is_there & ~comes_later, retired * ~stays
    rows = replace(read, retired=retired).take(is_there)
    share = np.array([name in (scope.kavel, "") for name in rows.kavels], float)[rows.kavel]
    if len(rows.kavels) > 1 or settings.allocation:
        shares = {name_key(name): part for name, part in (settings.allocation or {}).items()}
        own = shares.get(name_key(scope.kavel), 0) if shares else unallocated
        share[(rows.kavel == 0) & (rows.origin == REGISTER)] = own
    amount = signed_amounts(rows, written_totals(read)) * share
    return replace(rows, amount=amount, life=standard_lives(rows, scenario))


def before_start_gaw(scope: Scope) -> Rows:
    """List the valued rows, with those that a start-GAW replaces in its place."""
    share = scope.share_in_books
    if scope.replaced_share is not None:
        is_opening = scope.rows.is_kind("start_gaw") & (share > 0)
        first = scope.rows.year[share > 0].min()
        # Only a start-GAW with nothing before it replaces nothing.
        stands_alone = not ((share > 0) & ~is_opening & (scope.rows.year == first)).any()
        share = share * (~is_opening | ((scope.rows.year == first) & stands_alone))
    return counted(scope, share)


def counted(scope: Scope, share: Floats) -> Rows:
    """List the rows for these shares. A residual value depreciates with its asset."""
    rows = scope.rows
    if not scope.scenario.regulation.residual_values and share is scope.share:
        return scope.valued()
    if scope.register is not None and scope.scenario.regulation.residual_values:
        parts = scope.register.rows["part"]
        # A line's own row stands before its parts.
        own = np.maximum.accumulate(np.arange(len(parts)) * (parts == "").to_numpy())
        residual = np.flatnonzero(parts == "residual")
        lives = {"life": rows.life.copy(), "own_life": rows.own_life.copy()}
        for life in lives.values():
            life[residual] = life[own[residual]]
        rows = replace(rows, life=lives["life"], own_life=lives["own_life"])
    rows = replace(rows, amount=rows.amount * share)
    return rows if share.all() else rows.take(np.flatnonzero(share))


def on_own_lives(rows: Rows) -> Rows:
    """Give each row its own life, or else the standard one. Without either it drops out."""
    life = np.where(np.isnan(rows.own_life), rows.life, rows.own_life)
    has_life: Flags = ~np.isnan(life)
    rows = replace(rows, life=life)
    return rows if has_life.all() else rows.take(has_life)
