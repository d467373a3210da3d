"""`valuation beta`"""

from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, cast

import typer

from valuation.cli.console import AsJson, show, show_json, warn
from valuation.errors import InputError
from valuation.messages import Text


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


def _date_option(flag: str, description: str) -> Any:
    return typer.Option(flag, formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help=description)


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
    start: Annotated[datetime | None, _date_option("--from", "The first day to use.")] = None,
    end: Annotated[datetime | None, _date_option("--to", "The last day to use.")] = None,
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
) -> None:
    """Estimate equity betas from your own price files."""
    if prior is not None and vasicek is None:
        raise InputError(Text("--prior needs --vasicek, the standard error of that prior."))
    if start and end and start >= end:
        raise InputError(Text("--from must be before --to."))

    from valuation.reading.dates import Order
    from valuation.wacc.betas.prices import Notation, read_shares_and_market

    notation = Notation(
        decimal=None if decimal is None else "," if decimal is _Decimal.comma else ".",
        date_order=cast(Order | None, date_order),
        sheet=sheet,
    )
    shares, index = read_shares_and_market(files, market, notation)

    # statsmodels is slow to load, so a fault in the files is reported first.
    from valuation.reports.terminal import beta as view
    from valuation.wacc.betas.dating import Dated
    from valuation.wacc.betas.estimate import Method, all_warnings, estimate_beta
    from valuation.wacc.betas.returns import Frequency

    method = Method(
        start=start.date() if start else None,
        end=end.date() if end else None,
        frequency=cast(Frequency | None, frequency),
        prior=1.0 if prior is None else prior,
        prior_error=vasicek,
        dated=cast(Dated | None, dated),
    )
    estimates = [estimate_beta(share, index, method) for share in shares]
    if as_json:
        show_json(view.document(estimates, index.name, method))
    else:
        show(view.render(estimates, index.name, method))
    warn(all_warnings(estimates))
