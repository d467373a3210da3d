"""Any text file, workbook or web page as tables of text, under the header found in each.

    table = open_table(path, header_score=lambda cells: "Date" in cells)
    dates = parse_dates(table.columns[0])          # valuation.reading.dates
    prices = parse_numbers(table.columns[1])       # valuation.reading.numbers
    problems = Problems(table)                     # valuation.reading.problems

Nothing is dropped: empty rows, totals and notes under the header are rows like any other. Only a
sheet's long runs of empty rows or columns shrink, so go by `lines` and `label`, not by position.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from valuation.base.errors import InputError, Place
from valuation.base.findings import MOST_OFFERED, Answer
from valuation.base.messages import Text, joined, listing, quoted, suggestion
from valuation.reading import sizes
from valuation.reading.cells.column import Column, Positions, by_letter
from valuation.reading.formats import delimited, framed
from valuation.reading.formats.encoding import about_the_guess, to_utf8
from valuation.reading.formats.footnotes import without_marks
from valuation.reading.formats.sheet import Merged as Merged
from valuation.reading.formats.sheet import Sheet, Unread, covered, is_wanted
from valuation.reading.head_start import importing_pandas
from valuation.reading.source import SourceFile, read_bytes

HeaderScore = Callable[[Sequence[str]], float]

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

_MARKUP = re.compile(
    r"<(?:\?xml|!doctype|!--|(?:html|head|meta|body|style|link|title|table|div|p|h\d|br|center"
    r"|font|form|span|script|(?:ss:)?workbook)[\s/>])"
    r"|(?=[-\w]+:)(?:[^\n]+\n){0,30}?content-type: *(?:multipart/|text/html)",
    re.IGNORECASE,
)


def _no_rows() -> Positions:
    return np.zeros(0, np.int64)


@dataclass(frozen=True, eq=False)
class Table:
    """
    name          The file's name, for messages.
    columns       One for each cell of the header, named by it; a name may be empty or repeated.
    lines         Each row's line in the file, or row number in the sheet, from 1.
    above         The rows above the header that are not empty: their cells, by line.
    overlong      Positions of the rows with more cells than the header. Their cells may have
                  shifted, so never use them: `Problems` reports them.
    short         Positions of the rows with fewer cells. They are padded with empty ones.
    score         The header's score; under 1 when no header was found, or no row follows it.
    other_sheets  Sheets that `open_table` passed over although they have a header too.
    unread_sheets  The workbook's sheets that are too large or damaged: why, by name.
    hidden        Whether the sheet is hidden.
    hidden_rows   Positions of the rows that are hidden or filtered out. They are rows all the same.
    struck_rows   Positions of the rows with struck-out text, in a workbook.
    comments      The comments on its cells, by line, in an xlsx file.
    hidden_columns  Positions in `columns`.
    merged        The merged cells, also those in and above the header. Only the first holds text.
    places        Each column's place in the sheet, from 0, where that is not its position.
    findings       What the user should know about how the file was read.
    """

    name: str
    columns: tuple[Column, ...]
    lines: Positions
    header_line: int = 0
    above: dict[int, list[str]] = field(default_factory=dict)
    overlong: Positions = field(default_factory=_no_rows)
    short: Positions = field(default_factory=_no_rows)
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    score: float = 0
    other_sheets: tuple[str, ...] = ()
    unread_sheets: dict[str, Text] = field(default_factory=dict)
    hidden: bool = False
    struck_rows: Positions = field(default_factory=_no_rows)
    comments: dict[int, str] = field(default_factory=dict)
    hidden_rows: Positions = field(default_factory=_no_rows)
    hidden_columns: tuple[int, ...] = ()
    merged: tuple[Merged, ...] = ()
    findings: tuple[Text, ...] = ()
    source: SourceFile | None = None
    places: dict[int, int] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def header(self) -> list[str]:
        return [column.name for column in self.columns]

    def notes(self, rows: Positions) -> list[str]:
        """Give the titles above the header and these rows, each as one text."""
        lines = [*self.above.values(), *map(self.row, rows.tolist())]
        return [" ".join(filter(None, cells)) for cells in lines]

    @property
    def place(self) -> Text:
        """The file and the sheet, to start a warning with."""
        sheet = self.sheet and Text("sheet {name}", name=quoted(self.sheet))
        return joined([self.name, sheet], ", ")

    @property
    def where(self) -> Place:
        """The file and the sheet, for an InputError."""
        return Place(file=self.name, sheet=self.sheet) if self.sheet else Place(file=self.name)

    def cell(self, column: Column, row: int | np.integer[Any]) -> Place:
        """Where a cell stands and what it holds, for an InputError."""
        line = int(self.lines[row])
        return self.where | Place(line=line, column=column.name, found=column[row])

    def row(self, position: int) -> list[str]:
        """One row's cells. For a few rows only: work on many goes by column."""
        return [column[position] for column in self.columns]

    def label(self, index: int) -> str:
        """A column's header, or its letter when it has none."""
        return self.columns[index].name or by_letter(self.places.get(index, index))


