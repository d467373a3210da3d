"""The sheet of the maintenance plan: each line's amounts, and its part of the correction."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text, number
from valuation.engine.case import Case, to_case
from valuation.finance.arrays import Flags, Floats, Ints
from valuation.reports.labels import FIGURES
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import YEARS, Cells, SheetAxis
from valuation.reports.workbook.formula import Formula, Term, product
from valuation.reports.workbook.functions import SUM, SUMPRODUCT
from valuation.reports.workbook.sheet import Look, SheetTable, SheetWriter
from valuation.reports.workbook.years import YearColumns

if TYPE_CHECKING:
    from valuation.importers.plan.model import Plan, PlanLine

KINDS = {
    "maintenance": Text("Maintenance in the plan"),
    "backlog": Text("Backlog in the plan"),
    "investment": Text("Investments in the plan: left to the transferee, and not counted"),
}
OWN_EXPECTED = Text("Expected maintenance in the scenario")
OWN_BACKLOG = Text("Backlog in the scenario")
_EFFECT = Text("Present value")
_FACTOR = Text("Present value of one euro")
AMOUNT = styles.COST._replace(number_format="#,##0", width=13)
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
    silent_after: Cells | None  # Its last year, if the allowance applies after that.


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
    plan, silent_after = case.plan.plan, None
    goes_on = case.plan.after_plan == "mean"
    if plan.ends is not None:
        sheet.put(sheet.row, 0, Text("Last year of the plan"))
        last_year = sheet.given(sheet.row, 1, styles.YEAR, [plan.ends], "fixed")
        silent_after = None if goes_on else last_year
        sheet.row += 1
    top, lines = sheet.row, plan.lines
    later = years.periods.time.years[years.periods.time.is_after_handover]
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
        is_open, is_mean = np.ones(len(later), bool), np.zeros((len(own), len(later)), bool)
        if kind == "maintenance" and plan.ends is not None:
            is_open = _in_the_plan(plan, later, goes_on)
            is_mean = np.array([_continues(line, plan.ends, later) & goes_on for line in own])
        if is_mean.any():
            mean = _add_means(table, plan, amounts[which], years)
        grid = _write_amounts(table, amounts[which], years, is_open, is_mean)
        if is_mean.any():
            sheet.fill(grid, AMOUNT, product(mean, years.periods.length), is_mean)
        if kind != "investment":
            total, factor = (_line(grid, row) for row in (sheet.row, table.row - 3))
            sheet.put(factor.row, 0, _FACTOR)
            sheet.put(total.row, 0, Text("Total"), role="total")
            sheet.fill(total, AMOUNT, SUM(grid), role="total")
            blocks[kind] = PlanBlock(grid, total, factor, effect)
            sheet.row += 1
    return PlanSheet(top, blocks, silent_after)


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


def _in_the_plan(plan: "Plan", years: Ints, goes_on: bool) -> Flags:
    """Say which years take an amount. One in any other would move the plan's end, or its mean."""
    if not goes_on:
        return years <= (plan.ends or 0)
    if plan.year_columns and not plan.has_cycles:
        return np.isin(years, plan.year_columns)
    return (years >= plan.starts) & (years <= (plan.ends or 0))


def _continues(line: "PlanLine", ends: int, years: Ints) -> Flags:
    """Say in which years a line goes on at its mean. A cycle's last year only ends the plan."""
    last = years[-1] if line.cycle else line.last_year or years[-1]
    return (years > max(ends, line.first_year)) & (years <= last)


def _add_means(table: SheetTable, plan: "Plan", amounts: Floats, years: YearColumns) -> Cells:
    """Add each maintenance line's yearly mean, which follows the amounts to its right."""
    time, ends = years.periods.time, plan.ends or 0
    shown = int((time.years[time.is_after_handover] <= ends).sum())
    own_years = _by_plan_year(plan)
    yearly = amounts[:, :shown] / time.lengths[time.is_after_handover][:shown]
    earlier = (np.array([sum(each) for each in own_years]) - yearly.sum(axis=1)).round(9)
    total: Formula = table.given(Text("In earlier years"), AMOUNT, earlier, "fixed")
    count = table.given(Text("Years in the plan"), styles.COUNT, map(len, own_years), "fixed")
    mean = table.empty(Text("Yearly mean"), AMOUNT)

    def between(start: int, stop: int) -> Cells:
        return replace(mean, column=table.column + start, values=amounts[:, start:stop])

    first_whole = 0
    if shown and (length := years.periods.length) is not None:
        total, first_whole = total + between(0, 1) / length.at(years.periods.handover + 1), 1
    if shown > first_whole:
        total += SUM(between(first_whole, shown))
    table.sheet.fill(mean, AMOUNT, total / count)
    return mean


def _by_plan_year(plan: "Plan") -> list[Sequence[float]]:
    """List the amounts over which each maintenance line takes its mean."""
    from valuation.importers.plan.model import amounts_by_year

    planned = amounts_by_year(plan, plan.starts, plan.ends or 0, "allowance").amounts.tolist()
    return [
        [*line.by_year.values()] if line.by_year and not plan.has_cycles else amounts
        for line, amounts in zip(plan.lines, planned, strict=True)
        if line.kind == "maintenance"
    ]


def _write_amounts(
    table: SheetTable, amounts: Floats, years: YearColumns, is_open: Flags, is_mean: Flags
) -> Cells:
    """Write the lines by period. `is_open` periods take input, and `is_mean` cells stay empty."""
    sheet, row, column, periods = table.sheet, table.row, table.column, years.periods
    across = SheetAxis(YEARS, periods.handover + 1)
    grid = Cells(sheet.name, row, column, amounts, table.axis, across)
    sheet.fill(_line(grid, row - 2), styles.YEAR, years.year, role="header")
    for at, in_period in enumerate(amounts.T.tolist()):
        is_rest = periods.split is not None and at == 0
        sheet.widths[column + at] = 18 if is_rest else AMOUNT.width
        label = Text("after the handover") if is_rest else AMOUNT.label
        sheet.put(row - 1, column + at, label, AMOUNT, "unit")
        role: styles.Role = "input" if is_open[at] else "fixed"
        look: Look = (AMOUNT, "plain" if table.axis.name == "investment" else role)
        looks = [None if taken else look for taken in is_mean[:, at]]
        sheet.given_each(row, column + at, [amount or None for amount in in_period], looks)
    return grid


def _line(grid: Cells, row: int) -> Cells:
    """One line of the sheet, over the grid's periods."""
    return replace(grid, row=row, values=np.zeros((1, grid.values.shape[1])), down=None)
