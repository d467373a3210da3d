from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from tests.wacc.simulated import market_returns, prices, share_returns
from valuation.wacc.betas.regression import lead_lag_test, regress

EXAMPLE = Path(__file__).parents[2] / "scenarios" / "wacc" / "prices.csv"
MARKET = market_returns()
SHARE = share_returns(MARKET, 0.7)


def pair(share):
    return pd.DataFrame({"share": share, "market": MARKET})


def test_a_known_beta_is_found_and_equals_covariance_over_variance(beta):
    run = beta(prices(SHARE))
    daily = run.share["regressions"]["daily"]
    assert run.err == ""
    assert daily["observations"] == 779
    assert daily["beta"] == approx(SHARE[1:].cov(MARKET[1:]) / MARKET[1:].var(), abs=1e-5)
    assert daily["beta"] == approx(0.7, abs=2.5 * daily["standard_error"])


def test_weekly_returns_run_from_friday_to_friday(beta):
    levels = prices(pair(SHARE))
    fridays = levels[levels.index.day_of_week == 4].pct_change().dropna()
    share = beta(prices(SHARE), "--frequency", "weekly").share
    expected = stats.linregress(fridays["market"], fridays["share"])
    assert share["equity_beta"] == approx(expected.slope, abs=1e-5)
    assert share["regressions"]["weekly"]["passes_pwc_filters"] is True
    assert share["regressions"]["monthly"]["passes_pwc_filters"] is False  # 35 months, not 60


def test_a_share_that_reacts_late_gets_its_weekly_beta(beta):
    share = beta(prices(share_returns(MARKET, 1.0, late=0.4, noise=0.004))).share
    assert share["frequency"] == "weekly"
    assert share["regressions"]["daily"]["beta"] == approx(0.6, abs=0.06)
    # A fifth of the late part falls in the next week.
    assert share["equity_beta"] == approx(0.92, abs=0.08)


def test_on_clean_prices_the_tests_keep_to_their_level():
    samples = [pair(share_returns(MARKET, 0.7, seed=seed)) for seed in range(100)]
    fits = [regress(sample) for sample in samples]
    assert np.mean([fit.beta for fit in fits]) == approx(0.7, abs=0.01)
    assert sum(abs(fit.beta - 0.7) < 1.96 * fit.standard_error for fit in fits) >= 88
    # Two or three tests at 5% each raise about one false alarm in ten.
    assert 2 <= sum(fit.error_kind != "ols" for fit in fits) <= 20
    assert 2 <= sum(lead_lag_test(sample).calls_for_weekly for sample in samples) <= 20


def scores(share):
    """The slope's influence per day, from which the robust errors are built."""
    fit, spread = stats.linregress(MARKET, share), MARKET - MARKET.mean()
    return (spread * (share - fit.intercept - fit.slope * MARKET) / (spread**2).sum()).to_numpy()


def test_heteroskedasticity_gives_the_huber_white_error():
    share = 0.7 * MARKET + share_returns(MARKET, 0) * MARKET.abs() / 0.01
    fit = regress(pair(share))
    assert fit.error_kind == "huber_white"
    assert fit.standard_error == approx(np.sqrt((scores(share) ** 2).sum() * 780 / 778))


def test_autocorrelation_gives_the_newey_west_error():
    share = 0.7 * MARKET + share_returns(MARKET, 0).rolling(3, min_periods=1).mean()
    fit, s = regress(pair(share)), scores(share)
    variance = s @ s + 2 * sum((1 - lag / 7) * (s[lag:] @ s[:-lag]) for lag in range(1, 7))
    assert fit.error_kind == "newey_west"
    assert fit.standard_error == approx(np.sqrt(variance))


def test_vasicek_with_equal_errors_goes_halfway(beta):
    daily = beta(prices(SHARE)).share["regressions"]["daily"]
    options = ("--frequency", "daily", "--vasicek", daily["standard_error"], "--prior", 0.5)
    assert beta(prices(SHARE), *options).share["equity_beta"] == approx((daily["beta"] + 0.5) / 2)


@pytest.mark.parametrize(
    ("spread", "idle_days", "passes"), [(0.009, 78, True), (0.011, 0, False), (0.009, 79, False)]
)
def test_liquidity_screens(beta, spread, idle_days, passes):
    close = prices(SHARE)
    volume = np.arange(780) >= idle_days
    quotes = {"Bid": close * (1 - spread / 2), "Ask": close * (1 + spread / 2)}
    found = beta(pd.DataFrame({"Close": close, **quotes, "Volume": volume * 1})).share["liquidity"]
    expected = {"bid_ask_spread": spread, "days_traded": 1 - idle_days / 780, "passes": passes}
    assert found == approx(expected, abs=1e-6)


