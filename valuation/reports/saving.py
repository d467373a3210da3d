"""Writing a result to a file: whole or not at all, and never over an input."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from valuation.base.errors import InputError
from valuation.base.messages import Text, one_of
from valuation.base.patience import patiently
from valuation.reading.source import SourceFile

_CAUSES = {
    "ENOSPC": Text("the disk is full"),
    "EROFS": Text("the disk is read-only"),
    "ENAMETOOLONG": Text("the name is too long"),
    "EINVAL": Text("the path is too long, or holds a character that is not allowed"),
    "EEXIST": Text("a file of that name is in the way"),
    "ENOTDIR": Text("a part of the path is no folder"),
}


def check_target(path: Path, suffixes: Sequence[str] = (), inputs: Iterable[Path] = ()) -> None:
    """Refuse a path that cannot be saved to. Call it before the slow work; it changes nothing."""
    if suffixes and path.suffix.lower() not in suffixes:
        raise InputError(
            Text("expected a name that ends in {suffixes}.", suffixes=one_of(suffixes)), file=path
        )
    with explained(path):
        if not path.exists():
            if not _behind_links(path).parent.is_dir():
                raise InputError(Text("the folder does not exist."), file=path)
            return
        if not path.is_file():
            raise InputError(Text("expected a file, found a folder or a device."), file=path)
        for source in inputs:
            if source.exists() and path.samefile(source):
                raise InputError(
                    Text(
                        "this is the input file {name}, which is never overwritten. Choose"
                        " another name.",
                        name=source.name,
                    ),
                    file=path,
                )
        # Fails for a read-only file, and on Windows for one that Excel holds open.
        patiently(path, lambda: path.open("r+b").close())


def save(path: Path, content: bytes, inputs: Iterable[SourceFile]) -> None:
    """A write that fails or is interrupted leaves an existing file as it was."""
    check_target(path, inputs=[source.path for source in inputs])
    with explained(path):
        target = _behind_links(path)
        draft = _draft_in(target.parent)
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            # There may be no earlier file, and some network drives have no permissions.
            with suppress(OSError):
                shutil.copymode(target, draft)
            patiently(target, lambda: draft.replace(target))
        finally:
            discard(draft)


def remove_drafts(folder: Path) -> None:
    """Remove what a process left behind that was killed while it saved."""
    for draft in folder.glob(".valuation-*.tmp"):
        discard(draft)


@contextmanager
def scratch_folder(within: Path) -> Iterator[Path]:
    make_folder(folder := _draft_in(within))
    try:
        yield folder
    finally:
        discard(folder)


def _draft_in(folder: Path) -> Path:
    """Not from `tempfile`, whose files only their owner may read."""
    return folder / f".valuation-{secrets.token_hex(8)}.tmp"


def discard(path: Path) -> None:
    """Remove a file or a folder of our own. No job fails for what it cannot clean up."""
    with suppress(OSError):
        patiently(path, lambda: shutil.rmtree(path) if path.is_dir() else path.unlink())


def make_folder(path: Path) -> None:
    with explained(path):
        patiently(path, lambda: path.mkdir(parents=True, exist_ok=True))


def _behind_links(path: Path) -> Path:
    return Path(os.path.realpath(path))


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn a failure to write into an error that names its cause."""
    try:
        yield
    except PermissionError:
        raise InputError(
            Text(
                "not allowed to write it. If it is open in Excel or another program, close it and"
                " try again. Otherwise the file or its folder is read-only."
            ),
            file=path,
        ) from None
    except OSError as error:
        code = errno.errorcode.get(error.errno or 0, type(error).__name__)
        cause = _CAUSES.get(code) or Text("the system reports {code}", code=code)
        raise InputError(Text("cannot be written: {cause}.", cause=cause), file=path) from None
