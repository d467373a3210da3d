"""What a cost overrun does to the residual value and the funding gap."""

from typing import NamedTuple

from valuation.appraisal.appraisal import Appraisal
from valuation.studies.business_case.investment import investor_npv

STEPS = (0.0, 0.1, 0.2, 0.3)


class Overrun(NamedTuple):
    rate: float
    residual_value: float
    npv: float

    @property
    def funding_gap(self) -> float:
        return max(0.0, -round(self.npv, 2))


def overruns(appraisal: Appraisal) -> list[Overrun]:
    """Value the usual steps, and the scenario's own overrun among them."""
    found = []
    for rate in sorted({*STEPS, appraisal.scenario.business_case.cost_overrun}):
        other = appraisal.with_changes({"business_case.cost_overrun": rate})
        found.append(Overrun(rate, float(other.advised.value[0]), investor_npv(other)))
    return found
