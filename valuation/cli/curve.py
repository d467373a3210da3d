from typing import Annotated

import typer

from valuation.base.errors import InputError
from valuation.base.messages import Text, suggestion
from valuation.cli import console, pages
from valuation.cli.deliver import deliver


def command(
    scenario: console.ScenarioFile,
    method: Annotated[str, typer.Option(help="Show the parties' returns under it.")] = "npv_b",
    as_json: console.AsJson = False,
    output: pages.PageOption = None,
    wacc: console.WaccOption = None,
    kavel: console.KavelOption = None,
) -> None:
    """Show the value at every possible transfer year."""
    from valuation.studies.risk.curve import curve_study

    pages.check_page(output)
    curve = curve_study(console.open_scenario(scenario, wacc, kavel))
    if method not in (known := next(iter(curve.methods.values()))):
        unknown = Text("this scenario has no such method. {hint}", hint=suggestion(method, known))
        raise InputError(unknown, key="--method", found=method)
    deliver("curve", curve, as_json, output, method=method)
