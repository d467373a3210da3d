"""Transfer costs: paid at T, and recovered up to the cap by a surcharge that earns the WACC."""

from dataclasses import replace

import numpy as np

from valuation.engine.asset_base import asset_base, total
from valuation.engine.case import Case
from valuation.engine.cohorts import NEVER, Cohorts, to_vintages
from valuation.finance.arrays import Floats
from valuation.finance.discounting import discount_factors


def transferor_costs(case: Case) -> Floats:
    """From the first outlay to T: a level reservation that compounds to the cost, then the cost."""
    cost = case.values["transfer_costs.transferor"]
    if not cost.any():
        return np.zeros((1, 1))
    own = slice(case.start, case.transfer + 1)
    years = case.years[own]
    # No tariff can carry a surcharge before the network exists.
    reserves = (years > years[-1] - case.scenario.transfer_costs.life) & (
        years >= case.vintages.year[0]
    )
    factors = discount_factors(case.wacc[:, own])
    compounded = (factors * reserves).sum(axis=1, keepdims=True) / factors[:, -1:]
    flows: Floats = _recovered(case, cost) / compounded * reserves - cost * (years == years[-1])
    return flows


def transferee_costs(case: Case, year_count: int) -> Floats:
    """From T on: the cost, then the tariff on it as an asset in the scenario's own regime."""
    cost = case.values["transfer_costs.transferee"]
    if not cost.any():
        return np.zeros((1, 1))
    scenario = case.scenario
    one_euro = Cohorts(
        year=np.array([scenario.transfer_year]),
        first_share=np.zeros(1),
        amount=np.ones(1),
        life=np.array([[float(scenario.transfer_costs.life)]]),
        retired=np.array([NEVER]),
        kind=np.zeros(1, int),
        category=np.zeros(1, int),
    )
    # It earns each year's WACC: a rate fixed at T would bring a gain or a loss.
    regulation = scenario.regulation.model_copy(update={"wacc_basis": "current"})
    as_asset = replace(
        case,
        scenario=scenario.model_copy(update={"regulation": regulation}),
        vintages=to_vintages(one_euro, case.years, scenario.transfer_year),
    )
    own = slice(case.transfer, case.transfer + year_count)
    surcharge = total(asset_base(as_asset).tariff)[:, own]
    flows: Floats = _recovered(case, cost) * surcharge - cost * (np.arange(year_count) == 0)
    return flows


def _recovered(case: Case, cost: Floats) -> Floats:
    return np.minimum(cost, case.values.get("transfer_costs.cap", np.inf))
