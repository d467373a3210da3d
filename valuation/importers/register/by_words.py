"""What a row's own words show, where its category is missing or not recognised."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from valuation.base.findings import MOST_OFFERED, Answer
from valuation.base.messages import Text, joined, listing, quoted
from valuation.importers.answers import cells_mean
from valuation.importers.columns.profile import cells_of, leading, saying
from valuation.importers.register import unread
from valuation.importers.register.assets import Assets
from valuation.reading.cells.column import Column, Mask
from valuation.reading.cells.labels import Labels
from valuation.reading.vocabulary import says, with_own
from valuation.settings.categories import CATEGORIES, CONTRIBUTIONS, sounds_like_the_network

_KEY = "register.outside_by_words"
_GROUPS = {"source": "outside", "other": "office", "transport_network": "transport"}
_NO_PLANT = ("transfer_station", "substation", "primary_pipes", "secondary_pipes", "buildings")
_TELLING = (*_GROUPS.values(), "gone", "unfinished", "not_owned", "received", "no_investment")


def find_land(assets: Assets) -> None:
    """A row without a life is land if it says so, whatever class it is kept in."""
    rows = ~(assets.life > 0) & assets.counted & ~assets.category.among("land")
    if rows.any() and (column := assets.column.get("description") or assets.column.get("category")):
        rows = leading(column, rows, "land") & assets.invested
        # "Grond" also starts the name of earthworks, so a blank life needs more than that word.
        is_shown = assets.category.where(lambda name: says(name, "land")) | (assets.life == 0)
        is_shown |= leading(column, rows, "plot")
        is_shown |= np.abs(assets.side("book_value") - assets.euros) < assets.unit
        if (unsure := rows & ~is_shown).any() and not assets.checks.context.accepts(column.name):
            meaning = Text("That has no life, and counts as land, which is never depreciated.")
            confirm = cells_mean("categories", cells_of(column, unsure), "land").worth(0.0)
            unread.ask(unread.Doubt(unsure, meaning, [confirm]), column, column.name, assets)
        assets.reclassify(rows, "land")


def apply_own_words(assets: Assets) -> None:
    """Let the settings' own names stand for a description too, where no category says more."""
    settings, column = assets.checks.settings, assets.column.get("description")
    if column is None or not (settings.categories or settings.kinds):
        return
    is_open = assets.category.where(lambda name: name not in CATEGORIES)
    categories, kinds = (_named_in(column, own) for own in (settings.categories, settings.kinds))
    for key in set(settings.categories.values()):
        assets.reclassify(is_open & categories.among(key), key)
    for key in set(settings.kinds.values()) & {*CONTRIBUTIONS}:
        rows = assets.invested & (assets.euros > 0) & kinds.among(key)
        if assets.euros[assets.kind.among(key)].sum() < 0:  # The file's sign for "received".
            assets.euros = np.where(rows, -assets.euros, assets.euros)
        assets.kind = assets.kind.but(rows, key)


def _named_in(column: Column, own: Mapping[str, str]) -> Labels:
    meaning = with_own(own, lambda name: None)
    return Labels([meaning(text) or "" for text in column.distinct[0]], column.distinct[1])


def read_descriptions(assets: Assets) -> frozenset[str]:
    """Leave out heat sources and office assets, and ask what else a description tells.

    Gives the categories that are not recognised, but whose rows all name parts of a network.
    """
    column = assets.column.get("description")
    # One search over all rows, as most registers hold none of these words.
    telling = saying(column, *_TELLING) & assets.counted if column else np.zeros_like(assets.gone)
    _leave_out(assets, column, telling)
    if column is None:
        return frozenset()
    for doubt in _doubts(column, telling, assets) if telling.any() else ():
        unread.ask(doubt, column, column.name, assets)
    unknown = assets.category.where(lambda name: name and name not in CATEGORIES) & assets.counted
    if not len(rows := np.flatnonzero(unknown & assets.invested)):
        return frozenset()
    names, codes = assets.category.names, assets.category.codes[rows]
    is_clear = saying(column.take(rows), "inside", "land", "contribution")
    counts, unclear = np.bincount(codes), np.bincount(codes, ~is_clear)
    clear = (names[code] for code in np.flatnonzero((counts > 2) & (unclear == 0)))
    return frozenset(name for name in clear if not says(name, "either_side", "outside"))


