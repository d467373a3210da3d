"""Which rows a valuation takes in, with which sign and life, and why it leaves the others out."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from valuation.base.errors import InputError
from valuation.base.findings import Answer
from valuation.base.messages import Text, joined, to_type
from valuation.finance.arrays import Flags, Floats, Ints
from valuation.scope import by_date, planned_rows, retirements
from valuation.scope.adjusting import Adjusting, Step, categories_outside
from valuation.scope.kavels import choose_kavel, kavel_names, kavel_shares, with_own_settings
from valuation.scope.lives import about_lives, refuse_missing_lives, standard_lives
from valuation.scope.rows import INLINE, REGISTER, Rows, places
from valuation.scope.signs import with_signs, written_totals
from valuation.settings.categories import CONTRIBUTIONS, OUTSIDE_A_KAVEL
from valuation.settings.index import setting
from valuation.settings.register import RegisterSettings
from valuation.settings.scenario import Scenario

if TYPE_CHECKING:
    from valuation.importers.adjustments import TableOfAdjustments
    from valuation.importers.register.model import Register

STATUSES = {
    "valued": Text("Valued"),
    "other_kavel": Text("Belongs to another kavel"),
    **{
        key: Text("Not handed over: {label:lower}", label=label)
        for key, label in OUTSIDE_A_KAVEL.items()
    },
    "building_pipes": Text("In-building pipes, left out by choice"),
    "after_transfer": Text("After the handover"),
    "in_start_gaw": Text("Replaced by the start-GAW"),
    "excluded": Text("Left out by an adjustment"),
}
STATUS_KEYS = tuple(STATUSES)
VALUED = STATUS_KEYS.index("valued")

# Every `about` that is asked here.
SUBJECTS = (
    *("not_depreciated", "long_lives", *retirements.SUBJECTS),
    *(f"{kind}_refunds" for kind in CONTRIBUTIONS),
)


class NothingToValueError(InputError):
    """Every row is left out."""


@dataclass(frozen=True, eq=False)
class Scope:
    """Every row, each valued for a share of its amount or left out for a reason."""

    scenario: Scenario  # With the kavel's own settings in place.
    register: "Register | None"
    kavel: str
    rows: Rows
    status: Ints  # Positions in STATUS_KEYS.
    share: Floats  # 1 for a valued row, less when it is allocated, 0 when it is left out.
    warnings: tuple[Text, ...]
    adjustments: Adjusting
    adjusted_life: Flags | None  # The rows whose life an adjustment set, if there are any.
    # The assets behind a start-GAW that replaces rows. They earn nothing, but need maintenance.
    replaced: Rows | None = None
    # The share of each row that a start-GAW replaces, had it been valued; None without any.
    replaced_share: Floats | None = None
    # For each replacement that the business case adds, the position of the row that it renews.
    renewed: Ints = field(default_factory=lambda: np.zeros(0, int))

    @property
    def amount_as_read(self) -> float:
        """The total of all rows, before any adjustment."""
        as_read = self.adjustments.as_read.written
        return float(np.append(as_read, self.rows.written[len(as_read) :]).sum())

    @property
    def share_in_books(self) -> Floats:
        """Each row's share, with that of the rows that live on in a start-GAW."""
        if (replaced := self.replaced_share) is None:
            return self.share
        return self.share + np.pad(replaced, (0, len(self.share) - len(replaced)))

    def valued_by_standard_life(self) -> Rows:
        """The rows that count, without a category where no standard life may replace theirs."""
        return replace(self, rows=_by_standard_life(self.rows, self.adjusted_life)).valued()

    def valued(self, among: Flags | None = None) -> Rows:
        """The rows that count, with the part of their amount that counts."""
        return self._all_valued if among is None else self._shares((self.status == VALUED) & among)

    @cached_property
    def _all_valued(self) -> Rows:
        """Several steps ask for these, and a million rows take long to copy."""
        return self._shares(self.status == VALUED)

    def _shares(self, which: Flags) -> Rows:
        rows = replace(self.rows, amount=self.rows.amount * self.share)
        return rows if which.all() else rows.take(np.flatnonzero(which))


def select(
    scenario: Scenario, register: "Register | None", table: "TableOfAdjustments | None" = None
) -> Scope:
    """`table` saves reading the scenario's table of adjustments again."""
    settings = scenario.register or RegisterSettings.model_construct()
    adjusting = Adjusting(register, scenario, table)
    if not len(rows := adjusting.as_read):
        raise InputError(
            Text(
                "There are no assets. Give {file_key}, or rows under {assets}.",
                file_key=setting("register.file"),
                assets=to_type("[[assets]]", setting("assets")),
            )
        )
    kavel = choose_kavel(rows, settings)
    scenario = with_own_settings(scenario, kavel, kavel_names(rows, settings))
    if scenario.business_case.cost_overrun:
        adjusting = Adjusting(register, planned_rows.with_overrun(scenario), adjusting.table)
    return scope_after(adjusting, adjusting.steps, scenario, kavel)


