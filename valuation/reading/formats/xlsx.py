"""A look inside an xlsx or xlsm file before it is loaded.

The workbook reader makes a dense rectangle of each sheet, shows a formula without a result as an
empty cell, and tells nothing of formats or hidden rows. So sizes are checked here first, and the
rest is found in the same pass. A file that the reader would misread or refuse is repaired for it,
and cells that lie far from the others are moved closer.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from string import ascii_uppercase, digits
from xml.etree import ElementTree

import numpy as np

from valuation.base.errors import InputError
from valuation.reading import sizes
from valuation.reading.cells.column import Positions, column_letters
from valuation.reading.formats import xlsx_marks
from valuation.reading.formats.archive import SIGNS_OF_DAMAGE, Archive, Link, packed, relationships
from valuation.reading.formats.number_formats import scales_by_style
from valuation.reading.formats.sheet import (
    FROM_1904,
    NO_RESULT,
    CellCount,
    Survey,
    in_place,
    kept,
    wanted,
)

_USUAL_PARTS = {"sharedStrings": "xl/sharedStrings.xml", "styles": "xl/styles.xml"}
_IS = rb"""\s*=\s*["']"""
_PREFIX = rb"(?:[^\s<>:/]+:)?"
# A row's tag, or a cell's with what it holds.
_CONTENT = rb"(?:(?<=/)>|>([^<]*+(?:<(?!/?" + _PREFIX + rb"(?:c|row)[\s/>])[^<]*+)*+))"
_TAG = re.compile(b"<" + _PREFIX + rb"(c|row)(?=[\s/>])([^>]*+)" + _CONTENT)
_PLACE = re.compile(rb"""(?<![\w:])r""" + _IS + rb"""(?:([A-Za-z]{0,7})(\d{1,12})["'])?""")
_STYLE = re.compile(rb"\ss" + _IS + rb"(\d{1,9})")
_TYPE = re.compile(rb"\st" + _IS + rb"(\w+)")
_VALUE = re.compile(rb"v(?:\s[^>]*)?>\s*(\d{1,12})\s*<")
_HIDDEN = re.compile(rb"\s(?:hidden" + _IS + rb"[1t]|(?:ht|width)" + _IS + rb"""0(?:\.0*)?["'])""")
_COLUMNS = re.compile(b"<" + _PREFIX + rb"col\s[^>]*")
_MERGE = re.compile(
    rb"mergeCell\s[^>]*?ref" + _IS + rb"([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})"
)
# The reader sets memory aside for as many strings as the file says that it has.
_VAST_COUNT = re.compile(rb"uniqueCount" + _IS + rb"""[^"']{8,}["']""")
_FORMULA_END = rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^>]*/>)\s*"
_NO_VALUE = rb"\Z|</(?:\w+:)?c>|<(?:\w+:)?v\s*/>|<(?:\w+:)?v></"
_NEW_ERROR = re.compile(rb"v>#(?!(?:N/A|DIV/0!|NAME\?|NULL!|NUM!|REF!|VALUE!)<)")
_ERROR_TYPE = re.compile(rb"""(<(?:\w+:)?c\s[^>]*?\bt=)["']e["']""")
_BOOK_SETTINGS = re.compile(rb"<(?:\w+:)?workbookPr\b")


