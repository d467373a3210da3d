from dataclasses import asdict
from typing import Annotated

import typer

from valuation.cli import console


def command(
    table: Annotated[
        str | None,
        typer.Argument(help="One of Fakton's tables (1 to 36, 1-kostenopbouw), or wacc."),
    ] = None,
    every_cell: Annotated[bool, typer.Option("--all", help="Show every cell.")] = False,
    as_json: console.AsJson = False,
) -> None:
    """Recompute the published figures, beside the printed ones."""
    from valuation.reports.terminal import reproduction, wacc_reproduction
    from valuation.reports.terminal.layout import blocks
    from valuation.studies.reproduction.compare import compare_tables, compare_text
    from valuation.wacc.reproduction import reproduce_wacc

    cells = [] if table == "wacc" else compare_tables(table)
    in_text = compare_text() if table in (None, "33") else []
    waccs = reproduce_wacc() if table in (None, "wacc") else []
    statuses = [cell.status for cell in cells + in_text] + [figure.status for figure in waccs]
    if as_json:
        document = {
            "passed": "mismatch" not in statuses,
            "cells": [asdict(cell) for cell in cells],
            "in_text": [asdict(cell) for cell in in_text],
            "wacc": [asdict(figure) | {"status": figure.status} for figure in waccs],
        }
        console.show_json(document)
    else:
        in_full = every_cell or table is not None
        fakton = reproduction.render(cells, in_text, every_cell=in_full) if cells else ""
        console.show(blocks(fakton, wacc_reproduction.render(waccs) if waccs else ""))
    if "mismatch" in statuses:
        raise typer.Exit(1)
