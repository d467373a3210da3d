"""The value at every possible transfer year. Each point is a valuation of its own."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from valuation.appraisal.appraisal import Appraisal, appraise, register_for
from valuation.appraisal.findings import warnings_of
from valuation.appraisal.returns import Method, method_results
from valuation.appraisal.study import Study
from valuation.appraisal.tables import method_figures
from valuation.base import limits
from valuation.base.messages import Text
from valuation.reading.progress import progress
from valuation.settings.scenario import Scenario
from valuation.studies.risk.targets import can_hand_over_in


@dataclass(frozen=True, eq=False)
class Curve(Study):
    base: Appraisal
    methods: dict[int, dict[str, Method]]


def curve(scenario: Scenario, register: pd.DataFrame | None = None) -> pd.DataFrame:
    """The value at every possible transfer year, from the first investment to the last write-off.

    Args:
        scenario: Everything but its transfer year stays as it is, the day and month too.
        register: A DataFrame that takes the place of the scenario's register file.

    Returns:
        By transfer year, in euros of that year: the value, its bridge, and columns such as
        `npv_a_price` and `npv_a_transferee_irr` for each method. The warnings are in
        `attrs["warnings"]`.
    """
    return curve_study(scenario, register).frame()


def curve_study(scenario: Scenario, register: pd.DataFrame | None = None) -> Curve:
    base = appraise(scenario, register_for(scenario, register))
    years, rows, methods = _years(base), {}, {}
    with progress(Text("Valuing each year"), len(years)) as advance:
        for year in years:
            appraisal = base.with_changes({"transfer_year": year})
            methods[year] = method_results(appraisal)
            rows[year] = appraisal.bridge() | {
                f"{key}_{name}": figure
                for key, method in methods[year].items()
                for name, figure in method_figures(method).items()
            }
            advance(1)
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("transfer_year")
    return Curve(table, warnings_of(base), base, methods)


def _years(base: Appraisal) -> list[int]:
    """From the first investment to the last write-off, rows after the transfer year included."""
    rows, transfer_year = base.scope.rows, base.handover.year
    last_event = max(transfer_year, int(rows.year.max()), int(rows.retired.max()))
    whole = base
    if last_event != transfer_year or base.handover.splits_year:
        whole = base.with_changes({"transfer_year": last_event, "transfer_date": None})
    cohorts = whole.case.vintages.cohorts
    last = np.minimum(cohorts.written_off[0], cohorts.retired).max()
    if not cohorts.life.any():
        last = max(last, transfer_year)
    years = range(int(base.case.vintages.year[0]), min(int(last), limits.LAST_YEAR) + 1)
    return [year for year in years if can_hand_over_in(base, year)]
