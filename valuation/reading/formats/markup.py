"""Web pages, web archives (MHTML) and XML that ledgers save as spreadsheets, under any suffix."""

import codecs
import email
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from email.errors import CloseBoundaryNotFoundDefect
from html import unescape
from typing import Any

from lxml import etree

from valuation.base.errors import InputError
from valuation.base.findings import Question, ask
from valuation.base.messages import Text, number
from valuation.reading import sizes
from valuation.reading.formats.encoding import about_the_guess, to_utf8
from valuation.reading.formats.grid import Grid, as_sheets
from valuation.reading.formats.sheet import DAMAGED, FROM_1904, Sheet, Unread, wanted
from valuation.reading.formats.web_page import WebPage, class_rules
from valuation.reading.formats.xml_2003 import NAMESPACE, XmlSheets

# The header among a table's first rows, or None.
FindHeader = Callable[[list[list[str]]], Sequence[str] | None]

_HEAD_BYTES = 100_000
_FEED_BYTES = 1 << 16
# A table without a header, of fewer rows than this, is a title for the one that follows.
_TITLE_ROWS = 10
_CHARSET = re.compile(
    rb"""<(?:meta[^>]{0,200}charset|\?xml[^>]{0,50}encoding)=["']?([-\w]+)""", re.I
)
# A table's tags, except in a comment, a script or the like. Unclosed, that takes the rest.
_TABLE_TAG = re.compile(
    rb"<(?:!--(?!-?>).*?(?:--!?>|(?P<open_comment>\Z))"
    rb"|(?P<unseen>script|style|title|textarea|select|noscript|template|iframe|xml|xmp)"
    rb"(?=[\s>])(?![^>]*/>).*?(?:</(?P=unseen)|(?P<open>\Z))"
    rb"|(?P<end>/?)table(?=[\s>])[^>]*>?(?=(?P<more>\s*<(?:t[rdh]|tbody|tfoot)\b)?))",
    re.IGNORECASE | re.DOTALL,
)
_PAGE_END = re.compile(rb"</(?:body|html)\s*>", re.IGNORECASE)
_STRAY_END = ask(
    Text(
        "The web page closes more tables than it opens, so rows may have ended up outside their"
        " table. Check that all were read."
    ),
    about="stray end tag",
)
_NO_END = ask(
    Text(
        "The web page stops without its closing tags, so it may be cut off. Check that its last"
        " row is the last of the export."
    ),
    about="cut off",
)


def read_sheets(
    content: bytes, only: str | None, encoding: str | None, find_header: FindHeader
) -> list[Sheet | Unread]:
    if len(content) > sizes.MAX_MARKUP_BYTES:
        raise InputError(
            Text(
                "the file has {count} bytes; the limit for a web page or XML is"
                " {max_markup_bytes}. Export it as CSV or xlsx.",
                count=number(len(content)),
                max_markup_bytes=number(sizes.MAX_MARKUP_BYTES),
            )
        )
    try:
        grids = _grids(content, encoding, find_header)
    except InputError:
        raise
    except (etree.LxmlError, ValueError, OverflowError, RecursionError):
        raise InputError(DAMAGED) from None
    if not any(grid.survey.columns > 1 for grid in grids.values()):
        raise InputError(
            Text("this is a web page or XML without a table. Open it in Excel and save it as xlsx.")
        )
    names = [""] if list(grids) == [""] else wanted(list(grids), only)
    return list(map(_unless_too_wide, as_sheets((name, grids[name]) for name in names)))


def _unless_too_wide(sheet: Sheet | Unread) -> Sheet | Unread:
    if isinstance(sheet, Unread) or len(sheet.columns) <= sizes.MAX_COLUMNS:
        return sheet
    why = Text(
        "a table has {columns} columns; the limit is {max_columns}.",
        columns=number(len(sheet.columns)),
        max_columns=number(sizes.MAX_COLUMNS),
    )
    return Unread(sheet.name or "", why)


