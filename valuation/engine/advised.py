"""The advised value: the benchmark, corrected for the technical and the functional state."""

from dataclasses import dataclass

from valuation.engine.asset_base import total
from valuation.engine.case import Case
from valuation.engine.flows import Flows, gaw_left
from valuation.finance.arrays import Floats
from valuation.finance.discounting import discount_factors, present_value


@dataclass(frozen=True, eq=False)
class Advised:
    """Euros at the end of the transfer year, for each draw."""

    benchmark: Floats
    maintenance: Floats  # Allowance less expected maintenance.
    backlog: Floats
    functional: Floats

    @property
    def technical(self) -> Floats:
        return self.maintenance + self.backlog

    @property
    def value(self) -> Floats:
        return self.benchmark + self.technical + self.functional


def advised_value(case: Case, flows: Flows) -> Advised:
    """A tariff is discounted at the rate it earns and maintenance at the yearly WACC, unless
    the scenario gives a discount rate for both."""
    onward, after = slice(case.transfer, None), slice(case.transfer + 1, None)
    discount_rate = case.values.get("regulation.discount_rate")
    factors = discount_factors((case.wacc if discount_rate is None else discount_rate)[:, onward])
    left = gaw_left(flows, case)[..., onward]
    if discount_rate is None and case.scenario.regulation.wacc_basis == "at_investment":
        own_factors = (1 + flows.base.rate) ** (case.years[case.transfer] - case.years[onward])
        tariffs = total(flows.base.tariff[..., after] * own_factors[..., 1:])
        tariffs = tariffs * flows.until_horizon[:, after]
        land = present_value(left, own_factors).sum(axis=1)
    else:
        own_factors = factors[:, None]
        tariffs = flows.tariff[:, after] * factors[:, 1:]
        land = present_value(total(left), factors)

    at_risk = tariffs
    if flows.secure is not None:
        at_risk = tariffs - total(flows.secure[..., after] * own_factors[..., 1:])
    factors = factors[:, 1:]
    allowance = flows.allowance[:, after]
    return Advised(
        benchmark=tariffs.sum(axis=1) + land,
        maintenance=present_value(allowance - flows.expected[:, after], factors),
        backlog=0 - present_value(flows.backlog[:, after], factors),
        functional=present_value(at_risk + allowance * factors, flows.collected[:, after] - 1),
    )
