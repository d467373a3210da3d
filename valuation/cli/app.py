"""The `valuation` command. Each command's module imports its heavy libraries only when it runs."""

import io
import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from valuation.cli import (
    beta,
    business_case,
    check,
    compare,
    curve,
    gaw,
    init,
    kavels,
    language,
    register,
    report,
    reproduce,
    return_test,
    sensitivity,
    serve,
    simulate,
    start_gaw,
    value,
    verify,
    wacc,
)
from valuation.version import VERSION

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

_APPRAISING = (init, register, value, report, verify, gaw, kavels, start_gaw)
_PLANNING = (curve, business_case, compare, sensitivity, simulate)
_REGULATING = (check, wacc, beta, return_test, reproduce)

app.command("app")(serve.command)
for module in (*_APPRAISING, *_PLANNING, *_REGULATING):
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
        if isinstance(stream, io.TextIOWrapper):
            # Redirected, Windows would write in a code page that lacks a minus sign and many names.
            is_chosen = "PYTHONIOENCODING" in os.environ and not sys.flags.ignore_environment
            is_narrow = sys.platform == "win32" and not is_chosen
            stream.reconfigure(encoding="utf-8" if is_narrow else None, errors="backslashreplace")
    language.run(app, arguments)
