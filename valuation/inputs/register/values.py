"""A register's years, amounts and lives: read by column, and checked on the rows of assets."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from valuation import limits
from valuation.errors import InputError
from valuation.inputs.register.headers import is_money, scale_in_note, understand
from valuation.inputs.register.settings import RegisterSettings
from valuation.reading.column import Column, Mask
from valuation.reading.dates import Years
from valuation.reading.numbers import (
    EURO,
    MARKS,
    Mark,
    Numbers,
    both_readings,
    parse_numbers,
    proven_marks,
)
from valuation.reading.problems import Problems
from valuation.reading.table import Table
from valuation.text import Text, number, quoted

Floats = NDArray[np.float64]

_MONTHS = ("maanden", "maand", "mnd", "mnd.", "months", "month", "m")
_LIFE_UNITS = (*_MONTHS, "jaren", "jaar", "jr", "jr.", "j", "years", "year", "yrs", "yr", "y")
_LONGEST_USUAL_LIFE = 120


@dataclass(frozen=True)
class Checks:
    """Where the checks report to. `assets` marks the rows that they apply to."""

    table: Table
    settings: RegisterSettings
    assets: Mask
    problems: Problems
    warnings: list[Text]

    def refuse(self, column: Column, rows: Mask, reason: str) -> None:
        if rows.any():
            self.problems.add(column, rows & self.assets, reason)

    def first(self, column: Column, rows: Mask) -> tuple[int, str] | None:
        """The line and the cell of the first asset among these rows."""
        if not rows.any() or not (rows := rows & self.assets).any():
            return None
        return int(self.table.lines[rows.argmax()]), column[rows.argmax()]


def read_amounts(table: Table, chosen: dict[str, int], decimal: Mark | None) -> Numbers:
    column = table.columns[chosen["amount"]]
    texts = {at for field, at in chosen.items() if field != "life"}
    # Ledger codes such as 0210.10 look like numbers, so only columns of money and lives count.
    others = [
        other
        for at, other in enumerate(table.columns)
        if at not in texts and (at == chosen.get("life") or is_money(other.name))
    ]

    found = parse_numbers(column, decimal)
    if found.ambiguous.any() and not found.marks and len(marks := proven_marks(others)) == 1:
        settled = parse_numbers(column, marks.pop())
        # Other columns may show that "16.000" is 16000. They are too little to make it 16 euros.
        if (np.abs(settled.values[settled.doubtful]) >= 1000).all():
            return settled
    return found


def amount_unit(column: Column, notes: list[str], checks: Checks) -> float:
    """The euros that 1 stands for: by the setting, the header, or a title or footnote."""
    if checks.settings.amount_unit:
        return checks.settings.amount_unit
    own = understand(column.name).scale
    for note in notes:
        if not (scale := scale_in_note(note)) or scale == own:
            continue
        if own:
            raise InputError(
                f"{checks.table.place}: {quoted(note)} and the header {quoted(column.name)} give"
                f" different units. Settle it with the setting amount_unit = {scale:.10g} or"
                f" amount_unit = {own:.10g}."
            )
        own = scale
        checks.warnings.append(
            Text(
                f"Amounts were multiplied by {scale:,.10g}, because the register says"
                f" {quoted(note)}. The setting amount_unit overrides this.",
                f"Bedragen zijn vermenigvuldigd met {number(scale, 2 * (scale < 1), 'nl')}, omdat"
                f" het register {quoted(note)} vermeldt. De instelling amount_unit gaat voor.",
            )
        )
    return own or 1.0


def in_euros(found: Numbers, unit: float) -> Floats:
    """A dash is zero, as in accounts."""
    if unit == 1 and not found.dash.any():
        return found.values
    euros = found.values * unit if unit >= 1 else found.values / (1 / unit)
    euros[found.dash] = 0
    return euros


def check_amounts(column: Column, found: Numbers, unit: float, checks: Checks) -> None:
    checks.refuse(column, found.blank, "expected an amount")
    checks.refuse(column, found.bad & ~found.two_dashes, "expected an amount in euros")
    reason = 'the sign is ambiguous, as other amounts end in ",-". Write it with ",00" or ",00-"'
    checks.refuse(column, found.two_dashes, reason)
    most = limits.MAX_AMOUNT / unit
    limit = f"expected at most {limits.MAX_AMOUNT:,.0f} euros"
    checks.refuse(column, (found.values > most) | (found.values < -most), limit)
    refuse_ambiguous(column, found, checks)
    if found.doubtful.any() and unit == 1 and not checks.settings.decimal:
        _doubt_three_decimals(column, found, checks)
    if len(found.marks) == 2:
        checks.warnings.append(
            Text(
                f"Column {quoted(column.name)} mixes decimal commas and decimal points. Each"
                " amount was read in the only way it can be.",
                f"Kolom {quoted(column.name)} mengt decimale komma's en punten. Elk bedrag is"
                " gelezen op de enige manier waarop dat kan.",
            )
        )


def _doubt_three_decimals(column: Column, found: Numbers, checks: Checks) -> None:
    """Among amounts such as "184500.50", "390.000" is as likely typed in Dutch as it is 390."""
    odd = found.doubtful & (np.abs(found.values) < 1000)
    if not (first := checks.first(column, odd)):
        return
    cents = found.values[~found.doubtful & checks.assets] * 100
    if (np.abs(cents - cents.round()) > 0.01).any():
        return
    if not pc.any(pc.match_substring_regex(column.raw, r"\d[.,]\d{3}[.,]")).as_py():
        padded = odd & np.asarray(pc.match_substring_regex(column.raw, r"[.,]\d\d0"))
        refuse_ambiguous(column, replace(found, ambiguous=padded), checks)
    checks.warnings.append(
        Text(
            f"{quoted(first[1])} on line {first[0]} was read with three decimals, not as"
            " thousands, because of the other amounts in its column.",
            f"{quoted(first[1])} op regel {first[0]} is gelezen met drie decimalen en niet als"
            " duizendtallen, vanwege de andere bedragen in de kolom.",
        )
    )


def refuse_ambiguous(
    column: Column, found: Numbers, checks: Checks, units: tuple[str, ...] = EURO
) -> None:
    """Stop at once: one setting settles all such cells, so one example is enough."""
    if not found.ambiguous.any():
        return
    row = found.ambiguous.argmax()
    if len(found.marks) == 2:
        remedy = "The column has both notations: write all its numbers in one."
    elif found.marks and checks.settings.decimal:
        remedy = "The rest of the column contradicts the setting decimal: correct one of them."
    else:
        remedy = 'Settle it with the setting decimal = "," or decimal = ".".'
    raise InputError(
        f"{checks.table.place}, line {checks.table.lines[row]}, column {quoted(column.name)}:"
        f" {quoted(column[row])} is ambiguous: {both_readings(column[row], units)}. {remedy}"
    )


def read_lives(column: Column, settings: RegisterSettings, amounts: Numbers) -> Numbers:
    in_months = (settings.life_unit or understand(column.name).life_unit) == "months"
    found = parse_numbers(column, settings.decimal, units=_LIFE_UNITS, around=lambda: amounts.marks)
    if found.ambiguous.any() and not found.marks:
        # Of the two readings of "8.333", only one can be a life.
        longest = limits.MAX_LIFE * (12 if in_months else 1)
        readings = [parse_numbers(column, mark, units=_LIFE_UNITS) for mark in MARKS]
        possible = [each for each in readings if each.values[each.doubtful].max() <= longest]
        if len(possible) == 1:
            return possible[0]
    return found


def check_lives(column: Column, found: Numbers, checks: Checks) -> tuple[Floats, str]:
    """The lives in years, and the column's unit. A cell's own unit goes before the column's."""
    refuse_ambiguous(column, found, checks, _LIFE_UNITS)
    unit = checks.settings.life_unit or understand(column.name).life_unit
    bare = found.unit < 0
    if unit is None:
        _doubt_years(column, found.values[bare & checks.assets], checks)
    in_months = (bare & (unit == "months")) | (~bare & (found.unit < len(_MONTHS)))
    years = np.divide(found.values, 12, out=found.values.copy(), where=in_months)
    expected = f"expected a life from 0 to {limits.MAX_LIFE} years"
    checks.refuse(column, found.bad | (years < 0), expected)
    hint = "" if unit else '. For months, use the setting life_unit = "months"'
    checks.refuse(column, years > limits.MAX_LIFE, expected + hint)
    return years, unit or "years"