def survey(archive: Archive, part: str, only: str | None) -> tuple[dict[str, Survey], bytes | None]:
    """The wanted sheets' surveys by name, and a repaired copy of the file if it needs one."""
    book, links = archive.read(part), archive.links(part)
    root = ElementTree.fromstring(book)
    shared = {
        usual: found
        for kind, usual in _USUAL_PARTS.items()
        if (found := archive.linked(links, kind, usual.lower()))
    }
    rich, is_vast = {}, False
    strings = shared.get("xl/sharedStrings.xml", "")
    if strings:
        rich = xlsx_marks.shared_texts(archive, strings)
        is_vast = _VAST_COUNT.search(next(archive.blocks(strings))) is not None
    styles = ElementTree.Element("styleSheet")
    if "xl/styles.xml" in shared:
        styles = ElementTree.fromstring(archive.read(shared["xl/styles.xml"]))
    scales, struck = _scales(styles), xlsx_marks.struck_styles(styles)
    # Programs that cannot calculate store 0 for each formula, and ask Excel to do it on opening.
    uncalculated = re.search(rb'fullCalcOnLoad="(1|true)"', book) is not None
    from_1904 = any(each.get("date1904") in ("1", "true") for each in root.findall("{*}workbookPr"))
    repair = (
        is_vast
        or part != "xl/workbook.xml"
        or any(usual.lower() != found for usual, found in shared.items())
        or (from_1904 and len(_BOOK_SETTINGS.findall(book)) > 1)
    )
    surveys, count = {}, CellCount()
    sheets: dict[str, Iterator[bytes] | None] = {}
    listed = root.findall("{*}sheets/{*}sheet")
    names = set(wanted([sheet.get("name", "") for sheet in listed], only))
    if not listed:
        raise LookupError("no sheets")
    for sheet in listed:
        name = sheet.get("name", "")
        link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        sheets.setdefault(link, None)
        if name in names and name not in surveys:
            scan = _Scan(scales, struck, rich, uncalculated)
            found_in_sheet = surveys[name] = scan.sheet(archive, links.get(link))
            found_in_sheet.hidden = sheet.get("state", "visible") != "visible"
            found_in_sheet.findings += [FROM_1904] * from_1904
            if found_in_sheet.rows and not found_in_sheet.fault(name):
                count.add(found_in_sheet.cells)
                found_in_sheet.comments = xlsx_marks.comments(archive, links[link].part)
                chunks = scan.moved(archive.chunks(links[link].part, b"row>"))
                sheets[link] = _errors_as_text(chunks)
                repair |= scan.needs_repair or not links[link].part.startswith("xl/worksheets/")
    if not repair:
        return surveys, None
    parts = {usual: archive.blocks(found) for usual, found in shared.items()}
    if is_vast:
        parts["xl/sharedStrings.xml"] = (
            _VAST_COUNT.sub(b"", each) for each in archive.blocks(strings)
        )
    return surveys, _repaired(book, parts, sheets)


def _repaired(
    book: bytes, shared: dict[str, Iterator[bytes]], sheets: dict[str, Iterator[bytes] | None]
) -> bytes:
    """The workbook with every part under its usual name."""
    # The reader takes an extension's workbookPr for the real one, and so forgets 1904.
    book = re.sub(rb"<((?:\w+:)?extLst)\b.*</\1>", b"", book, count=1, flags=re.DOTALL)
    links = {
        link: Link("worksheet", f"worksheets/sheet{at}.xml") for at, link in enumerate(sheets, 1)
    }
    parts: dict[str, Iterable[bytes]] = {
        "_rels/.rels": [relationships({"rId1": Link("officeDocument", "xl/workbook.xml")})],
        "xl/workbook.xml": [book],
        "xl/_rels/workbook.xml.rels": [relationships(links)],
        **shared,
    }
    return packed(parts | {f"xl/{links[link].part}": rows or [] for link, rows in sheets.items()})


