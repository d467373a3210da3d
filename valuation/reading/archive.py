"""A look inside an xlsx or ods file before it is loaded.

The workbook reader makes a dense rectangle of each sheet and shows a formula without a result as
an empty cell. So sizes are checked here first, and such cells are found here.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import unescape
from xml.etree import ElementTree

from valuation.errors import InputError
from valuation.reading import sizes
from valuation.reading.column import column_letters
from valuation.text import quoted

NO_RESULT = "#FORMULA WITHOUT RESULT"
DAMAGED = "the workbook is damaged, or it is not one. Open it in Excel and save it as xlsx."

_SIGNS_OF_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    SyntaxError,
    LookupError,
    RuntimeError,
    EOFError,
    ValueError,
    OSError,
)
_CHUNK_BYTES = 1 << 20
_XLSX_CELL = re.compile(rb"<(?:\w+:)?(c|row)\b([^>]*?)(/?)>(?=(<(?!/(?:\w+:)?c>)|\s)?)")
_XLSX_PLACE = re.compile(rb"""\br=["']([A-Z]{0,7})(\d{1,12})""")
_FORMULA_END = rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^>]*/>)\s*"
_NO_VALUE = rb"</(?:\w+:)?c>|<(?:\w+:)?v\s*/>|<(?:\w+:)?v></"
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^>]*)>")


@dataclass
class Survey:
    """How far a sheet's filled cells reach, and the cells that only seem empty, counted from 0."""

    rows: int = 0
    columns: int = 0
    faults: dict[tuple[int, int], str] = field(default_factory=dict)

    def reach(self, rows: int, columns: int) -> None:
        self.rows, self.columns = max(self.rows, rows), max(self.columns, columns)

    def check(self, sheet: str) -> None:
        if self.rows * self.columns > sizes.MAX_SHEET_CELLS or self.rows > sizes.MAX_ROWS:
            raise InputError(
                f"sheet {quoted(sheet)} reaches to row {self.rows:,} and column"
                f" {column_letters(self.columns - 1)}, which is {self.rows * self.columns:,} cells;"
                f" the limit is {sizes.MAX_SHEET_CELLS:,}. Delete stray cells far from the table"
                " (Ctrl+End finds them), or save the sheet as CSV."
            )


