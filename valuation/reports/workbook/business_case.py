"""A business case's cash flows, with its NPV and IRR as formulas on them."""

from collections.abc import Callable
from functools import reduce
from operator import add

from valuation.base.errors import InputError
from valuation.base.messages import EUROS, Text
from valuation.reports.labels import FIGURES
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import YEARS, Cells, SheetAxis
from valuation.reports.workbook.formula import Formula
from valuation.reports.workbook.functions import IRR, SUM
from valuation.reports.workbook.sheet import SheetWriter
from valuation.reports.workbook.study import cell_unit
from valuation.reports.workbook.uneven_irr import Search, write_irr_title, write_searches
from valuation.studies.business_case.investment import investor
from valuation.studies.business_case.result import BusinessCase, appraisal_behind

_FLOWS = {
    "investments": Text("Investments"),
    "contributions": Text("Subsidies and BAK"),
    "income": Text("Income"),
    "maintenance": Text("Maintenance"),
    "transfer_costs": Text("Transfer costs"),
    "other": Text("Other flows"),
    "residual_value": FIGURES["residual_value"],
}
_ANY_AMOUNT = styles.EUROS._replace(bounds=styles.CENTS.bounds)


def write_cash_flows(
    case: BusinessCase, new_sheet: Callable[[Text], SheetWriter]
) -> dict[str, Cells]:
    """Give the cells with the NPV and the IRR, by their labels."""
    position, flows = investor(appraisal_behind(case)), case.cash_flows
    sheet = new_sheet(Text("Cash flows"))
    sheet.title(
        Text("Cash flows"),
        Text(
            "Nominal euros before tax. Change a yellow cell, and the NPV and the IRR follow. Income"
            " and the residual value do not follow the investments, and all other figures stay as"
            " they were at export: for those, change the scenario."
        ),
    )
    top, sheet.row = sheet.row, sheet.row + 3
    table = sheet.table(SheetAxis(YEARS, int(flows.index[0])), len(flows), frozen_columns=1)
    table.given(Text("Year"), styles.YEAR._replace(width=30), flows.index.tolist())
    parts = [table.given(n, _ANY_AMOUNT, flows[key].tolist(), "input") for key, n in _FLOWS.items()]
    net = table.add(Text("Cash flow"), styles.EUROS, reduce(add, parts))
    table.add(Text("Running total"), styles.EUROS, lambda before: before + net, first=net)
    since = position.times - position.times[0]
    times = table.given(Text("Years since the start"), styles.PERIOD, since.tolist(), "fixed")
    rates = position.hurdle_rates[0].tolist()
    rate = table.given(Text("Hurdle rate"), styles.RATE, rates, "input")
    factor = table.add(
        Text("Discount factor"),
        styles.FACTOR,
        lambda before: before / (1 + rate) ** (times - times.year_before),
        first=1 / (1 + rate) if position.extra_year else (1 + rate) ** times,
    )
    present = table.add(Text("Present value"), styles.EUROS, net * factor)
    end, sheet.row = sheet.row, top
    npv = sheet.figure(FIGURES["npv"], cell_unit(EUROS), SUM(present.whole), "answer")
    if abs(npv.values[0, 0] - case.npv) > 0.01 + 1e-9 * flows["cash_flow"].abs().sum():
        raise InputError(Text("The workbook's formulas give another NPV. Please report this."))
    live: dict[str, Cells] = {FIGURES["npv"]: sheet.named(npv, "npv_at_hurdle")}
    if case.irr is not None:
        irr: Formula = IRR(net.whole, max(round(case.irr, 6), -0.999999))
        if position.share != 1:
            write_irr_title(steps := new_sheet(Text("IRR", context="sheet")))
            search = Search(Text("Business case"), net.whole, times.whole, case.irr)
            irr = write_searches(steps, Text("Business case"), {"": search})[""]
        live[FIGURES["irr"]] = sheet.figure(FIGURES["irr"], styles.IRR, irr, "answer")
    sheet.row = end
    return live
