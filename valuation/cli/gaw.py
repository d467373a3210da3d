from typing import Annotated

import typer

from valuation.cli import console
from valuation.errors import InputError


def command(
    scenario: console.ScenarioFile,
    year: Annotated[int | None, typer.Option(help="Show this year by category.")] = None,
    as_json: console.AsJson = False,
    kavel: console.KavelOption = None,
) -> None:
    """Show how the GAW moves from year to year."""
    from valuation.reports.documents import records
    from valuation.reports.terminal.roll_forward import render
    from valuation.studies.result import value

    result = value(console.open_scenario(scenario, kavel=kavel))
    movements, years = result.roll_forward, result.schedule.index
    if year is not None:
        if year not in years:
            raise InputError(f"--year {year}: expected a year from {years[0]} to {years[-1]}.")
        movements = movements.loc[[year]]
    if as_json:
        console.answer_in_json({"roll_forward": records(movements)}, result.warnings)
    else:
        console.answer(render(movements, year), result.warnings)
