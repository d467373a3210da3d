"""Columns for transfer costs: each party's surcharge, and what it has yet to recover."""

from dataclasses import dataclass

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import Text
from valuation.engine.transfer_costs import BALANCES, SURCHARGES
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells
from valuation.reports.workbook.formula import Formula
from valuation.reports.workbook.functions import AND, IF, MAX, MIN, PV, SUMPRODUCT, net_of_growth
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


def add_transfer_costs(
    table: SheetTable, appraisal: Appraisal, inputs: Inputs, years: Rates
) -> dict[str, Recovery]:
    """By party; empty without such costs."""
    if "transfer_costs.transferor" not in inputs.cells:
        return {}
    return {
        "transferor": _reserved(table, appraisal, inputs, years),
        "transferee": _written_off(table, appraisal, inputs, years),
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


def _written_off(table: SheetTable, appraisal: Appraisal, inputs: Inputs, years: Rates) -> Recovery:
    """The transferee's costs as an asset in the scenario's own regime."""
    scenario, cost = appraisal.scenario, inputs.cells["transfer_costs.transferee"]
    amount, label = _recovered(inputs, cost), BALANCES["transferee"]
    life, handover = scenario.transfer_costs.life, appraisal.handover.year
    left = MAX(0, inputs.transfer_year + life - years.year)
    periods = years.periods

    def from_next_year(formula: Formula) -> Formula:
        """The costs stay whole for the rest of a split year."""
        if periods.split is None:
            return formula
        return IF(years.year.equals(inputs.transfer_year), amount, formula)

    if scenario.regulation.tariff == "annuity":
        rate = net_of_growth(years.wacc, inputs.cells["regulation.tariff_growth"])
        later = table.add(Text("Annuity factor"), styles.FACTOR, PV(rate, left, -1), since=handover)
        balance = table.add(
            label,
            styles.EUROS,
            lambda before: from_next_year(before * (1 + years.wacc) * later / (later + 1)),
            first=amount,
            since=handover,
        )
    else:
        unrecovered = amount * left / life
        if scenario.regulation.tariff == "indexed":
            level = years.price_level
            unrecovered = from_next_year(unrecovered * level / level.at(periods.end_of(handover)))
        balance = table.add(label, styles.EUROS, unrecovered, since=handover)
    surcharge = table.add(
        SURCHARGES["transferee"],
        styles.EUROS,
        balance.year_before * periods.compounded(1 + years.wacc) - balance,
        since=handover + 1,
    )
    return Recovery(cost, surcharge, balance)


def _recovered(inputs: Inputs, cost: Cells) -> Formula:
    cap = inputs.cells.get("transfer_costs.cap")
    return cost if cap is None else MIN(cost, cap)
