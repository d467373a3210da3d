"""The columns whose cells could be a year, an amount or a life, the likeliest first."""

from typing import NamedTuple

import numpy as np

from valuation.finance.arrays import Floats, Ints
from valuation.finance.book_values import day_of_balance, fit, usual_share
from valuation.importers.columns.profile import Profile, could_be_money
from valuation.importers.register import lives
from valuation.importers.register.choosing import Choosing
from valuation.importers.register.headers import understand
from valuation.reading.cells.lives import in_years, per_year_by_row, spelled_life
from valuation.reading.vocabulary import says
from valuation.settings.register import LIFE_FIELDS

_MOST = 5
_MOSTLY = 0.8


class Life(NamedTuple):
    """One way to read the sample's lives. `unit` is "years", "months" or "column"."""

    column: Profile
    field: str
    unit: str
    years: Floats


def _given(choice: Choosing, field: str) -> list[Profile]:
    return [choice.fields[field]] if field in choice.fields else choice.rivals.get(field, [])


def years(choice: Choosing) -> list[Profile]:
    """A column that is named as the year comes first, but the books may show that another is."""
    given, balance = _given(choice, "year"), choice.fields.get("book_value")
    if "year" in choice.settings.columns or (balance and choice.context.accepts(balance.label)):
        return given
    others = [
        each
        for each in choice.unknown("year")
        if each not in given and each.fullness >= _MOSTLY and each.is_dated
        if not each.says("ending", "end")
    ]

    def rank(column: Profile) -> tuple[bool, ...]:
        header = column.header
        return (
            len(column.examples) == 1,
            says(header, "harmless"),
            not says(header, "in_service_hint"),
            not says(header, "year_hint"),
        )

    return [*sorted(given, key=rank), *sorted(others, key=rank)][:_MOST]


def money(choice: Choosing, *also: str) -> list[Profile]:
    """List the unknown columns of numbers that are neither codes nor measures."""
    return [each for each in choice.unknown(*also) if could_be_money(each)]


def amounts(choice: Choosing) -> list[Profile]:
    others = ("other_purpose", "other_money", "derived_money", "balance_hint", "credit")
    found = _given(choice, "amount") or [
        each
        for each in money(choice, "closing")
        if choice.wants("amount") and each.fullness > 0.15 and not each.says(*others)
    ]

    def rank(column: Profile) -> tuple[float, ...]:
        return (
            column.says("contribution", "second_book", "ending"),
            not column.says("amount_hint", "debit"),
            column.fullness < 0.5,
            all(cell.isdigit() and cell[-1] != "0" for cell in column.examples[:5]),
            -float(np.nansum(np.abs(column.numbers))),
        )

    return sorted(found, key=rank)[:_MOST]


def unit_column(choice: Choosing, life: Profile) -> Profile | None:
    if not choice.wants("life_unit"):
        return choice.fields.get("life_unit")
    return next((each for each in choice.unknown() if each.could_be_unit_of(life)), None)


def ways_to_a_life(choice: Choosing, year: Profile, beside: Profile | None = None) -> list[Life]:
    """List each column that could give the lives, in each unit that it could have.

    With `beside`, list those that say they give a life, on rows where that column gives none.
    """
    found = [(each, field) for field in LIFE_FIELDS for each in _given(choice, field) if not beside]
    if not found and not choice.settings.columns.keys() & {*LIFE_FIELDS}:
        columns = choice.unknown("depreciation_rate")
        if beside:
            hinted = (e for e in columns if e.says("life_hint", "rate_hint", "depreciation"))
            columns = [e for e in hinted if e.filled.any() and not (e.filled & beside.filled).any()]
        found = [(each, field) for each in columns if (field := _life_field(each, year))]
    ways = []
    for column, field in found:
        read = lives.read_lives(column.sample, field, choice.settings, year.sample)
        stated = choice.settings.life_unit or understand(column.header).life_unit
        units = {"years": 1.0, "months": 12.0} if field == "life" else {"years": 1.0}
        if field == "life" and stated:
            units = {stated: units[stated]}
        elif field == "life" and (per_row := unit_column(choice, column)):
            years = in_years(read, per_year_by_row(per_row.sample))
            ways.append(Life(column, field, "column", years))
        ways += [Life(column, field, unit, in_years(read, n)) for unit, n in units.items()]

    def rank(way: Life) -> tuple[float, ...]:
        header = way.column.header
        is_hinted = says(header, "life_hint") or way.field != "life"
        # Odd months beside the years look like short lives.
        is_short = np.fmax.reduce(way.years, initial=0) < 12
        return (
            says(header, "second_book"),
            not is_hinted,
            is_short,
            -round(usual_share(way.years), 1),
        )

    return sorted(ways, key=rank)[: 3 * _MOST]


def _life_field(column: Profile, year: Profile) -> str | None:
    header = column.header
    is_rare = column.fullness < (0.1 if says(header, "life_hint", "rate_hint") else 0.5)
    if is_rare or says(header, "derived_life", "remaining"):
        return None
    if column.content == "dates":
        is_later = np.mean(column.years > year.years) > 0.5 and len(column.examples) > 1
        return "end_of_life" if is_later and says(header, "end") else None
    if column.content == "text":
        spelled = [spelled_life(cell) > 0 for cell in column.examples[:50]]
        return "method" if np.mean(spelled) > 0.5 else None
    if says(header, "measure", "label", "splits", "harmless") and not says(header, "life_hint"):
        return None
    if "%" in header + "".join(column.examples[:5]) or says(header, "rate_hint"):
        return None if says(header, "vat", "share") else "depreciation_rate"
    return "life" if np.fmax.reduce(np.abs(column.numbers), initial=0) <= 1200 else None


def agreement(
    year: Ints, cost: Floats, life: Floats, column: Profile, figures: Floats, field: str
) -> tuple[float, int]:
    """Try a column's figures as the book value or the accumulated depreciation. See `fit`."""
    used = np.abs(cost) - np.abs(figures) if field == "book_value" else np.abs(figures)
    header = understand(column.header)
    day = header.moment and header.moment.day
    is_named = header.field == field or column.says("balance_hint")
    return fit(year, cost, life, used, is_named, day and day_of_balance(day))
