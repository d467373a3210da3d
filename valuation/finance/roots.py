"""Every rate above -100% at which a series of cash flows has a net present value of zero.

With u = -log(1 + rate), the NPV is the sum of c(t) exp(t u). Multiplying c(t) by (t - m), with m
at a change of sign, removes that change, and by Rolle's theorem the roots of the new sum separate
those of the old. A sum without changes has no roots, so working back from there brackets every
root. Terms are kept as sign and logarithm, so nothing overflows however long the series.
"""

from typing import NamedTuple

import numpy as np

from valuation.finance.arrays import Floats, Ints

# Income and outlays that differ by no more than rounding error are equal.
_TOUCHES_ZERO = 1e-14
_MOST_STEPS = 200


class Roots(NamedTuple):
    """The roots of a batch of series, by series and then by ascending rate."""

    series: Ints
    rate: Floats
    # -1 where the NPV falls through zero as the rate rises, 1 where it rises, 0 where it touches.
    slope: Floats


def all_roots(flows: Floats, times: Floats | None = None) -> Roots:
    """`flows` has one series per row. `times` rise, in years; by default one at a time."""
    times = np.arange(flows.shape[1], dtype=float) if times is None else times - times[:1]
    signs = np.sign(flows)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        sizes = np.abs(flows)
        logs = np.log(sizes / sizes.max(axis=1, keepdims=True))
        changes = _sign_changes(signs, times)
        factors = (times - column[:, None] for column in changes.T)
        level_signs, level_logs = signs.copy(), logs.copy()
        for factor in factors:
            level_signs *= np.sign(factor)
            level_logs += np.log(np.abs(factor))

        series, points, slope = np.empty(0, np.int64), np.empty(0), np.empty(0)
        for level in reversed(range(changes.shape[1])):
            factor = times - changes[:, level, None]
            level_signs *= np.sign(factor)
            level_logs = level_logs - np.log(np.abs(factor)) if level else logs
            live = np.flatnonzero(changes[:, level] > 0)
            series, points, slope = _roots_between(
                level_signs, level_logs, times, live, series, points
            )
        order = np.lexsort((-points, series))
        rates = np.expm1(-points) + 0.0
        # A tenfold return in a day is a yearly rate beyond any number, and so no figure to report.
        order = order[np.isfinite(rates[order])]
        return Roots(series[order], rates[order], slope[order])


def _sign_changes(signs: Floats, times: Floats) -> Floats:
    """For each series, a time within each change of its sign, padded with -1."""
    series, period = np.nonzero(signs)
    sign = signs[series, period]
    changed = np.flatnonzero((series[1:] == series[:-1]) & (sign[1:] != sign[:-1])) + 1
    series, period = series[changed], period[changed]
    rank = np.arange(len(series)) - np.searchsorted(series, series)
    changes = np.full((len(signs), rank.max(initial=-1) + 1), -1.0)
    changes[series, rank] = (times[period - 1] + times[period]) / 2
    return changes


def _roots_between(
    signs: Floats, logs: Floats, times: Floats, live: Ints, series: Ints, separators: Floats
) -> tuple[Ints, Floats, Floats]:
    """The roots of the `live` series, given points between which each has at most one."""
    smallest = np.where(signs != 0, logs, np.inf).min(axis=1)
    # Cauchy's bound: beyond it one term outweighs the rest.
    bound = (logs.max(axis=1) - smallest + 1) / np.diff(times).min(initial=1)
    inside = np.abs(separators) < bound[series]
    series = np.concatenate([live, series[inside], live])
    points = np.concatenate([-bound[live], separators[inside], bound[live]])
    order = np.lexsort((points, series))
    series, points = series[order], points[order]

    balance, _ = _log_balance(signs[series], logs[series], times, points)
    side = np.where(np.abs(balance) <= _TOUCHES_ZERO, 0, np.sign(balance))
    touch = np.flatnonzero(side == 0)
    cross = np.flatnonzero((series[1:] == series[:-1]) & (side[1:] * side[:-1] < 0))
    rising_signs = signs[series[cross]] * side[cross + 1, None]
    crossings = _solve(rising_signs, logs[series[cross]], times, points[cross], points[cross + 1])
    return (
        np.concatenate([series[touch], series[cross]]),
        np.concatenate([points[touch], crossings]),
        np.concatenate([np.sign(side[touch - 1] - side[touch + 1]), side[cross]]),
    )


def _log_balance(
    signs: Floats, logs: Floats, times: Floats, points: Floats
) -> tuple[Floats, Floats]:
    """log(PV of income / PV of outlays) and its slope: the NPV's sign, but nearly straight."""
    exponents = logs + points[:, None] * times
    terms = np.exp(exponents - exponents.max(axis=1, keepdims=True))
    income, outlays = terms * (signs > 0), terms * (signs < 0)
    total_in, total_out = income.sum(axis=1), outlays.sum(axis=1)
    slope = np.vecdot(income, times) / total_in - np.vecdot(outlays, times) / total_out
    return np.log(total_in / total_out), slope


def _solve(signs: Floats, logs: Floats, times: Floats, low: Floats, high: Floats) -> Floats:
    """Newton's method inside brackets where the sum rises; it bisects when Newton stalls."""
    points = np.where((low < 0) & (high > 0), 0.0, (low + high) / 2)
    last_step = high - low
    open_ = np.arange(len(points))
    for _ in range(_MOST_STEPS):
        if not len(open_):
            break
        here = points[open_]
        balance, slope = _log_balance(signs[open_], logs[open_], times, here)
        low, high = np.where(balance < 0, here, low), np.where(balance > 0, here, high)
        newton = here - balance / slope
        trusted = (newton >= low) & (newton <= high) & (np.abs(newton - here) < 0.75 * last_step)
        settled = np.abs(balance) <= _TOUCHES_ZERO / 10
        points[open_] = np.where(trusted, newton, np.where(settled, here, (low + high) / 2))
        step = np.abs(points[open_] - here)
        going = ~settled & (step > 1e-14 * (1 + np.abs(here)))
        open_, low, high, last_step = open_[going], low[going], high[going], step[going]
    return points
