"""The sheet of checks: whether the workbook still has its shape, and agrees with the engine."""

from collections.abc import Iterator
from typing import TypeAlias

from valuation.appraisal.build_up import STEPS
from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.returns import PARTIES
from valuation.base.messages import Text
from valuation.engine.methods import METHODS
from valuation.finance.money import HALF_CENT
from valuation.reports.content.history import MODELLED_RETURNS
from valuation.reports.labels import FIGURES
from valuation.reports.workbook import styles
from valuation.reports.workbook.build_up import BuildUp
from valuation.reports.workbook.cells import Cells, SheetAxis
from valuation.reports.workbook.formula import Formula
from valuation.reports.workbook.functions import (
    ABS,
    AND,
    COUNT,
    COUNTA,
    IF,
    IFERROR,
    INT,
    MAX,
    MIN,
    SUM,
    SUMPRODUCT,
)
from valuation.reports.workbook.inputs import Inputs, unit_of
from valuation.reports.workbook.methods import PRICE, Methods, of_party
from valuation.reports.workbook.plan import AMOUNT, KINDS, PlanSheet
from valuation.reports.workbook.register import RegisterColumns
from valuation.reports.workbook.sheet import SheetWriter
from valuation.reports.workbook.years import YearColumns
from valuation.settings.index import LABELS

CHECKS = Text("Checks", context="sheet")
_HOLDS = Text("Holds")
# A figure's name, its cell, and what the engine gives for it.
Comparison: TypeAlias = tuple[Text, Cells, float]


def write_shape_checks(
    sheet: SheetWriter,
    result: Result,
    inputs: Inputs,
    years: YearColumns,
    register: RegisterColumns,
    plan: PlanSheet | None,
    has_room: Cells,
) -> Cells:
    """Write the checks without which there is no value, and return a cell that is 1 if all hold."""
    sheet.title(
        CHECKS,
        Text(
            "If a check of the shape fails, the value shows #N/A: undo the change or export again."
            " The engine's figures are those of the export, so they differ once an input changes."
        ),
    )
    sheet.page.freeze_panes(sheet.row, 0)
    checks = {
        Text("The handover year is that of the export"): inputs.transfer_year.equals(
            appraisal_of(result).handover.year
        ),
        Text("Every row fits the years that it has formulas for"): MIN(has_room).equals(1),
        Text("Leegloop starts within the workbook's years"): inputs.cells[
            "connections.leegloop_from"
        ]
        >= years.first,
    }
    if inputs.share is not None:
        same_day = ABS(inputs.share - appraisal_of(result).handover.share) < 1e-9
        checks[Text("The day of the handover is that of the export")] = same_day
    for key in inputs.fixed:
        total = float(inputs.cells[key].values.sum())
        label = Text("{name}: as at the export", name=LABELS[key])
        checks[label] = ABS(SUM(inputs.cells[key]) - total) <= 1e-12 * total
    refunds = (1 - register.is_asset) * (register.amount > 0)
    at_export = ((register.is_asset.values == 0) & (register.amount.values > 0)).sum()
    checks[Text("Every contribution has its sign")] = SUMPRODUCT(refunds).equals(int(at_export))
    # A cell refuses what is typed, but not what is pasted, nor being emptied.
    lines = [*checks.items()]
    lines += [
        (Text("{name}: a number that the cell allows", name=name), check)
        for name, check in _typed(inputs, register, plan)
    ]
    table = sheet.table(SheetAxis("shape"), len(lines))
    table.given(Text("Shape"), styles.SENTENCE, [label for label, _ in lines])
    holds = table.each(_HOLDS, styles.FLAG, [IFERROR(IF(check, 1, 0), 0) for _, check in lines])
    return sheet.figure(Text("The workbook can give a value"), styles.FLAG, MIN(holds), "total")


