"""Each tariff regime as formulas: the twin of `engine/regimes.py`.

Plain facts, such as whether the GAW is indexed, come from the engine's record.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import assert_never

from valuation.base.messages import Text
from valuation.reports.workbook import register as columns
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells
from valuation.reports.workbook.formula import Formula
from valuation.reports.workbook.functions import IF, INT, LOOKUP, MAX, MOD, PV, net_of_growth
from valuation.reports.workbook.gaw_by_row import Closing, Grid, RowTerms
from valuation.reports.workbook.lives import ENDS, book_value
from valuation.reports.workbook.transfer_costs import CostBalance, WriteOff
from valuation.settings.regulation import Regime

_NET_RATE = Text("WACC net of growth")


@dataclass(frozen=True, kw_only=True)
class RegimeFormulas:
    """One regime in the workbook. No field has a default, so a new regime must state each."""

    # A row's GAW at the end of a year. It adds the columns that it needs, and opens the years.
    closing_gaw: Callable[[RowTerms], Closing]
    note: Text  # That formula in words.
    own_sheets: Mapping[str, Text]  # By key, the sheets by row and year that `closing_gaw` fills.
    # Adds the column of the transferee's costs that are yet to be recovered.
    cost_balance: CostBalance


def formulas_of(name: Regime) -> RegimeFormulas:
    """Look up the formulas of a scenario's `regulation.tariff`."""
    match name:
        case "linear":
            return LINEAR
        case "annuity":
            return ANNUITY
        case "indexed":
            return INDEXED
        case _:
            assert_never(name)


def _linear_gaw(row: RowTerms) -> Closing:
    ends = row.grid.table.add(ENDS, styles.MOMENT, row.register.ends)
    return book_value(row.amount, row.life, ends, row.grid.open_years(styles.EUROS))


def _linear_costs(costs: WriteOff) -> Cells:
    return costs.add_balance(costs.amount * costs.life_left / costs.life)


LINEAR = RegimeFormulas(
    closing_gaw=_linear_gaw,
    note=Text("Amount × the part of its life that is left."),
    own_sheets={},
    cost_balance=_linear_costs,
)


def _annuity_gaw(row: RowTerms) -> Closing:
    grid, register, later = row.grid, row.register, _write_annuity_factors(row)
    share = grid.table.add(columns.FIRST_SHARE, styles.SHARE, register.first_share)
    if register.own_wacc is not None:
        rate = grid.table.add(columns.OWN_WACC, styles.RATE, register.own_wacc)
        year = grid.open_years(styles.EUROS)
    else:
        year = grid.open_years(styles.EUROS)
        rate = grid.yearly_line(Text("WACC"), styles.RATE, grid.years.wacc)

    def balance(before: Cells) -> Formula:
        new = row.amount * (1 + share * rate) / (later + share)
        return IF(
            row.life.equals(0),
            row.amount,
            later * IF(year.equals(row.first_year), new, before * (1 + rate) / (later + 1)),
        )

    return balance


def _write_annuity_factors(row: RowTerms) -> Cells:
    sheet, register, years = row.own_sheets["annuity"], row.register, row.grid.years
    sheet.title(
        Text("Annuity factors"),
        Text(
            "What the tariffs of all later years are worth, per euro of this year's tariff. A last"
            " part of a year counts in proportion."
        ),
    )
    grid = Grid(sheet, row.listing, years)
    ends = grid.table.add(ENDS, styles.MOMENT, register.ends)
    growth = row.inputs.cells["regulation.tariff_growth"]
    if register.own_wacc is not None:
        rate = grid.table.add(_NET_RATE, styles.RATE, net_of_growth(register.own_wacc, growth))
        year = grid.open_years(styles.FACTOR)
    else:
        year = grid.open_years(styles.FACTOR)
        rate = grid.yearly_line(_NET_RATE, styles.RATE, net_of_growth(years.wacc, growth))
    left = MAX(0, ends - year)
    cells, where = grid.empty()
    sheet.fill(cells, styles.FACTOR, PV(rate, INT(left), -1, -MOD(left, 1) / (1 + rate)), where)
    return cells


def _annuity_costs(costs: WriteOff) -> Cells:
    wacc, handover = costs.years.wacc, costs.years.periods.handover
    rate = net_of_growth(wacc, costs.inputs.cells["regulation.tariff_growth"])
    factor = PV(rate, costs.life_left, -1)
    later = costs.table.add(Text("Annuity factor"), styles.FACTOR, factor, since=handover)
    return costs.add_balance(
        lambda before: costs.from_next_year(before * (1 + wacc) * later / (later + 1))
    )


ANNUITY = RegimeFormulas(
    closing_gaw=_annuity_gaw,
    note=Text("Last year's GAW plus its return, times the share that later years repay."),
    own_sheets={"annuity": Text("Annuity", context="sheet")},
    cost_balance=_annuity_costs,
)


def _indexed_gaw(row: RowTerms) -> Closing:
    grid, years = row.grid, row.grid.years
    ends = grid.table.add(ENDS, styles.MOMENT, row.register.ends)
    base = grid.table.add(columns.INDEX_BASE, styles.FACTOR, row.register.index_base)
    year = grid.open_years(styles.EUROS)
    level: Formula = years.price_level
    if years.periods.split is not None:  # That of the year's end, in both of its columns.
        level = LOOKUP(year, years.year.whole, years.price_level.whole)
    level = grid.yearly_line(Text("Price level"), styles.FACTOR, level)
    return book_value(row.amount, row.life, ends, year) * level / base


def _indexed_costs(costs: WriteOff) -> Cells:
    level, periods = costs.years.price_level, costs.years.periods
    at_cost = costs.amount * costs.life_left / costs.life
    indexed = at_cost * level / level.at(periods.end_of(periods.handover))
    return costs.add_balance(costs.from_next_year(indexed))


INDEXED = RegimeFormulas(
    closing_gaw=_indexed_gaw,
    note=Text("Amount × the part of its life that is left × the rise in prices since its start."),
    own_sheets={},
    cost_balance=_indexed_costs,
)
