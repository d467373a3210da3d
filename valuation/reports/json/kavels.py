"""The value of each kavel, as plain data."""

from typing import Any

from valuation.appraisal.study import Study
from valuation.reports.json.value import records


def data(study: Study) -> dict[str, Any]:
    return {"kavels": records(study.table), "warnings": study.warnings}
