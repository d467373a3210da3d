"""A plan's columns while the rules in `layout.py` decide what each holds."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from valuation.base.errors import InputError
from valuation.base.messages import Text, quoted
from valuation.finance.arrays import Floats
from valuation.importers.columns.names import find_column, no_such_column
from valuation.importers.columns.profile import (
    Profile,
    profiles,
)
from valuation.importers.columns.rules import Decision, Decisions
from valuation.importers.plan.answers import TABLE
from valuation.importers.plan.model import Given
from valuation.importers.plan.words import (
    cycle_in_words,
    hint,
    hint_over_numbers,
    is_total,
    says,
    understand,
)
from valuation.reading.table import Table
from valuation.settings.plan import PlanSettings

COSTS = {"cost", "unit_price", "total", "yearly_cost"}
Found = Iterator[Decision]


class Columns(Decisions):
    """Beside the fields: `years` by their year, and `extra` columns that add to a field."""

    def __init__(self, table: Table, settings: PlanSettings, given: Given, start: int) -> None:
        filled = np.sum([~column.blank for column in table.columns], axis=0)
        rows = np.flatnonzero(filled > min(2, filled.max(initial=0) - 1))
        rows = rows[rows >= start]
        first = [column.text.to_pylist() for column in table.columns[:3]]
        rows = np.array([row for row in rows if not any(is_total(own[row]) for own in first)], int)
        super().__init__(profiles(table, rows))
        self.table, self.settings, self.given = table, settings, given
        self.years: dict[int, Profile] = {}
        self.extra: dict[str, list[Profile]] = {"cost": [], "kind": [], "description": []}

    def take(self, decision: Decision) -> None:
        """A field is read from one column. "years" has several, and "+cost" adds one to "cost"."""
        column, field = decision.column, decision.field
        if field == "years":
            self.years[understand(column.header).year or 0] = column
        elif field.startswith("+"):
            self.extra[field[1:]].append(column)
        else:
            return super().take(decision)
        self.made[column.at] = decision._replace(field=field.lstrip("+"))
        return None

    def lacks(self, *fields: str) -> bool:
        return not any(field in self.fields or field in self.settings.columns for field in fields)

    @property
    def is_readable(self) -> bool:
        found = self.fields.keys()
        is_dated = found & {"first_year", "last_done", "cycle", "yearly_cost"}
        return bool(self.years or (found & COSTS and is_dated))

    @property
    def numeric(self) -> list[Profile]:
        return [each for each in self.open if each.content == "numbers"]

    def hinted(self, field: str) -> Profile | None:
        return next((column for column in self.numeric if hint_of(column) == field), None)

    def numbers(self, field: str) -> Floats:
        rows = len(self.columns[0].sample)
        return self.fields[field].numbers if field in self.fields else np.full(rows, np.nan)

    @cached_property
    def by_year(self) -> Floats:
        """The sample's amounts, as years × rows."""
        return np.nan_to_num([self.years[year].numbers for year in sorted(self.years)])

    @property
    def cost(self) -> Floats:
        """What each row of the sample costs, by the first column that says so."""
        cost = sum((np.nan_to_num(c.numbers) for c in self.extra["cost"]), self.numbers("cost"))
        others = [self.numbers("quantity") * self.numbers("unit_price")]
        others += [self.first_amounts] if self.years else []
        for other in (*others, *map(self.numbers, ("total", "unit_price", "yearly_cost"))):
            cost = np.where(np.isnan(cost), other, cost)
        return np.nan_to_num(cost)

    @cached_property
    def first_amounts(self) -> Floats:
        """What doing it once costs, by the first year in which it falls."""
        first = self.by_year[(self.by_year > 0).argmax(axis=0), np.arange(self.by_year.shape[1])]
        cycle = self.numbers("cycle")
        return np.where(first > 0, first, np.nan) * np.where((cycle > 0) & (cycle < 1), cycle, 1)


def agree(one: Floats, other: Floats, least: int = 2, share: float = 0.9) -> bool:
    """Tell whether nearly all rows that have both figures have the same, rounding aside."""
    both = (one > 0) & (other > 0)
    same = np.abs(one - other)[both] <= np.clip(0.05 * other[both], 0, 0.51) + 0.005 * other[both]
    return bool(same.sum() >= max(least, share * both.sum()))


def as_share(figures: Floats) -> Floats:
    return figures / (100 if (figures > 1).any() else 1)


def hint_of(column: Profile) -> str | None:
    """Give the field that its header points to, among those that such cells can hold."""
    if column.content == "dates" and not says(column.header, "money"):
        return hint(column.header, "over_dates")
    if column.content == "text" and says(column.header, "payer"):
        return "other"
    if column.content == "text":
        is_cycle = hint_over_numbers(column.header) == "cycle"
        is_cycle = is_cycle and any(map(cycle_in_words, column.examples))
        return "cycle" if is_cycle else hint(column.header, "over_text")
    return None if column.content == "nothing" else hint_over_numbers(column.header)


def could_be_cycles(column: Profile) -> bool:
    figures = column.numbers[column.numbers > 0]
    return bool(
        len(figures)
        and figures.max() <= 360
        and np.all((figures % 1 == 0) | (figures < 2))
        and not says(column.header, "harmless", "money", "surcharge")
        and hint_of(column) in (None, "cycle")
    )


def named(table: Table, name: str, key: str) -> int:
    found = find_column(table, name)
    if not found:
        raise no_such_column(table, name, f"{TABLE}.{key}")
    if len(found) > 1:
        why = Text("several columns are named {name}. Give its letter.", name=quoted(name))
        raise InputError(why, **table.where)
    return found[0]
