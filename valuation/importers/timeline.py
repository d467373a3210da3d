"""Yearly settings as steps in time, with the series that they name looked up."""

import csv
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from valuation.base.errors import InputError
from valuation.base.messages import Text, joined, quoted, suggestion
from valuation.finance.arrays import Floats, Ints
from valuation.reading.source import SourceFile
from valuation.settings.index import setting
from valuation.settings.keys import named
from valuation.settings.yearly import RateSeries

if TYPE_CHECKING:
    from valuation.wacc.rates import BuildUpLine

ALWAYS = 0
CPI = "cbs-cpi"
_CPI_FILE = Path(__file__).parents[1] / "data" / "cbs-cpi.csv"


@dataclass(frozen=True)
class Timeline:
    """Entries by year, each holding until the next. A plain number is one entry, from ALWAYS."""

    entries: dict[int, float]
    # The last year that a series covers, when no `then` continues it.
    ends: int | None = None
    description: Text | None = None
    build_up: tuple["BuildUpLine", ...] = ()
    source: SourceFile | None = None
    warnings: tuple[Text, ...] = field(default=())

    @property
    def starts(self) -> int:
        return min(self.entries)

    @property
    def last_entry(self) -> int:
        return max(self.entries)

    def over(
        self, years: Ints, drawn: dict[int, Floats] | None = None, *, zero_before: bool = False
    ) -> Floats:
        """The value in each year, as draws × years. `drawn` replaces or adds entries."""
        entries: dict[int, float | Floats] = {**self.entries, **(drawn or {})}
        starts = sorted(entries)
        values = np.column_stack(np.broadcast_arrays(*(entries[start] for start in starts)))
        entry = np.searchsorted(starts, years, side="right") - 1
        by_year = values.astype(float).take(np.maximum(entry, 0), axis=1)
        return by_year * (entry >= 0) if zero_before else by_year


def timeline(key: str, given: float | dict[int, float] | RateSeries) -> Timeline:
    if not isinstance(given, RateSeries):
        return Timeline(_entries(given))
    try:
        series = _look_up(given, is_index=key == "regulation.index")
    except InputError as error:
        raise error.with_answers(lambda answer: answer.under(key)).at(key=setting(key)) from None
    if series.starts == ALWAYS:
        if given.then is not None:
            raise InputError(
                Text(
                    "this is one rate for all years, so {then} has no use.",
                    then=named(RateSeries, "then"),
                ),
                key=setting(key),
            )
        return series
    if given.then is None:
        return replace(series, ends=series.last_entry)
    year = series.last_entry + 1
    description = Text(
        "{origin}; from {year} on, the scenario's own assumption",
        origin=series.description or "",
        year=year,
    )
    return replace(series, entries=series.entries | {year: given.then}, description=description)


def _entries(given: float | dict[int, float]) -> dict[int, float]:
    return dict(given) if isinstance(given, dict) else {ALWAYS: given}


def _look_up(series: RateSeries, *, is_index: bool) -> Timeline:
    if series.file and series.file.suffix.lower() != ".toml":
        from valuation.importers.series import read_series

        entries, source = read_series(series.file, series.column)
        return Timeline(entries, description=joined([series.file.name]), source=source)
    if is_index:
        if series.published != CPI:
            found = quoted(series.published or str(series.file))
            raise InputError(
                Text(
                    "{found} is no price index. {hint}", found=found, hint=suggestion(found, [CPI])
                )
            )
        return _cpi()
    if series.published == CPI:
        raise InputError(
            Text("{cpi} is a price index; expected a rate of return.", cpi=quoted(CPI))
        )

    from valuation.wacc.rates import scenario_rate

    wacc = scenario_rate(series.file or str(series.published))
    return Timeline(
        _entries(wacc.rate), None, wacc.description, wacc.build_up, wacc.source, wacc.warnings
    )


def _cpi() -> Timeline:
    with _CPI_FILE.open(encoding="utf-8", newline="") as file:
        entries = {int(row["year"]): float(row["percent"] + "e-2") for row in csv.DictReader(file)}
    description = Text("Yearly change of the consumer price index, CBS table 70936ned")
    return Timeline(entries, description=description)
