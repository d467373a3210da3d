"""A register's lives: in years or months, as a yearly percentage, or within a method's name."""

import re
from dataclasses import replace

import numpy as np

from valuation.base import limits
from valuation.base.errors import InputError, Place
from valuation.base.messages import Text, number, quoted
from valuation.finance.arrays import Floats
from valuation.importers.register import answers
from valuation.importers.register.checks import Checks
from valuation.importers.register.headers import understand
from valuation.importers.register.values import refuse_ambiguous
from valuation.reading.cells.column import Column, Mask
from valuation.reading.cells.numbers import MARKS, Numbers, parse_numbers
from valuation.reading.vocabulary import says
from valuation.settings.register import RegisterSettings

LIFE_FIELDS = ("life", "depreciation_rate", "method")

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
_NOT_DEPRECIATED = re.compile(r"(?:geen|niet|no|not) (?:afschr|af te schr|depreciat)")


def read_lives(column: Column, field: str, settings: RegisterSettings, amounts: Numbers) -> Numbers:
    """`field` is the one of LIFE_FIELDS that the column holds."""
    if field == "depreciation_rate":
        return _from_percentages(column)
    found = _from_lives(column, settings, amounts)
    # A bare number among methods is a code, not a life.
    found = _with_spelled(column, found, ~found.blank if field == "method" else found.bad)
    if field == "method":
        return replace(found, blank=found.blank | found.bad, bad=np.zeros(len(column), bool))
    return found


def spelled_life(text: str) -> float:
    """The years in a text that is more than a number; NaN without one reading.

    >>> [spelled_life(text) for text in ("040/006", "Lineair 40 jaar", "7 jr 6 mnd", "Lineair 5%")]
    [40.5, 40.0, 7.5, 20.0]
    """
    text = text[:200].lower()
    if periods := _YEARS_AND_PERIODS.fullmatch(text):
        return int(periods[1]) + int(periods[2]) / 12
    if _NOT_DEPRECIATED.match(text):
        return 0.0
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


def _from_lives(column: Column, settings: RegisterSettings, amounts: Numbers) -> Numbers:
    in_months = (settings.life_unit or understand(column.name).life_unit) == "months"
    found = parse_numbers(column, settings.decimal, units=_LIFE_UNITS, around=lambda: amounts.marks)
    if found.ambiguous.any() and not found.marks:
        # Of the two readings of "8.333", only one can be a life.
        longest = limits.MAX_LIFE * (12 if in_months else 1)
        readings = [parse_numbers(column, mark, units=_LIFE_UNITS) for mark in MARKS]
        possible = [each for each in readings if each.values[each.doubtful].max() <= longest]
        if len(possible) == 1:
            return possible[0]
    return found


def check_lives(
    column: Column, found: Numbers, checks: Checks, *, is_life_column: bool
) -> tuple[Floats, str]:
    """The lives in years, and the column's unit. A cell's own unit goes before the column's."""
    if not is_life_column:
        return found.values, "years"
    refuse_ambiguous(column, found, checks, _LIFE_UNITS)
    unit = checks.settings.life_unit or understand(column.name).life_unit
    bare = found.unit < 0
    if unit is None:
        _ask_if_months(column, found.values[bare & checks.assets], checks)
    in_months = (bare & (unit == "months")) | (~bare & (found.unit < len(_MONTHS)))
    years = np.divide(found.values, 12, out=found.values.copy(), where=in_months)
    expected = Text("expected a life from 0 to {most} years.", most=limits.MAX_LIFE)
    checks.refuse(column, found.bad | (years < 0), expected)
    in_months_too = [] if unit else [answers.IN_MONTHS]
    checks.refuse(column, years > limits.MAX_LIFE, expected, in_months_too)
    return years, unit or "years"


def _ask_if_months(column: Column, lives: Floats, checks: Checks) -> None:
    """A header without a unit means years, unless the lives are whole years counted in months."""
    longest = np.fmax.reduce(lives, initial=0)
    if longest < 60 or (longest <= _LONGEST_USUAL_LIFE and (lives[:1000] % 12 > 0).any()):
        return
    lives = np.unique(lives[lives > 0])
    if longest > _LONGEST_USUAL_LIFE and not (lives % 6).any() and column.name != "life":
        raise InputError(
            Text(
                "the unit is ambiguous: {longest} is {longest} years, or {years} years if"
                " it counts months.",
                longest=longest,
                years=longest / 12,
            ),
            [answers.IN_MONTHS, *[answers.IN_YEARS] * int(longest <= limits.MAX_LIFE)],
            **checks.table.where | Place(column=column.name),
        )
    if longest <= _LONGEST_USUAL_LIFE and len(lives) > 1 and not (lives % 12).any():
        checks.ask(
            Text(
                "Lives of up to {longest} in column {name} were read as years. They may be months.",
                longest=number(longest),
                name=quoted(column.name),
            ),
            about=column.name,
            answers=[answers.IN_MONTHS],
        )
