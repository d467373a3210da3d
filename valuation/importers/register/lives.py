"""A register's lives: in years or months, as a yearly percentage, or within a method's name."""

from dataclasses import replace

import numpy as np

from valuation.base import limits
from valuation.base.messages import Text, number, quoted
from valuation.finance.arrays import Floats
from valuation.importers.register import answers
from valuation.importers.register.checks import Checks
from valuation.importers.register.headers import understand
from valuation.importers.register.values import refuse_ambiguous
from valuation.reading.cells.column import Column
from valuation.reading.cells.lives import (
    LIFE_UNITS,
    in_years,
    parse_lives,
    parse_rates,
    per_year_by_row,
    years_between,
)
from valuation.reading.cells.numbers import Numbers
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
    if field == "end_of_life":
        years = years_between(start, column)
        return replace(found, values=years, blank=np.isnan(years), bad=np.zeros(len(years), bool))
    return found


def check_lives(
    columns: dict[str, Column], found: Numbers, proven: str | None, checks: Checks
) -> tuple[Floats, str]:
    """Give the lives in years, and the column's unit. `proven` is the unit that the books show."""
    column = columns["life"]
    refuse_ambiguous(column, found, checks, LIFE_UNITS)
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
