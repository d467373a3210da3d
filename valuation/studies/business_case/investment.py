"""The company that invests: its cash flows from the start of its case to the handover."""

from dataclasses import replace

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.engine.asset_base import total
from valuation.engine.flows import paid_in
from valuation.engine.parties import Position, transferor
from valuation.engine.transfer_costs import movements
from valuation.finance.arrays import Floats, Ints
from valuation.importers.timeline import ALWAYS, timeline
from valuation.scope.planned_rows import opening_year
from valuation.scope.rows import KIND_KEYS
from valuation.settings.index import setting


def other_cash_flows(appraisal: Appraisal, years: Ints) -> Floats:
    """A plain number runs as maintenance does, from the year after the first row's.

    The year of the handover counts for the part that lies before it.
    """
    flows = timeline("", appraisal.scenario.business_case.other_cash_flows)
    handover = appraisal.handover
    by_year = flows.over(years, zero_before=True) * np.where(
        years == handover.year, handover.share, 1
    )
    return (
        by_year * (years > appraisal.case.vintages.year[0]) if flows.starts == ALWAYS else by_year
    )


def opening_of(appraisal: Appraisal) -> int | None:
    """The year at whose end an existing network's case starts. All before it is sunk."""
    scenario, cohorts = appraisal.scenario, appraisal.case.vintages.cohorts
    plan = scenario.business_case
    if not plan.existing_network or designation_is_unknown(appraisal):
        return None
    if (plan.designation_start or 0) > appraisal.handover.year:
        raise InputError(
            Text("expected the transfer year, {year}, or earlier.", year=appraisal.handover.year),
            key=setting("business_case.designation_start"),
            found=plan.designation_start,
        )
    year = opening_year(appraisal.scope.valued(), scenario)
    return year if year and year >= cohorts.first_outlay_year else None


def designation_is_unknown(appraisal: Appraisal) -> bool:
    """Whether the network exists, and neither a year nor a start-GAW says where its case starts."""
    plan, kinds = appraisal.scenario.business_case, appraisal.case.vintages.cohorts.kind
    dated = plan.designation_start or (kinds == KIND_KEYS.index("start_gaw")).any()
    return plan.existing_network and not dated


def outlays(appraisal: Appraisal) -> tuple[Floats, Floats]:
    """Paid for assets and for contributions, over the case's years. An opening GAW is an asset."""
    case, cohorts = appraisal.case, appraisal.case.vintages.cohorts
    opening = opening_of(appraisal)
    is_new = cohorts.year > (opening or 0)
    assets, contributions = (
        paid_in(case.years, cohorts.year, cohorts.first_share, cohorts.amount * (is_new & which))
        for which in (cohorts.is_asset, ~cohorts.is_asset)
    )
    if opening:
        assets[case.at(opening)] += opening_gaw(appraisal)
    return assets, contributions


def opening_gaw(appraisal: Appraisal) -> float:
    opening, gaw = opening_of(appraisal), total(appraisal.flows.base.gaw)[0]
    return float(gaw[appraisal.case.at(opening)]) if opening else 0.0


def opening_reserve(appraisal: Appraisal) -> float:
    """What the surcharge for transfer costs had saved when an existing network's case starts."""
    case, opening = appraisal.case, opening_of(appraisal)
    if not (opening and case.transferor_costs.any()):
        return 0.0
    return -float(movements(case, "transferor")["closing"][case.at(opening)])


def investor(appraisal: Appraisal) -> Position:
    """The transferor, with the other cash flows. Those may start before the first investment.

    For an existing network it starts at the designation, and lays out the GAW of that moment.
    """
    case, opening = appraisal.case, opening_of(appraisal)
    position, timelines = transferor(case, appraisal.flows), case.timelines
    other = appraisal.scenario.business_case.other_cash_flows
    first = opening or min([int(position.years[0]), *(other if isinstance(other, dict) else ())])
    years = np.arange(first, position.years[-1] + 1)

    def in_years(amounts: Floats) -> Floats:
        return np.hstack([np.zeros((len(amounts), len(years))), amounts])[:, -len(years) :]

    flows = in_years(position.flows) + other_cash_flows(appraisal, years)
    if opening:
        flows[:, 0] = opening_reserve(appraisal) - np.add(*outlays(appraisal))[case.at(opening)]
    rates = timelines.get("parties.hurdle_rate", timelines["regulation.wacc"]).over(years)
    # Its own years have the case's rates, which may be drawn.
    own = position.hurdle_rates[:, -len(years) :]
    rates = np.hstack([np.repeat(rates[:, : -own.shape[1]], len(own), axis=0), own])
    return replace(
        position,
        years=years,
        flows=flows,
        tariffs=in_years(position.tariffs) * (years > (opening or 0)),
        handover=len(years) - 1,
        hurdle_rates=rates,
    )


def investor_npv(appraisal: Appraisal) -> float:
    """At the hurdle rate, with the advised value as the residual value."""
    return float(investor_npvs(appraisal)[0])


def investor_npvs(appraisal: Appraisal) -> Floats:
    """The same for each draw. An existing network's opening is that of the first."""
    position = investor(appraisal)
    return position.npv(position.at_price(appraisal.advised.value))
