"""`valuation return-test`"""

from pathlib import Path
from typing import Annotated

import typer

from valuation.cli.console import AsJson, answer, answer_in_json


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
    from valuation.reading.toml_file import read_toml
    from valuation.reports.terminal import return_test as view
    from valuation.wacc.return_test.accounts import Accounts
    from valuation.wacc.return_test.rule import run_return_test

    accounts, _, doubts = read_toml(file, Accounts)
    test = run_return_test(accounts, year)
    warnings = (*(doubt.text for doubt in doubts), *test.warnings)
    if as_json:
        answer_in_json(view.document(test), warnings)
    else:
        answer(view.render(test), warnings)
