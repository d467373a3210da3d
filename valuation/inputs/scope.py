"""Which rows a valuation takes in, with which sign and life, and why it leaves the others out."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from valuation.errors import InputError
from valuation.finance.arrays import Flags, Floats, Ints
from valuation.finance.money import HALF_CENT
from valuation.inputs import by_date, plan
from valuation.inputs.categories import CONTRIBUTIONS, KINDS, NOT_HANDED_OVER
from valuation.inputs.kavels import choose_kavel, kavel_names, kavel_shares, with_own_settings
from valuation.inputs.register.settings import RegisterSettings
from valuation.inputs.rows import INLINE, REGISTER, Rows, gather, places
from valuation.inputs.scenario import Scenario
from valuation.messages import Text, euros, joined
from valuation.questions import ask
from valuation.setting_names import setting

if TYPE_CHECKING:
    from valuation.inputs.register.model import Register

STATUSES = {
    "valued": Text("Valued"),
    "other_kavel": Text("Belongs to another kavel"),
    **{
        key: Text("Not handed over: {label:lower}", label=label)
        for key, label in NOT_HANDED_OVER.items()
    },
    "building_pipes": Text("In-building pipes, left out by choice"),
    "after_transfer": Text("After the handover"),
    "in_start_gaw": Text("Replaced by the start-GAW"),
}
STATUS_KEYS = tuple(STATUSES)
VALUED = STATUS_KEYS.index("valued")

# Beyond this, a life is more likely in months than in years.
_LONGEST_USUAL_LIFE = 120
# Every `about` that is asked here.
SUBJECTS = ("not_depreciated", "long_lives", *(f"{kind}_refunds" for kind in CONTRIBUTIONS))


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
    # The assets behind a start-GAW that replaces rows. They earn nothing, but need maintenance.
    replaced: Rows | None = None

    def valued(self, among: Flags | None = None) -> Rows:
        """The rows that count, with the part of their amount that counts."""
        which = self.status == VALUED if among is None else (self.status == VALUED) & among
        rows = replace(self.rows, amount=self.rows.amount * self.share)
        return rows if which.all() else rows.take(np.flatnonzero(which))


def select(scenario: Scenario, register: "Register | None") -> Scope:
    settings = scenario.register or RegisterSettings.model_construct()
    rows = gather(register, scenario.assets)
    if not len(rows):
        raise InputError(
            Text(
                "There are no assets. Give {file_key}, or rows under [[assets]].",
                file_key=setting("register.file"),
            )
        )
    kavel = choose_kavel(rows, settings)
    scenario = with_own_settings(scenario, kavel, kavel_names(rows, settings))

    status = _outside_demarcation(rows, settings)
    _leave_out(status, rows.year > scenario.transfer_year, "after_transfer")
    handover, stays = by_date.handover_of(scenario), np.zeros(len(rows), bool)
    if handover.splits_year:
        days = by_date.days_of(register, scenario.assets)
        comes_later, stays = by_date.later_in_the_year(rows, days, handover)
        _leave_out(status, comes_later, "after_transfer")
    share, warnings = kavel_shares(rows, kavel, status == VALUED, settings, register)
    status[share == 0] = STATUS_KEYS.index("other_kavel")
    if handover.splits_year:
        by_date.refuse_late_start_gaw(rows, status == VALUED, handover, register)
    _leave_out(status, _in_start_gaw(rows, status == VALUED, scenario, register), "in_start_gaw")
    valued = status == VALUED
    if not valued.any():
        reasons = joined(
            (
                Text("{reason:lower}", reason=STATUSES[STATUS_KEYS[code]])
                for code in np.unique(status)
            ),
            "; ",
        )
        raise NothingToValueError(
            Text(
                "Nothing to value in {transfer_year}. Left out: {reasons}.",
                transfer_year=scenario.transfer_year,
                reasons=reasons,
            )
        )

    rows = _with_lives(rows, valued, scenario, register)
    rows, refunds = _with_signs(rows, share * valued, register)
    covered = status == STATUS_KEYS.index("in_start_gaw")
    warnings += refunds + _doubtful_lives(rows, share, valued, covered, register)
    if handover.splits_year:
        warnings += by_date.without_a_day(rows, days, share * valued, handover, register)
    replaced = (
        _behind_start_gaw(_kept(rows, stays), share, valued, covered) if covered.any() else None
    )
    scope = Scope(
        scenario, register, kavel, rows, status, share * valued, tuple(warnings), replaced
    )
    # Only now, since a row that the register retires is not replaced.
    scope = _with_plan(scope)
    return replace(scope, rows=_kept(scope.rows, stays))


def _kept(rows: Rows, stays: Flags) -> Rows:
    """Without the retirements that fall in year T, but after the handover."""
    if not stays.any():
        return rows
    retired = rows.retired.copy()
    retired[np.flatnonzero(stays)] = 0
    return replace(rows, retired=retired)


def _leave_out(status: Ints, which: Flags, reason: str) -> None:
    status[which & (status == VALUED)] = STATUS_KEYS.index(reason)


def _outside_demarcation(rows: Rows, settings: RegisterSettings) -> Ints:
    outside = [*NOT_HANDED_OVER, *([] if settings.building_pipes else ["building_pipes"])]
    codes = [STATUS_KEYS.index(name) if name in outside else VALUED for name in rows.categories]
    return np.array(codes)[rows.category]


def _in_start_gaw(
    rows: Rows, valued: Flags, scenario: Scenario, register: "Register | None"
) -> Flags:
    opening = valued & rows.is_kind("start_gaw")
    if not opening.any():
        return opening
    year = rows.year[opening].max()
    covered: Flags = valued & (rows.year <= year) & ~(opening & (rows.year == year))
    if covered.any() and not scenario.regulation.start_gaw_replaces:
        raise InputError(
            Text(
                "{rows}: from {year} or earlier, so the start-GAW of {year} would count the same"
                " assets twice. Remove these rows, or set regulation.start_gaw_replaces = true.",
                rows=places(rows, covered, register),
                year=year,
            )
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


def _with_lives(rows: Rows, valued: Flags, scenario: Scenario, register: "Register | None") -> Rows:
    life = rows.life
    if lives := scenario.regulation.lives:
        standard = np.array([lives.get(name, np.nan) for name in rows.categories])[rows.category]
        # A start-GAW has a remaining life, which no standard life replaces.
        life = np.where(np.isnan(standard) | rows.is_kind("start_gaw"), life, standard)
    if (blank := np.isnan(life)).any():
        life = np.where(blank & rows.in_category("land"), 0.0, life)
        if (missing := valued & np.isnan(life)).any():
            raise InputError(
                Text(
                    "{rows}: no life. Expected a life in years, or a standard life for the row's"
                    " category in {lives_key}.",
                    rows=places(rows, missing, register),
                    lives_key=setting("regulation.lives"),
                )
            )
    return replace(rows, life=life)


def _with_signs(rows: Rows, share: Floats, register: "Register | None") -> tuple[Rows, list[Text]]:
    """In each file, the sign of a kind's total means "received", which lowers the GAW."""
    amount, valued = rows.amount.copy(), share > 0
    warnings: list[Text] = []
    for kind in CONTRIBUTIONS:
        if not (of_kind := rows.is_kind(kind)).any():
            continue
        for origin in (REGISTER, INLINE):
            group = of_kind & (rows.origin == origin)
            total = amount[group].sum()
            if abs(total) < HALF_CENT and (np.abs(amount[group & valued]) >= HALF_CENT).any():
                raise InputError(
                    Text(
                        "{rows}: the {kind:lower} rows add up to zero, so it is unclear which were"
                        " received and which refunded. Write the refunds as investments.",
                        rows=places(rows, group, register),
                        kind=KINDS[kind],
                    )
                )
            amount[group] *= -1 if total > 0 else 1
        if (refunds := of_kind & valued & (amount > 0)).any():
            where, total = places(rows, refunds, register), (amount * share)[refunds].sum()
            warnings.append(
                ask(
                    Text(
                        "{where}: the sign differs from that of the file's {kind:lower} total, so"
                        " this counts as a refund and raises the GAW ({total}). If it was received,"
                        " give it the sign of the others.",
                        where=where,
                        kind=KINDS[kind],
                        total=euros(total),
                    ),
                    about=f"{kind}_refunds",
                    euros=total,
                )
            )
    return replace(rows, amount=amount), warnings


