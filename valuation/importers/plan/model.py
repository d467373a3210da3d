"""A maintenance plan as it was read, and what its lines cost in each year."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from valuation.base.findings import is_accepted
from valuation.base.messages import Text, euros, plural
from valuation.finance.arrays import Floats, Ints
from valuation.reading.source import SourceFile
from valuation.settings.maintenance import AfterPlan

Kind = Literal["maintenance", "backlog", "investment"]


@dataclass(frozen=True)
class PlanLine:
    """One piece of work. Amounts are euros, in the plan's own prices.

    line        Its line in the file, or row in the sheet.
    cost        Of doing it once. Where only year columns give it, their last amount.
    cycle       In years, or None. Under 1 for work that is done several times a year.
    by_year     Its amount in every year column, zeros too; empty if it has none.
    has_kind    Whether the plan states its kind.
    with_a_day  Those of its first and last year that the plan gives as a date.
    """

    line: int
    sheet: str | None
    code: str
    description: str
    kind: Kind
    cost: float
    first_year: int
    cycle: float | None = None
    last_year: int | None = None
    by_year: Mapping[int, float] = field(default_factory=dict)
    has_kind: bool = True
    with_a_day: tuple[int, ...] = ()


class SkippedLine(NamedTuple):
    line: int
    text: str
    reason: Text


class ColumnFate(NamedTuple):
    """`field` is one of FIELDS, or "" if the column is not read. `rule` is what decided that."""

    header: str
    field: str
    rule: str
    evidence: Text


@dataclass
class Given:
    """What the rest of the scenario says, and which of that a reading has come to rest on."""

    accept: Mapping[str, str] = field(default_factory=dict)
    price_year: int | None = None
    accepted: set[str] = field(default_factory=set)
    rests_on_price_year: bool = False

    def accepts(self, *keys: str) -> bool:
        """An accepted question keeps the reading that it describes, and is still listed."""
        found = {key for key in keys if is_accepted(key, self.accept)}
        self.accepted |= found
        return bool(found)


@dataclass(frozen=True)
class Plan:
    """`has_cycles` is whether the plan says of any line how often it returns."""

    name: str
    source: SourceFile | None
    lines: tuple[PlanLine, ...]
    warnings: tuple[Text, ...] = ()
    skipped: tuple[SkippedLine, ...] = ()
    columns: tuple[ColumnFate, ...] = ()
    has_cycles: bool = False
    price_year: int | None = None  # The price level that the file states.
    has_several_sheets: bool = False
    cells: int = 0  # A measure of the time that reading it takes.
    given: Given = field(default_factory=Given)

    @property
    def maintenance(self) -> list[PlanLine]:
        return [line for line in self.lines if line.kind == "maintenance"]

    @property
    def year_columns(self) -> list[int]:
        return sorted({year for line in self.maintenance for year in line.by_year})

    @property
    def starts(self) -> int:
        """The first year for which it gives maintenance."""
        return min(self.year_columns or [line.first_year for line in self.maintenance], default=0)

    @cached_property
    def ends(self) -> int | None:
        """The last year for which it gives maintenance; None if that goes on, or there is none."""
        returning = [line.last_year for line in self.maintenance if line.cycle]
        if None in returning or not self.maintenance:
            return None
        once = self.year_columns or [line.first_year for line in self.maintenance]
        return max(filter(None, [*returning, *once]), default=None)

    @cached_property
    def usual_sequel(self) -> AfterPlan:
        """What follows its end by default. Year columns alone show only a window on the work."""
        return "mean" if self.year_columns and not self.has_cycles else "allowance"


class PlanAmounts(NamedTuple):
    """`amounts` has a row for each line and a column for each year."""

    amounts: Floats
    warnings: tuple[Text, ...]


def amounts_by_year(
    plan: Plan, first: int, last: int, after_plan: AfterPlan | None = None
) -> PlanAmounts:
    """Give every line's amounts from `first` to `last`, both included.

    Backlog falls once, and what is dated before `first` falls in `first`.
    """
    years, ends = np.arange(first, last + 1), plan.ends
    goes_on = ends is not None and (after_plan or plan.usual_sequel) == "mean"
    own_years = np.arange(plan.starts, ends + 1) if ends and goes_on else years
    amounts = np.zeros((len(plan.lines), len(years)))
    means = []
    for row, line in zip(amounts, plan.lines, strict=True):
        if line.kind == "backlog":
            for year, amount in _backlog(line).items():
                row[years == max(year, first)] += amount
            continue
        row[:] = _as_planned(line, years)
        if goes_on and line.kind == "maintenance":
            later = years > max(own_years[-1], line.first_year)
            if not line.cycle:  # A cycle's last year is where the plan ends, not the work.
                later &= years <= (line.last_year or last)
            if later.any():
                stated = [*line.by_year.values()] if not plan.has_cycles else []
                row[later] = mean = float(np.mean(stated or _as_planned(line, own_years)))
                means.append(mean)
    return PlanAmounts(amounts, (_continued(plan, means),) if means else ())


def _as_planned(line: PlanLine, years: Ints) -> Floats:
    """A year that has a column takes its amount from there, and any other from the cycle."""
    amounts = np.zeros(len(years))
    if line.cycle or line.first_year not in line.by_year:
        amounts += line.cost * times_done(line, years.astype(float))
    for year, amount in line.by_year.items():
        amounts[years == year] = amount
    return amounts


def times_done(line: PlanLine, years: Floats) -> Floats:
    """How often the first year and the cycle put the work in each of these years."""
    since = years - line.first_year
    if not line.cycle:
        return np.where(since == 0, 1.0, 0.0)
    before, by_the_end = (np.ceil(np.round(t / line.cycle, 6)) for t in (since, since + 1))
    running = (since >= 0) & (years <= (line.last_year or np.inf))
    return np.where(running, by_the_end - before, 0.0)


def _backlog(line: PlanLine) -> Mapping[int, float]:
    stated = {year: amount for year, amount in line.by_year.items() if amount}
    # With a cycle, the later columns repeat the work. Without one, they spread it.
    if line.cycle or not stated:
        return {line.first_year: line.cost}
    return stated


def _continued(plan: Plan, means: list[float]) -> Text:
    return plural(
        "{file} stops in {year}, while the allowance goes on. In later years its"
        " maintenance line takes its yearly mean, {amount}.",
        "{file} stops in {year}, while the allowance goes on. In later years its"
        " {count} maintenance lines take their yearly mean, together {amount}.",
        len(means),
        file=plan.name,
        year=plan.ends or 0,
        amount=euros(sum(means)),
    )
