"""The start-GAW of each kavel and of the company, as plain data."""

from typing import Any

from valuation.appraisal.start_gaw import StartGawStudy
from valuation.reports.json.kavels import dated_records


def data(study: StartGawStudy) -> dict[str, Any]:
    *kavels, company = dated_records(study.table)
    return {
        "year": study.year,
        "basis": study.basis,
        "kavels": kavels,
        "company": company,
        "warnings": study.warnings,
    }
