"""Text with separators, split into columns. Every row keeps its line number."""

import csv
import io
import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from valuation.base.errors import InputError
from valuation.base.messages import Text, number
from valuation.reading import sizes
from valuation.reading.cells.column import Column, Positions

SEPARATORS = ("\t", ";", "|", ",")
_BLOCK_BYTES = 1 << 18
_SAMPLE_BYTES = 400_000
_SAMPLE_ROWS = 3 * sizes.HEADER_ROWS


@dataclass(frozen=True)
class Sample:
    """The first rows of a text as one separator splits them, and the line after each."""

    separator: str
    rows: list[list[str]]
    ends: list[int]

    def usual_width(self, start: int = 0) -> tuple[int, int]:
        """The commonest number of cells in a row, if above one, and how many rows have it."""
        widths = Counter(len(row) for row in self.rows[start:] if len(row) > 1)
        return widths.most_common(1)[0] if widths else (1, 0)


@dataclass(frozen=True)
class Body:
    """The rows under the header, and those among them with too many or too few cells."""

    columns: list[Column]
    lines: Positions
    overlong: Positions
    short: Positions


def samples(content: bytes, separator: str | None) -> list[Sample]:
    """A sample for each separator that the text may have, the most regular first."""
    text = content[:_SAMPLE_BYTES].decode(errors="ignore").lstrip("\ufeff")
    declared = re.match(r'"?sep=([ -~\t])', text, re.IGNORECASE)
    separator = separator or (declared[1] if declared else None)
    found = [_sample(text, each) for each in ([separator] if separator else SEPARATORS)]
    return sorted(found, key=lambda sample: -sample.usual_width()[1])


def _sample(text: str, separator: str) -> Sample:
    rows, ends = [], []
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        for row in islice(reader, _SAMPLE_ROWS):
            rows.append([cell.strip() for cell in row])
            ends.append(reader.line_num)
    except csv.Error:
        pass  # An endless cell. Reading the body reports it, with its line.
    return Sample(separator, rows, ends)


def read_body(content: bytes, sample: Sample, header_row: int) -> Body:
    """All that follows the header, as one column for each of its cells."""
    separator, first_line = sample.separator, sample.ends[header_row] + 1
    named = len(sample.rows[header_row])
    width = max(named, sample.usual_width(header_row + 1)[0])
    start = 0
    for _ in range(first_line - 1):
        start = content.find(b"\n", start) + 1 or len(content)
    if f'{separator} "'.encode() in content[start : start + _SAMPLE_BYTES]:
        content, start = _close_up_quotes(content[start:], separator), 0
    line_count = _count_lines(content, start)
    check_size(line_count, width)

    cells, ragged = _split(pa.py_buffer(content)[start:], separator, width)
    counts = np.full(len(cells[0]) + len(ragged), width, np.int16)
    overlong = np.zeros(len(counts), bool)
    breaks = np.zeros(len(counts), np.int32)
    unclosed = np.zeros(len(counts), bool)
    if ragged:
        rows = np.fromiter(ragged, np.int64)
        split = [_split_line(text, separator) for text in ragged.values()]
        counts[rows] = [min(len(row), width + 1) for row in split]
        # Beside commas, even an empty extra cell may mean that "1250,50" was cut in two.
        overlong[rows] = [
            len(row) > width and any(map(str.strip, row[0 if separator == "," else width :]))
            for row in split
        ]
        unclosed[rows] = [not row for row in split]
        cells = _with_rows(cells, rows, split)
    if len(counts) != line_count:
        for column in cells:
            inside = np.asarray(pc.count_substring(column, "\n"))
            breaks += inside
            # A stray quote swallows the lines up to the next one, separators and all.
            spanning = np.flatnonzero(inside)
            swallowed = np.asarray(pc.count_substring(column.take(spanning), separator))
            unclosed[spanning[swallowed >= max(named - 1, 1)]] = True
    lines = np.arange(first_line, first_line + len(counts))
    if breaks.any():
        lines += np.cumsum(breaks) - breaks
    if unclosed.any():
        raise InputError(
            Text(
                'this opens a quote (") that it does not close, so the lines after it would vanish'
                " into one cell. Remove the quote, or close it."
            ),
            line=int(lines[unclosed][0]),
        )
    columns = [Column("", column) for column in cells]
    for extra in columns[named:]:
        overlong |= ~extra.blank
    return Body(columns[:named], lines, np.flatnonzero(overlong), np.flatnonzero(counts < named))


def _close_up_quotes(content: bytes, separator: str) -> bytes:
    """Arrow sees no quoted cell in `a, "b"`. Cells that are quoted already are left as they are."""
    mark = re.escape(separator).encode()
    return re.sub(rb"(?:^|(?<=[\n" + mark + rb'])) *("[^"]*(?:""[^"]*)*")', rb"\1", content)


def _count_lines(content: bytes, start: int) -> int:
    return content.count(b"\n", start) + (start < len(content) and not content.endswith(b"\n"))


def check_size(rows: int, width: int) -> None:
    for what, found, limit in (
        (Text("rows", context="counted"), rows, sizes.MAX_ROWS),
        (Text("columns", context="counted"), width, sizes.MAX_COLUMNS),
        (Text("cells", context="counted"), rows * width, sizes.MAX_TEXT_CELLS),
    ):
        if found > limit:
            raise InputError(
                Text(
                    "the file has {found} {what}; the limit is {limit}.",
                    found=number(found),
                    what=what,
                    limit=number(limit),
                )
            )


def _split(body: pa.Buffer, separator: str, width: int) -> tuple[list[pa.Array], dict[int, str]]:
    """The columns of the rows that have `width` cells, and the other rows' text by position."""
    ragged: dict[int, str] = {}
    if not body.size:
        return [pa.array([], pa.string())] * width, ragged

    def set_aside(row: Any) -> str:
        ragged[row.number - 1] = row.text
        return "skip"

    names = [str(index) for index in range(width)]

    def read(block_size: int) -> pa.Table:
        ragged.clear()
        return arrow_csv.read_csv(
            pa.BufferReader(body),
            # Arrow numbers the ragged rows only when it works on one thread.
            arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=block_size),
            arrow_csv.ParseOptions(
                delimiter=separator,
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=set_aside,
            ),
            arrow_csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string()), check_utf8=False
            ),
        )

    try:
        table = read(_BLOCK_BYTES)
    except pa.ArrowInvalid:
        table = read(body.size + 16)  # A cell outgrew a block, as after an unclosed quote.
    return [c.chunk(0) if c.num_chunks == 1 else c.combine_chunks() for c in table.columns], ragged


def _split_line(text: str, separator: str) -> list[str]:
    """No cells at all when a quote runs on to the end of the file."""
    if '"' not in text:
        return text.split(separator)
    try:
        # The added line becomes a row of its own only if every quote was closed.
        rows = list(csv.reader([text + "\n", "end"], delimiter=separator))
    except csv.Error:
        return []
    return rows[0] if len(rows) == 2 else []


def _with_rows(cells: list[pa.Array], rows: Positions, split: list[list[str]]) -> list[pa.Array]:
    """The columns with the ragged rows put back in their places, padded or cut."""
    is_ragged = np.zeros(len(cells[0]) + len(rows), bool)
    is_ragged[rows] = True
    order = np.empty(len(is_ragged), np.int64)
    order[~is_ragged] = np.arange(len(cells[0]))
    order[rows] = np.arange(len(cells[0]), len(order))
    return [
        pa.concat_arrays(
            [column, pa.array([row[at] if at < len(row) else "" for row in split], pa.string())]
        ).take(order)
        for at, column in enumerate(cells)
    ]
