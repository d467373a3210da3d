"""The advised value: the benchmark, corrected for the technical and the functional state."""

from dataclasses import dataclass

import numpy as np

from valuation.engine.asset_base import total
from valuation.engine.case import Case
from valuation.engine.equations import value as equations
from valuation.engine.flows import Flows, gaw_left
from valuation.finance.arrays import Floats
from valuation.finance.discounting import discount_factors, present_value


@dataclass(frozen=True, eq=False)
class Advised:
    """Euros at the handover, for each draw."""

    benchmark: Floats
    maintenance: Floats  # Allowance less expected maintenance.
    backlog: Floats
    functional: Floats

    @property
    def technical(self) -> Floats:
        return self.maintenance + self.backlog

    @property
    def value(self) -> Floats:
        return equations.advised_value(self.benchmark, self.technical, self.functional)


def advised_value(case: Case, flows: Flows) -> Advised:
    """A tariff is discounted at the rate it earns and maintenance at the yearly WACC, unless
    the scenario gives a discount rate for both."""
    after = slice(case.transfer + 1, None)
    factors = maintenance_discount_factors(case)
    tariffs, at_risk, left = _discounted_capital(case, flows, factors)
    factors, allowance = factors[:, 1:], flows.allowance[:, after]
    return Advised(
        benchmark=equations.benchmark(tariffs, left),
        maintenance=equations.maintenance_correction(allowance, flows.expected[:, after], factors),
        backlog=equations.backlog_correction(flows.backlog[:, after], factors),
        functional=equations.functional_correction(
            at_risk + allowance * factors, flows.collected[:, after]
        ),
    )


def advised_by_period(case: Case, flows: Flows) -> Advised:
    """Give each period's part, as draws × periods. The benchmark lacks the GAW that is left."""
    after = slice(case.transfer + 1, None)
    factors = maintenance_discount_factors(case)
    tariffs, at_risk, _ = _discounted_capital(case, flows, factors)
    # The equations sum over their last axis, so each period gets one of its own.
    allowance, expected, backlog, collected = (
        each[:, after, None]
        for each in (flows.allowance, flows.expected, flows.backlog, flows.collected)
    )
    factors = factors[:, 1:, None]
    parts = (
        tariffs,
        equations.maintenance_correction(allowance, expected, factors),
        equations.backlog_correction(backlog, factors),
        equations.functional_correction(at_risk[..., None] + allowance * factors, collected),
    )
    return Advised(*(np.pad(each, ((0, 0), (case.transfer + 1, 0))) for each in parts))


def maintenance_discount_factors(case: Case) -> Floats:
    """To the handover, from its own period onward."""
    rate = case.wacc if case.discount_rate is None else case.discount_rate
    return discount_factors(rate[:, case.transfer :], case.time.lengths[case.transfer :])


def _discounted_capital(case: Case, flows: Flows, factors: Floats) -> tuple[Floats, Floats, Floats]:
    """At the handover: each later tariff, the part of it that is at risk, and the GAW left at H.

    `factors` start at the handover. They apply unless each vintage has a rate of its own.
    """
    onward, after = slice(case.transfer, None), slice(case.transfer + 1, None)
    by_group = gaw_left(flows, case)[..., onward]
    if case.discount_rate is None and case.scenario.regulation.wacc_basis == "at_investment":
        group_factors = (1 + flows.base.rate) ** (
            case.time.ends[case.transfer] - case.time.ends[onward]
        )
        tariffs = total(flows.base.tariff[..., after] * group_factors[..., 1:])
        tariffs = tariffs * flows.until_horizon[:, after]
        left = present_value(by_group, group_factors).sum(axis=1)
    else:
        group_factors = factors[:, None]
        tariffs = flows.tariff[:, after] * factors[:, 1:]
        left = present_value(total(by_group), factors)
    if flows.secure is None:
        return tariffs, tariffs, left
    return tariffs, tariffs - total(flows.secure[..., after] * group_factors[..., 1:]), left
