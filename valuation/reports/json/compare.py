"""Scenarios side by side as plain data."""

from typing import Any

from valuation.studies.comparison import ScenarioComparison


def data(comparison: ScenarioComparison) -> dict[str, Any]:
    return {
        "scenarios": comparison.figures.to_dict(),
        "inputs": comparison.inputs.to_dict("index"),
        "warnings": comparison.warnings,
    }
