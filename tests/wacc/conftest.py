import pandas as pd
import pytest

from tests.wacc.simulated import market_returns, prices

MARKET = market_returns()


@pytest.fixture
def beta(cli, tmp_path):
    """Run the command on a share's file (a Series of prices, a DataFrame, or text)."""

    def run(share, *options, market=None):
        for name, data in (
            ("share", share),
            ("index", prices(MARKET) if market is None else market),
        ):
            data = data.rename("Close") if isinstance(data, pd.Series) else data
            text = data if isinstance(data, str) else data.to_csv(float_format="%.6f")
            (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8", newline="")
        result = cli(
            "beta", tmp_path / "share.csv", "--market", tmp_path / "index.csv", "--json", *options
        )
        result.err = " ".join(result.err.split())
        result.share = result.json["shares"][0] if result.code == 0 else None
        return result

    return run
