"""The sheet of checks: whether the workbook still has its shape, and agrees with the engine."""

from valuation.engine.methods import METHODS
from valuation.reports.labels import FIGURES
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Axis, Cells
from valuation.reports.workbook.functions import ABS, IF, IFERROR, MIN
from valuation.reports.workbook.inputs import Inputs
from valuation.reports.workbook.methods import Methods, of_party
from valuation.reports.workbook.sheet import Sheet
from valuation.reports.workbook.years import Years
from valuation.studies.result import Result, appraisal_of
from valuation.studies.returns import PARTIES
from valuation.text import Text

_HOLDS = Text("Holds", "Klopt")


def write_shape_checks(
    sheet: Sheet, result: Result, inputs: Inputs, years: Years, has_room: Cells
) -> Cells:
    sheet.title(
        Text("Checks", "Controles"),
        Text(
            "If a check of the shape fails, the value shows #N/A: undo the change or export again."
            " The engine's figures are those of the export, so they differ once an input changes.",
            "Faalt een controle van de vorm, dan toont de waarde #N/B: maak de wijziging ongedaan"
            " of exporteer opnieuw. De cijfers van het rekenmodel zijn die van de export. Ze"
            " wijken dus af zodra u invoer wijzigt.",
        ),
    )
    sheet.page.freeze_panes(sheet.row, 0)
    checks = {
        Text(
            "The handover year is that of the export", "Het overdrachtsjaar is dat van de export"
        ): inputs.transfer_year.equals(result.transfer_year),
        Text(
            "Every row fits the years that it has formulas for",
            "Elke regel past in de jaren waarvoor formules bestaan",
        ): MIN(has_room).equals(1),
        Text(
            "Leegloop starts within the workbook's years",
            "De leegloop begint binnen de jaren van de werkmap",
        ): inputs.cells["connections.leegloop_from"] >= years.first,
    }
    table = sheet.table(Axis("shape"), len(checks))
    table.given(Text("Shape", "Vorm"), styles.SENTENCE, checks)
    return table.each(_HOLDS, styles.FLAG, [IF(check, 1, 0) for check in checks.values()])


def write_engine_checks(
    sheet: Sheet, result: Result, bridge: dict[str, Cells], methods: Methods
) -> Cells:
    """Returns a cell that is 1 while every figure agrees."""
    engine = appraisal_of(result).bridge()
    amounts = [(FIGURES[key], bridge[key], figure) for key, figure in engine.items()]
    rates = []
    for at, (key, method) in enumerate(result.methods.items()):

        def about(figure: Text, name: Text = METHODS[key]) -> Text:
            return Text(f"{name}: {figure}", f"{name.nl}: {figure.nl}")

        amounts.append((about(Text("price", "prijs")), methods.price.at(at), method.price))
        for name, label in PARTIES.items():
            party = getattr(method, name)
            npv = about(of_party(Text("NPV", "NCW"), label))
            amounts.append((npv, methods.npv[name].at(at), party.npv))
            if party.irr is not None:
                irr = about(of_party(Text("IRR", "IRR"), label))
                rates.append((irr, methods.irr[name].at(at), party.irr))

    # Sums of billions carry more than half a cent of rounding error.
    cent = max(0.005, 1e-12 * max(abs(figure) for *_, figure in amounts))
    holds = [_compare(sheet, Text("Amount", "Bedrag"), styles.CENTS, amounts, cent)]
    if rates:
        holds.append(_compare(sheet, Text("Rate", "Percentage"), styles.RATE, rates, 1e-6))
    sheet.row += 1
    label = Text(
        "Every figure agrees with the engine", "Elk cijfer is gelijk aan dat van het rekenmodel"
    )
    return sheet.figure(label, styles.FLAG, MIN(*holds), "answer")


def _compare(
    sheet: Sheet,
    label: Text,
    unit: styles.Unit,
    figures: list[tuple[Text, Cells, float]],
    tolerance: float,
) -> Cells:
    sheet.row += 1
    names, cells, engine = zip(*figures, strict=True)
    table = sheet.table(Axis("figures"), len(figures))
    table.given(label, styles.SENTENCE, names)
    ours = table.each(Text("Workbook", "Werkmap"), unit, cells)
    theirs = table.given(Text("Engine", "Rekenmodel"), unit, engine, "fixed")
    difference = table.add(Text("Difference", "Verschil"), unit, ours - theirs)
    return table.add(_HOLDS, styles.FLAG, IFERROR(IF(ABS(difference) <= tolerance, 1, 0), 0))
