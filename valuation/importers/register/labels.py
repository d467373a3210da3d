"""A register's categories, kinds and kavels."""

import re

import numpy as np

from valuation.base.messages import Text, listing, quoted, to_type
from valuation.importers.answers import cells_mean
from valuation.importers.register.assets import Assets
from valuation.importers.register.checks import Checks
from valuation.reading.cells.column import Column, Positions
from valuation.reading.cells.labels import Labels
from valuation.reading.vocabulary import with_own
from valuation.settings.categories import (
    CONTRIBUTIONS,
    KINDS,
    recognise_category,
    row_kind,
    without_kavel_word,
)
from valuation.settings.index import setting
from valuation.settings.register import ROW_KINDS

# The groups of the vocabulary that tell something of an asset's class.
CLASS_WORDS = ("inside", "outside", "office", "land", "contribution")
_NOTHING = ("", "-", "–", "—")
_ERRORS = re.compile("#(?:N/|REF|VERW|VALUE|WAARDE|NAME|NAAM|DIV|DEEL|ERROR|FORMULA|##)")


def read_labels(assets: Assets) -> None:
    column, checks = assets.column, assets.checks
    if "category" in column:
        assets.category = _categories(column["category"], checks)
    if "kavel" in column:
        assets.kavel = _kavels(column["kavel"], checks)
    assets.kind = _kinds(column.get("kind"), assets.category, checks)


def _categories(column: Column, checks: Checks) -> Labels:
    texts, codes = _distinct(column, checks)
    recognise = with_own(checks.settings.categories, recognise_category)
    spelling: dict[str, str] = {}
    names = [recognise(text) or spelling.setdefault(text.casefold(), text) for text in texts]
    return Labels(names, codes)


def _kinds(column: Column | None, categories: Labels, checks: Checks) -> Labels:
    recognise = with_own(checks.settings.kinds, row_kind)
    kinds = Labels.all("", len(checks.assets))
    if column is not None:
        texts, codes = _distinct(column, checks)
        kinds = Labels([text and (recognise(text) or "?") for text in texts], codes)
        unknown = kinds.among("?")
        cells = [texts[code] for code in np.unique(codes[unknown & checks.assets])[:4]]
        reason = Text(
            "expected one of {choices}. The setting {kinds_key} translates other names, and the"
            " setting {where_key} leaves such rows out.",
            choices=listing(to_type(kind, label) for kind, label in KINDS.items()),
            kinds_key=setting("register.kinds"),
            where_key=setting("register.where"),
        )
        offered = [cells_mean("kinds", [cell], kind) for cell in cells for kind in ROW_KINDS]
        checks.refuse(column, unknown, reason, offered)
    # Books often keep contributions as an asset class. As investments they would raise the GAW.
    for name in dict.fromkeys(categories.names[:1000]):
        kind = recognise(name)
        if kind not in (*CONTRIBUTIONS, "start_gaw"):
            continue
        rows = categories.among(name) & kinds.among("") & checks.assets
        if rows.any():
            kinds = kinds.but(rows, kind)
            sentence = Text(
                "Rows of category {name} without a kind were read as kind {kind:lower}.",
                name=quoted(name),
                kind=KINDS[kind],
            )
            checks.warn(sentence)
    return Labels([name or "investment" for name in kinds.names], kinds.codes)


def _kavels(column: Column, checks: Checks) -> Labels:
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


def names_by_category(assets: Assets, rows: Positions) -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    if "category" not in assets.column:
        return names
    categories, (texts, codes) = assets.category, assets.column["category"].distinct
    # Where words moved some rows of a class to another category, the name stays with the rest.
    owner = np.full(len(texts), len(categories.names))
    np.minimum.at(owner, codes[rows], categories.codes[rows].astype(owner.dtype))
    for code in np.flatnonzero(owner < len(categories.names)):
        if texts[code] not in (own := names.setdefault(categories.names[owner[code]], [])):
            own.append(texts[code])
    return names


def _distinct(column: Column, checks: Checks) -> tuple[list[str], Positions]:
    texts, codes = column.distinct
    errors = Labels(texts, codes).where(_ERRORS.match)
    checks.refuse(column, errors, Text("expected a name, found an error of the spreadsheet."))
    return ["" if text in _NOTHING else " ".join(text.split()) for text in texts], codes
