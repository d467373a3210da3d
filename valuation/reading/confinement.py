"""Keeping a scenario that came from somebody else from naming files outside its own folder."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from valuation.base.errors import InputError
from valuation.base.messages import Text

_folder: ContextVar[Path | None] = ContextVar("folder", default=None)
_held: ContextVar[dict[Path, bytes] | None] = ContextVar("held", default=None)


@contextmanager
def confined_to(folder: Path) -> Iterator[None]:
    """Within this block, and in this thread, every input file must lie in the folder."""
    token = _folder.set(folder)
    try:
        yield
    finally:
        _folder.reset(token)


@contextmanager
def held_in(folder: Path, files: Mapping[str, bytes]) -> Iterator[None]:
    """Within this block the only input files are these, as if they lay in the folder."""
    token = _held.set({_by_name(folder / name): content for name, content in files.items()})
    try:
        with confined_to(folder):
            yield
    finally:
        _held.reset(token)


def held_content(path: Path) -> bytes | None:
    """Give a file of `held_in`, or None outside such a block."""
    if (files := _held.get()) is None:
        return None
    if (content := files.get(_by_name(path))) is None:
        raise FileNotFoundError
    return content


def _by_name(path: Path) -> Path:
    return Path(os.path.abspath(path))  # noqa: PTH100


def refuse_outside(path: Path) -> None:
    if (folder := _folder.get()) is None:
        return
    # By name first: on Windows, merely resolving a network path contacts that computer.
    is_inside = _by_name(path).is_relative_to(_by_name(folder))
    if not (is_inside and (_held.get() or path.resolve().is_relative_to(folder.resolve()))):
        raise InputError(
            Text("this file lies outside the scenario's own folder, so it is not read."), file=path
        )
