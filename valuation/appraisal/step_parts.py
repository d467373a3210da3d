"""What each step of the build-up is made of: rows up to the GAW, and later years after it."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.build_up import STEPS, flows_by_step, rows_in_the_books
from valuation.appraisal.tables import gaw_by_row
from valuation.engine.advised import advised_by_period, maintenance_discount_factors
from valuation.engine.cohorts import NEVER, reduced
from valuation.engine.flows import upkeep_per_euro
from valuation.finance.arrays import Floats, Ints
from valuation.scope.rows import ORIGINS, Rows

BY_ROW, FUNCTIONAL = tuple(STEPS)[:6], tuple(STEPS)[-4:]


class Periods(NamedTuple):
    """A step after the GAW, by period: two amounts, and the present value of their difference."""

    before: Floats
    after: Floats
    present: Floats


@lru_cache(maxsize=1)
def by_row(appraisal: Appraisal) -> dict[str, Floats]:
    """Give each row's part in each step of BY_ROW, and under "gaw" in their sum."""
    stages = rows_in_the_books(appraisal)
    known = {rows: _book_values(appraisal, rows) for rows in set(stages)}
    outside, inside, *later = (known[rows] for rows in stages)
    gaw = gaw_by_row(appraisal)
    parts = np.diff([inside + outside, inside, *later, gaw], axis=0, prepend=0).round(6) + 0.0
    return dict(zip(BY_ROW, parts, strict=True)) | {"gaw": gaw}


def _book_values(appraisal: Appraisal, rows: Rows) -> Floats:
    """Give the book values of these rows, each in its place among all rows."""
    every, handover = appraisal.scope.rows, appraisal.handover
    if not len(rows):
        return np.zeros(len(every))
    cohorts, of_row = reduced(rows, appraisal.scenario.regulation, handover.year)
    values = rows.amount * cohorts.book_share_at(handover)[of_row]
    order = np.argsort(names := _names(every), kind="stable")
    at = order[np.minimum(np.searchsorted(names[order], _names(rows)), len(every) - 1)]
    # A planned row that an adjustment removes has no place. The step shows it as its rest.
    return np.bincount(at, values * (names[at] == _names(rows)), len(every)).astype(float)


def _names(rows: Rows) -> Ints:
    return (rows.position * NEVER + rows.year) * len(ORIGINS) + rows.origin


def by_period(appraisal: Appraisal, step: str) -> Periods:
    """Give the periods of a step after the GAW. Those up to the handover are worth nothing."""
    case, flows = appraisal.case, appraisal.flows
    present = advised_by_period(case, flows)
    if step == "maintenance":
        return Periods(flows.allowance[0], flows.expected[0], present.maintenance[0])
    if step == "backlog":
        return Periods(0 * flows.backlog[0], flows.backlog[0], present.backlog[0])
    if step == "discount_rate":
        scenario = case.scenario._with_setting("regulation", "discount_rate", None)
        earned = advised_by_period(replace(case, scenario=scenario, discount_rate=None), flows)
        old, new = earned.benchmark[0], present.benchmark[0]
        return Periods(old, new, new - old)
    whole = replace(flows, collected=np.ones(flows.collected.shape))
    pair = [whole, *flows_by_step(appraisal)][FUNCTIONAL.index(step) :][:2]
    old, new = (advised_by_period(case, each).functional[0] for each in pair)
    before, after = (each.income(slice(None))[0] for each in pair)
    return Periods(before, after, new - old)


def plan_lines(appraisal: Appraisal, step: str, period: int) -> tuple[Floats, float]:
    """Give what each line of the plan costs in this period and step, and the discount factor."""
    case, work = appraisal.case, appraisal.case.plan
    factor = float(maintenance_discount_factors(case)[0, period - case.transfer])
    if work is None:
        return np.zeros(0), factor
    per_euro = upkeep_per_euro(case)[step == "backlog"][0, period]
    return work.amounts[:, period] * work.is_kind(step) * per_euro, factor
