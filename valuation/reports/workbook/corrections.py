"""The sheet of maintenance and lost income, and the two corrections that follow from them."""

from dataclasses import dataclass

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import Text
from valuation.engine.case import BACKLOG, EXPECTED
from valuation.finance.money import HALF_CENT
from valuation.reports.content.history import MODELLED_INCOME
from valuation.reports.labels import FIGURES
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells
from valuation.reports.workbook.formula import Formula, product
from valuation.reports.workbook.functions import ABS, AND, IF, MAX, MIN, SUM, SUMPRODUCT
from valuation.reports.workbook.inputs import Inputs
from valuation.reports.workbook.periods import Periods
from valuation.reports.workbook.plan import (
    KINDS,
    OWN_BACKLOG,
    OWN_EXPECTED,
    PlanSheet,
    TechnicalParts,
)
from valuation.reports.workbook.register import RegisterColumns, Replaced
from valuation.reports.workbook.sheet import SheetTable, SheetWriter
from valuation.reports.workbook.tariffs import Tariffs
from valuation.reports.workbook.years import YearColumns

_ALLOWANCE = "maintenance.allowance"
_BESIDE_A_PLAN = Text(
    "While the plan runs, the scenario's expected maintenance comes on top of it. Where the plan is"
    " silent, as up to the handover, the larger of that and the allowance applies."
)
_NO_MAINTENANCE_IN_PLAN = Text(
    "The plan has no maintenance lines. Where the expected maintenance is 0, the allowance applies."
)


@dataclass(frozen=True)
class Corrections:
    running: Cells
    allowance: Cells
    expected: Cells
    backlog: Cells
    collected: Cells
    tariff_received: Formula
    technical: Cells
    functional: Cells
    parts: TechnicalParts | None  # Only with a maintenance plan.


def write_corrections(
    sheet: SheetWriter,
    appraisal: Appraisal,
    inputs: Inputs,
    years: YearColumns,
    register: RegisterColumns,
    tariffs: Tariffs,
    horizon: Cells,
    plan: PlanSheet | None,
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
    if plan is not None:
        sheet.note(_BESIDE_A_PLAN if "maintenance" in plan.blocks else _NO_MAINTENANCE_IN_PLAN)
    if not scenario.maintenance.backlog_done:
        sheet.note(
            Text(
                "Backlog of the handover year or earlier is still to be done, and falls whole in"
                " the first period after the handover."
            )
        )
    table, year = periods.table(sheet)
    is_past = periods.end(year) <= periods.handover_moment
    upkeep = table.add(
        Text("Maintenance runs"),
        styles.FLAG,
        IF(AND(year > MIN(register.year), year <= horizon), 1, 0),
    )
    running = table.add(
        Text("Running share"),
        styles.SHARE,
        IF(
            is_past,
            1,
            _running_share(table, year, periods, register),
        ),
    )
    run_off, prices = running if scenario.maintenance.run_off else None, None
    if (since := years.prices_since(scenario.maintenance.price_year)) is not None:
        prices = table.add(Text("Price rise"), styles.FACTOR, since)

    after = periods.handover + 1
    scales = {"maintenance": (prices, upkeep, run_off), "backlog": (prices,)}

    def over_period(yearly: Formula, kind: str) -> Formula:
        return product(yearly, periods.length, *scales[kind])

    def with_plan(own: Formula, kind: str, label: Text) -> Formula:
        if plan is None or kind not in plan.blocks:
            return own
        planned = product(plan.blocks[kind].total, *scales[kind])
        return own + table.add(label, styles.EUROS, planned, since=after)

    allowance = table.add(
        Text("Allowance"),
        styles.EUROS,
        over_period(inputs.in_year(_ALLOWANCE, year), "maintenance"),
    )
    own_expected = over_period(_expected(inputs, year, is_past, plan), "maintenance")
    own_backlog = over_period(inputs.in_year(BACKLOG, year), "backlog")
    if not scenario.maintenance.backlog_done:
        handover = inputs.transfer_year
        undone = SUMPRODUCT((inputs.years[BACKLOG] <= handover) * inputs.cells[BACKLOG])
        is_first = periods.end(year).equals(periods.end(years.year).at(after))
        own_backlog = IF(year > handover, own_backlog, 0) + IF(is_first, product(undone, prices), 0)
    if plan is not None:
        own_expected = table.add(OWN_EXPECTED, styles.EUROS, own_expected)
        own_backlog = table.add(OWN_BACKLOG, styles.EUROS, own_backlog)
    all_expected = with_plan(own_expected, "maintenance", KINDS["maintenance"])
    all_backlog = with_plan(own_backlog, "backlog", KINDS["backlog"])
    expected = table.add(Text("Expected maintenance"), styles.EUROS, all_expected)
    backlog = table.add(Text("Backlog"), styles.EUROS, all_backlog)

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
    parts = None
    if plan is not None:
        factor = tariffs.factor
        parts = TechnicalParts(
            allowance=_present_value(allowance, factor, after),
            own_expected=_present_value(own_expected, factor, after),
            own_backlog=_present_value(own_backlog, factor, after),
            per_euro={kind: product(factor, *scale) for kind, scale in scales.items()},
        )
    return Corrections(
        running, allowance, expected, backlog, collected, received, technical, functional, parts
    )


def _expected(inputs: Inputs, year: Cells, is_past: Formula, plan: PlanSheet | None) -> Formula:
    """Give the yearly cost besides a plan's lines: the twin of `engine/maintenance.py`."""
    stated, allowance = (inputs.in_year(key, year) for key in (EXPECTED, _ALLOWANCE))
    if plan is None:
        return stated
    if "maintenance" not in plan.blocks:
        return IF(stated.equals(0), allowance, stated)
    is_silent = is_past if plan.silent_after is None else is_past + (year > plan.silent_after)
    return MAX(stated, IF(is_silent, allowance, 0))


def _present_value(column: Formula, factor: Cells, since: int) -> Formula:
    assert isinstance(column, Cells)
    return SUMPRODUCT(column.span(since), factor.span(since))


def _running_share(
    table: SheetTable, year: Cells, periods: Periods, register: RegisterColumns
) -> Formula:
    def in_use(rows: RegisterColumns | Replaced) -> Formula:
        last = rows.last_years
        last_part = rows.network_ends - last + 1
        if (split := periods.split) is not None:
            start = split.end - split.length
            last_part = (rows.network_ends > start) * (rows.network_ends - start) / split.length
        return SUMPRODUCT(rows.running * ((last > year) + last.equals(year) * last_part))

    running, total = in_use(register), SUM(register.running)
    if (replaced := register.replaced) is not None:
        label = Text("Running behind the start-GAW")
        running = running + table.add(label, styles.EUROS, in_use(replaced))
        total = SUM(register.running, replaced.running)
    return IF(ABS(total) < HALF_CENT, 0, running / total)
