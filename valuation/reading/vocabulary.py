"""Looking words up in `data/ledger-vocabulary.toml`."""

import re
import tomllib
from functools import cache
from importlib.resources import files

from valuation.base.words import folded, words

_ACCENTS = {"e": "[eéèë]", "i": "[iï]", "o": "[oö]"}


@cache
def _vocabulary() -> dict[str, dict[str, str]]:
    return tomllib.loads((files("valuation.data") / "ledger-vocabulary.toml").read_text("utf-8"))


@cache
def names(table: str) -> dict[str, list[str]]:
    """Each key of one of the file's tables, with its names."""
    entries = _vocabulary()[table].items()
    return {key: [name.strip() for name in text.split(",")] for key, text in entries}


@cache
def keys_by_name(table: str) -> dict[str, str]:
    """The key for each folded name."""
    return {folded(name) or name: key for key, own in names(table).items() for name in own}


def status_of(cell: str) -> str | None:
    """
    >>> status_of("VERKOCHT"), status_of("0290 Activa in aanbouw"), status_of("Geblokkeerd")
    ('retired', 'under_construction', None)
    """
    known = keys_by_name("statuses")
    return known.get(folded(cell) or cell) or known.get(folded(cell).lstrip("0123456789"))


@cache
def pattern(*groups: str) -> str:
    """Finds any of these groups' words in a text as it was written. Valid in Python and Arrow."""

    def spelled(name: str) -> str:
        letters = "".join(_ACCENTS.get(letter, letter) for letter in name)
        return letters.replace("*", "[a-z]*").replace(" ", "[^a-z0-9]*")

    listed = "|".join(spelled(name) for group in groups for name in names("words")[group])
    return rf"(?i)(?:^|[^a-zéèëïö])(?:{listed})(?:[^a-zéèëïö]|$)"


def says(text: str, *groups: str) -> bool:
    """Whether a header or a note holds one of these groups' words.

    >>> says("Subsidie provincie", "contribution"), says("Gesloopte leiding vervangen", "gone")
    (True, False)
    """
    spaced = " ".join(words(re.sub(r"(?<=[a-z])(?=[A-Z0-9][a-z]|\d{4})", " ", text[:300])))
    return any(_holds(f" {spaced} ", name) for group in groups for name in names("words")[group])


def _holds(spaced: str, name: str) -> bool:
    return f" {name} ".replace(" *", "").replace("* ", "") in spaced
