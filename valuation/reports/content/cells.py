"""A table with its figures written out, the same for every view."""

import datetime
import re
from dataclasses import dataclass, replace

from valuation.base.messages import Text, Unit, joined
from valuation.reports.content.model import Cell, Column, Row, Table, Value, View

SCALES = {
    1.0: Text("amounts in euros"),
    1e3: Text("amounts in thousands of euros"),
    1e6: Text("amounts in millions of euros"),
    1e9: Text("amounts in billions of euros"),
}


@dataclass(frozen=True)
class Written:
    """Each cell's value is now text, and its footnote the mark of one of `footnotes`."""

    caption: str
    titles: list[str]
    align: str  # For each column: l for text, r for figures.
    rows: list[tuple[str, list[Cell]]]  # With the row's style.
    footnotes: list[Text]


def written(table: Table, view: View, scale: float = 1.0) -> Written:
    """`scale` is one of SCALES, for a view that is short of room."""
    columns = [column for column in table.columns if column.only in (None, view)]
    marks: dict[str, str] = {}

    def write(given: Value | Cell, column: Column) -> Cell:
        cell = given if isinstance(given, Cell) else Cell(given)
        mark = cell.footnote and marks.setdefault(cell.footnote, "*" * (len(marks) + 1))
        return replace(cell, value=_value(cell, column, scale), footnote=mark)

    rows: list[tuple[str, list[Cell]]] = []
    for given in table.rows:
        row = given if isinstance(given, Row) else Row(given, "")
        pairs = zip(row.cells, table.columns, strict=True)
        rows.append((row.style, [write(*pair) for pair in pairs if pair[1].only in (None, view)]))
    has_euros = any(column.unit and column.unit.kind == "euros" for column in columns)
    caption = joined([table.caption, SCALES[scale] if has_euros else None], ", ")
    return Written(
        caption if table.caption else Text("{words:capital}", words=caption),
        [column.title for column in columns],
        "".join("r" if column.unit or column.figures else "l" for column in columns),
        rows,
        [joined([mark, footnote]) for footnote, mark in marks.items()],
    )


def unbroken(words: str) -> str:
    """So that a page keeps a figure on one line with its currency or its year."""
    return re.sub(r"(\bEUR|€|\b\d{4}:) (?=[-\d€]|EUR)", "\\1\xa0", words)


def _value(cell: Cell, column: Column, scale: float) -> str:
    value, unit = cell.value, column.unit
    if isinstance(value, str):
        return value
    if value is None:
        return "-"
    if isinstance(value, datetime.date):
        return joined([value])
    if unit is None:
        raise TypeError(f"The figure {value} in column {column.title!r} has no unit.")
    if unit.kind == "euros":
        return Unit("number", unit.decimals if scale == 1 else 0)(float(value) / scale)
    return unit(float(value))
