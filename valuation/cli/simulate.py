from typing import Annotated

import typer

from valuation.cli import console, pages


def command(
    scenario: console.ScenarioFile,
    draws: Annotated[int, typer.Option(help="The number of draws.")] = 10_000,
    seed: Annotated[int, typer.Option(help="The same seed gives the same draws.")] = 0,
    as_json: console.AsJson = False,
    output: pages.PageOption = None,
    lang: pages.LangOption = pages.Lang.nl,
    wacc: console.WaccOption = None,
    kavel: console.KavelOption = None,
) -> None:
    """Run a Monte Carlo simulation over the [uncertainty] table."""
    from valuation.reports.json.studies import simulation_document
    from valuation.reports.terminal.risk import render_simulation
    from valuation.studies.risk.simulation import simulate

    pages.check_page(output)
    simulation = simulate(console.open_scenario(scenario, wacc, kavel), draws, seed)
    if output:
        from valuation.reports.html.studies import simulation_page

        pages.write_page(output, simulation_page(simulation, lang.value), simulation._base.sources)
    if as_json:
        drawn = {"price_by_year": simulation.price_by_year, "moved": simulation.moved}
        console.answer_in_json(simulation_document(simulation) | drawn, simulation.warnings)
    else:
        console.answer(render_simulation(simulation), simulation.warnings)
