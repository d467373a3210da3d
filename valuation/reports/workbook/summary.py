"""The first sheet: the value and its build-up, the prices, and where the figures come from."""

from valuation.appraisal.assurance import assurance
from valuation.appraisal.build_up import STEPS
from valuation.appraisal.open_choices import valued_both_ways
from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.returns import PARTIES
from valuation.appraisal.signing import waived
from valuation.base.findings import without_questions
from valuation.base.messages import Text
from valuation.finance.money import HALF_CENT
from valuation.reports.content.closing import DRAFT, STILL_NEEDED
from valuation.reports.content.history import MODELLED_RETURNS
from valuation.reports.labels import FIGURES
from valuation.reports.titles import title
from valuation.reports.workbook import styles
from valuation.reports.workbook.build_up import FIXED, TITLE, BuildUp
from valuation.reports.workbook.cells import Cells, SheetAxis
from valuation.reports.workbook.checks import CHECKS
from valuation.reports.workbook.corrections import Corrections
from valuation.reports.workbook.functions import ABS, IF, MAX, NA, SUM
from valuation.reports.workbook.inputs import HANDOVER_DAY, Inputs
from valuation.reports.workbook.listing import Listing
from valuation.reports.workbook.methods import METHOD, PRICE, Methods, method_names, of_party
from valuation.reports.workbook.register import RegisterColumns
from valuation.reports.workbook.sheet import SheetWriter
from valuation.reports.workbook.tariffs import Tariffs
from valuation.version import VERSION

_IN_EUROS = styles.CENTS._replace(number_format='"€" #,##0.00;"€" -#,##0.00')
_UNLESS_ZERO = _IN_EUROS._replace(number_format=_IN_EUROS.number_format + ';""')
_VALUE = Text("Advised value")


def write_horizon(
    sheet: SheetWriter,
    result: Result,
    inputs: Inputs,
    register: RegisterColumns,
    in_shape: Cells,
) -> Cells:
    """Every tariff depends on it, so a workbook that has lost its shape shows no value."""
    handover = appraisal_of(result).handover
    sheet.title(
        title(appraisal_of(result)),
        Text(
            "The value by the method that Fakton advised in 2023; the AMvB may differ. Amounts are"
            " nominal euros before tax, {when}.",
            when=handover.when,
        ),
    )
    sheet.page.freeze_panes(1, 0)
    sheet.page.set_portrait()
    sheet.widths[0] = 44
    if handover.splits_year:
        sheet.put(sheet.row, 0, HANDOVER_DAY)
        sheet.put(sheet.row, 1, handover.date, styles.DAY)
        sheet.row += 1
    else:
        sheet.figure(Text("Handover on 31 December"), styles.YEAR, inputs.transfer_year)
    last = IF(in_shape.equals(1), MAX(inputs.transfer_year, register.last_year), NA())
    label = Text("Horizon: last year of depreciation")
    return sheet.named(sheet.figure(label, styles.YEAR, last), "horizon")


def write_steps(sheet: SheetWriter, steps: BuildUp) -> Cells:
    """Write the main table, and return its cell with the GAW."""
    sheet.heading(TITLE)
    keys = list(STEPS)
    to_gaw = keys.index("regime") + 1
    lines = _write_lines(sheet, steps, keys[:to_gaw])
    gaw = sheet.figure(Text("GAW at the handover"), _IN_EUROS, SUM(*lines), "total")
    lines = _write_lines(sheet, steps, keys[to_gaw:])
    sheet.figure(_VALUE, _IN_EUROS, SUM(gaw, *lines), "answer")
    return gaw


def _write_lines(sheet: SheetWriter, steps: BuildUp, keys: list[str]) -> list[Cells]:
    """Write the steps that are not 0, and a line that shows only once another one appears."""
    lines, others = [], []
    for key in keys:
        if abs(steps.at_export[key]) < HALF_CENT and key != "book_value":
            others.append(steps.effects[key])
            continue
        sheet.put(sheet.row, 2, remark := steps.remarks.get(key))
        role: styles.Role = "fixed" if remark is FIXED else "plain"
        lines.append(sheet.figure(STEPS[key], _IN_EUROS, steps.effects[key], role))
    if others:
        rest = IF(ABS(SUM(*others)) < HALF_CENT, 0, SUM(*others))
        lines.append(sheet.calculate(sheet.row, 1, _UNLESS_ZERO, rest))
        label = Text("Other steps: see the sheet Build-up").to(sheet.language)
        sheet.calculate(sheet.row, 0, styles.WORD, IF(lines[-1].equals(0), "", label))
        sheet.row += 1
    return lines


