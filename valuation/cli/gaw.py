from typing import Annotated

import typer

from valuation.cli import console
from valuation.errors import InputError
from valuation.messages import Text


def command(
    scenario: console.ScenarioFile,
    year: Annotated[int | None, typer.Option(help="Show this year by category.")] = None,
    as_json: console.AsJson = False,
    kavel: console.KavelOption = None,
) -> None:
    """Show how the GAW moves from year to year."""
    from valuation.appraisal.result import appraisal_of, value
    from valuation.appraisal.tables import transfer_cost_table
    from valuation.reports.json.value import records
    from valuation.reports.terminal.roll_forward import render, render_transfer_costs

    result = value(console.open_scenario(scenario, kavel=kavel))
    movements, years = result.roll_forward, result.schedule.index
    costs = transfer_cost_table(appraisal_of(result))
    if year is not None:
        # The transferee's surcharge may outlast the network.
        last = max([years[-1], *costs.index.get_level_values("year")])
        if not years[0] <= year <= last:
            raise InputError(
                Text(
                    "--year {year}: expected a year from {years} to {last}.",
                    year=year,
                    years=years[0],
                    last=last,
                )
            )
        movements, costs = (t[t.index.get_level_values("year") == year] for t in (movements, costs))
    if as_json:
        document = {"roll_forward": records(movements), "transfer_costs": records(costs)}
        console.answer_in_json(document, result.warnings)
    else:
        tables = [render(movements, year)] if len(movements) else []
        console.answer("\n\n".join([*tables, *render_transfer_costs(costs)]), result.warnings)