def _doubt_years(column: Column, lives: Floats, checks: Checks) -> None:
    """A header without a unit means years, unless the lives are whole years counted in months."""
    longest = np.fmax.reduce(lives, initial=0)
    if longest < 60 or (longest <= _LONGEST_USUAL_LIFE and (lives[:1000] % 12 > 0).any()):
        return
    lives = np.unique(lives[lives > 0])
    if longest > _LONGEST_USUAL_LIFE and not (lives % 6).any() and column.name != "life":
        raise InputError(
            f"{checks.table.place}, column {quoted(column.name)}: the unit is ambiguous:"
            f" {longest:g} is {longest:g} years, or {longest / 12:g} years if it counts months."
            ' Settle it with the setting life_unit = "months" or life_unit = "years".'
        )
    if longest <= _LONGEST_USUAL_LIFE and len(lives) > 1 and not (lives % 12).any():
        checks.warnings.append(
            Text(
                f"Lives of up to {longest:g} in column {quoted(column.name)} were read as years."
                ' If they are months, set life_unit = "months".',
                f"Termijnen tot {number(longest, 0, 'nl')} in kolom {quoted(column.name)} zijn"
                ' gelezen als jaren. Zijn het maanden, gebruik dan life_unit = "months".',
            )
        )


def check_years(column: Column, found: Years, checks: Checks, *, required: bool) -> None:
    expected = f"expected a year or a date from {limits.FIRST_YEAR} to {limits.LAST_YEAR}"
    if short := checks.first(column, found.short):
        raise InputError(
            f"{checks.table.place}, line {short[0]}, column {quoted(column.name)}:"
            f" {quoted(short[1])} is ambiguous: a year of two digits may be 19.. or 20... If the"
            " year stands last, the setting two_digit_years_from = 1950 reads such years as 1950"
            " to 2049. Otherwise, save the dates with four digits."
        )
    outside = (found.values > limits.LAST_YEAR) | (found.values < limits.FIRST_YEAR)
    if not required:
        outside &= ~(found.blank | found.placeholder)
    checks.refuse(column, outside & ~found.misformatted, expected)
    reason = "this is how Excel shows a year that is formatted as a date; format it as a number"
    checks.refuse(column, found.misformatted, reason)
    if serial := checks.first(column, found.serial):
        year = found.values[(found.serial & checks.assets).argmax()]
        checks.warnings.append(
            Text(
                f"Column {quoted(column.name)} holds day numbers of Excel: {quoted(serial[1])} on"
                f" line {serial[0]} was read as a date in {year}.",
                f"Kolom {quoted(column.name)} bevat dagnummers van Excel: {quoted(serial[1])} op"
                f" regel {serial[0]} is gelezen als een datum in {year}.",
            )
        )
