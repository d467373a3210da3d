"""Importing pandas takes as long as splitting a million lines, so the two run side by side."""

import importlib
import threading
from contextlib import suppress

_LARGE_FILE_BYTES = 2_000_000


def import_pandas_meanwhile(content: bytes) -> None:
    """Call it just before work that leaves Python's lock free."""
    if len(content) > _LARGE_FILE_BYTES:
        with suppress(RuntimeError):  # No thread to be had; the import then comes later.
            threading.Thread(target=importlib.import_module, args=["pandas"]).start()
