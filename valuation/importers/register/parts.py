"""A register's rows. One line may give several: its subsidy, a retired part, its residual value."""

from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa

from valuation.base.messages import Text, quoted
from valuation.finance.arrays import Floats
from valuation.finance.money import HALF_CENT
from valuation.importers.register import answers
from valuation.importers.register.assets import Assets
from valuation.importers.register.disposals import disposed_parts, year_of_movements
from valuation.importers.register.model import DAY_COLUMNS, joined
from valuation.reading.cells.column import Mask, Positions
from valuation.reading.cells.labels import Labels
from valuation.settings.categories import CONTRIBUTIONS, KINDS


def register_rows(assets: Assets, stated: date | None, in_books: Floats) -> pd.DataFrame:
    """Make `Register.rows`. `in_books` has each line's book value in the file."""
    checks, sides = assets.checks, assets.sides
    amount, retired, extra = assets.euros, assets.retired, []
    if (added := sides.get("additional_costs")) is not None and added[checks.assets].any():
        amount = amount + added
        name = quoted(assets.column["additional_costs"].name)
        which = checks.stake((added != 0) & checks.assets, added).rows
        sentence = Text("Column {name} was added to the amount on {which}.", name=name, which=which)
        checks.warn(sentence)
    undated = assets.gone & (retired == 0) & checks.assets
    if "disposal" in sides and (parts := disposed_parts(assets)).any():
        known = year_of_movements(assets, stated) if assets.is_closing_cost else 0
        when = np.where(retired > 0, retired, np.maximum(known, assets.year))
        extra.append(_rows(assets, parts, sides["disposal"], when, part="disposal"))
        _note_disposals(parts, (retired == 0) & (known == 0), assets)
        amount = amount if assets.is_closing_cost else amount - sides["disposal"] * parts
        retired = np.where(parts & ~assets.gone, 0, retired)
        undated &= ~(parts & (amount == 0))
    if undated.any():
        retired = np.where(undated, assets.year, retired)
        _note_undated(undated, amount, assets)
    for kind in CONTRIBUTIONS:
        if kind in sides and (rows := (sides[kind] != 0) & checks.assets).any():
            extra.append(_rows(assets, rows, _signed_alike(kind, assets), retired, part=kind))
            sentence = Text(
                "Column {name} was read as {kind:lower} on {which}, and lowers the GAW"
                " over each asset's life. If the amounts are already net of it, it comes"
                " off twice.",
                name=quoted(assets.column[kind].name),
                kind=KINDS[kind],
                which=checks.stake(rows, sides[kind]).rows,
            )
            checks.warn(sentence, [answers.not_read(kind, assets.column[kind].name)])
    if (kept := _residual_values(assets, amount)) is not None:
        extra.append(_rows(assets, kept != 0, kept, retired, part="residual"))
        amount = amount - kept
    own = _rows(assets, checks.assets, amount, retired)
    own["in_books"], own["residual"] = in_books[checks.assets], 0.0
    if "residual" in sides:  # What stays in the GAW has a row of its own.
        apart = 0.0 if kept is None else kept[checks.assets]
        own["in_books"] -= apart
        own["residual"] = np.abs(sides["residual"][checks.assets]) - apart
    if not extra:
        return own
    return joined([own, *extra]).sort_values("line", kind="stable", ignore_index=True)


def _rows(
    assets: Assets, which: Mask, amount: Floats, retired: Positions, part: str = ""
) -> pd.DataFrame:
    rows = np.flatnonzero(which)
    # Usually the assets are one run of rows, which needs no copy.
    is_run = rows[-1] - rows[0] + 1 == len(rows)
    kept = slice(rows[0], rows[-1] + 1) if is_run else rows

    def text(field: str) -> "pd.Series[str]":
        column = assets.column.get(field)
        cells = pa.repeat("", len(rows)) if column is None else column.take(kept).text
        return pd.Series(cells.to_pandas())

    def one(name: str) -> "pd.Categorical[str]":
        return Labels.all(name, len(rows)).categorical(slice(None))

    columns = {
        "line": assets.checks.table.lines[kept],
        "id": text("id"),
        "description": text("description"),
        "kavel": assets.kavel.categorical(kept),
        "category": one("land") if part == "residual" else assets.category.categorical(kept),
        "kind": one(part) if part in CONTRIBUTIONS else assets.kind.categorical(kept),
        "year": assets.year[kept],
        "amount": amount[kept],
        "life": np.zeros(len(rows)) if part == "residual" else assets.life[kept],
        "retired": retired[kept],
        "sheet": one(assets.checks.table.sheet or ""),
        "part": one(part),
        **{name: days[kept] for name, days in assets.days.items()},
    }
    if retired is not assets.retired:
        is_as_written = retired[kept] == assets.retired[kept]
        for name in DAY_COLUMNS["retired"]:
            columns[name] = assets.days[name][kept] * is_as_written
    return pd.DataFrame(columns, copy=False)


def _signed_alike(kind: str, assets: Assets) -> Floats:
    """The sign of a kind's total means "received", so a column must not cancel the file's rows."""
    own, is_asset = assets.sides[kind], assets.checks.assets
    in_rows = assets.euros[assets.kind.among(kind) & is_asset].sum()
    return -own if in_rows * own[is_asset].sum() < 0 else own


def _note_disposals(rows: Mask, undated: Mask, assets: Assets) -> None:
    sentence = Text(
        "Column {name} retires that much of the cost on {which}. Any rest stays in service.",
        name=quoted(assets.column["disposal"].name),
        which=assets.checks.stake(rows, assets.sides["disposal"]).rows,
    )
    assets.checks.warn(sentence)
    if (rows & undated).any():
        _note_undated(rows & undated, assets.sides["disposal"], assets)


def _note_undated(rows: Mask, amounts: Floats, assets: Assets) -> None:
    sentence = Text(
        "Sold or demolished without a date: {which}. That counts as retired in its first year,"
        " so it is in no GAW. A date would change the modelled history only.",
        which=assets.checks.stake(rows, amounts).rows,
    )
    assets.checks.warn(sentence)


def _residual_values(assets: Assets, amount: Floats) -> Floats | None:
    """The amounts that stay in the GAW as land does. The GAW's rules decide that, not the books."""
    checks, context = assets.checks, assets.checks.context
    if "residual" not in assets.sides:
        return None
    residual = assets.sides["residual"]
    rows = (residual != 0) & assets.counted & (assets.life != 0)
    rows &= assets.invested & ~assets.category.among("land")
    if not checks.settings.building_pipes:
        rows &= ~assets.category.among("building_pipes")
    if not rows.any() or context.residual_values is False:
        return None
    column = assets.column["residual"]
    if context.residual_values:
        cost = assets.euros + assets.side("additional_costs")
        beyond = rows & ((residual < 0) | (residual > cost + HALF_CENT))
        checks.refuse(column, beyond, Text("expected a residual value from 0 to the row's amount."))
        kept = np.where(rows, np.minimum(residual, amount), 0)
        return kept if kept.any() else None
    which, at_stake = checks.stake(rows, residual)
    sentence = Text(
        "Column {name} gives a residual value on {which}. The GAW is depreciated"
        " to zero all the same. It can also stay in the GAW, as land does.",
        name=quoted(column.name),
        which=which,
    )
    checks.ask(sentence, column.name, at_stake, [answers.KEEP_RESIDUALS])
    return None
