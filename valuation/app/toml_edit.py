"""Changing settings in the text of a file, so that its comments and its layout stay."""

import copy
import re
import tomllib
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import tomli_w
import tomlkit
from tomlkit.exceptions import TOMLKitError

from valuation.app.entries import Changes
from valuation.settings.scenario_file import as_toml

# Strings come first, since a # in one starts no comment.
_STRING_OR_COMMENT = re.compile(
    r'"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?\'{3,5}|"(?:\\.|[^"\\])*"|\'[^\']*\'|(#[^\r\n]*)', re.DOTALL
)


def changed(settings: dict[str, Any], changes: Changes) -> dict[str, Any]:
    settings = copy.deepcopy(settings)
    for path, value in changes.items():
        _put(settings, path, copy.deepcopy(value))
    return settings


def edited(text: str, changes: Changes) -> str:
    """A comment that loses its line goes to the end of the file."""
    wanted = changed(tomllib.loads(text := text or "format = 1\n"), changes)
    # Under a dotted key a table must be inline, and tomlkit does not see to that itself.
    tried = (_in_place(text, changes, wanted, as_item) for as_item in (_as_item, _as_inline_item))
    new = next(filter(None, tried), None) or tomli_w.dumps(as_toml({"format": 1} | wanted))
    if lost := _comments(text) - _comments(new):
        return "\n".join([new.rstrip(), "", *lost.elements(), ""])
    return new


def _in_place(
    text: str, changes: Changes, wanted: dict[str, Any], as_item: Callable[[Any], Any]
) -> str | None:
    with suppress(TOMLKitError, TypeError, ValueError):
        document = tomlkit.parse(text)
        for path, value in changes.items():
            _put(document, path, value, as_item)
        if tomllib.loads(new := tomlkit.dumps(document)) == wanted:
            return new
    return None


def _put(
    table: Any, path: tuple[str, ...], value: Any, as_item: Callable[[Any], Any] = lambda it: it
) -> None:
    """None takes the key out, and with it a table that is then empty."""
    key, *rest = path
    if rest and isinstance(table.get(key), dict):
        _put(table[key], tuple(rest), value, as_item)
        if not table[key]:
            del table[key]
    elif value is not None:
        for name in reversed(rest):
            value = {name: value}
        table[key] = as_item(value)
    elif not rest and key in table:
        del table[key]


def _as_item(value: Any) -> Any:
    """By way of our own writer, whose numbers cannot be taken for thousands."""
    return tomlkit.parse(tomli_w.dumps({"value": as_toml(value)}))["value"]


def _as_inline_item(value: Any) -> Any:
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _as_inline_item(inner) for key, inner in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_as_inline_item, value))
        return array
    return _as_item(value)


def _comments(text: str) -> Counter[str]:
    return Counter(found.rstrip() for found in _STRING_OR_COMMENT.findall(text) if found)
