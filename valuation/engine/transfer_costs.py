"""Transfer costs: paid at the handover, and recovered by a surcharge that earns the WACC."""

from dataclasses import dataclass, replace

import numpy as np

from valuation.base.messages import Text
from valuation.engine.asset_base import asset_base, total
from valuation.engine.case import Case
from valuation.engine.cohorts import NEVER, Cohorts, to_vintages
from valuation.engine.equations.parties import recovered_costs, saved
from valuation.engine.groups import previous_period
from valuation.finance.arrays import Floats
from valuation.finance.discounting import discount_factors, rate_over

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
    """For each euro that is recovered, as draws × periods."""

    surcharge: Floats
    balance: Floats  # Yet to recover at the end of a period; negative while it is reserved ahead.


def transferor_costs(case: Case) -> Floats:
    """From the first outlay to T: a level reservation that compounds to the cost, then the cost."""
    return _cash(case, "transferor", slice(case.start, case.transfer + 1))


def transferee_costs(case: Case, period_count: int) -> Floats:
    """From T on: the cost, then the tariff on it as an asset in the scenario's own regime."""
    return _cash(case, "transferee", slice(case.transfer, case.transfer + period_count))


def movements(case: Case, party: str) -> dict[str, Floats]:
    """How a party's balance moves in each period of the case, signed to add up to closing."""
    cost = _cost(case, party)
    recovered, per_euro = recovered_costs(cost, case.transfer_costs_cap), _RECOVERY[party](case)
    at_handover = case.time.is_handover
    opening = previous_period(recovered * per_euro.balance)
    lines = {
        "opening": opening,
        "costs": cost * at_handover,
        "above_cap": (recovered - cost) * at_handover,
        "interest": opening * rate_over(case.wacc, case.time.lengths),
        "surcharge": -recovered * per_euro.surcharge,
        "closing": recovered * per_euro.balance,
    }
    return {name: amounts[0] + 0.0 for name, amounts in lines.items()}


def _cash(case: Case, party: str, own: slice) -> Floats:
    cost = _cost(case, party)
    if not cost.any():
        return np.zeros((1, 1))
    surcharge = (
        recovered_costs(cost, case.transfer_costs_cap) * _RECOVERY[party](case).surcharge[:, own]
    )
    flows: Floats = surcharge - cost * case.time.is_handover[own]
    return flows


def _reserved(case: Case) -> _Recovery:
    time, life = case.time, case.scenario.transfer_costs.life
    # No tariff can carry a surcharge before the network exists.
    first = max(case.handover.year - life + 1, case.vintages.year[0])
    deposits = time.lengths * ((time.years >= first) & ~time.is_after_handover)
    savings = saved(deposits, discount_factors(case.wacc, time.lengths))
    level = 1 / savings[:, [case.transfer]]
    return _Recovery(level * deposits, -level * savings * (time.years < case.handover.year))


def _written_off(case: Case) -> _Recovery:
    scenario = case.scenario
    one_euro = Cohorts(
        year=np.array([case.handover.year]),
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
        vintages=to_vintages(one_euro, case.time),
    )
    base = asset_base(as_asset)
    return _Recovery(total(base.tariff), total(base.gaw))


_RECOVERY = {"transferor": _reserved, "transferee": _written_off}


def _cost(case: Case, party: str) -> Floats:
    return case.transferor_costs if party == "transferor" else case.transferee_costs
