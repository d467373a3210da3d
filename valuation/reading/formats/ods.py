"""A look inside an ods file before it is loaded, for the same reasons as in `xlsx`."""

import re
from bisect import bisect_right
from html import unescape

from valuation.reading.formats.archive import Archive
from valuation.reading.formats.sheet import NO_RESULT, Survey

_TAG = re.compile(
    rb"<table:(table|table-row|table-column|(?:covered-)?table-cell)(?=[\s/>])([^>]*)>"
)
_STYLE_START = re.compile(rb"<(?=style:style\s|number:\w+-style\s)")
_FOLDED_AWAY = re.compile(rb'table:visibility="(?:collapse|filter)')
# How a style leads on to the one that formats a positive number, in order of precedence.
_REFERENCES = (b"apply-style-name", b"data-style-name", b"parent-style-name")


def _attribute(text: bytes, name: bytes) -> bytes:
    return text.partition(b":" + name + b'="')[2].partition(b'"')[0]


def _count(attributes: bytes, name: bytes) -> int:
    return int(_attribute(attributes, name) or 1)


def _styles(archive: Archive) -> dict[bytes, bytes]:
    """Each style's XML by its name."""
    texts = [next(archive.chunks("content.xml", b"table-row>")).partition(b"<office:body")[0]]
    if "styles.xml" in archive:
        texts.insert(0, archive.read("styles.xml"))
    styles = (style for text in texts for style in _STYLE_START.split(text)[1:])
    return {_attribute(style, b"name"): style.partition(b"</style:style>")[0] for style in styles}


def _scale(styles: dict[bytes, bytes], name: bytes) -> float:
    style = b""
    for _ in range(10):
        style = styles.get(name, b"")
        references = _REFERENCES[1:] if style.startswith(b"style:") else _REFERENCES[:1]
        name = next(filter(None, (_attribute(style, each) for each in references)), b"")
        if not name:
            break
    return float(_attribute(style, b"display-factor") or 1)


def survey(archive: Archive) -> dict[str, Survey]:
    styles = _styles(archive)
    scales = {name: scale for name in styles if (scale := _scale(styles, name)) != 1}
    surveys: dict[str, Survey] = {}
    found, row, next_row, column = Survey(), 0, 0, 0
    column_ends: list[int] = []
    column_styles: list[bytes] = []

    def scale_of_cell(attributes: bytes, at: int) -> float | None:
        if b'value-type="percentage"' in attributes:
            return 0.01
        place = bisect_right(column_ends, at)
        default = column_styles[place] if place < len(column_styles) else b""
        return scales.get(_attribute(attributes, b"style-name") or default)

    for chunk in archive.chunks("content.xml", b"table-row>"):
        may_scale = bool(scales) or b'"percentage"' in chunk
        for tag, attributes in _TAG.findall(chunk):
            repeated = b"-repeated" in attributes and re.search(rb'-repeated="(\d+)', attributes)
            times = int(repeated[1]) if repeated else 1
            if tag == b"table":
                name = unescape(_attribute(attributes, b"name").decode())
                found = surveys[name] = Survey()
                style = styles.get(_attribute(attributes, b"style-name"), b"")
                found.hidden = b'table:display="false"' in style
                next_row, column_ends, column_styles = 0, [], []
            elif tag == b"table-column":
                first = column_ends[-1] if column_ends else 0
                column_ends.append(first + times)
                column_styles.append(_attribute(attributes, b"default-cell-style-name"))
                if _FOLDED_AWAY.search(attributes):
                    found.hidden_columns.append(range(first, first + times))
            elif tag == b"table-row":
                row, next_row, column = next_row, next_row + times, 0
                if _FOLDED_AWAY.search(attributes):
                    found.hidden_rows.append(range(row, next_row))
            else:
                _note_cell(found, attributes, row, column)
                if b"value" in attributes or b"table:formula" in attributes:
                    found.reach(next_row, column + times)
                    if found.oversized:
                        # The reader loads every sheet on opening, so none can be passed over.
                        found.check(next(reversed(surveys), ""))
                if may_scale and b":value=" in attributes:
                    for at in range(column, column + times):
                        if own := scale_of_cell(attributes, at):
                            found.scaled[at, own].extend(range(row, next_row))
                column += times
    return surveys


def _note_cell(found: Survey, attributes: bytes, row: int, column: int) -> None:
    if b'value-type="error"' in attributes:
        found.patches[row, column] = "#ERROR"
    elif b"table:formula" in attributes and not re.search(
        rb'value=|value-type="string"', attributes
    ):
        found.patches[row, column] = NO_RESULT
    if b"-spanned" in attributes:
        rows = _count(attributes, b"number-rows-spanned")
        found.merge(row, column, rows, _count(attributes, b"number-columns-spanned"))
