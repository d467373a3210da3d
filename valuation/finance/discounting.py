"""Discount factors and annuities. Periods run along the last axis; cash moves at their end."""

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


def compounded(factors: Floats, lengths: Floats) -> Floats:
    """factor^length: a yearly factor over periods of these lengths, in years.

    >>> compounded(np.array([1.21, 1.21]), np.array([1, 0.5]))
    array([1.21, 1.1 ])
    """
    return factors if (lengths == 1).all() else factors**lengths


def rate_over(rates: Floats, lengths: Floats) -> Floats:
    """(1 + r)^length - 1: a yearly rate over periods of these lengths, in years.

    >>> rate_over(np.array([0.21, 0.21]), np.array([1, 0.5]))
    array([0.21, 0.1 ])
    """
    return rates if (lengths == 1).all() else (1 + rates) ** lengths - 1


def discount_factors(rates: Floats, lengths: Floats | None = None) -> Floats:
    """What a euro at the end of each period is worth at the end of the first.

    Without `lengths` the periods are years.

    >>> discount_factors(np.array([0.1, 3.0, 0.25]), np.array([1, 0.5, 1]))
    array([1. , 0.5, 0.4])
    """
    yearly = 1 / (1 + rates)
    return levels(yearly if lengths is None else compounded(yearly, lengths))


def present_value(flows: Floats, factors: Floats) -> Floats:
    """The sum of each period's euros times its discount factor.

    >>> print(present_value(np.array([-100, 150]), np.array([1, 0.8])))
    20.0
    """
    total: Floats = np.vecdot(flows, factors)
    return total


def annuity_factor(rate: Floats, growth: Floats, years: Floats) -> Floats:
    """a(r, n) = sum over k < n of min(1, n - k) (1 + g)^k / (1 + r)^(k + 1), for fractional n.

    The worth of a payment that starts at one euro a year and grows by g, for n years.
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
