"""The studies as plain data, for `--json`."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from valuation.reports.json.value import method_document, records

if TYPE_CHECKING:
    from valuation.studies.business_case.business_case import BusinessCase
    from valuation.studies.comparison import ScenarioComparison
    from valuation.studies.risk.curve import Curve
    from valuation.studies.risk.sensitivity import Sensitivity
    from valuation.studies.risk.simulation import Simulation

_BRIDGE = ["value", "gaw", "benchmark", "technical_correction", "functional_correction"]


def curve_document(curve: "Curve") -> dict[str, Any]:
    points = records(curve.table[_BRIDGE])
    for point, methods in zip(points, curve.methods.values(), strict=True):
        point["methods"] = {key: method_document(m, cash_flows=False) for key, m in methods.items()}
    return {"curve": points, "warnings": curve.warnings}


def business_case_document(case: "BusinessCase") -> dict[str, Any]:
    from valuation.studies.business_case.business_case_notes import effect_of_long_lives

    other = case.with_long_lives
    return _business_case(case) | {
        "notes": [*case.funding_gap.notes, *effect_of_long_lives(case)],
        "long_lives": case.long_lives,
        "with_long_lives": _business_case(other) if other else None,
        "warnings": case.warnings,
    }


def _business_case(case: "BusinessCase") -> dict[str, Any]:
    limits = {key: x for key, x in asdict(case.funding_gap).items() if "limit" in key}
    return {
        **case.figures(),
        **limits,
        "npv_year": case.npv_year,
        "irr_roots": case.irr_roots,
        "cash_flows": records(case.cash_flows),
        "notes": case.funding_gap.notes,
    }


def comparison_document(comparison: "ScenarioComparison") -> dict[str, Any]:
    return {
        "scenarios": comparison.figures.to_dict(),
        "inputs": comparison.inputs.to_dict("index"),
        "warnings": comparison.warnings,
    }


def tornado_document(study: "Sensitivity") -> dict[str, Any]:
    value = study.base.bridge()["value"]
    return {"value": value, "tornado": records(study.table), "warnings": study.warnings}


def grid_document(study: "Sensitivity") -> dict[str, Any]:
    table = study.table
    grid = {
        "rows": {"input": table.index.name, "steps": table.index.tolist()},
        "columns": {"input": table.columns.name, "steps": table.columns.tolist()},
        "values": table.to_numpy(),
    }
    value = study.base.bridge()["value"]
    return {"value": value, "grid": grid, "notes": study.notes, "warnings": study.warnings}


def simulation_document(simulation: "Simulation") -> dict[str, Any]:
    return {
        "draws": len(simulation.draws),
        "seed": simulation.seed,
        "price": simulation.price,
        **{str(name): figures for name, figures in simulation.summary.to_dict().items()},
        "chance_below_hurdle": simulation.chance_below_hurdle,
        "chance_below_hurdle_error": simulation.chance_below_hurdle_error,
        "impossible_draws": simulation.impossible_draws,
        "draws_without_return": simulation.draws_without_return,
        "warnings": simulation.warnings,
    }
