"""The keys in which appraisals differ."""

from collections.abc import Collection, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from valuation.appraisal.appraisal import Appraisal
from valuation.engine.case import YEARLY_KEYS
from valuation.importers.opening import context_of
from valuation.importers.timeline import ALWAYS
from valuation.settings.register import RegisterSettings
from valuation.settings.scenario import Scenario

HANDOVER = ("transfer_year", "transfer_date")
NO_INPUTS = frozenset(
    {"format", "name", "accept", "engagement", "sources", "uncertainty", "kavels"}
)
# These move other figures only. Whatever is in neither set counts, so no new key is overlooked.
BESIDE_THE_VALUE = ("draft", "parties", "comparison", "transfer_costs")
_OF_THE_BUSINESS_CASE = (
    *("other_cash_flows", "subsidy_limits", "rented_share", "heat_storage", "cofinancing"),
    *("long_lives", "enterprise"),
)
TABLES = ("register", "regulation", "connections", "maintenance", "business_case")
_ALL_TABLES = (*TABLES, "parties", "comparison", "transfer_costs")
_DEMARCATION = ("kavel", "allocation", "building_pipes")
# A file is read once for each side, so the keys that decide its reading change as one.
_READING = (
    *(
        f"register.{name}"
        for name in RegisterSettings.model_fields
        if name not in (*_DEMARCATION, "books")
    ),
    "regulation.residual_values",
)
# A register's contributions are not read where the scenario deducts its own.
_OWN_CONTRIBUTIONS = ("assets", "business_case.bak", "business_case.subsidy")
PLAN_KEYS = ("maintenance.plan", "maintenance.plan_settings")
ADJUSTMENT_KEYS = ("adjustments", "adjustments_table")
_RATES = ("regulation.wacc", "regulation.index", "regulation.discount_rate", "parties.hurdle_rate")
_WORDS_ONLY = ("reason", "description")
_NO_REGISTER = RegisterSettings.model_construct()


def table_of(scenario: Scenario, name: str) -> BaseModel:
    table: BaseModel | None = getattr(scenario, name) if name else scenario
    return table or _NO_REGISTER


def value_of(scenario: Scenario, key: str) -> Any:
    table, _, name = key.rpartition(".")
    return getattr(table_of(scenario, table), name)


def differing_keys(appraisals: Collection[Appraisal]) -> list[str]:
    """In the scenario's own order. The handover is one key, whether a year or a date gives it.

    An appraisal's scenario has its kavel's own settings in place, so those count as any other.
    """
    first, *others = appraisals
    keys = [
        key for key in _keys(first.scenario) if any(_differs(first, other, key) for other in others)
    ]
    if all(first.handover == other.handover for other in others):
        return keys
    has_a_date = any(appraisal.scenario.transfer_date for appraisal in appraisals)
    return ["transfer_date" if has_a_date else "transfer_year", *keys]


def can_change_the_value(key: str) -> bool:
    table, _, name = key.partition(".")
    if table == "business_case":
        return name not in _OF_THE_BUSINESS_CASE
    return table not in BESIDE_THE_VALUE and key != "register.books"


def reading_of(scenario: Scenario) -> str:
    """All that the reading of its register depends on."""
    file = value_of(scenario, "register.file")
    settings = table_of(scenario, "register").model_dump(exclude={"file", "books"})
    return repr((file and file.resolve(), settings, context_of(scenario)))


def register_keys(first: Appraisal, second: Appraisal, keys: Collection[str]) -> list[str]:
    """Those of the differing keys that decide whose reading of the register counts."""
    one, other = first.scope.register, second.scope.register
    deciding = {key for key in keys if key in _READING}
    if one is other or not (deciding or (one and other and not one.rows.equals(other.rows))):
        return []
    registers = [register for register in (one, other) if register]
    parts = {part for register in registers for part in register.rows["part"].unique()}
    kinds = context_of(first.scenario).contributions ^ context_of(second.scenario).contributions
    if kinds & parts or (kinds and any(len(register.layouts) > 1 for register in registers)):
        deciding |= set(_OWN_CONTRIBUTIONS)
    if "residual" in parts:
        deciding.add("register.building_pipes")
    # What is left is the spelling of a kavel's name.
    return [key for key in keys if key in (deciding or ("register.kavel", "register.allocation"))]


def _differs(first: Appraisal, other: Appraisal, key: str) -> bool:
    one, two = first.scope.register, other.scope.register
    if key == "register.file" and one and two and one is not two:
        # An accepted question may keep another reading of the same file.
        is_alike = context_of(first.scenario).accepted == context_of(other.scenario).accepted
        if not is_alike and not one.rows.equals(two.rows):
            return True
    return bool(content_of(first, key) != content_of(other, key))


def _keys(scenario: Scenario) -> Iterator[str]:
    for name in Scenario.model_fields:
        if name in _ALL_TABLES:
            yield from (f"{name}.{field}" for field in type(table_of(scenario, name)).model_fields)
        elif name not in NO_INPUTS and name not in HANDOVER:
            yield name


def content_of(appraisal: Appraisal, key: str) -> Any:
    """A series counts by its rates and a file by its fingerprint, whatever they are called."""
    if key in YEARLY_KEYS:
        steps = appraisal.case.timelines.get(key)
        if steps and key in _RATES:
            return _changes_of_rate(steps.entries), steps.ends
        return steps and (steps.entries, steps.ends)
    if key == "register.file":
        register = appraisal.scope.register
        return register and register.source and register.source.sha256
    plain = _plain(value_of(appraisal.scenario, key), appraisal)
    if key == "maintenance.plan" and appraisal.plan:
        # An accepted question may keep another reading of the same file.
        return plain, appraisal.plan.given.accepted
    return plain


def _changes_of_rate(entries: dict[int, float]) -> list[tuple[int, float]]:
    """The first rate also holds before its year, and one that repeats the last changes nothing."""
    steps = sorted(entries.items())
    return [(ALWAYS, steps[0][1]), *(new for old, new in pairwise(steps) if new[1] != old[1])]


def fingerprint(appraisal: Appraisal, path: Path) -> str:
    """Empty for a file that was not read."""
    return next((file.sha256 for file in appraisal.sources if file.path == path.absolute()), "")


def _plain(value: Any, appraisal: Appraisal) -> Any:
    if isinstance(value, Path):
        return fingerprint(appraisal, value) or value
    if isinstance(value, BaseModel):
        return {name: _plain(own, appraisal) for name, own in value if name not in _WORDS_ONLY}
    if isinstance(value, tuple):
        return [_plain(item, appraisal) for item in value]
    return value
