"""The figures for ACM's liquidity screens, which say whether a share is fit to be a peer."""

import pandas as pd

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.wacc.betas.prices import Prices
from valuation.wacc.betas.results import Liquidity


def liquidity(share: Prices, prices: pd.DataFrame, is_daily: bool) -> Liquidity:
    """Over the market's days. A day counts as traded if it has a price and its volume is not 0."""
    days = share.days.reindex(prices["market"].dropna().index)
    traded = days["price"].notna()
    if "volume" in days:
        traded &= days["volume"] != 0
    return Liquidity(_mean_spread(days), float(traded.mean()) if is_daily else None)


def _mean_spread(days: pd.DataFrame) -> float | None:
    if "bid" not in days or "ask" not in days:
        return None
    quotes = days[(days["bid"] > 0) & (days["ask"] > 0)]
    if len(crossed := quotes.index[quotes["bid"] > quotes["ask"]]):
        raise InputError(
            Text(
                "the bid is above the ask on {day}. Correct the quotes, or empty them.",
                day=crossed[0].date(),
            )
        )
    return (
        float(((quotes["ask"] - quotes["bid"]) / quotes["price"]).mean()) if len(quotes) else None
    )
