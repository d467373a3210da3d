"""Filling a sheet from top to bottom: notes, single figures and tables."""

import datetime
import math
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any, TypeAlias

import numpy as np

from valuation.base.messages import Language, Text, percent, printable
from valuation.finance.arrays import Flags, Floats
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import YEARS, Cells, SheetAxis
from valuation.reports.workbook.formula import FormulaPlace, Term, as_formula
from valuation.reports.workbook.page import QuickWorksheet
from valuation.reports.workbook.styles import CellUnit, Role

# A formula, or a function that makes one from its own cells a year earlier.
Rule: TypeAlias = "Term | Callable[[Cells], Term]"

# How a constant is written; None leaves the cell to a formula.
Look: TypeAlias = tuple[CellUnit, Role] | None

_LINE_HEIGHT = 15
_TALLEST_ROW = 409  # Excel's limit.
_NOTE_WIDTH = 130
_CELLS_PER_PASS = 5_000
_NEEDS_EXPORT = Text(
    "This cell fixes the workbook's shape. Change the scenario or the register and export again."
)


class SheetWriter:
    def __init__(
        self, book: Any, name: Text, language: Language, advance: Callable[[int], None]
    ) -> None:
        self.language = language
        self.name = name.to(language)
        self.row = 0
        self.widths: dict[int, float] = {}
        self.page = book.add_worksheet(self.name, worksheet_class=QuickWorksheet)
        self.page.advance = advance
        self._book = book
        self._formats: dict[tuple[Role, str], Any] = {}
        self._notes: list[tuple[int, str]] = []
        self.page.hide_gridlines(2)
        self.page.set_paper(9)  # A4
        self.page.set_landscape()
        self.page.set_margins(0.5, 0.5, 0.6, 0.7)
        self.page.set_footer("&L&A&R&P / &N")
        self.page.fit_to_pages(1, 0)

    def title(self, title: Text, *notes: Text) -> None:
        self.put(0, 0, title, role="title")
        self.row = 1
        for note in notes:
            self.note(note)

    def heading(self, heading: Text) -> None:
        self.put(self.row + 1, 0, heading, role="heading")
        self.row += 2

    def note(self, note: str) -> None:
        self._notes.append((self.row, self._shown(note)))
        self.row += 1

    def table(
        self, axis: SheetAxis, length: int, *, frozen_columns: int | None = None
    ) -> "SheetTable":
        """With `frozen_columns`, its header stays in view and is on every printed page."""
        table = SheetTable(self, self.row + 2, axis, length)
        if frozen_columns is not None:
            self.page.freeze_panes(table.row, frozen_columns)
            self.page.repeat_rows(self.row, self.row + 1)
        self.row = table.row + length
        return table

    def figure(
        self, label: Text, unit: CellUnit, formula: Term, role: Role = "plain", column: int = 1
    ) -> Cells:
        """A line with a label and one formula."""
        self.put(self.row, 0, label, role=role)
        self.row += 1
        return self.calculate(self.row - 1, column, unit, formula, role)

    def named(self, cells: Cells, name: str) -> Cells:
        self._book.define_name(name, f"={cells.text(FormulaPlace('', {}))}")
        return replace(cells, name=name)

    def put(
        self,
        row: int,
        column: int,
        value: object,
        unit: CellUnit = styles.WORD,
        role: Role = "plain",
    ) -> None:
        """A constant. Text is never read as a formula, a link or a number."""
        look = self._format(role, unit)
        if isinstance(value, str):
            self.page.write_string(row, column, self._shown(value), look)
        elif isinstance(value, datetime.date):
            self.page.write_datetime(row, column, value, look)
        elif value is None or value != value:
            self.page.write_blank(row, column, None, look)
        else:
            self.page.write_number(row, column, value, look)

    def given(
        self, row: int, column: int, unit: CellUnit, values: Iterable[Any], role: Role
    ) -> Cells:
        """Constants, downward. An input takes only sane numbers, and a fixed cell none."""
        values = list(values)
        if values and all(isinstance(x, int | float) and math.isfinite(x) for x in values):
            self.page.write_numbers(row, column, values, self._format(role, unit))
        else:
            for at, value in enumerate(values):
                self.put(row + at, column, value, unit, role)
        area = (row, column, row + len(values) - 1, column)
        if role == "fixed":
            message = _NEEDS_EXPORT.to(self.language)
            rule = {"validate": "custom", "value": "=1=0", "error_message": message}
            self.page.data_validation(*area, rule | {"ignore_blank": False})
        elif role == "input" and unit.bounds:
            low, high = unit.bounds
            message = (unit.refusal or _out_of_bounds(low, high, unit.is_whole)).to(self.language)
            kind = "integer" if unit.is_whole else "decimal"
            rule = {"validate": kind, "criteria": "between", "error_message": message}
            self.page.data_validation(*area, rule | {"minimum": low, "maximum": high})
        numbers = [
            0 if isinstance(value, str | datetime.date | None) else value for value in values
        ]
        return Cells(self.name, row, column, np.array(numbers, float).reshape(-1, 1))

    def given_each(
        self, row: int, column: int, values: Sequence[Any], looks: Iterable[Look]
    ) -> None:
        """Write constants downward, each with a look of its own."""
        start = 0
        for look, run in groupby(looks):
            stop = start + len(list(run))
            if look is not None:
                self.given(row + start, column, look[0], values[start:stop], look[1])
            start = stop

    def calculate(
        self, row: int, column: int, unit: CellUnit, formula: Term, role: Role = "plain"
    ) -> Cells:
        cell = Cells(self.name, row, column, np.zeros((1, 1)))
        self.fill(cell, unit, formula, role=role)
        return cell

    def fill(
        self,
        cells: Cells,
        unit: CellUnit,
        formula: Rule,
        where: Flags | None = None,
        role: Role = "plain",
    ) -> None:
        """Write a formula with its results."""
        rows, columns = np.nonzero(np.ones(cells.values.shape) if where is None else where)
        axes = ((cells.down, rows), (cells.across, columns))
        labels = {axis.name: axis.first + at for axis, at in axes if axis}
        term = as_formula(formula(cells.year_before) if callable(formula) else formula)

        def place(which: Flags | slice) -> FormulaPlace:
            return FormulaPlace(self.name, {name: label[which] for name, label in labels.items()})

        # A formula that refers to its own cells is calculated a year at a time.
        steps = labels[YEARS] if callable(formula) else np.zeros(len(rows), int)
        results = np.empty(len(rows), object)
        for step in sorted(set(steps.tolist())):
            now = steps == step
            # Like a spreadsheet, it computes both branches of an IF and may meet 0 / 0 in one.
            with np.errstate(all="ignore"):
                results[now] = found = term.result(place(now))[:, 0]
            if found.dtype == object:
                found = np.array([np.nan if isinstance(each, str) else each for each in found])
            cells.values[rows[now], columns[now]] = found

        look = self._format(role, unit)
        for start in range(0, len(rows), _CELLS_PER_PASS):
            part = slice(start, start + _CELLS_PER_PASS)
            down, across = rows[part] + cells.row, columns[part] + cells.column
            text = term.text(place(part))
            texts = [text] * len(down) if isinstance(text, str) else text.tolist()
            self.page.write_formulas(down, across, texts, results[part].tolist(), look)

    def make_room(self, row: int, texts: Iterable[str], unit: CellUnit) -> None:
        """For wrapped text, since not every program fits a row's height on opening."""
        if (lines := max(_lines(text, unit.width - 2) for text in texts)) > 1:
            self.page.set_row(row, min(_LINE_HEIGHT * lines + 3, _TALLEST_ROW))

    def finish(self) -> None:
        last = max(self.widths)
        for column, width in self.widths.items():
            self.page.set_column(column, column, width)
        reach = np.cumsum([self.widths.get(column, 9) for column in range(last + 1)])
        end = max(1, int((reach <= _NOTE_WIDTH).sum()) - 1)
        for row, note in self._notes:
            self.page.merge_range(row, 0, row, end, "", self._format("note", styles.WORD))
            self.put(row, 0, note, role="note")
            self.page.set_row(row, _LINE_HEIGHT * _lines(note, reach[end]) + 3)
        self.page.print_area(0, 0, self.row, last)

    def _format(self, role: Role, unit: CellUnit) -> Any:
        key = (role, unit.number_format)
        if key not in self._formats:
            self._formats[key] = self._book.add_format(styles.properties(role, unit))
        return self._formats[key]

    def _shown(self, words: str) -> str:
        words = words.for_page().to(self.language) if isinstance(words, Text) else words
        words = printable(" ".join(words.splitlines()))
        # XlsxWriter would take this for its own markup, and write it unescaped.
        return words + " " if words.startswith("<r>") and words.endswith("</r>") else words


