"""`valuation beta`"""

from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.cli import pages
from valuation.cli.console import AsJson
from valuation.cli.deliver import deliver


class _Frequency(StrEnum):
    daily = "daily"
    weekly = "weekly"
    monthly = "monthly"


class _Decimal(StrEnum):
    comma = "comma"
    point = "point"


class _DateOrder(StrEnum):
    dmy = "dmy"
    mdy = "mdy"


class _Dated(StrEnum):
    start = "start"
    end = "end"


_A_DAY: dict[str, Any] = {"formats": ["%Y-%m-%d"], "metavar": "DD-MM-YYYY"}


def command(
    files: Annotated[
        list[Path],
        typer.Argument(help="Share prices by date (CSV or a workbook).", show_default=False),
    ],
    market: Annotated[
        str,
        typer.Option(
            metavar="FILE_OR_COLUMN", help="The market index: a file, or a column of the files."
        ),
    ],
    start: Annotated[
        datetime | None, typer.Option("--from", help="The first day to use.", **_A_DAY)
    ] = None,
    end: Annotated[
        datetime | None, typer.Option("--to", help="The last day to use.", **_A_DAY)
    ] = None,
    frequency: Annotated[
        _Frequency | None, typer.Option(help="The returns to use. By default ACM's test chooses.")
    ] = None,
    vasicek: Annotated[
        float | None,
        typer.Option(
            metavar="ERROR",
            help="Apply Vasicek's adjustment, with this standard error of the prior.",
        ),
    ] = None,
    prior: Annotated[
        float | None, typer.Option(help="The beta that --vasicek draws toward; 1 by default.")
    ] = None,
    decimal: Annotated[
        _Decimal | None, typer.Option(help="The decimal mark, if the files leave it open.")
    ] = None,
    date_order: Annotated[
        _DateOrder | None, typer.Option(help="Day or month first, if the files leave it open.")
    ] = None,
    dated: Annotated[
        _Dated | None,
        typer.Option(help="Whether a weekly or monthly row's date starts its period, or ends it."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(help="The sheet to read in a workbook.")] = None,
    as_json: AsJson = False,
    output: pages.PageOption = None,
) -> None:
    """Estimate equity betas from your own price files."""

    pages.check_page(output)
    if prior is not None and vasicek is None:
        raise InputError(Text("--prior needs --vasicek, the standard error of that prior."))
    if vasicek is not None and vasicek <= 0:
        raise InputError(
            Text("expected more than {limit}.", limit=0), key="--vasicek", found=vasicek
        )
    if start and end and start >= end:
        raise InputError(Text("--from must be before --to."))

    from valuation.wacc import estimate_betas

    betas = estimate_betas(
        files,
        market,
        start=start.date() if start else None,
        end=end.date() if end else None,
        frequency=frequency.value if frequency else None,
        prior=prior,
        prior_error=vasicek,
        dated=dated.value if dated else None,
        decimal=None if decimal is None else "," if decimal is _Decimal.comma else ".",
        date_order=date_order.value if date_order else None,
        sheet=sheet,
    )
    deliver("beta", betas, as_json, output)
