"""Dates of retirement that cannot be right, or that have two readings."""

import datetime
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from valuation.base.findings import ask
from valuation.base.messages import Text, euros
from valuation.finance.arrays import Flags
from valuation.finance.time_axis import Handover
from valuation.scope.adjusting import AdjustedRows, Step
from valuation.scope.rows import Rows, places
from valuation.settings.categories import CONTRIBUTIONS

if TYPE_CHECKING:
    from valuation.importers.register.model import Register

SUBJECTS = (_OPEN_ORDER, _TOO_EARLY) = ("adjustment_dates", "retired_too_early")


def open_orders(
    steps: Sequence[Step], rows: Rows, valued: Flags, handover: Handover
) -> Iterator[Text]:
    """Questions about adjustments whose two readings lie on either side of the handover."""
    for step in steps:
        read, other = step.adjustment.retired, step.month_first
        if not (other and isinstance(read, datetime.date) and valued[step.rows].any()):
            continue
        if (read <= handover.date) != (other <= handover.date):
            total = abs(float((rows.amount * valued)[step.rows].sum()))
            sentence = Text(
                "{place}: the retirement ({total}) was read as {read}. With the month first it is"
                " {other}, on the other side of the handover. Write it as {one} or {two}.",
                place=step.place,
                total=euros(total),
                read=read,
                other=other,
                one=read.isoformat(),
                two=other.isoformat(),
            )
            yield ask(sentence, about=_OPEN_ORDER, euros=total)


def retired_too_early(
    adjusted: AdjustedRows, counts: Flags, register: "Register | None"
) -> Iterator[Text]:
    """A question about rows retired earlier in the year in which they enter service."""
    rows = adjusted.rows
    if register is None or not (early := counts & (rows.retired == rows.year)).any():
        return
    read, size = register.rows, len(register.rows)
    early[size:] = early[list(adjusted.retired_days)] = False
    # Where a date has two readings, both must say so.
    early[:size] &= (
        (read["retired_day"] > 0)
        & (read["retired_day"] < read["day"])
        & (read["swapped_retired_day"] < read["swapped_day"])
    ).to_numpy()
    if early.any():
        own = early[:size] & ~read["part"].isin(list(CONTRIBUTIONS)).to_numpy()
        total = float(np.abs(rows.written[:size][own]).sum())
        sentence = Text(
            "{rows}: retired before the date in service ({total}), so one of the two"
            " dates is wrong. Correct it in the register, or give the date of"
            " retirement in an adjustment.",
            rows=places(rows, early, register),
            total=euros(total),
        )
        yield ask(sentence, about=_TOO_EARLY, euros=total)
