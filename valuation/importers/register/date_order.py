"""Day and month of a register's dates. They matter only to a handover within their year."""

import datetime
from collections.abc import Iterator, Mapping

import numpy as np

from valuation.base.findings import Answer, ask
from valuation.base.messages import Text, euros, listing, plural, quoted
from valuation.importers.register.checks import Checks
from valuation.importers.register.model import Register
from valuation.reading.cells.column import Column, Mask
from valuation.reading.cells.dates import Days, Years
from valuation.settings.days import day_of
from valuation.settings.index import SETTINGS, setting

# By a column of years in `Register.rows`: the columns of its day, and of the other reading.
DAY_COLUMNS = {"year": ("day", "swapped_day"), "retired": ("retired_day", "swapped_retired_day")}
_KEY = "register.date_order"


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
            checks.warn(
                Text(
                    "Column {name} has dates that contradict {key}, so it keeps its own order of"
                    " day and month.",
                    name=quoted(column[field].name),
                    key=setting(_KEY),
                )
            )
        day, other = years.day_first, years.month_first
        if len(orders) == 1:
            settled = day if "day_first" in orders else other
            # A month or a quarter has no order: its two readings are its start and its end.
            is_whole = day % 100 > 0
            day, other = np.where(is_whole, settled, day), np.where(is_whole, settled, other)
        days |= dict(zip(DAY_COLUMNS[field], (day, other), strict=True))
    return days


def date_order_questions(register: Register, handover: datetime.date, counts: Mask) -> list[Text]:
    """About the rows among `counts` that another reading puts on the other side of the handover."""
    rows, last = register.rows, day_of(handover)
    swapped, in_period = np.zeros((2, len(rows)), bool)
    for year, names in DAY_COLUMNS.items():
        day, other = (rows[name].to_numpy() for name in names)
        in_year = counts & (rows[year].to_numpy() == handover.year)
        matters = in_year & ((day <= last) != (other <= last))
        swapped |= matters & (day % 100 > 0)
        in_period |= matters & (day % 100 == 0)
    return list(_findings(register, handover, swapped, in_period))


def _findings(
    register: Register, handover: datetime.date, swapped: Mask, in_period: Mask
) -> Iterator[Text]:
    if swapped.any():
        which, at_stake = _stake(register, swapped)
        yield ask(
            Text(
                "{which}: the date was read with the day first. With the month first it"
                " falls on the other side of the handover on {date}, and the register does"
                " not show which is meant.",
                which=which,
                date=handover,
            ),
            about=_KEY,
            euros=at_stake,
            answers=[Answer(words, {_KEY: key}) for key, words in SETTINGS[_KEY].choices.items()],
        )
    if in_period.any():
        yield Text(
            "{which}: the register gives only the month or the quarter in which the handover on"
            " {date} falls. That counts as before the handover.",
            which=_stake(register, in_period)[0],
            date=handover,
        )


def _stake(register: Register, which: Mask) -> tuple[Text, float]:
    total = float(register.rows["amount"][which].abs().sum())
    lines = list(dict.fromkeys(register.lines_of(np.flatnonzero(which))))
    return plural(
        "{file}, line {lines} ({total})",
        "{file}, lines {lines} ({total} in all)",
        len(lines),
        file=register.name,
        lines=listing(lines),
        total=euros(total),
    ), total
