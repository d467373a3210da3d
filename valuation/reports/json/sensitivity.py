"""A tornado or a grid as plain data."""

from typing import Any

from valuation.reports.json.value import records
from valuation.studies.risk.sensitivity import Sensitivity


def data(study: Sensitivity) -> dict[str, Any]:
    return {
        "value": study.base.bridge()["value"],
        **(_grid(study) if study.is_grid else _tornado(study)),
        "warnings": study.warnings,
        "moved": study.moved,
    }


def _tornado(study: Sensitivity) -> dict[str, Any]:
    # The table has the sentences in English only.
    rows = [
        row | {"note": study.notes.get(row["input"], ""), "moved": study.moved[row["input"]]}
        for row in records(study.table)
    ]
    return {"tornado": rows}


def _grid(study: Sensitivity) -> dict[str, Any]:
    table = study.table
    grid = {
        "rows": {"input": table.index.name, "steps": table.index.tolist()},
        "columns": {"input": table.columns.name, "steps": table.columns.tolist()},
        "values": table.to_numpy(),
    }
    return {"grid": grid, "notes": study.notes}
