"""`valuation wacc`"""

from typing import Annotated

import typer

from valuation.cli import pages
from valuation.cli.console import AsJson
from valuation.cli.deliver import deliver


def command(
    sets: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="NAME_OR_FILE",
            help="A published name, such as acm or acm:2026, or a WACC file (TOML). "
            "Several are compared; none lists the published sets.",
            show_default=False,
        ),
    ] = None,
    changes: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="KEY=VALUE",
            help="Change a parameter, as in --set gearing=0.5. May be repeated.",
            show_default=False,
        ),
    ] = None,
    as_json: AsJson = False,
    output: pages.PageOption = None,
) -> None:
    """Show how a WACC is built up: a published one, or your own."""
    from valuation.wacc.selection import select

    pages.check_page(output)
    deliver("wacc", select(sets or [], changes or []), as_json, output)
