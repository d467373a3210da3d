"""A scenario or rules file that is edited in place. The file on disk is the only truth."""

import os
import tomllib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from valuation.app.entries import Changes, Entry, changes_for, with_leegloop_start
from valuation.app.form import Field
from valuation.app.toml_edit import changed, edited
from valuation.base import limits
from valuation.base.errors import InputError, Problem
from valuation.base.messages import Language, Text
from valuation.reading.formats.encoding import to_utf8
from valuation.reading.source import read_bytes
from valuation.reports.saving import make_folder, save
from valuation.settings.index import setting
from valuation.settings.regulated import RegulatedFile, load_regulated


class Refused(NamedTuple):
    """An entry that is not saved. It stays in its field, and is tried again after each change."""

    field: Field
    entry: Entry
    problems: tuple[Problem, ...]


class SettingsFile:
    def __init__(self, path: Path, model: type[RegulatedFile], language: Language) -> None:
        self.path, self.model, self.language = path, model, language
        self.refused: dict[str, Refused] = {}
        self._last = b""
        self._parsed: tuple[bytes, dict[str, Any]] = b"", {}

    def _read(self) -> bytes:
        is_there = os.path.lexists(self.path)
        return read_bytes(self.path, limits.MAX_TOML_BYTES) if is_there else b""

    def content(self) -> bytes:
        """What was last read, if it cannot be read now; loading it says why."""
        with suppress(InputError):
            self._last = self._read()
        return self._last

    @property
    def is_blank(self) -> bool:
        """Whether there is nothing in it to lose."""
        try:
            return not self._read().strip()
        except InputError:
            return False

    def settings(self) -> dict[str, Any]:
        """As they stand in the file, unchecked. Empty if it is no TOML; loading it says why."""
        if (content := self.content()) != self._parsed[0]:
            try:
                self._parsed = content, tomllib.loads(_text_of(content))
            except (ValueError, RecursionError):
                self._parsed = content, {}
        return self._parsed[1]

    def enter(self, field: Field, entry: Entry) -> None:
        self.refused.pop(field.id, None)
        for each in [Refused(field, entry, ()), *self.refused.values()]:
            if problems := self._try(each.field, each.entry):
                self.refused[each.field.id] = each._replace(problems=problems)
            else:
                self.refused.pop(each.field.id, None)

    def change(self, changes: Changes) -> None:
        """Save these, and keep the file's comments."""
        text = _text_of(self._read())
        try:
            before = tomllib.loads(text)
        except (ValueError, RecursionError):
            load_regulated(self.path, self.model)  # Never write over what could not be read.
            raise
        if changed(before, changes) != before:
            self.write(edited(text, changes).encode())

    def write(self, content: bytes) -> None:
        if len(content) > limits.MAX_TOML_BYTES:
            raise InputError(Text("This is too much for one settings file."))
        make_folder(self.path.parent)
        save(self.path, content, ())

    def problems_with(self, changes: Changes) -> tuple[Problem, ...]:
        try:
            self.model.model_validate(changed(self.settings(), changes))
        except InputError as error:
            return error.problems
        return ()

    def _try(self, field: Field, entry: Entry) -> tuple[Problem, ...]:
        """Only its own faults stop an entry, since a file is filled in one key at a time."""
        try:
            changes = with_leegloop_start(changes_for(field, entry, self.language), self.settings())
        except InputError as error:
            return error.at(key=setting(field.key)).problems
        keys = [".".join(path) for path, value in changes.items() if value is not None]
        own = tuple(each for each in self.problems_with(changes) if is_about(each, keys))
        try:
            if not own:
                self.change(changes)
        except InputError as error:
            return error.problems  # A full disk or a held file must not cost what was typed.
        return own


def _text_of(content: bytes) -> str:
    if b"\0" not in content:
        with suppress(UnicodeDecodeError):
            return content.decode("utf-8-sig")
    return to_utf8(content)[0].decode("utf-8-sig")


def is_about(problem: Problem, keys: Iterable[str]) -> bool:
    found = problem.place.get("key", "")
    return any(found == key or found.startswith((f"{key}.", f"{key}[")) for key in keys)


def files_named(item: Any, key: str = "") -> Iterator[str]:
    """Also in settings that do not yet pass their checks."""
    if isinstance(item, dict):
        for name, inner in item.items():
            if name not in ("sources", "accept"):
                yield from files_named(inner, name)
    elif isinstance(item, str) and key in ("file", "plan") and "\0" not in item:
        yield item.replace("\\", "/")
