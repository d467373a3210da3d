"""What the documents of every version must show: the value on top, signed, and in the workbook.

These places are part of the dossier's format, so a later version keeps them.
"""

import datetime
import re
import zipfile
from collections.abc import Iterator
from typing import get_args

from lxml import etree, html

from valuation.base import limits
from valuation.base.messages import Language, Text, euros
from valuation.reports.content.value.engagement import statement
from valuation.reports.content.value.summary import conclusion
from valuation.reports.dossier import manifest, office

_HIDDEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)


def in_document(name: str, content: bytes, day: datetime.date, value: float) -> Iterator[Text]:
    try:
        if name == manifest.WORKBOOK:
            yield from _in_workbook(content, value)
        else:
            found = _of_page(content) if name == manifest.PAGE else _of_word(content)
            yield from _in_report(found, day, value)
    except (*office.BROKEN, etree.ParserError):
        yield Text("does not open")


def _opened(content: bytes) -> zipfile.ZipFile:
    archive = office.package(content)
    if sum(part.file_size for part in archive.infolist()) > limits.MAX_DOSSIER_BYTES:
        raise ValueError
    for part in ("[Content_Types].xml", "_rels/.rels", *archive.namelist()):
        if part.endswith((".xml", ".rels")):
            for _ in office.elements(archive, part):
                pass
    return archive


def _in_workbook(content: bytes, value: float) -> Iterator[Text]:
    archive = _opened(content)
    for part in office.sheets(archive).values():
        archive.getinfo(part)
    cell = office.named_cell(archive, "value")
    is_right = isinstance(cell.value, float) and abs(cell.value - value) < 0.01 + 1e-9 * abs(value)
    if not (is_right and cell.formula):
        yield Text("shows another value than the dossier's result")


def _of_word(content: bytes) -> list[office.Paragraph]:
    return [each for each in office.paragraphs(_opened(content)) if each.text]


def _of_page(content: bytes) -> list[office.Paragraph]:
    page = html.document_fromstring(content, html.HTMLParser(encoding="utf-8"))
    for each in page.xpath("//body//*[@hidden or @style or self::template]"):
        if (
            each.get("style") is None
            or "hidden" in each.attrib
            or _HIDDEN.search(each.get("style"))
        ):
            each.drop_tree()
    return [
        office.Paragraph(each.get("class", "").title(), " ".join(each.text_content().split()))
        for each in page.iter("p")
    ]


def _in_report(found: list[office.Paragraph], day: datetime.date, value: float) -> Iterator[Text]:
    def forms(words: Text) -> set[str]:
        return {" ".join(words.to(language).split()) for language in get_args(Language)}

    def beginning_as(words: Text) -> set[str]:
        starts = tuple(re.split(r"\d|€|EUR", each)[0] for each in forms(words))
        return {each.text for each in found if each.text.startswith(starts)}

    headlines = {each.text for each in found if each.style == "Amount"}
    rounded, signed = conclusion(value), statement(day, euros(value, 2))
    if not headlines or headlines - forms(euros(value)) or beginning_as(rounded) - forms(rounded):
        yield Text("shows another value than the dossier's result")
    if not beginning_as(signed) or beginning_as(signed) - forms(signed):
        yield Text("does not give the dossier's value and date in the sentence to sign")
