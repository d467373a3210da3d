"""Price files: one share with its quotes and volume, or a column of prices for each share."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from valuation import limits
from valuation.errors import InputError
from valuation.reading.column import Column, Mask
from valuation.reading.dates import Order, parse_dates
from valuation.reading.numbers import EURO, Mark, both_readings, parse_numbers, proven_marks
from valuation.reading.problems import Problems
from valuation.reading.table import Table, open_table
from valuation.reading.words import words
from valuation.text import listing, quoted, suggestion

MAX_ROWS = 100_000
MAX_SHARES = 200

# In order of preference: an adjusted price counts dividends and splits.
_HEADERS = {
    "date": ("date", "datum", "dates", "day", "dag", "handelsdag", "tradedate", "exchangedate"),
    "price": (
        *("adjclose", "adjustedclose", "aangepasteslotkoers", "close", "closingprice"),
        *("closelast", "slotkoers", "slot", "pxlast", "last", "laatste", "price", "koers", "prijs"),
    ),
    "bid": ("bid", "pxbid", "bied", "biedkoers"),
    "ask": ("ask", "pxask", "laat", "laatkoers"),
    "volume": ("volume", "pxvolume", "numberofshares"),
}
_UNITS = (*EURO, "$", "usd", "£", "gbp")
_NO_VALUE = {"null", "nan", "na", "n/a", "#n/a", "#n/b", "#n/a n/a", "n.v.t.", "nvt"}
_TWO_DIGIT_YEARS_FROM = 1970


@dataclass(frozen=True)
class Notation:
    """What the user says about files that could be read in two ways."""

    decimal: Mark | None = None
    date_order: Order | None = None
    sheet: str | None = None


@dataclass(frozen=True, eq=False)
class Prices:
    """`days` is by ascending date, with `price` and perhaps `bid`, `ask` and `volume`."""

    name: str
    column: str
    days: pd.DataFrame
    warnings: tuple[str, ...] = ()


def read_shares_and_market(
    files: Sequence[Path], market: str, notation: Notation
) -> tuple[list[Prices], Prices]:
    """`market` is the name of one of the files' series, or a file of its own."""
    series: list[Prices] = []
    for path in files:
        series += read_prices(path, notation)
        if len(series) > MAX_SHARES:
            raise InputError(f"There are more than {MAX_SHARES} series of prices.")
    names = [each.name.casefold() for each in series]
    for each in series:
        if names.count(each.name.casefold()) > 1:
            raise InputError(f"Two series are named {quoted(each.name)}. Rename one.")
    if market.casefold() in names:
        index = series.pop(names.index(market.casefold()))
    elif any(mark in market for mark in "./\\"):
        index, *others = read_prices(Path(market), notation)
        # A wildcard for the shares' files usually takes in the market's too.
        series = [s for s in series if not (s.name == index.name and s.days.equals(index.days))]
        if others:
            raise InputError(
                f"{market}: expected one series for the market, found "
                f"{listing(quoted(each.name) for each in (index, *others))}. List the file with "
                "the shares, and give --market the column's name."
            )
    else:
        hint = suggestion(market, (each.name for each in series))
        raise InputError(f"--market {quoted(market)} is neither a file nor a column. {hint}")
    if not series:
        raise InputError("There are prices of the market only. Add those of a share.")
    return series, index


def read_prices(path: Path, notation: Notation) -> list[Prices]:
    table = open_table(path, _header_score, sheet=notation.sheet)
    if len(table) > MAX_ROWS:
        raise InputError(f"{table.place} has {len(table):,} rows; the limit is {MAX_ROWS:,}.")
    found = {role: _find(table, role) for role in _HEADERS}
    if (date_column := found.pop("date")) is None:
        raise InputError(
            f'{table.place}: expected a column "date" or "datum". '
            f"Found: {listing(map(quoted, table.header))}."
        )
    layout = _layout(table, date_column, found, path.stem)
    columns = [column for roles in layout.values() for column in roles.values()]
    # A note under the table fills the first cell only.
    used = ~np.logical_and.reduce([column.blank for column in columns])
    if not used.any():
        raise InputError(f"{table.place}: there are no prices under the header.")

    problems = Problems(table)
    problems.add(date_column, table.short[used[table.short]], "fewer cells than the header has")
    dates = _dates(date_column, used, notation, problems)
    marks = proven_marks(columns)
    values = {
        column: _numbers(column, role, notation, marks, problems)[used]
        for roles in layout.values()
        for role, column in roles.items()
    }
    problems.stop()
    # One share's file has other columns as a rule, such as open, high and low.
    warnings = () if found["price"] is not None else _passed_over(table, [date_column, *columns])
    return [
        Prices(
            name,
            roles["price"].name,
            pd.DataFrame({role: values[column] for role, column in roles.items()}, dates)
            .dropna(subset="price")
            .sort_index(),
            warnings,
        )
        for name, roles in layout.items()
    ]


