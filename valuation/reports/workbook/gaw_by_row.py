"""The GAW of each register row in each year, in the scenario's regime."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from valuation.base.messages import Text
from valuation.engine.cohorts import NEVER
from valuation.finance.arrays import Flags, Ints
from valuation.reports.workbook import lives, styles
from valuation.reports.workbook import register as columns
from valuation.reports.workbook.cells import YEARS, Cells, SheetAxis
from valuation.reports.workbook.formula import Formula, Term
from valuation.reports.workbook.functions import AND, IF
from valuation.reports.workbook.inputs import Inputs
from valuation.reports.workbook.listing import Listing
from valuation.reports.workbook.register import ROWS, RegisterColumns
from valuation.reports.workbook.sheet import SheetWriter
from valuation.reports.workbook.years import YearColumns

# The balance at a year's end, or a function that makes it from that of the year before.
Closing: TypeAlias = Formula | Callable[[Cells], Formula]
# The balance at the handover, from that year's opening and closing balance.
_AtHandover: TypeAlias = Callable[[Cells, Formula], Formula]


@dataclass(frozen=True)
class GawByRow:
    gaw: Cells  # In the year that a row is retired, still before its retirement.
    has_room: Cells  # Whether the row still has formulas in the years that it needs.


class Grid:
    """A line for each register row, some columns to its left, and then one for each period."""

    year: Cells  # The header, once `open_years` has written it.

    def __init__(self, sheet: SheetWriter, listing: Listing, years: YearColumns) -> None:
        self.sheet, self.years = sheet, years
        self.first: Ints = listing.cohorts.year
        self.last = listing.last_years(years.last)
        self.labels = np.arange(years.first, years.periods.last + 1)
        self.is_retired = listing.cohorts.retired < NEVER
        sheet.row += 1
        self.table = sheet.table(ROWS, len(self.first), frozen_columns=1)
        self.table.given(Text("Row"), styles.WORDS, listing.labels)
        sheet.page.repeat_columns(0)
        sheet.page.set_print_scale(60)

    def open_years(self, unit: styles.CellUnit) -> Cells:
        """End the columns on the left with an empty one, and write the years."""
        self.table.header(Text(""), styles.LINE._replace(width=1))
        time = self.years.periods.time
        for at in range(len(self.labels)):
            is_handover = time.handover.splits_year and at == time.transfer
            label = Text("at the handover") if is_handover else unit.label
            self.sheet.widths[self.table.column + at] = max(unit.width, 18 * is_handover)
            self.sheet.put(self.table.row - 1, self.table.column + at, label, unit, "unit")
        self.year = self.above(-2, styles.YEAR, self.years.year, "header")
        return self.year

    def above(self, offset: int, unit: styles.CellUnit, formula: Term, role: styles.Role) -> Cells:
        """A line by year in the header."""
        years = self.years
        values = np.zeros((1, len(self.labels)))
        row, column = self.table.row + offset, self.table.column
        line = Cells(self.sheet.name, row, column, values, None, SheetAxis(YEARS, years.first))
        self.sheet.fill(line, unit, formula, role=role)
        return line

    def yearly_line(self, label: Text, unit: styles.CellUnit, formula: Formula) -> Cells:
        """Write a rate or a factor on the free line above the years."""
        self.sheet.put(self.table.row - 3, self.table.column - 2, label, styles.LINE)
        return self.above(-3, unit, formula, "plain")

    def empty(self) -> tuple[Cells, Flags]:
        """Its cells, and which of them get a formula. A retired row ends by the handover."""
        time = self.years.periods.time
        where = (time.years >= self.first[:, None]) & (time.years <= self.last[:, None])
        where &= ~(self.is_retired[:, None] & time.is_after_handover)
        table, across = self.table, SheetAxis(YEARS, self.years.first)
        cells = Cells(self.sheet.name, table.row, table.column, np.zeros(where.shape), ROWS, across)
        return cells, where

    def balances(self, closing: Closing, at_handover: _AtHandover | None) -> Cells:
        cells, where = self.empty()

        def fill(formula: Closing, labels: Flags) -> None:
            self.sheet.fill(cells, styles.EUROS, formula, where & labels)

        if at_handover is None:
            self.sheet.fill(cells, styles.EUROS, closing, where)
            return cells

        def year_end(opening: Cells) -> Formula:
            return closing(opening) if callable(closing) else closing

        since, before = self.labels - self.years.periods.handover, cells.year_before
        fill(closing, since < 0)
        fill(at_handover(before, year_end(before)), since == 0)
        fill(year_end(before.year_before), since == 1)
        fill(closing, since > 1)
        return cells


@dataclass(frozen=True)
class RowTerms:
    """What a regime makes a row's GAW from. The last three are columns of `grid`.

    A row that is older than the rules comes as a start-GAW, so a regime need not know of that.
    """

    grid: Grid
    own_sheets: Mapping[str, SheetWriter]
    listing: Listing
    inputs: Inputs
    register: RegisterColumns
    first_year: Cells
    amount: Cells
    life: Cells


def write_gaw_by_row(
    sheet: SheetWriter,
    listing: Listing,
    inputs: Inputs,
    years: YearColumns,
    register: RegisterColumns,
    *,
    closing_gaw: Callable[[RowTerms], Closing],
    note: Text,
    own_sheets: Mapping[str, SheetWriter],
) -> GawByRow:
    """Write each row's GAW by year. The keyword arguments are the regime's."""
    sheet.title(
        Text("GAW by row, at the end of each year"),
        Text("{note} A retired row's last figure is what its retirement writes off.", note=note),
    )
    if register.later_rules is not None:
        sheet.note(Text("Before the year in which the rules start, the GAW is the book value."))
    if years.periods.split is not None:
        sheet.note(
            Text(
                "At the handover the GAW lies on the straight line from that year's opening to its"
                " closing balance. The line starts at the amount for a row of that year, and"
                " reaches 0 where a life ends."
            )
        )
    grid = Grid(sheet, listing, years)
    table = grid.table
    first = table.given(Text("From"), styles.YEAR, grid.first.tolist(), "fixed")
    last = table.given(Text("To"), styles.YEAR, grid.last.tolist(), "fixed")
    needed = IF(register.life.equals(0), years.last, register.last_years)
    fits = IF(register.retired > 0, register.retired.equals(last), needed <= last)
    has_room = table.add(
        Text("Fits these years"), styles.FLAG, IF(AND(register.year.equals(first), fits), 1, 0)
    )
    amount = table.add(columns.AMOUNT, styles.EUROS, register.amount)
    life = table.add(columns.LIFE, styles.LIFE, register.life)
    at_handover: _AtHandover | None = None
    if (split := years.periods.split) is not None and register.opening_weight is not None:
        weight = table.add(columns.OPENING_WEIGHT, styles.SHARE, register.opening_weight)
        is_new = first.equals(years.periods.transfer_year)

        def at_handover(opening: Cells, closing: Formula) -> Formula:
            return weight * IF(is_new, amount, opening) + split.share * closing

    terms = RowTerms(grid, own_sheets, listing, inputs, register, first, amount, life)
    return GawByRow(grid.balances(_regulated(terms, closing_gaw), at_handover), has_room)


def _regulated(row: RowTerms, closing_gaw: Callable[[RowTerms], Closing]) -> Closing:
    """Give a regime's balance, with the book value before the year in which the rules start."""
    if (rules := row.register.later_rules) is None:
        return closing_gaw(row)
    table, started = row.grid.table, row.register.under_the_rules
    before = lives.StraightLine(
        row.amount,
        table.add(lives.EARLIER_LIFE, styles.LIFE, rules.before.life),
        table.add(lives.EARLIER_ENDS, styles.MOMENT, rules.before.ends),
    )
    closing = closing_gaw(
        replace(
            row,
            register=started,
            first_year=table.add(lives.START_YEAR, styles.YEAR, started.year),
            amount=table.add(lives.START_AMOUNT, styles.EUROS, started.amount),
            life=table.add(lives.START_LIFE, styles.LIFE, started.life),
        )
    )

    def either(under_the_rules: Formula) -> Formula:
        year = row.grid.year
        return IF(year < rules.from_year, before.at_end_of(year), under_the_rules)

    return (lambda opening: either(closing(opening))) if callable(closing) else either(closing)