def survey(content: bytes, only: str | None) -> dict[str, Survey]:
    """Each sheet's survey by name; of an xlsx file, `only` that sheet's when it is given."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            if unpacked > sizes.MAX_UNPACKED_BYTES:
                raise InputError(
                    f"the workbook unpacks to {unpacked:,} bytes; the limit is"
                    f" {sizes.MAX_UNPACKED_BYTES:,}. Save the sheet as CSV."
                )
            if "content.xml" in archive.namelist():
                return _survey_ods(archive)
            return _survey_xlsx(archive, only)
    except InputError:
        raise
    except _SIGNS_OF_DAMAGE:
        raise InputError(DAMAGED) from None


def _chunks(archive: zipfile.ZipFile, name: str, row_end: bytes) -> Iterator[bytes]:
    """A member in pieces that end with a row. zipfile refuses one that lies about its size."""
    with archive.open(name) as member:
        held: list[bytes] = []
        # A sheet's first piece is visited cell by cell, so it is small.
        while chunk := member.read(_CHUNK_BYTES if held else _CHUNK_BYTES // 32):
            end = chunk.rfind(row_end)
            if end < 0:
                held.append(chunk)
                if len(held) > 64:
                    raise InputError(DAMAGED)
                continue
            end += len(row_end)
            yield b"".join([*held, chunk[:end]])
            held = [chunk[end:]]
        yield b"".join(held)


def _survey_xlsx(archive: zipfile.ZipFile, only: str | None) -> dict[str, Survey]:
    members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    book = b"".join(_chunks(archive, members["xl/workbook.xml"], b"\0"))
    links = b"".join(_chunks(archive, members["xl/_rels/workbook.xml.rels"], b"\0"))
    targets = {link.get("Id"): link.get("Target", "") for link in ElementTree.fromstring(links)}
    for part in {"xl/sharedstrings.xml", "xl/styles.xml"} & members.keys():
        for _ in _chunks(archive, members[part], b">"):
            pass
    # Programs that cannot calculate store 0 for each formula, and ask Excel to do it on opening.
    uncalculated = re.search(rb'fullCalcOnLoad="(1|true)"', book) is not None
    no_result = re.compile(
        _FORMULA_END + b"(?:" + _NO_VALUE + (rb"|<(?:\w+:)?v>0</" if uncalculated else b"") + b")"
    )
    surveys = {}
    for sheet in ElementTree.fromstring(book).iterfind("{*}sheets/{*}sheet"):
        name = sheet.get("name", "")
        if only is None or name.strip().casefold() == only.strip().casefold():
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            path = "xl/" + targets[link].lstrip("/").removeprefix("xl/")
            surveys[name] = _survey_sheet(archive, members[path.lower()], no_result)
    return surveys


def _survey_sheet(archive: zipfile.ZipFile, member: str, no_result: re.Pattern[bytes]) -> Survey:
    found, row = Survey(), 0
    for chunk in _chunks(archive, member, b"row>"):
        place = _XLSX_PLACE.match(chunk, chunk.rfind(b'<row r="') + 5)
        last_row = int(place[2]) if place else 0
        if last_row and not re.search(rb"<(?:v|is|f)\b", chunk):
            row = last_row  # Only formatting.
        elif 0 < last_row * found.columns <= sizes.MAX_SHEET_CELLS and _stays_within(
            chunk, found.columns, no_result
        ):
            row = last_row
            found.reach(row, found.columns)
        else:
            row = _visit_cells(chunk, row, found, no_result)
        if found.rows * found.columns > sizes.MAX_SHEET_CELLS:
            break
    return found


def _stays_within(chunk: bytes, columns: int, no_result: re.Pattern[bytes]) -> bool:
    """Whether these rows need no visit cell by cell, which is fifty times as slow."""
    last = column_letters(columns - 1)
    beyond = [f"[A-Z]{{{len(last) + 1}}}"] + [
        f"{last[:at]}[{chr(ord(letter) + 1)}-Z][A-Z]{{{len(last) - at - 1}}}"
        for at, letter in enumerate(last)
        if letter != "Z"
    ]
    unusual = rf'<c(?: r="(?:{"|".join(beyond)})[^/>]*>|(?! r="))'
    # Looking for one byte is much quicker than for two, and most sheets have no "f" at all.
    has_formula = b"f" in chunk and b"<f" in chunk
    return not (re.search(unusual.encode(), chunk) or (has_formula and no_result.search(chunk)))


def _visit_cells(chunk: bytes, row: int, found: Survey, no_result: re.Pattern[bytes]) -> int:
    column = 0
    empty_formulas = [match.start() for match in no_result.finditer(chunk)][::-1]
    previous = None
    for tag in _XLSX_CELL.finditer(chunk + b"<row/>"):
        while empty_formulas and empty_formulas[-1] < tag.start():
            empty_formulas.pop()
            # A formula of type "str" has a result: the empty text.
            if previous and b't="str"' not in previous[2]:
                found.faults[row - 1, column - 1] = NO_RESULT
        if tag.start() >= len(chunk):
            break
        place, previous = _XLSX_PLACE.search(tag[2]), tag
        if tag[1] == b"row":
            row, column = int(place[2]) if place else row + 1, 0
            continue
        column += 1
        if place:
            row, column = int(place[2]), 0
            for letter in place[1]:
                column = 26 * column + letter - 64
        if not tag[3] and tag[4]:
            found.reach(row, column)
    return row


def _survey_ods(archive: zipfile.ZipFile) -> dict[str, Survey]:
    surveys: dict[str, Survey] = {}
    found, row, next_row, column = Survey(), 0, 0, 0
    for chunk in _chunks(archive, "content.xml", b"table-row>"):
        for tag, attributes in _ODS_TAG.findall(chunk):
            repeated = b"-repeated" in attributes and re.search(rb'-repeated="(\d+)', attributes)
            times = int(repeated[1]) if repeated else 1
            if tag == b"table":
                name = re.search(rb'table:name="([^"]*)', attributes)
                found, next_row = Survey(), 0
                surveys[unescape(name[1].decode()) if name else ""] = found
            elif tag == b"table-row":
                row, next_row, column = next_row, next_row + times, 0
            else:
                if b'value-type="error"' in attributes:
                    found.faults[row, column] = "#ERROR"
                elif b"table:formula" in attributes and not re.search(
                    rb'value=|value-type="string"', attributes
                ):
                    found.faults[row, column] = NO_RESULT
                column += times
                if b"value" in attributes or b"table:formula" in attributes:
                    found.reach(next_row, column)
    # The reader loads every sheet of an ods file on opening.
    for sheet, each in surveys.items():
        each.check(sheet)
    return surveys
