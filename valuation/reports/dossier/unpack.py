"""Opening a zip file that came from the other party."""

import hashlib
import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path

from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text, number, quoted
from valuation.reading.source import read_bytes
from valuation.reports.dossier.manifest import INPUTS, MANIFEST, RESULT, SCENARIO

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError)
# What Windows allows, which also keeps a name inside its folder.
UNSAFE_IN_NAME = re.compile(r'[<>:"/\\|?*\x00-\x1f]|[. ]$')
DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")
# What macOS, Windows and Office leave in a folder. None of it is unpacked or read.
LITTER = re.compile(r"(?i)\._.*|\.DS_Store|Thumbs\.db|desktop\.ini|~\$.*|.*:Zone\.Identifier")
_BLOCK_BYTES = 1 << 20


class DamagedError(InputError):
    """One file in the dossier cannot be unpacked."""


def open_dossier(path: Path) -> zipfile.ZipFile:
    """Refuses what is no dossier, is too large, or names a place outside itself."""
    if os.path.isdir(path):  # noqa: PTH112  Path.is_dir raises on a name that is too long.
        raise InputError(Text("expected the dossier's zip file, not a folder."), file=path)
    content = read_bytes(path, limits.MAX_DOSSIER_BYTES)
    # Listing a million entries would take longer than refusing them.
    if content.count(b"PK\x01\x02") > 100 * limits.MAX_DOSSIER_FILES:
        raise _too_many_files(path)
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except _DAMAGE:
        raise InputError(Text("expected a dossier, which is a zip file."), file=path) from None
    members = archive.infolist()
    if len(members) > limits.MAX_DOSSIER_FILES:
        raise _too_many_files(path)
    if (size := sum(member.file_size for member in members)) > limits.MAX_DOSSIER_BYTES:
        raise InputError(
            Text(
                "the dossier unpacks to {size} bytes; the limit is {limit}.",
                size=number(size),
                limit=number(limits.MAX_DOSSIER_BYTES),
            ),
            file=path,
        )
    # Cut short, a dossier ends in the Word file or the workbook, which is a zip file too.
    if min((member.header_offset for member in members), default=0):
        raise InputError(
            Text("the zip file is damaged or incomplete. Ask for it again."), file=path
        )
    _as_first_zipped(archive)
    for member in archive.infolist():
        parts = member.filename.removesuffix("/").split("/")
        is_odd = any(not p or UNSAFE_IN_NAME.search(p) or DEVICE.fullmatch(p) for p in parts)
        # Only these two methods unpack in pieces of a bounded size.
        if is_odd or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(
                Text("a dossier cannot hold a file such as {name}.", name=quoted(member.filename)),
                file=path,
            )
    if not {MANIFEST, RESULT} & set(archive.namelist()):
        raise InputError(
            Text(
                "this is no dossier: it has no {name}. Give the zip file as it was made.",
                name=MANIFEST,
            ),
            file=path,
        )
    return archive


def _as_first_zipped(archive: zipfile.ZipFile) -> None:
    """Unpacked and zipped again, the files may lie in a folder, or be named with backslashes."""
    paths = {each: each.filename.replace("\\", "/") for each in archive.infolist()}
    last = {each: path.rpartition("/")[2] for each, path in paths.items()}
    members = [each for each, name in last.items() if name and not LITTER.fullmatch(name)]
    names = [paths[each] for each in members]
    tops = {name.partition("/")[0] + "/" for name in names}
    folder = tops.pop() if len(tops) == 1 else ""
    for member, name in zip(members, names, strict=True):
        member.filename = name.removeprefix(folder)
    archive.filelist, archive.NameToInfo = members, {each.filename: each for each in members}


def _too_many_files(path: Path) -> InputError:
    return InputError(
        Text("a dossier holds at most {limit} files.", limit=number(limits.MAX_DOSSIER_FILES)),
        file=path,
    )


def _blocks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """zipfile stops at the size that a member declares, so one that lies is damaged."""
    try:
        with archive.open(name) as member:
            while block := member.read(_BLOCK_BYTES):
                yield block
    except _DAMAGE:
        raise DamagedError(Text("cannot be unpacked."), file=name) from None


def fingerprint_of(archive: zipfile.ZipFile, name: str) -> str | None:
    digest = hashlib.sha256()
    try:
        for block in _blocks(archive, name):
            digest.update(block)
    except DamagedError:
        return None
    return digest.hexdigest()


def small_file(archive: zipfile.ZipFile, name: str) -> bytes:
    """A file that is parsed in memory."""
    if archive.getinfo(name).file_size > limits.MAX_DOSSIER_PAGE_BYTES:
        raise InputError(
            Text("the limit is {limit} bytes.", limit=number(limits.MAX_DOSSIER_PAGE_BYTES)),
            file=name,
        )
    return b"".join(_blocks(archive, name))


def inputs_of(archive: zipfile.ZipFile) -> dict[str, bytes]:
    """Give the scenario and its input files, by their names."""
    names = (n for n in archive.namelist() if n == SCENARIO or n.startswith(f"{INPUTS}/"))
    return {name: b"".join(_blocks(archive, name)) for name in names}
