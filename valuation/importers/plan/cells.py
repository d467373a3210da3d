"""A plan's cells as figures, a column at a time. NaN stands for a cell without one."""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np

from valuation.base.findings import Question, ask, warn
from valuation.base.limits import FIRST_YEAR, LAST_YEAR, MAX_AMOUNT, MAX_LIFE
from valuation.base.messages import Text, euros, quoted
from valuation.finance.arrays import Floats
from valuation.importers.answers import decimal_marks
from valuation.importers.columns.units import scale_in_note
from valuation.importers.plan import answers
from valuation.importers.plan.columns import agree, as_share
from valuation.importers.plan.layout import MONEY, PlanLayout
from valuation.importers.plan.words import cycle_in_words, period_in, understand
from valuation.reading.cells.column import Column, Mask, holding
from valuation.reading.cells.dates import parse_years
from valuation.reading.cells.numbers import Mark, both_readings, parse_numbers, proven_marks
from valuation.settings.plan import CYCLE_UNITS

Fault = tuple[Column, Mask, Text]
# The years in each unit of a cycle, and whether a figure counts the times in that period.
_UNITS = {
    "years": (1.0, False),
    "months": (1 / 12, False),
    "times_a_year": (1.0, True),
    "weeks": (1 / 52, False),
    "days": (1 / 365, False),
}
_TICK = r"^\s*[xX×✓✔√●•■]\s*$"


@dataclass(frozen=True)
class PlanCells:
    """`by_year` has a column for each year. `faults` count only on rows that hold work.

    `unit` is the euros that 1 stands for in the amounts. Among the figures, "price" is the
    quantity times the unit price, and "once" what the line says that doing it once costs.
    """

    figures: dict[str, Floats]
    by_year: Floats
    unit: float
    faults: list[Fault]
    is_date: dict[str, Mask]  # By column of years: the cell says more than its year.
    questions: list[Question]


def read_cells(layout: PlanLayout, notes: list[str]) -> PlanCells:
    table, faults, settings = layout.table, list[Fault](), layout.settings
    years = [table.columns[at] for at in layout.years.values()]
    parts = [table.columns[each.at] for each in layout.columns.extra["cost"]]
    numeric = [*years, *parts, *map(layout.column, (*MONEY, "quantity"))]
    noted = next(filter(None, map(scale_in_note, notes)), None)
    # One year's header may give the unit of all.
    of_years = max((understand(column.name).scale or 0 for column in years), default=0)
    net = 1 / (1 + (settings.vat or 0))

    @cache
    def marks() -> set[Mark]:
        return proven_marks(numeric)

    def scale(column: Column, shared: float | None = None) -> float:
        if column.shown_in != 1:  # The sheet stores whole euros, and only shows thousands.
            return settings.amount_unit or 1
        own = understand(column.name).scale
        return settings.amount_unit or own or shared or noted or 1

    def read(column: Column, unit: float = 1, ticks: Mask | None = None) -> Floats:
        found = parse_numbers(column, settings.decimal, around=marks)
        bad = found.bad if ticks is None else found.bad & ~ticks
        faults.append((column, bad, Text("expected a number.")))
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

    figures = {"quantity": read(layout.column("quantity"))}
    for field in MONEY:
        column = layout.column(field)
        figures[field] = read(column, net * scale(column, of_years if field == "total" else None))
    share = parse_numbers(layout.column("share"), settings.decimal, units=("%",))
    faults.append((layout.column("share"), share.bad | share.ambiguous, Text("expected a number.")))
    count = figures["quantity"] if "quantity" in layout.fields else 1
    figures["price"] = count * figures["unit_price"] * np.nan_to_num(as_share(share.values), nan=1)
    if parts:
        own = figures["cost"]
        if "cost" not in layout.fields:  # Hours at a rate are then one of the parts.
            own, figures["price"] = figures["price"], np.full(len(table), np.nan)
        every = np.array([own, *(read(part, net * scale(part)) for part in parts)])
        figures["cost"] = np.where(np.isnan(every).all(axis=0), np.nan, np.nansum(every, axis=0))

    has_cost = (figures["cost"] > 0) | (figures["price"] > 0)
    ticks = np.array([holding(column, _TICK) & has_cost for column in years], bool)
    read_years = [read(c, net * scale(c, of_years), t) for c, t in zip(years, ticks, strict=True)]
    by_year = np.array(read_years).reshape(len(years), len(table)).T
    if noted and not settings.amount_unit:
        _in_whole_euros(figures, by_year, noted)
    figures["once"] = np.where(np.isnan(figures["cost"]), figures["price"], figures["cost"])
    by_year = np.where(ticks.reshape(by_year.T.shape).T, figures["once"][:, None], by_year)

    is_date, questions = {}, list[Question]()
    for field in ("first_year", "last_year", "last_done"):
        figures[field], is_date[field] = _years(layout.column(field), faults)
    del is_date["last_done"]
    cycle = figures["cycle"] = _cycles(layout, figures["once"], by_year, faults, questions)
    after_the_last = figures["last_done"] + np.where(cycle > 0, np.floor(cycle), np.nan)
    figures["first_year"] = _or(figures["first_year"], after_the_last)
    if "yearly_cost" in layout.fields:
        cycle[np.isnan(cycle) & (figures["yearly_cost"] > 0)] = 1
        figures["once"] = _or(figures["once"], figures["yearly_cost"] * np.where(cycle, cycle, 1))
    if not years:
        figures["once"] = _or(figures["once"], figures["total"])
    unit = max(scale(column) for column in [*years, *map(layout.column, MONEY)])
    return PlanCells(figures, by_year, unit, faults, is_date, questions)


