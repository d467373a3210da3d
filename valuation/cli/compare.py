from pathlib import Path
from typing import Annotated

import typer

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.cli import console, pages
from valuation.cli.deliver import deliver


def command(
    scenarios: Annotated[list[Path], typer.Argument(help="Two or more scenario files.")],
    as_json: console.AsJson = False,
    output: pages.PageOption = None,
) -> None:
    """Set scenarios side by side. Of two, say how much of the difference comes from each input."""
    from valuation.studies.comparison import compare

    pages.check_page(output)
    named = console.by_name(scenarios)
    if len(named) == 1 < len(scenarios):
        raise InputError(
            Text("this file was given twice. Give two different scenarios."), file=scenarios[0]
        )
    comparison = compare({name: console.open_scenario(path) for name, path in named.items()})
    deliver("compare", comparison, as_json, output)
