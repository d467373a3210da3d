"""What `valuation wacc --json` prints."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from valuation.wacc.build_up import build_up
from valuation.wacc.calculation import calculate
from valuation.wacc.case import Case
from valuation.wacc.cautions import about_source
from valuation.wacc.published import published_cases, published_names
from valuation.wacc.rates import rate_of


def document(found: Sequence[Sequence[Case]]) -> dict[str, Any]:
    """One WACC stands at the top; several, or a range, go in `sets`."""
    named = [
        _named([case for case in cases if case.name == name])
        for cases in found
        for name in dict.fromkeys(case.name for case in cases)
    ]
    return named[0] if len(named) == 1 else {"sets": named}


def catalogue() -> dict[str, Any]:
    return document([published_cases(name) for name in published_names()])


def _named(cases: Sequence[Case]) -> dict[str, Any]:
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


def _figures(case: Case) -> dict[str, Any]:
    return {
        **asdict(calculate(case.parameters)),
        "scenario_rate": rate_of(case),
        "printed": {key: printed.value for key, printed in case.printed.items()},
        "parameters": case.parameters.model_dump(exclude_none=True),
    }
