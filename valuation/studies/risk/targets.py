"""The inputs that a simulation or a sensitivity can vary, found by the path of their key."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text, listing, quoted, suggestion
from valuation.engine.case import BACKLOG, SINGLE_KEYS, YEARLY_KEYS, value_at
from valuation.finance.arrays import Flags, Floats
from valuation.importers.timeline import ALWAYS
from valuation.settings.categories import CATEGORIES, recognise_category
from valuation.settings.index import setting

ALL_LIVES = "lives"  # No key of the scenario: a factor on every life but a start-GAW's.
STANDARD_LIFE = "regulation.lives"
DISCOUNT_RATE = "regulation.discount_rate"
LEEGLOOP = "connections.leegloop"
OVERRUN = "business_case.cost_overrun"
WHOLE_NUMBER_KEYS = ("transfer_year", "connections.leegloop_from", "transfer_costs.life")
_PLAN_KEYS = (
    *("business_case.bak", "business_case.subsidy"),
    *("business_case.replacement_inflation", OVERRUN),
)
_RATE_KEYS = (
    "regulation.wacc",
    "regulation.index",
    "regulation.tariff_growth",
    "parties.hurdle_rate",
    "business_case.replacement_inflation",
    DISCOUNT_RATE,
    LEEGLOOP,
    OVERRUN,
)
PATHS = (*YEARLY_KEYS, BACKLOG, *SINGLE_KEYS, *WHOLE_NUMBER_KEYS, *_PLAN_KEYS, ALL_LIVES)


@dataclass(frozen=True)
class Target:
    path: str
    key: str
    # "rows" changes which rows or years there are, so each value needs a run of its own.
    # "future" moves every year after the handover as much as the value lies from `base`.
    acts_on: Literal["entry", "future", "single", "lives", "rows"]
    base: float | None  # None where the scenario leaves it open.
    entry: int | None = None  # The year of a table's entry, or ALWAYS for a plain number.
    category: str | None = None

    @property
    def is_rate(self) -> bool:
        return self.key in _RATE_KEYS


def find_target(appraisal: Appraisal, path: str) -> Target:
    """In a table by year this is the last entry, unless the path ends in another entry's year."""
    scenario = appraisal.scenario
    head, _, tail = path.rpartition(".")
    if path == ALL_LIVES:
        return Target(path, path, "lives", 1.0)
    if head == STANDARD_LIFE:
        category = recognise_category(tail)
        if category is None or category not in appraisal.scope.rows.categories:
            present = [name for name in appraisal.scope.rows.categories if name in CATEGORIES]
            hint = suggestion(tail, present) if present else Text("No row has a known category.")
            raise InputError(Text("no row has this category. {hint}", hint=hint), key=setting(path))
        return Target(path, head, "lives", scenario.regulation.lives.get(category), None, category)
    if path in (*SINGLE_KEYS, *WHOLE_NUMBER_KEYS, *_PLAN_KEYS):
        base = appraisal.handover.year if path == "transfer_year" else value_at(scenario, path)
        assert not isinstance(base, dict)
        return Target(path, path, "single" if path in SINGLE_KEYS else "rows", base)

    key, year = (head, int(tail)) if tail.isdecimal() and len(tail) == 4 else (path, None)
    if key not in (*YEARLY_KEYS, BACKLOG):
        known = (*PATHS, *(f"{STANDARD_LIFE}.{name}" for name in CATEGORIES))
        raise InputError(
            Text(
                "{key} is no input that can vary. {hint}",
                key=quoted(path),
                hint=suggestion(key, known),
            ),
            key=setting(path),
        )
    entries = _entries(appraisal, key)
    if (year is not None and year not in entries) or (key == BACKLOG and not entries):
        years = listing(sorted(entries.keys() - {ALWAYS})) or Text("none")
        raise InputError(
            Text("no such entry. The years in {table} are: {years}.", table=key, years=years),
            key=setting(path),
        )
    entry = year or max(entries, default=ALWAYS)
    pays_bak = scenario.business_case.bak and key in ("connections.planned", "connections.actual")
    return Target(path, key, "rows" if pays_bak else "entry", entries.get(entry), entry)


