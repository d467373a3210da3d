from typing import Annotated

import typer

from valuation.cli import console, pages
from valuation.cli.deliver import deliver


def command(
    scenario: console.ScenarioFile,
    year: Annotated[int | None, typer.Option(help="Show this year by category.")] = None,
    as_json: console.AsJson = False,
    kavel: console.KavelOption = None,
    output: pages.PageOption = None,
) -> None:
    """Show how the GAW moves from year to year."""
    from valuation.appraisal.movements import movements
    from valuation.appraisal.result import value

    pages.check_page(output)
    result = value(console.open_scenario(scenario, kavel=kavel))
    deliver("gaw", movements(result, year), as_json, output)
