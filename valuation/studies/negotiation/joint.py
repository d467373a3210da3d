"""The scenario that follows from how each point is settled. An open point follows our side."""

import copy
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from pydantic import BaseModel

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.sources import sources_in_force
from valuation.base.messages import Language, Text, joined
from valuation.base.words import folded
from valuation.settings.scenario import Scenario
from valuation.studies.bridge.differences import BESIDE_THE_VALUE, HANDOVER, PLAN_KEYS
from valuation.studies.negotiation.points import Differences, Point

Settings = dict[str, Any]
# An engagement's other fields are one appraiser's own.
_SHARED_WORDS = ("transferor", "transferee", "interest", "description", "existing_agreements")
_NAMING = {"id", "line", "sheet", "all_matches"}


class Settlement(BaseModel):
    """`values` has what lies between, by a setting's path or an adjustment's key."""

    side: Literal["ours", "theirs", "between"]
    values: dict[str, Any] = {}
    reason: str = ""


OURS, THEIRS = Settlement(side="ours"), Settlement(side="theirs")


def joint_scenario(
    differences: Differences, settled: Mapping[Point, Settlement], language: Language
) -> Scenario:
    """`settled` has every point. Raises InputError where the choices do not go together."""
    sides = differences.sides
    given = [side.scenario.model_dump(exclude_unset=True, exclude_none=True) for side in sides]
    sources = [*map(sources_in_force, sides)]
    base = int(any(point.reads and how.side == "theirs" for point, how in settled.items()))
    settings = _shared(copy.deepcopy(given[base]), given[0])
    settings["sources"] = _without(sources[base], "adjustments", "adjustments_table", "uncertainty")
    for point, how in settled.items():
        for key in point.keys:
            paths = HANDOVER if key in HANDOVER else (key,)
            # Beside a value in between, what only they give may be needed: the start of leegloop.
            is_theirs = how.side == "between" and _at(given[0], key) is None and not point.reads
            side = int(how.side == "theirs" or is_theirs)
            is_typed = not how.values.keys().isdisjoint(paths)
            own = {p: s for p, s in sources[side].items() if _is_of(p, paths)}
            for path in paths:
                _put(settings, path, how.values.get(path) if is_typed else _at(given[side], path))
            settings["sources"] = _without(settings["sources"], *paths) | (
                {paths[0]: _agreed(how, language)} if is_typed else own
            )
            if key in PLAN_KEYS and side != base:
                settings["accept"] = _accepted_of_the_plan(sides[base], sides[side])
    settings["adjustments"] = _adjustments(differences, settled, language)
    return Scenario.model_validate({key: it for key, it in settings.items() if it not in ({}, [])})


def _shared(settings: Settings, ours: Settings) -> Settings:
    """Take out what is one side's own. What cannot change the value is ours."""
    for name in ("name", "kavels", "uncertainty", "adjustments_table", *BESIDE_THE_VALUE):
        settings.pop(name, None)
    words = {key: it for key, it in ours.get("engagement", {}).items() if key in _SHARED_WORDS}
    beside = {name: ours[name] for name in BESIDE_THE_VALUE if name in ours}
    return settings | beside | {"engagement": words}


def _at(settings: Settings, path: str) -> Any:
    table, _, name = path.rpartition(".")
    return (settings.get(table, {}) if table else settings).get(name)


def _put(settings: Settings, path: str, value: Any) -> None:
    table, _, name = path.rpartition(".")
    own = settings.setdefault(table, {}) if table else settings
    own.pop(name, None)
    if value is not None:
        own[name] = value


def _is_of(path: str, keys: Sequence[str]) -> bool:
    """Tell whether a source is that of one of these keys, or of an entry in it."""
    return path in keys or path.startswith(tuple(key + mark for key in keys for mark in ".["))


def _without(sources: Mapping[str, str], *keys: str) -> dict[str, str]:
    return {path: source for path, source in sources.items() if not _is_of(path, keys)}


def _agreed(how: Settlement, language: Language) -> str:
    return joined([Text("Agreed by both parties"), how.reason], ": ").to(language)


def _accepted_of_the_plan(base: Appraisal, owner: Appraisal) -> dict[str, str]:
    """An accepted question keeps a plan's reading, so it goes with that plan."""

    def about_its_plan(side: Appraisal) -> set[str]:
        asked = {getattr(each, "about", "") for each in side.plan.warnings} if side.plan else set()
        return {*map(folded, asked | (side.plan.given.accepted if side.plan else set()))}

    old, new = about_its_plan(base), about_its_plan(owner)
    kept = {key: why for key, why in base.scenario.accept.items() if folded(key) not in old}
    return kept | {key: why for key, why in owner.scenario.accept.items() if folded(key) in new}


def _adjustments(
    differences: Differences, settled: Mapping[Point, Settlement], language: Language
) -> list[Settings]:
    """Each side's come in their own order. Those of a table become entries of the scenario."""
    by_row = {row: how for point, how in settled.items() for row in point.rows}
    taken: list[Settings] = []
    between: dict[str, Settings] = {}
    for side, name in zip(differences.sides, ("ours", "theirs"), strict=True):
        for step in side.scope.adjustments.steps:
            how = by_row.get(row := differences.row_of(step), OURS)
            given = step.adjustment.model_dump(exclude_defaults=True)
            if how.side == name:
                taken.append(given)
            elif how.side == "between" and not how.values.keys() & {"amount", "life"}:
                taken += [given] * (name == "ours")
            elif how.side == "between":
                named = {key: it for key, it in given.items() if key in _NAMING}
                ours = step.adjustment.changes if name == "ours" else {}
                typed = {key: how.values[key] for key in ("amount", "life") if key in how.values}
                reason = {"reason": _agreed(how, language)}
                between[row] = between.get(row, named) | ours | typed | reason
    return [*taken, *between.values()]
