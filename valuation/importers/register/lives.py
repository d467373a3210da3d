"""A register's lives: from a column, in the unit that it has, or worked out from the books."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from valuation.base import limits
from valuation.base.findings import Answer
from valuation.base.messages import Text, number, quoted
from valuation.finance import book_values
from valuation.finance.arrays import Floats
from valuation.finance.book_values import usual_share
from valuation.importers.columns.profile import Profile, roughly, sampled
from valuation.importers.register import answers
from valuation.importers.register.assets import Assets
from valuation.importers.register.checks import Checks
from valuation.importers.register.headers import understand
from valuation.importers.register.values import refuse_ambiguous
from valuation.reading.cells.column import Column, Mask
from valuation.reading.cells.lives import (
    LIFE_UNITS,
    by_depreciation,
    in_years,
    look_like_rates,
    parse_lives,
    parse_rates,
    per_year_by_row,
    spelled_life,
    years_between,
)
from valuation.reading.cells.numbers import Numbers, parse_like
from valuation.settings.register import RegisterSettings

_LONGEST_USUAL_LIFE = 120


def read_lives(
    column: Column,
    field: str,
    settings: RegisterSettings,
    start: Column,
    amounts: Numbers | None = None,
) -> Numbers:
    """`field` is the one of LIFE_FIELDS that the column holds. `start` has the rows' own dates."""
    if field == "depreciation_rate":
        return parse_rates(column)
    in_months = (settings.life_unit or understand(column.name).life_unit) == "months"
    marks = amounts.marks if amounts else ()
    found = parse_lives(
        column, settings.decimal, marks, in_months=in_months, are_methods=field == "method"
    )
    if field in ("end_of_life", "yearly_depreciation"):
        years = years_between(start, column)
        if amounts and field == "yearly_depreciation":
            years = by_depreciation(amounts.values, parse_like(column, amounts, None).values)
        return replace(found, values=years, blank=np.isnan(years), bad=np.zeros(len(years), bool))
    return found


def field_of_depreciation(column: Profile, cost: Floats) -> str:
    """Tell rates from a year's depreciation, if it gives usual lives. `cost` is of its sample."""
    if column.content != "numbers" or not column.says("depreciation", "rate_hint"):
        return ""
    field, years = "yearly_depreciation", by_depreciation(cost, column.numbers)
    if np.fmax.reduce(np.abs(column.numbers), initial=0) <= 100:
        field, years = "depreciation_rate", parse_rates(column.sample).values
    is_usual = usual_share(years) >= 0.7 and (years > 0).sum() > 2
    return field if is_usual or understand(column.header).field == field else ""


def implied_by(column: Profile, assets: Assets) -> tuple[str, Floats] | None:
    """Give that field, and every row's life by it."""
    field = field_of_depreciation(column, assets.numbers.values[sampled(column.rows)])
    if field == "yearly_depreciation":
        return field, by_depreciation(assets.euros, assets.money_in(column.column))
    return (field, parse_rates(column.column).values) if field else None


def set_lives(assets: Assets, found: dict[str, Numbers], proven: str | None) -> None:
    """Give each row the first life that it has. `proven` is the unit that the books show."""
    if not found:  # A class may give its life in its name: "Leidingen (30 jaar)".
        assets.life = np.array([*map(spelled_life, assets.category.names)])[assets.category.codes]
    for field, lives in found.items():
        if field == "life":
            assets.life, assets.life_unit = _checked(assets, lives, proven)
        else:
            assets.life = np.where(np.isnan(assets.life), lives.values, assets.life)


def _checked(assets: Assets, found: Numbers, proven: str | None) -> tuple[Floats, str]:
    """Give the column of lives in years, and its unit."""
    column, checks = assets.column["life"], assets.checks
    refuse_ambiguous(column, found, checks, LIFE_UNITS)
    unit = checks.settings.life_unit or understand(column.name).life_unit or proven
    # Books that need a life for land give it all nines. Of months, 999 are a life after all.
    nines = (found.values == 9999) | ((found.values == 999) & (unit != "months"))
    if "life_unit" in assets.column and not checks.settings.life_unit:
        unit, years = "column", in_years(found, per_year_by_row(assets.column["life_unit"]))
    else:
        unit = unit or _unit_by_size(
            column, found.values[(found.unit < 0) & checks.assets & ~nines], checks
        )
        years = in_years(found, 12.0 if unit == "months" else 1.0)
    if "extra_months" in assets.column:
        years = years + np.nan_to_num(roughly(assets.column["extra_months"])) / 12
    years = np.where(nines, np.nan, years)
    if (land := assets.category.among("land")).any():
        years = np.where(land & (found.values == 99), 0, years)
    expected = Text("expected a life from 0 to {most} years.", most=limits.MAX_LIFE)
    checks.refuse(column, found.bad | (years < 0) | (years > limits.MAX_LIFE), expected)
    return years, unit


