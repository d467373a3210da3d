"""What a study with one table of results hands to the reports and to Python users."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from valuation.base.findings import Finding
from valuation.reading.source import SourceFile

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Study:
    table: "pd.DataFrame"
    warnings: tuple[Finding, ...]
    sources: tuple[SourceFile, ...] = field(default=(), kw_only=True)

    def frame(self) -> "pd.DataFrame":
        """Give the table to a user, with the warnings in `attrs["warnings"]`."""
        table = reportable(self.table, lambda: self)
        table.attrs["warnings"] = [str(warning) for warning in self.warnings]
        return table


class _Origin(NamedTuple):
    table: "pd.DataFrame"
    result: Callable[[], object]


def reportable(table: "pd.DataFrame", result: Callable[[], object]) -> "pd.DataFrame":
    """Copy a table so that `report()` can find the result behind it."""
    copy = table.copy()
    # Not in `attrs`, which pandas copies into every table made from this one, and into files.
    object.__setattr__(copy, "_valuation_origin", _Origin(table, result))
    return copy


def result_behind(table: object) -> object:
    """Find the result behind a study's table, unless that was changed. All else stays as it is."""
    origin = getattr(table, "__dict__", {}).get("_valuation_origin")
    return origin.result() if origin and origin.table.equals(table) else table
