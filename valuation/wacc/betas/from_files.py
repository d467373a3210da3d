"""From price files to betas, for the command and for those who import it."""

import os
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import Literal

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.wacc.betas.options import BetaOptions, Dated, Frequency
from valuation.wacc.betas.results import Betas


def estimate_betas(
    files: str | Path | Iterable[str | Path],
    market: str | Path,
    *,
    start: date | None = None,
    end: date | None = None,
    frequency: Frequency | None = None,
    prior: float | None = None,
    prior_error: float | None = None,
    dated: Dated | None = None,
    decimal: Literal[",", "."] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    sheet: str | None = None,
) -> Betas:
    """Estimate equity betas from share prices, with ACM's tests, as `valuation beta` does.

    Prices that give no beta raise InputError.

    Args:
        files: One or more CSV files or workbooks with prices by date.
        market: The market index: a file of its own, or the name of a series in `files`.
        start: The first day to use. By default, the first that share and market both cover.
        end: The last day to use.
        frequency: The returns to use. By default ACM's test chooses between daily and weekly.
        prior: The beta that Vasicek's adjustment draws toward; 1 by default.
        prior_error: The standard error of that prior. Without it, there is no adjustment.
        dated: Whether a weekly or monthly row's date starts its period, or ends it.
        decimal: The decimal mark, if the files leave it open.
        date_order: Day or month first, if the files leave it open.
        sheet: The sheet to read in a workbook.
    """
    options = BetaOptions(
        start=start,
        end=end,
        frequency=frequency,
        prior=prior,
        prior_error=prior_error,
        dated=dated,
        decimal=decimal,
        date_order=date_order,
        sheet=sheet,
    )
    paths = [Path(files)] if isinstance(files, str | os.PathLike) else list(map(Path, files))
    if not paths:
        raise InputError(Text("Give at least one file of share prices."))

    # A WACC needs neither pandas nor statsmodels, and a fault in the files need not wait for both.
    from valuation.wacc.betas.prices import read_shares_and_market

    shares, index = read_shares_and_market(paths, market, options)

    from valuation.wacc.betas.estimate import estimate_beta

    estimates = {share.name: estimate_beta(share, index, options) for share in shares}
    return Betas(index.name, estimates, options.toward, options.prior_error)
