"""Which rows of year T count, when the handover falls within that year."""

from dataclasses import dataclass, replace

import numpy as np

from valuation.errors import InputError
from valuation.finance.arrays import Flags
from valuation.finance.time_axis import Handover
from valuation.inputs.rows import INLINE, Rows, gather, places
from valuation.inputs.scope import STATUS_KEYS, VALUED, NothingToValueError, Scope
from valuation.messages import Text


@dataclass(frozen=True, eq=False)
class RowsByDate:
    """What full dates say of each row: first the register's rows, then the scenario's own.

    A flag matters only for an event in year T. It is True where only the year is known.
    """

    in_service: Flags  # By the end of the day of the handover.
    retired: Flags


def on_the_date(scope: Scope, handover: Handover, by_date: RowsByDate | None) -> Scope:
    """The scope without the rows and the retirements that come later in year T."""
    if by_date is not None:
        scope = _without_later_events(scope, handover, by_date)
    rows = scope.rows
    if handover.splits_year:
        counts = (scope.status == VALUED) & (rows.year == handover.year)
        if (late := counts & rows.is_kind("start_gaw")).any():
            raise InputError(
                Text(
                    "{rows}: a start-GAW of {year} is the value at the end of that year, after the"
                    " handover {when}. Give the start-GAW of the year before.",
                    rows=places(rows, late, scope.register),
                    year=handover.year,
                    when=handover.when,
                )
            )
    return scope


def _without_later_events(scope: Scope, handover: Handover, by_date: RowsByDate) -> Scope:
    written = gather(scope.register, scope.scenario.assets)
    first_inline = len(written) - len(scope.scenario.assets)
    # A start-GAW has no date of its own: it is always the end of its year.
    dated = (written.year == handover.year) & ~written.is_kind("start_gaw")
    comes_later = dated & ~by_date.in_service
    leaves_later = (written.retired == handover.year) & ~by_date.retired

    def among(rows: Rows, flags: Flags) -> Flags:
        # The rows that a business case adds have only a year.
        is_written = rows.origin <= INLINE
        place = (rows.position + first_inline * (rows.origin == INLINE)) * is_written
        found: Flags = is_written & flags[place]
        return found

    def not_retired(rows: Rows) -> Rows:
        return replace(rows, retired=np.where(among(rows, leaves_later), 0, rows.retired))

    later = among(scope.rows, comes_later) & (scope.status == VALUED)
    status = np.where(later, STATUS_KEYS.index("after_transfer"), scope.status)
    if not (status == VALUED).any():
        raise NothingToValueError(
            Text("Nothing to value {when}: every row comes into service later.", when=handover.when)
        )
    return replace(
        scope,
        rows=not_retired(scope.rows),
        status=status,
        share=scope.share * ~later,
        replaced=None if scope.replaced is None else not_retired(scope.replaced),
    )
