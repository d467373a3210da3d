from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from valuation.cli import console, language
from valuation.cli.deliver import show
from valuation.messages import Text
from valuation.reports.content.model import Document


def command(
    scenario: console.ScenarioFile,
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", help="A report (.html) or a workbook (.xlsx).", show_default=False
        ),
    ],
    wacc: console.WaccOption = None,
    kavel: console.KavelOption = None,
) -> None:
    """Write a report to sign, or a workbook with live formulas."""
    from valuation.appraisal.result import value
    from valuation.reports import dossier
    from valuation.reports.content.value.summary import headline

    settings = console.open_scenario(scenario, wacc, kavel)
    dossier.check_path(output, settings)
    result = value(settings)
    dossier.report(result, output, language.for_files())
    wrote = Text("Wrote {path}", path=output)
    show(Document(wrote, [replace(headline(result), remark="")], warnings=result.warnings))
