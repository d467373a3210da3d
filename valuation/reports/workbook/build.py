"""The whole workbook. Sheets are filled in the order of the calculation."""

import io

import xlsxwriter

from valuation.appraisal.adjustments import adjusted
from valuation.appraisal.result import Result, appraisal_of
from valuation.base.errors import InputError
from valuation.base.messages import Language, Text
from valuation.engine.regimes import regime_of
from valuation.reading.progress import progress
from valuation.reports.workbook.adjustments import write_adjustments
from valuation.reports.workbook.agreement import refuse_disagreement
from valuation.reports.workbook.books import write_tie_outs
from valuation.reports.workbook.build_up import write_build_up
from valuation.reports.workbook.checks import comparisons, write_engine_checks, write_shape_checks
from valuation.reports.workbook.corrections import write_corrections
from valuation.reports.workbook.gaw_by_row import write_gaw_by_row
from valuation.reports.workbook.inputs import write_inputs
from valuation.reports.workbook.left_out import write_left_out
from valuation.reports.workbook.listing import Listing, cells_by_year, listing_of
from valuation.reports.workbook.methods import write_methods
from valuation.reports.workbook.parties import Workings, write_transferee, write_transferor
from valuation.reports.workbook.plan import write_plan, write_plan_values
from valuation.reports.workbook.regimes import RegimeFormulas, formulas_of
from valuation.reports.workbook.register import write_register
from valuation.reports.workbook.roll_forward import write_roll_forward
from valuation.reports.workbook.sheet import SheetWriter
from valuation.reports.workbook.summary import (
    write_bridge,
    write_horizon,
    write_overview,
    write_steps,
)
from valuation.reports.workbook.tariffs import write_tariffs
from valuation.reports.workbook.uneven_irr import write_irr_title
from valuation.reports.workbook.years import write_years

_BESIDE_YEARS = 13  # About as many formulas as a row has outside the columns by year.
# A regime's own sheets stand between these two runs.
_FIRST_SHEETS = {
    "summary": Text("Summary", context="sheet"),
    "inputs": Text("Inputs", context="sheet"),
    "register": Text("Register", context="sheet"),
    "adjustments": Text("Adjustments", context="sheet"),
    "years": Text("Years", context="sheet"),
}
_LAST_SHEETS = {
    "gaw_by_row": Text("GAW by row", context="sheet"),
    "roll_forward": Text("GAW roll-forward", context="sheet"),
    "tariffs": Text("Tariffs", context="sheet"),
    "corrections": Text("Corrections", context="sheet"),
    "plan": Text("Maintenance plan", context="sheet"),
    "build_up": Text("Build-up", context="sheet"),
    "methods": Text("Methods", context="sheet"),
    "transferor": Text("Transferor", context="sheet"),
    "transferee": Text("Transferee", context="sheet"),
    "irr": Text("IRR", context="sheet"),
    "left_out": Text("Left out", context="sheet"),
    "tie_out": Text("Tie-out", context="sheet"),
    "checks": Text("Checks", context="sheet"),
}


def workbook(result: Result, language: Language) -> bytes:
    if result.scenario.draft is not None:
        raise InputError(
            Text(
                "A workbook has no formulas for a [draft] table. Remove it, or write a report"
                " (.html)."
            )
        )
    appraisal = appraisal_of(result)
    register = appraisal.scope.register
    regime = formulas_of(result.scenario.regulation.tariff)
    optional = {
        "plan": appraisal.case.plan is not None,
        "adjustments": appraisal.scope.adjustments.steps,
        "irr": appraisal.handover.splits_year,
        "tie_out": register and register.tie_outs,
    }
    file = io.BytesIO()
    book = xlsxwriter.Workbook(file, {"in_memory": True})
    listing = listing_of(appraisal)
    grids = 1 + len(regime.own_sheets)
    formulas = grids * cells_by_year(listing, appraisal) + _BESIDE_YEARS * len(listing.written)
    # Each formula counts when it is made and when it is written. The rest is for compressing.
    with progress(Text("Writing the workbook"), total=int(2.5 * formulas)) as advance:
        sheets = {
            key: SheetWriter(book, name, language, advance)
            for key, name in {**_FIRST_SHEETS, **regime.own_sheets, **_LAST_SHEETS}.items()
            if optional.get(key, True)
        }
        _fill(sheets, result, listing, regime)
        for sheet in sheets.values():
            sheet.finish()
        book.close()
    return file.getvalue()


def _fill(
    sheets: dict[str, SheetWriter], result: Result, listing: Listing, regime: RegimeFormulas
) -> None:
    appraisal = appraisal_of(result)
    inputs = write_inputs(sheets["inputs"], appraisal, listing)
    years = write_years(sheets["years"], appraisal, inputs, regime.cost_balance)
    register = write_register(sheets["register"], appraisal, listing, inputs, years)
    rows = write_gaw_by_row(
        sheets["gaw_by_row"],
        listing,
        inputs,
        years,
        register,
        closing_gaw=regime.closing_gaw,
        note=regime.note,
        own_sheets={key: sheets[key] for key in regime.own_sheets},
    )
    plan = write_plan(sheets["plan"], appraisal.case, years) if "plan" in sheets else None
    shape = write_shape_checks(
        sheets["checks"], result, inputs, years, register, plan, rows.has_room
    )
    horizon = write_horizon(sheets["summary"], result, inputs, register, shape)

    is_indexed = regime_of(result.scenario.regulation.tariff).is_indexed
    moves = write_roll_forward(sheets["roll_forward"], is_indexed, years, register, rows.gaw)
    tariffs = write_tariffs(sheets["tariffs"], inputs, years, register, rows.gaw, moves, horizon)
    corrections = write_corrections(
        sheets["corrections"], appraisal, inputs, years, register, tariffs, horizon, plan
    )
    by_parts = None
    if plan is not None and corrections.parts is not None:
        by_parts = write_plan_values(sheets["plan"], plan, corrections.parts)
    work = Workings(appraisal, inputs, years, register, tariffs, corrections)
    gaw = moves.closing.at(appraisal.handover.year)
    steps = write_build_up(sheets["build_up"], work, gaw, shape)
    gaw = write_steps(sheets["summary"], steps)
    bridge = write_bridge(sheets["summary"], gaw, tariffs, corrections)

    parties = {
        "transferor": write_transferor(sheets["transferor"], work),
        "transferee": write_transferee(sheets["transferee"], work),
    }
    if "irr" in sheets:
        write_irr_title(sheets["irr"])
    methods = write_methods(sheets["methods"], result, work, parties, bridge, sheets.get("irr"))
    amounts, rates = comparisons(result, bridge, steps, methods, by_parts)
    refuse_disagreement(work, rows.gaw, moves.closing, amounts)
    agrees = write_engine_checks(sheets["checks"], amounts, rates)
    write_overview(sheets["summary"], result, listing, methods, shape, agrees)
    if "adjustments" in sheets:
        write_adjustments(sheets["adjustments"], adjusted(appraisal))
    write_left_out(sheets["left_out"], appraisal.scope)
    if "tie_out" in sheets and appraisal.scope.register:
        write_tie_outs(sheets["tie_out"], appraisal.scope.register.tie_outs)
