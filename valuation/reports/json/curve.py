"""The value by transfer year as plain data."""

from typing import Any

from valuation.reports.json.value import method_document, records
from valuation.studies.risk.curve import Curve

_BRIDGE = ["value", "gaw", "benchmark", "technical_correction", "functional_correction"]


def data(curve: Curve) -> dict[str, Any]:
    points = records(curve.table[_BRIDGE])
    for point, methods in zip(points, curve.methods.values(), strict=True):
        point["methods"] = {key: method_document(m, cash_flows=False) for key, m in methods.items()}
    return {"curve": points, "warnings": curve.warnings}
