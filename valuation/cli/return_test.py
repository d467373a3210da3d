"""`valuation return-test`"""

from pathlib import Path
from typing import Annotated

import typer

from valuation.cli.console import AsJson, show, show_json, warn


def command(
    file: Annotated[
        Path, typer.Argument(help="A supplier's figures by year (TOML).", show_default=False)
    ],
    year: Annotated[
        int | None, typer.Option(help="The year to test. The default is the file's last.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Run ACM's return test (rendementstoets)."""
    from valuation.reading.toml_file import load_toml
    from valuation.reports.terminal import return_test as view
    from valuation.wacc.return_test.accounts import Accounts
    from valuation.wacc.return_test.rule import run_return_test

    accounts, _ = load_toml(file, Accounts)
    test = run_return_test(accounts, year)
    if as_json:
        show_json(view.document(test))
    else:
        show(view.render(test))
    warn(test.warnings)
