"""Columns for transfer costs: each party's surcharge, and what it has yet to recover."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import Text
from valuation.engine.transfer_costs import BALANCES, SURCHARGES
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells
from valuation.reports.workbook.formula import Formula
from valuation.reports.workbook.functions import AND, IF, MAX, MIN, SUMPRODUCT
from valuation.reports.workbook.inputs import Inputs
from valuation.reports.workbook.periods import Periods
from valuation.reports.workbook.sheet import SheetTable


@dataclass(frozen=True)
class Recovery:
    cost: Cells
    surcharge: Cells
    balance: Cells


@dataclass(frozen=True)
class Rates:
    """The columns of the table by year that the surcharges follow from."""

    periods: Periods
    year: Cells
    wacc: Cells
    wacc_factor: Cells
    price_level: Cells


@dataclass(frozen=True)
class WriteOff:
    """The transferee's costs as an asset of the handover year, for a regime to write off."""

    table: SheetTable
    inputs: Inputs
    years: Rates
    amount: Formula
    life: int

    @property
    def life_left(self) -> Formula:
        return MAX(0, self.inputs.transfer_year + self.life - self.years.year)

    def from_next_year(self, formula: Formula) -> Formula:
        """Keep the costs whole for the rest of a split year."""
        if self.years.periods.split is None:
            return formula
        return IF(self.years.year.equals(self.inputs.transfer_year), self.amount, formula)

    def add_balance(self, balance: Formula | Callable[[Cells], Formula]) -> Cells:
        """Add the column. A balance that follows from the one before starts at the amount."""
        return self.table.add(
            BALANCES["transferee"],
            styles.EUROS,
            balance,
            first=self.amount if callable(balance) else None,
            since=self.years.periods.handover,
        )


CostBalance: TypeAlias = Callable[[WriteOff], Cells]


def add_transfer_costs(
    table: SheetTable, appraisal: Appraisal, inputs: Inputs, years: Rates, cost_balance: CostBalance
) -> dict[str, Recovery]:
    """Add each party's columns, if there are such costs. `cost_balance` is the regime's."""
    if "transfer_costs.transferor" not in inputs.cells:
        return {}
    return {
        "transferor": _reserved(table, appraisal, inputs, years),
        "transferee": _written_off(table, appraisal, inputs, years, cost_balance),
    }


def _reserved(table: SheetTable, appraisal: Appraisal, inputs: Inputs, years: Rates) -> Recovery:
    cost, handover = inputs.cells["transfer_costs.transferor"], inputs.transfer_year
    year, first_row = years.year, int(appraisal.case.vintages.year[0])
    since = MAX(handover - appraisal.scenario.transfer_costs.life + 1, first_row)
    periods = years.periods
    is_own = periods.end(year) <= periods.handover_moment
    reserves = table.add(
        Text("Transferor reserves"),
        styles.FLAG if periods.split is None else styles.PERIOD,
        IF(AND(year >= since, is_own), periods.length or 1, 0),
    )
    factor = years.wacc_factor
    compounded = SUMPRODUCT(reserves.whole, factor.whole) / factor.at(appraisal.handover.year)
    surcharge = table.add(
        SURCHARGES["transferor"], styles.EUROS, _recovered(inputs, cost) * reserves / compounded
    )
    balance = table.add(
        BALANCES["transferor"],
        styles.EUROS,
        lambda before: IF(year < handover, before * (1 + years.wacc) - surcharge, 0),
        first=IF(year < handover, -surcharge, 0),
    )
    return Recovery(cost, surcharge, balance)


def _written_off(
    table: SheetTable, appraisal: Appraisal, inputs: Inputs, years: Rates, cost_balance: CostBalance
) -> Recovery:
    """The transferee's costs as an asset in the scenario's own regime."""
    cost, periods = inputs.cells["transfer_costs.transferee"], years.periods
    life = appraisal.scenario.transfer_costs.life
    balance = cost_balance(WriteOff(table, inputs, years, _recovered(inputs, cost), life))
    surcharge = table.add(
        SURCHARGES["transferee"],
        styles.EUROS,
        balance.year_before * periods.compounded(1 + years.wacc) - balance,
        since=periods.handover + 1,
    )
    return Recovery(cost, surcharge, balance)


def _recovered(inputs: Inputs, cost: Cells) -> Formula:
    cap = inputs.cells.get("transfer_costs.cap")
    return cost if cap is None else MIN(cost, cap)
