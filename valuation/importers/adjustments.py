"""Reading adjustments from a table, with one on each line."""

import datetime
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from valuation.base.errors import InputError, Place, Problem
from valuation.base.findings import for_table
from valuation.base.messages import Text, joined, listing, number, quoted
from valuation.base.row_numbers import are_row_numbers
from valuation.base.words import folded
from valuation.importers.answers import decimal_marks
from valuation.importers.columns.profile import profiles
from valuation.importers.columns.rules import Decision, Decisions, Rule
from valuation.importers.columns.score import score_of
from valuation.reading.cells.column import Column
from valuation.reading.cells.dates import parse_years
from valuation.reading.cells.numbers import both_readings, parse_numbers, proven_marks
from valuation.reading.problems import Problems
from valuation.reading.source import SourceFile
from valuation.reading.table import Table, open_table
from valuation.settings.adjustment import Adjustment, AdjustmentsTable, Entry

MOST_LINES = 10_000

_OTHER_HEADERS = {
    "id": ("Activanummer", "Nummer"),
    "line": ("Regel", "Rij", "Row"),
    "sheet": ("Werkblad",),
    "all_matches": ("Alle treffers",),
    "exclude": ("Uitsluiten", "Weglaten"),
    "amount": ("Bedrag",),
    "life": ("Afschrijvingstermijn", "Termijn", "Levensduur"),
    "category": ("Categorie",),
    "kind": ("Soort",),
    "kavel": ("Warmtekavel",),
    "retired": ("Desinvestering", "Buiten gebruik"),
    "reason": ("Reden",),
    "": ("Description", "Omschrijving", "Note", "Opmerking"),
}
_FIELDS = {
    folded(name): field
    for field, names in _OTHER_HEADERS.items()
    for name in (field, *names)
    if name
}
_NEEDED = (("reason",), ("id", "line"))
_FLAGS = dict.fromkeys(("ja", "j", "yes", "y", "true", "waar", "x", "1"), True)
_FLAGS |= dict.fromkeys(("nee", "n", "no", "false", "onwaar", "0", ""), False)


class TableOfAdjustments(NamedTuple):
    entries: list[Entry]
    source: SourceFile | None
    warnings: tuple[Text, ...]
    order: str | None  # Of day and month, where its dates settle that.


def read_adjustments(settings: AdjustmentsTable) -> TableOfAdjustments:
    table = open_table(
        settings.file,
        _header_score,
        sheet=settings.sheet,
        encoding=settings.encoding,
        separator=settings.separator,
        sheet_key="adjustments_table.sheet",
    )
    if len(table) > MOST_LINES:
        limit = Text("a table holds at most {most} adjustments.", most=number(MOST_LINES))
        raise InputError(limit, **table.where)
    columns, problems = _columns(table), Problems(table)
    cells = {
        field: _values(field, column, table, settings, problems)
        for field, column in columns.items()
    }
    problems.stop()
    order, other_readings = None, dict[int, datetime.date]()
    if "retired" in columns:
        order, dates, other_readings = _dates(columns["retired"])
        cells["retired"] = [dates.get(row, cell) for row, cell in enumerate(cells["retired"])]
    entries, faults = [], []
    for row, line in enumerate(table.lines.tolist()):
        given = {field: values[row] for field, values in cells.items() if values[row] is not None}
        if not given:
            continue
        where = table.where | Place(line=line)
        place = joined([table.name, Text("line {line}", line=line)], ", ")
        try:
            adjustment = Adjustment.model_validate({"reason": ""} | given)
            entries.append(Entry(adjustment, place, where, other_readings.get(row)))
        except InputError as error:
            for message, at in error.problems:
                column = columns.get(at.get("key", ""))
                faults.append(
                    Problem(message, where if column is None else table.cell(column, row))
                )
    if faults:
        raise InputError.of(faults[:20], len(faults))
    return TableOfAdjustments(
        entries, table.source, (*for_table(table.findings, None), *_unseen(table)), order
    )


