"""A register with a column for each year of investment, turned into a row for each amount."""

import re
from dataclasses import replace
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from valuation.base.messages import Text
from valuation.finance.arrays import Floats
from valuation.finance.book_values import is_a_schedule
from valuation.importers.columns.merged import unmerged
from valuation.importers.columns.profile import (
    Profile,
    could_be_money,
    profiles,
    roughly,
    says_something,
)
from valuation.importers.columns.totals import say_total
from valuation.importers.register.headers import understand
from valuation.reading.cells.column import Column
from valuation.reading.table import Table
from valuation.reading.vocabulary import says

_YEAR = re.compile(
    r"(?i)(?:(?:jaar|year|fy|capex|invest\w*) ?)?(1[.,]?9\d\d|2[.,]?0\d\d)(?:[.,]0+)?"
)


def as_rows(table: Table, first: int) -> tuple[Table, bool] | None:
    """Give a copy of the table for each year, under each other; None if that is not its layout.

    Each copy keeps its headings and totals, so they work as in any register. The year and the
    amount become the last two columns. `first` is the first row under the header.
    The flag is whether a total or a title shows that the cells are investments, and no balances.
    """
    years = {at: m[1] for at, name in enumerate(table.header) if (m := _YEAR.fullmatch(name))}
    if len(set(years.values())) < max(len(years), 2) or len(table.overlong) or not len(table):
        return None
    table = unmerged(table, years)[0]
    others = [each for each in profiles(table) if each.at not in years]
    if not others or any(map(_gives_the_year, others)):
        return None
    grid = np.array([np.nan_to_num(roughly(table.columns[at])) for at in years])
    if is_a_schedule(grid):
        return None
    totals = [each for each in others if _is_their_total(each, grid)]
    others = [each for each in others if each not in totals]
    title = " ".join(
        [*chain(*table.above.values()), table.sheet or "", *(table.header[at] for at in years)]
    )
    is_proven = bool(totals) or (says(title, "invested") and not says(title, "balance_hint"))
    filled = np.sum([~each.column.blank for each in others], axis=0)
    has_cell = np.array([~table.columns[at].blank for at in years])
    is_text = ~has_cell.any(axis=0) & (filled == 1)
    is_sum = say_total([each.column for each in others]) | (filled == 0)
    # A cell that is no number stays, so that it is refused; so does a line without amounts.
    is_nothing = np.array([~says_something(table.columns[at]) for at in years])
    kept = ~is_nothing | is_text
    kept[0] |= ~kept.any(axis=0) & (filled > 0) & ~is_sum
    kept[:, :first] = False
    block, rows = np.nonzero(kept)
    cells = pa.concat_arrays([table.columns[at].raw for at in years])
    stored = [table.columns[at].stored for at in years]
    taken = block * len(table) + rows
    amounts = Column(
        Text("amount of that year", context="column"),
        pc.if_else(np.ravel(is_nothing & ~is_text), "0", cells),
        (lambda: np.concatenate([each() for each in stored if each])) if all(stored) else None,
    ).take(taken)
    year = np.where((is_text | is_sum)[rows], "", np.array(list(years.values()))[block])
    is_again = block > kept.argmax(axis=0)[rows]
    columns = [each.column.take(rows) for each in others]
    for at, each in enumerate(others):
        if could_be_money(each):
            columns[at] = replace(columns[at], raw=pc.if_else(is_again, "", columns[at].raw))
    return replace(
        table,
        columns=(
            *columns,
            Column.of(year.tolist(), Text("year of the column", context="column")),
            amounts,
        ),
        lines=table.lines[rows],
        hidden_rows=np.flatnonzero(np.isin(rows, table.hidden_rows)),
        struck_rows=np.flatnonzero(np.isin(rows, table.struck_rows)),
        short=rows[:0],
        merged=(),
    ), is_proven


def _gives_the_year(column: Profile) -> bool:
    is_named = understand(column.header).field == "year"
    return is_named or (column.content == "dates" and column.fullness > 0.5)


def _is_their_total(column: Profile, grid: Floats) -> bool:
    gap = np.abs(np.nan_to_num(roughly(column.column)) - grid.sum(axis=0))
    return bool(column.content == "numbers" and (gap <= len(grid))[~column.column.blank].all())