def test_without_quotes_liquidity_is_unknown(beta):
    assert beta(prices(SHARE)).share["liquidity"]["passes"] is None


def test_missing_days_and_gaps_do_not_mix_up_the_intervals(beta):
    # The share is the market squared, so its beta is 2 over any interval that both share.
    close = prices(MARKET) ** 2 / 100
    holes = close.drop(close.index[5::7]).drop(close.index[300:330], errors="ignore")
    run = beta(holes, "--frequency", "daily")
    assert run.share["equity_beta"] == approx(2, abs=0.01)
    assert run.share["regressions"]["daily"]["observations"] == len(holes) - 2
    assert f"no price on {780 - len(holes)} of the market's dates" in run.err
    assert "gaps that end on 10 April 2023" in run.err


def test_weekly_prices_give_no_daily_beta(beta):
    fridays = prices(SHARE)[4::5]
    assert beta(fridays).share["frequency"] == "weekly"
    assert "no daily returns" in beta(fridays, "--frequency", "daily").err


def test_a_dutch_file_newest_first_with_a_title_and_a_note(beta):
    close = prices(SHARE).rename("Slotkoers (€)").rename_axis("Datum")[::-1]
    body = close.to_csv(sep=";", decimal=",", date_format="%d-%m-%Y", float_format="%.6f")
    dutch = beta(f"Koersen;\nDatum;31-12-2024\n\n{body}Bron: verzonnen;\n").share
    assert dutch == beta(prices(SHARE)).share


def test_the_adjusted_close_goes_before_the_close(beta):
    both = pd.DataFrame({"Close": prices(share_returns(MARKET, 2)), "Adj Close": prices(SHARE)})
    assert beta(both).share == beta(prices(SHARE)).share


def test_a_workbook_with_a_column_for_each_series(cli, tmp_path):
    pd.read_csv(EXAMPLE, parse_dates=["date"]).to_excel(tmp_path / "p.xlsx", index=False)
    options = ("--market", "invented index", "--json")
    assert cli("beta", tmp_path / "p.xlsx", *options).json == cli("beta", EXAMPLE, *options).json


@pytest.mark.parametrize(
    ("share", "options", "warning"),
    [
        (prices(SHARE) / np.where(np.arange(780) < 400, 1, 2), (), "Look for a split"),
        (prices(SHARE).shift(1), (), "a day off"),
        (pd.DataFrame({"A": prices(SHARE), "Note": "see B"}), (), 'no prices in "Note"'),
        (prices(SHARE)[::2].reindex(SHARE.index).ffill(), (), "repeat the one before"),
        (prices(SHARE), ("--from", "2024-01-01"), "under two years"),
        (prices(SHARE), ("--from", "2020-01-01"), "cover only 3 January 2022"),
    ],
)
def test_doubtful_prices_get_a_warning(beta, share, options, warning):
    run = beta(share, *options)
    assert run.code == 0 and warning in run.err


@pytest.mark.parametrize(
    ("share", "message"),
    [
        (prices(SHARE)[:20], "too few observations: 19 daily returns"),
        (prices(SHARE).shift(2000, freq="D"), "no dates in common"),
        (prices(SHARE)[4::5].shift(1, freq="D"), "do not line up"),
        (prices(SHARE) * 0 + 10, "never changes"),
        (prices(MARKET).round(6) * 2, "exactly with the market"),
        (SHARE, "expected a number of 0 or more"),
        (pd.DataFrame({"Close": prices(SHARE), "Bid": 11, "Ask": 10}), "bid is above the ask"),
        ("date,close\n2022-01-03,10\n2022-01-03,11\n", "line 3"),
        ("date,close\n2022-01-03,0\n", "above 0"),
        ("date,close\nsoon,10\n", "expected a date"),
        ("date,close\n01/02/2022,10\n01/03/2022,11\n", "--date-order"),
        ("date;close\n2022-01-03;1.250\n", "--decimal"),
        ("date,close\n", "no prices"),
        ("date,a,b\n", "no prices"),
        ("date,close\n2022-01-03,null\n", "no prices"),
        ("when,close\n2022-01-03,10\n", '"when"'),
        ("date,open,volume\n2022-01-03,10,5\n", 'a column "close"'),
        ("date,a,a\n2022-01-03,10,5\n", "name of its own"),
    ],
)
def test_unusable_prices_are_refused_with_the_cause(beta, share, message):
    run = beta(share)
    assert (run.code, run.out) == (2, "")
    assert message in run.err


def test_the_example_on_a_terminal(cli):
    run = cli("beta", EXAMPLE, "--market", "Invented index")
    assert run.out.isascii() and max(map(len, run.out.splitlines())) <= 80
    assert "calls for daily" in run.out and "calls for weekly" in run.out
    assert 'Did you mean "Invented index"' in cli("beta", EXAMPLE, "--market", "Invented idx").err
