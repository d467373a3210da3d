"""The amounts on a row besides its cost, such as movements, subsidies and book values."""

from dataclasses import replace

import numpy as np

from valuation.base import limits
from valuation.base.messages import Text, quoted
from valuation.finance.arrays import Floats
from valuation.finance.money import HALF_CENT
from valuation.importers.register import values
from valuation.importers.register.checks import Checks
from valuation.importers.register.headers import understand
from valuation.reading.cells.column import Column, Mask
from valuation.reading.cells.labels import Labels
from valuation.reading.cells.numbers import Numbers, in_euros, parse_like, parse_numbers
from valuation.reading.vocabulary import is_credit
from valuation.settings.index import setting
from valuation.settings.register import BALANCES, SIDE_AMOUNTS, RegisterSettings


def parse_sides(
    column: dict[str, Column], amounts: Numbers, settings: RegisterSettings
) -> dict[str, Numbers]:
    return {
        field: parse_like(column[field], amounts, settings.decimal)
        for field in SIDE_AMOUNTS
        if field in column
    }


def with_blanks_as_zero(amounts: Numbers, sides: dict[str, Numbers]) -> Numbers:
    """A row with only a subsidy, or only this year's addition, has no amount of its own."""
    others = [side.values for field, side in sides.items() if field not in BALANCES]
    if not others or not amounts.blank.any():
        return amounts
    zero = amounts.blank & np.any(np.nan_to_num(others) != 0, axis=0)
    return replace(amounts, values=np.where(zero, 0, amounts.values), blank=amounts.blank & ~zero)


def sides_in_euros(
    sides: dict[str, Numbers], column: dict[str, Column], unit: float, checks: Checks
) -> dict[str, Floats]:
    """The columns that can be read, in euros. A blank is 0, but a blank balance is unknown.

    One that cannot be read stops the run only if the settings name it. Otherwise it is left out
    here, and asked about as any unread column is.
    """
    found = {}
    for field, numbers in sides.items():
        cells = column[field]
        # A unit in the amount's own header is taken to hold for its neighbours too.
        own = understand(cells.name).scale
        scale = values.stored_unit(cells, own, checks) if own else unit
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
    return found


def with_sign(
    euros: Floats, sides: dict[str, Floats], column: dict[str, Column], checks: Checks
) -> Floats:
    """Take the credit side off the amounts, and count a price for each of its pieces."""
    if "quantity" in column:
        pieces = parse_numbers(column["quantity"], checks.settings.decimal)
        checks.refuse(column["quantity"], pieces.bad | pieces.ambiguous, Text("expected a number."))
        euros = euros * np.nan_to_num(pieces.values, nan=1)
    if "sign" in column:
        credit = Labels.of(column["sign"]).where(is_credit) & checks.assets
        name, which = quoted(column["sign"].name), checks.stake(credit, euros).rows
        checks.warn(Text("Column {name} gives a minus sign to {which}.", name=name, which=which))
        euros = np.where(credit, -np.abs(euros), euros)
    if (credits := sides.get("credit")) is not None:
        euros = euros - credits * np.sign(credits[checks.assets].sum() or 1)
    return euros


def closing_cost(
    euros: Floats,
    sides: dict[str, Floats],
    column: dict[str, Column],
    is_retired: Mask,
    unit: float,
    checks: Checks,
) -> tuple[Floats, bool]:
    """Add the year's movements to an opening cost. Also tells whether disposals are already off."""
    field, given = understand(column["amount"].name).field, checks.settings.columns
    is_opening = field == "opening" and "amount" not in given
    if (
        "additions" in sides
        and "opening" not in sides
        and (field != "amount" or "additions" in given)
    ):
        is_opening |= bool(((euros == 0) & (sides["additions"] > 0))[checks.assets].any())
    if is_opening:
        if "additions" in sides:  # A retirement that has its date needs no negative addition too.
            sides["additions"] = sides["additions"] * ~(
                is_retired & (euros + sides["additions"] == 0)
            )
        euros = euros + _movements(sides)
    return euros, _check_movements(
        euros, sides, column, unit, field == "closing" or is_opening, checks
    )


def _movements(sides: dict[str, Floats]) -> Floats | float:
    return sides.get("additions", 0.0) + sides.get("transfers", 0.0) - sides.get("disposal", 0.0)


def _check_movements(
    euros: Floats,
    sides: dict[str, Floats],
    column: dict[str, Column],
    unit: float,
    is_closing: bool,
    checks: Checks,
) -> bool:
    name = quoted(column["amount"].name)
    if "opening" in sides:
        gap = sides["opening"] + _movements(sides) - euros
        off = (np.abs(gap) > 2 * unit * (1 if unit > 1 else 0.51)) & checks.assets
        if off.any() and not is_closing:
            del sides["opening"]
        elif off.any():
            rows, at_stake = checks.stake(off, gap)
            checks.ask(
                Text(
                    "The opening cost and the movements do not add up to column {name} on"
                    " {which}. That column was read as the cost when new. If it is a book"
                    " value, name the column of the cost in {key}.",
                    name=name,
                    which=rows,
                    key=setting("register.columns"),
                ),
                about=column["amount"].name,
                euros=at_stake,
            )
        is_closing |= not off.any()
    if "additions" in sides:
        _check_additions(euros, sides, column, is_closing, checks)
    if not is_closing:
        sides.pop("transfers", None)
    return is_closing


def _check_additions(
    euros: Floats,
    sides: dict[str, Floats],
    column: dict[str, Column],
    is_closing: bool,
    checks: Checks,
) -> None:
    added = sides["additions"]
    if not is_closing and (np.abs(added) > np.abs(euros) + 0.01)[checks.assets].any():
        del sides["additions"]  # They are not part of the amount, so they are unread money.
        return
    before = sides.get("opening", euros - added + sides.get("disposal", 0.0) * is_closing)
    if (extended := (added > HALF_CENT) & (before > HALF_CENT) & checks.assets).any():
        rows, at_stake = checks.stake(extended, added)
        name = quoted(column["additions"].name)
        checks.ask(
            Text(
                "Column {name} adds to assets that were there before, on {which}. The additions"
                " count from those assets' own year, so they may be depreciated too far. Give each"
                " a row of its own, with its year.",
                name=name,
                which=rows,
            ),
            about=column["additions"].name,
            euros=at_stake,
        )
