"""Rows reduced to cohorts, and cohorts summed to vintages.

Every formula is linear in a row's amount. So rows that share year, life and retirement are one
cohort, and whatever the rates do not affect is summed once, by year of investment.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from valuation.base import limits
from valuation.engine.equations.gaw import (
    age,
    balance_at_handover,
    book_value_per_euro,
    book_value_with_change,
    life_after_change,
    life_left,
    opening_weight,
)
from valuation.engine.equations.value import part_in_use, running_share
from valuation.finance.arrays import Flags, Floats, Ints
from valuation.finance.time_axis import Handover, TimeAxis
from valuation.scope.rows import KIND_KEYS, Rows
from valuation.settings.regulation import Regulation

NEVER = limits.LAST_YEAR + limits.MAX_LIFE + 1
FIRST_YEAR_SHARES = {"next": 0.0, "half": 0.5, "full": 1.0}
_CELLS_PER_PASS = 250_000


@dataclass(frozen=True, eq=False)
class Cohorts:
    """Sorted by year, and then by `first_share`."""

    year: Ints
    first_share: Floats  # f: the part of its first year that it is in service.
    amount: Floats
    life: Floats  # draws × cohorts; 0 is not depreciated.
    retired: Ints  # NEVER unless it is retired by the transfer year.
    kind: Ints
    category: Ints  # All 0 unless reduced by category.
    # Where the rules start in a year, `life` is the age at which an older cohort is written off.
    # It follows from these two, as draws × cohorts: see `with_lives`.
    from_year: int = 0
    own_life: Floats | None = None  # nan without one.
    rule_life: Floats | None = None
    earns_as: Ints | None = None  # The year whose WACC it keeps, if that is not `year`.

    def with_lives(self, rule: Floats, own: Floats | None = None) -> Self:
        """Give the same cohorts the lives of the rules, and perhaps other lives of their own."""
        own = self.own_life if own is None else own
        if own is None:
            return replace(self, life=rule)
        first = np.where(np.isnan(own), rule, own)
        life = np.where(self.is_older, life_after_change(first, rule, self.age_at_the_change), rule)
        return replace(self, life=life, own_life=own, rule_life=rule)

    def with_first_year(self, first_year: str) -> Self:
        """Give the same cohorts another convention for their first year."""
        is_opening = self.kind == KIND_KEYS.index("start_gaw")
        other = replace(self, first_share=np.where(is_opening, 0.0, FIRST_YEAR_SHARES[first_year]))
        return other if self.rule_life is None else other.with_lives(self.rule_life)

    @property
    def is_older(self) -> Flags:
        """Whether it was there before the rules started."""
        return self.year < self.from_year

    @property
    def age_at_the_change(self) -> Floats:
        """At the end of the year before the rules start; 0 for a later cohort."""
        return age(self.from_year - 1, self.year, self.first_share) * self.is_older

    @property
    def first_life(self) -> Floats:
        """The life by which it depreciates in its first years: draws × cohorts."""
        if self.own_life is None or self.rule_life is None:
            return self.life
        own = np.where(np.isnan(self.own_life), self.rule_life, self.own_life)
        return np.where(self.is_older & (self.life > 0), own, self.life)

    @property
    def network_life(self) -> Floats:
        """The age up to which it counts for the running share and the horizon."""
        if self.rule_life is None:
            return self.life
        return np.maximum(self.life, self.rule_life) * (self.life > 0)

    @property
    def wacc_year(self) -> Ints:
        return self.year if self.earns_as is None else self.earns_as

    @property
    def is_asset(self) -> Flags:
        return np.array([key in ("investment", "start_gaw") for key in KIND_KEYS])[self.kind]

    @property
    def first_outlay_year(self) -> int:
        return int((self.year - (self.first_share > 0)).min())

    @property
    def written_off(self) -> Ints:
        """The last year in which it counts, were it not retired: draws × cohorts."""
        years: Ints = np.ceil(self.network_life - self.first_share).astype(int)
        return self.year + years

    def take(self, which: slice | Flags) -> Self:
        return replace(self, **{name: column[..., which] for name, column in self.columns.items()})

    @property
    def columns(self) -> dict[str, Any]:
        return {name: each for name, each in vars(self).items() if isinstance(each, np.ndarray)}

    def age(self, years: Ints) -> Floats:
        """At the end of each year: cohorts × years."""
        return age(years, self.year[:, None], self.first_share[:, None])

    def life_left(self, years: Ints) -> Floats:
        """At the end of each year: draws × cohorts × years."""
        return life_left(self.life[..., None], self.age(years))

    def in_service(self, years: Ints) -> Flags:
        return (years >= self.year[:, None]) & (years < self.retired[:, None])

    def in_use(self, years: Ints) -> Floats:
        """u: the part of each year in which it depreciates, were it not retired."""
        since = years - self.year[:, None]
        age_before = np.maximum(since - 1 + self.first_share[:, None], 0)
        served = np.where(since == 0, self.first_share[:, None], since > 0)
        return np.clip(self.life[..., None] - age_before, 0, served)

    def book_share(self, years: Ints) -> Floats:
        """The book value per euro at the end of each year: draws × cohorts × years."""
        life, age = self.life[..., None], self.age(years)
        if self.own_life is None:
            return book_value_per_euro(life, age) * self.in_service(years)
        first, change = self.first_life[..., None], self.age_at_the_change[:, None]
        return book_value_with_change(first, life, change, age) * self.in_service(years)

    def book_value_at(self, handover: Handover) -> float:
        """Add up the book values at the handover, without a time axis. There are no draws."""
        return float(self.amount @ self.book_share_at(handover))

    def book_share_at(self, handover: Handover) -> Floats:
        """Give each cohort's book value at the handover, for one euro of it."""
        opening, closing = self.book_share(handover.year + np.array([-1, 0]))[0].T
        if not handover.splits_year:
            return np.asarray(closing)
        weight = replace(self, amount=np.ones(len(self.year))).weighted_for(handover).amount
        opening = weight * (opening + (self.year == handover.year))
        return balance_at_handover(opening, closing, handover.share)

    def weighted_for(self, handover: Handover) -> Self:
        """With each amount times the part of its opening balance that still counts at the date.

        Where lives are drawn, the amounts become draws × cohorts, which `sum_by` accepts.
        """
        life_ends = self.life - age(handover.year - 1, self.year, self.first_share)
        weight = opening_weight(handover.share, np.where(self.life > 0, life_ends, 1))
        amounts = self.amount * weight * (self.retired == NEVER)
        return replace(self, amount=amounts if len(amounts) > 1 else amounts[0])


