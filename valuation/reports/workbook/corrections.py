"""The sheet of maintenance and lost income, and the two corrections that follow from them."""

from dataclasses import dataclass

from valuation.appraisal.appraisal import Appraisal
from valuation.engine.case import BACKLOG
from valuation.finance.money import HALF_CENT
from valuation.messages import Text
from valuation.reports.content.history import MODELLED_INCOME
from valuation.reports.labels import FIGURES
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells
from valuation.reports.workbook.formula import Formula, product
from valuation.reports.workbook.functions import ABS, AND, IF, MIN, SUM, SUMPRODUCT
from valuation.reports.workbook.inputs import Inputs
from valuation.reports.workbook.periods import Periods
from valuation.reports.workbook.register import RegisterColumns, Replaced
from valuation.reports.workbook.sheet import SheetTable, SheetWriter
from valuation.reports.workbook.tariffs import Tariffs
from valuation.reports.workbook.years import YearColumns


@dataclass(frozen=True)
class Corrections:
    allowance: Cells
    expected: Cells
    backlog: Cells
    collected: Cells
    tariff_received: Formula
    technical: Cells
    functional: Cells


def write_corrections(
    sheet: SheetWriter,
    appraisal: Appraisal,
    inputs: Inputs,
    years: YearColumns,
    register: RegisterColumns,
    tariffs: Tariffs,
    horizon: Cells,
) -> Corrections:
    sheet.title(
        Text("Corrections"),
        Text(
            "Technical: the maintenance allowance less expected maintenance and backlog."
            " Functional: the part of tariff and allowance that does not come in. Both are present"
            " values at the handover. The running share is the part of all assets handed over that"
            " still depreciates. Only that part of the tariff on land is at risk."
        ),
        MODELLED_INCOME,
    )
    scenario, periods = appraisal.scenario, years.periods
    table, year = periods.table(sheet)
    upkeep = table.add(
        Text("Maintenance runs"),
        styles.FLAG,
        IF(AND(year > MIN(register.year), year <= horizon), 1, 0),
    )
    running = table.add(
        Text("Running share"),
        styles.SHARE,
        IF(
            periods.end(year) <= periods.handover_moment,
            1,
            _running_share(table, year, periods, register),
        ),
    )
    run_off, prices = running if scenario.maintenance.run_off else None, None
    if (since := years.prices_since(scenario.maintenance.price_year)) is not None:
        prices = table.add(Text("Price rise"), styles.FACTOR, since)

    def amounts(label: Text, key: str, *factors: Cells | None) -> Cells:
        stated = inputs.in_year(key, year)
        return table.add(label, styles.EUROS, product(stated, prices, periods.length, *factors))

    allowance = amounts(Text("Allowance"), "maintenance.allowance", upkeep, run_off)
    expected = amounts(Text("Expected maintenance"), "maintenance.expected", upkeep, run_off)
    backlog = amounts(Text("Backlog"), BACKLOG)

    share: Formula = years.connection_ratio
    if "connections.tariff_cap" in inputs.cells:
        cap = inputs.in_year("connections.tariff_cap", year)
        most = table.add(
            Text("Most that the cap allows"),
            styles.EUROS,
            product(
                cap,
                years.planned,
                years.prices_since(scenario.connections.price_year),
                periods.length,
            ),
        )
        allowed = tariffs.tariff + allowance
        share = share * IF(allowed > most, most / allowed, 1)
    collected = table.add(Text("Share that comes in"), styles.SHARE, share)

    after = appraisal.handover.year + 1
    technical = table.add(
        FIGURES["technical_correction"],
        styles.EUROS,
        (allowance - expected - backlog) * tariffs.factor,
        since=after,
    )
    functional = table.add(
        FIGURES["functional_correction"],
        styles.EUROS,
        (tariffs.tariff_pv - tariffs.land_pv * (1 - running) + allowance * tariffs.factor)
        * (collected - 1),
        since=after,
    )
    received = tariffs.tariff * collected + tariffs.land * (1 - running) * (1 - collected)
    return Corrections(allowance, expected, backlog, collected, received, technical, functional)


def _running_share(
    table: SheetTable, year: Cells, periods: Periods, register: RegisterColumns
) -> Formula:
    def in_use(rows: RegisterColumns | Replaced) -> Formula:
        last = rows.last_years
        last_part = rows.ends - last + 1
        if (split := periods.split) is not None:
            start = split.end - split.length
            last_part = (rows.ends > start) * (rows.ends - start) / split.length
        return SUMPRODUCT(rows.running * ((last > year) + last.equals(year) * last_part))

    running, total = in_use(register), SUM(register.running)
    if (replaced := register.replaced) is not None:
        label = Text("Running behind the start-GAW")
        running = running + table.add(label, styles.EUROS, in_use(replaced))
        total = SUM(register.running, replaced.running)
    return IF(ABS(total) < HALF_CENT, 0, running / total)
