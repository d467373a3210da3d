from typing import Annotated

import typer

from valuation.cli import console


def command(
    scenario: console.ScenarioFile,
    year: Annotated[int, typer.Option(help="The start-GAW is of the end of this year.")],
    as_json: console.AsJson = False,
    basis: Annotated[
        str, typer.Option(help='"book" for the book value, or "gaw" for the regime\'s GAW.')
    ] = "book",
) -> None:
    """Derive a start-GAW per kavel and for the company."""
    from valuation.appraisal.start_gaw import start_gaw_study
    from valuation.reports.json.value import records
    from valuation.reports.terminal.kavels import render_start_gaw

    study = start_gaw_study(console.open_scenario(scenario), year, basis=basis)
    if as_json:
        *kavels, company = records(study.table)
        document = {"year": year, "basis": basis, "kavels": kavels, "company": company}
        console.answer_in_json(document, study.warnings)
    else:
        console.answer(render_start_gaw(study.table, year, basis), study.warnings)