def open_tables(
    path: Path,
    header_score: HeaderScore | None = None,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> list[Table]:
    """Every sheet that is not empty, in the workbook's order; one table for a text file.

    The kind of file follows from its content rather than its name.

    `header_score` gets the cells of each row near the top, for each sheet or possible separator.
    It returns 1 or more for a header, and may return a fraction for a near miss. The first row
    with the best score is the header. If every score is 0, or there is no such function, it is
    the first row that is about as full as the fullest: so the caller can always say which
    headers were found.

    A sheet that cannot be read raises InputError only when no other has a header. Otherwise it
    is in each table's `unread_sheets`, and the caller must say so.
    """
    content = read_bytes(path, sizes.MAX_FILE_BYTES)
    score = header_score or (lambda cells: 0)
    try:
        if content.startswith(_WORKBOOK_MARKS):
            from valuation.reading.formats.workbook import read_sheets

            tables = _from_sheets(read_sheets(content, sheet), score, sheet)
        elif _is_markup(content):
            from valuation.reading.formats import markup

            sheets = markup.read_sheets(content, sheet, encoding, partial(_header_among, score))
            tables = _from_sheets(sheets, score, sheet)
        else:
            with importing_pandas(content):
                tables = [_from_text(content, score, encoding, separator)]
    except InputError as error:
        raise error.at(file=path) from None
    except MemoryError:
        raise InputError(Text("there is not enough memory to read this file."), file=path) from None
    source = SourceFile.of(path, content)
    return [replace(_without_footnotes(table), name=path.name, source=source) for table in tables]


def open_table(
    path: Path,
    header_score: HeaderScore | None = None,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    sheet_key: str = "",
) -> Table:
    """The best of `open_tables`. A visible sheet with a header goes before any hidden one.

    Several sheets with the same best score of 1 or more raise InputError. It offers each of them
    as an answer if `sheet_key` is the path of the setting that chooses one.
    """
    tables = open_tables(path, header_score, sheet=sheet, encoding=encoding, separator=separator)

    def rank(table: Table) -> tuple[bool, float, bool]:
        return table.score >= 1 and not table.hidden, table.score, not table.hidden

    best = max(tables, key=rank)
    if best.unread_sheets:
        raise InputError(next(iter(best.unread_sheets.values())), file=path)
    rivals = [table.sheet or "" for table in tables if rank(table) == rank(best)]
    if len(rivals) > 1 and (best.score >= 1 or header_score is None):
        raise several_sheets(rivals, sheet_key).at(file=path)
    others = (table.sheet or "" for table in tables if table.score >= 1 and table is not best)
    return replace(best, other_sheets=tuple(others))


def several_sheets(names: Sequence[str], key: str) -> InputError:
    """Refuse a workbook in which each of these sheets could be the table."""
    return InputError(
        Text(
            "several sheets hold such a table: {names}. Choose one.",
            names=listing(map(quoted, names)),
        ),
        [
            Answer(Text("Read only sheet {name}", name=quoted(name)), {key: name})
            for name in names[:MOST_OFFERED]
            if key
        ],
    )


def find_header(rows: Sequence[Sequence[str]], score: HeaderScore) -> tuple[float, int]:
    """The best score and the position of its row; a score of -1 when all rows are empty."""
    rows = [row[: sizes.MAX_COLUMNS] for row in rows[: sizes.HEADER_ROWS]]
    filled = [sum(map(bool, row)) for row in rows]
    if not any(filled):
        return -1, 0
    scores = [float(score(row)) if count else 0 for row, count in zip(rows, filled, strict=True)]
    if best := max(scores):
        return best, scores.index(best)
    return 0, next(at for at, count in enumerate(filled) if count > 0.6 * max(filled))


def _header_among(score: HeaderScore, rows: list[list[str]]) -> list[str] | None:
    best, row = find_header(rows, score)
    return rows[row] if best >= 1 else None


def _is_markup(content: bytes) -> bool:
    # Without its zero bytes, UTF-16 reads well enough for this.
    start = content[:4000].replace(b"\0", b"").decode("ascii", errors="ignore")
    return _MARKUP.match(start.lstrip()) is not None


def top_rows(columns: Sequence[Column]) -> list[list[str]]:
    """The rows in which a header may stand."""
    tops = (column.take(slice(sizes.HEADER_ROWS)).text.to_pylist() for column in columns)
    return [list(row) for row in zip(*tops, strict=True)]


def under_header(columns: Sequence[Column], header_row: int) -> Table:
    """The table in a grid whose first row is line 1."""
    rows, body = top_rows(columns), slice(header_row + 1, None)
    return Table(
        name="",
        columns=_named([column.take(body) for column in columns], rows[header_row]),
        lines=np.arange(header_row + 2, len(columns[0]) + 1),
        header_line=header_row + 1,
        above={at + 1: row for at, row in enumerate(rows[:header_row]) if any(row)},
    )


def _named(columns: Sequence[Column], header: Sequence[str]) -> tuple[Column, ...]:
    return tuple(
        replace(column, name=" ".join(name.split()))
        for column, name in zip(columns, header, strict=True)
    )


def _without_footnotes(table: Table) -> Table:
    columns, rows = zip(*map(without_marks, table.columns), strict=True)
    names, marked = without_marks(Column.of(table.header))
    lines = [table.header_line] * bool(len(marked))
    lines += table.lines[np.unique(np.concatenate(rows))].tolist()
    if not lines:
        return table
    finding = Text(
        "A raised mark beside a figure is taken for a footnote and left out, on these lines:"
        " {lines}. See whether the footnote changes the figure.",
        lines=listing(map(str, lines)),
    )
    columns = _named(columns, names.raw.to_pylist())
    return replace(table, columns=columns, findings=(*table.findings, finding))


def _from_text(
    content: bytes, score: HeaderScore, encoding: str | None, separator: str | None
) -> Table:
    text, used = to_utf8(content, encoding)
    text = text if separator else framed.with_bars(text)
    if separator in (None, "|") and framed.is_framed(text):
        text, separator = framed.unframed(text), "|"
    (best, row), sample = max(
        ((find_header(each.rows, score), each) for each in delimited.samples(text, separator)),
        key=lambda candidate: candidate[0][0],
    )
    if best < 0:
        raise InputError(Text("the file is empty, or its first lines are not a table."))
    body = delimited.read_body(text, sample, row)
    starts = [end + 1 for end in (0, *sample.ends)]
    return Table(
        name="",
        columns=_named(body.columns, sample.rows[row]),
        lines=body.lines,
        header_line=starts[row],
        above={starts[at]: cells for at, cells in enumerate(sample.rows[:row]) if any(cells)},
        overlong=body.overlong,
        short=body.short,
        findings=() if encoding else about_the_guess(content, used),
        encoding=used,
        separator=sample.separator,
        score=best,
    )


def _from_sheets(
    sheets: Iterable[Sheet | Unread], score: HeaderScore, only: str | None
) -> list[Table]:
    tables, unread = [], {}
    for sheet in sheets:
        if isinstance(sheet, Unread):
            unread[sheet.name] = sheet.why
            continue
        best, row = find_header(top_rows(sheet.columns), score)
        if best >= 0:
            table = _from_sheet(sheet, row)
            # An empty template loses to a sheet with rows.
            tables.append(replace(table, score=best if len(table) else min(best, 0.99)))
    if unread and not any(table.score >= 1 for table in tables):
        raise InputError(next(iter(unread.values())))
    if not tables:
        raise InputError(
            Text("the workbook is empty.") if only is None else Text("that sheet is empty.")
        )
    return [replace(table, unread_sheets=unread) for table in tables]


def _from_sheet(sheet: Sheet, header_row: int) -> Table:
    table, survey = under_header(sheet.columns, header_row), sheet.survey
    lines, places = survey.kept_rows + 1, survey.kept_columns
    rows = survey.kept_rows[header_row + 1 :]
    spans = np.array(sorted(survey.merged), np.int64).reshape(-1, 4)
    spans[:, 1] = np.minimum(spans[:, 1], lines[-1])
    spans[:, 2] = np.searchsorted(places, spans[:, 2])
    spans[:, 3] = np.searchsorted(places, spans[:, 3], "right") - 1
    return replace(
        table,
        columns=tuple(
            replace(column, shown_in=survey.shown_in(at, column, rows))
            for at, column in zip(places.tolist(), table.columns, strict=True)
        ),
        lines=lines[header_row + 1 :],
        header_line=int(lines[header_row]),
        above={int(lines[line - 1]): cells for line, cells in table.above.items()},
        places={at: place for at, place in enumerate(places.tolist()) if at != place},
        sheet=sheet.name,
        hidden=survey.hidden,
        struck_rows=covered(survey.struck_rows, rows),
        comments=survey.comments,
        hidden_rows=covered(survey.hidden_rows, rows),
        hidden_columns=tuple(covered(survey.hidden_columns, places).tolist()),
        merged=tuple(
            Merged(top, bottom, left, right)
            for top, bottom, left, right in spans.tolist()
            if 0 < top <= bottom and left <= right
        ),
        findings=tuple(dict.fromkeys(survey.findings)),
    )


def sheet_named(tables: Sequence[Table], name: str) -> Table:
    """Pick a sheet among a workbook's tables, or refuse with the reason that it has none."""
    for table in tables:
        if is_wanted(table.sheet or "", name):
            return table
    file = tables[0].name
    for sheet, why in tables[0].unread_sheets.items():
        if is_wanted(sheet, name):
            raise InputError(why, file=file)
    known = [table.sheet or "" for table in tables]
    why = Text(
        "there is no sheet {name} with cells. {hint}",
        name=quoted(name),
        hint=suggestion(name, known),
    )
    raise InputError(why, file=file)
