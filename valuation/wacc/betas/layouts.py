"""The columns of a price file: which holds the dates, and which the prices of each series."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from valuation.base.errors import InputError
from valuation.base.messages import Text, listing, quoted
from valuation.base.row_numbers import are_row_numbers
from valuation.base.words import words
from valuation.reading.cells.column import Column
from valuation.reading.cells.numbers import EURO, parse_numbers
from valuation.reading.table import Table

MAX_SHARES = 200
UNITS = (*EURO, "$", "usd", "£", "gbp")

Layout = dict[str, dict[str, Column]]

_ADJUSTED = (
    *("adjclose", "adjustedclose", "aangepasteslotkoers", "adjusted", "adj", "closeadj"),
    *("closeadjusted", "adjustedcloseprice", "adjustedclosingprice", "adjcloseprice"),
    *("adjustedprice", "adjprice", "priceadjusted", "aangepastekoers", "aangepastslot"),
    *("gecorrigeerdeslotkoers", "gecorrigeerdekoers", "slotkoersgecorrigeerd"),
)
# In order of preference: an adjusted price counts dividends and splits.
_HEADERS = {
    "date": (
        *("date", "datum", "dates", "day", "dag", "handelsdag", "tradedate", "exchangedate"),
        *("tradingdate", "pricedate", "koersdatum", "handelsdatum", "observationdate"),
        *("datetime", "timestamp", "time", "week", "month", "maand"),
    ),
    "price": (
        *_ADJUSTED,
        *("close", "closingprice", "closelast", "slotkoers", "slot", "pxlast", "last", "laatste"),
        *("price", "koers", "prijs", "closeprice", "priceclose", "lastprice", "closing"),
        *("laatstekoers", "sluitingskoers", "sluiten", "schlusskurs", "schluss", "cloture"),
    ),
    "bid": ("bid", "pxbid", "bied", "biedkoers"),
    "ask": ("ask", "pxask", "laat", "laatkoers"),
    "volume": ("volume", "pxvolume", "numberofshares"),
    # Never read, but they show that the columns are one share's, and not a series each.
    "range": (
        *("open", "high", "low", "openprice", "highprice", "lowprice", "pxopen", "pxhigh"),
        *("pxlow", "opening", "openingskoers", "hoog", "laag", "hoogste", "laagste"),
    ),
    "symbol": ("symbol", "ticker", "symbool", "isin", "ric", "fonds", "name", "naam"),
}
_QUOTES = ("price", "bid", "ask", "volume")
_FIELDS = {key for role in (*_QUOTES, "range") for key in _HEADERS[role]}
_MAY_BE_ADJUSTED = re.compile(r"(?<!un)(?<!on)(adj|aangepast|gecorrigeerd)|totalreturn|totreturn")


def header_score(cells: Sequence[str]) -> float:
    keys = {_key(cell) for cell in cells if cell}
    has_price = not keys.isdisjoint(_HEADERS["price"])
    if keys.isdisjoint(_HEADERS["date"]):
        return 0.4 if has_price and not cells[0] else 0
    # "Datum: 1 maart" above the table must lose to the header itself.
    named = sum(any(map(str.isalpha, key)) for key in keys)
    return 0.5 if named < 2 else 1 + has_price


def without_row_numbers(table: Table) -> Table:
    """An unnamed first column is the dates, unless another column is."""
    first, *others = table.columns
    has_dates = any(_key(column.name) in _HEADERS["date"] for column in others)
    if has_dates and are_row_numbers(first.name, first.text.to_pylist()):
        above = {line: cells[1:] for line, cells in table.above.items()}
        return replace(table, columns=tuple(others), above=above)
    return table


def date_column(table: Table) -> Column:
    found = _find(table, [(_key(each.name), each) for each in table.columns], "date")
    if found is not None:
        return found
    if not table.header[0]:
        return table.columns[0]  # As pandas and R save an index.
    raise InputError(
        Text(
            'expected a column "date" or "datum". Found: {header}.',
            header=listing(map(quoted, table.header)),
        ),
        **table.where,
    )


def symbol_column(table: Table, layout: Layout) -> Column | None:
    """The column that says whose price a row holds, if it names several series."""
    for key in _HEADERS["symbol"] if len(layout) == 1 else ():
        for column in table.columns:
            if _key(column.name) == key and len(set(column.distinct[0]) - {""}) > 1:
                return column
    return None


def find_layout(table: Table, dates: Column, stem: str) -> tuple[Layout, tuple[Text, ...]]:
    """The columns of each series by their role, and the warnings about the other columns."""
    others = [column for column in table.columns if column is not dates]
    if others and not any(column.name for column in others):
        return _under_stacked_headers(table, dates, stem), ()
    fields = [(_key(column.name), column) for column in others]
    if "price" in (roles := _roles(table, fields)):
        return {stem: roles}, _passed_over_adjusted(table, fields, roles["price"])
    if grouped := _by_series(table, [(*_split(column.name), column) for column in others]):
        return grouped, ()
    if roles or sum(key in _HEADERS["range"] for key, _ in fields) > 1:
        raise InputError(
            Text(
                'expected a column "close" or "slotkoers". Found: {header}.',
                header=listing(map(quoted, table.header)),
            ),
            **table.where,
        )
    return _a_series_each(table, others)


def without_unnamed_tail(table: Table, layout: Layout) -> Table:
    """A last column that the header does not name is no fault, if the rows have it throughout."""
    if len(table.overlong) <= len(table) / 2:
        return table
    if table.separator == ",":
        # Here the extra cell may be the cents of "41,98", unless the prices have decimal points.
        prices = [text for roles in layout.values() for text in roles["price"].distinct[0]]
        if sum("." in text for text in prices) <= len(prices) / 2:
            return table
    return replace(table, overlong=np.zeros(0, np.int64))


def _key(header: str) -> str:
    return "".join(word for word in words(header) if word not in UNITS)


def _find(table: Table, fields: Sequence[tuple[str, Column]], role: str) -> Column | None:
    for wanted in _HEADERS[role]:
        found = [column for key, column in fields if key == wanted]
        if len(found) > 1:
            name = quoted(found[0].name)
            raise InputError(
                Text(
                    "several columns are named {name}. Keep one.",
                    name=name,
                ),
                **table.where,
            )
        if found:
            return found[0]
    return None


def _roles(table: Table, fields: Sequence[tuple[str, Column]]) -> dict[str, Column]:
    found = {role: _find(table, fields, role) for role in _QUOTES}
    return {role: column for role, column in found.items() if column is not None}


def _split(header: str) -> tuple[str, str]:
    """The series and the field in a header that has both.

    >>> _split("WRM.AS.Adjusted"), _split("Adj Close_WRM"), _split("WRM")
    (('WRM.AS', 'adjusted'), ('WRM', 'adjclose'), ('WRM', ''))
    """
    cuts = [(header[: m.start()], header[m.end() :]) for m in re.finditer(r"[ ._]+", header[:100])]
    readings = [(series, _key(field)) for cut in cuts for series, field in (cut, cut[::-1])]
    known = (reading for reading in readings if reading[1] in _FIELDS)
    return max(known, key=lambda reading: len(reading[1]), default=(header, ""))


def _by_series(table: Table, columns: Sequence[tuple[str, str, Column]]) -> Layout:
    """Empty unless some series has several fields: "A close, B close" is a series each."""
    fields: dict[str, list[tuple[str, Column]]] = {}
    for series, field, column in columns:
        if field:
            fields.setdefault(series, []).append((field, column))
    if not any(sum(key in _FIELDS for key, _ in own) > 1 for own in fields.values()):
        return {}
    # A bare "AEX" beside them is a series of its own; "WRM.Turnover" is not.
    for name, field, column in columns:
        if name and not field and not any(s in name for s in fields) and _holds_numbers(column):
            fields[name] = [("close", column)]
    return _each_with_a_price(table, fields)


def _each_with_a_price(table: Table, fields: dict[str, list[tuple[str, Column]]]) -> Layout:
    layout = {series: _roles(table, own) for series, own in fields.items()}
    if without := [quoted(series) for series, roles in layout.items() if "price" not in roles]:
        raise InputError(
            Text(
                'expected a column "close" for {series}.',
                series=listing(without),
            ),
            **table.where,
        )
    return layout


def _under_stacked_headers(table: Table, dates: Column, stem: str) -> Layout:
    """yfinance names the field and the ticker on two lines, above one that only says "Date"."""
    places = [at for at, column in enumerate(table.columns) if column is not dates]
    above = [row for row in table.above.values() if len(row) > places[-1]][-2:]
    rows = [[row[at] for at in places] for row in above if all(row[at] for at in places)]
    fields = next((row for row in rows if any(_key(cell) in _FIELDS for cell in row)), None)
    tickers = next((row for row in reversed(rows) if row is not fields), None)
    if not rows:
        return _a_series_each(table, [table.columns[at] for at in places])[0]
    series: dict[str, list[tuple[str, Column]]] = {}
    for n, at in enumerate(places):
        field, ticker = fields[n] if fields else "Close", tickers[n] if tickers else stem
        column = replace(table.columns[at], name=field)
        series.setdefault(ticker, []).append((_key(field), column))
    return _each_with_a_price(table, series)


def _a_series_each(table: Table, columns: Sequence[Column]) -> tuple[Layout, tuple[Text, ...]]:
    shares = [column for column in columns if _holds_numbers(column)]
    layout = {column.name: {"price": column} for column in shares}
    if not shares:
        raise InputError(Text("there are no prices beside the dates."), **table.where)
    if not len(layout) == len(shares) <= MAX_SHARES or "" in layout:
        raise InputError(
            Text(
                "expected up to {most} columns of prices beside the dates, each"
                " with a name of its own. Found: {header}.",
                most=MAX_SHARES,
                header=listing(map(quoted, table.header)),
            ),
            **table.where,
        )
    names = [quoted(each.name) for each in columns if each.name and each not in shares]
    left_out = Text("no prices in {columns}; left out.", columns=listing(names))
    return layout, (left_out,) if names else ()


def _holds_numbers(column: Column) -> bool:
    numbers = parse_numbers(column, units=UNITS)
    return not (numbers.blank | numbers.bad | numbers.dash).all()


def _passed_over_adjusted(
    table: Table, fields: Sequence[tuple[str, Column]], price: Column
) -> tuple[Text, ...]:
    names = [quoted(column.name) for key, column in fields if _MAY_BE_ADJUSTED.search(key)]
    if not names or _key(price.name) in _ADJUSTED:
        return ()
    return (
        Text(
            "the prices are those of {name}. If {others} counts dividends and splits, name that"
            ' column "adj close".',
            name=quoted(price.name),
            others=listing(names),
        ),
    )
