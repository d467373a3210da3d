from typing import Annotated

import typer

from valuation.cli import console
from valuation.cli.deliver import deliver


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
    deliver("value", result, as_json, every_row=left_out)
