"""The GAW of each register row in each year, in the scenario's regime."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from valuation.base.messages import Text
from valuation.engine.cohorts import NEVER
from valuation.finance.arrays import Flags, Ints
from valuation.reports.workbook import register as columns
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import YEARS, Cells, SheetAxis
from valuation.reports.workbook.formula import Formula, Term
from valuation.reports.workbook.functions import AND, IF, INT, LOOKUP, MAX, MOD, PV, net_of_growth
from valuation.reports.workbook.inputs import Inputs
from valuation.reports.workbook.listing import Listing
from valuation.reports.workbook.register import ROWS, RegisterColumns, book_value
from valuation.reports.workbook.sheet import SheetWriter
from valuation.reports.workbook.years import YearColumns

_NET_RATE = Text("WACC net of growth")
_NOTES = {
    "linear": Text("Amount × the part of its life that is left."),
    "indexed": Text(
        "Amount × the part of its life that is left × the rise in prices since its start."
    ),
    "annuity": Text("Last year's GAW plus its return, times the share that later years repay."),
}
# The balance at a year's end, or a function that makes it from that of the year before.
_Closing: TypeAlias = Formula | Callable[[Cells], Formula]
# The balance at the handover, from that year's opening and closing balance.
_AtHandover: TypeAlias = Callable[[Cells, Formula], Formula]


@dataclass(frozen=True)
class GawByRow:
    gaw: Cells  # In the year that a row is retired, still before its retirement.
    has_room: Cells  # Whether the row still has formulas in the years that it needs.


class _Grid:
    """A line for each register row, some columns to its left, and then one for each period."""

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
        return self.above(-2, styles.YEAR, self.years.year, "header")

    def above(self, offset: int, unit: styles.CellUnit, formula: Term, role: styles.Role) -> Cells:
        """A line by year in the header."""
        years = self.years
        values = np.zeros((1, len(self.labels)))
        row, column = self.table.row + offset, self.table.column
        line = Cells(self.sheet.name, row, column, values, None, SheetAxis(YEARS, years.first))
        self.sheet.fill(line, unit, formula, role=role)
        return line

    def empty(self) -> tuple[Cells, Flags]:
        """Its cells, and which of them get a formula. A retired row ends by the handover."""
        time = self.years.periods.time
        where = (time.years >= self.first[:, None]) & (time.years <= self.last[:, None])
        where &= ~(self.is_retired[:, None] & time.is_after_handover)
        table, across = self.table, SheetAxis(YEARS, self.years.first)
        cells = Cells(self.sheet.name, table.row, table.column, np.zeros(where.shape), ROWS, across)
        return cells, where

    def balances(self, closing: _Closing, at_handover: _AtHandover | None) -> Cells:
        cells, where = self.empty()

        def fill(formula: _Closing, labels: Flags) -> None:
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


def write_annuity(
    sheet: SheetWriter,
    listing: Listing,
    inputs: Inputs,
    years: YearColumns,
    register: RegisterColumns,
) -> Cells:
    sheet.title(
        Text("Annuity factors"),
        Text(
            "What the tariffs of all later years are worth, per euro of this year's tariff. A last"
            " part of a year counts in proportion."
        ),
    )
    grid = _Grid(sheet, listing, years)
    ends = grid.table.add(columns.ENDS, styles.MOMENT, register.ends)
    growth = inputs.cells["regulation.tariff_growth"]
    if register.own_wacc is not None:
        rate = grid.table.add(_NET_RATE, styles.RATE, net_of_growth(register.own_wacc, growth))
        year = grid.open_years(styles.FACTOR)
    else:
        year = grid.open_years(styles.FACTOR)
        rate = _yearly_line(grid, _NET_RATE, styles.RATE, net_of_growth(years.wacc, growth))
    left = MAX(0, ends - year)
    cells, where = grid.empty()
    sheet.fill(cells, styles.FACTOR, PV(rate, INT(left), -1, -MOD(left, 1) / (1 + rate)), where)
    return cells


def write_gaw_by_row(
    sheet: SheetWriter,
    regime: str,
    listing: Listing,
    years: YearColumns,
    register: RegisterColumns,
    later: Cells | None,
) -> GawByRow:
    """`later` has the annuity factors, in that regime."""
    note = _NOTES[regime]
    sheet.title(
        Text("GAW by row, at the end of each year"),
        Text("{note} A retired row's last figure is what its retirement writes off.", note=note),
    )
    if years.periods.split is not None:
        sheet.note(
            Text(
                "At the handover the GAW lies on the straight line from that year's opening to its"
                " closing balance. The line starts at the amount for a row of that year, and"
                " reaches 0 where a life ends."
            )
        )
    grid = _Grid(sheet, listing, years)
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

    if later is None:
        ends = table.add(columns.ENDS, styles.MOMENT, register.ends)
        if regime == "linear":
            formula = book_value(amount, life, ends, grid.open_years(styles.EUROS))
        else:
            base = table.add(columns.INDEX_BASE, styles.FACTOR, register.index_base)
            year = grid.open_years(styles.EUROS)
            level: Formula = years.price_level
            if split is not None:  # That of the year's end, in both of its columns.
                level = LOOKUP(year, years.year.whole, years.price_level.whole)
            level = _yearly_line(grid, Text("Price level"), styles.FACTOR, level)
            formula = book_value(amount, life, ends, year) * level / base
        return GawByRow(grid.balances(formula, at_handover), has_room)

    share = table.add(columns.FIRST_SHARE, styles.SHARE, register.first_share)
    if register.own_wacc is not None:
        rate = table.add(columns.OWN_WACC, styles.RATE, register.own_wacc)
        year = grid.open_years(styles.EUROS)
    else:
        year = grid.open_years(styles.EUROS)
        rate = _yearly_line(grid, Text("WACC"), styles.RATE, years.wacc)

    def balance(before: Cells) -> Formula:
        new = amount * (1 + share * rate) / (later + share)
        return IF(
            life.equals(0),
            amount,
            later * IF(year.equals(first), new, before * (1 + rate) / (later + 1)),
        )

    return GawByRow(grid.balances(balance, at_handover), has_room)


def _yearly_line(grid: _Grid, label: Text, unit: styles.CellUnit, formula: Formula) -> Cells:
    """A rate or a factor above the years, on the line that `_Grid` keeps free."""
    grid.sheet.put(grid.table.row - 3, grid.table.column - 2, label, styles.LINE)
    return grid.above(-3, unit, formula, "plain")
