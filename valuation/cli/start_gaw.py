from typing import Annotated

import typer

from valuation.cli import console, pages
from valuation.cli.deliver import deliver


def command(
    scenario: console.ScenarioFile,
    year: Annotated[int, typer.Option(help="The start-GAW is of the end of this year.")],
    as_json: console.AsJson = False,
    basis: Annotated[
        str, typer.Option(help='"book" for the book value, or "gaw" for the regime\'s GAW.')
    ] = "book",
    output: pages.PageOption = None,
) -> None:
    """Derive a start-GAW per kavel and for the company."""
    from valuation.appraisal.start_gaw import start_gaw_study

    pages.check_page(output)
    deliver(
        "start_gaw",
        start_gaw_study(console.open_scenario(scenario), year, basis=basis),
        as_json,
        output,
    )
