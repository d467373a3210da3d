"""The sheet of checks: whether the workbook still has its shape, and agrees with the engine."""

from typing import TypeAlias

from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.returns import PARTIES
from valuation.base.messages import Text
from valuation.engine.methods import METHODS
from valuation.finance.money import HALF_CENT
from valuation.reports.content.history import MODELLED_RETURNS
from valuation.reports.labels import FIGURES
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells, SheetAxis
from valuation.reports.workbook.functions import ABS, IF, IFERROR, MAX, MIN
from valuation.reports.workbook.inputs import Inputs
from valuation.reports.workbook.methods import Methods, of_party
from valuation.reports.workbook.sheet import SheetWriter
from valuation.reports.workbook.years import YearColumns

CHECKS = Text("Checks", context="sheet")
_HOLDS = Text("Holds")
# A figure's name, its cell, and what the engine gives for it.
Comparison: TypeAlias = tuple[Text, Cells, float]


def write_shape_checks(
    sheet: SheetWriter, result: Result, inputs: Inputs, years: YearColumns, has_room: Cells
) -> Cells:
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
    table = sheet.table(SheetAxis("shape"), len(checks))
    table.given(Text("Shape"), styles.SENTENCE, checks)
    return table.each(_HOLDS, styles.FLAG, [IF(check, 1, 0) for check in checks.values()])


def comparisons(
    result: Result, bridge: dict[str, Cells], methods: Methods, by_parts: Cells | None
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
