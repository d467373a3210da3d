"""A register's lives: in years or months, as a yearly percentage, or within a method's name."""

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from valuation.base import limits
from valuation.base.messages import Text, number, quoted
from valuation.base.words import folded
from valuation.finance.arrays import Floats
from valuation.importers.columns.profile import holding
from valuation.importers.register import answers
from valuation.importers.register.checks import Checks
from valuation.importers.register.headers import understand
from valuation.importers.register.values import refuse_ambiguous
from valuation.reading.cells.column import Column, Mask
from valuation.reading.cells.dates import parse_years
from valuation.reading.cells.numbers import MARKS, Mark, Numbers, parse_numbers
from valuation.reading.vocabulary import keys_by_name, says
from valuation.settings.register import RegisterSettings

_MONTHS = ("maanden", "maand", "mnd", "mnd.", "months", "month", "m")
_LIFE_UNITS = (*_MONTHS, "jaren", "jaar", "jr", "jr.", "j", "years", "year", "yrs", "yr", "y")
_YEARS = _LIFE_UNITS.index("years")
_LONGEST_USUAL_LIFE = 120
_MOST_SPELLINGS = 10_000
_YEARS_AND_PERIODS = re.compile(r"(\d{1,3}) ?/ ?(\d{3})")
_FIGURE = re.compile(
    r"(\d{1,4}(?:[.,]\d+)?)[ -]?(?:(j(?:aar|aren|r)?|y(?:ears?|rs?)?)\b"
    r"|(m(?:aand(?:en)?|nd|onths?)?)\b|(%))?"
)
_NONE = (
    r"(?i)^\s*(?:n\.? ?v\.? ?t\.?|n/?a|geen|none|null|niet van toepassing|∞|oneindig|onbepaald)\s*$"
)
_NOT_DEPRECIATED = re.compile(r"(?:geen|niet|no|not) (?:afschr|af te schr|depreciat)")


def read_lives(
    column: Column,
    field: str,
    settings: RegisterSettings,
    start: Column,
    amounts: Numbers | None = None,
) -> Numbers:
    """`field` is the one of LIFE_FIELDS that the column holds. `start` has the rows' own dates."""
    if field == "depreciation_rate":
        return _from_percentages(column)
    found = _from_lives(column, settings, amounts.marks if amounts else ())
    if field == "end_of_life":
        years = _between(start, column)
        return replace(found, values=years, blank=np.isnan(years), bad=np.zeros(len(years), bool))
    # A bare number among methods is a code, not a life.
    found = _with_spelled(column, found, ~found.blank if field == "method" else found.bad)
    # "n.v.t." is no life, as a blank is none.
    none = found.bad & (field == "method" or (found.bad.any() and holding(column, _NONE)))
    return replace(found, blank=found.blank | none, bad=found.bad & ~none)


def _between(start: Column, end: Column) -> Floats:
    """Give the years from each start to its end: whole ones, unless the dates are far from that."""
    first, last = (parse_years(each, two_digit_years_from=1950) for each in (start, end))
    months = (last.day_first // 100 - first.day_first // 100) * (
        (first.day_first > 0) & (last.day_first > 0)
    )
    years = last.values - first.values + months / 12
    years = np.where(np.abs(years - years.round()) < 0.1, years.round(), years)
    return np.where((first.values > 0) & (years > 0) & (years <= limits.MAX_LIFE), years, np.nan)


def per_year(cell: str) -> float:
    """Count how often the period that a cell names goes into a year; 0 for any other cell."""
    return float(keys_by_name("periods").get(folded(cell), 0))


def per_year_by_row(column: Column) -> Floats:
    texts, codes = column.distinct
    return np.array([per_year(text) or 1 for text in texts])[codes]


def in_years(found: Numbers, periods: Floats | float) -> Floats:
    """Divide by the periods in a year. A cell's own unit goes before the column's."""
    own = np.where(found.unit < len(_MONTHS), 12, 1)
    return np.asarray(found.values / np.where(found.unit < 0, periods, own))


def spelled_life(text: str) -> float:
    """The years in a text that is more than a number; NaN without one reading.

    >>> [spelled_life(text) for text in ("040/006", "Lineair 40 jaar", "7 jr 6 mnd", "Lineair 5%")]
    [40.5, 40.0, 7.5, 20.0]
    """
    text = text[:200].lower()
    if periods := _YEARS_AND_PERIODS.fullmatch(text):
        return int(periods[1]) + int(periods[2]) / 12
    if _NOT_DEPRECIATED.search(text):
        return 0.0
    text = re.sub(
        r"^(?:[a-z]+\d+|0\d+|\d+(?= - )) (?:- )?(?=[a-z]{4})", "", text
    )  # A code before the name.
    parts = _FIGURE.findall(text)
    figures = [float(part[0].replace(",", ".")) for part in parts]
    units = "".join("y" if y else "m" if m else percent or "?" for _, y, m, percent in parts)
    if units == "%" and not says(text, "not_straight"):
        return float(_lives_at(np.array(figures))[0])
    if units not in ("y", "m", "ym") or re.search(r"\brest|remaining|[-<>] ?\d+$|^[-<>]", text):
        return np.nan
    return sum(x / 12 if unit == "m" else x for x, unit in zip(figures, units, strict=True))


