"""The first sheet: the value and its bridge, the prices, and where the figures come from."""

from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.returns import PARTIES
from valuation.base.findings import without_questions
from valuation.base.messages import Text
from valuation.reports.content.history import MODELLED_RETURNS
from valuation.reports.labels import FIGURES
from valuation.reports.titles import title
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells, SheetAxis
from valuation.reports.workbook.checks import CHECKS
from valuation.reports.workbook.corrections import Corrections
from valuation.reports.workbook.functions import IF, MAX, MIN, NA, SUM
from valuation.reports.workbook.inputs import HANDOVER_DAY, Inputs
from valuation.reports.workbook.listing import Listing
from valuation.reports.workbook.methods import METHOD, PRICE, Methods, method_names, of_party
from valuation.reports.workbook.register import RegisterColumns
from valuation.reports.workbook.sheet import SheetWriter
from valuation.reports.workbook.tariffs import Tariffs
from valuation.version import VERSION


def write_horizon(
    sheet: SheetWriter,
    result: Result,
    inputs: Inputs,
    register: RegisterColumns,
    shape_checks: Cells,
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
    last = IF(MIN(shape_checks).equals(1), MAX(inputs.transfer_year, register.last_year), NA())
    label = Text("Horizon: last year of depreciation")
    return sheet.named(sheet.figure(label, styles.YEAR, last), "horizon")


def write_bridge(
    sheet: SheetWriter, gaw: Cells, tariffs: Tariffs, corrections: Corrections
) -> dict[str, Cells]:
    in_euros = styles.CENTS._replace(number_format='"€" #,##0.00;"€" -#,##0.00')
    bridge = {"gaw": sheet.figure(Text("GAW at the handover"), in_euros, gaw)}
    sheet.heading(Text("From benchmark to value"))
    parts = {
        "benchmark": SUM(tariffs.tariff_pv, tariffs.gaw_left_pv),
        "technical_correction": SUM(corrections.technical),
        "functional_correction": SUM(corrections.functional),
    }
    bridge |= {key: sheet.figure(FIGURES[key], in_euros, part) for key, part in parts.items()}
    total = bridge["benchmark"] + bridge["technical_correction"] + bridge["functional_correction"]
    value = sheet.figure(Text("Advised value"), in_euros, total, "answer")
    sheet.named(value, "value")
    return bridge | {"value": value}


def write_overview(
    sheet: SheetWriter, result: Result, listing: Listing, methods: Methods, agrees: Cells
) -> None:
    same, changed = (
        text.to(sheet.language) for text in (Text("As exported"), Text("Differs from the export"))
    )
    sheet.figure(CHECKS, styles.LINE, IF(agrees.equals(1), same, changed))

    if result.questions:
        sheet.heading(Text("Draft: open questions"))
    for question in result.questions:
        sheet.note(question)

    sheet.heading(Text("The methods"))
    table = sheet.table(SheetAxis("methods"), len(result.methods))
    table.given(METHOD, styles.WORDS, method_names(result))
    table.add(PRICE, styles.EUROS._replace(width=23), methods.price)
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
        for each in result.accepted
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
