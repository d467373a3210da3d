"""The sheet of the maintenance plan: each line's amounts, and its part of the correction."""

from dataclasses import dataclass, replace

import numpy as np

from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text, number
from valuation.engine.case import Case, to_case
from valuation.finance.arrays import Floats
from valuation.reports.labels import FIGURES
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import YEARS, Cells, SheetAxis
from valuation.reports.workbook.formula import Formula, Term
from valuation.reports.workbook.functions import SUM, SUMPRODUCT
from valuation.reports.workbook.sheet import SheetWriter
from valuation.reports.workbook.years import YearColumns

KINDS = {
    "maintenance": Text("Maintenance in the plan"),
    "backlog": Text("Backlog in the plan"),
    "investment": Text("Investments in the plan: left to the transferee, and not counted"),
}
OWN_EXPECTED = Text("Expected maintenance in the scenario")
OWN_BACKLOG = Text("Backlog in the scenario")
_EFFECT = Text("Present value")
_FACTOR = Text("Present value of one euro")
_AMOUNT = styles.CENTS._replace(number_format="#,##0", width=13)
_SUMMARY_LINES = 8  # Kept free above the plan's lines, for `write_plan_values`.


@dataclass(frozen=True)
class PlanBlock:
    """The lines of one kind. Their present values wait for the sheet of corrections."""

    amounts: Cells  # By line and period.
    total: Cells  # By period.
    factor: Cells
    effect: Cells


@dataclass(frozen=True)
class PlanSheet:
    top: int
    blocks: dict[str, PlanBlock]  # By kind, for the kinds that count and have lines.


@dataclass(frozen=True)
class TechnicalParts:
    """Present values at the handover."""

    allowance: Formula
    own_expected: Formula
    own_backlog: Formula
    per_euro: dict[str, Formula]  # Of a plan's amount in each period, by kind.


def write_plan(sheet: SheetWriter, case: Case, years: YearColumns) -> PlanSheet:
    assert case.plan is not None
    sheet.title(
        Text("Maintenance plan"),
        Text(
            "Each line's amounts after the handover, in the plan's prices, with its cycle spelled"
            " out. The corrections use their totals. The present value of one euro holds the price"
            " rise, the discount factor and, for maintenance, the running share and the horizon."
        ),
    )
    sheet.page.freeze_panes(1, 2)
    sheet.page.repeat_columns(0, 1)
    sheet.page.set_print_scale(60)
    top, lines = sheet.row, case.plan.plan.lines
    sheet.row += _SUMMARY_LINES
    amounts, blocks = _amounts(case, years), {}
    for kind, title in KINDS.items():
        if not (which := [at for at, line in enumerate(lines) if line.kind == kind]):
            continue
        sheet.heading(title)
        sheet.row += kind != "investment"  # For the line of factors.
        table = sheet.table(SheetAxis(kind), len(which))
        own = [lines[at] for at in which]
        names = [" ".join(filter(None, (line.code, line.description))) for line in own]
        table.given(Text("Description"), styles.SENTENCE._replace(width=50), names)
        effect = table.empty(_EFFECT, styles.CENTS)
        table.given(Text("Line"), styles.LINE, [line.line for line in own])
        grid = _write_amounts(sheet, table.row, table.column, amounts[which], years, kind)
        if kind != "investment":
            total, factor = (_line(grid, row) for row in (sheet.row, table.row - 3))
            sheet.put(factor.row, 0, _FACTOR)
            sheet.put(total.row, 0, Text("Total"), role="total")
            sheet.fill(total, _AMOUNT, SUM(grid), role="total")
            blocks[kind] = PlanBlock(grid, total, factor, effect)
            sheet.row += 1
    return PlanSheet(top, blocks)


def write_plan_values(sheet: SheetWriter, plan: PlanSheet, parts: TechnicalParts) -> Cells:
    """Returns the technical correction, as the sum of its parts."""
    figures: dict[Text, Term] = {
        Text("Allowance"): parts.allowance,
        OWN_EXPECTED: -parts.own_expected,
        KINDS["maintenance"]: 0,
        OWN_BACKLOG: -parts.own_backlog,
        KINDS["backlog"]: 0,
    }
    for kind, block in plan.blocks.items():
        sheet.fill(block.factor, styles.FACTOR, parts.per_euro[kind])
        sheet.fill(block.effect, styles.CENTS, -SUMPRODUCT(block.amounts, block.factor))
        figures[KINDS[kind]] = sheet.calculate(
            block.total.row, block.effect.column, styles.CENTS, SUM(block.effect), "total"
        )
    end, sheet.row = sheet.row, plan.top
    table = sheet.table(SheetAxis("parts"), len(figures))
    table.given(Text("Part of the correction"), styles.WORDS, figures)
    values = table.each(_EFFECT, styles.CENTS, list(figures.values()))
    total = sheet.figure(FIGURES["technical_correction"], styles.CENTS, SUM(values), "answer")
    sheet.row = end
    return total


def _amounts(case: Case, years: YearColumns) -> Floats:
    """What falls in each of the workbook's periods after the handover: lines × periods."""
    assert case.plan is not None
    plan, vintages = case.plan.plan, case.vintages
    if len(plan.lines) * (years.periods.last - years.periods.handover) > limits.MAX_WORKBOOK_CELLS:
        raise InputError(
            Text(
                "The maintenance plan has {count} lines, which would take over {most} cells. Write"
                " the report (.html) instead.",
                count=number(len(plan.lines)),
                most=number(limits.MAX_WORKBOOK_CELLS),
            )
        )
    if years.last > case.time.last_year:  # A life may be lengthened into these years.
        case = to_case(case.scenario, vintages.cohorts, case.timelines, until=years.last, plan=plan)
    assert case.plan is not None
    amounts: Floats = (case.plan.amounts * case.time.lengths)[:, case.time.is_after_handover]
    return amounts


def _write_amounts(
    sheet: SheetWriter, row: int, column: int, amounts: Floats, years: YearColumns, kind: str
) -> Cells:
    periods = years.periods
    across = SheetAxis(YEARS, periods.handover + 1)
    grid = Cells(sheet.name, row, column, amounts, SheetAxis(kind), across)
    sheet.fill(_line(grid, row - 2), styles.YEAR, years.year, role="header")
    for at, in_period in enumerate(amounts.T.tolist()):
        is_rest = periods.split is not None and at == 0
        sheet.widths[column + at] = 18 if is_rest else _AMOUNT.width
        label = Text("after the handover") if is_rest else _AMOUNT.label
        sheet.put(row - 1, column + at, label, _AMOUNT, "unit")
        role: styles.Role = "plain" if kind == "investment" else "input"
        sheet.given(row, column + at, _AMOUNT, [amount or None for amount in in_period], role)
    return grid


def _line(grid: Cells, row: int) -> Cells:
    """One line of the sheet, over the grid's periods."""
    return replace(grid, row=row, values=np.zeros((1, grid.values.shape[1])), down=None)
