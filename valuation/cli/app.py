"""The `valuation` command. Each command's module imports its heavy libraries only when it runs."""

import io
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from valuation.cli import beta, gaw, init, register, report, reproduce, return_test, value, wacc
from valuation.errors import InputError
from valuation.text import printable
from valuation.version import VERSION

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

for module in (init, value, register, report, gaw, wacc, beta, return_test, reproduce):
    app.command(module.__name__.rpartition(".")[2].replace("_", "-"))(module.command)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"valuation {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Value a Dutch heat network at handover, by the method that Fakton advised in 2023."""


def main(arguments: Sequence[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe has a small code page, which must not turn a name into a crash.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(arguments, prog_name="valuation")
    except InputError as error:
        print("Error:", "\n".join(map(printable, str(error).split("\n"))), file=sys.stderr)
        sys.exit(2)
