"""Price files: one share with its quotes and volume, or a column of prices for each share."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.findings import for_table
from valuation.base.messages import Text, listing, number, quoted, suggestion
from valuation.reading.cells.column import Column, Mask
from valuation.reading.cells.dates import parse_dates
from valuation.reading.cells.numbers import Mark, both_readings, parse_numbers, proven_marks
from valuation.reading.problems import Problems
from valuation.reading.table import open_table
from valuation.wacc.betas import layouts
from valuation.wacc.betas.layouts import MAX_SHARES, UNITS
from valuation.wacc.betas.options import BetaOptions

MAX_ROWS = 100_000
_NO_VALUE = {"null", "nan", "na", "n/a", "#n/a", "#n/b", "#n/a n/a", "n.v.t.", "nvt"}
_TWO_DIGIT_YEARS_FROM = 1970


@dataclass(frozen=True, eq=False)
class Prices:
    """`days` is by ascending date, with `price` and perhaps `bid`, `ask` and `volume`."""

    name: str
    column: str
    days: pd.DataFrame
    warnings: tuple[Text, ...] = ()
    file: Path | None = None


def read_shares_and_market(
    files: Sequence[Path], market: str | Path, options: BetaOptions
) -> tuple[list[Prices], Prices]:
    """`market` is the name of one of the files' series, or a file of its own."""
    series: list[Prices] = []
    for path in files:
        series += read_prices(path, options)
        if len(series) > MAX_SHARES:
            raise InputError(Text("There are more than {most} series of prices.", most=MAX_SHARES))
    names = [each.name.casefold() for each in series]
    for each in series:
        if names.count(each.name.casefold()) > 1:
            raise InputError(
                Text("Two series are named {name}. Rename one.", name=quoted(each.name))
            )
    if isinstance(market, str) and market.casefold() in names:
        index = series.pop(names.index(market.casefold()))
    elif not isinstance(market, str) or any(mark in market for mark in "./\\"):
        index, *others = read_prices(Path(market), options)
        # A wildcard for the shares' files usually takes in the market's too.
        series = [s for s in series if not (s.name == index.name and s.days.equals(index.days))]
        if others:
            raise InputError(
                Text(
                    "expected one series for the market, found {series}. List the file with the"
                    " shares, and give --market the column's name.",
                    series=listing(quoted(each.name) for each in (index, *others)),
                ),
                file=market,
            )
    else:
        hint = suggestion(market, (each.name for each in series))
        raise InputError(
            Text(
                "--market {market} is neither a file nor a column. {hint}",
                market=quoted(market),
                hint=hint,
            )
        )
    if not series:
        raise InputError(Text("There are prices of the market only. Add those of a share."))
    return series, index


def read_prices(path: Path, options: BetaOptions) -> list[Prices]:
    table = layouts.without_row_numbers(open_table(path, layouts.header_score, sheet=options.sheet))
    if len(table) > MAX_ROWS:
        raise InputError(
            Text(
                "there are {count} rows; the limit is {most}.",
                count=number(len(table)),
                most=number(MAX_ROWS),
            ),
            **table.where,
        )
    date_column = layouts.date_column(table)
    layout, findings = layouts.find_layout(table, date_column, path.stem)
    warnings = tuple(
        each.concerning(table.place) for each in (*for_table(table.findings, None), *findings)
    )
    columns = [column for roles in layout.values() for column in roles.values()]
    # A note under the table fills the first cell only.
    used = ~np.logical_and.reduce([column.blank for column in columns])
    if not used.any():
        raise InputError(Text("there are no prices under the header."), **table.where)

    problems = Problems(layouts.without_unnamed_tail(table, layout))
    problems.add(
        date_column, table.short[used[table.short]], Text("fewer cells than the header has.")
    )
    dates = _dates(date_column, used, options, problems)
    marks = proven_marks(columns)
    values = {
        column: _numbers(column, role, options, marks, problems)
        for roles in layout.values()
        for role, column in roles.items()
    }
    symbols = _rows_by_symbol(layouts.symbol_column(table, layout), dates, used, problems)
    for rows in symbols.values():
        dated = np.flatnonzero(rows & dates.notna())
        repeated = dated[dates[dated].duplicated()]
        problems.add(
            date_column, repeated, Text("this date is there twice; expected one row a day.")
        )
    problems.stop()
    return [
        Prices(
            symbol or name,
            roles["price"].name,
            pd.DataFrame({role: values[column] for role, column in roles.items()}, dates)[rows]
            .dropna(subset="price")
            .sort_index(),
            warnings,
            path,
        )
        for name, roles in layout.items()
        for symbol, rows in symbols.items()
    ]


def _rows_by_symbol(
    symbols: Column | None, dates: pd.DatetimeIndex, used: Mask, problems: Problems
) -> dict[str, Mask]:
    """Series that stand under each other. If no date recurs, one share has changed its name."""
    if symbols is None or dates[used].is_unique or len(symbols.distinct[0]) > MAX_SHARES:
        return {"": used}
    problems.add(symbols, used & symbols.blank, Text("expected the name of a series."))
    names, codes = symbols.distinct
    every = {name: used & (codes == code) for code, name in enumerate(names)}
    return {name: rows for name, rows in every.items() if rows.any()}


def _dates(
    column: Column, used: Mask, options: BetaOptions, problems: Problems
) -> pd.DatetimeIndex:
    dates = parse_dates(column, options.date_order, two_digit_years_from=_TWO_DIGIT_YEARS_FROM)
    years = dates.values.astype("datetime64[Y]").astype(np.int64) + 1970
    is_read = used & ~np.isnat(dates.values)
    is_far = is_read & ((years < limits.FIRST_YEAR) | (years > limits.LAST_YEAR))
    problems.add(column, (used & (dates.bad | dates.blank)) | is_far, Text("expected a date."))
    # One option settles the whole column, so its first such date stands for all.
    first = np.flatnonzero(used & dates.ambiguous)[:1]
    either = Text("day and month could be either way round; give --date-order dmy or mdy.")
    problems.add(column, first, either)
    return pd.DatetimeIndex(dates.values)


def _numbers(
    column: Column, role: str, options: BetaOptions, marks: set[Mark], problems: Problems
) -> NDArray[np.float64]:
    numbers = parse_numbers(column, options.decimal, units=UNITS, around=lambda: marks)
    texts, codes = column.distinct
    is_none = np.array([text.lower() in _NO_VALUE for text in texts], bool)[codes]
    values = numbers.values
    is_bad = (numbers.bad & ~is_none) | (values < 0) | (values > limits.MAX_AMOUNT)
    problems.add(column, is_bad, Text("expected a number of 0 or more, or an empty cell."))
    if role == "price":
        too_small = (values >= 0) & (values < 1 / limits.MAX_AMOUNT)
        problems.add(
            column, too_small, Text("expected a price above 0; leave a missing one empty.")
        )
    if numbers.ambiguous.any():
        first = np.flatnonzero(numbers.ambiguous)[:1]
        readings = both_readings(column[first[0]], UNITS)
        problems.add(
            column,
            first,
            Text("this is {readings}; give --decimal comma or point.", readings=readings),
        )
    return values