def _doubtful_lives(
    rows: Rows, share: Floats, valued: Flags, covered: Flags, register: "Register | None"
) -> list[Text]:
    warnings: list[Text] = []
    if (endless := valued & (rows.life == 0) & ~rows.in_category("land")).any():
        where, total = places(rows, endless, register), (rows.amount * share)[endless].sum()
        warnings.append(
            ask(
                Text(
                    "{where}: life 0, but not land. It is never depreciated and keeps its full"
                    " value ({total}). Give it a life, or the category land.",
                    where=where,
                    total=euros(total),
                ),
                about="not_depreciated",
                euros=total,
            )
        )
    if (long := (valued | covered) & (rows.life > _LONGEST_USUAL_LIFE)).any():
        where, total = places(rows, long, register), (rows.amount * share)[long].sum()
        warnings.append(
            ask(
                Text(
                    "{where}: a life of over {longest_usual_life} years, on {total}. Check that it"
                    " is not in months; {lives_key} sets a life by category.",
                    where=where,
                    longest_usual_life=_LONGEST_USUAL_LIFE,
                    total=euros(total),
                    lives_key=setting("regulation.lives"),
                ),
                about="long_lives",
                euros=total,
            )
        )
    return warnings


def _with_plan(scope: Scope) -> Scope:
    scenario, rows, valued = scope.scenario, scope.rows, scope.status == VALUED
    added, shares = [], [scope.share]
    if scenario.business_case.replace_every:
        rows, successors, first = plan.replacements(rows, valued, scenario)
        added.append(successors)
        shares.append(scope.share[first])
    for received in plan.contributions(rows, valued, scenario):
        added.append(received)
        shares.append((received.year <= scenario.transfer_year).astype(float))
    if not added:
        return scope
    share = np.concatenate(shares)
    late = np.where(share[len(rows) :] > 0, VALUED, STATUS_KEYS.index("after_transfer"))
    status = np.concatenate([scope.status, late])
    return replace(scope, rows=rows.followed_by(*added), status=status, share=share)