def _dates(column: Column) -> tuple[str | None, dict[int, datetime.date], dict[int, datetime.date]]:
    """The order that the column proves, its whole dates by row, and their month-first readings.

    A date has that second reading only while the order is open.
    """
    found = parse_years(column)
    order = next(iter(found.orders)) if len(found.orders) == 1 else None
    dates, others = {}, {}
    # A year with a digit too many would pass for Excel's count of days.
    for row in np.flatnonzero((found.day_first % 100 > 0) & ~found.serial).tolist():
        day_first, month_first = (
            datetime.date(int(found.values[row]), *divmod(int(days[row]), 100))
            for days in (found.day_first, found.month_first)
        )
        dates[row] = month_first if order == "month_first" else day_first
        if order is None and month_first != day_first:
            others[row] = month_first
    return order, dates, others


def _header_score(cells: Sequence[str]) -> float:
    return min(score_of({_FIELDS.get(folded(cell), "") for cell in cells} - {""}, *_NEEDED), 1)


def _by_header(found: Decisions) -> Iterator[Decision]:
    for column in found.open:
        if (field := _FIELDS.get(folded(column.header))) is not None:
            yield Decision(column, field, Text("Its header says so."))


def _without_a_change(found: Decisions) -> Iterator[Decision]:
    for column in found.open:
        cells = column.column.text.to_pylist()
        if not any(cells) or (column.at == 0 and are_row_numbers(column.header, cells)):
            yield Decision(column, "", Text("It is empty, or numbers the rows."))


_RULES = [Rule(Text("Whole header"), _by_header), Rule(Text("Cells"), _without_a_change)]


def _columns(table: Table) -> dict[str, Column]:
    """A column that is not understood is refused: it may hold a change."""
    found = Decisions(profiles(table))
    found.apply(_RULES, found)
    if found.open:
        raise InputError(
            Text(
                "column {name} is not known, or is there twice. The headers are: {headers}.",
                name=quoted(found.open[0].label),
                headers=listing([name or "description" for name in _OTHER_HEADERS], 20),
            ),
            **table.where,
        )
    if score_of(found.fields.keys(), *_NEEDED) < 1:
        expected = Text('expected a column "Reason", and a column "Id" or "Line".')
        raise InputError(expected, **table.where)
    return {field: profile.column for field, profile in found.fields.items()}


def _values(
    field: str, column: Column, table: Table, settings: AdjustmentsTable, problems: Problems
) -> list[object]:
    """None for a blank cell."""
    texts = [column[row] for row in range(len(table))]
    if field in ("exclude", "all_matches"):
        flags = [_FLAGS.get(text.casefold()) for text in texts]
        problems.add(
            column, np.array([f is None for f in flags], bool), Text("expected yes or no.")
        )
        return [flag or None for flag in flags]
    if field not in ("amount", "life", "line"):
        return [text or None for text in texts]
    figures = [c for c in table.columns if _FIELDS.get(folded(c.name)) in ("amount", "life")]
    found = parse_numbers(column, settings.decimal, around=lambda: proven_marks(figures))
    problems.add(column, found.bad | found.dash, Text("expected a number, or an empty cell."))
    if found.ambiguous.any():
        reason = Text(
            "this is ambiguous: {readings}.",
            readings=both_readings(texts[int(found.ambiguous.argmax())]),
        )
        problems.add(
            column,
            np.arange(len(texts)) == found.ambiguous.argmax(),
            reason,
            decimal_marks("adjustments_table"),
        )
    return [
        None if np.isnan(value) else int(value) if value.is_integer() else value
        for value in found.values.tolist()
    ]


def _unseen(table: Table) -> list[Text]:
    if not len(rows := np.union1d(table.hidden_rows, table.struck_rows)):
        return []
    return [
        Text(
            "{file}: hidden or struck-out adjustments count all the same, on lines {lines}.",
            file=table.place,
            lines=listing(table.lines[rows].tolist()),
        )
    ]