def _typed(
    inputs: Inputs, register: RegisterColumns, plan: PlanSheet | None
) -> Iterator[tuple[Text, Formula]]:
    """Yield each block of inputs, with the test that a scenario could hold its figures."""
    blocks = [(LABELS[key], cells, unit_of(key)) for key, cells in inputs.cells.items()]
    blocks += [(label, *column) for label, column in register.typed.items()]
    if (deals := inputs.deals) is not None:
        blocks += [(PRICE, deals.price, styles.COST), (Text("Units"), deals.units, styles.UNITS)]
    for name, cells, unit in blocks:
        yield name, AND(COUNT(cells).equals(cells.values.size), *_within(cells, unit))
    for kind, block in plan.blocks.items() if plan else ():
        cells = block.amounts  # An empty cell is no work.
        yield KINDS[kind], AND(COUNT(cells).equals(COUNTA(cells)), *_within(cells, AMOUNT))


def _within(cells: Cells, unit: styles.CellUnit) -> list[Formula]:
    """Test the bounds. What was exported passes, such as a sum above the limit for one row."""
    assert unit.bounds is not None
    (low, high), least, most = unit.bounds, cells.values.min(), cells.values.max()
    low = low if least >= low else least - 1e-9 * abs(least)
    high = high if most <= high else most + 1e-9 * abs(most)
    tests = [MIN(cells) >= low, MAX(cells) <= high]
    return [*tests, INT(cells).equals(cells)] if unit.is_whole else tests


def comparisons(
    result: Result,
    bridge: dict[str, Cells],
    steps: BuildUp,
    methods: Methods,
    by_parts: Cells | None,
) -> tuple[list[Comparison], list[Comparison]]:
    """Pair the amounts, and the IRRs, with the engine's. `by_parts` is from the plan's sheet."""
    engine = appraisal_of(result).bridge()
    amounts = [(FIGURES[key], bridge[key], figure) for key, figure in engine.items()]
    if by_parts is not None:
        label = Text("Technical correction, by the plan's lines")
        amounts.append((label, by_parts, engine["technical_correction"]))
    rates = []
    for at, (key, method) in enumerate(result.methods.items()):

        def about(figure: Text, name: Text = METHODS[key]) -> Text:
            return Text("{name}: {figure}", name=name, figure=figure)

        amounts.append((about(Text("price")), methods.price.at(at), method.price))
        for name, label in PARTIES.items():
            party = getattr(method, name)
            npv = about(of_party(Text("NPV"), label))
            amounts.append((npv, methods.npv[name].at(at), party.npv))
            if party.irr is not None:
                irr = about(of_party(Text("IRR"), label))
                rates.append((irr, methods.irr[name].at(at), party.irr))
    amounts += [
        (Text("Step: {name}", name=STEPS[key]), cell, steps.at_export[key])
        for key, cell in steps.effects.items()
    ]
    return amounts, rates


def write_engine_checks(
    sheet: SheetWriter, amounts: list[Comparison], rates: list[Comparison]
) -> Cells:
    """Write the comparisons, and return a cell that is 1 while every figure agrees."""
    sheet.row += 1
    sheet.note(MODELLED_RETURNS)
    # Sums of billions carry more than half a cent of rounding error.
    cent = max(HALF_CENT, 1e-12 * max(abs(figure) for *_, figure in amounts))
    holds = [_compare(sheet, Text("Amount"), styles.CENTS, amounts, cent)]
    if rates:
        label = Text("Rate", context="percentage")
        holds.append(_compare(sheet, label, styles.RATE, rates, 1e-6, relative=True))
    sheet.row += 1
    label = Text("Every figure agrees with the engine")
    return sheet.figure(label, styles.FLAG, MIN(*holds), "answer")


def _compare(
    sheet: SheetWriter,
    label: Text,
    unit: styles.CellUnit,
    figures: list[Comparison],
    tolerance: float,
    *,
    relative: bool = False,
) -> Cells:
    """A period of a few days can make an IRR enormous. `relative` scales the gap above 100%."""
    sheet.row += 1
    names, cells, engine = zip(*figures, strict=True)
    table = sheet.table(SheetAxis("figures"), len(figures))
    table.given(label, styles.SENTENCE, names)
    ours = table.each(Text("Workbook"), unit, cells)
    theirs = table.given(Text("Engine"), unit, engine, "fixed")
    gap = (ours - theirs) / MAX(1, theirs) if relative else ours - theirs
    difference = table.add(Text("Difference"), unit, gap)
    return table.add(_HOLDS, styles.FLAG, IFERROR(IF(ABS(difference) <= tolerance, 1, 0), 0))
