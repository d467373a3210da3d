"""The company that builds the network: its cash flows from the first euro to the handover."""

from dataclasses import replace

import numpy as np

from valuation.engine.parties import Position, transferor
from valuation.finance.arrays import Floats, Ints
from valuation.inputs.timeline import ALWAYS, timeline
from valuation.studies.appraisal import Appraisal


def other_cash_flows(appraisal: Appraisal, years: Ints) -> Floats:
    """A plain number runs as maintenance does, from the year after the first row's."""
    flows = timeline("", appraisal.scenario.business_case.other_cash_flows)
    by_year = flows.over(years, zero_before=True)
    return (
        by_year * (years > appraisal.case.vintages.year[0]) if flows.starts == ALWAYS else by_year
    )


def investor(appraisal: Appraisal) -> Position:
    """The transferor, with the other cash flows. Those may start before the first investment."""
    position, timelines = transferor(appraisal.case, appraisal.flows), appraisal.case.timelines
    other = appraisal.scenario.business_case.other_cash_flows
    first = min([int(position.years[0]), *(other if isinstance(other, dict) else ())])
    years = np.arange(first, position.years[-1] + 1)
    earlier = ((0, 0), (len(years) - len(position.years), 0))
    return replace(
        position,
        years=years,
        flows=np.pad(position.flows, earlier) + other_cash_flows(appraisal, years),
        tariffs=np.pad(position.tariffs, earlier),
        handover=len(years) - 1,
        hurdle_rates=timelines.get("parties.hurdle_rate", timelines["regulation.wacc"]).over(years),
    )


def investor_npv(appraisal: Appraisal) -> float:
    """At the hurdle rate, with the advised value as the residual value."""
    position = investor(appraisal)
    return float(position.npv(position.at_price(appraisal.advised.value))[0])
