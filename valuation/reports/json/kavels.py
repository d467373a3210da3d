"""The value of each kavel, as plain data."""

from typing import Any

import pandas as pd

from valuation.appraisal.study import Study
from valuation.reports.json.value import records


def dated_records(kavels: pd.DataFrame) -> list[dict[str, Any]]:
    """The table's rows, with any `transfer_date` as ISO text."""
    if "transfer_date" in kavels:
        dates = [date.isoformat() if date else None for date in kavels["transfer_date"]]
        kavels = kavels.assign(transfer_date=pd.Series(dates, kavels.index, object))
    return records(kavels)


def data(study: Study) -> dict[str, Any]:
    return {"kavels": dated_records(study.table), "warnings": study.warnings}
