"""Reading an input file's bytes, and recording which file it was."""

import errno
import hashlib
import stat
from dataclasses import dataclass
from pathlib import Path

from valuation.base.errors import InputError
from valuation.base.messages import Text, number
from valuation.base.patience import patiently
from valuation.reading.confinement import held_content, refuse_outside


@dataclass(frozen=True)
class SourceFile:
    """An input file, with the fingerprint of the bytes that were read."""

    path: Path
    sha256: str

    @classmethod
    def of(cls, path: Path, content: bytes) -> "SourceFile":
        return cls(path.absolute(), hashlib.sha256(content).hexdigest())


def read_bytes(path: Path, max_bytes: int) -> bytes:
    refuse_outside(path)
    try:
        held = held_content(path)
        if held is None and not stat.S_ISREG(path.stat().st_mode):
            raise InputError(Text("expected a file, found a folder or a device."), file=path)
        if (size := path.stat().st_size if held is None else len(held)) > max_bytes:
            raise InputError(
                Text(
                    "the file has {size} bytes; the limit is {max_bytes}.",
                    size=number(size),
                    max_bytes=number(max_bytes),
                ),
                file=path,
            )
        return patiently(path, path.read_bytes) if held is None else held
    except FileNotFoundError:
        raise InputError(Text("no such file."), file=path) from None
    except PermissionError:
        raise InputError(
            Text("not allowed to read it. If it is open, close it."), file=path
        ) from None
    except OSError as error:
        raise InputError(
            Text(
                "cannot be read ({code}). Check its name and its drive.",
                code=errno.errorcode.get(error.errno or 0, "?"),
            ),
            file=path,
        ) from None