class SheetTable:
    """Columns are added from left to right, each under its name and its unit."""

    def __init__(self, sheet: SheetWriter, row: int, axis: SheetAxis, length: int) -> None:
        self.sheet, self.row, self.axis, self.length = sheet, row, axis, length
        self.column = 0
        self._header_lines = 1

    def given(
        self, label: Text, unit: CellUnit, values: Iterable[Any], role: Role = "plain"
    ) -> Cells:
        cells = self.sheet.given(self.row, self.header(label, unit), unit, values, role)
        return replace(cells, down=self.axis)

    def given_each(
        self, label: Text, unit: CellUnit, values: Floats, looks: Iterable[Look]
    ) -> Cells:
        """Add a column of numbers, each with a look of its own."""
        cells = self.empty(label, unit)
        cells.values[:, 0] = values
        self.sheet.given_each(cells.row, cells.column, values.tolist(), looks)
        return cells

    def add(
        self,
        label: Text,
        unit: CellUnit,
        formula: Rule,
        *,
        first: "Term | None" = None,
        since: int | None = None,
    ) -> Cells:
        """One formula all the way down, or from the label `since`. `first` is its first cell."""
        cells = self.empty(label, unit)
        at = np.arange(self.length)[:, None] - (0 if since is None else since - self.axis.first)
        if first is not None:
            self.sheet.fill(cells, unit, first, at == 0)
        self.sheet.fill(cells, unit, formula, at >= (first is not None))
        return cells

    def each(self, label: Text, unit: CellUnit, formulas: Sequence[Term]) -> Cells:
        """A formula of its own in every row."""
        cells = self.empty(label, unit)
        for at, formula in enumerate(formulas):
            self.sheet.fill(cells, unit, formula, np.arange(self.length)[:, None] == at)
        return cells

    def empty(self, label: Text, unit: CellUnit) -> Cells:
        values = np.zeros((self.length, 1))
        return Cells(self.sheet.name, self.row, self.header(label, unit), values, self.axis)

    def header(self, label: Text, unit: CellUnit) -> int:
        sheet, column = self.sheet, self.column
        words = label.to(sheet.language)
        longest_word = max(map(len, words.split()), default=0)
        width = max(sheet.widths.get(column, 0), unit.width, 1.1 * longest_word + 3)
        sheet.widths[column] = width
        sheet.put(self.row - 2, column, label, unit, "header")
        sheet.put(self.row - 1, column, unit.label, unit, "unit")
        self._header_lines = max(self._header_lines, _lines(words, width - 2))
        sheet.page.set_row(self.row - 2, _LINE_HEIGHT * self._header_lines + 3)
        self.column += 1
        return column


def _out_of_bounds(low: float, high: float, is_whole: bool) -> Text:
    if is_whole:
        return Text("Expected a year from {first} to {last}.", first=int(low), last=int(high))
    least, most = (percent(end, None) if abs(high) < 1 else round(end) for end in (low, high))
    return Text(
        "Expected a number from {least} to {most}. Type a rate with its percent sign.",
        least=least,
        most=most,
    )


def _lines(words: str, width: float) -> int:
    return len(textwrap.wrap(words, max(1, int(width)))) or 1