def find_targets(appraisal: Appraisal, paths: list[str]) -> list[Target]:
    targets = [find_target(appraisal, path) for path in paths]
    seen: dict[object, str] = {}
    for target in targets:
        same = (target.key, target.entry, target.category)
        if same in seen:
            raise InputError(
                Text(
                    "{seen} and {path} are the same input.",
                    seen=quoted(seen[same]),
                    path=quoted(target.path),
                )
            )
        seen[same] = target.path
    return targets


def changes_for(appraisal: Appraisal, values: dict[Target, float]) -> dict[str, object]:
    """The changes to the scenario that a single valuation with these values would have."""
    changes: dict[str, object] = {}
    for target, value in values.items():
        if target.category:
            changes[f"{target.key}.{target.category}"] = value
        elif target.entry not in (None, ALWAYS):
            table = changes.setdefault(target.key, dict(_entries(appraisal, target.key)))
            assert isinstance(table, dict)
            table[target.entry] = value
        elif target.key != ALL_LIVES:
            changes[target.key] = value
    return changes


def possible(appraisal: Appraisal, target: Target, values: Floats) -> Flags:
    """Which values the scenario would accept for this input."""
    low, high = 0.0, limits.MAX_AMOUNT
    if target.is_rate:
        low, high = 0 if target.key == LEEGLOOP else limits.MIN_RATE, math.nextafter(1, 0)
    elif target.key == ALL_LIVES:
        cohorts = appraisal.case.vintages.cohorts
        longest = max(cohorts.first_life.max(), cohorts.network_life.max())
        low, high = 0.01, limits.MAX_LIFE / max(longest, 1)
    elif target.key == STANDARD_LIFE:
        high = limits.MAX_LIFE
    elif target.key == "connections.planned":
        low = 1 / limits.MAX_AMOUNT
    return (values >= low) & (values <= high)


def can_hand_over_in(base: Appraisal, year: int) -> bool:
    """Within a year, a handover may come before the first row, or before that year's start-GAW."""
    rows = base.scope.rows
    doubtful = (base.case.vintages.year[0], *rows.year[rows.is_kind("start_gaw")])
    if base.handover.splits_year and year in doubtful:
        try:
            base.with_changes({"transfer_year": year})
        except InputError:
            return False
    return True


def refuse_impossible(appraisal: Appraisal, target: Target, value: float) -> None:
    """Raise the error that a single valuation with this value would give."""
    # Another value for an entry changes no row and no year, so only the settings can refuse it.
    judge = appraisal.scenario if target.acts_on == "entry" else appraisal
    try:
        judge.with_changes(changes_for(appraisal, {target: value}))
    except InputError as error:
        raise _cannot_be(target, value, error.text) from None
    if not possible(appraisal, target, np.array(value)):
        why = Text(
            "Expected a factor such as 1.2, which keeps every life within {most} years.",
            most=limits.MAX_LIFE,
        )
        raise _cannot_be(target, value, why)


def _cannot_be(target: Target, value: float, why: Text) -> InputError:
    name = setting(target.path)
    sentence = Text("{key} cannot be {value}. {why}", key=name, value=value, why=why)
    return InputError(sentence, key=setting(target.path))


def with_leegloop_start(appraisal: Appraisal) -> Appraisal:
    """Where the scenario does not say when customers start to leave, that is at the handover."""
    scenario = appraisal.scenario
    if scenario.connections.leegloop_start is not None:
        return appraisal
    return appraisal.with_changes({"connections.leegloop_from": appraisal.handover.year})


def _entries(appraisal: Appraisal, key: str) -> dict[int, float]:
    if key == BACKLOG:
        return appraisal.scenario.maintenance.backlog
    timeline = appraisal.case.timelines.get(key)
    return timeline.entries if timeline else {}
