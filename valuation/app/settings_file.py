"""A scenario or rules file that is edited in place. The file on disk is the only truth."""

import copy
import tomllib
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w
import tomlkit
from tomlkit.exceptions import TOMLKitError

from valuation.app.entries import Changes, Entry, changes_for
from valuation.app.form import Field
from valuation.base import limits
from valuation.base.errors import InputError, Problem
from valuation.base.messages import Language, Text
from valuation.reading.formats.encoding import to_utf8
from valuation.reading.source import read_bytes
from valuation.reports.saving import make_folder, save
from valuation.settings.index import setting
from valuation.settings.regulated import RegulatedFile, load_regulated
from valuation.settings.scenario_file import as_toml


class Refused(NamedTuple):
    """An entry that is not saved. It stays in its field, and is tried again after each change."""

    field: Field
    entry: Entry
    problems: tuple[Problem, ...]


class SettingsFile:
    def __init__(self, path: Path, model: type[RegulatedFile], language: Language) -> None:
        self.path, self.model, self.language = path, model, language
        self.refused: dict[str, Refused] = {}

    def content(self) -> bytes:
        return read_bytes(self.path, limits.MAX_TOML_BYTES) if self.path.exists() else b""

    def settings(self) -> dict[str, Any]:
        """As they stand in the file, unchecked. Empty if it is no TOML; loading it says why."""
        try:
            return tomllib.loads(self._text())
        except (ValueError, RecursionError):
            return {}

    def enter(self, field: Field, entry: Entry) -> None:
        self.refused.pop(field.id, None)
        for each in [Refused(field, entry, ()), *self.refused.values()]:
            if problems := self._try(each.field, each.entry):
                self.refused[each.field.id] = each._replace(problems=problems)
            else:
                self.refused.pop(each.field.id, None)

    def change(self, changes: Changes) -> None:
        """Save these, and keep the file's comments."""
        if not (before := self.settings()) and self._text().strip():
            load_regulated(self.path, self.model)  # Never write over what could not be read.
        if (wanted := _changed(before, changes)) == before:
            return
        with suppress(TOMLKitError, TypeError, ValueError):
            document = tomlkit.parse(self._text() or "format = 1\n")
            for path, value in changes.items():
                _put(document, path, None if value is None else _as_item(value))
            if tomllib.loads(text := tomlkit.dumps(document)) == {"format": 1} | wanted or (
                tomllib.loads(text) == wanted
            ):
                return self.write(text.encode())
        # tomlkit cannot put every value in every kind of table.
        return self.write(tomli_w.dumps(as_toml({"format": 1} | wanted)).encode())

    def write(self, content: bytes) -> None:
        if len(content) > limits.MAX_TOML_BYTES:
            raise InputError(Text("This is too much for one settings file."))
        make_folder(self.path.parent)
        save(self.path, content, ())

    def problems_with(self, changes: Changes) -> tuple[Problem, ...]:
        try:
            self.model.model_validate(_changed(self.settings(), changes))
        except InputError as error:
            return error.problems
        return ()

    def _try(self, field: Field, entry: Entry) -> tuple[Problem, ...]:
        """Only its own faults stop an entry, since a file is filled in one key at a time."""
        try:
            changes = changes_for(field, entry, self.language)
        except InputError as error:
            return error.at(key=setting(field.key)).problems
        keys = [".".join(path) for path, value in changes.items() if value is not None]
        own = tuple(each for each in self.problems_with(changes) if is_about(each, keys))
        if not own:
            self.change(changes)
        return own

    def _text(self) -> str:
        content = self.content()
        if b"\0" not in content:
            with suppress(UnicodeDecodeError):
                return content.decode("utf-8-sig")
        return to_utf8(content)[0].decode("utf-8-sig")


def is_about(problem: Problem, keys: Iterable[str]) -> bool:
    found = problem.place.get("key", "")
    return any(found == key or found.startswith((f"{key}.", f"{key}[")) for key in keys)


def _changed(settings: dict[str, Any], changes: Changes) -> dict[str, Any]:
    settings = copy.deepcopy(settings)
    for path, value in changes.items():
        _put(settings, path, value)
    return settings


def _put(table: Any, path: tuple[str, ...], value: Any) -> None:
    """None takes the key out, and with it a table that is then empty."""
    key, *rest = path
    if not rest:
        if value is not None:
            table[key] = value
        elif key in table:
            del table[key]
    elif isinstance(table.get(key), dict):
        _put(table[key], tuple(rest), value)
        if not table[key]:
            del table[key]
    elif value is not None:
        for name in reversed(rest):
            value = {name: value}
        table[key] = value


def _as_item(value: Any) -> Any:
    """By way of our own writer, whose numbers cannot be taken for thousands."""
    return tomlkit.parse(tomli_w.dumps({"value": as_toml(value)}))["value"]
