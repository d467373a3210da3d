"""A share's and the market's prices lined up, and their returns over the same intervals."""

from collections.abc import Iterator
from datetime import date

import numpy as np
import pandas as pd

from valuation.base.errors import InputError
from valuation.base.messages import Text, joined, listing, percent
from valuation.wacc.betas.options import Frequency
from valuation.wacc.betas.prices import Prices

ROLES = {"share": Text("the share"), "market": Text("the market")}

# Longer than any exchange's holiday, with the weekends around it.
LONGEST_BREAK_DAYS = 7
_LEAST_IN_COMMON = 0.5
_SUSPECT_FACTOR = 1.6
_MANY_UNCHANGED = 0.25
_PERIODS = {"weekly": "W-FRI", "monthly": "M"}


def line_up(share: Prices, market: Prices, start: date | None, end: date | None) -> pd.DataFrame:
    """Both prices on every date that has either, within the span that both series cover."""
    both = {"share": share.days["price"], "market": market.days["price"]}
    for role, prices in both.items():
        if prices.empty:
            raise InputError(Text("{series} has no prices.", series=ROLES[role]))
    first = max(pd.Timestamp(day) for day in (start, *(p.index[0] for p in both.values())) if day)
    last = min(pd.Timestamp(day) for day in (end, *(p.index[-1] for p in both.values())) if day)
    frame = pd.DataFrame(both).sort_index()
    frame = frame[(frame.index >= first) & (frame.index <= last)]
    if frame.empty:
        fault = (
            Text("there are no dates in common in the period asked for.")
            if start or end
            else Text("there are no dates in common.")
        )
        spans = Text(
            "The share runs from {share}, the market from {market}.",
            share=_span(share),
            market=_span(market),
        )
        raise InputError(joined([fault, spans]))
    common = len(frame.dropna())
    if common < max(2, _LEAST_IN_COMMON * frame.count().min()):
        counts = frame.count()
        raise InputError(
            Text(
                "the dates do not line up: the share has {share}, the market {market}, and they"
                " have {common} in common. Use prices of the same days.",
                share=counts["share"],
                market=counts["market"],
                common=common,
            )
        )
    return frame


def finest_frequency(prices: pd.DataFrame) -> Frequency:
    """A file may hold weekly or monthly prices, which give no daily returns."""
    usual = np.median(_days_between(prices.dropna()))
    return "daily" if usual < 4 else "weekly" if usual < 20 else "monthly"


def returns(prices: pd.DataFrame, frequency: Frequency) -> pd.DataFrame:
    """Simple returns between dates that both series have; NaN across a gap."""
    common = prices.dropna()
    if frequency == "daily":
        is_gap = _days_between(common) > LONGEST_BREAK_DAYS
    else:
        periods = pd.DatetimeIndex(common.index).to_period(_PERIODS[frequency])
        is_last = ~periods.duplicated(keep="last")
        common = common[is_last]
        is_gap = np.diff(periods[is_last].astype("int64")) > 1
    changes = (common / common.shift() - 1).iloc[1:]
    changes.loc[is_gap] = np.nan
    return changes


def data_warnings(prices: pd.DataFrame) -> Iterator[Text]:
    finest, common = finest_frequency(prices), prices.dropna()
    for role, other in (("share", "market"), ("market", "share")):
        is_sparser = finest != "daily" and finest_frequency(prices[[other]]) == "daily"
        if not is_sparser and len(missing := prices.index[prices[role].isna()]):
            yield Text(
                "{series} has no price on {count} of {other}'s dates ({days}). Returns run between"
                " the dates that both have.",
                series=ROLES[role],
                count=len(missing),
                other=ROLES[other],
                days=_dates(missing),
            )
    changes = returns(prices, finest)
    if len(gaps := changes.index[changes["share"].isna()]):
        yield Text(
            "the returns across the gaps that end on {days} are left out.", days=_dates(gaps)
        )
    factors = (common / common.shift()).iloc[1:]
    for role in ("share", "market"):
        is_jump = (factors[role] > _SUSPECT_FACTOR) | (factors[role] < 1 / _SUSPECT_FACTOR)
        if is_jump.any():
            yield Text(
                "{series}'s price jumps on {days} (first by {size}). Look for a split or a typing"
                " error; either distorts the beta.",
                series=ROLES[role],
                days=_dates(factors.index[is_jump]),
                size=percent(factors[role][is_jump].iloc[0] - 1, 0),
            )
    if (unchanged := (factors["share"] == 1).mean()) > _MANY_UNCHANGED:
        yield Text(
            "{part} of its prices repeat the one before. If those are days without trade, the beta"
            " is too low.",
            part=percent(unchanged, 0),
        )


def _days_between(prices: pd.DataFrame) -> np.typing.NDArray[np.int64]:
    return np.diff(prices.index.to_numpy("datetime64[D]")).astype(np.int64)


def _span(prices: Prices) -> Text:
    days = prices.days.index
    return Text("{start} to {end}", context="days", start=days[0].date(), end=days[-1].date())


def _dates(days: pd.Index) -> Text:
    return listing((day.date() for day in days[:4]), 3)
