"""What was sold or demolished, in whole or in part. A part becomes a retired row of its own."""

from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from valuation.base.findings import MOST_OFFERED
from valuation.base.messages import Text, euros, listing, quoted
from valuation.finance.book_values import best_day, share_left
from valuation.importers.columns.profile import saying
from valuation.importers.register import answers
from valuation.importers.register.assets import Assets
from valuation.importers.register.model import DAY_COLUMNS
from valuation.reading.cells.column import Column, Mask, Positions, titled
from valuation.reading.vocabulary import says


def apply_disposal_rows(assets: Assets) -> Mask:
    """Take each disposal on a row of its own out of the earlier postings of its asset.

    It then stands for that part: with their year and life, retired in its own year. Gives those
    rows.
    """
    checks = assets.checks
    invested = assets.invested & checks.assets
    named = assets.kind.among("disposal") & checks.assets
    negative = (assets.euros < 0) & invested
    _share_lives(assets, invested)
    if not (named.any() or negative.any()):
        return named
    described = np.zeros(len(named), bool)
    if texts := assets.column.get("description"):
        described[negative] = saying(texts.take(np.flatnonzero(negative)), "gone", "ending")
    postings = _postings(assets, invested & ~described & ~negative, named | negative)
    whole = _retire_whole_assets(assets, postings, named | negative, negative & ~described)
    parent = _parents(postings, len(named))
    parts = (named | described) & (parent >= 0) & ~whole
    # A credit note follows its invoice within a year or so.
    late = negative & (parent >= 0) & (assets.year > assets.year[parent] + 1)
    if (doubtful := (late | described) & ~parts & ~whole & assets.counted).any():
        which, at_stake = assets.stake(doubtful)
        sentence = Text(
            "The negative amount on {which} counts as a credit note of its own year. If it is a"
            " disposal, give it the id of its asset and the kind disposal, so that it is taken out"
            " of that asset's year.",
            which=which,
        )
        checks.ask(sentence, "negative amounts", at_stake)
    reason = Text("expected one earlier row with this id, from which the disposal can be taken.")
    lost = named & ~parts & ~whole
    column = assets.column.get("id") or assets.column["amount"]
    checks.refuse(column, lost, reason, checks.leaving_out(lost))
    if parts.any():
        _ask_if_at_book_value(parts, parent, postings, assets)
        _split_off(np.flatnonzero(parts), parent[parts], postings, assets)
    return parts | whole


def _ask_if_at_book_value(
    parts: Mask, parent: Positions, postings: pd.DataFrame, assets: Assets
) -> None:
    cost, life, age = assets.euros[parent], assets.life[parent], assets.year - assets.year[parent]
    worth = cost * share_left(age.astype(float), life)
    if (
        rows := parts & (abs(abs(assets.euros) - worth) <= cost / life.clip(1)) & (worth > 0)
    ).any():
        which, at_stake = assets.stake(rows)
        sentence = Text(
            "The disposal on {which} counts as a part of its asset's cost, but is about the"
            " book value of the whole.",
            which=which,
        )
        rows[postings["row"][rows[postings["row_out"]]]] = True
        assets.checks.ask(sentence, "disposals", at_stake, assets.leaving_out(rows))


def _share_lives(assets: Assets, invested: Mask) -> None:
    """A journal may give an asset's life on its first posting only."""
    if "id" in assets.column and 0 < np.isnan(assets.life[invested]).sum() < invested.sum():
        ids = pd.Series(assets.column["id"].distinct[1]).mask(assets.column["id"].blank | ~invested)
        shared = pd.Series(assets.life).groupby(ids).transform("first").to_numpy()
        assets.life = np.where(np.isnan(assets.life), shared, assets.life)


