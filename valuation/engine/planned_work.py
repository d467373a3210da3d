"""A maintenance plan's lines by period. Method: A maintenance plan."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from valuation.base.messages import Text
from valuation.finance.arrays import Flags, Floats
from valuation.finance.time_axis import Handover, TimeAxis
from valuation.settings.maintenance import AfterPlan

if TYPE_CHECKING:
    from valuation.importers.plan.model import Plan


@dataclass(frozen=True, eq=False)
class PlannedWork:
    """`amounts` is lines × periods, in euros a year at the plan's prices; 0 up to the handover."""

    plan: "Plan"
    amounts: Floats
    warnings: tuple[Text, ...]
    after_plan: AfterPlan  # As stated, or else the default for this plan.
    # The periods of which it says nothing: the past, and what follows its end unless it goes on.
    is_silent: Flags

    def is_kind(self, kind: str) -> Flags:
        return np.array([line.kind == kind for line in self.plan.lines], bool)

    def of_kind(self, kind: str) -> Floats:
        """Those lines together, as 1 × periods."""
        total: Floats = self.amounts[self.is_kind(kind)].sum(axis=0, keepdims=True)
        return total


def last_backlog_year(plan: "Plan", handover: Handover) -> int:
    """Backlog counts even past the horizon, and falls no earlier than just after the handover."""
    first_after = handover.first_year_after
    years = (
        max(first_after, line.first_year, *(year for year, x in line.by_year.items() if x))
        for line in plan.lines
        if line.kind == "backlog"
    )
    return max(years, default=handover.year)


def planned_work(plan: "Plan", time: TimeAxis, after_plan: AfterPlan | None) -> PlannedWork:
    from valuation.importers.plan.model import amounts_by_year

    year, first = time.handover.year, time.transfer + 1
    after_plan, is_silent = after_plan or plan.usual_sequel, ~time.is_after_handover
    by_year, warnings = amounts_by_year(plan, year, time.last_year, after_plan)
    if after_plan == "allowance" and plan.ends is not None:
        is_silent = is_silent | (time.years > plan.ends)
    amounts = np.zeros((len(plan.lines), len(time.years)))
    work = PlannedWork(plan, amounts, warnings, after_plan, is_silent)
    if (is_backlog := work.is_kind("backlog")).any():
        # Work that is still to be done falls whole in the first period, however short that is.
        work.amounts[is_backlog, first] = by_year[is_backlog, 0] / time.lengths[first]
        by_year[is_backlog, 0] = 0
    work.amounts[:, first:] += by_year[:, time.years[first:] - year]
    return work
