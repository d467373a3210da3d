"""Each party's cash flows, and what it earns at a given price."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from valuation.engine.asset_base import total
from valuation.engine.case import Case
from valuation.engine.equations.parties import tariff_factor
from valuation.engine.equations.parties import tariff_shock as tariff_shock
from valuation.engine.flows import Flows, gaw_left
from valuation.engine.transfer_costs import transferee_costs, transferor_costs
from valuation.finance.arrays import Flags, Floats, Ints
from valuation.finance.discounting import discount_factors, present_value
from valuation.finance.irr import irr_and_direction

# Less than this is the rounding error of amounts that cancel, and must not create a root.
_NOISE = 1e-13


@dataclass(frozen=True, eq=False)
class Position:
    """A party's side of the deal before any price, over its own periods."""

    years: Ints  # Of each period. The transferee has T twice if the handover splits it.
    flows: Floats
    tariffs: Floats  # The capital tariffs among its flows.
    handover: int  # The position of the handover among its periods.
    receives: int  # 1 for the party that receives the price, -1 for the one that pays.
    hurdle_rates: Floats
    extra_year: bool  # Whether the first flow is discounted too, as in a spreadsheet's NPV.
    share: float = 1.0  # p: the part of year T that lies before the handover.

    @property
    def times(self) -> Floats:
        """Of its flows, in years since the end of year T."""
        times: Floats = (self.years - self.years[self.handover]).astype(float)
        times[self.handover] = self.share - 1
        return times

    def at_price(self, price: Floats) -> Floats:
        """Its cash flows, as draws × periods. With one draw, `price` may hold several prices."""
        flows = np.empty((max(len(price), len(self.flows)), len(self.years)))
        flows[:] = self.flows
        without_price = flows[:, self.handover].copy()
        flows[:, self.handover] = _cancelled(without_price + self.receives * price, price)
        return flows

    @cached_property
    def discount_factors(self) -> Floats:
        """At the hurdle rate, to its first flow."""
        return discount_factors(self.hurdle_rates, np.diff(self.times, prepend=self.times[0] - 1))

    def npv(self, flows: Floats) -> Floats:
        """At the hurdle rate, dated at the party's first flow."""
        value = present_value(flows, self.discount_factors)
        return value / (1 + self.hurdle_rates[:, 0]) if self.extra_year else value

    def irr(self, flows: Floats) -> tuple[Floats, Flags]:
        """The IRR of each draw, and whether it is a cost of borrowing."""
        hurdle_rates = np.broadcast_to(self.hurdle_rates[:, self.handover], len(flows))
        return irr_and_direction(flows, hurdle_rates, self.times)

    def tariff_factor(self, flows: Floats) -> Floats:
        """The multiple of its capital tariffs at which its NPV is zero; nan without tariffs."""
        return tariff_factor(self.npv(flows), self.npv(self.tariffs))


def transferor(case: Case, flows: Flows) -> Position:
    own = slice(case.start, case.transfer + 1)
    cash = flows.net(own) + transferor_costs(case)
    return _position(case, own, cash, flows.tariff_received(own), receives=1)


def transferee(case: Case, flows: Flows) -> Position:
    own = slice(case.transfer, case.at(last_flow_year(case)) + 1)
    tariffs, cash = flows.tariff_received(own), flows.net(own)
    # The flows of the period that ends with the handover are the transferor's.
    tariffs[:, 0] = cash[:, 0] = 0
    cash = cash + (total(gaw_left(flows, case))[:, own] + transferee_costs(case, cash.shape[1]))
    return _position(case, own, cash, tariffs, receives=-1)


def _position(case: Case, own: slice, cash: Floats, tariffs: Floats, receives: int) -> Position:
    return Position(
        years=case.years[own],
        flows=_cancelled(cash, np.abs(case.vintages.amount).sum()),
        tariffs=tariffs,
        handover=case.transfer - own.start,
        receives=receives,
        hurdle_rates=case.hurdle_rate[:, own],
        extra_year=case.like_fakton,
        share=case.handover.share,
    )


def last_flow_year(case: Case) -> int:
    """The horizon, or a later year with backlog or with a surcharge for transfer costs."""
    surcharge_years = case.scenario.transfer_costs.life if case.transferee_costs.any() else 0
    return max(
        int(case.vintages.horizon.max()),
        int(case.years[case.backlog.any(axis=0)].max(initial=0)),
        case.handover.year + surcharge_years,
    )


def _cancelled(amounts: Floats, scale: Floats) -> Floats:
    np.putmask(amounts, np.abs(amounts) <= _NOISE * np.abs(scale), 0)
    return amounts
