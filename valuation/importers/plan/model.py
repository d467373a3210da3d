"""A maintenance plan as it was read, and what its lines cost in each year."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from valuation.base.messages import Text, euros, plural
from valuation.finance.arrays import Floats
from valuation.reading.source import SourceFile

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
    """`field` is one of FIELDS, "year" for a year's column, or None if it is not read."""

    header: str
    field: str | None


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


class PlanAmounts(NamedTuple):
    """`amounts` has a row for each line and a column for each year."""

    amounts: Floats
    warnings: tuple[Text, ...]


def amounts_by_year(plan: Plan, first: int, last: int) -> PlanAmounts:
    """Every line's amounts from `first` to `last`, both included.

    A year that has a column takes its amount from there, and any other year from the cycle.
    Backlog falls once, and what is dated before `first` falls in `first`.
    """
    years = np.arange(first, last + 1)
    amounts = np.zeros((len(plan.lines), len(years)))
    means = []
    for row, line in zip(amounts, plan.lines, strict=True):
        if line.kind == "backlog":
            for year, amount in _backlog(line).items():
                row[years == max(year, first)] += amount
            continue
        if line.cycle or not line.by_year:
            row[:] = line.cost * times_done(line, years.astype(float))
        elif line.first_year not in line.by_year:
            row[years == line.first_year] = line.cost
        for year, amount in line.by_year.items():
            if first <= year <= last:
                row[year - first] = amount
        if line.by_year and line.kind == "maintenance" and not plan.has_cycles:
            later = (years > max(*line.by_year, line.first_year)) & (
                years <= (line.last_year or last)
            )
            if later.any():
                row[later] = mean = sum(line.by_year.values()) / len(line.by_year)
                means.append((max(line.by_year), mean))
    return PlanAmounts(amounts, (_continued(plan, means),) if means else ())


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


def _continued(plan: Plan, means: list[tuple[int, float]]) -> Text:
    return plural(
        "{file} stops in {year} and has no cycles, while the allowance goes on. In later years its"
        " maintenance line takes its yearly mean, {amount}.",
        "{file} stops in {year} and has no cycles, while the allowance goes on. In later years its"
        " {count} maintenance lines take their yearly mean, together {amount}.",
        len(means),
        file=plan.name,
        year=means[0][0],
        amount=euros(sum(mean for _, mean in means)),
    )
