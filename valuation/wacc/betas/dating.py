"""Which day a weekly or monthly price is of. Many vendors date a row by its period's first day."""

from dataclasses import replace

import numpy as np
import pandas as pd

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.wacc.betas.options import Dated, Frequency
from valuation.wacc.betas.prices import Prices
from valuation.wacc.betas.regression import MIN_RETURNS
from valuation.wacc.betas.returns import ROLES, finest_frequency

# Logarithms of how much likelier the prices are under one reading than under the other.
_DECISIVE = np.log(100)
_SUSPECT = np.log(10)
_MOST_ROWS = 0.6
_LONG_WEEKEND = pd.Timedelta(days=4)
_SATURDAY = 5
_PERIOD = {"weekly": Text("week"), "monthly": Text("month")}


def on_true_days(
    share: Prices, market: Prices, dated: Dated | None
) -> tuple[Prices, Prices, tuple[Text, ...]]:
    """Both series, with weekly or monthly rows moved to their prices' days, and the warnings."""
    if min(len(share.days), len(market.days)) < 3:
        return share, market, ()
    of_share, of_market = (finest_frequency(each.days[["price"]]) for each in (share, market))
    if of_share != "daily" and of_market == "daily":
        share, warnings = _against_daily(share, market, "share", of_share, dated)
    elif of_share == "daily" and of_market != "daily":
        market, warnings = _against_daily(market, share, "market", of_market, dated)
    else:
        warnings = ()
        if of_share != "daily":
            _refuse_a_period_apart(share, market)
    return share, market, warnings


def _against_daily(
    sparse: Prices, daily: Prices, role: str, frequency: Frequency, dated: Dated | None
) -> tuple[Prices, tuple[Text, ...]]:
    dates, closes = pd.DatetimeIndex(sparse.days.index), daily.days["price"]
    trading = pd.DatetimeIndex(closes.index)
    on_weekend = dates.day_of_week >= _SATURDAY
    own = pd.DatetimeIndex(_last_close(dates, trading).where(on_weekend, dates))
    if (ends := _period_ends(dates, frequency)) is None:
        return _moved(sparse, own), ()
    later = _last_close(ends, trading)
    if trading[-1] > ends[-1]:
        # The last row may have been saved before its period was over.
        later = pd.DatetimeIndex(later.where(ends < ends[-1]))
    if dated:
        return _moved(sparse, later if dated == "start" else own), ()

    period = _PERIOD[frequency]
    rows = (
        Text("{series}'s weekly rows", series=ROLES[role])
        if frequency == "weekly"
        else Text("{series}'s monthly rows", series=ROLES[role])
    )
    remedy = Text(
        "Give --dated start if a row holds the close of the {period} that starts on its date,"
        " or --dated end if it holds the last price on or before its date.",
        period=period,
    )
    if on_weekend.mean() > _MOST_ROWS:
        raise InputError(
            Text(
                "the dates do not line up: {rows} are dated in the weekend. {remedy}",
                rows=rows,
                remedy=remedy,
            )
        )
    evidence = _evidence(sparse.days["price"], closes.reindex(later), closes.reindex(own))
    if evidence is None:
        return sparse, ()
    if evidence > _DECISIVE:
        moved = Text(
            "{rows} are taken to hold the close of the {period} that starts on their date, as"
            " they follow the daily prices of those days far better. --dated start confirms this,"
            " and --dated end overrules it.",
            rows=rows,
            period=period,
        )
        return _moved(sparse, later), (moved,)
    opens_period = dates.day_of_week == 0 if frequency == "weekly" else dates.day <= 4
    if evidence > -_DECISIVE and opens_period.mean() > _MOST_ROWS:
        raise InputError(
            Text(
                "{rows} are dated at the start of the {period}, and the prices do not show which"
                " day they are of. {remedy}",
                rows=rows,
                period=period,
                remedy=remedy,
            )
        )
    finding = Text(
        "{rows} may hold the prices of a later day than their date. {remedy}",
        rows=rows,
        remedy=remedy,
    )
    return _moved(sparse, own), (finding,) if evidence > _SUSPECT else ()


def _period_ends(dates: pd.DatetimeIndex, frequency: Frequency) -> pd.DatetimeIndex | None:
    """The last day of the period that each date would open. None if the dates open none."""
    if frequency == "monthly":
        ends = dates + pd.offsets.MonthEnd(0)
        return None if (ends - dates <= _LONG_WEEKEND).mean() > _MOST_ROWS else ends
    weekdays = np.bincount(dates.day_of_week)
    if weekdays.max() < _MOST_ROWS * len(dates):
        return None  # The days on which a thinly traded share changed hands.
    return dates + pd.to_timedelta((weekdays.argmax() - dates.day_of_week - 1) % 7, unit="D")


def _last_close(dates: pd.DatetimeIndex, trading: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """The last trading day up to each date; NaT where the daily prices do not reach it."""
    before = trading[np.maximum(trading.searchsorted(dates, side="right") - 1, 0)]
    weekend = pd.to_timedelta(np.maximum(dates.day_of_week - _SATURDAY + 1, 0), unit="D")
    is_covered = (before <= dates) & (dates - weekend <= trading[-1])
    return pd.DatetimeIndex(before.where(is_covered & (dates - before <= _LONG_WEEKEND)))


def _moved(sparse: Prices, dates: pd.DatetimeIndex) -> Prices:
    kept = dates.notna() & ~dates.duplicated(keep="last")
    return replace(sparse, days=sparse.days.set_axis(dates)[kept]) if kept.any() else sparse


def _evidence(prices: pd.Series, one: pd.Series, other: pd.Series) -> float | None:
    """The log likelihood ratio of two regressions: positive if the prices follow `one` better.

    None if the prices are too few, or too still, to give a beta under either reading.
    """
    levels = np.log(np.column_stack([prices, one, other]))
    steps = np.diff(levels, axis=0)
    if (~np.isnan(steps[:, 1:])).sum(axis=0).max() < MIN_RETURNS:
        return None
    changes = np.diff(levels[~np.isnan(levels).any(axis=1)], axis=0)
    if len(changes) < 3:
        return 0.0
    if not changes.std(axis=0).all():
        return None
    unexplained = np.maximum(1 - np.corrcoef(changes.T)[0, 1:] ** 2, 1e-12)
    return float(len(changes) / 2 * np.log(unexplained[1] / unexplained[0]))


def _refuse_a_period_apart(share: Prices, market: Prices) -> None:
    """Two files may have the same dates, of which one opens its periods and one closes them."""
    both = pd.DataFrame({"share": share.days["price"], "market": market.days["price"]}).dropna()
    for shift in (-1, 1) if len(both) > MIN_RETURNS else ():
        evidence = _evidence(both["share"], both["market"].shift(shift), both["market"])
        if evidence and evidence > 2 * _DECISIVE:
            raise InputError(
                Text(
                    "it follows the market of a neighbouring row far more than that of the same"
                    " date. One file seems to date a week or month by its start, and the other by"
                    " its end. Use daily prices for one of them."
                )
            )
