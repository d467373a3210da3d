"""The sheet of capital tariffs, and what those still due are worth at the handover."""

from dataclasses import dataclass

from valuation.base.messages import Text, joined
from valuation.engine.transfer_costs import SURCHARGES
from valuation.reports.content.history import MODELLED_INCOME
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells
from valuation.reports.workbook.formula import product
from valuation.reports.workbook.functions import IF, SUMPRODUCT
from valuation.reports.workbook.inputs import Inputs
from valuation.reports.workbook.register import RegisterColumns
from valuation.reports.workbook.roll_forward import RollForward
from valuation.reports.workbook.sheet import SheetWriter
from valuation.reports.workbook.years import YearColumns

GAW_LEFT = Text("GAW left at the horizon")


@dataclass(frozen=True)
class Tariffs:
    tariff: Cells
    gaw_left: Cells
    factor: Cells  # Discounts to the handover.
    tariff_pv: Cells
    gaw_left_pv: Cells
    land: Cells  # The part of the tariff after the handover that is on land.
    land_pv: Cells


def write_tariffs(
    sheet: SheetWriter,
    inputs: Inputs,
    years: YearColumns,
    register: RegisterColumns,
    gaw: Cells,
    moves: RollForward,
    horizon: Cells,
) -> Tariffs:
    own_wacc = register.own_wacc
    at_own_rate = None if "regulation.discount_rate" in inputs.cells else own_wacc
    periods = years.periods
    note = _note(at_own_rate is not None, periods.split is not None)
    sheet.title(Text("Capital tariffs"), note, MODELLED_INCOME)
    table, year = periods.table(sheet)
    handover, is_last = periods.handover, periods.end(year).equals(horizon)

    in_service = product(
        register.year.equals(year), register.amount, register.first_share, periods.opens_year
    )
    opening = product(gaw.year_before, register.not_retired_in(periods.year_of_previous(year)))
    repaid = table.add(Text("Repayment"), styles.EUROS, moves.repaid)
    earned = table.add(
        Text("Return on the GAW"),
        styles.EUROS,
        (moves.opening + SUMPRODUCT(in_service)) * periods.rate_over(years.wacc)
        if own_wacc is None
        else SUMPRODUCT((opening + in_service) * periods.rate_over(own_wacc)),
    )
    tariff = table.add(
        Text("Capital tariff"), styles.EUROS, IF(year <= horizon, repaid + earned, 0)
    )
    for party, recovery in years.transfer_costs.items():
        table.add(SURCHARGES[party], styles.EUROS, recovery.surcharge)
    earns = years.wacc if own_wacc is None else own_wacc
    on_land = register.is_land * (gaw.year_before * periods.compounded(1 + earns) - gaw)
    land = table.add(
        Text("Capital tariff on land"),
        styles.EUROS,
        IF(year <= horizon, SUMPRODUCT(on_land), 0),
        since=handover + 1,
    )
    left = table.add(GAW_LEFT, styles.EUROS, IF(is_last, moves.closing, 0), since=handover)
    factor = table.add(
        Text("Discount factor to the handover"),
        styles.FACTOR,
        years.discount_factor / years.discount_factor.at(handover),
        since=handover,
    )

    tariff_pv, left_pv, land_pv = tariff * factor, left * factor, land * factor
    if at_own_rate is not None:
        growth = (1 + at_own_rate) ** (periods.end(year) - periods.handover_moment)
        closing = product(gaw, register.not_retired_in(year))
        due = opening * periods.compounded(1 + at_own_rate)
        tariff_pv = IF(year <= horizon, SUMPRODUCT((due - gaw) / growth), 0)
        left_pv = IF(is_last, SUMPRODUCT(closing / growth), 0)
        land_pv = IF(year <= horizon, SUMPRODUCT(on_land / growth), 0)
    land_pv = table.add(
        Text("Present value of the tariff on land"), styles.EUROS, land_pv, since=handover + 1
    )
    return Tariffs(
        tariff,
        left,
        factor,
        table.add(Text("Present value of the tariff"), styles.EUROS, tariff_pv, since=handover + 1),
        table.add(Text("Present value of the GAW left"), styles.EUROS, left_pv, since=handover),
        land,
        land_pv,
    )


def _note(at_own_rate: bool, is_split: bool) -> Text:
    note = Text(
        "The last two columns add up to the benchmark. The handover year's tariff is the"
        " transferor's."
    )
    if is_split:
        note = Text(
            "The last two columns add up to the benchmark. The tariff up to the day of the"
            " handover is the transferor's."
        )
    own_rate = Text("Each row's tariff is discounted at the WACC that the row earns.")
    return joined([note, own_rate if at_own_rate else None])
