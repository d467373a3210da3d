"""Which rows of year T count, when the handover falls within that year."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from valuation.base.errors import InputError
from valuation.base.messages import Text, euros
from valuation.finance.arrays import Flags, Floats, Ints
from valuation.finance.time_axis import Handover
from valuation.scope.rows import Rows, places
from valuation.settings.assets import Asset
from valuation.settings.days import day_of
from valuation.settings.scenario import Scenario

if TYPE_CHECKING:
    from valuation.importers.register.model import Register


class Days(NamedTuple):
    """For each row, as `day_of` writes them: 0 where only the year is known."""

    in_service: Ints
    retired: Ints


def handover_of(scenario: Scenario) -> Handover:
    if scenario.transfer_date is None:
        return Handover.at_end_of(scenario.transfer_year)
    return Handover(scenario.transfer_date)


def days_of(
    register: "Register | None", assets: Sequence[Asset], adjusted: Mapping[int, int] | None = None
) -> Days:
    """In the order of `gather`. `adjusted` has the days of retirements that were changed."""

    def column(name: str, inline: list[int]) -> Ints:
        read = np.zeros(0, int) if register is None else register.rows[name].to_numpy()
        return np.concatenate([read, np.array(inline, int)])

    days = Days(
        column("day", [day_of(asset.year) for asset in assets]),
        column("retired_day", [day_of(asset.retired) for asset in assets]),
    )
    for at, day in (adjusted or {}).items():
        days.retired[at] = day
    return days


def order_questions(
    register: "Register | None", adjusted: Mapping[int, int], counts: Flags, handover: Handover
) -> list[Text]:
    """About dates whose day and month could be swapped. An adjusted retirement is certain."""
    if register is None:
        return []
    from valuation.scope.date_order import date_order_questions

    rows = register.rows
    if adjusted:
        certain = np.isin(np.arange(len(rows)), list(adjusted))
        register = replace(register, rows=rows.assign(retired=rows["retired"] * ~certain))
    return date_order_questions(register, handover.date, counts[: len(rows)])


def later_in_the_year(rows: Rows, days: Days, handover: Handover) -> tuple[Flags, Flags]:
    """The rows that come into service, and those that are retired, in year T after the handover."""
    today = day_of(handover.date)
    # A start-GAW has no day of its own: it is always the end of its year.
    comes = (rows.year == handover.year) & (days.in_service > today) & ~rows.is_kind("start_gaw")
    return comes, (rows.retired == handover.year) & (days.retired > today)


def refuse_late_start_gaw(
    rows: Rows, valued: Flags, handover: Handover, register: "Register | None"
) -> None:
    if (late := valued & (rows.year == handover.year) & rows.is_kind("start_gaw")).any():
        raise InputError(
            Text(
                "{rows}: a start-GAW of {year} is the value at the end of that year, after the"
                " handover {when}. Give the start-GAW of the year before.",
                rows=places(rows, late, register),
                year=handover.year,
                when=handover.when,
            )
        )


def without_a_day(
    rows: Rows, days: Days, share: Floats, handover: Handover, register: "Register | None"
) -> Iterator[Text]:
    """Warnings of the valued rows that may just as well belong after the handover."""
    amounts, year = rows.written * share, handover.year
    if (new := (share > 0) & (rows.year == year) & (days.in_service == 0)).any():
        yield Text(
            "{rows}: in service in {year}, without a date ({total}). That counts as before the"
            " handover {when}. Give the full date if it came later.",
            rows=places(rows, new, register),
            year=year,
            total=euros(amounts[new].sum()),
            when=handover.when,
        )
    if (gone := (share > 0) & (rows.retired == year) & (days.retired == 0)).any():
        yield Text(
            "{rows}: retired in {year}, without a date ({total}). That counts as before the"
            " handover {when}. Give the full date if it came later.",
            rows=places(rows, gone, register),
            year=year,
            total=euros(amounts[gone].sum()),
            when=handover.when,
        )