def _doubts(column: Column, telling: Mask, assets: Assets) -> Iterator[unread.Doubt]:
    yield unread.in_service_after_all(unread.gone_in_words(column, assets), column, "", assets)
    invested = telling & assets.invested
    rows = saying(column, "received") & invested & (assets.euros > 0)
    meaning = Text("That counts as an investment and raises the GAW, but may have been received.")
    offered = [cells_mean("kinds", cells_of(column, rows), kind) for kind in CONTRIBUTIONS]
    yield unread.Doubt(rows, meaning, [*offered, *assets.leaving_out(rows)])
    rows = saying(column, "no_investment") & invested
    yield unread.Doubt(rows, unread.NO_COST, assets.leaving_out(rows))


def _leave_out(assets: Assets, column: Column | None, telling: Mask) -> None:
    """Reclassify what is not handed over by its name. Where that is doubtful, only ask."""
    checks, category = assets.checks, assets.category
    if (given := checks.settings.outside_by_words) is False:
        return
    # A class that the settings hand over may still hold a source.
    told = np.zeros(len(telling), bool)
    if "category" in assets.column:
        own = _named_in(assets.column["category"], checks.settings.categories)
        told = assets.counted & own.where(bool)
    if column is not None and telling.any():  # So may a class of the network itself.
        told |= telling & category.among(*_NO_PLANT) & ~saying(column, "part", "peak")
    found = dict(_named_outside(assets, column, telling, told))
    if not (named := np.any(list(found.values()), axis=0)).any():
        return
    # What the user accepted as valued stays so. So does a list that holds no network at all.
    named &= ~category.where(checks.context.accepts)
    if column is not None and checks.context.accepts(column.name):
        named &= ~category.among("")
    doubtful = named & (told | category.where(sounds_like_the_network))
    if column is not None:  # "WKO Parkwijk afleversets" may name a district by its source.
        doubtful |= (
            named
            & saying(column, "part")
            & ~category.where(lambda name: says(name, *_GROUPS.values()))
        )
    if not _holds_a_network(assets, column, ~named):
        doubtful = named
    gone = named if given else named & ~doubtful
    if named.any() and not given:
        _ask(assets, column or assets.column["category"], gone, doubtful)
    for key, rows in found.items():
        assets.reclassify(rows & gone, key)


def _named_outside(
    assets: Assets, column: Column | None, telling: Mask, told: Mask
) -> Iterator[tuple[str, Mask]]:
    """Give each category that is not handed over, with the rows whose class or text names it."""
    free = assets.counted & assets.category.where(lambda name: name not in CATEGORIES)
    for key, group in _GROUPS.items():
        if key not in assets.demarcation.outside or not (free | told).any():
            continue
        rows = free & assets.category.where(partial(_is_only, group=group))
        if column is not None and key == "source":
            # A peak boiler is handed over, also from the class of production.
            peak = rows & saying(column, "peak")
            rows = (rows | leading(column, telling & (free | told), group)) & ~peak
            free = free & ~peak
        elif column is not None:
            rows |= leading(column, telling & free, group)
        free = free & ~rows
        yield key, rows


def _is_only(name: str, group: str) -> bool:
    return says(name, group) and not says(name, "inside")


def _holds_a_network(assets: Assets, column: Column | None, rows: Mask) -> bool:
    def is_a_part(name: str) -> bool:
        return name not in ("land", "buildings") and (name in CATEGORIES or says(name, "inside"))

    rows = rows & assets.counted
    if (assets.category.where(is_a_part) & rows).any():
        return True
    return column is not None and bool(saying(column.take(np.flatnonzero(rows)), "inside").any())


def _ask(assets: Assets, column: Column, gone: Mask, doubtful: Mask) -> None:
    def seen(rows: Mask) -> Text:
        return listing((quoted(cell, 40) for cell in cells_of(column, rows)), 8)

    left_out = Text(
        "By their names, these are heat sources or other assets that are not handed over, so they"
        " are left out: {seen}, on {which}.",
        seen=seen(gone),
        which=assets.stake(gone).rows,
    )
    valued = Text(
        "These are valued, though by their names they may not be handed over: {seen}, on {which}.",
        seen=seen(doubtful),
        which=assets.stake(doubtful).rows,
    )
    sentence = joined([left_out if gone.any() else None, valued if doubtful.any() else None])
    out = Answer(Text("They are not handed over"), {_KEY: True})
    handed_over = Answer(Text("They are all handed over"), {_KEY: False})
    offered = [
        out if doubtful.any() else out.worth(0.0),
        handed_over if gone.any() else handed_over.worth(0.0),
    ]
    if (
        1 < len(cells := cells_of(column, gone)) <= MOST_OFFERED
    ):  # One may be handed over after all.
        inside = assets.demarcation.inside
        offered += [cells_mean("categories", [cell], inside) for cell in cells]
    assets.checks.ask(sentence, _KEY, assets.stake(gone | doubtful).euros, offered)