def _key(header: str) -> str:
    return "".join(word for word in words(header) if word not in _UNITS)


def _header_score(cells: Sequence[str]) -> float:
    keys = {_key(cell) for cell in cells if cell}
    if keys.isdisjoint(_HEADERS["date"]):
        return 0
    # "Datum: 1 maart" above the table must lose to the header itself.
    named = sum(any(map(str.isalpha, key)) for key in keys)
    return 0.5 if named < 2 else 1 + (not keys.isdisjoint(_HEADERS["price"]))


def _find(table: Table, role: str) -> Column | None:
    keys = [_key(name) for name in table.header]
    for key in _HEADERS[role]:
        if keys.count(key) > 1:
            name = quoted(table.header[keys.index(key)])
            raise InputError(f"{table.place}: several columns are named {name}. Keep one.")
        if key in keys:
            return table.columns[keys.index(key)]
    return None


def _layout(
    table: Table, dates: Column, found: dict[str, Column | None], stem: str
) -> dict[str, dict[str, Column]]:
    """The columns of each series, by their role."""
    if found["price"] is not None:
        return {stem: {role: column for role, column in found.items() if column is not None}}
    if any(column is not None for column in found.values()):
        raise InputError(
            f'{table.place}: expected a column "close" or "slotkoers". '
            f"Found: {listing(map(quoted, table.header))}."
        )
    shares = [each for each in table.columns if each is not dates and _holds_numbers(each)]
    layout = {column.name: {"price": column} for column in shares}
    if not shares:
        raise InputError(f"{table.place}: there are no prices beside the dates.")
    if not len(layout) == len(shares) <= MAX_SHARES or "" in layout:
        raise InputError(
            f"{table.place}: expected up to {MAX_SHARES} columns of prices beside the dates, each "
            f"with a name of its own. Found: {listing(map(quoted, table.header))}."
        )
    return layout


def _holds_numbers(column: Column) -> bool:
    numbers = parse_numbers(column, units=_UNITS)
    return not (numbers.blank | numbers.bad | numbers.dash).all()


def _passed_over(table: Table, used: Sequence[Column]) -> tuple[str, ...]:
    names = [quoted(each.name) for each in table.columns if each.name and each not in used]
    return (f"{table.place}: no prices in {listing(names)}; left out.",) if names else ()


def _dates(column: Column, used: Mask, notation: Notation, problems: Problems) -> pd.DatetimeIndex:
    dates = parse_dates(column, notation.date_order, two_digit_years_from=_TWO_DIGIT_YEARS_FROM)
    years = dates.values.astype("datetime64[Y]").astype(np.int64) + 1970
    is_read = used & ~np.isnat(dates.values)
    is_far = is_read & ((years < limits.FIRST_YEAR) | (years > limits.LAST_YEAR))
    problems.add(column, (used & (dates.bad | dates.blank)) | is_far, "expected a date")
    problems.add(
        column,
        used & dates.ambiguous,
        "day and month could be either way round; give --date-order dmy or mdy",
    )
    rows = np.flatnonzero(is_read)
    repeated = rows[pd.Index(dates.values[rows]).duplicated()]
    problems.add(column, repeated, "this date is there twice; expected one row a day")
    return pd.DatetimeIndex(dates.values[used])


def _numbers(
    column: Column, role: str, notation: Notation, marks: set[Mark], problems: Problems
) -> NDArray[np.float64]:
    numbers = parse_numbers(column, notation.decimal, units=_UNITS, around=lambda: marks)
    texts, codes = column.distinct
    is_none = np.array([text.lower() in _NO_VALUE for text in texts], bool)[codes]
    values = numbers.values
    is_bad = (numbers.bad & ~is_none) | (values < 0) | (values > limits.MAX_AMOUNT)
    problems.add(column, is_bad, "expected a number of 0 or more, or an empty cell")
    if role == "price":
        too_small = (values >= 0) & (values < 1 / limits.MAX_AMOUNT)
        problems.add(column, too_small, "expected a price above 0; leave a missing one empty")
    if numbers.ambiguous.any():
        first = np.flatnonzero(numbers.ambiguous)[:1]
        readings = both_readings(column[first[0]], _UNITS)
        problems.add(column, first, f"this is {readings}; give --decimal comma or point")
    return values
