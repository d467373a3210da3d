"""Each party's cash flows, and what it earns at a given price."""

from dataclasses import dataclass

import numpy as np

from valuation.engine.asset_base import total
from valuation.engine.case import Case
from valuation.engine.flows import Flows, gaw_left
from valuation.engine.transfer_costs import transferee_costs, transferor_costs
from valuation.finance.arrays import Flags, Floats, Ints
from valuation.finance.discounting import discount_factors, present_value
from valuation.finance.irr import irr_and_direction

# Less than this is the rounding error of amounts that cancel, and must not create a root.
_NOISE = 1e-13


@dataclass(frozen=True, eq=False)
class Position:
    """A party's side of the deal before any price, over its own years."""

    years: Ints
    flows: Floats
    tariffs: Floats  # The capital tariffs among its flows.
    handover: int  # The position of T among its years.
    receives: int  # 1 for the party that receives the price, -1 for the one that pays.
    hurdle_rates: Floats
    extra_year: bool  # Whether the first flow is discounted too, as in a spreadsheet's NPV.

    def at_price(self, price: Floats) -> Floats:
        """Its cash flows, as draws × years. With one draw, `price` may hold several prices."""
        flows = np.empty((max(len(price), len(self.flows)), len(self.years)))
        flows[:] = self.flows
        without_price = flows[:, self.handover].copy()
        flows[:, self.handover] = _cancelled(without_price + self.receives * price, price)
        return flows

    @property
    def discount_factors(self) -> Floats:
        """At the hurdle rate, to its first flow."""
        return discount_factors(self.hurdle_rates)

    def npv(self, flows: Floats) -> Floats:
        """At the hurdle rate, dated at the party's first flow."""
        value = present_value(flows, discount_factors(self.hurdle_rates))
        return value / (1 + self.hurdle_rates[:, 0]) if self.extra_year else value

    def irr(self, flows: Floats) -> tuple[Floats, Flags]:
        """The IRR of each draw, and whether it is a cost of borrowing."""
        return irr_and_direction(
            flows, np.broadcast_to(self.hurdle_rates[:, self.handover], len(flows))
        )

    def tariff_factor(self, flows: Floats) -> Floats:
        """The multiple of its capital tariffs at which its NPV is zero; nan without tariffs."""
        tariffs = self.npv(self.tariffs)
        return 1 - self.npv(flows) / np.where(np.abs(tariffs) < 1e-6, np.nan, tariffs)


def transferor(case: Case, flows: Flows) -> Position:
    own = slice(case.start, case.transfer + 1)
    income = flows.tariff_received(own)
    cash = _cancelled(flows.net(own) + transferor_costs(case), np.abs(case.vintages.amount).sum())
    hurdle_rates = case.hurdle_rate[:, own]
    return Position(
        case.years[own], cash, income, cash.shape[1] - 1, 1, hurdle_rates, case.like_fakton
    )


def transferee(case: Case, flows: Flows) -> Position:
    own = slice(case.transfer, case.at(last_flow_year(case)) + 1)
    income = flows.tariff_received(own)
    cash = flows.net(own)
    # The transfer year's own flows are the transferor's.
    income[:, 0] = cash[:, 0] = 0
    costs = transferee_costs(case, cash.shape[1])
    cash = cash + (total(gaw_left(flows, case))[:, own] + costs)
    cash = _cancelled(cash, np.abs(case.vintages.amount).sum())
    return Position(
        case.years[own], cash, income, 0, -1, case.hurdle_rate[:, own], case.like_fakton
    )


def last_flow_year(case: Case) -> int:
    """The horizon, or a later year with backlog or with a surcharge for transfer costs."""
    scenario = case.scenario
    recovers = case.values["transfer_costs.transferee"].any()
    return max(
        int(case.vintages.horizon.max()),
        int(case.years[case.values["maintenance.backlog"].any(axis=0)].max(initial=0)),
        scenario.transfer_year + (scenario.transfer_costs.life if recovers else 0),
    )


def tariff_shock(transferor_factor: Floats, transferee_factor: Floats) -> Floats:
    """How much the break-even tariff jumps at the handover."""
    usable = np.where(np.abs(transferor_factor) < 1e-9, np.nan, transferor_factor)
    return transferee_factor / usable - 1


def _cancelled(amounts: Floats, scale: Floats) -> Floats:
    np.putmask(amounts, np.abs(amounts) <= _NOISE * np.abs(scale), 0)
    return amounts
