from typing import Annotated

import typer

from valuation.cli import console, pages
from valuation.errors import InputError
from valuation.messages import Text, quoted, suggestion


def command(
    scenario: console.ScenarioFile,
    method: Annotated[str, typer.Option(help="Show the parties' returns under it.")] = "npv_b",
    as_json: console.AsJson = False,
    output: pages.PageOption = None,
    lang: pages.LangOption = pages.Lang.nl,
    wacc: console.WaccOption = None,
    kavel: console.KavelOption = None,
) -> None:
    """Show the value at every possible transfer year."""
    from valuation.reports.json.studies import curve_document
    from valuation.reports.terminal.curve import render
    from valuation.studies.risk.curve import curve_study

    pages.check_page(output)
    curve = curve_study(console.open_scenario(scenario, wacc, kavel))
    if method not in (known := next(iter(curve.methods.values()))):
        raise InputError(
            Text(
                "--method {method}: this scenario has no such method. {hint}",
                method=quoted(method),
                hint=suggestion(method, known),
            )
        )
    if output:
        from valuation.reports.html.studies import curve_page

        pages.write_page(output, curve_page(curve, method, lang.value), curve.base.sources)
    if as_json:
        console.answer_in_json(curve_document(curve), curve.warnings)
    else:
        console.answer(render(curve, method), curve.warnings)
