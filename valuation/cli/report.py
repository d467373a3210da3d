from pathlib import Path
from typing import Annotated

import typer

from valuation.cli import console, pages
from valuation.messages import euros, printable


def command(
    scenario: console.ScenarioFile,
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", help="A report (.html) or a workbook (.xlsx).", show_default=False
        ),
    ],
    lang: pages.LangOption = pages.Lang.nl,
    wacc: console.WaccOption = None,
    kavel: console.KavelOption = None,
) -> None:
    """Write a report to sign, or a workbook with live formulas."""
    from valuation.appraisal.result import value
    from valuation.reports import dossier

    settings = console.open_scenario(scenario, wacc, kavel)
    dossier.check_path(output, settings)
    result = value(settings)
    dossier.report(result, output, lang.value)
    console.answer(
        f"Wrote {printable(str(output))}\n"
        f"Advised value on 31 December {result.transfer_year}: {euros(result.value, 2)}",
        result.warnings,
    )
