"""Whether a column of subsidies, additional costs or disposals is already counted elsewhere."""

from dataclasses import replace
from datetime import date

import numpy as np

from valuation.base.messages import Text, quoted
from valuation.finance.arrays import Floats
from valuation.finance.book_values import agreeing
from valuation.importers.columns.rules import Decision
from valuation.importers.register import answers
from valuation.importers.register.assets import Assets
from valuation.importers.register.unread import ASKED
from valuation.reading.vocabulary import says
from valuation.settings.categories import CONTRIBUTIONS

_ROWS_COMPARED = 200


def drop_double_counts(assets: Assets, stated: date | None) -> None:
    """Take such columns out of `assets.sides`, with a question.

    A column that the settings name is always applied.
    """
    checks = assets.checks
    for field in ("additional_costs", "disposal", *CONTRIBUTIONS):
        if field not in assets.sides or field in checks.settings.columns:
            continue
        rows = (assets.sides[field] != 0) & checks.assets
        if not rows.any() or (field == "disposal" and assets.is_closing_cost):
            continue
        if why := _counted_elsewhere(field, assets, stated):
            which, at_stake = checks.stake(rows, assets.sides.pop(field))
            name = quoted(assets.column[field].name)
            checks.ask(
                Text(
                    "Column {name} has an amount on {which}. It was not applied, because {why}.",
                    name=name,
                    which=which,
                    why=why,
                ),
                about=assets.column[field].name,
                euros=at_stake,
                answers=[answers.read_as(field, assets.column[field].name)],
            )
            column = assets.decisions.fields[field]
            assets.decisions.reopen(field)
            assets.decisions.take(Decision(column, "", ASKED, rule=Text("counted once")))


def _counted_elsewhere(field: str, assets: Assets, stated: date | None) -> Text | None:
    side, is_asset = np.abs(assets.sides[field]), assets.checks.assets
    if field in assets.checks.context.contributions or (assets.kind.among(field) & is_asset).any():
        return Text("the scenario or other rows already hold contributions of that kind")
    if field == "disposal":
        too_large = (side > assets.euros + assets.unit)[is_asset & (side > 0)].any()
    else:
        too_large = side[is_asset].sum() > np.abs(assets.euros[is_asset]).sum()
    if too_large:
        return Text("it exceeds the amount")
    # The amount before this column went into it, if it did.
    without = assets.euros - side if field == "additional_costs" else assets.euros + side
    is_net = field in CONTRIBUTIONS and says(assets.column["amount"].name, "net_amount")
    if field in CONTRIBUTIONS and (note := next(filter(_says_deducted, assets.notes), None)):
        return Text("the register says {note}", note=quoted(note))
    if is_net or _stands_in_a_column(without, side, assets):
        return Text("the amount seems to include it already")
    if _books_say_so(field, side, assets, stated):
        return Text("the book values show that the amount includes it already")
    return None


def _says_deducted(note: str) -> bool:
    return says(note, "contribution") and says(note, "deducted")


def _stands_in_a_column(amounts: Floats, side: Floats, assets: Assets) -> bool:
    rows = np.flatnonzero((side > 0) & assets.checks.assets)[:_ROWS_COMPARED]
    others = (assets.money_in(each.column.take(rows)) for each in assets.decisions.open)
    return any(np.allclose(other, amounts[rows], rtol=0, atol=assets.unit) for other in others)


def _books_say_so(field: str, side: Floats, assets: Assets, stated: date | None) -> bool:
    if (books := assets.books) is None:
        return False
    if field == "disposal":
        other = replace(books, disposed=np.zeros(len(books.rows)))
    else:
        other = replace(
            books, cost=books.cost + side[books.rows] * (1 if field in CONTRIBUTIONS else -1)
        )
        other = replace(other, contributions=other.contributions * (field not in CONTRIBUTIONS))
    return agreeing(other, stated) > agreeing(books, stated)
