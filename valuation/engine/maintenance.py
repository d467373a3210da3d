"""The maintenance that is expected, where a plan speaks and where it is silent."""

import numpy as np

from valuation.engine.case import Case
from valuation.engine.equations.value import expected_without_a_plan
from valuation.finance.arrays import Floats


def expected_maintenance(case: Case) -> Floats:
    """Give the yearly cost as stated, by period. Method: A maintenance plan."""
    stated, allowance, work = case.expected_maintenance, case.maintenance_allowance, case.plan
    if work is None:
        return stated
    if not work.is_kind("maintenance").any():
        return np.where(stated == 0, allowance, stated)
    planned = work.of_kind("maintenance")
    return np.where(
        work.is_silent, planned + expected_without_a_plan(allowance, stated - planned), stated
    )
