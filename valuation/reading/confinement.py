"""Keeping a scenario that came from somebody else from naming files outside its own folder."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from valuation.base.errors import InputError
from valuation.base.messages import Text

_folder: ContextVar[Path | None] = ContextVar("folder", default=None)


@contextmanager
def confined_to(folder: Path) -> Iterator[None]:
    """Within this block, and in this thread, every input file must lie in the folder."""
    token = _folder.set(folder)
    try:
        yield
    finally:
        _folder.reset(token)


def refuse_outside(path: Path) -> None:
    if (folder := _folder.get()) is None:
        return
    # By name first: on Windows, merely resolving a network path contacts that computer.
    by_name, own = (Path(os.path.abspath(each)) for each in (path, folder))  # noqa: PTH100
    if not (by_name.is_relative_to(own) and path.resolve().is_relative_to(folder.resolve())):
        raise InputError(
            Text("this file lies outside the scenario's own folder, so it is not read."), file=path
        )
