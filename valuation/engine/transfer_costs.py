"""Transfer costs: paid at T, and recovered up to the cap by a surcharge that earns the WACC."""

from dataclasses import dataclass, replace

import numpy as np

from valuation.engine.asset_base import asset_base, previous_year, total
from valuation.engine.case import Case
from valuation.engine.cohorts import NEVER, Cohorts, to_vintages
from valuation.finance.arrays import Floats
from valuation.finance.discounting import discount_factors
from valuation.messages import Text

MOVEMENTS = ("opening", "costs", "above_cap", "interest", "surcharge", "closing")
SURCHARGES = {
    "transferor": Text("Surcharge for the transferor's costs"),
    "transferee": Text("Surcharge for the transferee's costs"),
}
BALANCES = {
    "transferor": Text("Transfer costs, transferor"),
    "transferee": Text("Transfer costs, transferee"),
}


@dataclass(frozen=True, eq=False)
class _Recovery:
    """For each euro that is recovered, as draws × years."""

    surcharge: Floats
    balance: Floats  # Yet to recover at the end of the year; negative while it is reserved ahead.


def transferor_costs(case: Case) -> Floats:
    """From the first outlay to T: a level reservation that compounds to the cost, then the cost."""
    return _cash(case, "transferor", slice(case.start, case.transfer + 1))


def transferee_costs(case: Case, year_count: int) -> Floats:
    """From T on: the cost, then the tariff on it as an asset in the scenario's own regime."""
    return _cash(case, "transferee", slice(case.transfer, case.transfer + year_count))


def movements(case: Case, party: str) -> dict[str, Floats]:
    """How a party's balance moves in each year of the case, signed to add up to closing."""
    cost = case.values[f"transfer_costs.{party}"]
    recovered, per_euro = _recovered(case, cost), _RECOVERY[party](case)
    at_handover = case.years == case.scenario.transfer_year
    opening = previous_year(recovered * per_euro.balance)
    lines = {
        "opening": opening,
        "costs": cost * at_handover,
        "above_cap": (recovered - cost) * at_handover,
        "interest": opening * case.wacc,
        "surcharge": -recovered * per_euro.surcharge,
        "closing": recovered * per_euro.balance,
    }
    return {name: amounts[0] + 0.0 for name, amounts in lines.items()}


def _cash(case: Case, party: str, own: slice) -> Floats:
    cost = case.values[f"transfer_costs.{party}"]
    if not cost.any():
        return np.zeros((1, 1))
    surcharge = _recovered(case, cost) * _RECOVERY[party](case).surcharge[:, own]
    flows: Floats = surcharge - cost * (case.years[own] == case.scenario.transfer_year)
    return flows


def _reserved(case: Case) -> _Recovery:
    years, handover = case.years, case.scenario.transfer_year
    # No tariff can carry a surcharge before the network exists.
    first = max(handover - case.scenario.transfer_costs.life + 1, case.vintages.year[0])
    reserves = (years >= first) & (years <= handover)
    factors = discount_factors(case.wacc)
    saved = np.cumsum(factors * reserves, axis=1) / factors
    level = 1 / saved[:, [case.transfer]]
    return _Recovery(level * reserves, -level * saved * (years < handover))


def _written_off(case: Case) -> _Recovery:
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
    base = asset_base(as_asset)
    return _Recovery(total(base.tariff), total(base.gaw))


_RECOVERY = {"transferor": _reserved, "transferee": _written_off}


def _recovered(case: Case, cost: Floats) -> Floats:
    return np.minimum(cost, case.values.get("transfer_costs.cap", np.inf))
