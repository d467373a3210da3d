"""A register's categories, kinds and kavels. Each distinct name is looked at once."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from valuation.base.messages import Text, listing, quoted, to_type
from valuation.base.words import folded
from valuation.importers.register import answers
from valuation.importers.register.checks import Checks
from valuation.reading.cells.column import Column, Mask, Positions
from valuation.settings.categories import (
    CONTRIBUTIONS,
    KINDS,
    recognise_category,
    row_kind,
)
from valuation.settings.index import setting

# The groups of the vocabulary that tell something of an asset's class.
CLASS_WORDS = ("inside", "outside", "office", "land", "contribution")
_NOTHING = ("", "-", "–", "—")
_ERRORS = re.compile("#(?:N/|REF|VERW|VALUE|WAARDE|NAME|NAAM|DIV|DEEL|ERROR|FORMULA|##)")
_SIDES = dict.fromkeys(("c", "cr", "credit", "h", "haben"), True)
_SIDES |= dict.fromkeys(("d", "db", "dr", "debet", "debit", "s", "soll"), False)


@dataclass(frozen=True)
class Labels:
    """Row i has the label `names[codes[i]]`. A name may occur twice, or belong to no row."""

    names: list[str]
    codes: Positions

    @classmethod
    def all(cls, name: str, rows: int) -> "Labels":
        return cls([name], np.zeros(rows, np.int8))

    def where(self, test: Callable[[str], object]) -> Mask:
        matches = np.array([bool(test(name)) for name in self.names], bool)
        return matches[self.codes] if matches.any() else np.zeros(len(self.codes), bool)

    def but(self, rows: Mask, name: str) -> "Labels":
        codes = np.where(rows, len(self.names), self.codes.astype(np.int32))
        return Labels([*self.names, name], codes)

    def used(self, rows: Positions | slice) -> Mask:
        """For each name, whether one of these rows has it."""
        used = np.full(len(self.names), len(self.names) == 1)
        if len(self.names) > 1:
            used[self.codes[rows]] = True
        return used

    def merged(self) -> "Labels":
        """The same labels, with one code for each name."""
        position = {name: at for at, name in enumerate(dict.fromkeys(self.names))}
        if len(position) == len(self.names):
            return self
        return Labels(list(position), np.array([position[n] for n in self.names]).take(self.codes))

    def categorical(self, rows: Positions | slice) -> "pd.Categorical[str]":
        codes = self.codes[rows]
        used = self.used(rows)
        names = sorted({name for name, is_used in zip(self.names, used, strict=True) if is_used})
        position = {name: at for at, name in enumerate(names)}
        new = np.array([position.get(name, 0) for name in self.names], np.int32)
        new = new.astype(np.min_scalar_type(-len(names)))
        codes = np.zeros(len(codes), np.int8) if len(names) == 1 else new[codes]
        return pd.Categorical.from_codes(codes, pd.Index(names), validate=False)


def read_categories(column: Column, checks: Checks) -> Labels:
    texts, codes = _distinct(column, checks)
    recognise = with_own(checks.settings.categories, recognise_category)
    spelling: dict[str, str] = {}
    names = [recognise(text) or spelling.setdefault(text.casefold(), text) for text in texts]
    return Labels(names, codes)


def is_credit(cell: str) -> bool | None:
    """Tell credit from debit; None for a cell that says neither."""
    return _SIDES.get(folded(cell))


def read_kinds(column: Column | None, categories: Labels, checks: Checks) -> Labels:
    recognise = with_own(checks.settings.kinds, row_kind)
    kinds = Labels.all("", len(checks.assets))
    if column is not None:
        texts, codes = _distinct(column, checks)
        kinds = Labels([text and (recognise(text) or "?") for text in texts], codes)
        unknown = kinds.where(lambda name: name == "?")
        cells = [texts[code] for code in np.unique(codes[unknown & checks.assets])[:4]]
        checks.refuse(
            column,
            unknown,
            Text(
                "expected one of {choices}. The setting {kinds_key} translates other names, and the"
                " setting {where_key} leaves such rows out.",
                choices=listing(to_type(kind, label) for kind, label in KINDS.items()),
                kinds_key=setting("register.kinds"),
                where_key=setting("register.where"),
            ),
            [answer for cell in cells for answer in answers.kinds_for(cell)],
        )
    # Books often keep contributions as an asset class. As investments they would raise the GAW.
    for name in dict.fromkeys(categories.names[:1000]):
        kind = recognise(name)
        if kind not in (*CONTRIBUTIONS, "start_gaw"):
            continue
        rows = categories.where(name.__eq__) & kinds.where("".__eq__) & checks.assets
        if rows.any():
            kinds = kinds.but(rows, kind)
            checks.warnings.append(
                Text(
                    "Rows of category {name} without a kind were read as kind {kind:lower}.",
                    name=quoted(name),
                    kind=KINDS[kind],
                )
            )
    return Labels([name or "investment" for name in kinds.names], kinds.codes)


def read_kavels(column: Column, checks: Checks) -> Labels:
    """Names that differ only in capitals are one kavel, spelt as the settings or the first row."""
    texts, codes = _distinct(column, checks)
    given = [checks.settings.kavel or "", *(checks.settings.allocation or ())]
    spelling = {name.casefold(): name for name in given}
    # A heading says "Kavel Noord" where the settings say "Noord", or the other way round.
    loosely = {without_kavel_word(name).casefold(): name for name in filter(None, given)}
    taken = {text.casefold() for text in texts}
    for text in texts:
        name = loosely.get(without_kavel_word(text).casefold())
        if name and name.casefold() not in taken:
            spelling[text.casefold()] = name
            taken.add(name.casefold())
    return Labels([spelling.setdefault(text.casefold(), text) for text in texts], codes)


def without_kavel_word(name: str) -> str:
    """
    >>> without_kavel_word("Warmtekavel: Noord"), without_kavel_word("Kavelpad")
    ('Noord', 'Kavelpad')
    """
    return re.sub(r"(?i)^(?:warmte)?kavel\b[\s:.-]*(?=\S)", "", name)


def names_by_category(
    column: Column | None, categories: Labels, assets: Positions | slice
) -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    if column is None:
        return names
    texts, codes = column.distinct
    # Where words moved some rows of a class to another category, the name stays with the rest.
    owner = np.full(len(texts), len(categories.names))
    np.minimum.at(owner, codes[assets], categories.codes[assets].astype(owner.dtype))
    for code in np.flatnonzero(owner < len(categories.names)):
        if texts[code] not in (own := names.setdefault(categories.names[owner[code]], [])):
            own.append(texts[code])
    return names


def _distinct(column: Column, checks: Checks) -> tuple[list[str], Positions]:
    texts, codes = column.distinct
    errors = Labels(texts, codes).where(_ERRORS.match)
    checks.refuse(column, errors, Text("expected a name, found an error of the spreadsheet."))
    return ["" if text in _NOTHING else " ".join(text.split()) for text in texts], codes


def with_own(
    own: Mapping[str, str], recognise: Callable[[str], str | None]
) -> Callable[[str], str | None]:
    loosely = {folded(name): key for name, key in own.items() if folded(name)}
    return lambda text: own.get(text) or loosely.get(folded(text)) or recognise(text)
