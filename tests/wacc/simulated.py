"""Simulated prices with a known beta. Run as a module, it prints scenarios/wacc/prices.csv."""

import numpy as np
import pandas as pd


def market_returns(days=780, seed=1):
    rng = np.random.default_rng(seed)
    dates = pd.bdate_range("2022-01-03", periods=days, name="date")
    return pd.Series(rng.normal(0.0003, 0.01, days), dates)


def share_returns(market, beta, *, late=0.0, noise=0.008, seed=2):
    """`late` is the part of the beta that reaches the price a day after the market moved."""
    own = np.random.default_rng([seed, 1]).normal(0, noise, len(market))
    return beta * ((1 - late) * market + late * market.shift(fill_value=0)) + own


def prices(returns, start=100):
    return start * (1 + returns).cumprod()


def example():
    market = market_returns()
    columns = {
        "Invented index": prices(market, 500),
        "Invented liquid": prices(share_returns(market, 0.7), 40),
        "Invented slow": prices(share_returns(market, 0.9, late=0.4, seed=3), 60),
    }
    return pd.DataFrame(columns).to_csv(float_format="%.2f", lineterminator="\n")


if __name__ == "__main__":
    print(example(), end="")
