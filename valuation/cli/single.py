"""One app for each folder, so that a second double click opens the one that runs."""

import hashlib
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.reports.saving import discard, explained, save

_SECONDS = 180  # For the first one to start, with a virus scanner that reads every library.


class Claim(NamedTuple):
    """`running` is the address of an earlier app. Without one, this app publishes its own."""

    running: str = ""
    publish: Callable[[str], None] = lambda address: None


@contextmanager
def claim(folder: Path) -> Iterator[Claim]:
    """The system frees the lock when its process ends, however that happens."""
    # The address holds the secret, so it stays out of a folder that may be shared or synchronised.
    own = Path(os.environ.get("LOCALAPPDATA") or Path.home() / ".cache") / "valuation"
    name = hashlib.sha256(os.fsencode(os.path.normcase(folder.resolve()))).hexdigest()[:16]
    lock, note = FileLock(own / f"{name}.lock"), own / f"{name}.txt"
    with explained(own):
        own.mkdir(0o700, parents=True, exist_ok=True)
        running = _acquire(lock, note)
    if running:
        yield Claim(running)
        return
    try:
        discard(note)
        yield Claim(publish=lambda address: save(note, address.encode(), ()))
    finally:
        discard(note)
        lock.release()


def _acquire(lock: FileLock, note: Path) -> str:
    """Take the lock, or else give the address of the app that has it."""
    until = time.monotonic() + _SECONDS
    while time.monotonic() < until:
        # Waiting first gives an app that has just started the time to remove an old address.
        with suppress(Timeout):
            lock.acquire(timeout=0.5)
            return ""
        with suppress(OSError):
            return note.read_text("utf-8")
    raise InputError(
        Text("The app is starting in another window, but does not answer. Close that one first.")
    )
