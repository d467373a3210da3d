from typing import Annotated

import typer

from valuation.cli import console, pages
from valuation.cli.deliver import deliver


def command(
    scenario: console.ScenarioFile,
    draws: Annotated[int, typer.Option(help="The number of draws.")] = 10_000,
    seed: Annotated[int, typer.Option(help="The same seed gives the same draws.")] = 0,
    as_json: console.AsJson = False,
    output: pages.PageOption = None,
    wacc: console.WaccOption = None,
    kavel: console.KavelOption = None,
) -> None:
    """Run a Monte Carlo simulation over the [uncertainty] table."""
    from valuation.studies.risk.simulation import simulate

    pages.check_page(output)
    simulation = simulate(console.open_scenario(scenario, wacc, kavel), draws, seed)
    deliver("simulate", simulation, as_json, output)
