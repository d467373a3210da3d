"""Taking indexation out of a plan's year columns, so that inflation counts once."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from valuation.base.findings import Question, ask
from valuation.base.messages import Text, percent, quoted
from valuation.finance.arrays import Floats
from valuation.importers.columns.units import spaced
from valuation.importers.plan import answers
from valuation.importers.plan.cells import PlanCells
from valuation.importers.plan.layout import PlanLayout
from valuation.importers.plan.words import says
from valuation.reading.cells.column import Mask

_RATES = (0.002, 0.1)  # A yearly rise outside these is no indexation.


class Deflated(NamedTuple):
    """`price_year` is the price level that indexed columns start from."""

    cells: PlanCells
    findings: list[Text]
    price_year: int | None = None


def deflated(
    layout: PlanLayout, cells: PlanCells, work: Mask, notes: Sequence[str], stated: int | None
) -> Deflated:
    """`stated` is the price level that the file gives, if it does."""
    given, rate = layout.given, layout.settings.indexation
    years = np.array(list(layout.years), float)
    said = [note for note in notes if _says_indexed(note)]
    if rate == 0 or (rate is None and given.accepts("plan index", "plan cycles")):
        return Deflated(cells, [_may_be_indexed(n, layout) for n in said if rate is None])
    amounts, cycle = np.where(work[:, None], cells.by_year, np.nan), cells.figures["cycle"]
    yearly = cells.figures["once"] / np.where((cycle > 0) & (cycle < 1), cycle, 1)
    levels = _by_own_price(amounts, yearly, years, cells.unit) if rate is None else None
    rise = rate if rate is not None else _rise(amounts, years, cells.unit)
    if not len(years) or (levels is None and not rise):
        is_flat = rise == 0 or (len(years) and (amounts == yearly[:, None]).sum() > len(years))
        return Deflated(cells, [_may_be_indexed(note, layout) for note in said if not is_flat])

    given.rests_on_price_year = True
    base = stated or given.price_year or int(years[0])
    if levels is not None:
        known = np.flatnonzero(levels > 0)
        slope, start = np.polyfit(years[known], np.log(levels[known]), 1)
        rise, base = round(float(np.expm1(slope)), 4), stated or round(-start / slope)
        levels = np.where(levels > 0, levels, np.exp(start + slope * years))
    assert rise is not None
    if given.price_year is None:
        nominal = Text(
            "The year columns rise by {rate} a year, and count as they stand. Work after the last"
            " column does not rise, because maintenance has no price level.",
            rate=percent(rise),
        )
        return Deflated(cells, [nominal], base)
    by_year = cells.by_year / ((1 + rise) ** (years - base) if levels is None else levels)
    if levels is not None:  # What differs only by rounding is the line's own price.
        is_own = np.abs(by_year - yearly[:, None]) <= _slack(by_year, cells.unit)
        by_year = np.where(is_own & (by_year > 0), yearly[:, None], by_year)
    findings: list[Text] = []
    if rate is None and levels is None and not (said and stated):
        sentence = Text(
            "The amounts in the year columns rise by {rate} a year. That is read as indexation"
            " from {year}, and taken out so that inflation counts once.",
            rate=percent(rise),
            year=base,
        )
        offered = [answers.indexed_at(rise).worth(0.0), answers.indexed_at(0)]
        findings.append(ask(sentence, "plan indexation", answers=offered))
    return Deflated(replace(cells, by_year=by_year), findings, base)


def _slack(amounts: Floats, unit: float) -> Floats:
    """Amounts in thousands usually have a decimal."""
    return np.maximum(0.001 * amounts, max(unit / 10, 1))


def _by_own_price(amounts: Floats, yearly: Floats, years: Floats, unit: float) -> Floats | None:
    """Give each year's price level, if the lines' own prices times it are the columns."""
    priced = (amounts > 0) & (yearly > 0)[:, None]
    known = np.flatnonzero(priced.any(axis=0))
    if len(known) < 3:
        return None
    levels = np.zeros(len(years))
    for at in known:
        own = priced[:, at]
        levels[at] = np.median(amounts[own, at] / yearly[own])
    fits = np.abs(amounts - yearly[:, None] * levels) <= 2 * _slack(amounts, unit)
    rises = np.diff(np.log(levels[known])) / np.diff(years[known])
    is_index = _RATES[0] < rises.mean() < _RATES[1] and (rises > -0.002).all()
    return levels if is_index and fits[priced].mean() >= 0.9 else None


def _rise(amounts: Floats, years: Floats, unit: float) -> float | None:
    """Give the rate at which nearly all work that returns gets dearer: 0 if it does not."""
    rows, columns = np.nonzero(amounts > 0)
    again = np.flatnonzero(np.diff(rows) == 0)
    if len(again) < 3:
        return None
    before, after = (amounts[rows[at], columns[at]] for at in (again, again + 1))
    gaps = years[columns[again + 1]] - years[columns[again]]
    if np.mean(before == after) >= 0.8:
        return 0
    growth = np.log(after / before)
    usual = np.abs(growth / gaps - np.median(growth / gaps)) < 0.02
    if not usual.any():
        return None
    rate = float(np.expm1((before * growth)[usual].sum() / (before * gaps)[usual].sum()))
    for digits in (3, 4):
        rounded = round(rate, digits)
        slack = 2 * np.maximum(_slack(after, unit), _step(after) / 2)
        fits = np.abs(before * (1 + rounded) ** gaps - after) <= slack
        if _RATES[0] < rounded < _RATES[1] and fits.mean() >= 0.9:
            return rounded
    return None


def _step(amounts: Floats) -> float:
    """The round figure of which all are a multiple."""
    return next((step for step in (1000, 100, 10) if not (amounts.round(6) % step).any()), 1)


def _says_indexed(note: str) -> bool:
    return says(note, "indexed") and not re.search(r"\b(?:0 (?:0+ )?%|nee|no|geen)$", spaced(note))


def _may_be_indexed(note: str, layout: PlanLayout) -> Question:
    sentence = Text(
        "{note} suggests indexed amounts. They are read as prices of one year, so "
        "inflation may count twice.",
        note=quoted(note),
    )
    stated = re.search(r"(?<!\d)(\d(?:[.,]\d+)?) ?%", note)
    rate = round(float(stated[1].replace(",", ".")) / 100, 6) if stated else 0.02
    offered = [answers.indexed_at(0).worth(0.0), answers.indexed_at(rate)]
    return ask(sentence, "plan index", answers=offered if layout.years else ())
