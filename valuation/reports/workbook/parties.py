"""A sheet for each party: its cash flows before any price, and then under each method."""

from dataclasses import dataclass

from valuation.engine.methods import METHODS
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells
from valuation.reports.workbook.corrections import Corrections
from valuation.reports.workbook.formula import Formula
from valuation.reports.workbook.functions import IF, MAX, MIN, PV, SUMPRODUCT
from valuation.reports.workbook.gaw_by_row import net_of_growth
from valuation.reports.workbook.inputs import Inputs
from valuation.reports.workbook.register import Register
from valuation.reports.workbook.sheet import Sheet, Table
from valuation.reports.workbook.tariffs import GAW_LEFT, Tariffs
from valuation.reports.workbook.years import Years
from valuation.studies.appraisal import Appraisal
from valuation.text import Text

_TRANSFER_COSTS = Text("Transfer costs and surcharge", "Overdrachtskosten en opslag")
_NETWORK = Text("Cash flow of the network", "Kasstroom van het net")
_BEFORE_PRICE = Text("Cash flow before the price", "Kasstroom vóór de prijs")
_NOTE = Text(
    "The last columns are the cash flow with each method's price in the handover year.",
    "De laatste kolommen zijn de kasstroom met de prijs van elke methode in het overdrachtsjaar.",
)


@dataclass(frozen=True)
class PartySheet:
    table: Table
    year: Cells
    first: int
    last: int
    tariffs: Cells
    network: Cells  # Without transfer costs.
    before_price: Cells
    receives: bool

    def at_price(self, method: str, price: Cells, handover: Cells) -> Cells:
        paid = IF(self.year.equals(handover), price, 0)
        flow = self.before_price + paid if self.receives else self.before_price - paid
        return self.table.add(METHODS[method], styles.EUROS, flow)


@dataclass(frozen=True)
class Workings:
    appraisal: Appraisal
    inputs: Inputs
    years: Years
    register: Register
    tariffs: Tariffs
    corrections: Corrections


def write_transferor(sheet: Sheet, work: Workings) -> PartySheet:
    sheet.title(
        Text("Cash flows of the transferor", "Kasstromen van de overdragende partij"), _NOTE
    )
    first = work.appraisal.case.vintages.cohorts.first_outlay_year
    last = work.appraisal.scenario.transfer_year
    table, year = work.years.table(sheet, first, last)
    tariffs, operating = _operating(table, work, first)
    rows = work.register
    share = (
        rows.year.equals(year) * (1 - rows.first_share)
        + rows.year.equals(year + 1) * rows.first_share
    )
    outlays = table.add(
        Text("Investments less contributions", "Investeringen min bijdragen"),
        styles.EUROS,
        -SUMPRODUCT(rows.amount * share),
    )
    network = table.add(_NETWORK, styles.EUROS, operating + outlays)
    before_price = network
    if (cost := work.inputs.cells.get("transfer_costs.transferor")) is not None:
        since = MAX(last - work.appraisal.scenario.transfer_costs.life + 1, MIN(rows.year))
        reserves = table.add(
            Text("Surcharge runs", "Opslag loopt"), styles.FLAG, IF(year >= since, 1, 0)
        )
        factor = work.years.wacc_factor
        compounded = SUMPRODUCT(reserves.whole, factor.span(first, last)) / factor.at(last)
        flow = _recovered(work.inputs, cost) * reserves / compounded - IF(
            year.equals(last), cost, 0
        )
        costs = table.add(_TRANSFER_COSTS, styles.EUROS, flow)
        before_price = table.add(_BEFORE_PRICE, styles.EUROS, network + costs)
    return PartySheet(table, year, first, last, tariffs, network, before_price, receives=True)


def write_transferee(sheet: Sheet, work: Workings) -> PartySheet:
    sheet.title(Text("Cash flows of the transferee", "Kasstromen van de overnemende partij"), _NOTE)
    first = work.appraisal.scenario.transfer_year
    table, year = work.years.table(sheet, first)
    tariffs, operating = _operating(table, work, first + 1)
    left = table.add(GAW_LEFT, styles.EUROS, work.tariffs.gaw_left)
    before_price = network = table.add(_NETWORK, styles.EUROS, operating + left)
    if (cost := work.inputs.cells.get("transfer_costs.transferee")) is not None:
        balance = _unrecovered(table, work, year, _recovered(work.inputs, cost))
        surcharge = balance.year_before * (1 + work.years.wacc) - balance
        costs = table.add(_TRANSFER_COSTS, styles.EUROS, surcharge, first=-cost)
        before_price = table.add(_BEFORE_PRICE, styles.EUROS, network + costs)
    last = work.years.last
    return PartySheet(table, year, first, last, tariffs, network, before_price, receives=False)


def _operating(table: Table, work: Workings, since: int) -> tuple[Cells, Formula]:
    """The capital tariffs that come in, and those with allowance and maintenance added."""
    upkeep = work.corrections
    columns = {
        Text("Capital tariff received", "Ontvangen kapitaaltarief"): work.tariffs.tariff
        * upkeep.collected,
        Text("Allowance received", "Ontvangen vergoeding"): upkeep.allowance * upkeep.collected,
        Text("Maintenance and backlog", "Onderhoud, ook achterstallig"): -upkeep.expected
        - upkeep.backlog,
    }
    tariffs, allowance, costs = (
        table.add(label, styles.EUROS, formula, since=since) for label, formula in columns.items()
    )
    return tariffs, tariffs + allowance + costs


def _recovered(inputs: Inputs, cost: Cells) -> Formula:
    cap = inputs.cells.get("transfer_costs.cap")
    return cost if cap is None else MIN(cost, cap)


def _unrecovered(table: Table, work: Workings, year: Cells, amount: Formula) -> Cells:
    """The transferee's costs as an asset in the scenario's own regime."""
    scenario, years = work.appraisal.scenario, work.years
    label = Text("Transfer costs yet to recover", "Nog terug te verdienen kosten")
    life = scenario.transfer_costs.life
    left = MAX(0, work.inputs.transfer_year + life - year)
    if scenario.regulation.tariff == "annuity":
        rate = net_of_growth(years.wacc, work.inputs.cells["regulation.tariff_growth"])
        later = table.add(
            Text("Annuity factor", "Annuïteitsfactor"), styles.FACTOR, PV(rate, left, -1)
        )
        return table.add(
            label,
            styles.EUROS,
            lambda before: before * (1 + years.wacc) * later / (later + 1),
            first=amount,
        )
    balance = amount * left / life
    if scenario.regulation.tariff == "indexed":
        balance = balance * years.price_level / years.price_level.at(scenario.transfer_year)
    return table.add(label, styles.EUROS, balance)
