"""A look inside an xlsb file before it is loaded, for the same reasons as in `xlsx`.

Each part is a run of records: a type, a size and the data. Microsoft's [MS-XLSB] describes them.
"""

import struct
from collections.abc import Iterable, Iterator

from valuation.base.errors import InputError
from valuation.reading.formats.archive import SIGNS_OF_DAMAGE, Archive
from valuation.reading.formats.number_formats import BUILT_IN, as_date, is_date, scales_by_style
from valuation.reading.formats.sheet import FROM_1904, Survey, is_wanted

_ROW, _SHORT_NUMBER, _FORMULA_ERROR, _COLUMNS, _MERGE = 0, 2, 11, 60, 176
_FORMAT, _STYLE, _CELL_STYLES, _BOOK_SETTINGS, _SHEET = 44, 47, 617, 153, 156
_FILLED_CELLS, _NUMBERS = range(2, 12), (2, 5, 9)
_RICH_TEXT, _ABRIDGED_CELLS = 62, range(13, 19)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 42: "#N/A"}
_LONGEST_RECORD = 1 << 20
_PAIR = struct.Struct("<II")


def survey(archive: Archive, part: str, only: str | None) -> dict[str, Survey]:
    links = archive.links(part)
    scales, dates = _styles(archive, archive.linked(links, "styles", "xl/styles.bin"))
    if strings := archive.linked(links, "sharedStrings", "xl/sharedstrings.bin"):
        for _ in archive.blocks(strings):
            pass
    surveys, from_1904 = {}, False
    for kind, data in _records(archive.blocks(part)):
        if kind == _BOOK_SETTINGS:
            from_1904 = bool(data[0] & 1)
        elif kind == _SHEET:
            link, end = _text(data, 8)
            name, _end = _text(data, end)
            if is_wanted(name, only):
                found = surveys[name] = Survey(
                    hidden=data[0] != 0, findings=[FROM_1904] * from_1904
                )
                try:
                    records = _records(archive.blocks(links[link].part))
                    _survey_sheet(records, found, scales, dates, from_1904)
                except (InputError, struct.error, *SIGNS_OF_DAMAGE):
                    found.damaged = True
    return surveys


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


def _styles(archive: Archive, part: str | None) -> tuple[dict[int, float], set[int]]:
    """The styles that scale a number, and those that make it a date."""
    codes = dict(BUILT_IN)
    formats: list[int] = []
    for kind, data in _records(archive.blocks(part) if part else ()):
        if kind == _FORMAT:
            codes[int.from_bytes(data[:2], "little")] = _text(data, 2)[0]
        elif kind == _CELL_STYLES:
            formats = []  # Those before it were named styles, which cells do not refer to.
        elif kind == _STYLE:
            formats.append(int.from_bytes(data[2:4], "little"))
    dates = {style for style, each in enumerate(formats) if is_date(codes.get(each, ""))}
    return scales_by_style(formats, codes), dates


def _survey_sheet(
    records: Iterable[tuple[int, bytes]],
    found: Survey,
    scales: dict[int, float],
    dates: set[int],
    from_1904: bool,
) -> None:
    row = 0
    for kind, data in records:
        if kind in _FILLED_CELLS or kind == _RICH_TEXT:
            column, style = _PAIR.unpack_from(data)
            style &= 0xFFFFFF
            if row >= found.rows or column >= found.columns:
                found.reach(row + 1, column + 1)
                if found.oversized:
                    return
            # The reader skips these two kinds of cell, and takes a whole day for a plain number.
            if kind == _FORMULA_ERROR:
                found.patches[row, column] = _ERRORS.get(data[8], "#ERROR")
            elif kind == _RICH_TEXT:
                found.patches[row, column] = _text(data, 9)[0]
            elif kind == _SHORT_NUMBER and style in dates and data[8] & 3 == 2:
                serial = int.from_bytes(data[8:12], "little", signed=True) >> 2
                found.patches[row, column] = as_date(serial, from_1904)
            elif style in scales and kind in _NUMBERS:
                found.scaled[column, scales[style]].append(row)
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
        elif kind in _ABRIDGED_CELLS:
            raise ValueError("a short form of cell, which the reader would leave empty")
