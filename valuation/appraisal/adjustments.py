"""What each adjustment changes, and what that does to the value.

An effect is measured with the adjustments above it in place, so the effects add up to the whole.
"""

import datetime
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from valuation.appraisal.appraisal import Appraisal, replaced_cohorts
from valuation.base.messages import Text
from valuation.engine.advised import advised_value
from valuation.engine.case import Case, to_case
from valuation.engine.cohorts import NEVER, Cohorts, one_per_row
from valuation.engine.flows import cash_flows
from valuation.engine.stepwise import RowChange, values_after
from valuation.finance.arrays import Flags, Ints
from valuation.finance.money import HALF_CENT
from valuation.scope.adjusting import Line, Step
from valuation.scope.by_date import days_of
from valuation.scope.lives import standard_lives
from valuation.scope.rows import INLINE, KIND_KEYS, Rows
from valuation.scope.scope import VALUED, NothingToValueError, Scope, scope_after

Figure = str | float | datetime.date | None


class Change(NamedTuple):
    """`old` is None where the row had nothing, or where its rows differ."""

    field: str
    old: Figure
    new: object


class AdjustmentLine(NamedTuple):
    place: Text
    id: str
    line: int | None  # None for several.
    sheet: str
    description: str
    rows: int  # How many lines it matched.
    exclude: bool
    amount: float  # Of those lines together, as read.
    changes: tuple[Change, ...]
    reason: str
    effect: float


class Adjusted(NamedTuple):
    """A row that cannot be valued without its adjustment is not in `value_before`."""

    value_before: float
    lines: tuple[AdjustmentLine, ...]


# A dossier shows the effects in four files, and they can take a run of the engine each.
_KNOWN: WeakKeyDictionary[Appraisal, Adjusted] = WeakKeyDictionary()


def adjusted(appraisal: Appraisal) -> Adjusted:
    """List each adjustment with its effect on the value."""
    if appraisal not in _KNOWN:
        _KNOWN[appraisal] = _adjusted(appraisal)
    return _KNOWN[appraisal]


def _adjusted(appraisal: Appraisal) -> Adjusted:
    scope, value = appraisal.scope, float(appraisal.advised.value[0])
    if not (steps := scope.adjustments.steps):
        return Adjusted(value, ())
    values = _values_quickly(appraisal)
    # Some changes reach other rows too: a start-GAW's, or one that moves a planned subsidy.
    if values is None or abs(values[-1] - value) > HALF_CENT + 1e-13 * abs(appraisal.gaw):
        scopes = (_scope(scope, steps[:count]) for count in range(len(steps)))
        values = [*(_value(appraisal, earlier) for earlier in scopes), value]
    effects = (round(new - old, 6) + 0.0 for old, new in pairwise(values))
    return Adjusted(values[0], tuple(_described(scope, list(effects))))


def _scope(final: Scope, steps: tuple[Step, ...]) -> Scope | None:
    if len(steps) == len(final.adjustments.steps):
        return final
    try:
        return scope_after(final.adjustments, steps, final.scenario, final.kavel)
    except NothingToValueError:
        return None


def _case(appraisal: Appraisal, scope: Scope, rows: Rows, until: int = 0) -> Case:
    return to_case(
        scope.scenario,
        appraisal.cohorts_of(rows),
        appraisal.case.timelines,
        until=until,
        replaced=replaced_cohorts(scope),
        plan=appraisal.plan,
    )


def _value(appraisal: Appraisal, scope: Scope | None) -> float:
    if scope is None:
        return 0.0
    case = _case(appraisal, scope, scope.valued())
    return float(advised_value(case, cash_flows(case)).value[0])


class _Owned(NamedTuple):
    """Rows, each with the position of the written row that it comes from; -1 for none."""

    rows: Rows
    owner: Ints

    def where(self, which: Flags) -> "_Owned":
        return _Owned(self.rows.take(which), self.owner[which])

    def of(self, owners: Ints) -> "_Owned":
        return self.where(np.isin(self.owner, owners))


class _State(NamedTuple):
    """What the adjusted rows add to a scope."""

    valued: _Owned
    network: _Owned
    last_years: Ints  # Of depreciation, for every written row, and then for all planned ones.


