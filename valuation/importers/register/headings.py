"""Headings between the rows, turned into columns and then read like any other."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from valuation.base.messages import Text
from valuation.base.words import folded, words
from valuation.finance.arrays import Floats
from valuation.importers.columns.totals import without_total_word
from valuation.importers.columns.units import scale_in_note
from valuation.importers.register import skipped
from valuation.importers.register.headers import understand
from valuation.importers.register.labels import CLASS_WORDS
from valuation.reading.cells.column import Column, Mask, Positions
from valuation.reading.table import Table
from valuation.reading.vocabulary import names, says, status_of, with_own
from valuation.settings.categories import recognise_category, row_kind, without_kavel_word
from valuation.settings.register import RegisterSettings

_MOST_HEADINGS = 20_000
_MOST_LEVELS = 10
_LONGEST = 80
# Settings know these columns by their English names.
_PLAIN = Text("heading", context="column")
_OUTER = Text("outer heading", context="column")
_KAVEL = Text("kavel heading", context="column")
SUBTOTALS = {
    "category": Text("subtotal category", context="column"),
    "kavel": Text("subtotal kavel", context="column"),
}


@dataclass(frozen=True)
class _Heading:
    row: int
    level: str  # The word before its colon, or else one of this module's.
    label: str


def heading_columns(
    table: Table, role: Positions, euros: Floats, settings: RegisterSettings
) -> list[tuple[str | None, Column]]:
    """A column for each level of heading, with the field that it holds, if that is known.

    The headings' rows get the role HEADING.
    """
    assets = role == skipped.ASSET
    headings, footers = _found(table, role, euros)
    levels: dict[str, list[_Heading]] = {}
    for heading in headings:
        levels.setdefault(heading.level, []).append(heading)
    for heading in _above_the_header(table):
        if heading.level in levels and assets[: levels[heading.level][0].row].any():
            levels[heading.level].insert(0, heading)
    columns = []
    for level, own in list(levels.items())[:_MOST_LEVELS]:
        starts = np.array([heading.row for heading in own])
        nearest = np.searchsorted(starts, np.arange(len(table)), "right") - 1
        for at, end in _closed(own, footers):
            nearest[end:][nearest[end:] == at] = -1
        columns.append(_column(level, own, nearest, assets, settings))
        starts = starts[starts >= 0]
        role[starts[role[starts] == skipped.NOTE]] = skipped.HEADING
    # Without headings, the subtotal under each group may name it.
    for level in dict.fromkeys(footer.level for footer in footers):
        own = [footer for footer in footers if footer.level == level]
        nearest = np.searchsorted([footer.row for footer in own], np.arange(len(table)))
        nearest[nearest == len(own)] = -1
        field, column = _column(level, own, nearest, assets, settings)
        if field in SUBTOTALS and field not in dict(columns):
            columns.append((field, replace(column, name=SUBTOTALS[field])))
    return columns


def _found(table: Table, role: Positions, euros: Floats) -> tuple[list[_Heading], list[_Heading]]:
    """The headings above groups of assets, and the labels of the totals under them."""
    breaks = np.flatnonzero(role != skipped.ASSET)
    if not len(rows := breaks[np.isin(role[breaks], (skipped.NOTE, skipped.TOTAL))]):
        return [], []
    assets = np.flatnonzero(role == skipped.ASSET)
    titles = {folded(re.sub(r"\d", "", _text(cells, False))) for cells in table.above.values()}
    headings, footers = [], []
    for row in rows[:_MOST_HEADINGS]:
        is_total = role[row] == skipped.TOTAL
        text = _text(table.row(row), is_total)
        label = without_total_word(text)
        heading = _heading(row, label)
        is_title = heading and heading.level == _PLAIN and not recognise_category(label)
        if not heading or (is_title and folded(re.sub(r"\d", "", text)) in titles):
            continue
        if label != text or (is_total and not _sums_what_follows(row, breaks, euros)):
            footers.append(heading)
        elif len(assets) and row < assets[-1]:
            headings.append(heading)
    return _with_outer_level(headings, assets), footers


def _text(cells: list[str], is_total: bool) -> str:
    return " ".join(c for c in cells if c and (not is_total or re.search(r"[^\W\d]{2}|\*", c)))


def _heading(row: int, text: str) -> _Heading | None:
    spaced = " ".join(words(text))
    is_note = any(re.match(rf"{word}(?: \d|$)", spaced) for word in names("words")["page"])
    if not re.search(r"[^\W\d]", text) or len(text) > _LONGEST or scale_in_note(text):
        return None
    text = re.sub(r"(?i)\s*\((?:vervolg|continued)\)$", "", text)
    if without_kavel_word(text) != text:
        return _Heading(row, _KAVEL, without_kavel_word(text))
    level, colon, label = (part.strip() for part in text.partition(":"))
    if not (colon and label):
        level, _, label = text.partition(" ")
        if not (label and understand(level).field == "category"):
            is_note = is_note and not recognise_category(text)
            return None if is_note else _Heading(row, _PLAIN, text.rstrip(": "))
    is_note = folded(level) in map(folded, names("words")["page"])
    return None if is_note else _Heading(row, level, label)


def _above_the_header(table: Table) -> list[_Heading]:
    """The first group's heading may stand above the header."""
    found = (_heading(-1, _text(cells, False)) for cells in list(table.above.values())[-2:])
    return [h for h in found if h and (h.level != _PLAIN or recognise_category(h.label))][::-1]


