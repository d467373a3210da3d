"""The page on which each chapter starts.

Word shows the page numbers that a file has stored, until the user updates them. So the text is
laid out here as Word will, which the styles' fixed line heights make simple.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from docx.oxml.ns import qn

from valuation.reports.word import styles
from valuation.reports.word.measures import count_lines

_RULE = 0.5  # The line under a row.


class _Box(NamedTuple):
    """A paragraph or a row, in points."""

    height: float
    line: float = 0  # The height of its lines, if a page may end between them.
    before: float = 0
    after: float = 0
    keeps_next: bool = False
    starts_page: bool = False
    bookmark: str = ""
    header: float = 0  # The height of the row that is repeated above it on a new page.


def pages_of_bookmarks(body: Any) -> dict[str, int]:
    boxes = [box for block in body for box in _boxes(block)]
    room = styles.TEXT_HEIGHT.pt
    pages, page, used, gap = {}, 1, 0.0, 0.0
    for at, box in enumerate(boxes):
        top = used + max(gap, box.before)
        is_led = at > 0 and boxes[at - 1].keeps_next
        needed = _least(box) if is_led else _kept_together(boxes, at)
        if used and (box.starts_page or top + (needed if needed < room else _least(box)) > room):
            page, top = page + 1, box.header + box.before * box.starts_page
        pages[box.bookmark] = page
        used, gap = top + box.height, box.after
        while used > room:
            # The lines that do not fit move on, and never one alone.
            moved = max(-(-(used - room) // box.line), 2) * box.line if box.line else used - room
            page, used = page + 1, min(moved, used - 1)
    return pages


def _least(box: _Box) -> float:
    return 2 * box.line if box.line and box.height >= 4 * box.line else box.height


def _kept_together(boxes: list[_Box], at: int) -> float:
    height = 0.0
    while boxes[at].keeps_next and at + 1 < len(boxes) and height < styles.TEXT_HEIGHT.pt:
        height += boxes[at].height + max(boxes[at].after, boxes[at + 1].before)
        at += 1
    return height + _least(boxes[at])


def _boxes(block: Any) -> Iterator[_Box]:
    if block.tag == qn("w:p"):
        yield _paragraph(block, styles.TEXT_WIDTH.pt)
    elif block.tag == qn("w:tbl"):
        widths = [column.w.pt - 2 * styles.CELL_MARGIN for column in block.tblGrid]
        header = 0.0
        for row in block.tr_lst:
            is_header = row.trPr.find(qn("w:tblHeader")) is not None
            cells = [
                _paragraph(cell.p_lst[0], room, is_header)
                for cell, room in zip(row.tc_lst, widths, strict=True)
            ]
            height = max(cell.before + cell.height + cell.after for cell in cells) + _RULE
            yield _Box(height, keeps_next=cells[0].keeps_next, header=header)
            header = height if is_header else header


def _paragraph(paragraph: Any, room: float, is_bold: bool = False) -> _Box:
    look = styles.look_of(paragraph.style)
    pieces = [
        (run.text, styles.SMALL if run.style == "Small" else look.size, run.style == "Strong")
        for run in paragraph.r_lst
    ]
    pieces = [(words, size, bold or is_bold or look.is_bold) for words, size, bold in pieces]
    height = count_lines(pieces, max(room - look.indent, look.size)) * look.line
    if (picture := next(paragraph.iter(qn("wp:extent")), None)) is not None:
        height = picture.cy.pt
    bookmark = paragraph.find(qn("w:bookmarkStart"))
    return _Box(
        height,
        look.line * (picture is None),
        look.before,
        look.after,
        bool(look.keeps_next or paragraph.pPr.keepNext_val),
        bool(paragraph.pPr.pageBreakBefore_val),
        "" if bookmark is None else bookmark.get(qn("w:name")),
    )
