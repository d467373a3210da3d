"""Looking words up in `data/ledger-vocabulary.toml`."""

import re
import tomllib
from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from importlib.resources import files

from valuation.base.words import folded, words

_ACCENTS = {"e": "[eéèë]", "i": "[iï]", "o": "[oö]"}
_SIDES = dict.fromkeys(("c", "cr", "credit", "h", "haben", "af"), True)
_SIDES |= dict.fromkeys(("d", "db", "dr", "debet", "debit", "s", "soll", "bij"), False)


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


def is_credit(cell: str) -> bool | None:
    """Tell credit from debit; None for a cell that says neither."""
    return _SIDES.get(folded(cell))


@cache
def alternatives(*groups: str) -> str:
    """Give these groups' words as a pattern for a text as it was written, in Python or Arrow."""

    def spelled(name: str) -> str:
        letters = "".join(_ACCENTS.get(letter, letter) for letter in name)
        return letters.replace("*", "[a-z]*").replace(" ", "[^a-z0-9]*")

    return "|".join(spelled(name) for group in groups for name in names("words")[group])


def pattern(*groups: str) -> str:
    """Give a pattern that finds one of these groups' words as a whole word."""
    return rf"(?i)(?:^|[^a-zéèëïö])(?:{alternatives(*groups)})(?:[^a-zéèëïö]|$)"


def says(text: str, *groups: str) -> bool:
    """Tell whether a header or a note holds one of these groups' words.

    >>> says("Subsidie provincie", "contribution"), says("Gesloopte leiding vervangen", "gone")
    (True, False)
    """
    spaced = _spaced(text[:300])
    return any(name in spaced for group in groups for name in _needles(group))


def says_only(text: str, *groups: str) -> bool:
    """Tell whether each word of a header, numbers aside, is one of these groups'.

    >>> says_only("Gekeurd door", "harmless"), says_only("Betaald door gemeente", "harmless")
    (True, False)
    """
    return all(word.isdigit() or says(word, *groups) for word in _spaced(text[:300]).split())


@lru_cache(maxsize=8192)
def _spaced(text: str) -> str:
    apart = re.sub(r"(?<=[a-z])(?=[A-Z0-9][a-z]|[A-Z]{2,}$|\d{4})", " ", text)
    return f" {' '.join(words(apart))} "


@cache
def _needles(group: str) -> list[str]:
    return [f" {name} ".replace(" *", "").replace("* ", "") for name in names("words")[group]]


def with_own(
    own: Mapping[str, str], recognise: Callable[[str], str | None]
) -> Callable[[str], str | None]:
    """Look a name up among the user's own, before `recognise` gets it."""
    loosely = {folded(name): key for name, key in own.items() if folded(name)}
    return lambda text: own.get(text) or loosely.get(folded(text)) or recognise(text)