def _state(scope: Scope, touched: Ints) -> _State:
    written = len(scope.adjustments.as_read)
    owner = np.full(len(scope.rows), -1)
    owner[: written + len(scope.renewed)] = np.concatenate([np.arange(written), scope.renewed])
    network = valued = _Owned(scope.valued(), owner[scope.status == VALUED])
    parts = [valued]
    if (behind := scope.replaced) is not None:
        first_inline = written - len(scope.scenario.assets)
        parts.append(_Owned(behind, behind.position + first_inline * (behind.origin == INLINE)))
        own = valued.where(~valued.rows.is_kind("start_gaw"))
        network = _Owned(own.rows.followed_by(behind), np.append(own.owner, parts[1].owner))
    year = scope.scenario.transfer_year
    last_years = np.full(written + 1, year)
    for rows, owners in parts:
        each = one_per_row(rows, scope.scenario.regulation, year)
        np.maximum.at(last_years, owners, each.written_off[0] * (each.retired == NEVER))
    return _State(valued.of(touched), network.of(touched), last_years)


def _rounds(steps: tuple[Step, ...]) -> list[int]:
    """Each step's round, from 1. No two steps of one round are about the same row."""
    rounds: list[int] = []
    last: dict[int, int] = {}
    for step in steps:
        rounds.append(1 + max(last.get(at, 0) for at in step.rows.tolist()))
        last |= dict.fromkeys(step.rows.tolist(), rounds[-1])
    return rounds


def _values_quickly(appraisal: Appraisal) -> list[float] | None:
    """Before any step and after each, where a step changes its own rows only."""
    steps = appraisal.scope.adjustments.steps
    rounds, touched = _rounds(steps), np.concatenate([step.rows for step in steps])
    scopes = []
    for count in range(max(rounds) + 1):
        done = tuple(step for step, its in zip(steps, rounds, strict=True) if its <= count)
        if (scope := _scope(appraisal.scope, done)) is None:
            return None
        scopes.append(scope)
    states = [_state(scope, touched) for scope in scopes]

    def difference(old: _Owned, new: _Owned, step: Step) -> Cohorts | None:
        gone = old.of(step.rows).rows
        rows = replace(gone, amount=-gone.amount).followed_by(new.of(step.rows).rows)
        return appraisal.cohorts_of(rows) if len(rows) else None

    def changes() -> Iterator[RowChange]:
        last_years = states[0].last_years.copy()
        for step, its in zip(steps, rounds, strict=True):
            old, new = states[its - 1], states[its]
            last_years[step.rows] = new.last_years[step.rows]
            yield RowChange(
                difference(old.valued, new.valued, step),
                difference(old.network, new.network, step),
                int(last_years.max()),
            )

    to_come = (replace(s.valued.rows, amount=0 * s.valued.rows.amount) for s in states[1:])
    until = max(int(state.last_years.max()) for state in states)
    case = _case(appraisal, scopes[0], scopes[0].valued().followed_by(*to_come), until)
    return [_value(appraisal, scopes[0]), *values_after(case, changes())]


def _described(scope: Scope, effects: list[float]) -> Iterator[AdjustmentLine]:
    rows = scope.adjustments.as_read
    lives = standard_lives(rows, scope.scenario)
    days = days_of(scope.register, scope.scenario.assets).retired

    def cost(line: Line) -> float:
        parts = (at for part, at in line.parts.items() if part in ("", "residual", "disposal"))
        return float(sum(rows.written[at] for at in parts))

    def old(field: str, line: Line) -> Figure:
        at = line.parts[""]
        year, day = int(rows.retired[at]), int(days[at])
        figures: dict[str, Figure] = {
            "amount": cost(line),
            "life": None if np.isnan(lives[at]) else float(lives[at]),
            "category": rows.categories[rows.category[at]] or None,
            "kind": KIND_KEYS[rows.kind[at]],
            "kavel": rows.kavels[rows.kavel[at]] or None,
            "retired": datetime.date(year, *divmod(day, 100))
            if year and day % 100
            else year or None,
        }
        return figures[field]

    for step, effect in zip(scope.adjustments.steps, effects, strict=True):
        adjustment, first, is_one = step.adjustment, step.lines[0], len(step.lines) == 1
        changes = []
        for field, new in adjustment.changes.items():
            were = {old(field, line) for line in step.lines}
            changes.append(Change(field, were.pop() if len(were) == 1 else None, new))
        yield AdjustmentLine(
            place=step.place,
            id=first.id if is_one else adjustment.id or "",
            line=first.number or None if is_one else None,
            sheet=first.sheet if is_one else "",
            description=first.description if is_one else "",
            rows=len(step.lines),
            exclude=adjustment.exclude,
            amount=sum(map(cost, step.lines)),
            changes=tuple(changes),
            reason=adjustment.reason,
            effect=effect,
        )