def _postings(assets: Assets, costs: Mask, wanted: Mask) -> pd.DataFrame:
    """Pair each wanted row with the earlier costs of its id; without an id, of its amount."""
    key = -np.round(np.abs(assets.euros) * 100) - 1
    if (ids := assets.column.get("id")) is not None:
        key = np.where(ids.blank, key, ids.codes)
    rows = np.flatnonzero((costs | wanted) & np.isin(key, key[wanted]))
    figures = {"key": key, "year": assets.year, "life": assets.life, "cost": assets.euros}
    frame = pd.DataFrame({name: each[rows] for name, each in figures.items()} | {"row": rows})
    own, theirs = frame[wanted[rows]], frame[~wanted[rows]]
    # An amount that comes back names no asset, and an id that many rows share would take too long.
    count = theirs.groupby("key")["row"].transform("size")
    theirs = theirs[count <= np.where(theirs["key"] < 0, 1, 100)]
    pairs = own[["key", "year", "row"]].merge(theirs, on="key", suffixes=("_out", ""))
    return pairs[pairs["year"] <= pairs["year_out"]].sort_values("cost", ascending=False)


def _retire_whole_assets(assets: Assets, postings: pd.DataFrame, wanted: Mask, bare: Mask) -> Mask:
    """Retire all postings of an asset whose whole cost is booked out. Gives the bookings."""
    total = postings.groupby("row_out")["cost"].transform("sum").to_numpy()
    out, rows = postings["row_out"].to_numpy(), postings["row"].to_numpy()
    is_whole = np.abs(total - np.abs(assets.euros[out])) <= assets.unit * 0.011
    # A bare negative amount is a credit note, unless its id says that it undoes an older asset.
    is_older = (postings["key"] >= 0) & (postings["year"] < postings["year_out"])
    is_whole &= ~bare[out] | is_older.groupby(out).transform("any").to_numpy(bool)
    is_whole &= ~postings["row"].duplicated(keep=False).to_numpy()
    out, rows, whole = out[is_whole], rows[is_whole], np.zeros(len(wanted), bool)
    if len(out):
        whole[out] = True
        _retire(assets, rows, out)
        assets.checks.set_aside(whole, "booked_out")
    return whole


def _retire(assets: Assets, rows: Positions, bookings: Positions) -> None:
    """Retire each row on its booking's date of retirement, or else on that booking's own date."""
    is_dated = assets.retired[bookings] > 0

    def moved(end: NDArray[Any], start: NDArray[Any]) -> NDArray[Any]:
        new = end.copy()
        new[rows] = np.where(is_dated, end[bookings], start[bookings])
        return new

    assets.retired = moved(assets.retired, assets.year)
    for start, end in zip(DAY_COLUMNS["year"], DAY_COLUMNS["retired"], strict=True):
        assets.days[end] = moved(assets.days[end], assets.days[start])


def _parents(postings: pd.DataFrame, size: int) -> Positions:
    """Give each row's largest earlier posting; -1 unless they all have one year and life."""
    cohorts = postings[postings["key"] >= 0].drop_duplicates(["row_out", "year", "life"])
    single = cohorts.drop_duplicates("row_out", keep=False)
    parent = np.full(size, -1)
    parent[single["row_out"].to_numpy()] = single["row"].to_numpy()
    return parent


def _split_off(rows: Positions, parents: Positions, postings: pd.DataFrame, assets: Assets) -> None:
    """Make each disposal a retired part of its parent, and take it off that asset's postings."""
    amount = assets.euros = assets.euros.copy()
    amount[rows] = np.abs(amount[rows])
    # Each posting gives its share.
    pairs = postings[postings["row_out"].isin(rows)]
    out, source = pairs["row_out"].to_numpy(), pairs["row"].to_numpy()
    share = pairs["cost"] / pairs.groupby("row_out")["cost"].transform("sum")
    np.subtract.at(amount, source, amount[out] * share.fillna(1).to_numpy())
    overdrawn = np.zeros(len(amount), bool)
    overdrawn[rows] = amount[parents] < -assets.unit * 0.01
    reason = Text("the disposals exceed the cost of the row with this id.")
    assets.checks.refuse(
        assets.column["amount"], overdrawn, reason, assets.checks.leaving_out(overdrawn)
    )
    _retire(assets, rows, rows)
    source = np.arange(len(amount))
    source[rows] = parents
    assets.days |= {name: assets.days[name][source] for name in DAY_COLUMNS["year"]}
    for field in ("year", "life", "category", "kavel", "kind"):
        setattr(assets, field, getattr(assets, field).take(source))


