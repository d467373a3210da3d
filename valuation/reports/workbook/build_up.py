"""The sheet of all steps from the book value to the value: the twin of `appraisal/build_up.py`."""

from dataclasses import dataclass

from valuation.appraisal.build_up import STEPS, build_up
from valuation.base.messages import Text
from valuation.engine.asset_base import book_value, total
from valuation.finance.money import HALF_CENT
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells, SheetAxis
from valuation.reports.workbook.formula import Formula, Term
from valuation.reports.workbook.functions import IF, NA, SUM, SUMPRODUCT
from valuation.reports.workbook.parties import Workings
from valuation.reports.workbook.sheet import SheetWriter

TITLE = Text("From the books to the value")
FIXED = Text("Fixed at export")
_BY_DIFFERENCE = Text("The register less the fixed steps")
_PARTLY_FIXED = Text("Residual values fixed at export")


@dataclass(frozen=True)
class BuildUp:
    """By step."""

    effects: dict[str, Cells]
    at_export: dict[str, float]
    remarks: dict[str, Text]  # For those that do not wholly follow the inputs.


def write_build_up(sheet: SheetWriter, work: Workings, gaw: Cells, in_shape: Cells) -> BuildUp:
    sheet.title(
        TITLE,
        Text(
            "Each step switches one more thing on. A grey step rests on rows or lives that this"
            " workbook does not hold, so it keeps its amount of the export. The book value then"
            " takes up its part of a change in the register."
        ),
    )
    at_export, register = dict(build_up(work.appraisal)), work.register
    table = sheet.table(SheetAxis("steps"), len(STEPS), frozen_columns=1)
    table.given(Text("Step"), styles.WORDS._replace(width=44), STEPS.values())
    column = table.empty(Text("Effect"), styles.CENTS).column
    rows = {key: table.row + at for at, key in enumerate(STEPS)}

    def live(key: str, formula: Term) -> Cells:
        return sheet.calculate(rows[key], column, styles.CENTS, formula)

    fixed = ["demarcation", "adjustments", "start_gaw"]
    effects = {}
    if (own := register.own_book_value) is None:
        fixed.append("standard_lives")
    else:
        effects["standard_lives"] = live("standard_lives", register.book_value - own)
    for key in fixed:
        effects[key] = sheet.given(rows[key], column, styles.CENTS, [at_export[key]], "fixed")
    remarks = dict.fromkeys(fixed, FIXED)
    if any(abs(at_export[key]) >= HALF_CENT for key in fixed):
        remarks["book_value"] = _BY_DIFFERENCE

    book: Formula = register.book_value
    if work.appraisal.scenario.regulation.residual_values:
        book -= _write_residual_values(sheet, work, at_export)
        remarks |= {"book_value": _BY_DIFFERENCE, "regime": _PARTLY_FIXED}
    in_the_books = IF(in_shape.equals(1), book - SUM(*effects.values()), NA())
    formulas = {"book_value": in_the_books, "regime": gaw - book, **_from_the_gaw(work, gaw)}
    effects |= {key: live(key, formula) for key, formula in formulas.items()}
    table.given(Text("Remark"), styles.WORDS, [remarks.get(key) for key in STEPS])
    return BuildUp({key: effects[key] for key in STEPS}, at_export, remarks)


def _write_residual_values(sheet: SheetWriter, work: Workings, steps: dict[str, float]) -> Cells:
    """Write what the register's book value holds of the regime's step."""
    case, before = work.appraisal.case, list(steps.values())[: list(steps).index("regime")]
    kept = float(total(book_value(case))[0, case.transfer]) - sum(before)
    sheet.put(sheet.row + 1, 0, _PARTLY_FIXED)
    sheet.row += 2
    return sheet.given(sheet.row - 1, 1, styles.CENTS, [kept], "fixed")


def _from_the_gaw(work: Workings, gaw: Cells) -> dict[str, Term]:
    tariffs, corrections, years = work.tariffs, work.corrections, work.years
    handover = years.periods.handover

    def later(column: Cells) -> Cells:
        return column.span(handover + 1)

    factor, allowance = later(tariffs.factor), later(corrections.allowance)
    secure = later(tariffs.land_pv) * (1 - later(corrections.running))
    at_risk = later(tariffs.tariff_pv) - secure + allowance * factor
    ratio, level = later(years.connection_ratio), years.connection_ratio.at(handover)
    grown: Formula = level
    if (connected := years.connected_from(handover + 1)) is not None:
        grown = connected * years.kept.at(handover)
    return {
        "discount_rate": SUM(tariffs.tariff_pv, tariffs.gaw_left_pv) - gaw,
        "maintenance": SUMPRODUCT(allowance - later(corrections.expected), factor),
        "backlog": -SUMPRODUCT(later(corrections.backlog), factor),
        "connections": SUMPRODUCT(at_risk) * (level - 1),
        "growth": 0 if connected is None else SUMPRODUCT(at_risk, grown - level),
        "leegloop": SUMPRODUCT(at_risk, ratio - grown),
        "tariff_cap": SUMPRODUCT(at_risk, later(corrections.collected) - ratio),
    }