def _unit_by_size(column: Column, lives: Floats, checks: Checks) -> str:
    """A header without a unit means years, unless the lives are whole years counted in months."""
    longest, name = np.fmax.reduce(lives, initial=0), quoted(column.name)
    if look_like_rates(lives[:1000]):
        sentence = Text("Column {name} was read as years, but looks like percentages.", name=name)
        changes = {"register.columns.life": "", "register.columns.depreciation_rate": column.name}
        checks.ask(sentence, column.name, answers=[Answer(Text("They are percentages"), changes)])
    if longest < 60 or (longest <= _LONGEST_USUAL_LIFE and (lives[:1000] % 12 > 0).any()):
        return "years"
    lives = np.unique(lives[lives > 0])
    are_whole = lives % 6 == 0
    is_too_long = limits.MAX_LIFE < longest <= 12 * limits.MAX_LIFE and are_whole.mean() > 0.5
    are_months = is_too_long or (longest > _LONGEST_USUAL_LIFE and are_whole.all())
    if are_months and column.name != "life":
        sentence = Text(
            "Lives of up to {longest} in column {name} were read as months. The header gives no"
            " unit, and no book values prove one.",
            longest=number(longest),
            name=name,
        )
        offered = [answers.IN_MONTHS.worth(0.0), *[answers.IN_YEARS] * (not is_too_long)]
        checks.ask(sentence, "register.life_unit", answers=offered)
        return "months"
    if longest <= _LONGEST_USUAL_LIFE and len(lives) > 1 and not (lives % 12).any():
        sentence = Text(
            "Lives of up to {longest} in column {name} were read as years. They may be months.",
            longest=number(longest),
            name=name,
        )
        offered = [answers.IN_MONTHS, answers.IN_YEARS.worth(0.0)]
        checks.ask(sentence, column.name, answers=offered)
    return "years"


def imply_lives(assets: Assets, stated: date | None) -> None:
    """Work the lives that are missing out from how far the books have depreciated."""
    rows = np.isnan(assets.life) & assets.checks.assets & (assets.euros != 0)
    if not (field := assets.balance) or not rows.any():
        return
    used, age, shown = _in_the_books(assets, rows, stated)
    life = pd.Series(shown)
    # A row that is new takes its class's life. One that is written off has had its own.
    usual = life.groupby(assets.category.merged().codes[rows]).transform("median")
    life = life.fillna(usual).mask(used >= 1, np.fmin(usual, np.floor(age).clip(1)))
    assets.life = assets.life.copy()
    assets.life[rows] = life.mask((used == 0) & (age > 1), 0).to_numpy()
    which = assets.stake(rows).rows
    sentence = Text(
        "The lives of {which} were worked out from the book values, so those prove nothing.",
        which=which,
    )
    assets.checks.warn(sentence)
    assets.sides[field] = np.where(rows, np.nan, assets.sides[field])


def _in_the_books(assets: Assets, rows: Mask, stated: date | None) -> tuple[Floats, Floats, Floats]:
    """Give each row's share that is used up, its age and the life that those two show."""
    left = np.abs(assets.sides[assets.balance or ""][rows] / assets.euros[rows])
    used = 1 - left if assets.balance == "book_value" else left
    year, last = assets.year[rows], int(assets.year[assets.checks.assets].max())
    moments = [book_values.in_years(stated)] if stated else range(last, last + 10)
    months = assets.days["day"][rows].astype(np.int64) // 100
    return used, *book_values.implied_lives(used, year, months, moments)


def are_shown_by_the_books(assets: Assets, stated: date | None) -> bool:
    """Tell whether the book values give whole and usual lives, whatever lives were read."""
    used, age, shown = _in_the_books(assets, assets.checks.assets & (assets.euros != 0), stated)
    is_whole = np.abs(age - used * shown)[shown > 0] < 0.02
    return len(is_whole) > 3 and min(is_whole.mean(), usual_share(shown)) >= 0.9
