"""Scenarios side by side as plain data."""

from collections.abc import Iterator
from typing import Any

from valuation.studies.bridge.bridge import Bridge
from valuation.studies.bridge.rows import differing_rows, each_row
from valuation.studies.comparison import ScenarioComparison, appraisals_of, bridge_of


def data(comparison: ScenarioComparison) -> dict[str, Any]:
    sides, bridge = appraisals_of(comparison), bridge_of(comparison)
    return {
        "scenarios": comparison.figures.to_dict(),
        "transfer_dates": {name: side.handover.date.isoformat() for name, side in sides.items()},
        "inputs": comparison.inputs.to_dict("index"),
        **(_of_two(bridge) if bridge else {}),
        "warnings": comparison.warnings,
    }


def _of_two(bridge: Bridge) -> dict[str, Any]:
    return {
        "bridge": [
            {"input": one.name, "effect": effect, "keys": one.keys, "grouped": one.bond or None}
            for one, effect in bridge.effects.items()
        ],
        "differing_rows": list(_rows(bridge)),
    }


def _rows(bridge: Bridge) -> Iterator[dict[str, Any]]:
    for row in each_row(differing_rows(*bridge.sides)):
        first, second = (
            fields and fields | {name: _iso(fields[name]) for name in ("year", "retired")}
            for fields in (row.first, row.second)
        )
        yield {"id": row.id, "part": row.part, "first": first, "second": second}


def _iso(when: Any) -> Any:
    return when.isoformat() if hasattr(when, "isoformat") else when
