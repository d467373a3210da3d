"""From the tariff to the cash flows, the advised value and the other methods' prices.

Where a function discounts, periods run along the last axis and `factors` are discount factors.
"""

import numpy as np

from valuation.finance.arrays import Floats
from valuation.finance.discounting import present_value
from valuation.finance.money import HALF_CENT


def part_in_use(life_left: Floats, length: Floats) -> Floats:
    """u: the part of a period in which a row still depreciates. Method: The running share.

    `life_left` is in years at the start of the period, and `length` is the period's.

    >>> print(part_in_use(0.25, length=1), part_in_use(0.25, length=0.5), part_in_use(8, 1))
    0.25 0.5 1.0
    """
    part: Floats = np.clip(life_left / length, 0, 1)
    return part


def running_share(in_use: Floats, invested: Floats) -> Floats:
    """s = Σ A u / Σ A, or 0 without assets. Both sums are in euros. Method: The running share.

    >>> print(running_share(in_use=300, invested=1200), running_share(0, 0))
    0.25 0.0
    """
    return in_use / np.where(np.abs(invested) < HALF_CENT, np.inf, invested)


def customers_kept(leegloop: Floats, *, like_fakton: bool = False) -> Floats:
    """1 − leegloop, a year. The report's tables use 1 / (1 + leegloop). Method: The advised value.

    >>> customers_kept(0.01), round(customers_kept(0.01, like_fakton=True), 4)
    (0.99, 0.9901)
    """
    return 1 / (1 + leegloop) if like_fakton else 1 - leegloop


def expected_without_a_plan(allowance: Floats, expected: Floats) -> Floats:
    """Give max(allowance, expected): where a plan is silent, nothing shows a gain.

    Method: A maintenance plan.

    >>> print(expected_without_a_plan(allowance=300, expected=20))
    300
    """
    return np.maximum(allowance, expected)


def connection_ratio(actual: Floats, planned: Floats, kept: Floats, most: float = np.inf) -> Floats:
    """Give min(actual / planned, most) × the share that leegloop has left.

    Method: The advised value.

    >>> print(round(connection_ratio(actual=3600, planned=4000, kept=0.99**2), 4))
    0.8821
    """
    return kept * np.minimum(actual / planned, most)


def share_within_cap(allowed: Floats, most: Floats) -> Floats:
    """min(1, most / allowed), both in euros: what a cap cuts off is lost, not deferred.

    Method: The advised value.

    >>> print(share_within_cap(allowed=500, most=400), share_within_cap(300, 400))
    0.8 1.0
    """
    return np.where(allowed > most, most / np.maximum(allowed, most + 1e-9), 1)


def secure_tariff(land_tariff: Floats, running_share: Floats) -> Floats:
    """(1 − s) × land's tariff: the euros that no longer depend on connections.

    Method: The running share.

    >>> secure_tariff(land_tariff=60, running_share=0.25)
    45.0
    """
    return land_tariff * (1 - running_share)


def received(allowed: Floats, collected: Floats, secure: Floats | None = None) -> Floats:
    """(allowed − secure) × the share that comes in + secure, in euros. Method: The advised value.

    >>> received(allowed=100, collected=0.9), received(100, 0.9, secure=40)
    (90.0, 94.0)
    """
    return allowed * collected if secure is None else (allowed - secure) * collected + secure


def net_cash_flow(income: Floats, maintenance: Floats, backlog: Floats, outlays: Floats) -> Floats:
    """income − expected maintenance − backlog − outlays, in euros. Method: The parties.

    >>> net_cash_flow(income=140, maintenance=25, backlog=50, outlays=0)
    65
    """
    return income - (maintenance + backlog + outlays)


def benchmark(discounted_tariffs: Floats, discounted_gaw_left: Floats) -> Floats:
    """PV(tariff) + PV(GAW left at H), in euros. Method: The advised value; report, ch. 7.

    >>> print(round(benchmark(np.array([60 / 1.06, 60 / 1.06**2]), 1000 / 1.06**2), 2))
    1000.0
    """
    value: Floats = discounted_tariffs.sum(axis=-1) + discounted_gaw_left
    return value


def maintenance_correction(allowance: Floats, expected: Floats, factors: Floats) -> Floats:
    """PV(allowance − expected maintenance), in euros: with the next, the technical correction.

    Method: The advised value; report, ch. 7.

    >>> print(maintenance_correction(np.array([20, 20]), np.array([25, 30]), np.array([0.8, 0.5])))
    -9.0
    """
    return present_value(allowance - expected, factors)


def backlog_correction(backlog: Floats, factors: Floats) -> Floats:
    """−PV(backlog), in euros. Method: The advised value; report, ch. 7.

    >>> print(round(backlog_correction(np.array([50]), np.array([1 / 1.06])), 2))
    -47.17
    """
    return 0 - present_value(backlog, factors)


def functional_correction(discounted_at_risk: Floats, collected: Floats) -> Floats:
    """PV((tariff + allowance) × (share that comes in − 1)), in euros.

    `discounted_at_risk` is each period's tariff and allowance, less the secure part, already
    discounted. Method: The advised value; report, ch. 7.

    >>> print(functional_correction(np.array([100, 80]), collected=np.array([0.75, 0.5])))
    -65.0
    """
    correction: Floats = np.vecdot(discounted_at_risk, collected - 1)
    return correction


def advised_value(benchmark: Floats, technical: Floats, functional: Floats) -> Floats:
    """benchmark + technical + functional correction, in euros: NPV option B.

    Method: The advised value; report, ch. 7.

    >>> round(advised_value(533.33, technical=-78.22, functional=-68.66), 2)
    386.45
    """
    return benchmark + technical + functional


def balancing_item(flows: Floats, factors: Floats) -> Floats:
    """Minus the transferor's flows, compounded to the last of them, in euros: NPV option A.

    Method: Methods; report, ch. 6.

    >>> print(round(balancing_item(np.array([-1000, 160]), np.array([1, 1 / 1.06])), 2))
    900.0
    """
    return 0 - present_value(flows, factors) / factors[..., -1]


def price_by_deal(price_per_unit: Floats, relative_level: Floats | float, units: Floats) -> Floats:
    """A deal's euros per unit, indexed to the handover, × this kavel's units.

    `relative_level` is the price level of the deal over that of the handover. Method: Methods;
    report, ch. 5.

    >>> price_by_deal(price_per_unit=2000, relative_level=0.8, units=100)
    250000.0
    """
    return price_per_unit / relative_level * units
