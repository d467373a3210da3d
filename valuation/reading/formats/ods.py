"""The sheets of an ods file."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cache
from xml.parsers import expat

from valuation.base.errors import InputError
from valuation.reading.formats.archive import Archive
from valuation.reading.formats.footnotes import raised
from valuation.reading.formats.grid import Grid, number_text
from valuation.reading.formats.sheet import DAMAGED, NO_RESULT, CellCount, wanted

_CELLS = ("table-cell", "covered-table-cell")
# How a style leads on to the one that formats a positive number, in order of precedence.
_REFERENCES = ("apply-style-name", "data-style-name", "parent-style-name")
_MOST_SPACES = 100


def read(archive: Archive, only: str | None) -> Iterator[tuple[str, Grid]]:
    book = _Book()
    for part in filter(archive.__contains__, ("styles.xml", "content.xml")):
        parser = expat.ParserCreate()
        parser.buffer_text, parser.EntityDeclHandler = True, _refuse
        parser.StartElementHandler, parser.EndElementHandler = book.start, book.end
        parser.CharacterDataHandler = book.data
        for block in archive.blocks(part):
            parser.Parse(block)
        parser.Parse(b"", True)
    return ((name, book.grids[name]) for name in wanted(list(book.grids), only))


def _refuse(*_: object) -> None:
    raise InputError(DAMAGED)


def _count(given: dict[str, str], name: str) -> int:
    return max(int(given[name]), 1) if name in given else 1


class _Book:
    """Takes the parser's events. Names count without their prefix."""

    def __init__(self) -> None:
        self.grids: dict[str, Grid] = {}
        self._grid, self._cells = Grid(), CellCount()
        self._local = cache(lambda name: name.rpartition(":")[2])
        self._look = cache(self._follow)
        # For each style, its attributes and those of the elements in it.
        self._styles: dict[str, dict[str, str]] = {}
        self._style: dict[str, str] = {}
        self._column_ends: list[int] = []
        self._column_styles: list[str] = []
        self._rows, self._column = range(0), 0
        self._cell: dict[str, str] | None = None
        self._lines: list[str] = []
        self._open: list[bool] = []  # Each open element in a cell, and whether its text is raised.
        self._aside = 0  # The depth within a comment or a drawing.

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, local = self._local(tag), self._local
        if self._cell is not None:
            self._start_in_cell(tag, attributes)
            return
        given, found = {local(key): value for key, value in attributes.items()}, self._grid.survey
        if tag in _CELLS:
            self._cell, self._lines = given, []
        elif tag == "table-row":
            first, self._column = self._rows.stop, 0
            self._rows = range(first, first + _count(given, "number-rows-repeated"))
            if given.get("visibility", "visible") != "visible":
                found.hidden_rows.append(self._rows)
        elif tag == "table-column":
            first = self._column_ends[-1] if self._column_ends else 0
            self._column_ends.append(first + _count(given, "number-columns-repeated"))
            self._column_styles.append(given.get("default-cell-style-name", ""))
            if given.get("visibility", "visible") != "visible":
                found.hidden_columns.append(range(first, self._column_ends[-1]))
        elif tag == "table":
            self._grid, self._rows, self._column_ends, self._column_styles = (
                Grid(),
                range(0),
                [],
                [],
            )
            if "name" in given:  # Without one, it is a chart's or a link's copy of some cells.
                self.grids[given["name"]] = self._grid
            style = self._styles.get(given.get("style-name", ""), {})
            self._grid.survey.hidden = style.get("display") == "false"
        elif tag.endswith("style"):
            self._style = self._styles[given.get("name", "")] = given | {"": tag}
        elif tag != "map" or self._style.get("") != "style":  # Not a conditional format.
            self._style |= given | self._style

    def _start_in_cell(self, tag: str, attributes: dict[str, str]) -> None:
        if self._aside or not (self._open or tag in ("p", "h")) or tag == "annotation":
            self._aside += 1
            return
        if not self._open:
            self._lines.append("")
        is_raised = any(self._open[-1:])
        if attributes or self._open:
            given = {self._local(key): value for key, value in attributes.items()}
            _, is_struck, is_up = self._look(given.get("style-name", ""))
            is_raised |= is_up
            self._grid.survey.struck_rows += [self._rows] * is_struck
            if tag in ("s", "tab", "line-break"):
                self._lines[-1] += " " * min(_count(given, "c"), _MOST_SPACES)
        self._open.append(is_raised)

    def data(self, text: str) -> None:
        if self._open and not self._aside:
            self._lines[-1] += raised(text) if self._open[-1] else text

    def end(self, tag: str) -> None:
        if self._aside:
            self._aside -= 1
        elif self._open:
            self._open.pop()
        elif self._cell is not None:
            self._put(self._cell)
            self._cell = None
        elif tag.endswith("style"):
            self._style = {}

    def _put(self, cell: dict[str, str]) -> None:
        grid, rows, first = self._grid, self._rows, self._column
        self._column += _count(cell, "number-columns-repeated")
        if "number-rows-spanned" in cell or "number-columns-spanned" in cell:
            spans = (_count(cell, f"number-{each}-spanned") for each in ("rows", "columns"))
            grid.survey.merge(rows.start, first, *spans)
        text, stored = self._content(cell)
        if not text:
            return
        self._cells.add(len(rows) * (self._column - first))
        for at in range(first, self._column):
            place = bisect_right(self._column_ends, at)
            default = self._column_styles[place] if place < len(self._column_styles) else ""
            scale, is_struck, _ = self._look(cell.get("style-name", default))
            scale = 0.01 if cell.get("value-type") == "percentage" else scale
            grid.put(rows.start, at, text, stored, scale if "value" in cell else 1, len(rows))
            if is_struck:
                grid.survey.struck_rows.append(rows)

    def _content(self, cell: dict[str, str]) -> tuple[str, bool]:
        """A cell's text, and whether it is stored as something else."""
        if cell.get("value-type") == "error":
            return "#ERROR", False
        if "value" in cell:
            return number_text(float(cell["value"])), True
        if "boolean-value" in cell:
            return cell["boolean-value"].lower(), True
        if "date-value" in cell or "time-value" in cell:
            return cell.get("date-value") or cell.get("time-value", ""), False
        if "formula" in cell and cell.get("value-type") != "string":
            return NO_RESULT, False
        return cell.get("string-value", "\n".join(self._lines)), False

    def _follow(self, name: str) -> tuple[float, bool, bool]:
        """A style's scale, and whether it strikes out or raises its text."""
        style: dict[str, str] = {}
        for _ in range(10):
            own = self._styles.get(name, {}) if name else {}
            style, name = own | style, next(filter(None, map(own.get, _REFERENCES)), "")
        return (
            float(style.get("display-factor", 1)),
            style.get("text-line-through-style", "none") != "none",
            re.match("super|[1-9]", style.get("text-position", "")) is not None,
        )
