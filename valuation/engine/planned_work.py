"""A maintenance plan's lines by period. Method: A maintenance plan."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from valuation.base.messages import Text
from valuation.finance.arrays import Flags, Floats
from valuation.finance.time_axis import Handover, TimeAxis

if TYPE_CHECKING:
    from valuation.importers.plan.model import Plan


@dataclass(frozen=True, eq=False)
class PlannedWork:
    """`amounts` is lines × periods, in euros a year at the plan's prices; 0 up to the handover."""

    plan: "Plan"
    amounts: Floats
    warnings: tuple[Text, ...]

    def is_kind(self, kind: str) -> Flags:
        return np.array([line.kind == kind for line in self.plan.lines], bool)

    def of_kind(self, kind: str) -> Floats:
        """Those lines together, as 1 × periods."""
        total: Floats = self.amounts[self.is_kind(kind)].sum(axis=0, keepdims=True)
        return total


def last_backlog_year(plan: "Plan", handover: Handover) -> int:
    """Backlog counts even past the horizon, and falls no earlier than just after the handover."""
    first_after = handover.year + (not handover.splits_year)
    years = (
        max(first_after, line.first_year, *(year for year, x in line.by_year.items() if x))
        for line in plan.lines
        if line.kind == "backlog"
    )
    return max(years, default=handover.year)


def planned_work(plan: "Plan", time: TimeAxis) -> PlannedWork:
    from valuation.importers.plan.model import amounts_by_year

    year, first = time.handover.year, time.transfer + 1
    by_year, warnings = amounts_by_year(plan, year, time.last_year)
    work = PlannedWork(plan, np.zeros((len(plan.lines), len(time.years))), warnings)
    if (is_backlog := work.is_kind("backlog")).any():
        # Work that is still to be done falls whole in the first period, however short that is.
        work.amounts[is_backlog, first] = by_year[is_backlog, 0] / time.lengths[first]
        by_year[is_backlog, 0] = 0
    work.amounts[:, first:] += by_year[:, time.years[first:] - year]
    return work
