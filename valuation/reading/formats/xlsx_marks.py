"""What people add to an xlsx sheet by hand: struck-out and raised text, and comments on cells."""

import re
from typing import Any, NamedTuple
from xml.etree import ElementTree

from valuation.reading.formats.archive import Archive
from valuation.reading.formats.footnotes import raised

_MOST_COMMENTS = 10_000


class RichText(NamedTuple):
    """`text` is given only if some of it is raised."""

    text: str
    is_struck: bool


def may_be_rich(xml: bytes) -> bool:
    return (b"k" in xml and b"strike" in xml) or (b"A" in xml and b"vertAlign" in xml)


def _is_struck(font: ElementTree.Element) -> bool:
    return any(each.get("val") not in ("0", "false") for each in font.iterfind(".//{*}strike"))


def struck_styles(styles: ElementTree.Element) -> set[int]:
    fonts = styles.iterfind("{*}fonts//{*}font")
    struck = {str(at) for at, font in enumerate(fonts) if _is_struck(font)}
    cells = styles.iterfind("{*}cellXfs/{*}xf")
    return {at for at, style in enumerate(cells) if style.get("fontId") in struck}


def _rich_text(string: ElementTree.Element) -> RichText:
    runs = [
        (run.findtext("{*}t", ""), run.find(".//{*}vertAlign[@val='superscript']") is not None)
        for run in string.iterfind("{*}r")
    ]
    text = string.findtext("{*}t", "") + "".join(raised(text) if up else text for text, up in runs)
    return RichText(text if any(up for _, up in runs) else "", _is_struck(string))


def inline_text(content: bytes) -> RichText:
    """What the XML inside a cell says."""
    cell = ElementTree.fromstring(b"<c>" + re.sub(rb"(</?)[\w.-]+:", rb"\1", content) + b"</c>")
    return _rich_text(next(cell.iter("is"), cell))


def shared_texts(archive: Archive, part: str) -> dict[int, RichText]:
    """The shared strings with struck-out or raised text, by their number."""
    if not sum(map(may_be_rich, archive.chunks(part, b">"))):
        return {}
    parser: Any = ElementTree.XMLPullParser()
    found, count = {}, 0
    for block in archive.blocks(part):
        parser.feed(block)
        for _, string in parser.read_events():
            if string.tag.rpartition("}")[2] == "si":
                if (len(string) > 1 or any(map(len, string))) and any(rich := _rich_text(string)):
                    found[count] = rich
                count += 1
                string.clear()
    return found


def comments(archive: Archive, part: str) -> dict[int, str]:
    """The comments on each line of a sheet. Excel keeps a plain copy of threaded ones too."""
    found: dict[int, str] = {}
    for link in archive.links(part, may_lack=True).values():
        if link.kind != "comments":
            continue
        root = ElementTree.fromstring(archive.read(link.part))
        for comment in root.findall("{*}commentList/{*}comment")[:_MOST_COMMENTS]:
            if line := re.search(r"\d{1,7}", comment.get("ref", "")):
                text = " ".join("".join(comment.itertext()).split())
                found[int(line[0])] = f"{found.get(int(line[0]), '')} {text}".strip()
    return found
