import re
from typing import Annotated

import typer

from valuation.base.errors import InputError
from valuation.base.messages import Text, quoted
from valuation.cli import console, pages
from valuation.cli.deliver import deliver
from valuation.settings.typed_numbers import refuse_in_option

_RATE_OR_LIFE = re.compile("wacc|index|rate|growth|leegloop|inflation|life|lives")


def command(
    scenario: console.ScenarioFile,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="INPUT=LOW,HIGH", help="An input's own range, as in wacc=5%,8%."),
    ] = None,
    grid: Annotated[
        list[str] | None,
        typer.Option(metavar="INPUT[=A,B,...]", help="Give it twice, for a grid over two inputs."),
    ] = None,
    as_json: console.AsJson = False,
    output: pages.PageOption = None,
    wacc: console.WaccOption = None,
    kavel: console.KavelOption = None,
) -> None:
    """Show what moves the value."""
    from valuation.studies.risk.sensitivity import grid_study, tornado_study

    if vary and grid:
        raise InputError(
            Text("Give either --vary or --grid. A grid takes its steps as --grid INPUT=A,B.")
        )
    pages.check_page(output)
    settings = console.open_scenario(scenario, wacc, kavel)
    study = grid_study(settings, _steps(grid)) if grid else tornado_study(settings, _steps(vary))
    deliver("sensitivity", study, as_json, output)


def _steps(options: list[str] | None) -> dict[str, list[float | str] | None]:
    steps: dict[str, list[float | str] | None] = {}
    for option in options or ():
        name, equals, values = (part.strip() for part in option.partition("="))
        if name in steps:
            raise InputError(Text("{name} is given twice.", name=quoted(name)))
        parts = [part.strip() for part in values.split(",")]
        # "5,5%" and "0,05" would otherwise pass for two steps.
        percentages = {part.endswith("%") for part in parts}
        if len(percentages) > 1 or any(re.match(r"0\d", part) for part in parts):
            raise InputError(
                Text(
                    "{option}: a comma separates the steps. Write decimals with a point, no"
                    " thousands separators, and a percent sign on every step or on none.",
                    option=quoted(option),
                )
            )
        if not _RATE_OR_LIFE.search(name):
            _refuse_thousands(name, values)
        steps[name] = [_figure(part) for part in parts] if equals else None
    return steps


def _refuse_thousands(name: str, values: str) -> None:
    """In an amount or a count, 1.200 would pass for 1.2, and 1,200 for two steps."""
    for part in values.split(","):
        refuse_in_option(quoted(name), part)
    for low, high in re.findall(r"(?<![\d.])([1-9]\d?),(\d{3})(?![\d.])", values):
        if int(high) > 10 * int(low):
            raise InputError(
                Text(
                    "{name}: {low},{high} could be one number or two steps. Write {low}{high} for"
                    " the number, or {low}.0,{high} for the steps.",
                    name=quoted(name),
                    low=low,
                    high=high,
                )
            )


def _figure(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text
