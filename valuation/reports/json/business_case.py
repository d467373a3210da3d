"""A business case as plain data."""

from typing import Any

from valuation.reports.json.value import records
from valuation.studies.business_case.funding_gap import covered_by_tariffs
from valuation.studies.business_case.notes import effect_of_long_lives
from valuation.studies.business_case.result import BusinessCase, appraisal_behind


def data(case: BusinessCase) -> dict[str, Any]:
    other, covered = case.with_long_lives, covered_by_tariffs(appraisal_behind(case))
    return _one(case) | {
        "notes": [*covered, *case.funding_gap.notes, *effect_of_long_lives(case)],
        "long_lives": case.long_lives,
        "with_long_lives": _one(other) if other else None,
        "warnings": case.warnings,
    }


def _one(case: BusinessCase) -> dict[str, Any]:
    gap = case.funding_gap
    return {
        **case.figures(),
        "subsidy_limit": gap.subsidy_limit,
        "gap_at_subsidy_limit": gap.gap_at_subsidy_limit,
        "bak_at_subsidy_limit": gap.bak_at_subsidy_limit,
        "npv_year": case.npv_year,
        "irr_roots": case.irr_roots,
        "cash_flows": records(case.cash_flows),
        "notes": gap.notes,
    }
