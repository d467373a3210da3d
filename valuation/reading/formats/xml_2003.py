"""Excel's "XML Spreadsheet 2003", which many ledgers write under the suffix xls."""

from bisect import bisect_right
from collections.abc import Mapping
from functools import cache

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.reading.formats.footnotes import raised
from valuation.reading.formats.grid import Grid, stored_number
from valuation.reading.formats.number_formats import as_date, is_date, scale_of
from valuation.reading.formats.sheet import FROM_1904, NO_RESULT

NAMESPACE = b"urn:schemas-microsoft-com:office:spreadsheet"

_DEFAULT_STYLE = "Default"


class XmlSheets:
    """Takes lxml's parsing events, so that no tree is built."""

    def __init__(self) -> None:
        self.grids: dict[str, Grid] = {}
        self._grid = Grid()
        self._local = cache(lambda name: name.rpartition("}")[2].rpartition(":")[2])
        self._formats: dict[str, str] = {}
        self._column_styles: list[tuple[range, str]] = []
        self._style = self._row_style = self._table_style = self._type = ""
        self._row = self._next_row = self._column = self._next_column = 0
        self._cell: dict[str, str] = {}
        self._text: list[str] | None = None
        self._from_1904 = self._in_comment = self._is_raised = False
        self._struck: set[str] = set()

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        given = {self._local(key): value for key, value in attributes.items()}
        match self._local(tag):
            case "Cell":
                self._start_cell(given)
            case "Data" if not self._in_comment:
                self._type, self._text = given.get("Type", ""), []
            case "Row":
                rows = _run(given, self._next_row, "Span")
                self._row, self._next_row, self._next_column = rows.start, rows.stop, 0
                self._row_style = given.get("StyleID", "")
                if given.get("Hidden") == "1" or given.get("Height") == "0":
                    self._grid.survey.hidden_rows.append(rows)
            case "Column":
                columns = _run(given, self._next_column, "Span")
                self._next_column = columns.stop
                if "StyleID" in given:
                    self._column_styles.append((columns, given["StyleID"]))
                if given.get("Hidden") == "1" or given.get("Width") == "0":
                    self._grid.survey.hidden_columns.append(columns)
            case "Comment":
                self._in_comment = True
            case "Sup":
                self._is_raised = True
            case "S" if self._text is not None:
                self._grid.survey.struck_rows.append(range(self._row, self._row + 1))
            case "Font" if given.get("StrikeThrough") == "1":
                self._struck.add(self._style)
            case "Worksheet":
                name = given.get("Name") or f"Sheet{len(self.grids) + 1}"
                name += f" ({len(self.grids) + 1})" * (name in self.grids)
                self._grid = self.grids[name] = Grid()
                self._grid.survey.findings += [FROM_1904] * self._from_1904
                self._next_row, self._next_column, self._column_styles = 0, 0, []
            case "Table":
                self._table_style = given.get("StyleID", "")
            case "Style":
                self._style = given.get("ID", "")
                self._formats[self._style] = self._formats.get(given.get("Parent", ""), "")
            case "NumberFormat":
                self._formats[self._style] = given.get("Format", "")
            case "Date1904":
                self._from_1904 = True
            case "Visible":
                self._text = []

    def data(self, text: str) -> None:
        if self._text is not None:
            self._text.append(raised(text) if self._is_raised else text)

    def end(self, tag: str) -> None:
        match self._local(tag):
            case "Data" if self._text is not None:
                self._put("".join(self._text))
                self._text = None
            case "Cell" if "Formula" in self._cell and not self._type:
                self._grid.put(self._row, self._column, NO_RESULT)
            case "Comment":
                self._in_comment = False
            case "Sup":
                self._is_raised = False
            case "Visible":
                self._grid.survey.hidden = "Hidden" in "".join(self._text or ())
                self._text = None

    def doctype(self, *_: object) -> None:
        raise InputError(
            Text("the XML declares a document type. Open it in Excel and save it as xlsx.")
        )

    def close(self) -> None:
        pass

    def _start_cell(self, given: dict[str, str]) -> None:
        columns = _run(given, self._next_column, "MergeAcross")
        self._cell, self._type = given, ""
        self._column, self._next_column = columns.start, columns.stop
        rows = int(given.get("MergeDown", 0)) + 1
        self._grid.survey.merge(self._row, columns.start, rows, columns.stop - columns.start)

    def _put(self, text: str) -> None:
        stored, scale = self._type == "DateTime", 1.0
        if stored:
            text = text.strip().replace("T", " ").removesuffix(".000")
        elif self._type == "Boolean":
            text = "false" if text.strip() == "0" else "true"
        elif self._type == "Number" and (number := stored_number(text)):
            code, stored = self._formats.get(self._cell_style(), ""), True
            text = as_date(float(number), self._from_1904) if is_date(code) else number
            scale = scale_of(code)
        self._grid.put(self._row, self._column, text, stored, scale)
        if text and self._struck and self._cell_style() in self._struck:
            self._grid.survey.struck_rows.append(range(self._row, self._row + 1))

    def _cell_style(self) -> str:
        if style := self._cell.get("StyleID") or self._row_style:
            return style
        at = bisect_right(self._column_styles, self._column, key=lambda each: each[0].stop)
        of_column = (
            style for run, style in self._column_styles[at : at + 1] if self._column in run
        )
        return next(of_column, self._table_style) or _DEFAULT_STYLE


def _run(given: Mapping[str, str], next_free: int, more: str) -> range:
    """The rows or columns that an element takes. Its Index counts from 1, and skips empty ones."""
    first, extra = int(given.get("Index", next_free + 1)) - 1, int(given.get(more, 0))
    if first < next_free or extra < 0:
        raise ValueError("one cell lies over another")
    return range(first, first + extra + 1)
