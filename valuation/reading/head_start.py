"""Importing pandas takes as long as splitting a million lines, so the two run side by side."""

import importlib
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_LARGE_FILE_BYTES = 2_000_000


@contextmanager
def importing_pandas(content: bytes) -> Iterator[None]:
    """Around work that leaves Python's lock free. An import that outlasts the program fails."""
    thread = threading.Thread(target=importlib.import_module, args=["pandas"])
    if len(content) > _LARGE_FILE_BYTES:
        with suppress(RuntimeError):  # No thread to be had; the import then comes later.
            thread.start()
    try:
        yield
    finally:
        if thread.is_alive():
            thread.join()
