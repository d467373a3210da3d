"""`valuation reproduce`"""

from typing import Annotated

import typer

from valuation.cli import pages
from valuation.cli.console import AsJson
from valuation.cli.deliver import deliver


def command(
    table: Annotated[
        str | None,
        typer.Argument(help="One of Fakton's tables (1 to 36, 1-kostenopbouw), or wacc."),
    ] = None,
    every_cell: Annotated[bool, typer.Option("--all", help="Show every cell.")] = False,
    as_json: AsJson = False,
    output: pages.PageOption = None,
) -> None:
    """Recompute the published figures, beside the printed ones."""
    from valuation.studies.reproduction.compare import reproduce

    pages.check_page(output)
    result = reproduce(table)
    deliver("reproduce", result, as_json, output, every_cell=every_cell or table is not None)
    if not result.passed:
        raise typer.Exit(1)
