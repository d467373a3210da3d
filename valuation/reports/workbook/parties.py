"""A sheet for each party: its cash flows before any price, and then under each method."""

from dataclasses import dataclass

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import Text
from valuation.engine.methods import METHODS
from valuation.reports.content.history import MODELLED_INCOME
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells
from valuation.reports.workbook.corrections import Corrections
from valuation.reports.workbook.formula import Formula
from valuation.reports.workbook.functions import IF, SUMPRODUCT
from valuation.reports.workbook.inputs import Inputs
from valuation.reports.workbook.register import RegisterColumns
from valuation.reports.workbook.sheet import SheetTable, SheetWriter
from valuation.reports.workbook.tariffs import GAW_LEFT, Tariffs
from valuation.reports.workbook.years import YearColumns

_TRANSFER_COSTS = Text("Transfer costs and surcharge")
_NETWORK = Text("Cash flow of the network")
_BEFORE_PRICE = Text("Cash flow before the price")
_NOTE = Text("The last columns are the cash flow with each method's price at the handover.")


@dataclass(frozen=True)
class PartySheet:
    table: SheetTable
    is_handover: Formula
    times: Cells | None  # Since its first cash flow; only where they are not whole years.
    first: int
    last: int
    tariffs: Cells
    network: Cells  # Without transfer costs.
    before_price: Cells
    receives: bool

    def at_price(self, method: str, price: Cells) -> Cells:
        paid = IF(self.is_handover, price, 0)
        flow = self.before_price + paid if self.receives else self.before_price - paid
        return self.table.add(METHODS[method], styles.EUROS, flow)


@dataclass(frozen=True)
class Workings:
    appraisal: Appraisal
    inputs: Inputs
    years: YearColumns
    register: RegisterColumns
    tariffs: Tariffs
    corrections: Corrections


def write_transferor(sheet: SheetWriter, work: Workings) -> PartySheet:
    sheet.title(Text("Cash flows of the transferor"), _NOTE, MODELLED_INCOME)
    first = work.appraisal.case.vintages.cohorts.first_outlay_year
    last = work.appraisal.handover.year
    table, year, is_handover, times = _open(sheet, work, first, last)
    tariffs, operating = _operating(table, work, first)
    rows = work.register
    share = (
        rows.year.equals(year) * (1 - rows.first_share)
        + rows.year.equals(year + 1) * rows.first_share
    )
    outlays = table.add(
        Text("Investments less contributions"), styles.EUROS, -SUMPRODUCT(rows.amount * share)
    )
    network = table.add(_NETWORK, styles.EUROS, operating + outlays)
    before_price = network
    if own := work.years.transfer_costs.get("transferor"):
        flow = own.surcharge - IF(year.equals(last), own.cost, 0)
        costs = table.add(_TRANSFER_COSTS, styles.EUROS, flow)
        before_price = table.add(_BEFORE_PRICE, styles.EUROS, network + costs)
    return PartySheet(
        table, is_handover, times, first, last, tariffs, network, before_price, receives=True
    )


def write_transferee(sheet: SheetWriter, work: Workings) -> PartySheet:
    sheet.title(Text("Cash flows of the transferee"), _NOTE)
    first, last = work.years.periods.handover, work.years.periods.last
    table, _, is_handover, times = _open(sheet, work, first, last)
    tariffs, operating = _operating(table, work, first + 1)
    left = table.add(GAW_LEFT, styles.EUROS, work.tariffs.gaw_left)
    before_price = network = table.add(_NETWORK, styles.EUROS, operating + left)
    if own := work.years.transfer_costs.get("transferee"):
        costs = table.add(_TRANSFER_COSTS, styles.EUROS, own.surcharge, first=-own.cost)
        before_price = table.add(_BEFORE_PRICE, styles.EUROS, network + costs)
    return PartySheet(
        table, is_handover, times, first, last, tariffs, network, before_price, receives=False
    )


def _open(
    sheet: SheetWriter, work: Workings, first: int, last: int
) -> tuple[SheetTable, Cells, Formula, Cells | None]:
    """A party's table, its years, the test for the line of the handover, and any uneven times."""
    periods, times = work.years.periods, None
    table, year = periods.table(sheet, first, last)
    if (split := periods.split) is not None:
        label = Text("Time since the first line")
        times = table.add(label, styles.PERIOD, split.end - split.end.at(first))
    return table, year, periods.end(year).equals(periods.handover_moment), times


def _operating(table: SheetTable, work: Workings, since: int) -> tuple[Cells, Formula]:
    """The capital tariffs that come in, and those with allowance and maintenance added."""
    upkeep = work.corrections
    columns = {
        Text("Capital tariff received"): upkeep.tariff_received,
        Text("Allowance received"): upkeep.allowance * upkeep.collected,
        Text("Maintenance and backlog"): -upkeep.expected - upkeep.backlog,
    }
    tariffs, allowance, costs = (
        table.add(label, styles.EUROS, formula, since=since) for label, formula in columns.items()
    )
    return tariffs, tariffs + allowance + costs
