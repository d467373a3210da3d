"""Time stamps in UTC or with an offset, which may fall on another day in the Netherlands."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from valuation.reading.cells.column import Column, Positions

ZONE = r"(?:[zZ]|(?:UTC|GMT) ?(?:[-+]\d\d?:?\d*)?|CES?T|[-+]\d\d:?\d*)"
DAY = 24 * 60
WINTER_TIME = 60

_STAMP = (
    r"(?i)[ t,](?P<hour>\d\d?):(?P<minute>\d\d)(?::\d\d(?:[.,]\d+)?)? ?(?P<half>[ap]m)? ?"
    r"(?:z|utc|gmt|(?:utc|gmt)? ?(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)$"
)


def zoned_times(column: Column) -> tuple[Positions, NDArray[np.int64], NDArray[np.int64]]:
    """The rows that name their zone, and for each the time of day and the offset, in minutes."""
    none = np.zeros(0, np.int64)
    if not column.may_hold(b":"):
        return none, none, none
    rows = np.flatnonzero(~np.asarray(pc.ends_with(column.raw, " 00:00:00")))
    texts = column.take(rows).text
    zoned = pc.match_substring_regex(texts, _STAMP)
    parts = pc.extract_regex(texts.filter(zoned), _STAMP)

    def number(name: str) -> NDArray[np.int64]:
        return np.asarray(pc.utf8_lpad(parts.field(name), 1, "0").cast("int64"))

    def says(name: str, text: str) -> NDArray[np.bool_]:
        return np.asarray(pc.equal(pc.utf8_lower(parts.field(name)), text))

    hour = np.where(says("half", ""), number("hour"), number("hour") % 12 + 12 * says("half", "pm"))
    offset = (60 * number("hours") + number("minutes")) * np.where(says("sign", "-"), -1, 1)
    return rows[np.asarray(zoned)], 60 * hour + number("minute"), offset


def within_year(
    years: NDArray[np.int64], days: NDArray[np.int16], utc: NDArray[np.int64]
) -> NDArray[np.int16]:
    """The Dutch day of time stamps, as 100 × month + day. `utc` is their time, in minutes."""
    is_whole = days % 100 > 0
    if not is_whole.any():
        return days
    import pandas as pd

    months = (12 * (years - 1970) + days // 100 - 1).astype("datetime64[M]")
    moments = months.astype("datetime64[m]") + (days % 100 - 1).astype(np.int64) * DAY + utc
    known = np.where(is_whole, moments, np.datetime64(0, "m")).astype("datetime64[s]")
    dutch = pd.DatetimeIndex(known, tz="UTC").tz_convert("Europe/Amsterdam")
    return np.where(is_whole, 100 * dutch.month + dutch.day, days).astype(np.int16)


def dutch_days(column: Column, days: NDArray[np.datetime64]) -> NDArray[np.datetime64]:
    """The days as written, moved to the Dutch day where the cell names a zone.

    Midnight at an offset is left: that is how price files write a day on a foreign exchange.
    """
    rows, time, offset = zoned_times(column)
    utc = time - offset
    may_move = ((utc < 0) | (utc + 2 * WINTER_TIME >= DAY)) & (time > 0)
    days = days.copy()
    for row, minutes in zip(rows[may_move], utc[may_move].tolist(), strict=True):
        day = days[row].item()
        if day and 1900 < day.year < 9999:
            moment = datetime(day.year, day.month, day.day, tzinfo=UTC) + timedelta(minutes=minutes)
            # Windows has no zones of its own; zoneinfo then takes the package tzdata.
            days[row] = moment.astimezone(ZoneInfo("Europe/Amsterdam")).date()
    return days