def write_bridge(
    sheet: SheetWriter, gaw: Cells, tariffs: Tariffs, corrections: Corrections
) -> dict[str, Cells]:
    sheet.heading(Text("From benchmark to value"))
    parts = {
        "benchmark": SUM(tariffs.tariff_pv, tariffs.gaw_left_pv),
        "technical_correction": SUM(corrections.technical),
        "functional_correction": SUM(corrections.functional),
    }
    bridge = {key: sheet.figure(FIGURES[key], _IN_EUROS, part) for key, part in parts.items()}
    total = bridge["benchmark"] + bridge["technical_correction"] + bridge["functional_correction"]
    value = sheet.figure(_VALUE, _IN_EUROS, total, "total")
    sheet.named(value, "value")
    return bridge | {"gaw": gaw, "value": value}


def _write_open_choices(sheet: SheetWriter, result: Result) -> None:
    if not (choices := valued_both_ways(appraisal_of(result))):
        return
    sheet.heading(Text("Open choices at export"))
    sheet.note(Text("The scenario is silent on these. Each effect is that on the value, alone."))
    table = sheet.table(SheetAxis("choices"), len(choices))
    readings, effects = zip(*choices.values(), strict=True)
    unit, words = styles.WORDS._replace(width=44), [each.other.words for each in readings]
    table.given(Text("The other reading"), unit, words, "wrapped")
    table.given(Text("Effect"), styles.EUROS, ["-" if x is None else x for x in effects], "fixed")
    table.given(Text("Key in the scenario"), styles.WORD._replace(width=27), choices)
    for row, text in enumerate(words, table.row):
        sheet.make_room(row, [text.to(sheet.language)], unit)


def write_overview(
    sheet: SheetWriter,
    result: Result,
    listing: Listing,
    methods: Methods,
    in_shape: Cells,
    agrees: Cells,
) -> None:
    states = (Text("As exported"), Text("Differs from the export"), Text("A change is refused"))
    same, changed, refused = (text.to(sheet.language) for text in states)
    state = IF(in_shape.equals(1), IF(agrees.equals(1), same, changed), refused)
    sheet.figure(CHECKS, styles.LINE, state)
    sheet.note(assurance(appraisal_of(result)).sentence)
    _write_open_choices(sheet, result)

    if not result.ready_to_sign:
        sheet.heading(Text("{draft}: {what:lower}", draft=DRAFT, what=STILL_NEEDED))
    for needed in (*result.still_needed, *result.questions):
        sheet.note(needed)

    sheet.heading(Text("The methods"))
    table = sheet.table(SheetAxis("methods"), len(result.methods))
    table.given(METHOD, styles.WORDS, method_names(result))
    table.add(PRICE, styles.EUROS._replace(width=23), IF(in_shape.equals(1), methods.price, NA()))
    for name, party in PARTIES.items():
        table.add(of_party(Text("NPV"), party), styles.EUROS, methods.npv[name])
    sheet.note(MODELLED_RETURNS)

    sheet.heading(Text("How to read the cells"))
    legend: dict[styles.Role, Text] = {
        "input": Text("Input: change it and the value follows"),
        "fixed": Text("Fixed: needs a new export"),
        "plain": Text("Formula or description"),
    }
    for role, meaning in legend.items():
        sheet.put(sheet.row, 0, meaning, role=role)
        sheet.row += 1

    findings = [*without_questions(result.warnings), *result.notes]
    findings += [
        Text("Accepted ({reason}): {question}", reason=each.reason, question=each)
        for each in (*result.accepted, *waived(appraisal_of(result)))
    ]
    if listing.is_reduced:
        findings.append(Text("The register is large, and goes in as cohorts."))
    if findings:
        sheet.heading(Text("Warnings and notes at export"))
    for finding in findings:
        sheet.note(finding)

    sheet.heading(Text("Origin"))
    sheet.note(Text("Made with valuation {version}.", version=VERSION))
    for source in appraisal_of(result).sources:
        sheet.note(f"{source.path.name}, SHA-256 {source.sha256}")
