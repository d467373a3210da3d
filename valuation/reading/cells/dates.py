"""A column of dates in any usual Dutch or English spelling: whole dates, or only their years."""

import calendar
import re
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from typing import Literal, NamedTuple

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from valuation.reading.cells import dutch_time
from valuation.reading.cells.column import Column, Mask, Positions

Order = Literal["dmy", "mdy"]
Days = NDArray[np.int16]  # Within a year, as 100 × month + day.

_MONTH_NAMES = (
    "januari january jan",
    "februari february feb febr",
    "maart march mrt mar maa",
    "april apr",
    "mei may",
    "juni june jun",
    "juli july jul",
    "augustus august aug",
    "september sep sept",
    "oktober october okt oct",
    "november nov",
    "december dec",
)
MONTHS = {name: at + 1 for at, names in enumerate(_MONTH_NAMES) for name in names.split()}

_TIME = r"[ tT,]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([aApP][mM])? ?" + dutch_time.ZONE + "?$"
_WEEKDAY = re.compile(
    r"^(?:[a-z]+da[gy]|ma|di|wo|do|vr|za|zo|mon|tue|wed|thu|fri|sat|sun)\b[., ]*|^'|^=\"|\"$"
)
_PLAIN = re.compile(r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})", re.ASCII)
# Most dates need no calendar: each month has 28 days.
_DAY, _MONTH, _MODERN = r"(0?[1-9]|1\d|2[0-8])", r"(0?[1-9]|1[0-2])", r"(19[1-9]\d|20\d\d)"
_USUAL = re.compile(
    rf"(?:{_DAY}[-/.]{_MONTH}[-/.]{_MODERN}|{_MODERN}-{_MONTH}-{_DAY})(?: 00:00:00)?", re.ASCII
)
_YEAR = re.compile(r"(?:fy|bj|boekjaar)? ?([12])[.,]?(\d{3})(?:[.,]0+)?", re.ASCII)
_QUARTER = re.compile(r"(?:q|kw?)([1-4])[-/ ]?(\d{4})|(\d{4})[-/ ]?(?:q|kw?)([1-4])", re.ASCII)
_SERIAL = re.compile(r"([1-7]\d{4})(?:[.,]\d+)?", re.ASCII)
_TOKEN = re.compile(r"([0-9]+)(?:(?:st|nd|rd|th|ste|de|e)\b)?|([a-z]+)|[-/., '’–]+|(.)")
_NO_DATE = re.compile(r"[-–—0/. :]*|n\.?v\.?t\.?|n/a|null|none|nat|geen|0?0[-/]0?1[-/]1900")
_EXCEL_DAY_ZERO = date(1899, 12, 30)


class _Reading(NamedTuple):
    """Month and day are 0 where the text has none. `order` is the one this reading assumes."""

    year: int
    month: int = 0
    day: int = 0
    order: Order | None = None
    note: Literal["", "short", "serial", "quarter"] = ""


@dataclass(frozen=True)
class Dates:
    """
    values     datetime64[D]; NaT where the cell is blank, bad or ambiguous.
    bad        The cell is filled, but is no whole date.
    ambiguous  Day and month could be either way round, and the column does not settle it.
    short      The year has two digits, and `two_digit_years_from` was not given. Also in `bad`.
    order      The order that was given, or that the column proves.
    """

    values: NDArray[np.datetime64]
    blank: Mask
    bad: Mask
    ambiguous: Mask
    short: Mask
    order: Order | None


@dataclass(frozen=True)
class Years:
    """
    values       0 where the cell is blank, bad or a placeholder.
    placeholder  What bookkeeping programs write for "no date": a dash, 00-00-0000, 31-12-9999.
    serial       The cell was a day number of Excel's, such as 43497.
    misformatted The cell is a date in 1905, which is how Excel shows a year formatted as a date.
    from_utc     The cell is a time stamp in UTC or at an offset, and in Dutch time it falls in
                 another year than it shows. `values` has the Dutch year.
    day_first    The day within that year if the day stands first, and `month_first` if the month
                 does. A date with one reading has it in both, and a bare year has 0. A month or a
                 quarter has its first month with day 0, and in `month_first` its last day.
    orders       Those of "day_first" and "month_first" that some cell cannot do without.
    `bad` and `short` are as in `Dates`.
    """

    values: NDArray[np.int64]
    blank: Mask
    bad: Mask
    short: Mask
    placeholder: Mask
    serial: Mask
    misformatted: Mask
    from_utc: Mask
    day_first: Days
    month_first: Days
    orders: set[str]


