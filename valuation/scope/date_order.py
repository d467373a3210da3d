"""Doubts about a register's days and months. They matter only to a handover within their year."""

import datetime
from collections.abc import Iterator

import numpy as np

from valuation.base.findings import Answer, ask
from valuation.base.messages import Text, euros, listing, plural
from valuation.importers.register.model import DAY_COLUMNS, Register
from valuation.reading.cells.column import Mask
from valuation.settings.days import day_of
from valuation.settings.index import SETTINGS

_KEY = "register.date_order"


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
        sentence = Text(
            "{which}: the date was read with the day first. With the month first it"
            " falls on the other side of the handover on {date}, and the register does"
            " not show which is meant.",
            which=which,
            date=handover,
        )
        yield ask(
            sentence,
            _KEY,
            at_stake,
            [Answer(words, {_KEY: key}) for key, words in SETTINGS[_KEY].choices.items()],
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
