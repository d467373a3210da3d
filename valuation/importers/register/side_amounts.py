"""The amounts on a row besides its cost, such as movements, subsidies and book values."""

from dataclasses import replace
from datetime import date

import numpy as np

from valuation.base import limits
from valuation.base.messages import Text, quoted
from valuation.finance.arrays import Floats
from valuation.finance.book_values import agreeing
from valuation.finance.money import HALF_CENT
from valuation.importers.columns.rules import ASKED
from valuation.importers.register import answers, values
from valuation.importers.register.assets import Assets
from valuation.importers.register.headers import understand
from valuation.reading.cells.labels import Labels
from valuation.reading.cells.numbers import Numbers, in_euros, parse_numbers
from valuation.reading.vocabulary import is_credit, says
from valuation.settings.categories import CONTRIBUTIONS
from valuation.settings.index import setting
from valuation.settings.register import BALANCES

_ROWS_COMPARED = 200


def with_blanks_as_zero(amounts: Numbers, sides: dict[str, Numbers]) -> Numbers:
    """A row with only a subsidy, or only this year's addition, has no amount of its own."""
    others = [side.values for field, side in sides.items() if field not in BALANCES]
    if not others or not amounts.blank.any():
        return amounts
    zero = amounts.blank & np.any(np.nan_to_num(others) != 0, axis=0)
    return replace(amounts, values=np.where(zero, 0, amounts.values), blank=amounts.blank & ~zero)


def read_sides(assets: Assets, sides: dict[str, Numbers]) -> None:
    """Take the columns that can be read, in euros. A blank is 0, but a blank balance is unknown.

    One that cannot be read stops the run only if the settings name it. Otherwise it is left out
    here, and asked about as any unread column is.
    """
    checks, found = assets.checks, assets.sides
    for field, numbers in sides.items():
        cells = assets.column[field]
        # A unit in the amount's own header is taken to hold for its neighbours too.
        own = understand(cells.name).scale
        scale = values.stored_unit(cells, own, checks) if own else assets.unit
        euros = in_euros(numbers, scale)
        unreadable = numbers.bad | numbers.ambiguous | (np.abs(euros) > limits.MAX_AMOUNT)
        if field in checks.settings.columns or field == "credit":
            values.refuse_ambiguous(cells, numbers, checks)
            checks.refuse(cells, unreadable, Text("expected an amount in euros."))
        elif (unreadable & checks.assets).sum() > (field in BALANCES) * checks.assets.sum() / 10:
            continue
        found[field] = euros if field in BALANCES else np.nan_to_num(euros)
    if "disposal" in found and found["disposal"][checks.assets].sum() < 0:
        found["disposal"] = -found["disposal"]


def apply_signs(assets: Assets) -> None:
    """Take the credit side off the amounts, and count a price for each of its pieces."""
    column, checks = assets.column, assets.checks
    if "quantity" in column:
        pieces = parse_numbers(column["quantity"], checks.settings.decimal)
        checks.refuse(column["quantity"], pieces.bad | pieces.ambiguous, Text("expected a number."))
        assets.euros = assets.euros * np.nan_to_num(pieces.values, nan=1)
    if "sign" in column:
        credit = Labels.of(column["sign"]).where(is_credit) & checks.assets
        name, which = quoted(column["sign"].name), assets.stake(credit).rows
        checks.warn(Text("Column {name} gives a minus sign to {which}.", name=name, which=which))
        assets.euros = np.where(credit, -np.abs(assets.euros), assets.euros)
    if (credits := assets.sides.get("credit")) is not None:
        assets.euros = assets.euros - credits * np.sign(credits[checks.assets].sum() or 1)


def settle_movements(assets: Assets) -> None:
    """Add the year's movements to an opening cost, and find whether disposals are already off."""
    sides, given = assets.sides, assets.checks.settings.columns
    field = understand(assets.column["amount"].name).field
    is_opening = field == "opening" and "amount" not in given
    may_be_opening = "opening" not in sides and (field != "amount" or "additions" in given)
    if "additions" in sides and may_be_opening:
        is_new = (assets.euros == 0) & (sides["additions"] > 0) & assets.checks.assets
        is_opening |= bool(is_new.any())
    if is_opening:
        if "additions" in sides:  # A retirement that has its date needs no negative addition too.
            is_undone = (assets.retired > 0) & (assets.euros + sides["additions"] == 0)
            sides["additions"] = sides["additions"] * ~is_undone
        assets.euros = assets.euros + _movements(assets)
    assets.is_closing_cost = is_opening or field == "closing"
    if "opening" in sides:
        _check_opening(assets)
    if "additions" in sides:
        _check_additions(assets)
    if not assets.is_closing_cost:
        sides.pop("transfers", None)


def _movements(assets: Assets) -> Floats:
    return assets.side("additions") + assets.side("transfers") - assets.side("disposal")


def _check_opening(assets: Assets) -> None:
    checks, name, unit = assets.checks, assets.column["amount"].name, assets.unit
    gap = assets.sides["opening"] + _movements(assets) - assets.euros
    off = (np.abs(gap) > 2 * unit * (1 if unit > 1 else 0.51)) & checks.assets
    if not off.any():
        assets.is_closing_cost = True
    elif not assets.is_closing_cost:
        del assets.sides["opening"]
    else:
        which, at_stake = checks.stake(off, gap)
        sentence = Text(
            "The opening cost and the movements do not add up to column {name} on {which}. That"
            " column was read as the cost when new. If it is a book value, name the column of the"
            " cost in {key}.",
            name=quoted(name),
            which=which,
            key=setting("register.columns"),
        )
        checks.ask(sentence, name, at_stake)


def _check_additions(assets: Assets) -> None:
    checks, added, is_closing = assets.checks, assets.sides["additions"], assets.is_closing_cost
    if not is_closing and (np.abs(added) > np.abs(assets.euros) + 0.01)[checks.assets].any():
        del assets.sides["additions"]  # They are not part of the amount, so they are unread money.
        return
    cost = assets.euros - added + assets.side("disposal") * is_closing
    was_there = assets.sides.get("opening", cost) > HALF_CENT
    if (extended := (added > HALF_CENT) & was_there & checks.assets).any():
        which, at_stake = checks.stake(extended, added)
        sentence = Text(
            "Column {name} adds to assets that were there before, on {which}. The additions"
            " count from those assets' own year, so they may be depreciated too far. Give each"
            " a row of its own, with its year.",
            name=quoted(assets.column["additions"].name),
            which=which,
        )
        checks.ask(sentence, assets.column["additions"].name, at_stake)


def drop_double_counts(assets: Assets, stated: date | None) -> None:
    """Take a column that is already counted elsewhere out of `assets.sides`, with a question.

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
            column, name = assets.decisions.fields[field], assets.column[field].name
            sentence = Text(
                "Column {name} has an amount on {which}. It was not applied, because {why}.",
                name=quoted(name),
                which=which,
                why=why,
            )
            checks.ask(sentence, name, at_stake, [answers.read_as(field, name)])
            assets.decisions.reopen(field)
            assets.decisions.leave(column, ASKED, Text("counted once"))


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
    nil = np.zeros(len(books.rows))
    if field == "disposal":
        other = replace(books, disposed=nil)
    elif field in CONTRIBUTIONS:
        other = replace(books, cost=books.cost + side[books.rows], contributions=nil)
    else:
        other = replace(books, cost=books.cost - side[books.rows])
    return agreeing(other, stated) > agreeing(books, stated)