def scope_after(
    adjusting: Adjusting, steps: Sequence[Step], scenario: Scenario, kavel: str
) -> Scope:
    """The scope after these adjustments. With only some, it leaves out what awaits the others."""
    settings, register = scenario.register or RegisterSettings.model_construct(), adjusting.register
    adjusted, handover = adjusting.after(steps), by_date.handover_of(scenario)
    rows, totals = adjusted.rows, written_totals(adjusting.as_read)
    adjusted_life = adjusted.adjusted_life if adjusted.adjusted_life.any() else None
    life = standard_lives(rows, scenario)
    rows = replace(
        rows, life=life if adjusted_life is None else np.where(adjusted_life, rows.life, life)
    )

    status = outside_demarcation(rows, scenario)
    _leave_out(status, adjusted.excluded, "excluded")
    _leave_out(status, rows.year > scenario.transfer_year, "after_transfer")
    if steps:
        totals = written_totals(rows) | totals
    if is_partial := len(steps) < len(adjusting.steps):
        _leave_out(status, _awaits_adjustment(rows, scenario, totals), "excluded")
    stays, comes_later = np.zeros((2, len(rows)), bool)
    dated = []
    if handover.splits_year:
        days = by_date.days_of(register, scenario.assets, adjusted.retired_days)
        in_kavel = np.array([name in (kavel, "") for name in rows.kavels])[rows.kavel]
        counts = in_kavel & (status == VALUED)
        dated = by_date.order_questions(register, adjusted.retired_days, counts, handover)
        comes_later, stays = by_date.later_in_the_year(rows, days, handover)
        _leave_out(status, comes_later, "after_transfer")
    share, warnings = kavel_shares(rows, kavel, status == VALUED, settings, register)
    status[share == 0] = STATUS_KEYS.index("other_kavel")
    if handover.splits_year:
        by_date.refuse_late_start_gaw(rows, status == VALUED, handover, register)
    may_replace = scenario.regulation.start_gaw_replaces or is_partial
    _leave_out(status, _in_start_gaw(rows, status == VALUED, may_replace, register), "in_start_gaw")
    valued = status == VALUED
    if not valued.any():
        reasons = joined(
            (
                Text("{reason:lower}", reason=STATUSES[STATUS_KEYS[code]])
                for code in np.unique(status)
            ),
            "; ",
        )
        other_ground = Answer(
            Text("It is a transport network that is handed over"),
            {"legal_ground": "transport_network"},
        )
        raise NothingToValueError(
            Text(
                "Nothing to value in {transfer_year}. Left out: {reasons}.",
                transfer_year=scenario.transfer_year,
                reasons=reasons,
            ),
            [other_ground] if STATUS_KEYS.index("transport_network") in status else [],
        )

    refuse_missing_lives(rows, valued, register)
    rows, refunds = with_signs(rows, totals, share * valued, register)
    covered = status == STATUS_KEYS.index("in_start_gaw")
    warnings += refunds + about_lives(rows, share, valued, covered, register) + dated
    warnings += adjusting.warnings + planned_rows.about_the_overrun(rows, valued, scenario)
    is_later = comes_later & (status == STATUS_KEYS.index("after_transfer"))
    warnings += retirements.retired_too_early(adjusted, valued | is_later, register)
    if handover.splits_year:
        warnings += retirements.open_orders(steps, rows, valued, handover)
        warnings += by_date.without_a_day(rows, days, share * valued, handover, register)
    replaced = None
    if covered.any():
        behind = _by_standard_life(_kept(rows, stays), adjusted_life)
        replaced = _behind_start_gaw(behind, share, valued, covered)
    scope = Scope(
        scenario,
        register,
        kavel,
        rows,
        status,
        share * valued,
        tuple(warnings),
        adjusting,
        adjusted_life,
        replaced,
        share * covered if covered.any() else None,
    )
    # Only now, since a row that the register retires is not replaced.
    scope = _with_plan(scope)
    return replace(scope, rows=_kept(scope.rows, stays))


