"""The zip file that an xlsx, xlsb or ods workbook is, and the parts in it."""

import io
import posixpath
import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.parsers.expat import ExpatError

from valuation.base.errors import InputError
from valuation.base.messages import Text, number
from valuation.reading import sizes
from valuation.reading.formats.sheet import DAMAGED, PASSWORD

SIGNS_OF_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    SyntaxError,
    LookupError,
    RuntimeError,
    EOFError,
    ValueError,
    OSError,
    OverflowError,
    struct.error,
    ExpatError,
)
_CHUNK_BYTES = 1 << 20
_RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


@dataclass(frozen=True)
class Link:
    kind: str
    part: str


class Archive:
    """Parts are named in lower case, with forward slashes."""

    def __init__(self, content: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        members = self._zip.infolist()
        unpacked = sum(member.file_size for member in members)
        if unpacked > sizes.MAX_UNPACKED_BYTES:
            raise InputError(
                Text(
                    "the workbook unpacks to {unpacked} bytes; the limit is {max_unpacked_bytes}."
                    " Save the sheet as CSV.",
                    unpacked=number(unpacked),
                    max_unpacked_bytes=number(sizes.MAX_UNPACKED_BYTES),
                )
            )
        self._members = {each.filename.replace("\\", "/").lower(): each for each in members}
        manifest = "meta-inf/manifest.xml"
        if any(member.flag_bits & 1 for member in members) or (
            manifest in self and b":encryption-data" in self.read(manifest)
        ):
            raise InputError(PASSWORD)

    def __contains__(self, part: str) -> bool:
        return part in self._members

    def read(self, part: str) -> bytes:
        """A small part, whole."""
        return b"".join(self.chunks(part, b"\0"))

    def blocks(self, part: str) -> Iterator[bytes]:
        """A part in pieces. zipfile refuses one that lies about its size."""
        with self._zip.open(self._members[part]) as member:
            # A sheet's first piece is visited cell by cell, so it is small.
            yield member.read(_CHUNK_BYTES // 32)
            while block := member.read(_CHUNK_BYTES):
                yield block

    def chunks(self, part: str, row_end: bytes) -> Iterator[bytes]:
        """A part in pieces that end with a row."""
        held: list[bytes] = []
        for block in self.blocks(part):
            end = block.rfind(row_end)
            if end < 0:
                held.append(block)
                if len(held) > 64:
                    raise InputError(DAMAGED)
                continue
            end += len(row_end)
            yield b"".join([*held, block[:end]])
            held = [block[end:]]
        yield b"".join(held)

    def links(self, part: str, *, may_lack: bool = False) -> dict[str, Link]:
        """What a part refers to, by id. The package itself is the part ""."""
        folder, name = posixpath.split(part)
        found: dict[str, Link] = {}
        if (own := posixpath.join(folder, "_rels", name + ".rels")) not in self and may_lack:
            return found
        for link in ElementTree.fromstring(self.read(own)):
            target = link.get("Target", "").replace("\\", "/").lower()
            # Some programs count from the top although they write no slash, or the other way round.
            paths = [
                posixpath.normpath(posixpath.join(start, path)).lstrip("/")
                for path in (target, unquote(target), target.lstrip("/"))
                for start in (folder, "")
            ]
            kind = link.get("Type", "").rpartition("/")[2]
            found[link.get("Id", "")] = Link(kind, next((p for p in paths if p in self), paths[0]))
        return found

    def workbook_part(self) -> str:
        named = self.links("").values() if "_rels/.rels" in self else ()
        parts = [link.part for link in named if link.kind == "officeDocument"]
        return next((part for part in parts if part in self), "xl/workbook.xml")

    def linked(self, links: Mapping[str, Link], kind: str, usual: str) -> str | None:
        parts = [*(link.part for link in links.values() if link.kind == kind), usual]
        return next((part for part in parts if part in self), None)


def relationships(links: Mapping[str, Link]) -> bytes:
    root = ElementTree.Element("Relationships")
    for name, link in links.items():
        kind = f"{_RELATIONSHIPS}/{link.kind}"
        ElementTree.SubElement(root, "Relationship", Id=name, Type=kind, Target=link.part)
    return bytes(ElementTree.tostring(root))


def packed(parts: Mapping[str, Iterable[bytes]]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, pieces in parts.items():
            with archive.open(name, "w") as member:
                member.writelines(pieces)
    return content.getvalue()