def _grids(content: bytes, encoding: str | None, find_header: FindHeader) -> dict[str, Grid]:
    if re.match(rb"(?:\xef\xbb\xbf)?\s*[A-Za-z][-\w]*:", content):
        return _web_archive(content.removeprefix(codecs.BOM_UTF8).lstrip(), encoding, find_header)
    text, used, guessed = _decoded(content, encoding, None)
    _check_size([text])
    if NAMESPACE in text[:_HEAD_BYTES] and re.search(rb"<(\w+:)?Workbook\b", text[:_HEAD_BYTES]):
        sheets = XmlSheets()
        options = {"resolve_entities": False, "load_dtd": False, "no_network": True}
        _feed(etree.XMLParser(target=sheets, encoding="utf-8", **options), text)
        grids = sheets.grids
    else:
        grids = _named("", _web_page(text, {}, _is_from_1904(text), find_header))
    for grid in grids.values():
        grid.survey.findings += about_the_guess(content, used) if guessed else ()
    return grids


def _decoded(content: bytes, given: str | None, charset: str | None) -> tuple[bytes, str, bool]:
    """The text as UTF-8, its encoding, and whether that is a guess.

    Programs often declare one encoding and write another, so valid Unicode is taken as such.
    """
    text, used = to_utf8(content, given)
    if given or used.startswith("utf"):
        return text, used, False
    declared = _CHARSET.search(content[:_HEAD_BYTES])
    if charset := charset or (declared[1].decode() if declared else None):
        # As in browsers, Latin-1 stands for the Windows code page, which has the euro sign.
        charset = "cp1252" if charset.lower() in ("iso-8859-1", "latin1") else charset
        with suppress(InputError):
            return *to_utf8(content, charset), False
    return text, used, True


def _check_size(texts: Iterable[bytes]) -> None:
    texts = list(texts)
    for what, found, limit in (
        (
            Text("tags", context="counted"),
            sum(text.count(b"<") for text in texts),
            4 * sizes.MAX_MARKUP_CELLS,
        ),
        (
            Text("cells", context="counted"),
            _occurrences(texts, b"<td", b"<th", b"<Cell", b"<ss:Cell"),
            sizes.MAX_MARKUP_CELLS,
        ),
        (
            Text("rows", context="counted"),
            _occurrences(texts, b"<tr", b"<Row", b"<ss:Row"),
            sizes.MAX_ROWS,
        ),
    ):
        if found > limit:
            raise InputError(
                Text(
                    "the file has {found} {what}; the limit is {limit}. Export it as CSV or xlsx.",
                    found=number(found),
                    what=what,
                    limit=number(limit),
                )
            )


def _occurrences(texts: list[bytes], *tags: bytes) -> int:
    return sum(text.count(form) for text in texts for tag in tags for form in {tag, tag.upper()})


def _feed(parser: Any, text: bytes) -> None:
    text = text.removeprefix(codecs.BOM_UTF8).lstrip()
    for at in range(0, len(text), _FEED_BYTES):
        parser.feed(text[at : at + _FEED_BYTES])
    if text:
        parser.close()


def _is_from_1904(text: bytes) -> bool:
    return b"<x:Date1904" in text[:_HEAD_BYTES]


def _web_page(
    text: bytes, rules: dict[str, str], from_1904: bool, find_header: FindHeader
) -> list[Grid]:
    if b"<frameset" in text:
        return []  # It only points to the pages with the sheets.
    text, doubts = _with_whole_tables(text)
    page = WebPage(rules, from_1904, by_excel=b"office:excel" in text[:_HEAD_BYTES])
    _feed(etree.HTMLParser(target=page, encoding="utf-8", no_network=True), text)
    grids = _stacked(page.blocks, find_header)
    for grid in grids:
        grid.survey.findings += [FROM_1904] * from_1904 + doubts
    return grids