@dataclass(frozen=True, eq=False)
class Vintages:
    """Cohorts summed by year and first-year share."""

    cohorts: Cohorts
    of_cohort: Ints
    year: Ints
    first_share: Floats
    wacc_year: Ints
    amount: Floats
    book_value: Floats  # draws × vintages × calendar years
    land: Floats  # draws × vintages: what is handed over and never depreciated.
    replaced: Cohorts | None  # The assets that a start-GAW stands for, where they are known.
    running_share: Floats  # s, as draws × periods; 1 up to the handover.
    horizon: Ints  # draws
    apart: bool = False  # Whether each vintage is a group of its own, whatever it earns.


def to_cohorts(
    rows: Rows, regulation: Regulation, transfer_year: int, *, by_category: bool = False
) -> Cohorts:
    """Add up the rows that depreciate alike."""
    return reduced(rows, regulation, transfer_year, by_category=by_category)[0]


def reduced(
    rows: Rows, regulation: Regulation, transfer_year: int, *, by_category: bool = False
) -> tuple[Cohorts, Ints]:
    """Give the cohorts, and each row's place among them.

    Rows are reduced by one integer key, whose order is the order that `Cohorts` promises.
    """
    retired = np.where(rows.retired > transfer_year, 0, rows.retired)
    lives, life_code = _numbered(rows.life)
    if regulation.from_year is not None:
        own = np.nan_to_num(rows.own_life, nan=-1) * (rows.year < regulation.from_year)
        lives, life_code = _numbered(_numbered(own)[1] * len(lives) + life_code)
    # A start-GAW has the lowest first-year share, so it sorts first.
    kind_code = (rows.kind - KIND_KEYS.index("start_gaw")) % len(KIND_KEYS)
    category = rows.category if by_category else np.zeros(len(rows), int)
    sizes = (NEVER, len(KIND_KEYS), NEVER, len(lives), len(rows.categories) if by_category else 1)
    key = np.ravel_multi_index((rows.year, kind_code, retired, life_code, category), sizes)
    keys, code = _numbered(key)
    order = np.argsort(keys)
    example = np.empty(len(keys), int)
    example[code] = np.arange(len(rows))
    cohorts = replace(
        one_per_row(rows.take(example[order]), regulation, transfer_year),
        amount=np.bincount(code, rows.amount)[order].astype(float),
        category=category[example[order]],
    )
    return cohorts, np.argsort(order)[code]


def one_per_row(rows: Rows, regulation: Regulation, transfer_year: int) -> Cohorts:
    """Make each row a cohort, in the rows' own order."""
    cohorts = Cohorts(
        year=rows.year,
        first_share=np.where(
            rows.is_kind("start_gaw"), 0.0, FIRST_YEAR_SHARES[regulation.first_year]
        ),
        amount=rows.amount,
        life=without_noise(rows.life)[None],
        retired=np.where((rows.retired == 0) | (rows.retired > transfer_year), NEVER, rows.retired),
        kind=rows.kind,
        category=rows.category,
    )
    if regulation.from_year is None:
        return cohorts
    cohorts = replace(cohorts, from_year=regulation.from_year)
    return cohorts.with_lives(cohorts.life, without_noise(rows.own_life)[None])


def _numbered(values: np.ndarray) -> tuple[np.ndarray, Ints]:
    """The distinct values in any order, and each value's place among them."""
    if len(values) < 10_000:
        return np.unique(values, return_inverse=True)
    import pandas as pd

    codes, distinct = pd.factorize(values)  # Hashing, unlike sorting, is linear in the rows.
    return distinct, codes


