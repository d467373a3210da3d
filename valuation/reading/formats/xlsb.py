"""The sheets of an xlsb file.

Each part is a run of records: a type, a size and the data. Microsoft's [MS-XLSB] describes them.
"""

import struct
from collections.abc import Iterable, Iterator

from valuation.base.errors import InputError
from valuation.reading import sizes
from valuation.reading.formats.archive import SIGNS_OF_DAMAGE, Archive
from valuation.reading.formats.footnotes import with_runs
from valuation.reading.formats.grid import ERRORS, Grid, number_text
from valuation.reading.formats.number_formats import BUILT_IN, as_date, is_date, scales_by_style
from valuation.reading.formats.sheet import FROM_1904, wanted

_ROW, _COLUMNS, _MERGE, _END_OF_CELLS, _BOOK_SETTINGS, _SHEET = 0, 60, 176, 146, 153, 156
_STRING, _FONT, _FORMAT, _STYLE, _CELL_STYLES, _START_OF_CELLS = 19, 43, 44, 47, 617, 145
_SHORT_NUMBER, _SHARED_TEXT, _RICH_TEXT, _ABRIDGED_CELLS = 2, 7, 62, range(13, 19)
# A cell's own record, and that of a formula with such a result.
_BOOLEANS, _NUMBERS, _TEXTS = (4, 10), (5, 9), (6, 8)
_FILLED_CELLS = frozenset([*range(2, 12), _RICH_TEXT])
_TIMES = (18, 19, 20, 21, 45, 47)
_LONGEST_RECORD = 1 << 20
_PAIR, _DOUBLE = struct.Struct("<II"), struct.Struct("<d")


def read(archive: Archive, part: str, only: str | None) -> Iterator[tuple[str, Grid]]:
    links, book, sheets = archive.links(part), _Book(), {}
    if styles := archive.linked(links, "styles", "xl/styles.bin"):
        book.read_styles(_records(archive.blocks(styles)))
    if strings := archive.linked(links, "sharedStrings", "xl/sharedstrings.bin"):
        records = _records(archive.blocks(strings))
        book.strings = [book.rich_text(data) for kind, data in records if kind == _STRING]
    for kind, data in _records(archive.blocks(part)):
        if kind == _BOOK_SETTINGS:
            book.from_1904 = bool(data[0] & 1)
        elif kind == _SHEET:
            link, end = _text(data, 8)
            sheets[_text(data, end)[0]] = link, data[0] != 0
    for name in wanted(list(sheets), only):
        grid = Grid()
        link, grid.survey.hidden = sheets[name]
        grid.survey.findings += [FROM_1904] * book.from_1904
        try:
            book.read_sheet(_records(archive.blocks(links[link].part)), grid)
        except (InputError, *SIGNS_OF_DAMAGE):
            grid.survey.damaged = True
        yield name, grid


def _records(blocks: Iterable[bytes]) -> Iterator[tuple[int, bytes]]:
    """The type and the size are written seven bits to a byte; the eighth says that more follow."""
    held = b""
    for block in blocks:
        held, start = held + block, 0
        try:
            while True:
                kind, at = held[start], start + 1
                if kind > 127:
                    kind, at = kind & 127 | held[at] << 7, at + 1
                size, shift = held[at] & 127, 7
                while held[at] > 127 and shift < 28:
                    at += 1
                    size, shift = size | (held[at] & 127) << shift, shift + 7
                if size > _LONGEST_RECORD or not (size or kind):
                    raise ValueError("no such record")
                if at + 1 + size > len(held):
                    break
                start = at + 1 + size
                yield kind, held[at + 1 : start]
        except IndexError:
            pass  # The record goes on in the next block.
        held = held[start:]
    if held:
        raise EOFError


def _text(data: bytes, at: int) -> tuple[str, int]:
    """A text, and where it ends."""
    length = int.from_bytes(data[at : at + 4], "little", signed=True)
    end = at + 4 + 2 * max(length, 0)
    return data[at + 4 : end].decode("utf-16-le", errors="replace"), end


def _short_number(data: bytes) -> float:
    """Thirty bits of an integer or a double, and whether that is a hundred times the number."""
    bits = int.from_bytes(data[8:12], "little", signed=True)
    value = bits >> 2 if bits & 2 else _DOUBLE.unpack(struct.pack("<4xi", bits & ~3))[0]
    return value / 100 if bits & 1 else value


