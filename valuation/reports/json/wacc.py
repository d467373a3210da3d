"""What `valuation wacc --json` prints."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from valuation.wacc.build_up import build_up
from valuation.wacc.calculation import calculate
from valuation.wacc.case import WaccCase
from valuation.wacc.findings import about_source
from valuation.wacc.rates import rate_of
from valuation.wacc.selection import WaccSelection


def data(selection: WaccSelection) -> dict[str, Any]:
    """One WACC stands at the top; several, or a range, go in `sets`."""
    named = [_named(cases) for cases in selection.sets]
    return named[0] if len(named) == 1 else {"sets": named}


def _named(cases: Sequence[WaccCase]) -> dict[str, Any]:
    """A set that goes by year shows its last year at the top, and every year in `years`."""
    last = cases[-1]
    return {
        "name": last.name,
        "description": last.description,
        "purpose": last.purpose,
        "year": last.years[-1] if last.years else None,
        **_figures(last),
        "build_up": [{"key": key, **vars(line)} for key, line in build_up(last).items()],
        "years": [{"year": year, **_figures(case)} for case in cases for year in case.years],
        "warnings": about_source(cases),
    }


def _figures(case: WaccCase) -> dict[str, Any]:
    return {
        **asdict(calculate(case.parameters)),
        "scenario_rate": rate_of(case),
        "printed": {key: printed.value for key, printed in case.printed.items()},
        "parameters": case.parameters.model_dump(exclude_none=True),
    }
