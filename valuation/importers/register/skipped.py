"""The rows of a register that hold no asset: titles, empty rows, notes and totals."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from valuation.base.messages import Text
from valuation.base.words import folded
from valuation.finance.arrays import Floats
from valuation.importers.columns.totals import say_only_total, say_total
from valuation.importers.register.headers import understand
from valuation.reading.cells.column import Column, Mask, Positions, any_holding
from valuation.reading.cells.dates import Years
from valuation.reading.cells.numbers import Numbers
from valuation.reading.table import Table
from valuation.settings.categories import recognise_category
from valuation.settings.index import setting

ASSET, TITLE, EMPTY, NOTE, HEADER, TOTAL, WRONG_TOTAL, HEADING = range(8)
# Lines of assets that the register leaves out, by their status. The file's totals still count them.
_SET_ASIDE = {
    "not_selected": Text("not selected by {where_key}", where_key=setting("register.where")),
    "under_construction": Text("under construction (in aanbouw)"),
    "left_out": Text("named in {key}", key=setting("register.leave_out")),
    "other_book": Text("the same asset in another set of books"),
    "depreciation": Text("depreciation, which is no cost"),
    "booked_out": Text("disposal that retires its asset's rows"),
}
SET_ASIDE = {status: role for role, status in enumerate(_SET_ASIDE, HEADING + 1)}
REASONS = (
    Text("asset"),
    Text("title above the header"),
    Text("empty row"),
    Text("text without year, amount or life"),
    Text("header line"),
    Text("total that matches its rows"),
    Text("total that does not match its rows"),
    Text("heading of the rows under it"),
    *_SET_ASIDE.values(),
)

MOST_NOTES_READ = 200
_MOST_REPEATS = 100_000

# SAP marks its totals with a star for each level, in the first column.
_STARS = r"^\s*\*{1,6}(?:\s|$)"


@dataclass(frozen=True)
class Roles:
    """`role` has a constant of this module for each row.

    The rows in `perhaps_total` have the role ASSET, but are totals if their amount is a sum.
    """

    role: Positions
    perhaps_total: Positions


def find_roles(
    table: Table,
    header_rows: list[list[str]],
    chosen: dict[str, int],
    years: Years,
    amounts: Numbers,
    lives: list[Numbers],
) -> Roles:
    """A row with a year, an amount and a life is an asset, whatever its description says."""
    role = np.full(len(table), ASSET, np.int8)
    dated = (years.values > 0) | years.short
    has_amount = ~(amounts.blank | amounts.bad)
    has_life = np.any([np.zeros(len(table), bool), *(~(e.blank | e.bad) for e in lives)], axis=0)
    unsure = ~(dated & has_amount & has_life)
    # A last row may be a total that sums every column, years and lives included.
    unsure[-1:] = True
    unsure[table.overlong] = False
    rows = np.flatnonzero(unsure)
    cells = [column.take(rows) for column in table.columns]
    dated, has_amount, has_life = dated[rows], has_amount[rows], has_life[rows]

    filled = np.sum([~column.blank for column in cells], axis=0)
    figures = [cells[chosen[field]] for field in ("year", "amount", "life") if field in chosen]
    filled_figures = np.sum([~column.blank for column in figures], axis=0)
    labelled, only_label = say_total(cells), np.zeros(len(rows), bool)
    if len(some := np.flatnonzero(labelled)):
        only_label[some] = say_only_total([column.take(some) for column in cells])
    has_date = ~(years.blank | years.bad)[rows] | years.short[rows]
    has_id = np.zeros(len(rows), bool)
    # Under a header as loose as "Code", a total may well hold its group's code.
    if "id" in chosen and understand(table.header[chosen["id"]]).is_sure:
        has_id = ~cells[chosen["id"]].blank & ~say_total([cells[chosen["id"]]])

    found = role[rows]
    lone_text = (filled == 1) & ~(dated | has_amount | has_life)
    empty_total = labelled & ~(has_amount | has_date | has_life)
    found[(filled_figures == 0) | lone_text | empty_total] = NOTE
    found[_split_otherwise(cells, filled == 1)] = ASSET
    found[filled == 0] = EMPTY
    anonymous = ~has_life & ~has_id
    is_total = (labelled & ~dated & anonymous) | (only_label & ~(dated & has_life))
    is_total |= ~has_date & ~has_life & any_holding(cells[:2], _STARS)
    # A heading may carry its group's total.
    for at in np.flatnonzero(~has_date & ~has_life & has_amount & ~is_total)[:MOST_NOTES_READ]:
        texts = {column[at] for column in cells if re.search(r"[^\W\d]{2}", column[at])}
        is_total[at] = not has_id[at] and len(texts) == 1 and bool(recognise_category(*texts))
    found[is_total & has_amount] = TOTAL
    headers = [[folded(cell) for cell in row] for row in header_rows]
    for at in np.flatnonzero((found == ASSET) & ~has_amount & ~dated)[:_MOST_REPEATS]:
        found[at] = _repeats(table, [column[at] for column in cells], headers)
    role[rows] = found
    role[: len(header_rows) - 1] = HEADER
    perhaps = only_label | (labelled & (~dated | anonymous)) | (~has_date & anonymous)
    return Roles(role, rows[perhaps & has_amount & (found == ASSET)])


def _split_otherwise(cells: Sequence[Column], lone: Mask) -> Mask:
    """A whole asset in one cell, as when its line has another separator, is not a note."""
    found = np.zeros(len(lone), bool)
    if len(rows := np.flatnonzero(lone)):
        figures = r'[;\t|].*\d.*[;\t|]|\d"?,.*\d"?,"?\d'
        found[rows] = any_holding([column.take(rows) for column in cells], figures)
    return found


def _repeats(table: Table, cells: list[str], header_rows: list[list[str]]) -> int:
    """Exports for printing repeat the header and the titles on each page."""
    if [folded(cell) for cell in cells] in header_rows:
        return HEADER
    titles = (_without_numbers(title) for title in table.above.values())
    return NOTE if _without_numbers(cells) in titles else ASSET


def _without_numbers(cells: list[str]) -> list[str]:
    return [re.sub(r"\d+", "0", cell) for cell in cells if cell]


def _end(role: Positions) -> int:
    return len(role) - int((role[::-1] != EMPTY).argmax())


def count_lines(table: Table, role: Positions) -> int:
    return sum(map(bool, table.above)) + _end(role)


def list_skipped(table: Table, role: Positions, euros: Floats) -> pd.DataFrame:
    """`Register.skipped`. Empty rows at the very end are not listed."""
    rows = np.flatnonzero(role[: _end(role)] != ASSET)
    titles = np.array([line for line in table.above if line], np.int64)
    reasons = np.empty(len(REASONS), object)
    reasons[:] = REASONS
    has_amount = np.isin(role[rows], (TOTAL, WRONG_TOTAL, *SET_ASIDE.values()))
    roles = np.concatenate([np.full(len(titles), TITLE), role[rows]])
    lines = np.concatenate([titles, table.lines[rows]])
    amounts = np.r_[np.full(len(titles), np.nan), np.where(has_amount, euros[rows], np.nan)]
    why = pd.Series(reasons[roles], dtype=object)
    return pd.DataFrame({"line": lines, "amount": amounts, "reason": why})


def notes(table: Table, role: Positions) -> list[str]:
    """The titles above the header, and the first and last notes under it."""
    rows = np.flatnonzero(role == NOTE)
    return table.notes(np.union1d(rows[:MOST_NOTES_READ], rows[-MOST_NOTES_READ:]))
