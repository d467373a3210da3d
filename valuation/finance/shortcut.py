"""The IRR of many ordinary series at once: find one root, then prove that it is the one to report.

Arrays here are periods × series, so that each step of Horner's rule runs over adjacent memory.
"""

import numpy as np

from valuation.finance.arrays import Flags, Floats

_MOST_STEPS = 12
# Newton's method squares its error, so after a step this small the root is exact to rounding.
_LAST_STEP = 1e-8


def proven_irr(flows: Floats, times: Floats) -> tuple[Floats, Flags, Flags]:
    """Each series' IRR, whether the NPV rises through it, and whether it is proven.

    `times` are those of the periods, in years.
    """
    is_income, is_outlay = flows > 0, flows < 0
    income_periods = np.flatnonzero(is_income.any(axis=1))
    outlay_periods = np.flatnonzero(is_outlay.any(axis=1))
    rootless = np.asarray(~(is_income.any(axis=0) & is_outlay.any(axis=0)))
    if rootless.all():
        return np.full(flows.shape[1], np.nan), ~rootless, rootless

    earning = slice(income_periods[0], income_periods[-1] + 1)
    paying = slice(outlay_periods[0], outlay_periods[-1] + 1)
    income, outlays = flows[earning], np.maximum(-flows[paying], 0)
    # One change of sign means one root (Descartes).
    one_change = outlay_periods[-1] < income_periods[0] or income_periods[-1] < outlay_periods[0]
    if not one_change:
        income = np.maximum(income, 0)

    with np.errstate(all="ignore"):
        log_factor, slope, proven = _newton(
            income, times[earning], outlays, times[paying], rootless
        )
        if not one_change:
            # Roots alternate between falling and rising, so of two, one is the falling one.
            others = _most_other_roots(flows, times, np.exp(log_factor))
            proven &= (np.abs(slope) > 1e-3) & (others <= (slope > 0))
        rates = np.where(rootless, np.nan, np.expm1(-log_factor) + 0.0)
        proven &= np.isfinite(rates)
        return rates, ~rootless & (slope < 0), proven | rootless


def _newton(
    income: Floats, income_times: Floats, outlays: Floats, outlay_times: Floats, rootless: Flags
) -> tuple[Floats, Floats, Flags]:
    """Solve log(PV of income / PV of outlays) = 0 for the log of the discount factor."""
    delay = income_times[0] - outlay_times[0]
    log_factor = np.full(income.shape[1], -0.06)
    for _ in range(_MOST_STEPS):
        factor = np.exp(log_factor)
        total_in, duration_in = _value_and_duration(income, income_times, factor)
        total_out, duration_out = _value_and_duration(outlays, outlay_times, factor)
        slope = delay + duration_in - duration_out
        step = (np.log(total_in / total_out) + delay * log_factor) / slope
        log_factor -= step
        if not (np.abs(step[~rootless]) > _LAST_STEP).any():
            break
    return log_factor, slope, (np.abs(step) <= _LAST_STEP) & np.isfinite(slope)


def _value_and_duration(amounts: Floats, times: Floats, factor: Floats) -> tuple[Floats, Floats]:
    """At the first of the times: the present value, and the mean wait that it is made up of."""
    value, waited = amounts[-1].copy(), np.zeros_like(factor)
    for period, gap in zip(amounts[-2::-1], (times[1:] - times[:-1])[::-1].tolist(), strict=True):
        discount = factor if gap == 1 else factor**gap
        waited += value if gap == 1 else gap * value
        waited *= discount
        value *= discount
        value += period
    return value, waited / value


def _most_other_roots(flows: Floats, times: Floats, factor: Floats) -> Floats:
    """The changes of sign in the running sum, discounted at a root, bound the other roots."""
    balances = np.empty_like(flows[1:])
    balance = np.zeros_like(factor)
    gaps = np.diff(times, append=times[-1] + 1)[:0:-1].tolist()
    for period, gap, next_balance in zip(flows[:0:-1], gaps, balances, strict=True):
        np.multiply(balance, factor if gap == 1 else factor**gap, out=next_balance)
        balance = next_balance
        balance += period
    # A zero counts as the sign of the last balance: that can only add changes, never hide one.
    below = balances * np.sign(balance + (balance == 0)) < 0
    changes: Floats = (below[1:] != below[:-1]).sum(axis=0)
    return changes