class _Day(NamedTuple):
    """One text's part of `Years`."""

    day_first: int = 0
    month_first: int = 0
    order: str = ""


_NO_DAY = _Day()


def parse_dates(
    column: Column, order: Order | None = None, *, two_digit_years_from: int | None = None
) -> Dates:
    """Read whole dates. Bad cells are marked, not raised: see `Problems`.

    Whether 01/02/2019 is in February follows from `order`, or else from the column's other cells.
    A two-digit year is taken to stand last, and to fall in the century from the given year.

    >>> parse_dates(Column.of(["01/02/2019", "13/02/2019", "3 mrt 2021"])).values[0]
    np.datetime64('2019-02-01')
    >>> parse_dates(Column.of(["01/02/2019", "01/01/2019"])).ambiguous.tolist()
    [True, False]
    """
    texts, codes = _without_times(column).distinct
    found = [[r for r in _readings(text, two_digit_years_from) if r.day] for text in texts]
    if order is None:
        proven = {each[0].order for each in found if len(each) == 1} - {None}
        order = proven.pop() if len(proven) == 1 else None
    days, states = [], []
    for text, readings in zip(texts, found, strict=True):
        fitting = {date(*r[:3]) for r in readings if order is None or r.order in (None, order)}
        short = two_digit_years_from is None and any(r.note == "short" for r in readings)
        state = "short" if short else ("bad", "date", "ambiguous")[len(fitting)]
        states.append(state if text else "blank")
        days.append(fitting.pop() if state == "date" else None)

    def where(*wanted: str) -> Mask:
        return np.array([state in wanted for state in states], bool).take(codes)

    values = dutch_time.dutch_days(column, np.array(days, "datetime64[D]").take(codes))
    return Dates(
        values, where("blank"), where("bad", "short"), where("ambiguous"), where("short"), order
    )


def parse_years(column: Column, *, two_digit_years_from: int | None = None) -> Years:
    """Read years, or the years of dates, months and quarters. Day and month may be in any order.

    >>> parse_years(Column.of(["01/02/2019", "2020", "mrt 2021", "31-02-2019"])).values.tolist()
    [2019, 2020, 2021, 0]
    """
    texts, codes = _without_times(column).distinct
    found = [_year(text, two_digit_years_from) for text in texts]
    states = [state for _, state, _ in found]
    occurring = set(states)

    def where(*wanted: str) -> Mask:
        if occurring.isdisjoint(wanted):
            return np.zeros(len(codes), bool)
        return np.array([state in wanted for state in states], bool)[codes]

    def by_row(days: list[int]) -> Days:
        return np.array(days, np.int16).take(codes) if any(days) else np.zeros(len(codes), np.int16)

    values = np.array([year for year, _, _ in found], np.int64)[codes]
    days = [
        by_row([day.day_first if year else 0 for year, _, day in found]),
        by_row([day.month_first if year else 0 for year, _, day in found]),
    ]
    zoned, time, offset = dutch_time.zoned_times(column)
    for each in days:
        each[zoned] = dutch_time.within_year(values[zoned], each[zoned], time - offset)
    rows, steps = _across_new_year(zoned, time - offset, texts, codes)
    from_utc = np.zeros(len(codes), bool)
    from_utc[rows] = values[rows] > 0
    values[rows] += steps * from_utc[rows]
    return Years(
        values=values,
        from_utc=from_utc,
        day_first=days[0],
        month_first=days[1],
        orders={day.order for _, _, day in found} - {""},
        blank=where("blank"),
        bad=where("bad", "short", "misformatted"),
        short=where("short"),
        placeholder=where("placeholder"),
        serial=where("serial"),
        misformatted=where("misformatted"),
    )


