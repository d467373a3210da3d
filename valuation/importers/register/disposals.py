"""Parts of assets that were sold or demolished. Each becomes a retired row of its own."""

from datetime import date

import numpy as np
import pandas as pd

from valuation.base.messages import Text, euros, quoted
from valuation.importers.register import answers
from valuation.importers.register.assets import Assets
from valuation.importers.register.date_order import DAY_COLUMNS
from valuation.importers.register.labels import Labels
from valuation.reading.cells.column import Mask, Positions
from valuation.reading.vocabulary import says

_MOST_DESCRIPTIONS = 5_000


def apply_disposal_rows(assets: Assets) -> Mask:
    """A disposal on a row of its own takes its amount out of the earlier row with its id.

    It then stands for that part: with the earlier row's year and life, retired in its own year.
    Gives those rows.
    """
    checks = assets.checks
    named = assets.kind.where("disposal".__eq__) & checks.assets
    negative = (assets.euros < 0) & checks.assets & assets.kind.where("investment".__eq__)
    if not (named.any() or negative.any()):
        return named
    described = np.zeros(len(named), bool)
    if "description" in assets.column:
        for row in np.flatnonzero(negative)[:_MOST_DESCRIPTIONS]:
            described[row] = says(assets.column["description"][row], "gone")
    parent = _parents(assets, named | negative)
    parts = (named | described) & (parent >= 0)
    # A credit note follows its invoice within a year or so.
    late = negative & (parent >= 0) & (assets.year > assets.year[parent] + 1)
    if (doubtful := (late | described) & ~parts & assets.counted).any():
        _ask_about_negatives(doubtful, assets)
    reason = Text("expected one earlier row with this id, from which the disposal can be taken.")
    checks.refuse(assets.column.get("id") or assets.column["amount"], named & ~parts, reason)
    if parts.any():
        _split_off(np.flatnonzero(parts), parent[parts], assets)
    return parts


def _parents(assets: Assets, wanted: Mask) -> Positions:
    """Each wanted row's investment by id; -1 unless all with that id have one year and life."""
    parent = np.full(len(wanted), -1)
    if "id" not in assets.column:
        return parent
    ids = np.asarray(assets.column["id"].text.dictionary_encode().indices)
    possible = assets.checks.assets & ~wanted & ~assets.column["id"].blank
    possible &= assets.kind.where("investment".__eq__) & np.isin(ids, ids[wanted])
    rows = np.flatnonzero(possible)
    frame = pd.DataFrame({"id": ids[rows], "year": assets.year[rows], "life": assets.life[rows]})
    frame = frame.assign(row=rows).iloc[np.argsort(-assets.euros[rows], kind="stable")]
    single = frame.drop_duplicates(["id", "year", "life"]).drop_duplicates("id", keep=False)
    by_id = np.full(ids.max() + 1, -1)
    by_id[single["id"].to_numpy()] = single["row"].to_numpy()
    parent[wanted] = by_id[ids[wanted]]
    return np.where(assets.year[parent] <= assets.year, parent, -1)


def _split_off(rows: Positions, parents: Positions, assets: Assets) -> None:
    amount, life, year = assets.euros.copy(), assets.life.copy(), assets.year.copy()
    retired = assets.retired.copy()
    amount[rows] = np.abs(amount[rows])
    np.subtract.at(amount, parents, amount[rows])
    overdrawn = np.zeros(len(amount), bool)
    overdrawn[rows] = amount[parents] < -assets.unit * 0.01
    reason = Text("the disposals exceed the cost of the row with this id.")
    assets.checks.refuse(assets.column["amount"], overdrawn, reason)
    days = assets.days = {name: each.copy() for name, each in assets.days.items()}
    for start, end in zip(DAY_COLUMNS["year"], DAY_COLUMNS["retired"], strict=True):
        days[end][rows] = np.where(retired[rows] > 0, days[end][rows], days[start][rows])
        days[start][rows] = days[start][parents]
    retired[rows] = np.where(retired[rows] > 0, retired[rows], year[rows])
    year[rows], life[rows] = year[parents], life[parents]
    assets.euros, assets.life, assets.year, assets.retired = amount, life, year, retired
    source = np.arange(len(amount))
    source[rows] = parents
    for field in ("category", "kavel", "kind"):
        labels = getattr(assets, field)
        setattr(assets, field, Labels(labels.names, labels.codes[source]))


def _ask_about_negatives(rows: Mask, assets: Assets) -> None:
    which, at_stake = assets.checks.stake(rows, assets.euros)
    assets.checks.ask(
        Text(
            "The negative amount on {which} counts as a credit note of its own year. If it is a"
            " disposal, give it the id of its asset and the kind disposal, so that it is taken out"
            " of that asset's year.",
            which=which,
        ),
        about="negative amounts",
        euros=at_stake,
    )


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
    whole: Mask = (
        parts & (assets.retired > 0) & is_book_value & (disposed < assets.euros - assets.unit)
    )
    if "disposal" in checks.settings.columns or not whole.any():
        return parts
    name = quoted(assets.column["disposal"].name)
    which = checks.stake(whole, disposed).rows
    rest = float((assets.euros - disposed)[whole].sum())
    checks.ask(
        Text(
            "Column {name} matches the book value at the disposal on {which}, so the"
            " whole asset counts as retired. If only that much of its cost left,"
            " {rest} is still in service.",
            name=name,
            which=which,
            rest=euros(rest),
        ),
        about=assets.column["disposal"].name,
        euros=rest,
        answers=[answers.read_as("disposal", assets.column["disposal"].name)],
    )
    return parts & ~whole


def year_of_movements(assets: Assets, stated: date | None) -> int:
    """The year that a movement schedule is about; 0 when nothing tells."""
    if stated:
        return stated.year
    added = (assets.sides.get("additions", 0.0) != 0) & assets.checks.assets
    return int(assets.year[added].max(initial=0))