class _Book:
    """What the sheets share."""

    def __init__(self) -> None:
        self.from_1904 = False
        self.strings: list[tuple[str, bool]] = []
        self._scales: dict[int, float] = {}
        self._dates: set[int] = set()
        self._struck: set[int] = set()
        self._struck_fonts: set[int] = set()
        self._raised_fonts: set[int] = set()

    def read_styles(self, records: Iterable[tuple[int, bytes]]) -> None:
        codes, fonts = dict(BUILT_IN), []
        styles: list[tuple[int, int]] = []
        for kind, data in records:
            if kind == _FORMAT:
                codes[int.from_bytes(data[:2], "little")] = _text(data, 2)[0]
            elif kind == _FONT:
                fonts.append(data)
            elif kind == _CELL_STYLES:
                styles = []  # Those before it were named styles, which cells do not refer to.
            elif kind == _STYLE:
                styles.append(struct.unpack_from("<HH", data, 2))
        self._struck_fonts = {at for at, font in enumerate(fonts) if font[2] & 8}
        self._raised_fonts = {at for at, font in enumerate(fonts) if font[6] == 1}
        self._scales = scales_by_style((code for code, _ in styles), codes)
        for at, (code, font) in enumerate(styles):
            if code in _TIMES or is_date(codes.get(code, "")):
                self._dates.add(at)
            if font in self._struck_fonts:
                self._struck.add(at)

    def rich_text(self, data: bytes) -> tuple[str, bool]:
        """The text, and whether any of it is struck out."""
        text, end = _text(data, 1)
        if not data[0] & 1:
            return text, False
        count = int.from_bytes(data[end : end + 4], "little")
        runs = list(struct.iter_unpack("<HH", data[end + 4 : end + 4 + 4 * count]))
        is_struck = any(font in self._struck_fonts for _, font in runs)
        return with_runs(text, runs, self._raised_fonts), is_struck

    def read_sheet(self, records: Iterable[tuple[int, bytes]], grid: Grid) -> None:
        found, row, cells, is_open = grid.survey, 0, 0, False
        for kind, data in records:
            if kind in _FILLED_CELLS:
                self._put(grid, row, kind, data)
                if (cells := cells + 1) > sizes.MAX_SHEET_CELLS:
                    return
            elif kind == _ROW:
                row = int.from_bytes(data[:4], "little")
                if data[11] & 0x10:
                    found.hidden_rows.append(range(row, row + 1))
            elif kind == _COLUMNS and data[16] & 1:
                first, last = _PAIR.unpack_from(data)
                found.hidden_columns.append(range(first, last + 1))
            elif kind == _MERGE:
                top, bottom, left, right = struct.unpack_from("<4I", data)
                found.merge(top, left, bottom - top + 1, right - left + 1)
            elif kind in (_START_OF_CELLS, _END_OF_CELLS):
                is_open = kind == _START_OF_CELLS
            elif kind in _ABRIDGED_CELLS:
                raise ValueError("a short form of cell, which [MS-XLSB] does not describe")
        found.damaged = is_open

    def _put(self, grid: Grid, row: int, kind: int, data: bytes) -> None:
        at, style = _PAIR.unpack_from(data)
        style, is_struck = style & 0xFFFFFF, False
        if kind == _SHORT_NUMBER or kind in _NUMBERS:
            value = _DOUBLE.unpack_from(data, 8)[0] if kind in _NUMBERS else _short_number(data)
            if style in self._dates:
                grid.put(row, at, as_date(value, self.from_1904))
            else:
                grid.put(row, at, number_text(value), True, self._scales.get(style, 1))
        elif kind in _BOOLEANS:
            grid.put(row, at, "true" if data[8] else "false", True)
        else:
            if kind == _SHARED_TEXT:
                text, is_struck = self.strings[_PAIR.unpack_from(data, 4)[1]]
            elif kind == _RICH_TEXT:
                text, is_struck = self.rich_text(data[8:])
            else:
                text = _text(data, 8)[0] if kind in _TEXTS else ERRORS.get(data[8], "#ERROR")
            grid.put(row, at, text)
        if is_struck or style in self._struck:
            grid.survey.struck_rows.append(range(row, row + 1))
