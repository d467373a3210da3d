"""Vendors' layouts and ways of dating a row, on simulated prices with a beta of 0.8."""

import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from tests.wacc.simulated import market_returns, prices, share_returns

MARKET = market_returns()
INDEX, SHARE, OTHER = (
    prices(returns)
    for returns in (MARKET, share_returns(MARKET, 0.8), share_returns(MARKET, 1.5, seed=3))
)


def slope(share=SHARE, days=SHARE.index):
    changes = pd.DataFrame({"share": share, "market": INDEX}).loc[days].pct_change().dropna()
    return approx(stats.linregress(changes["market"], changes["share"]).slope, abs=1e-4)


def file(header, row):
    """In `row`, {s} is the share's price and {x} a price that would give another beta."""
    rows = (row.format(d=d, s=f"{SHARE[d]:.6f}", x=f"{OTHER[d]:.6f}") for d in SHARE.index)
    return "\n".join([header, *rows]) + "\n"


def daily_betas(run):
    return {s["name"]: s["regressions"]["daily"]["beta"] for s in run.json["shares"]}


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Price,Close,High,Volume\nTicker,W.AS,W.AS,W.AS\nDate,,,", "{d:%Y-%m-%d},{s},{x},9"),
        ("Ticker,W,W,W\nPrice,Open,Close,Adj Close\nDate,,,", "{d:%Y-%m-%d},{x},{x},{s}"),
        ('"Historical Data"\nNL01\nDate;Last;Close;Turnover', "{d:%d/%m/%Y};{x};{s};950;{x}"),
        ("Date,Open,Close", "{d:%Y-%m-%d},{x},{s},{x}"),
        ("symbol,date,close,volume,adjusted", "W,{d:%Y-%m-%d},{x},9,{s}"),
        ("adjusted_close,close,timestamp", "{s},{x},{d:%Y-%m-%d}"),
        ("date,close,adjOpen,adjClose", "{d:%Y-%m-%d} 00:00:00+01:00,{x},{x},{s}"),
        ('"","W.AS.Open","W.AS.Close","W.AS.Adjusted"', "{d:%Y-%m-%d},{x},{x},{s}"),
        (",Open,Close", "{d:%Y-%m-%d},{x},{s}"),
        ("<TICKER>,<DATE>,<OPEN>,<CLOSE>", "W,{d:%Y%m%d},{x},{s}"),
        ("Date,Close/Last,Open", "{d:%m/%d/%Y},${s},${x}"),
        ("Datum;Hoch;Schlusskurs", "{d:%d.%m.%Y};{x};{s}"),
        ("Date,Open Price,Close Price", "{d:%d-%b-%Y},{x},{s}"),
    ],
)
def test_a_vendors_layout_gives_the_beta(beta, header, row):
    run = beta(file(header, row))
    assert run.err == ""
    assert list(daily_betas(run).values()) == [slope()]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Price,Close,Close,Low,Low\nTicker,A,B,A,B\nDate,,,,", "{d:%Y-%m-%d},{s},{x},1,1"),
        ("Date,Close_A,Open_A,Close_B,Open_B", "{d:%Y-%m-%d},{s},1,{x},1"),
        ("Date,A close,A low,A turnover,B", "{d:%Y-%m-%d},{s},1,1,{x}"),
        ("ticker,date,close", "A,{d:%Y-%m-%d},{s}\nB,{d:%Y-%m-%d},{x}"),
    ],
)
def test_a_file_may_hold_several_shares(beta, header, row):
    assert daily_betas(beta(file(header, row))) == {"A": slope(), "B": slope(OTHER)}


def test_row_numbers_before_the_dates_are_no_share(beta):
    frame = pd.DataFrame({"date": SHARE.index, "A": SHARE.to_numpy(), "B": OTHER.to_numpy()})
    assert daily_betas(beta(frame.to_csv())) == {"A": slope(), "B": slope(OTHER)}


def test_what_could_be_misread_is_refused_or_said(beta):
    assert "more cells" in beta(file("date,close", "{d:%Y-%m-%d},{s}").replace(".", ",")).err
    assert 'column "close"' in beta(file("date,high,low,fin", "{d:%Y-%m-%d},{x},{x},{s}")).err
    assert "Split adj." in beta(file("date,close,Split adj.", "{d:%Y-%m-%d},{x},{s}")).err


def closes(period):
    """The last trading day of each finished week or month."""
    days = SHARE.index
    return days[~days.to_period(period).duplicated(keep="last")][:-1]


def labelled(series, period, label):
    days = closes(period)
    periods = days.to_period(period)
    dates = {"start": periods.start_time, "end": periods.end_time.normalize()}[label]
    return series[days].set_axis(dates.rename("date"))


@pytest.mark.parametrize("sparse", ["share", "market"])
@pytest.mark.parametrize("period", ["W-SUN", "W-TUE", "M"])
def test_rows_dated_at_the_start_meet_the_close_of_their_period(beta, period, sparse):
    if sparse == "share":
        run = beta(labelled(SHARE, period, "start"))
    else:
        run = beta(SHARE, market=labelled(INDEX, period, "start"))
    # The last row goes, as the daily file runs on.
    assert run.share["equity_beta"] == slope(days=closes(period)[:-1])
    assert "--dated start" in run.err


def test_rows_that_hold_the_price_of_their_date_stay(beta):
    run = beta(SHARE[::5])
    assert (run.share["equity_beta"], run.err) == (slope(days=SHARE.index[::5]), "")


def test_a_month_that_ends_in_the_weekend_meets_its_friday(beta):
    run = beta(labelled(SHARE, "M", "end"))
    assert (run.share["equity_beta"], run.err) == (slope(days=closes("M")), "")


@pytest.mark.parametrize(
    ("period", "label", "last"), [("W-SAT", "start", -1), ("W-SUN", "end", None)]
)
def test_rows_dated_on_sundays_need_the_option(beta, period, label, last):
    rows = labelled(SHARE, period, label)
    assert "--dated" in beta(rows).err and beta(rows).code == 2
    assert beta(rows, "--dated", label).share["equity_beta"] == slope(days=closes(period)[:last])


def test_prices_that_do_not_show_their_day_are_refused(beta):
    run = beta(labelled(prices(share_returns(MARKET, 0.05)), "M", "start"))
    assert run.code == 2 and "start of the month" in run.err


def test_two_weekly_files_are_matched_by_date_unless_a_week_apart(beta):
    share, index = (labelled(each, "W-SAT", "start") for each in (SHARE, INDEX))
    assert beta(share, market=index).share["equity_beta"] == slope(days=closes("W-SAT"))
    run = beta(share, market=labelled(INDEX, "W-SUN", "end"))
    assert run.code == 2 and "neighbouring row" in run.err
