from typing import Annotated

import typer

from valuation.cli import console


def command(
    scenario: console.ScenarioFile,
    as_json: console.AsJson = False,
    wacc: console.WaccOption = None,
    kavel: console.KavelOption = None,
    left_out: Annotated[
        bool, typer.Option("--left-out", help="List every row that is left out.")
    ] = False,
) -> None:
    """Value a kavel, and set the methods side by side."""
    from valuation.appraisal.result import value

    result = value(console.open_scenario(scenario, wacc, kavel))
    if as_json:
        from valuation.reports.json.value import value_document

        console.answer_in_json(value_document(result), result.warnings)
    else:
        from valuation.reports.terminal.value import render

        console.answer(render(result, every_row=left_out), result.warnings)