def _or(figures: Floats, otherwise: Floats) -> Floats:
    return np.where(np.isnan(figures), otherwise, figures)


def _in_whole_euros(figures: dict[str, Floats], by_year: Floats, noted: float) -> None:
    """A title's "x € 1.000" does not hold for a price that is a thousand times what it makes."""
    most = np.nan_to_num(by_year).max(axis=1, initial=0)
    for fields, made in ((("cost",), most), (("price", "unit_price"), None)):
        made = _or(figures["cost"], most) if made is None else made
        both = (figures[fields[0]] > 0) & (made > 0)
        if both.any() and 0.5 < np.median(figures[fields[0]][both] / made[both]) / noted < 2:
            for field in fields:
                figures[field] = figures[field] / noted


def out_of_range() -> Text:
    return Text("expected a figure from 0 to {most}.", most=euros(MAX_AMOUNT))


def _years(column: Column, faults: list[Fault]) -> tuple[Floats, Mask]:
    found = parse_years(column)
    is_year = (found.values >= FIRST_YEAR) & (found.values <= LAST_YEAR)
    # As a date, a year with a digit too many would be Excel's count of days.
    is_year &= ~holding(column, r"^\s*\d{5}\s*$")
    why = Text("expected a year from {first} to {last}.", first=FIRST_YEAR, last=LAST_YEAR)
    is_none = found.blank | found.placeholder | holding(column, r"^\s*0\s*$")
    faults.append((column, ~is_year & ~is_none, why))
    return np.where(is_year, found.values, np.nan), is_year & (found.day_first > 0)


