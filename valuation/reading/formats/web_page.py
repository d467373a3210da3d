"""The tables of a web page, with the numbers that Excel and LibreOffice keep behind the text."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache

from valuation.base.errors import InputError
from valuation.base.findings import Answer, ask
from valuation.base.messages import Text, number
from valuation.reading import sizes
from valuation.reading.cells.column import column_letters
from valuation.reading.formats.footnotes import raised
from valuation.reading.formats.grid import Grid, stored_number
from valuation.reading.formats.number_formats import as_date, is_date, scale_of

_UNSEEN = frozenset({"script", "style", "title", "xml", "select", "noscript", "template"})
_NEW_LINE = frozenset({"br", "p", "div", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6"})
_NOT_SHOWN = re.compile(r"display\s*:\s*none|visibility\s*:\s*collapse", re.IGNORECASE)
_RAISED = re.compile(r"vertical-align\s*:\s*super", re.IGNORECASE)
_FORMAT = re.compile(r"""mso-number-format\s*:\s*("(?:\\.|[^"])*|'[^']*|(?:\\.|[^;])*)""")
_CSS_ESCAPE = re.compile(r"\\(?:(00[0-9a-fA-F]{2}|20AC)|(.))")
_LOOKS_LIKE_A_DATE = re.compile(r"\w+[-/ ][a-z]{3}|[a-z]{3}-\d|\d[-/]\d|\.\d\d?\.\d", re.IGNORECASE)
_DEEPEST = 250


def class_rules(css: str) -> dict[str, str]:
    """The declarations of each class that a style sheet names on its own, as in `td.amount`."""
    rules: dict[str, str] = {}
    for rule in css.split("}"):
        selectors, _, declarations = rule.rpartition("{")
        for selector in selectors.split(","):
            last_line = selector.strip().rpartition("\n")[2].removeprefix("<!--").strip()
            if match := re.fullmatch(r"\w*\.([-\w]+)", last_line):
                rules[match[1]] = rules.get(match[1], "") + ";" + declarations
    return rules


@dataclass
class _Table:
    is_implied: bool = False  # By rows that stand outside any table, as after a stray end tag.
    grid: Grid = field(default_factory=Grid)
    row: int = -1
    next_column: int = 0
    declared_columns: int = 0
    # For each column that a cell from above takes, the first row where it is free again.
    taken_until: dict[int, int] = field(default_factory=dict)
    hidden_cells: Counter[int] = field(default_factory=Counter)
    cell: Mapping[str, str] | None = None
    column: int = 0
    text: list[str] = field(default_factory=list)


class WebPage:
    """Takes lxml's parsing events. `blocks` gets each table and each line of text, in order."""

    def __init__(self, rules: dict[str, str], from_1904: bool, by_excel: bool) -> None:
        self.blocks: list[Grid] = []
        self._rules, self._from_1904, self._by_excel = dict(rules), from_1904, by_excel
        self._tables: list[_Table] = []
        self._line: list[str] = []
        self._css: list[str] = []
        self._open: list[tuple[str, bool]] = []  # Each open element, and whether it is hidden.
        self._raised_at = 0  # The depth of the open element that raises its text.
        self._unseen = self._spanned = 0
        self._style = cache(self._parse_style)

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        hidden, _, is_raised = self._look(attributes) if attributes else (False, "", False)
        if tag == "table":
            self._end_implied_table()
        elif not self._tables and tag in ("tr", "td", "th"):
            self._end_line()
            self._tables.append(_Table(is_implied=True))
            self.blocks.append(self._tables[-1].grid)
        if tag in ("td", "th"):
            self._raised_at = 0
        elif not self._raised_at and (is_raised or tag == "sup"):
            self._raised_at = len(self._open) + 1
        table = self._tables[-1] if self._tables else None
        self._open.append((tag, hidden))
        if len(self._open) > _DEEPEST and tag == "table":
            raise InputError(Text("its tables are nested too deeply. Save it from Excel as xlsx."))
        self._unseen += self._is_unseen(tag, hidden)
        if tag == "table":
            self._end_line()
            self._tables.append(_Table())
            self._tables[-1].grid.survey.hidden = any(hidden for _, hidden in self._open[-50:])
            self.blocks.append(self._tables[-1].grid)
        elif table and tag in ("td", "th"):
            self._start_cell(table, attributes)
        elif table and tag == "tr":
            self._end_cell(table)
            table.row, table.next_column = table.row + 1, 0
            if hidden or self._open[-2] == ("tbody", True):
                table.grid.survey.hidden_rows.append(range(table.row, table.row + 1))
        elif table and tag == "col":
            first = table.declared_columns
            table.declared_columns += _count(attributes, "span")
            if hidden:
                table.grid.survey.hidden_columns.append(range(first, table.declared_columns))
        elif tag in _NEW_LINE:
            self._break()

    def data(self, text: str) -> None:
        if self._unseen:
            if self._open[-1][0] == "style":
                self._css.append(text)
        elif self._tables and self._tables[-1].cell is not None:
            self._tables[-1].text.append(raised(text) if self._raised_at else text)
        elif self._line or not text.isspace():
            self._end_implied_table()
            self._line.append(text)

    def end(self, tag: str) -> None:
        if self._raised_at == len(self._open):
            self._raised_at = 0
        self._unseen -= self._is_unseen(*self._open.pop())
        if self._tables and tag in ("td", "th"):
            self._end_cell(self._tables[-1])
        elif self._tables and tag == "table":
            self._end_table()
        elif tag in _NEW_LINE:
            self._break()
        elif tag == "style":
            self._rules |= class_rules("".join(self._css))
            self._css = []
            self._style.cache_clear()

    def close(self) -> None:
        while self._tables:
            self._end_table()
        self._end_line()

    def _end_implied_table(self) -> None:
        if self._tables and self._tables[-1].is_implied and self._tables[-1].cell is None:
            self._end_table()

    def _is_unseen(self, tag: str, hidden: bool) -> bool:
        # Excel hides the end of a text that does not fit its cell; others hide keys for sorting.
        return tag in _UNSEEN or (hidden and tag == "span" and not self._by_excel)

    def _look(self, attributes: Mapping[str, str]) -> tuple[bool, str, bool]:
        """Whether an element is hidden, its number format, and whether it is raised."""
        hidden, code, up = self._style(attributes.get("class", ""), attributes.get("style", ""))
        return hidden or "hidden" in attributes, code, up

    def _parse_style(self, classes: str, style: str) -> tuple[bool, str, bool]:
        css = ";".join([*(self._rules.get(name, "") for name in classes.split()), style])
        code = (_FORMAT.findall(css) or [""])[-1].strip().lstrip("\"'")
        code = _CSS_ESCAPE.sub(lambda match: match[2] or chr(int(match[1], 16)), code)
        return _NOT_SHOWN.search(css) is not None, code, _RAISED.search(css) is not None

    def _break(self) -> None:
        if self._tables and self._tables[-1].cell is not None:
            self._tables[-1].text.append(" ")
        else:
            self._end_line()

    def _end_line(self) -> None:
        if text := " ".join("".join(self._line).split()):
            line = Grid()
            line.put(0, 0, text)
            # A caption stands above its table, although it is written inside it.
            above = self._tables and self.blocks[-1] is self._tables[-1].grid
            self.blocks.insert(len(self.blocks) - bool(above), line)
        self._line = []

    def _start_cell(self, table: _Table, attributes: Mapping[str, str]) -> None:
        self._end_cell(table)
        table.row, at = max(table.row, 0), table.next_column
        while table.taken_until.get(at, 0) > table.row:
            at += 1
        table.cell, table.column, table.next_column = attributes, at, at + 1
        if attributes:
            rows, columns = _count(attributes, "rowspan"), _count(attributes, "colspan")
            columns = min(columns, sizes.MAX_COLUMNS)
            table.next_column = at + columns
            # Excel also writes a colspan for text that runs on over empty cells.
            if "mso-ignore" not in attributes.get("style", ""):
                table.grid.survey.merge(table.row, at, rows, columns)
            if rows > 1:
                table.taken_until |= dict.fromkeys(range(at, at + columns), table.row + rows)
                self._spanned += rows * columns
                if self._spanned > sizes.MAX_MARKUP_CELLS or at > sizes.MAX_COLUMNS:
                    raise InputError(
                        Text(
                            "its merged cells cover too much; the limit is {max_markup_cells}"
                            " cells, in {max_columns} columns.",
                            max_markup_cells=number(sizes.MAX_MARKUP_CELLS),
                            max_columns=number(sizes.MAX_COLUMNS),
                        )
                    )

    def _end_cell(self, table: _Table) -> None:
        if table.cell is None:
            return
        cell, text = table.cell, " ".join("".join(table.text).split())
        table.cell, table.text = None, []
        if not cell:
            table.grid.put(table.row, table.column, text)
            return
        hidden, code, _ = self._look(cell)
        code = code or cell.get("sdnum", "").split(";", 2)[-1]
        table.hidden_cells[table.column] += hidden and bool(text)
        number = stored_number(cell.get("x:num") or cell.get("sdval") or "")
        if number is None:
            if scale_of(code) > 1 and re.search("[1-9]", text):
                findings = table.grid.survey.findings
                findings.append(_only_as_shown(table.column, scale_of(code)))
            table.grid.put(table.row, table.column, text)
        elif is_date(code) or (not code and _LOOKS_LIKE_A_DATE.search(text)):
            day = as_date(float(number), self._from_1904)
            # LibreOffice does not say that it counts from 1904; the year shown then differs.
            agrees = day[2:4] in text and (day[:4] in text or not re.search(r"\d{4}", text))
            table.grid.put(table.row, table.column, day if agrees else text, agrees)
        else:
            scale = 0.01 if text.endswith("%") and not code else scale_of(code)
            table.grid.put(table.row, table.column, number, True, scale)

    def _end_table(self) -> None:
        table = self._tables.pop()
        self._end_cell(table)
        grid = table.grid
        grid.survey.hidden_columns += (
            range(at, at + 1)
            for at, count in table.hidden_cells.items()
            if count
            if count == grid.filled(at)
        )
        # Report writers wrap a cell's text in a table of its own.
        in_cell = self._tables and self._tables[-1].cell is not None
        if in_cell and self.blocks[-1] is grid and grid.survey.rows <= 1:
            texts = [text for row in grid.top_rows() for text in row if text]
            if len(texts) <= 2:  # Such as "€" and the amount.
                self._tables[-1].text.append(" ".join(texts))
                self.blocks.pop()


def _count(attributes: Mapping[str, str], name: str) -> int:
    digits = re.match(r"\s*([0-9]{1,9})", attributes[name]) if name in attributes else None
    return max(int(digits[1]), 1) if digits else 1


@cache
def _only_as_shown(column: int, scale: float) -> Text:
    letters = column_letters(column)
    return ask(
        Text(
            "Column {letters} has a format that shows numbers divided by {scale}, and"
            " this web page holds only what was shown. They are read as they stand."
            " Export the register as xlsx, or multiply the amounts.",
            letters=letters,
            scale=number(scale),
        ),
        about=f"column {letters}",
        answers=[
            Answer(
                Text("Multiply the amounts by {scale}", scale=number(scale)),
                {"amount_unit": scale},
            )
        ],
    )