def _sums_what_follows(row: int, breaks: Positions, euros: Floats) -> bool:
    at = int(np.searchsorted(breaks, row))
    end = breaks[at + 1] if at + 1 < len(breaks) else len(euros)
    return bool(abs(np.nansum(euros[row + 1 : end]) - euros[row]) <= 0.01 * (end - row))


def _with_outer_level(headings: list[_Heading], assets: Positions) -> list[_Heading]:
    """A plain heading with another right under it is of a higher level."""
    before = np.searchsorted(assets, [heading.row for heading in headings])
    return [
        replace(heading, level=_OUTER)
        if heading.level == _PLAIN
        and at + 1 < len(headings)
        and before[at] == before[at + 1]
        and headings[at + 1].level == _PLAIN
        and not recognise_category(heading.label)
        else heading
        for at, heading in enumerate(headings)
    ]


def _closed(own: list[_Heading], footers: list[_Heading]) -> list[tuple[int, int]]:
    """Each heading that a total of its own name closes, with that total's row."""
    starts = [heading.row for heading in own]
    nearest = np.searchsorted(starts, [footer.row for footer in footers]) - 1
    return [
        (at, footer.row)
        for at, footer in zip(nearest.tolist(), footers, strict=True)
        if at >= 0 and folded(own[at].label) == folded(footer.label)
    ]


def _column(
    level: str, own: list[_Heading], nearest: Positions, assets: Mask, settings: RegisterSettings
) -> tuple[str | None, Column]:
    labels = [heading.label for heading in own]
    cells = pa.array([*labels, ""]).take(np.where(assets & (nearest >= 0), nearest, len(labels)))
    category = with_own(settings.categories, recognise_category)
    field = understand(level).field
    if level == _KAVEL or field == "kavel":
        # One kavel's name is a title, and the scenario may call it otherwise.
        field = "kavel" if len(set(labels)) > 1 else None
    elif field == "category" or any(map(category, labels)) or _sound_like_classes(labels):
        field = "category"
    elif all(map(row_kind, labels)):
        field = "kind"
    else:
        field = "status" if any(status_of(label) for label in labels) else None
    return field, Column(level, cells)


def _sound_like_classes(labels: list[str]) -> bool:
    telling = [says(each, *CLASS_WORDS) and not says(each, "splits", "phase") for each in labels]
    return len(set(labels)) > 2 and sum(telling) >= len(labels) / 2