def _cycles(
    layout: PlanLayout, once: Floats, by_year: Floats, faults: list[Fault], asked: list[Question]
) -> Floats:
    column, units = layout.column("cycle"), layout.column("cycle_unit")
    found = parse_numbers(column, units=("jaren", "jaar", "jr", "years", "year"))
    years = np.where(found.dash, 0, found.values)
    bare = (found.unit < 0) & (years > 0)
    for row in np.flatnonzero(~units.blank & (bare | found.blank)):
        period = period_in(units[row])
        if cycle_in_words(units[row]) == 0:
            years[row] = 0
        elif bare[row]:
            # Under "Per", a "Jaar" means what "per jaar" does.
            period = period and (period[0], period[1] or units.name.lower() == "per")
            years[row] = _in_years(years[row], *period) if period else np.nan
    unknown = bare & np.isnan(years)
    faults.append((units, unknown, Text("expected a unit of time.")))
    if (bare := bare & units.blank).any():
        stated = _UNITS.get(layout.settings.cycle_unit or "") or period_in(column.name)
        unit = stated or _UNITS[_unit_of(layout, years[bare], once[bare], by_year[bare], asked)]
        years[bare] = _in_years(years[bare], *unit)
    for row in np.flatnonzero(found.bad):
        said = cycle_in_words(column[row])
        years[row] = np.nan if said is None else said
    is_cycle = (years == 0) | ((years >= 1 / 366) & (years <= MAX_LIFE))
    why = Text("expected a cycle of at most {most} years, or none.", most=MAX_LIFE)
    faults.append((column, ~is_cycle & ~found.blank & ~unknown, why))
    return np.where(is_cycle, years, np.nan)


def _in_years(figures: Floats, period: float, is_times: bool) -> Floats:
    per_year = round(1 / period)
    years: Floats = 1 / (figures * per_year) if is_times else figures / per_year
    if per_year <= 12:
        return years
    # 91 days stand for a quarter, and 1,826 for five years.
    meant = np.where(years < 1, 1 / np.maximum(np.round(1 / years), 1), np.round(years))
    return np.where(np.abs(meant / years - 1) < 0.02, meant, years)


def _unit_of(
    layout: PlanLayout, figures: Floats, once: Floats, by_year: Floats, asked: list[Question]
) -> str:
    """Find the unit of cycles that state none: by the year columns, or else by their figures."""
    is_kept = layout.given.accepts("plan frequency", "plan cycles")
    if by_year.shape[1] > 1 and not is_kept:
        due = by_year > 0
        shown = due.sum(axis=1) > 1
        gaps = np.array([np.diff(np.flatnonzero(row))[0] for row in due[shown]], float)
        first = by_year[shown, due[shown].argmax(axis=1)]
        gaps = np.where((gaps == 1) & (first > 1.9 * once[shown]), once[shown] / first, gaps)
        for unit, period in _UNITS.items():
            cycles = _in_years(figures[shown], *period)
            if agree(np.maximum(cycles, 1), np.maximum(gaps, 1), 1 if unit == "years" else 2):
                return unit
    fits = [unit for unit, period in _UNITS.items() if _in_years(figures, *period).max() <= 100]
    fits = [unit for unit in fits if unit != "times_a_year" or np.median(figures) <= 12]
    unit = "years"
    for other, per_year in (("months", 12), ("weeks", 52), ("days", 365)):
        whole = figures % per_year == 0
        if len(set(figures[whole])) > 1 and whole.mean() >= 0.5 and not is_kept:
            unit = other
    name = layout.column("cycle").name
    is_frequency = bool(re.fullmatch(r"(?i)\w*freq\w*\.?", name)) and not by_year.shape[1]
    # Nothing is done 5, 10 or 15 times a year as often as every 5, 10 or 15 years.
    is_frequency &= bool((figures > 1).any()) and np.isin(figures, (5, 8, 10, 15, 20, 25)).sum() < 2
    if unit != "years" or is_frequency or layout.given.accepts("plan frequency"):
        sentence = Text(
            "Column {name} gives no unit. Its figures are read as {unit:lower} between two times.",
            name=quoted(name),
            unit=CYCLE_UNITS[unit],
        )
        rivals = [u for u in ("years", "months", "times_a_year") if u != unit and u in fits]
        offered = [answers.cycles_in(unit).worth(0.0), *map(answers.cycles_in, rivals)]
        asked.append(
            ask(sentence, "plan frequency" if unit == "years" else "plan cycle unit", None, offered)
        )
    return unit
