"""Whether a share is fit to be a peer: ACM's liquidity screens and PwC's filters."""

from dataclasses import dataclass

import pandas as pd

from valuation.errors import InputError
from valuation.messages import Text
from valuation.wacc.betas.prices import Prices
from valuation.wacc.betas.regression import SIGNIFICANCE, Regression

# ACM's draft decision of 2022, paragraph 63.
MAX_SPREAD = 0.01
MIN_TRADED = 0.9
# PwC 2022, appendix 4.
MIN_OBSERVATIONS = {"weekly": 104, "monthly": 60}
MIN_R_SQUARED = 0.1


@dataclass(frozen=True)
class Liquidity:
    """None stands for a screen that the file has no data for."""

    bid_ask_spread: float | None
    days_traded: float | None

    @property
    def passes(self) -> bool | None:
        if self.bid_ask_spread is not None and self.bid_ask_spread > MAX_SPREAD:
            return False
        if self.days_traded is not None and self.days_traded < MIN_TRADED:
            return False
        return None if None in (self.bid_ask_spread, self.days_traded) else True


def liquidity(share: Prices, prices: pd.DataFrame, is_daily: bool) -> Liquidity:
    """Over the market's days. A day counts as traded if it has a price and its volume is not 0."""
    days = share.days.reindex(prices["market"].dropna().index)
    traded = days["price"].notna()
    if "volume" in days:
        traded &= days["volume"] != 0
    return Liquidity(_mean_spread(days), float(traded.mean()) if is_daily else None)


def passes_pwc_filters(regression: Regression, frequency: str) -> bool | None:
    """None for daily returns, which PwC does not use."""
    if frequency not in MIN_OBSERVATIONS:
        return None
    return (
        regression.observations >= MIN_OBSERVATIONS[frequency]
        and regression.p_value < SIGNIFICANCE
        and regression.r_squared >= MIN_R_SQUARED
    )


def _mean_spread(days: pd.DataFrame) -> float | None:
    if "bid" not in days or "ask" not in days:
        return None
    quotes = days[(days["bid"] > 0) & (days["ask"] > 0)]
    if len(crossed := quotes.index[quotes["bid"] > quotes["ask"]]):
        raise InputError(
            Text(
                "the bid is above the ask on {crossed}. Correct the quotes, or empty them.",
                crossed=crossed[0].date(),
            )
        )
    return (
        float(((quotes["ask"] - quotes["bid"]) / quotes["price"]).mean()) if len(quotes) else None
    )
