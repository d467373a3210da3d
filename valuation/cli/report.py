from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from valuation.base.messages import Text
from valuation.cli import console, language
from valuation.cli.deliver import show
from valuation.reports.content.model import Document


def command(
    scenario: console.ScenarioFile,
    output: Annotated[
        Path,
        typer.Option(
            "--output",
            "-o",
            help="A report (.html or .docx), a workbook (.xlsx) or a whole dossier (.zip).",
            show_default=False,
        ),
    ],
    wacc: console.WaccOption = None,
    kavel: console.KavelOption = None,
) -> None:
    """Write a report to sign, a workbook with live formulas, or a dossier with both."""
    from valuation.appraisal.result import value
    from valuation.reports import files
    from valuation.reports.content.value.summary import headline, still_needed

    settings = console.open_scenario(scenario, wacc, kavel)
    files.check_path(output, settings)
    result = value(settings)
    files.report(result, output, language.for_files())
    wrote = Text("Wrote {path}", path=output)
    show(
        Document(
            wrote,
            [replace(headline(result), remark=""), still_needed(result)],
            warnings=result.warnings,
        )
    )