def are_placeholders(years: NDArray[np.int64], days: Days, among: Mask) -> Mask:
    """Find the dates at which systems start counting, where they lie far before all others."""
    found = among & ((years == 1900) | ((years == 1970) & (days == 101)))
    if not found.any() or found[among].all():
        return np.zeros(len(found), bool)
    return np.asarray(found & (years + 15 < years[among & ~found].min()))


def of_a_migration(years: NDArray[np.int64], days: Days, among: Mask) -> Mask:
    """Find the many rows that open a register on one 1 January, where later rows have real days."""
    first = among & (years == years[among].min(initial=9999))
    later = days[among & ~first]
    is_one_day = first.sum() >= max(5, among.sum() / 3) and (days[first] == 101).all()
    return np.asarray(first & bool(is_one_day and len(later) and (later > 101).mean() > 0.5))


def _across_new_year(
    rows: Positions, utc: NDArray[np.int64], texts: list[str], codes: Positions
) -> tuple[Positions, NDArray[np.int64]]:
    """The rows whose time stamp is in the next or the previous year in Dutch time: 1 or -1."""
    steps = (utc + dutch_time.WINTER_TIME) // dutch_time.DAY
    rows, steps = rows[steps != 0], steps[steps != 0]
    edges = np.zeros(len(texts), np.int64)
    for code in np.unique(codes[rows]):
        for reading in _readings(texts[code], None)[:1]:
            edges[code] = {(12, 31): 1, (1, 1): -1}.get((reading.month, reading.day), 0)
    crosses = edges[codes[rows]] == steps
    return rows[crosses], steps[crosses]


def _without_times(column: Column) -> Column:
    """Times could make every cell distinct. A few are left for `_readings` to remove."""
    top = column.raw[:1000]
    timed = top.filter(pc.match_substring(top, ":"))
    if not len(timed) or pc.all(pc.match_substring(timed, "00:00:00")).as_py():
        return column
    return Column(column.name, pc.replace_substring_regex(column.text, _TIME, ""))


def _year(text: str, century_from: int | None) -> tuple[int, str, _Day]:
    if usual := _USUAL.fullmatch(text):
        day, month, year, iso_year, iso_month, iso_day = usual.groups()
        return (
            int(year or iso_year),
            "year",
            _usual_day(day or iso_day, month or iso_month, not year),
        )
    readings = _readings(text, century_from)
    return *_year_and_state(text, readings, century_from), _day(readings)


@cache
def _usual_day(day: str, month: str, is_year_first: bool) -> _Day:
    numbers = ("2001", month, day) if is_year_first else (day, month, "2001")
    return _day(_from_numbers(*numbers, None))


def _day(readings: list[_Reading]) -> _Day:
    if not readings or not readings[0].month:
        return _NO_DAY
    first, last = readings[0], readings[-1]
    if not first.day:
        month = first.month + 2 * (first.note == "quarter")
        return _Day(100 * first.month, 100 * month + calendar.monthrange(first.year, month)[1])
    order = {"dmy": "day_first", "mdy": "month_first"}.get(first.order or "", "")
    return _Day(100 * first.month + first.day, 100 * last.month + last.day, order * (first is last))


def _year_and_state(
    text: str, readings: list[_Reading], century_from: int | None
) -> tuple[int, str]:
    if not readings:
        if not text:
            return 0, "blank"
        is_none = len(text) < 40 and _NO_DATE.fullmatch(re.sub(_TIME, "", text).lower())
        return 0, "placeholder" if is_none else "bad"
    year, month, day, _, note = readings[0]
    if note == "short":
        return (0, "short") if century_from is None else (year, "year")
    if year >= 2999 and (month or year in (2999, 9999)):
        return 0, "placeholder"
    if day and year < 1907:
        if year < 1900 or (year, month, day) == (1900, 1, 1):
            return 0, "placeholder"
        if year == 1905:
            return 0, "misformatted"
    return year, note or "year"


