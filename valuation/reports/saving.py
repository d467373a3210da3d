"""Writing a result to a file: whole or not at all, and never over an input."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from valuation.errors import InputError
from valuation.messages import Text
from valuation.reading.source import SourceFile


def check_target(path: Path, suffixes: Sequence[str] = (), inputs: Iterable[Path] = ()) -> None:
    """Refuse a path that cannot be saved to. Call it before the slow work; it changes nothing."""
    if suffixes and path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: expected a name that ends in {' or '.join(suffixes)}.")
    with _explained(path):
        if not path.exists():
            if not _behind_links(path).parent.is_dir():
                raise InputError(Text("{path}: the folder does not exist.", path=path))
            return
        if not path.is_file():
            raise InputError(
                Text("{path}: expected a file, found a folder or a device.", path=path)
            )
        for source in inputs:
            if source.exists() and path.samefile(source):
                raise InputError(
                    Text(
                        "{path}: this is the input file {name}, which is never overwritten. Choose"
                        " another name.",
                        path=path,
                        name=source.name,
                    )
                )
        # Fails for a read-only file, and on Windows for one that Excel holds open.
        path.open("r+b").close()


def save(path: Path, content: bytes, inputs: Iterable[SourceFile]) -> None:
    """A write that fails or is interrupted leaves an existing file as it was."""
    check_target(path, inputs=[source.path for source in inputs])
    with _explained(path):
        target = _behind_links(path)
        # Not from `tempfile`, whose files only their owner may read.
        draft = target.with_name(f".valuation-{secrets.token_hex(8)}.tmp")
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            # There may be no earlier file, and some network drives have no permissions.
            with suppress(OSError):
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()


def make_folder(path: Path) -> None:
    with _explained(path):
        path.mkdir(parents=True, exist_ok=True)


def _behind_links(path: Path) -> Path:
    return Path(os.path.realpath(path))


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except PermissionError:
        raise InputError(
            Text(
                "{path}: not allowed to write it. If it is open in Excel or another program, close"
                " it and try again. Otherwise the file or its folder is read-only.",
                path=path,
            )
        ) from None
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}.") from None
