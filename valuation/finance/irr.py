"""The internal rate of return, chosen among all roots and never made up."""

from collections.abc import Sequence
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text, number
from valuation.finance.arrays import Flags, Floats, Ints
from valuation.finance.roots import Roots, all_roots
from valuation.finance.shortcut import proven_irr

# Series per pass: enough to hide numpy's overhead, few enough to stay in the processor's cache.
_CHUNK = 4096


@overload
def irr(cash_flows: Sequence[float], hurdle_rate: float = ...) -> float: ...
@overload
def irr(cash_flows: ArrayLike, hurdle_rate: ArrayLike = ...) -> float | Floats: ...
def irr(cash_flows: ArrayLike, hurdle_rate: ArrayLike = 0.0) -> float | Floats:
    """The IRR of yearly cash flows, or nan without a root. A 2-D array gives one per row.

    Of several roots it is the one where the NPV falls through zero, and of several such the one
    nearest `hurdle_rate`. A lone root is returned either way. `irr_roots` shows them all.

    Args:
        cash_flows: Amounts a year apart, with outlays negative; or a table of such series.
        hurdle_rate: A fraction a year, as 0.06; or one for each series.

    Returns:
        A fraction a year; for a table, an array with one for each row.

    >>> round(irr([-100, 60, 60]), 6)
    0.130662
    >>> irr([[-100, 230, -132], [100, 50, 0]])
    array([0.2, nan])
    """
    flows = _checked(cash_flows)
    batch = np.atleast_2d(flows)
    try:
        hurdles = np.broadcast_to(np.asarray(hurdle_rate, dtype=float), len(batch))
    except (TypeError, ValueError):
        raise InputError(
            Text("expected one rate, or one for each series."), key="hurdle_rate"
        ) from None
    rates, _ = irr_and_direction(batch, hurdles)
    return rates if flows.ndim == 2 else float(rates[0])


def irr_and_direction(
    batch: Floats, hurdle_rates: Floats, times: Floats | None = None
) -> tuple[Floats, Flags]:
    """Each row's IRR, and whether the NPV rises through it, as for a loan.

    `times` rise, in years. By default the flows are a year apart.
    """
    times = np.arange(batch.shape[1], dtype=float) if times is None else times
    rates, rises = np.empty(len(batch)), np.empty(len(batch), bool)
    for start in range(0, len(batch), _CHUNK):
        chunk = slice(start, start + _CHUNK)
        rates[chunk], rises[chunk], proven = proven_irr(np.ascontiguousarray(batch[chunk].T), times)
        if len(unproven := start + np.flatnonzero(~proven)):
            roots = all_roots(batch[unproven], times)
            chosen = choose(roots, hurdle_rates[unproven])
            rates[unproven], rises[unproven] = np.nan, False
            found = unproven[roots.series[chosen]]
            rates[found], rises[found] = roots.rate[chosen], roots.slope[chosen] > 0
    return rates, rises


def irr_roots(cash_flows: ArrayLike) -> list[float]:
    """Every rate above -100% at which one series has an NPV of zero, ascending.

    Args:
        cash_flows: Amounts a year apart, with outlays negative.

    Returns:
        Fractions a year; an empty list without a root.

    >>> [round(root, 9) for root in irr_roots([-100, 230, -132])]
    [0.1, 0.2]
    """
    flows = _checked(cash_flows)
    if flows.ndim != 1:
        raise InputError(Text("irr_roots takes one series of cash flows, not a table."))
    return [float(rate) for rate in all_roots(flows[None]).rate] if flows.size else []


def choose(roots: Roots, hurdle_rates: Floats) -> Ints:
    """The position in `roots` of the one to report, for each series that has any."""
    distance = np.abs(roots.rate - hurdle_rates[roots.series])
    order = np.lexsort((distance, roots.slope >= 0, roots.series))
    return order[np.unique(roots.series[order], return_index=True)[1]]


def _checked(cash_flows: ArrayLike) -> Floats:
    try:
        flows = np.asarray(cash_flows)
        # numpy would read the text "1.250" as one and a quarter.
        if flows.dtype.kind not in "iuf" and any(isinstance(x, str | bytes) for x in flows.flat):
            raise TypeError
        flows = flows.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise InputError(Text("Cash flows must be numbers, in series of equal length.")) from None
    if flows.ndim not in (1, 2):
        raise InputError(Text("Cash flows must be one series, or a table with one series per row."))
    if flows.shape[-1] > limits.MAX_PERIODS:
        raise InputError(
            Text(
                "A series has {count} periods; the limit is {limit}.",
                count=number(flows.shape[-1]),
                limit=number(limits.MAX_PERIODS),
            )
        )
    if not np.isfinite(flows).all():
        raise InputError(
            Text("Cash flows must be finite; found nan or inf. Write 0 for an empty year.")
        )
    return flows
