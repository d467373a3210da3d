"""Settings as the text of a file, and the other files that a scenario names."""

from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

import tomli_w

from valuation.base.toml_lines import toml_number
from valuation.settings.scenario import Scenario


def files_in(scenario: Scenario) -> list[Path]:
    return list(dict.fromkeys(_paths(scenario.model_dump(exclude_unset=True))))


def _paths(item: object) -> Iterator[Path]:
    if isinstance(item, Path):
        yield item
    elif isinstance(item, dict | list | tuple):
        for each in item.values() if isinstance(item, dict) else item:
            yield from _paths(each)


def scenario_toml(scenario: Scenario, names: Mapping[Path, str]) -> str:
    """The keys that were given, with these names for its files. A doubtful number stays so."""
    settings = {"format": 1} | scenario.model_dump(exclude_unset=True, exclude_none=True)
    unsure = [finding.value for finding in scenario._findings]
    return tomli_w.dumps(as_toml(settings, names, unsure))


def as_toml(
    item: Any, names: Mapping[Path, str] | None = None, unsure: Collection[object] = ()
) -> Any:
    """TOML has only text for keys, and whole numbers read better without a point."""
    if isinstance(item, dict):
        return {str(key): as_toml(value, names, unsure) for key, value in item.items()}
    if isinstance(item, list | tuple):
        return [as_toml(value, names, unsure) for value in item]
    if isinstance(item, Path):
        return (names or {})[item]
    if isinstance(item, float) and item not in unsure:
        return int(item) if item.is_integer() else Decimal(toml_number(item))
    return item