def _errors_as_text(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """The reader gives up on a sheet that has an error younger than itself, such as #SPILL!."""
    return (_ERROR_TYPE.sub(rb'\1"str"', chunk) if b"#" in chunk else chunk for chunk in chunks)


def _scales(root: ElementTree.Element) -> dict[int, float]:
    codes = {
        int(each.get("numFmtId", 0)): each.get("formatCode", "")
        for each in root.iterfind("{*}numFmts/{*}numFmt")
    }
    styles = root.iterfind("{*}cellXfs/{*}xf")
    return scales_by_style((int(style.get("numFmtId", 0)) for style in styles), codes)


@lru_cache(maxsize=4096)
def _column_index(letters: bytes) -> int:
    return (_column_index(letters[:-1]) + 1) * 26 + letters[-1] - 65 if letters else -1


def _up_to(last: str, signs: str) -> str:
    """A pattern for the column letters or row numbers that do not come after `last`.

    >>> _up_to("AC", ascii_uppercase)
    '(?:[A-Z]{1,1}+(?![A-Z])|A[A-B][A-Z]{0}|AC)'
    """
    one = f"[{signs[0]}-{signs[-1]}]"
    shorter = [f"{one}{{1,{len(last) - 1}}}+(?!{one})"] * (len(last) > 1)
    lower = [
        f"{last[:at]}[{signs[0]}-{chr(ord(sign) - 1)}]{one}{{{len(last) - at - 1}}}"
        for at, sign in enumerate(last)
        if sign != signs[0]
    ]
    return f"(?:{'|'.join([*shorter, *lower, last])})"


def _one_of(numbers: Collection[int]) -> bytes:
    """A pattern for at least these numbers."""
    return rb"\d+" if len(numbers) > 200 else b"(?:%s)" % b"|".join(b"%d" % n for n in numbers)


def _tags(chunk: bytes, row: int) -> Iterator[tuple[re.Match[bytes], int, int]]:
    """Each row and cell, with its row and column from 1. A row has column 0."""
    column = 0
    for tag in _TAG.finditer(chunk):
        place = _PLACE.search(tag[2])
        if place and not (place[2] and int(place[2]) and bool(place[1]) == (tag[1] == b"c")):
            raise ValueError("no such place")
        if tag[1] == b"row":
            row, column = int(place[2]) if place else row + 1, 0
        elif place:
            row, column = int(place[2]), _column_index(place[1].upper()) + 1
        else:
            row, column = max(row, 1), column + 1
        yield tag, row, column


class _Scan:
    """One pass over a sheet. Each search starts with one rare byte, which is much the quickest.

    Rows in Excel's own spelling are skimmed. Any others are visited cell by cell, which is fifty
    times as slow.
    """

    def __init__(
        self,
        scales: dict[int, float],
        struck: set[int],
        rich: dict[int, xlsx_marks.RichText],
        uncalculated: bool,
    ) -> None:
        self.found, self.needs_repair = Survey(), False
        self._scales, self._struck, self._rich = scales, struck, rich
        zero = rb"|<(?:\w+:)?v>0</" if uncalculated else b""
        self._no_result = re.compile(_FORMULA_END + b"(?:" + _NO_VALUE + zero + b")")
        self._styles = {*scales, *struck}
        self._rows: set[int] = set()
        self._columns: set[int] = set()
        self._skimmed_rows: list[Positions] = []
        # For each chunk, the row before it, and its last row if it was skimmed.
        self._chunks: list[tuple[int, int]] = []

    def sheet(self, archive: Archive, link: Link | None) -> Survey:
        found = self.found
        try:
            if link is None:
                raise LookupError
            self._read(archive.chunks(link.part, b"row>"))
        except (InputError, *SIGNS_OF_DAMAGE):
            found.damaged = True
        rows = np.concatenate([np.fromiter(self._rows, np.int64), *self._skimmed_rows])
        found.keep(rows, self._columns)
        self.needs_repair |= found.cells < found.rows * found.columns
        return found

    def moved(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        """The sheet with each filled cell at its position among the kept rows and columns."""
        found, unmoved = self.found, in_place(self.found.kept_rows)
        is_whole = found.cells == found.rows * found.columns
        letters = {at + 1: column_letters(to).encode() for to, at in enumerate(found.kept_columns)}
        for chunk, (before, last_row) in zip(chunks, self._chunks, strict=True):
            if is_whole or 0 < last_row <= unmoved:
                yield chunk
                continue
            pieces, end = list[bytes](), 0
            for tag, row, column in _tags(chunk, before):
                if column and tag[3] and tag[3].strip():
                    line = row if row <= unmoved else found.kept_rows.searchsorted(row)
                    place = b' r="%s%d"' % (letters[column], line)
                    pieces += chunk[end : tag.start(2)], place, _PLACE.sub(b"", tag[2])
                    end = tag.end(2)
            yield b"".join([*pieces, chunk[end:]])

    def _read(self, chunks: Iterable[bytes]) -> None:
        row = width = skimmed = 0
        for chunk in chunks:
            place = _PLACE.match(chunk, chunk.rfind(b'<row r="') + 5)
            last_row = int(place[2] or 0) if place else 0
            is_close = 0 < last_row - row <= len(chunk) // 30
            if is_close and self._is_usual(chunk, last_row, max(width, 1)):
                self._chunks.append((row, last_row))
                if re.search(rb"<(?:v|is|f)\b", chunk):  # More than formatting.
                    self._skimmed_rows.append(np.arange(row, last_row))
                    self._columns.add(0)
                    self.found.reach(last_row, max(width, 1))
                    skimmed += last_row - row
                self._skim(chunk)
                row = last_row
            else:
                self._chunks.append((row, 0))
                row = self._visit(chunk, row)
                width = in_place(kept(np.fromiter(self._columns, np.int64), sizes.SPARE_COLUMNS))
            self._around_the_cells(chunk)
            if (len(self._rows) + skimmed) * len(self._columns) > 2 * sizes.MAX_SHEET_CELLS:
                break

    def _around_the_cells(self, chunk: bytes) -> None:
        if b"#" in chunk and _NEW_ERROR.search(chunk):
            self.needs_repair = True
        if b"m" in chunk and b"cols" in chunk:
            for tag in filter(_HIDDEN.search, _COLUMNS.findall(chunk)):
                ends = dict(re.findall(rb"\b(min|max)" + _IS + rb"(\d{1,9})", tag))
                first = int(ends.get(b"min", 0))
                self.found.hidden_columns.append(range(first - 1, int(ends.get(b"max", first))))
        if b"C" in chunk:
            for left, top, right, bottom in _MERGE.findall(chunk):
                first, last = _column_index(left), _column_index(right)
                self.found.merge(int(top) - 1, first, int(bottom) - int(top) + 1, last - first + 1)

    def _is_usual(self, chunk: bytes, last_row: int, width: int) -> bool:
        """Whether each row and filled cell names its place first, and lies within these bounds."""
        place = _up_to(column_letters(width - 1), ascii_uppercase) + _up_to(str(last_row), digits)
        unusual = rf'<c(?! r="{place}")(?=[\s>])(?![^>]*/>)'
        has_formula = b"f" in chunk and b"<f" in chunk
        return not (
            0 in self._styles  # A cell of the first style does not name it.
            or re.search(unusual.encode(), chunk)
            or (b":" in chunk and re.search(rb":(?:c|row)[\s>]", chunk))
            or (has_formula and self._no_result.search(chunk))
            or xlsx_marks.may_be_rich(chunk)
            or (_may_hide(chunk) and re.search(rb'<row(?! r="\d)', chunk))
        )

    def _skim(self, chunk: bytes) -> None:
        if _may_hide(chunk):
            rows = re.findall(rb'<row r="(\d{1,12})"[^>]*?' + _HIDDEN.pattern, chunk)
            self.found.hidden_rows += (range(row - 1, row) for row in map(int, rows))
        # What a cell that is worth a look has in its tag, or just after it.
        signs = [b"s" + _IS + _one_of(self._styles) + b"[\"']"] * bool(self._styles)
        signs += [rb">\s*<v[^>]*>\s*" + _one_of(self._rich) + rb"\s*<"] * bool(self._rich)
        if signs := [sign for sign in signs if re.search(sign, chunk)]:
            cell = rb'<c r="([A-Z]+)(\d+)"(?=[^>]*?(?:' + b"|".join(signs) + rb"))([^>]*+)"
            for letters, row, attributes, content in re.findall(cell + _CONTENT, chunk):
                if content.strip():
                    self._note(int(row) - 1, _column_index(letters), attributes, content)

    def _visit(self, chunk: bytes, row: int) -> int:
        found, before = self.found, row
        is_plain = not (self._styles or self._rich or xlsx_marks.may_be_rich(chunk))
        has_empty_formulas = self._no_result.search(chunk) is not None
        for tag, row, column in _tags(chunk, before):
            if not column:
                if _HIDDEN.search(tag[2]):
                    found.hidden_rows.append(range(row - 1, row))
            elif tag[3] and tag[3].strip():
                self._rows.add(row - 1)
                self._columns.add(column - 1)
                if row > found.rows or column > found.columns:
                    found.reach(row, column)
                if not is_plain:
                    self._note(row - 1, column - 1, tag[2], tag[3])
                # A formula of type "str" has a result: the empty text.
                if (
                    has_empty_formulas
                    and self._no_result.search(tag[3])
                    and _type(tag[2]) != b"str"
                ):
                    found.patches[row - 1, column - 1] = NO_RESULT
        return row

    def _note(self, row: int, column: int, attributes: bytes, content: bytes) -> None:
        found, kind, rich = self.found, _type(attributes), None
        style = int(named[1]) if (named := _STYLE.search(attributes)) else 0
        if kind == b"n" and style in self._scales:
            found.scaled[column][self._scales[style]].append(row)
        elif kind == b"s" and self._rich and (value := _VALUE.search(content)):
            rich = self._rich.get(int(value[1]))
        elif kind == b"inlineStr" and xlsx_marks.may_be_rich(content):
            rich = xlsx_marks.inline_text(content)
        if rich and rich.text:
            found.patches[row, column] = rich.text
        if style in self._struck or (rich and rich.is_struck):
            found.struck_rows.append(range(row, row + 1))


def _type(attributes: bytes) -> bytes:
    return named[1] if (named := _TYPE.search(attributes)) else b"n"


def _may_hide(chunk: bytes) -> bool:
    return b"h" in chunk and (b"hidden" in chunk or bool(re.search(b"ht" + _IS + b"0", chunk)))
