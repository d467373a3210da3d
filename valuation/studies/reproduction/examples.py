"""The report's examples, valued from their scenario files."""

from functools import cache
from pathlib import Path

from valuation.appraisal.result import Result, value
from valuation.settings.scenario import load

_PACKAGE = Path(__file__).parents[2]
YEAR_ZERO = 2023


def folder() -> Path:
    """A wheel carries a copy of the repository's folder."""
    packaged = _PACKAGE / "data" / "fakton-2023"
    return packaged if packaged.is_dir() else _PACKAGE.parent / "scenarios" / "fakton-2023"


@cache
def example(name: str) -> Result:
    return value(load(folder() / f"{name}.toml"))


def never_handed_over(name: str) -> Result:
    """The example with one owner, until its last asset is written off."""
    result = example(name)
    return value(result.scenario.with_changes({"transfer_year": result.horizon}))


def each_asset(result: Result) -> dict[str, Result]:
    scenario = result.scenario
    return {
        asset.id: value(scenario.with_changes({"assets": [asset]})) for asset in scenario.assets
    }