def _with_whole_tables(text: bytes) -> tuple[bytes, list[Question]]:
    """The page without end tags that would close a table too early, and what is still in doubt."""
    depth, is_open, is_nested, early = 0, False, False, []
    for tag in _TABLE_TAG.finditer(text):
        if tag["end"] is not None:
            depth, is_open = depth + (-1 if tag["end"] else 1), not tag["end"]
            is_nested |= depth > 1
            early += [tag.span()] * bool(tag["end"] and tag["more"])
        elif b"" in tag.group("open", "open_comment") and re.search(rb"(?i)<t[rd]\b", tag[0]):
            raise InputError(
                Text(
                    "the web page opens {tag} and does not close it, which hides the rows after"
                    " it. Export it again.",
                    tag="<" + (tag["unseen"] or b"!--").decode(),
                )
            )
    start, end = (
        max(map(text.lower().rfind, tags))
        for tags in ((b"<html", b"<body"), (b"</html", b"</body"))
    )
    if is_open or (depth > 0 and end <= start):
        raise InputError(Text("the web page ends in the middle of a table. Export it again."))
    if len(early) > -depth:
        early = []  # In a cell, a table may rightly be followed by the next row.
    ends = [0, *(at for span in early for at in span), len(text)]
    text = b"".join(text[first:last] for first, last in zip(ends[::2], ends[1::2], strict=True))
    doubts = [_NO_END] * (end < start) + [_STRAY_END] * (is_nested and depth + len(early) < 0)
    return _PAGE_END.sub(b"", text), doubts


def _stacked(blocks: list[Grid], find_header: FindHeader) -> list[Grid]:
    """The tables as sheets. Lines of text and a list's further pages join their table."""
    sheets: list[Grid] = []
    hidden: list[Grid] = []
    lines: list[Grid] = []
    header: Sequence[str] | None = None
    for block in blocks:
        if not block.survey.rows:
            continue
        if block.survey.hidden:
            hidden.append(block)
            continue
        if block.survey.columns == 1:
            lines.append(block)
            continue
        own = find_header(block.top_rows())
        if not sheets:
            joins = False
        elif header is None:
            joins = sheets[-1].survey.rows < _TITLE_ROWS
        else:
            joins = own == header if own else block.survey.columns == sheets[-1].survey.columns
        if not joins:
            sheets.append(Grid())
            header = None
        for each in [*lines, block]:
            sheets[-1].extend(each)
        header, lines = header or own, []
    for line in lines if sheets else ():
        sheets[-1].extend(line)
    return sheets + hidden


def _named(name: str, grids: list[Grid]) -> dict[str, Grid]:
    if len(grids) == 1:
        return {name: grids[0]}
    return {f"{name or 'Table'} {at}": grid for at, grid in enumerate(grids, 1)}


def _web_archive(content: bytes, encoding: str | None, find_header: FindHeader) -> dict[str, Grid]:
    """Excel writes a part that lists the sheets, one for each sheet, and one with their styles."""
    pages: list[tuple[str, bytes]] = []
    rules: dict[str, str] = {}
    findings: list[Text] = []
    for part in email.message_from_bytes(content).walk():
        findings += [_NO_END] * any(
            isinstance(d, CloseBoundaryNotFoundDefect) for d in part.defects
        )
        payload = part.get_payload(decode=True)
        if not isinstance(payload, bytes):
            continue
        file = str(part.get("Content-Location", "")).strip().rpartition("/")[2]
        if part.get_content_type() == "text/css":
            rules |= class_rules(payload.decode("latin-1"))
        elif part.get_content_type() == "text/html" and file != "tabstrip.htm":
            text, used, guessed = _decoded(payload, encoding, part.get_content_charset())
            findings += about_the_guess(payload, used) if guessed else ()
            pages.append((file, text))
    _check_size(text for _, text in pages)
    index = pages[0][1] if pages else b""
    listed = re.findall(
        r'<x:Name>([^<]*)</x:Name>\s*<x:WorksheetSource HRef="([^"]*)', index.decode()
    )
    names = {source.rpartition("/")[2]: unescape(name) for name, source in listed}
    grids: dict[str, Grid] = {}
    for at, (file, text) in enumerate(pages, 1):
        found = _web_page(text, rules, _is_from_1904(index), find_header)
        for grid in found:
            grid.survey.hidden |= re.search(rb"<x:Visible>Sheet\w*Hidden", text) is not None
            grid.survey.findings += findings
        name = names.get(file, "" if len(pages) == 1 else f"Page {at}")
        grids |= _named(f"{name} ({at})" if name in grids else name, found)
    return grids
