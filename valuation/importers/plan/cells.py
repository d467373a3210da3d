"""A plan's cells as figures, a column at a time. NaN stands for a cell without one."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from valuation.base.findings import warn
from valuation.base.limits import FIRST_YEAR, LAST_YEAR, MAX_AMOUNT, MAX_LIFE
from valuation.base.messages import Text, euros
from valuation.finance.arrays import Floats
from valuation.importers.answers import decimal_marks
from valuation.importers.columns.units import LIFE_UNITS, scale_in_note, spaced, take
from valuation.importers.plan import answers
from valuation.importers.plan.layout import MONEY, PlanLayout
from valuation.importers.plan.words import cycle_in_words, understand
from valuation.reading.cells.column import Column, Mask
from valuation.reading.cells.dates import parse_years
from valuation.reading.cells.numbers import Mark, both_readings, parse_numbers, proven_marks
from valuation.settings.plan import PlanSettings

Fault = tuple[Column, Mask, Text]


@dataclass(frozen=True)
class PlanCells:
    """`by_year` has a column for each year. `faults` count only on rows that hold work.

    `unit` is the euros that 1 stands for in the amounts.
    """

    figures: dict[str, Floats]
    by_year: Floats
    unit: float
    faults: list[Fault]
    is_date: dict[str, Mask]  # By column of years: the cell says more than its year.


def read_cells(layout: PlanLayout, settings: PlanSettings, notes: list[str]) -> PlanCells:
    table, faults = layout.table, list[Fault]()
    years = [table.columns[at] for at in layout.years.values()]
    numeric = [*years, *map(layout.column, (*MONEY, "quantity"))]
    noted = next(filter(None, map(scale_in_note, notes)), None)
    # One year's header may give the unit of all.
    of_years = max((understand(column.name).scale or 0 for column in years), default=0)

    @cache
    def marks() -> set[Mark]:
        return proven_marks(numeric)

    def scale(column: Column, shared: float | None = None) -> float:
        if column.shown_in != 1:  # The sheet stores whole euros, and only shows thousands.
            return settings.amount_unit or 1
        own = understand(column.name).scale
        return settings.amount_unit or own or shared or noted or 1

    def read(column: Column, unit: float = 1) -> Floats:
        found = parse_numbers(column, settings.decimal, around=marks)
        faults.append((column, found.bad, Text("expected a number.")))
        if found.ambiguous.any():
            first = int(found.ambiguous.argmax())
            why = warn(
                Text("this is ambiguous: {readings}.", readings=both_readings(column[first])),
                decimal_marks(answers.TABLE),
            )
            same = np.asarray(column.distinct[1] == column.distinct[1][first])
            faults.append((column, same, why))
            faults.append((column, found.ambiguous & ~same, Text("this has two readings too.")))
        wrong = (found.values < 0) | (found.values > MAX_AMOUNT / unit)
        faults.append((column, wrong, out_of_range()))
        return np.where(found.dash, 0, np.where(wrong, np.nan, found.values)) * unit

    by_year = np.array([read(column, scale(column, of_years)) for column in years])
    figures = {"quantity": read(layout.column("quantity"))}
    for field in MONEY:
        column = layout.column(field)
        figures[field] = read(column, scale(column, of_years if field == "total" else None))
    is_date = {}
    for field in ("first_year", "last_year"):
        figures[field], is_date[field] = _years(layout.column(field), faults)
    figures["cycle"] = _cycles(layout.column("cycle"), faults)
    unit = max(scale(column) for column in [*years, *map(layout.column, MONEY)])
    return PlanCells(figures, by_year.reshape(len(years), len(table)).T, unit, faults, is_date)


def out_of_range() -> Text:
    return Text("expected a figure from 0 to {most}.", most=euros(MAX_AMOUNT))


def _years(column: Column, faults: list[Fault]) -> tuple[Floats, Mask]:
    found = parse_years(column)
    is_year = (found.values >= FIRST_YEAR) & (found.values <= LAST_YEAR)
    # As a date, a year with a digit too many would be Excel's count of days.
    is_year &= np.array(
        [not (column[row].isdigit() and len(column[row]) == 5) for row in range(len(column))], bool
    )
    why = Text("expected a year from {first} to {last}.", first=FIRST_YEAR, last=LAST_YEAR)
    faults.append((column, ~is_year & ~found.blank & ~found.placeholder, why))
    return np.where(is_year, found.values, np.nan), is_year & (found.day_first > 0)


def _cycles(column: Column, faults: list[Fault]) -> Floats:
    found = parse_numbers(column, units=("jaren", "jaar", "jr", "years", "year"))
    header = spaced(column.name)
    years = np.where(found.dash, 0, found.values)
    bare = (found.unit < 0) & (years > 0)
    if take(header, LIFE_UNITS)[0] == "months":
        years[bare] /= 12
    elif take(header, {1: "per (?:jaar|jr|year)"})[0] or column.name.endswith(("/jaar", "/jr")):
        years[bare] = 1 / years[bare]
    for row in np.flatnonzero(found.bad):
        said = cycle_in_words(column[row])
        years[row] = np.nan if said is None else said
    is_cycle = (years == 0) | ((years >= 1 / 366) & (years <= MAX_LIFE))
    why = Text("expected a cycle of at most {most} years, or none.", most=MAX_LIFE)
    faults.append((column, ~is_cycle & ~found.blank, why))
    return np.where(is_cycle, years, np.nan)
