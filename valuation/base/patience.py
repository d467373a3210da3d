"""Trying again while another program holds a file for a moment, such as a scanner or OneDrive."""

import errno
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

_T = TypeVar("_T")
SECONDS = 2.0
# Windows reports a held file as forbidden, and its folder as not empty.
_HELD = (errno.EACCES, errno.EBUSY, errno.ENOTEMPTY)
_REST_SECONDS = 10
# A file that is open in Excel stays held, and one screen may ask for it many times.
_given_up: dict[Path, float] = {}


def patiently(path: Path, step: Callable[[], _T]) -> _T:
    """Do a step on this file or folder. It raises the last error if waiting does not help."""
    started = time.monotonic()
    while True:
        try:
            return step()
        except OSError as error:
            now = time.monotonic()
            if error.errno not in _HELD or now < _given_up.get(path, 0):
                raise
            if now > started + SECONDS:
                _given_up[path] = now + _REST_SECONDS
                raise
            time.sleep(0.05)
