"""A register's years and amounts: read by column, and checked on the rows of assets."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from valuation.base import limits
from valuation.base.errors import InputError, Place
from valuation.base.findings import Answer
from valuation.base.messages import Text, number, quoted
from valuation.finance.arrays import Floats
from valuation.importers.answers import decimal_marks, in_units_of
from valuation.importers.columns.units import scale_in_note
from valuation.importers.register import answers
from valuation.importers.register.checks import Checks
from valuation.importers.register.headers import is_money, understand
from valuation.importers.register.model import DAY_COLUMNS
from valuation.reading.cells.column import Column, Mask, holding
from valuation.reading.cells.dates import Days, Years, days_in_order
from valuation.reading.cells.numbers import EURO, Mark, Numbers, both_readings, parse_amounts
from valuation.reading.table import Table
from valuation.settings.index import setting
from valuation.settings.register import SIDE_AMOUNTS

_KEY = "register.fiscal_year"


def ask_about_fiscal_years(column: Column, rows: Mask, euros: Floats, checks: Checks) -> None:
    if checks.settings.fiscal_year or not (first := checks.first(column, rows)):
        return
    sentence = Text(
        "Column {name} has fiscal years, such as {cell}. Each counts as its first year.",
        name=quoted(column.name),
        cell=quoted(first[1]),
    )
    offered = [
        Answer(Text("A fiscal year counts as its first year"), {_KEY: "first"}).worth(0.0),
        Answer(Text("A fiscal year counts as its last year"), {_KEY: "last"}),
    ]
    at_stake = checks.stake(rows & checks.assets, euros).euros
    checks.ask(sentence, _KEY, at_stake, offered)


def read_amounts(table: Table, chosen: dict[str, int], decimal: Mark | None) -> Numbers:
    texts = {at for field, at in chosen.items() if field not in ("life", *SIDE_AMOUNTS)}
    # Ledger codes such as 0210.10 look like numbers, so only columns of money and lives count.
    others = [
        other
        for at, other in enumerate(table.columns)
        if at not in texts and (at == chosen.get("life") or is_money(other.name))
    ]
    return parse_amounts(table.columns[chosen["amount"]], decimal, others)


def amount_unit(column: Column, notes: list[str], checks: Checks) -> float:
    """The euros that 1 stands for: by the setting, the header, or a title or footnote."""
    unit = checks.settings.amount_unit
    if unit and unit > 1 and column.shown_in > 1:
        sentence = Text(
            "Column {name} holds whole euros that its number format shows rounded,"
            " and {key} multiplies them again.",
            name=quoted(column.name),
            key=setting("register.amount_unit"),
        )
        checks.ask(sentence, "register.amount_unit", answers=[answers.IN_EUROS])
    if unit:
        return unit
    stated, note = _stated_unit(column, notes, checks)
    unit = stored_unit(column, stated, checks)
    if unit != stated:
        sentence = Text(
            "Column {name} is shown in units of {stated} by its number format. The cells hold"
            " the whole amounts, so they were not multiplied again.",
            name=quoted(column.name),
            stated=number(stated),
        )
        checks.warn(sentence)
    elif note:
        sentence = Text(
            "Amounts were multiplied by {unit}, because the register says {note}.",
            unit=number(unit, 2 * (unit < 1)),
            note=quoted(note),
        )
        checks.warn(sentence, [answers.IN_EUROS])
    return unit


def _stated_unit(column: Column, notes: list[str], checks: Checks) -> tuple[float, str]:
    """The unit, and the note that gives it when the header does not."""
    own, source = understand(column.name).scale, ""
    for note in notes:
        if not (scale := scale_in_note(note)) or scale == own:
            continue
        if own:
            why = Text(
                "{note} and the header {name} give different units.",
                note=quoted(note),
                name=quoted(column.name),
            )
            offered = [in_units_of(scale, "register"), in_units_of(own, "register")]
            raise InputError(why, offered, **checks.table.where)
        own, source = scale, note
    return own or 1.0, source


def stored_unit(column: Column, stated: float, checks: Checks) -> float:
    """A stated unit describes what Excel shows, which a number format may already have scaled."""
    if stated > 1 and np.isnan(column.shown_in):
        why = Text(
            "the unit is ambiguous, as its number formats show only some cells in"
            " thousands. Give them one format, or say which unit holds."
        )
        offered = [answers.IN_EUROS, in_units_of(stated, "register")]
        raise InputError(why, offered, **checks.table.where | Place(column=column.name))
    return max(stated / column.shown_in, 1) if stated > 1 and column.shown_in > 1 else stated


def check_amounts(column: Column, found: Numbers, unit: float, checks: Checks) -> None:
    checks.refuse(column, found.blank, Text("expected an amount."))
    checks.refuse(column, found.bad & ~found.two_dashes, Text("expected an amount in euros."))
    reason = Text(
        'the sign is ambiguous, as other amounts end in ",-". Write it with ",00" or ",00-".'
    )
    checks.refuse(column, found.two_dashes, reason)
    most = limits.MAX_AMOUNT / unit
    limit = Text("expected at most {most} euros.", most=number(limits.MAX_AMOUNT))
    checks.refuse(column, (found.values > most) | (found.values < -most), limit)
    refuse_ambiguous(column, found, checks)
    if found.doubtful.any() and unit == 1 and not checks.settings.decimal:
        _warn_of_three_decimals(column, found, checks)
    if len(found.marks) == 2:
        sentence = Text(
            "Column {name} mixes decimal commas and decimal points. Each amount was read in"
            " the only way it can be.",
            name=quoted(column.name),
        )
        checks.warn(sentence)


def _warn_of_three_decimals(column: Column, found: Numbers, checks: Checks) -> None:
    """Among amounts such as "184500.50", "390.000" is as likely typed in Dutch as it is 390."""
    odd = found.doubtful & (np.abs(found.values) < 1000)
    if not (first := checks.first(column, odd)):
        return
    cents = found.values[~found.doubtful & checks.assets] * 100
    if (np.abs(cents - cents.round()) > 0.01).any():
        return
    if not holding(column, r"\d[.,]\d{3}[.,]").any():
        padded = odd & holding(column, r"[.,]\d\d0")
        refuse_ambiguous(column, replace(found, ambiguous=padded), checks)
    sentence = Text(
        "{cell} on line {line} was read with three decimals, not as thousands, because of"
        " the other amounts in its column.",
        cell=quoted(first[1]),
        line=first[0],
    )
    checks.warn(sentence)


def refuse_ambiguous(
    column: Column, found: Numbers, checks: Checks, units: tuple[str, ...] = EURO
) -> None:
    """Stop at once: one setting settles all such cells, so one example is enough."""
    if not found.ambiguous.any():
        return
    row, offered = found.ambiguous.argmax(), []
    if len(found.marks) == 2:
        remedy = Text("The column has both notations: write all its numbers in one.")
    elif found.marks and checks.settings.decimal:
        remedy = Text(
            "The rest of the column contradicts the setting {decimal_key}: correct one of them.",
            decimal_key=setting("register.decimal"),
        )
    else:
        remedy, offered = Text("Say which decimal mark it has."), decimal_marks("register")
    why = Text(
        "this is ambiguous: {readings}. {remedy}",
        readings=both_readings(column[row], units),
        remedy=remedy,
    )
    raise InputError(why, offered, **checks.table.cell(column, row))


def check_years(column: Column, found: Years, checks: Checks, excused: Mask | None = None) -> None:
    """Refuse the cells that hold no year, but for the `excused` ones."""
    expected = Text(
        "expected a year or a date from {first} to {last}.",
        first=limits.FIRST_YEAR,
        last=limits.LAST_YEAR,
    )
    if (short := found.short & checks.assets).any():
        why = Text(
            "this is ambiguous: a year of two digits may be 19.. or 20... If the year"
            " stands last, say which years are meant. Otherwise, save the dates with"
            " four digits."
        )
        raise InputError(why, [answers.FROM_1950], **checks.table.cell(column, short.argmax()))
    outside = (found.values > limits.LAST_YEAR) | (found.values < limits.FIRST_YEAR)
    if excused is not None:
        outside &= ~excused
    checks.refuse(column, outside & ~found.misformatted & ~found.placeholder, expected)
    checks.refuse(
        column, outside & found.placeholder, Text("expected a year; this stands for none.")
    )
    reason = Text(
        "this is how Excel shows a year that is formatted as a date; format it as a number."
    )
    checks.refuse(column, found.misformatted, reason)
    if serial := checks.first(column, found.serial):
        year = found.values[(found.serial & checks.assets).argmax()]
        sentence = Text(
            "Column {name} holds day numbers of Excel: {cell} on line {line} was read as"
            " a date in {year}.",
            name=quoted(column.name),
            cell=quoted(serial[1]),
            line=serial[0],
            year=year,
        )
        checks.warn(sentence)
    if shifted := checks.first(column, found.from_utc):
        sentence = Text(
            "Column {name} holds times in UTC or another zone, which count in Dutch time. That"
            " moves {cell} on line {line} to another year.",
            name=quoted(column.name),
            cell=quoted(shifted[1]),
            line=shifted[0],
        )
        checks.warn(sentence)


def read_days(
    found: Mapping[str, Years], column: Mapping[str, Column], checks: Checks
) -> dict[str, Days]:
    """Each column settles its own order. Failing that the setting does, or the other column."""
    given, size = checks.settings.date_order, len(checks.assets)
    beside = {order for years in found.values() for order in years.orders}
    days = {name: np.zeros(size, np.int16) for names in DAY_COLUMNS.values() for name in names}
    for field, years in found.items():
        orders = years.orders if len(years.orders) == 1 else {given} if given else beside
        if given and given not in orders:
            sentence = Text(
                "Column {name} has dates that contradict {key}, so it keeps its own order of"
                " day and month.",
                name=quoted(column[field].name),
                key=setting("register.date_order"),
            )
            checks.warn(sentence)
        days |= dict(zip(DAY_COLUMNS[field], days_in_order(years, orders), strict=True))
    return days
