"""A column of lives: in years or months, as a yearly percentage, or within a method's name."""

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from valuation.base import limits
from valuation.base.words import folded
from valuation.finance.arrays import Floats
from valuation.reading.cells.column import Column, Mask, holding
from valuation.reading.cells.dates import any_years
from valuation.reading.cells.numbers import MARKS, Mark, Numbers, parse_numbers
from valuation.reading.vocabulary import keys_by_name, says

_MONTHS = ("maanden", "maand", "mnd", "mnd.", "months", "month", "m")
LIFE_UNITS = (*_MONTHS, "jaren", "jaar", "jr", "jr.", "j", "years", "year", "yrs", "yr", "y")
_YEARS = LIFE_UNITS.index("years")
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


def parse_lives(
    column: Column,
    decimal: Mark | None,
    marks: Iterable[Mark],
    *,
    in_months: bool,
    are_methods: bool,
) -> Numbers:
    """Read lives, or the methods of depreciation that name them. `marks` are the amounts' own."""
    found = parse_numbers(column, decimal, units=LIFE_UNITS, around=lambda: marks)
    if found.ambiguous.any() and not found.marks:
        # Of the two readings of "8.333", only one can be a life.
        longest = limits.MAX_LIFE * (12 if in_months else 1)
        readings = [parse_numbers(column, mark, units=LIFE_UNITS) for mark in MARKS]
        possible = [each for each in readings if each.values[each.doubtful].max() <= longest]
        found = possible[0] if len(possible) == 1 else found
    # A bare number among methods is a code, not a life.
    found = _with_spelled(column, found, ~found.blank if are_methods else found.bad)
    # "n.v.t." is no life, as a blank is none.
    none = found.bad & (are_methods or (found.bad.any() and holding(column, _NONE)))
    return replace(found, blank=found.blank | none, bad=found.bad & ~none)


def years_between(start: Column, end: Column) -> Floats:
    """Give the years from each start to its end: whole ones, unless the dates are far from that."""
    first, last = any_years(start), any_years(end)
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
    if found.unit.max(initial=-1) < 0:
        return np.asarray(found.values / periods)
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
    # A code may stand before the name.
    text = re.sub(r"^(?:[a-z]+\d+|0\d+|\d+(?= - )) (?:- )?(?=[a-z]{4})", "", text)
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


def parse_rates(column: Column) -> Numbers:
    """Read yearly percentages as lives.

    A cell that gives no life is blank: a standard life may still supply one.
    """
    # No percentage runs into the thousands, so "3,333" has one reading.
    readings = [parse_numbers(column, mark, units=("%",)) for mark in MARKS]
    found, rates = readings[0], np.fmin(*(each.values for each in readings))
    bare = found.unit < 0
    if column.shown_in == 0.01 or np.fmax.reduce(rates[bare], initial=0) <= 0.5:
        rates = np.where(bare, 100 * rates, rates)
    lives = _lives_at(rates)
    lives[(lives < 1) & (lives != 0) | (lives > limits.MAX_LIFE)] = np.nan
    return replace(found, values=lives, blank=np.isnan(lives), bad=np.zeros(len(lives), bool))


def by_depreciation(cost: Floats, yearly: Floats) -> Floats:
    """Give the lives, to the month, in which these yearly amounts use up the cost; or NaN."""
    lives = np.divide(cost, yearly, out=np.full(len(cost), np.nan), where=yearly != 0)
    return np.asarray(np.round(12 * np.abs(lives)) / 12)


def _lives_at(percentages: Floats) -> Floats:
    """Books round 100/30 to 3.33, which must give 30 years again."""
    with np.errstate(divide="ignore", invalid="ignore"):
        lives = np.where(percentages == 0, 0, 100 / percentages)
        is_rounded = np.abs(percentages * 4 - np.round(percentages * 4)) > 1e-9
        slack = np.where(np.abs(percentages * 10 - np.round(percentages * 10)) < 1e-9, 0.05, 0.01)
        whole = is_rounded & (np.abs(100 / np.round(lives) - percentages) < slack)
        exact = np.abs(lives * 2 - np.round(lives * 2)) < 1e-9
    return np.where(whole & ~exact, np.round(lives), lives)


def look_like_rates(lives: NDArray[np.float64]) -> bool:
    """Tell percentages from lives: 3.33 and 6.67 are no lives, but 100 divided by one."""
    some = np.unique(lives[lives > 0])
    are_rates = (np.abs(100 / some - np.round(100 / some)) < 0.05).all() and (some < 40).all()
    return bool(len(some) > 1 and (some % 0.5 > 0).any() and are_rates)


def look_like_months(lives: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Find the few lives of 72 to 120 that are whole years in months, beside usual ones."""
    odd = (lives > 60) & (lives <= 120)
    if odd.any() and (3 * odd.sum() > (lives > 0).sum() or (lives[odd] % 12).any()):
        odd[:] = False
    return odd