def _with_spelled(column: Column, found: Numbers, rows: Mask) -> Numbers:
    if not rows.any():
        return found
    texts, codes = column.take(np.flatnonzero(rows)).distinct
    years = np.full(len(texts), np.nan)
    years[:_MOST_SPELLINGS] = [spelled_life(text) for text in texts[:_MOST_SPELLINGS]]
    values, unit = found.values.copy(), found.unit.copy()
    values[rows], unit[rows] = years[codes], _YEARS
    return replace(found, values=values, unit=unit, bad=rows & np.isnan(values))


def _from_percentages(column: Column) -> Numbers:
    """A cell that gives no life is blank: a standard life may still supply one."""
    # No percentage runs into the thousands, so "3,333" has one reading.
    readings = [parse_numbers(column, mark, units=("%",)) for mark in MARKS]
    found, rates = readings[0], np.fmin(*(each.values for each in readings))
    bare = found.unit < 0
    if column.shown_in == 0.01 or np.fmax.reduce(rates[bare], initial=0) <= 0.5:
        rates = np.where(bare, 100 * rates, rates)
    lives = _lives_at(rates)
    lives[(lives < 1) & (lives != 0) | (lives > limits.MAX_LIFE)] = np.nan
    return replace(found, values=lives, blank=np.isnan(lives), bad=np.zeros(len(lives), bool))


def _lives_at(percentages: Floats) -> Floats:
    """Books round 100/30 to 3.33, which must give 30 years again."""
    with np.errstate(divide="ignore", invalid="ignore"):
        lives = np.where(percentages == 0, 0, 100 / percentages)
        is_rounded = np.abs(percentages * 4 - np.round(percentages * 4)) > 1e-9
        slack = np.where(np.abs(percentages * 10 - np.round(percentages * 10)) < 1e-9, 0.05, 0.01)
        whole = is_rounded & (np.abs(100 / np.round(lives) - percentages) < slack)
        exact = np.abs(lives * 2 - np.round(lives * 2)) < 1e-9
    return np.where(whole & ~exact, np.round(lives), lives)


def _from_lives(column: Column, settings: RegisterSettings, marks: Iterable[Mark]) -> Numbers:
    in_months = (settings.life_unit or understand(column.name).life_unit) == "months"
    found = parse_numbers(column, settings.decimal, units=_LIFE_UNITS, around=lambda: marks)
    if found.ambiguous.any() and not found.marks:
        # Of the two readings of "8.333", only one can be a life.
        longest = limits.MAX_LIFE * (12 if in_months else 1)
        readings = [parse_numbers(column, mark, units=_LIFE_UNITS) for mark in MARKS]
        possible = [each for each in readings if each.values[each.doubtful].max() <= longest]
        if len(possible) == 1:
            return possible[0]
    return found


def check_lives(
    columns: dict[str, Column], found: Numbers, proven: str | None, checks: Checks
) -> tuple[Floats, str]:
    """Give the lives in years, and the column's unit. `proven` is the unit that the books show."""
    column = columns["life"]
    refuse_ambiguous(column, found, checks, _LIFE_UNITS)
    unit = checks.settings.life_unit or understand(column.name).life_unit or proven
    if "life_unit" in columns and not checks.settings.life_unit:
        unit, periods = "column", per_year_by_row(columns["life_unit"])
    else:
        unit = unit or _unit_by_size(column, found.values[(found.unit < 0) & checks.assets], checks)
        periods = np.array(12.0 if unit == "months" else 1.0)
    years = in_years(found, periods)
    expected = Text("expected a life from 0 to {most} years.", most=limits.MAX_LIFE)
    checks.refuse(column, found.bad | (years < 0) | (years > limits.MAX_LIFE), expected)
    return years, unit


def _unit_by_size(column: Column, lives: Floats, checks: Checks) -> str:
    """A header without a unit means years, unless the lives are whole years counted in months."""
    longest = np.fmax.reduce(lives, initial=0)
    if longest < 60 or (longest <= _LONGEST_USUAL_LIFE and (lives[:1000] % 12 > 0).any()):
        return "years"
    lives, name = np.unique(lives[lives > 0]), quoted(column.name)
    are_whole = lives % 6 == 0
    is_too_long = limits.MAX_LIFE < longest <= 12 * limits.MAX_LIFE and are_whole.mean() > 0.5
    if (
        is_too_long or (longest > _LONGEST_USUAL_LIFE and are_whole.all())
    ) and column.name != "life":
        sentence = Text(
            "Lives of up to {longest} in column {name} were read as months. The header gives no"
            " unit, and no book values prove one.",
            longest=number(longest),
            name=name,
        )
        offered = [answers.IN_MONTHS.worth(0.0), *[answers.IN_YEARS] * (not is_too_long)]
        checks.ask(sentence, about="register.life_unit", answers=offered)
        return "months"
    if longest <= _LONGEST_USUAL_LIFE and len(lives) > 1 and not (lives % 12).any():
        sentence = Text(
            "Lives of up to {longest} in column {name} were read as years. They may be months.",
            longest=number(longest),
            name=name,
        )
        offered = [answers.IN_MONTHS, answers.IN_YEARS.worth(0.0)]
        checks.ask(sentence, about=column.name, answers=offered)
    return "years"
