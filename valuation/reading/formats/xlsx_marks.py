"""What people add to an xlsx sheet by hand: struck-out rows, and comments on cells."""

import re
from xml.etree import ElementTree

from valuation.reading.formats.archive import Archive

_MOST_COMMENTS = 10_000


def struck_styles(styles: ElementTree.Element) -> list[int]:
    fonts = (font.find("{*}strike") for font in styles.iterfind("{*}fonts/{*}font"))
    struck = {
        str(at)
        for at, strike in enumerate(fonts)
        if strike is not None and strike.get("val") not in ("0", "false")
    }
    cells = styles.iterfind("{*}cellXfs/{*}xf")
    return [at for at, style in enumerate(cells) if style.get("fontId") in struck]


def struck_rows(archive: Archive, part: str, styles: list[int]) -> list[range]:
    """The rows, from 0, with a filled cell in one of these styles."""
    if not styles:
        return []
    either = b"|".join(b"%d" % style for style in styles)
    cell = re.compile(rb'<c r="[A-Z]{1,3}(\d{1,7})"(?: t="\w+")? s="(?:%s)"[^/>]*><[vif]' % either)
    rows = {int(row) for chunk in archive.chunks(part, b"row>") for row in cell.findall(chunk)}
    return [range(row - 1, row) for row in sorted(rows)]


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