def without_noise(life: Floats) -> Floats:
    """A computed life of 15.000000000000002 must not add a year to the horizon."""
    nearest_half = np.round(2 * life) / 2
    return np.where((np.abs(life - nearest_half) < 1e-9) & (nearest_half > 0), nearest_half, life)


def horizon_of(cohorts: Cohorts, transfer_year: int, replaced: Cohorts | None = None) -> Ints:
    """H for each draw: the last year in which a row handed over depreciates, and at least T.

    The assets behind a start-GAW are handed over too, and may outlast its mean life.
    """
    horizon: Ints = cohorts.written_off.max(
        axis=1, initial=transfer_year, where=cohorts.retired == NEVER
    )
    return horizon if replaced is None else np.maximum(horizon, horizon_of(replaced, transfer_year))


def to_vintages(cohorts: Cohorts, time: TimeAxis, replaced: Cohorts | None = None) -> Vintages:
    _, first, of_cohort = np.unique(
        cohorts.year + cohorts.first_share / 2, return_index=True, return_inverse=True
    )
    land = cohorts.amount * ((cohorts.life == 0) & (cohorts.retired == NEVER))
    return Vintages(
        cohorts=cohorts,
        of_cohort=of_cohort,
        year=cohorts.year[first],
        first_share=cohorts.first_share[first],
        wacc_year=cohorts.year[first],
        amount=np.bincount(of_cohort, cohorts.amount).astype(float),
        book_value=book_values(cohorts, of_cohort, time.calendar_years),
        land=np.add.reduceat(land, first, axis=1),
        replaced=replaced,
        running_share=running_shares(network(cohorts, replaced), time),
        horizon=horizon_of(cohorts, time.handover.year, replaced),
    )


def book_values(cohorts: Cohorts, group: Ints, years: Ints) -> Floats:
    """At the end of each year, as draws × groups × years."""
    shape = (len(cohorts.life), len(years))
    return sum_by(group, cohorts, lambda part: part.book_share(years), shape)


def sum_by(
    group: Ints, cohorts: Cohorts, per_euro: Callable[[Cohorts], Floats], shape: tuple[int, int]
) -> Floats:
    """Sum amount × `per_euro` within each rising `group`, as draws × groups × years."""
    draws, years = shape
    total = np.zeros((draws, group[-1] + 1, years))
    for part in passes(len(group), draws * years):
        groups = np.arange(group[part][0], group[part][-1] + 1)
        amounts = (group[part] == groups[:, None]) * cohorts.amount[..., None, part]
        own = cohorts if amounts.shape[-1] == len(group) else cohorts.take(part)
        total[:, groups[0] : groups[-1] + 1] += amounts @ per_euro(own)
    return total


def passes(cohorts: int, cells_per_cohort: int) -> Iterator[slice]:
    """Slices of cohorts that keep memory flat, however many lives a register has."""
    size = max(1, _CELLS_PER_PASS // cells_per_cohort)
    return (slice(start, start + size) for start in range(0, cohorts, size))


def network(cohorts: Cohorts, replaced: Cohorts | None) -> Cohorts:
    """The assets handed over, written off or not, with a start-GAW's own assets in its place.

    They come in no order.
    """
    if replaced is not None:
        both = (cohorts.take(cohorts.kind != KIND_KEYS.index("start_gaw")), replaced)
        draws, columns = max(len(part.life) for part in both), dict[str, Any]()
        for name in cohorts.columns:
            parts = [part.columns[name] for part in both]
            if parts[0].ndim > 1:
                parts = [np.broadcast_to(each, (draws, each.shape[1])) for each in parts]
            columns[name] = np.concatenate(parts, axis=-1)
        cohorts = replace(cohorts, **columns)
    return cohorts.take(cohorts.is_asset & (cohorts.retired == NEVER))


def running_shares(assets: Cohorts, time: TimeAxis) -> Floats:
    """s by period, over the assets that have a life; 1 up to the handover.

    Dividing by the survivors alone would let one small row carry the whole network's maintenance.
    """
    in_use, invested = in_use_and_invested(assets, time)
    share = np.ones((len(in_use), len(time.years)))
    share[:, time.is_after_handover] = running_share(in_use, invested)
    return share


def in_use_and_invested(assets: Cohorts, time: TimeAxis) -> tuple[Floats, Floats]:
    """Σ A u, as draws × the periods after the handover, and Σ A."""
    year, after = time.handover.year, time.is_after_handover
    # Both count from the end of year T, so both can be negative.
    life_ends = assets.network_life - age(year, assets.year, assets.first_share)
    starts = (time.years - year - time.lengths)[after]
    amounts = assets.amount * (assets.life > 0)
    in_use = np.zeros((len(amounts), len(starts)))
    for part in passes(len(assets.year), in_use.size + 1):
        parts = part_in_use(life_ends[:, part, None] - starts, time.lengths[after])
        in_use += (amounts[:, None, part] @ parts)[:, 0]
    return in_use, amounts.sum(axis=1, keepdims=True)