def settle_what_is_gone(assets: Assets, stated: date | None) -> None:
    """Retire the rows that the books show as gone, and ask what other unknown statuses mean.

    A book value of 0 alone may be a write-down. With a disposal, or a status that only such rows
    have, it is a sale.
    """
    checks, unknown = assets.checks, assets.status.among("?") & assets.checks.assets
    column = assets.column.get("status") or assets.column.get("in_service")
    disposed = (assets.side("disposal") != 0) & (not assets.is_closing_cost)
    disposed &= "disposal" not in checks.settings.columns
    if (unknown.any() or disposed.any()) and (books := assets.books):
        in_books, recomputed = books.compare(stated or best_day(books))
        is_nil, is_early = np.zeros((2, len(unknown)), bool)
        is_nil[books.rows] = np.abs(in_books) < assets.unit
        is_early[books.rows] = is_nil[books.rows] & ~books.are_alike(in_books, recomputed)
        gone = is_early & disposed
        if column is not None and not checks.context.accepts(column.name):
            codes = assets.status.codes
            is_own = np.isin(codes, codes[is_early]) & ~np.isin(codes, codes[unknown & ~is_nil])
            gone |= unknown & is_own
        if gone.any():
            which = assets.stake(gone).rows
            checks.warn(Text("The books show these as sold or demolished: {which}.", which=which))
            assets.gone = assets.gone | gone
    if column is not None and (unknown := unknown & assets.in_service).any():
        _ask_about_statuses(assets, column, unknown)


def _ask_about_statuses(assets: Assets, column: Column, unknown: Mask) -> None:
    checks = assets.checks
    # Where no row has a known word for it, the usual code, such as "A", means in service.
    texts, codes = column.distinct
    usual = np.bincount(codes[checks.assets]).argmax()
    has_word = (assets.status.among("in_service") & checks.assets).any()
    if not has_word and not says(texts[usual], "gone", "unfinished"):
        unknown &= codes != usual
    if cells := [texts[code] for code in np.unique(codes[unknown & assets.counted])]:
        which, at_stake = assets.stake(unknown & assets.counted)
        sentence = Text(
            "Column {name} says {shown} on {which}. That counts as in service. Say what it means.",
            name=titled(column.name),
            shown=listing(map(quoted, cells)),
            which=which,
        )
        offered = answers.meanings(cells[:MOST_OFFERED])
        checks.ask(sentence, column.name, at_stake, offered)


def disposed_parts(assets: Assets) -> Mask:
    """The rows from which the column of disposals retires a part, rather than the whole row."""
    disposed, checks = assets.sides["disposal"], assets.checks
    parts: Mask = (disposed != 0) & checks.assets
    if assets.is_closing_cost:
        return parts
    parts &= ~assets.gone
    # Some books record what a whole asset was still worth when it left.
    with np.errstate(divide="ignore", invalid="ignore"):
        yearly = assets.euros / assets.life
        left = assets.euros - yearly * (assets.retired - assets.year)
        is_book_value = (disposed <= left + assets.unit) & (disposed >= left - yearly - assets.unit)
    whole = parts & (assets.retired > 0) & is_book_value & (disposed < assets.euros - assets.unit)
    if "disposal" in checks.settings.columns or not whole.any():
        return parts
    name, rest = assets.column["disposal"].name, float((assets.euros - disposed)[whole].sum())
    sentence = Text(
        "Column {name} matches the book value at the disposal on {which}, so the whole asset counts"
        " as retired. If only that much of its cost left, {rest} is still in service.",
        name=quoted(name),
        which=checks.stake(whole, disposed).rows,
        rest=euros(rest),
    )
    checks.ask(sentence, name, rest, [answers.read_as("disposal", name)])
    return np.asarray(parts & ~whole)


def year_of_movements(assets: Assets, stated: date | None) -> int:
    """The year that a movement schedule is about; 0 when nothing tells."""
    if stated:
        return stated.year
    added = (assets.sides.get("additions", 0.0) != 0) & assets.checks.assets
    return int(assets.year[added].max(initial=0))