def _readings(text: str, century_from: int | None) -> list[_Reading]:
    """Every date that a text can mean."""
    if plain := _PLAIN.fullmatch(text.removesuffix(" 00:00:00")):
        return _from_numbers(plain[1], plain[2], plain[3], century_from)
    if len(text) > 60:
        return []
    text = _WEEKDAY.sub("", re.sub(_TIME, "", " ".join(text.split())).lower())
    if match := _YEAR.fullmatch(text):
        return [_Reading(int(match[1] + match[2]))]
    if match := _QUARTER.fullmatch(text):
        return [
            _Reading(int(match[2] or match[3]), 3 * int(match[1] or match[4]) - 2, note="quarter")
        ]
    if match := _SERIAL.fullmatch(text):
        day = _EXCEL_DAY_ZERO + timedelta(int(match[1]))
        return [_Reading(day.year, day.month, day.day, note="serial")]
    tokens = _TOKEN.findall(text)
    if any(stray for _, _, stray in tokens) or text.startswith("-"):
        return []
    parts = [number or word for number, word, _ in tokens if number or word]
    months = [MONTHS.get(part) for part in parts if not part.isdigit()]
    numbers = [part for part in parts if part.isdigit()]
    if not months and "," not in text:
        return _from_digits(numbers, century_from)
    if len(months) != 1 or not months[0] or len(numbers) not in (1, 2):
        return []
    if len(numbers[0]) == 4:
        numbers.reverse()
    if len(numbers) == 1 and len(numbers[0]) == 2 and parts[0].isdigit():
        return []  # "15 mrt" has no year.
    day_number = int(numbers[0]) if len(numbers) == 2 else None
    return _checked(numbers[-1], months[0], day_number, None, century_from)


def _from_digits(numbers: list[str], century_from: int | None) -> list[_Reading]:
    match numbers:
        case [first, second, third]:
            return _from_numbers(first, second, third, century_from)
        case [year, month] if len(year) == 4 and len(month) <= 2:
            return _checked(year, int(month), None, None, None)
        case [first, second] if len(second) == 4 and len(first) <= 2:
            return _checked(second, int(first), None, None, None)
        case [run] if len(run) == 8:
            # Only one can hold: the first two digits of a real year are no month.
            return _from_numbers(run[:4], run[4:6], run[6:], None) or _from_numbers(
                run[:2], run[2:4], run[4:], None
            )
        case [run] if len(run) == 6 and run.startswith(("19", "20")):
            return _checked(run[:4], int(run[4:]), None, None, None)
        case [run] if len(run) == 4 or (len(run) == 2 and run != "00"):
            return _checked(run, None, None, None, century_from)
    return []


def _from_numbers(first: str, second: str, third: str, century_from: int | None) -> list[_Reading]:
    if len(first) == 4:
        return _checked(first, int(second), int(third), None, None)
    return _checked(third, int(second), int(first), "dmy", century_from) + _checked(
        third, int(first), int(second), "mdy", century_from
    )


def _checked(
    digits: str, month: int | None, day: int | None, order: Order | None, century_from: int | None
) -> list[_Reading]:
    """The reading, if that date exists."""
    year, short = int(digits), len(digits) == 2
    if short:
        start = century_from or 1950
        year = start + (year - start) % 100
    elif len(digits) != 4:
        return []
    try:
        date(year, 1 if month is None else month, 1 if day is None else day)
    except (ValueError, OverflowError):
        return []
    return [_Reading(year, month or 0, day or 0, order, "short" if short else "")]


def any_years(column: Column) -> Years:
    """Read years to see what a column holds. The century of a short one need not be certain."""
    return parse_years(column, two_digit_years_from=1950)


def days_in_order(years: Years, orders: Collection[str]) -> tuple[Days, Days]:
    """Give each cell's day, and its other reading. A single order leaves a whole date only one."""
    day, other = years.day_first, years.month_first
    if len(orders) != 1:
        return day, other
    settled = day if "day_first" in orders else other
    # A month or a quarter has no order: its two readings are its start and its end.
    is_whole = day % 100 > 0
    return np.where(is_whole, settled, day), np.where(is_whole, settled, other)
