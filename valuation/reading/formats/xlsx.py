"""A look inside an xlsx or xlsm file before it is loaded.

The workbook reader makes a dense rectangle of each sheet, shows a formula without a result as an
empty cell, and tells nothing of formats or hidden rows. So sizes are checked here first, and the
rest is found in the same pass. A file that the reader would misread or refuse is repaired for it.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from xml.etree import ElementTree

from valuation.base.errors import InputError
from valuation.reading import sizes
from valuation.reading.cells.column import column_letters
from valuation.reading.formats import xlsx_marks
from valuation.reading.formats.archive import SIGNS_OF_DAMAGE, Archive, Link, packed, relationships
from valuation.reading.formats.number_formats import scales_by_style
from valuation.reading.formats.sheet import FROM_1904, NO_RESULT, Survey, is_wanted

_USUAL_PARTS = {"sharedStrings": "xl/sharedStrings.xml", "styles": "xl/styles.xml"}
_CELL = re.compile(rb"<(?:\w+:)?(c|row)\b([^>]*?)(/?)>(?=(<(?!/(?:\w+:)?c>)|\s)?)")
_PLACE = re.compile(rb"""\br=["']([A-Z]{0,7})(\d{1,12})""")
_STYLE = re.compile(rb"""\bs=["'](\d{1,9})""")
_NO_NUMBER = rb"""\bt=["'][^n]"""
_HIDDEN = rb"""\s(?:hidden=["'][1t]|(?:ht|width)=["']0(?:\.0*)?["'])"""
_HIDDEN_ROW = re.compile(rb"<row(?=[^>]*" + _HIDDEN + rb')[^>]*? r="(\d{1,12})')
_HIDDEN_COLUMNS = re.compile(rb"<(?:\w+:)?col(?=\s)[^>]*" + _HIDDEN + rb"[^>]*")
_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})""")
_FORMULA_END = rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^>]*/>)\s*"
_NO_VALUE = rb"</(?:\w+:)?c>|<(?:\w+:)?v\s*/>|<(?:\w+:)?v></"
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
    for each in shared.values():
        for _ in archive.chunks(each, b">"):
            pass
    styles = ElementTree.Element("styleSheet")
    if "xl/styles.xml" in shared:
        styles = ElementTree.fromstring(archive.read(shared["xl/styles.xml"]))
    scales, struck = _scales(styles), xlsx_marks.struck_styles(styles)
    # Programs that cannot calculate store 0 for each formula, and ask Excel to do it on opening.
    uncalculated = re.search(rb'fullCalcOnLoad="(1|true)"', book) is not None
    from_1904 = any(each.get("date1904") in ("1", "true") for each in root.findall("{*}workbookPr"))
    repair = (
        part != "xl/workbook.xml"
        or any(usual.lower() != found for usual, found in shared.items())
        or (from_1904 and len(_BOOK_SETTINGS.findall(book)) > 1)
    )
    surveys = {}
    sheets: dict[str, Iterator[bytes] | None] = {}
    for sheet in root.iterfind("{*}sheets/{*}sheet"):
        name = sheet.get("name", "")
        link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        sheets[link] = None
        if is_wanted(name, only):
            scan = _Scan(scales, uncalculated)
            found_in_sheet = surveys[name] = scan.sheet(archive, links.get(link))
            found_in_sheet.hidden = sheet.get("state", "visible") != "visible"
            found_in_sheet.findings += [FROM_1904] * from_1904
            if found_in_sheet.rows and not (found_in_sheet.damaged or found_in_sheet.oversized):
                found_in_sheet.struck_rows = xlsx_marks.struck_rows(
                    archive, links[link].part, struck
                )
                found_in_sheet.comments = xlsx_marks.comments(archive, links[link].part)
                sheets[link] = _errors_as_text(archive.chunks(links[link].part, b"row>"))
                repair |= scan.new_errors or not links[link].part.startswith("xl/worksheets/")
    if not repair:
        return surveys, None
    parts = {usual: archive.blocks(found) for usual, found in shared.items()}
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


class _Scan:
    """One pass over a sheet. Each search starts with one rare byte, which is much the quickest."""

    def __init__(self, scales: dict[int, float], uncalculated: bool) -> None:
        self.found, self.scales, self.new_errors = Survey(), scales, False
        zero = rb"|<(?:\w+:)?v>0</" if uncalculated else b""
        self.no_result = re.compile(_FORMULA_END + b"(?:" + _NO_VALUE + zero + b")")
        self.scaling_style = re.compile(b' s="(' + b"|".join(b"%d" % s for s in scales) + b')"')

    def sheet(self, archive: Archive, link: Link | None) -> Survey:
        try:
            if link is None:
                raise LookupError
            self._read(archive.chunks(link.part, b"row>"))
        except (InputError, *SIGNS_OF_DAMAGE):
            self.found.damaged = True
        return self.found

    def _read(self, chunks: Iterable[bytes]) -> None:
        found, row = self.found, 0
        for chunk in chunks:
            place = _PLACE.match(chunk, chunk.rfind(b'<row r="') + 5)
            last_row = int(place[2]) if place else 0
            if last_row and not re.search(rb"<(?:v|is|f)\b", chunk):
                row = last_row  # Only formatting.
                self._skim(chunk)
            elif 0 < last_row * found.columns <= sizes.MAX_SHEET_CELLS and self._is_usual(chunk):
                row = last_row
                found.reach(row, found.columns)
                self._skim(chunk)
            else:
                row = self._visit_cells(chunk, row)
            if found.oversized:
                break
            self._around_the_cells(chunk)

    def _around_the_cells(self, chunk: bytes) -> None:
        if b"#" in chunk and _NEW_ERROR.search(chunk):
            self.new_errors = True
        if b"m" in chunk and b"cols>" in chunk:
            for tag in _HIDDEN_COLUMNS.findall(chunk):
                ends = dict(re.findall(rb"""\b(min|max)=["'](\d{1,9})""", tag))
                first = int(ends.get(b"min", 0))
                self.found.hidden_columns.append(range(first - 1, int(ends.get(b"max", first))))
        if b"C" in chunk:
            for left, top, right, bottom in _MERGE.findall(chunk):
                first, last = _column_index(left), _column_index(right)
                self.found.merge(int(top) - 1, first, int(bottom) - int(top) + 1, last - first + 1)

    def _is_usual(self, chunk: bytes) -> bool:
        """Whether these rows need no visit cell by cell, which is fifty times as slow."""
        last = column_letters(self.found.columns - 1)
        beyond = [f"[A-Z]{{{len(last) + 1}}}"] + [
            f"{last[:at]}[{chr(ord(letter) + 1)}-Z][A-Z]{{{len(last) - at - 1}}}"
            for at, letter in enumerate(last)
            if letter != "Z"
        ]
        unusual = rf'<c(?: r="(?:{"|".join(beyond)})[^/>]*>|(?! r="))'
        has_formula = b"f" in chunk and b"<f" in chunk
        return not (
            0 in self.scales  # A cell of the first style does not name it.
            or re.search(unusual.encode(), chunk)
            or (has_formula and self.no_result.search(chunk))
        )

    def _skim(self, chunk: bytes) -> None:
        if b"h" in chunk and (b"hidden=" in chunk or b' ht="0' in chunk):
            rows = map(int, _HIDDEN_ROW.findall(chunk))
            self.found.hidden_rows += (range(row - 1, row) for row in rows)
        if self.scales and self.scaling_style.search(chunk):
            cell = rb'<c r="([A-Z]{1,3})(\d+)"(?: t="n")?' + self.scaling_style.pattern
            for letters, row, style in re.findall(cell + b"(?![^>]*" + _NO_NUMBER + b")", chunk):
                scale = self.scales[int(style)]
                self.found.scaled[_column_index(letters), scale].append(int(row) - 1)

    def _visit_cells(self, chunk: bytes, row: int) -> int:
        found, column = self.found, 0
        empty_formulas = [match.start() for match in self.no_result.finditer(chunk)][::-1]
        previous = None
        for tag in _CELL.finditer(chunk + b"<row/>"):
            while empty_formulas and empty_formulas[-1] < tag.start():
                empty_formulas.pop()
                # A formula of type "str" has a result: the empty text.
                if previous and b't="str"' not in previous[2]:
                    found.patches[row - 1, column - 1] = NO_RESULT
            if tag.start() >= len(chunk):
                break
            place, previous = _PLACE.search(tag[2]), tag
            if tag[1] == b"row":
                row, column = int(place[2]) if place else row + 1, 0
                if re.search(_HIDDEN, tag[2]):
                    found.hidden_rows.append(range(row - 1, row))
                continue
            column += 1
            if place:
                row, column = int(place[2]), _column_index(place[1]) + 1
            if not tag[3] and tag[4]:
                found.reach(row, column)
                if self.scales and not re.search(_NO_NUMBER, tag[2]):
                    style = _STYLE.search(tag[2])
                    if scale := self.scales.get(int(style[1]) if style else 0):
                        found.scaled[column - 1, scale].append(row - 1)
        return row
