"""Discount factors and annuities. Years run along the last axis, and cash moves at year end."""

import numpy as np

from valuation.finance.arrays import Floats


def levels(factors: Floats) -> Floats:
    """The running product of yearly factors, 1 at the end of the first year.

    >>> levels(np.array([1.5, 1.1, 2.0]))
    array([1. , 1.1, 2.2])
    """
    product = np.empty(factors.shape)
    product[..., 0] = 1
    np.cumprod(factors[..., 1:], axis=-1, out=product[..., 1:])
    return product


def discount_factors(rates: Floats) -> Floats:
    """What a euro at the end of each year is worth at the end of the first."""
    return levels(1 / (1 + rates))


def present_value(flows: Floats, factors: Floats) -> Floats:
    total: Floats = np.vecdot(flows, factors)
    return total


def annuity_factor(rate: Floats, growth: Floats, years: Floats) -> Floats:
    """a(r, n) = sum over k < n of min(1, n - k) (1 + g)^k / (1 + r)^(k + 1), for fractional n.

    numpy-financial has no part years, and loses its precision when r is close to g.

    >>> round(1000 / float(annuity_factor(np.array(0.06), np.array(0.0), np.array(15.0))), 2)
    102.96
    """
    log_ratio = np.log1p(growth) - np.log1p(rate)
    # At r = g the sum is 0 / 0. A ratio a hair off gives the limit, to full precision.
    log_ratio = np.where(log_ratio == 0, 1e-100, log_ratio)
    whole_years = np.floor(years)
    part_year = years - whole_years
    change = np.expm1(whole_years * log_ratio)
    factor: Floats = (change * (1 / np.expm1(log_ratio) + part_year) + part_year) / (1 + rate)
    return factor
