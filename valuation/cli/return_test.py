"""`valuation return-test`"""

from pathlib import Path
from typing import Annotated

import typer

from valuation.cli import pages
from valuation.cli.console import AsJson
from valuation.cli.deliver import deliver


def command(
    file: Annotated[
        Path, typer.Argument(help="A supplier's figures by year (TOML).", show_default=False)
    ],
    year: Annotated[
        int | None, typer.Option(help="The year to test. The default is the file's last.")
    ] = None,
    as_json: AsJson = False,
    output: pages.PageOption = None,
) -> None:
    """Run ACM's return test (rendementstoets)."""
    from valuation.wacc import run_return_test

    pages.check_page(output)
    deliver("return_test", run_return_test(file, year), as_json, output)