def _awaits_adjustment(
    rows: Rows, scenario: Scenario, totals: dict[tuple[str, int], float]
) -> Flags:
    """The rows that cannot be valued as they stand. All adjustments together mend them."""
    settings, handover = scenario.register, by_date.handover_of(scenario)
    unfit = np.isnan(rows.life)
    if len(rows.kavels) > 1 and not (settings and settings.allocation is not None):
        unfit |= (rows.kavel == 0) & (rows.origin == REGISTER)
    if handover.splits_year:
        unfit |= (rows.year == handover.year) & rows.is_kind("start_gaw")
    for kind in CONTRIBUTIONS:
        for origin in (REGISTER, INLINE):
            if (kind, origin) not in totals:
                unfit |= rows.is_kind(kind) & (rows.origin == origin)
    return unfit


def _by_standard_life(rows: Rows, adjusted_life: Flags | None) -> Rows:
    return rows if adjusted_life is None else replace(rows, category=rows.category * ~adjusted_life)


def _kept(rows: Rows, stays: Flags) -> Rows:
    """Without the retirements that fall in year T, but after the handover."""
    if not stays.any():
        return rows
    retired = rows.retired.copy()
    retired[np.flatnonzero(stays)] = 0
    return replace(rows, retired=retired)


def _leave_out(status: Ints, which: Flags, reason: str) -> None:
    status[which & (status == VALUED)] = STATUS_KEYS.index(reason)


def outside_demarcation(rows: Rows, scenario: Scenario) -> Ints:
    """Give each row the status of its category: VALUED, or why that is not handed over."""
    outside = categories_outside(scenario)
    codes = [STATUS_KEYS.index(name) if name in outside else VALUED for name in rows.categories]
    return np.array(codes)[rows.category]


def _in_start_gaw(
    rows: Rows, valued: Flags, may_replace: bool, register: "Register | None"
) -> Flags:
    opening = valued & rows.is_kind("start_gaw")
    if not opening.any():
        return opening
    year = rows.year[opening].max()
    covered: Flags = valued & (rows.year <= year) & ~(opening & (rows.year == year))
    if covered.any() and not may_replace:
        raise InputError(
            Text(
                "{rows}: from {year} or earlier, so the start-GAW of {year} would count"
                " the same assets twice. Remove these rows, or let the start-GAW replace"
                " them.",
                rows=places(rows, covered, register),
                year=year,
            ),
            [
                Answer(
                    Text("The start-GAW replaces these rows"),
                    {"regulation.start_gaw_replaces": True},
                )
            ],
        )
    return covered


def _behind_start_gaw(rows: Rows, share: Floats, valued: Flags, covered: Flags) -> Rows | None:
    """The replaced assets that have a life, which say how long the network runs.

    Rows that cost less than half the start-GAW are not the whole of it. The start-GAW then counts
    too, for what it exceeds twice their cost, so that no stray old row decides alone.
    """
    amount, has_life, is_opening = rows.amount * share, rows.life > 0, rows.is_kind("start_gaw")
    assets = covered & has_life & (is_opening | rows.is_kind("investment"))
    if not assets.any():
        return None
    # An earlier start-GAW counts only where it does not itself replace rows.
    first = rows.year[assets].min()
    stands_alone = not (assets & ~is_opening & (rows.year == first)).any()
    assets &= ~is_opening | ((rows.year == first) & stands_alone)
    opening = valued & has_life & is_opening
    worth, cost = amount[opening].sum(), max(amount[assets].sum(), 0)
    if worth > 2 * cost:
        amount = np.where(opening, amount * (1 - 2 * cost / worth), amount)
        assets |= opening
    return replace(rows, amount=amount).take(assets)


def _with_plan(scope: Scope) -> Scope:
    scenario, rows, valued = scope.scenario, scope.rows, scope.status == VALUED
    added, shares, first = [], [scope.share], scope.renewed
    if scenario.business_case.replace_every:
        rows, successors, first = planned_rows.replacements(rows, valued, scenario)
        added.append(successors)
        shares.append(scope.share[first])
    for received in planned_rows.contributions(rows, valued, scenario):
        added.append(received)
        shares.append((received.year <= planned_rows.last_whole_year(scenario)).astype(float))
    if not added:
        return scope
    share = np.concatenate(shares)
    late = np.where(share[len(rows) :] > 0, VALUED, STATUS_KEYS.index("after_transfer"))
    status = np.concatenate([scope.status, late])
    if (adjusted_life := scope.adjusted_life) is not None:
        adjusted_life = np.append(adjusted_life, adjusted_life[first])
        adjusted_life = np.pad(adjusted_life, (0, len(share) - len(adjusted_life)))
    return replace(
        scope,
        rows=rows.followed_by(*added),
        status=status,
        share=share,
        adjusted_life=adjusted_life,
        renewed=first,
    )
