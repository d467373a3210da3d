"""A line on standard error that shows slow work is going on. Only a terminal gets it."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from valuation.base import locale
from valuation.base.messages import Language, say

_REFRESH_SECONDS = 0.2
_BAR_WIDTH = 20

# The command line sets this to its --lang.
LANGUAGE: ContextVar[Language | None] = ContextVar("language", default=None)


@contextmanager
def progress(
    label: str, total: int | None = None, *, delay: float = 1.0
) -> Iterator[Callable[[int], None]]:
    """Show `label` once the block has run for `delay` seconds, and erase it at the end.

    The block gets a function to call with each number of steps that it has finished. With a
    `total` the line has a bar; without one it counts the seconds.

    >>> with progress("Simulating", total=1000) as advance:
    ...     advance(250)
    """
    stream, started, done = sys.stderr, time.monotonic(), 0
    words = say(label, LANGUAGE.get() or locale.preferred_language())[:40]
    finished = threading.Event()

    def advance(steps: int) -> None:
        nonlocal done
        done += steps

    def draw() -> None:
        width, wait = 0, delay
        while not finished.wait(wait):
            line = f"{words} ... {time.monotonic() - started:.0f} s"
            if total:
                share = min(done / total, 1)
                line += f" [{'#' * int(share * _BAR_WIDTH):<{_BAR_WIDTH}}] {share:.0%}"
            width, wait = max(width, len(line)), _REFRESH_SECONDS
            print(f"\r{line:<{width}}", end="", file=stream, flush=True)
        if width:
            print(f"\r{'':<{width}}\r", end="", file=stream, flush=True)

    if stream is None or not stream.isatty():
        yield advance
        return
    drawer = threading.Thread(target=draw, daemon=True)
    drawer.start()
    try:
        yield advance
    finally:
        finished.set()
        drawer.join()
