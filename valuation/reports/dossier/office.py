"""What a Word file or a workbook holds, read as a stream: it came from the other party."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any, NamedTuple

from lxml import etree

# What reading a damaged or invented file may raise.
BROKEN = (
    *(zipfile.BadZipFile, zlib.error, etree.XMLSyntaxError),
    *(LookupError, ValueError, EOFError, RuntimeError, StopIteration),
)
_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_SIGNS = {f"{_W}br": " ", f"{_W}tab": " ", f"{_W}noBreakHyphen": "-"}
_RELATION = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"


class Paragraph(NamedTuple):
    style: str
    text: str  # As far as its own formatting shows it.


class Cell(NamedTuple):
    formula: str
    value: str | float


def package(content: bytes) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(content))
    methods = {member.compress_type for member in archive.infolist()}
    # Programs disagree on which of two parts with one name they show.
    is_unique = len({name.casefold() for name in archive.namelist()}) == len(archive.filelist)
    if not is_unique or methods - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise zipfile.BadZipFile
    return archive


def elements(archive: zipfile.ZipFile, part: str, tag: str | None = None) -> Iterator[Any]:
    """Give each element once it has ended, and then forget it."""
    with archive.open(part) as stream:
        for _, element in etree.iterparse(stream, resolve_entities=False):
            is_wanted = tag is None or element.tag.rpartition("}")[2] == tag
            if is_wanted:
                yield element
            if is_wanted or element.tag.endswith("}row"):
                element.clear(keep_tail=True)
                while element.getprevious() is not None:
                    del element.getparent()[0]


def paragraphs(archive: zipfile.ZipFile, part: str = "word/document.xml") -> Iterator[Paragraph]:
    for paragraph in elements(archive, part, "p"):
        style = paragraph.find(f"{_W}pPr/{_W}pStyle")
        runs = (r for r in paragraph.iter(f"{_W}r") if r.find(f"{_W}rPr/{_W}vanish") is None)
        pieces = (each for run in runs for each in run.iter(f"{_W}t", *_SIGNS))
        text = " ".join("".join(_SIGNS.get(each.tag, each.text or "") for each in pieces).split())
        yield Paragraph("" if style is None else style.get(f"{_W}val", ""), text)


def sheets(archive: zipfile.ZipFile) -> dict[str, str]:
    """Give each sheet's part, by its name."""
    relations = elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    parts = {each.get("Id"): posixpath.join("/xl", each.get("Target", "")) for each in relations}
    found = elements(archive, "xl/workbook.xml", "sheet")
    return {each.get("name", ""): parts[each.get(_RELATION)][1:] for each in found}


def shared_strings(archive: zipfile.ZipFile) -> list[str]:
    return ["".join(each.itertext()) for each in elements(archive, "xl/sharedStrings.xml", "si")]


def cells(archive: zipfile.ZipFile, part: str, strings: list[str]) -> Iterator[tuple[str, Cell]]:
    """Give the cells that hold something, each with its address."""
    for cell in elements(archive, part, "c"):
        formula, stored = (cell.findtext("{*}" + tag) or "" for tag in "fv")
        value: str | float = stored or "".join(cell.itertext()).removeprefix(formula)
        if stored and cell.get("t") == "s":
            value = strings[int(stored)]
        elif stored and cell.get("t", "n") == "n":
            value = float(stored)
        if (own := cell.find("{*}f")) is not None and own.attrib:  # It may fill other cells too.
            formula += f" {dict(own.attrib)}"
        if formula or value != "":
            yield cell.get("r", ""), Cell(formula, value)


def defined_names(archive: zipfile.ZipFile) -> list[tuple[str, str]]:
    names = elements(archive, "xl/workbook.xml", "definedName")
    return [(each.get("name", ""), each.text or "") for each in names]


def named_cell(archive: zipfile.ZipFile, name: str) -> Cell:
    (place,) = [place for own, place in defined_names(archive) if own.casefold() == name]
    sheet, _, address = re.sub("['$]", "", place).rpartition("!")
    found = cells(archive, sheets(archive)[sheet], shared_strings(archive))
    (cell,) = [cell for at, cell in found if at == address]
    return cell
