"""The steps from peers to parameters. Rates are fractions; gearing is debt / (debt + equity)."""

import math
import statistics
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, get_args

from valuation.base.errors import InputError
from valuation.base.messages import Text, quoted, suggestion

Relever = Literal["modigliani_miller", "harris_pringle"]
Average = Literal["median", "mean"]


def relever(
    asset_beta: float, gearing: float, tax_rate: float, method: Relever = "modigliani_miller"
) -> float:
    """The equity beta: asset beta × (1 + (1 − tax) × debt / equity).

    Harris-Pringle leaves the tax out. Both take debt to have a beta of 0.

    >>> round(relever(0.44, 0.44, 0.258), 2), relever(0.52, 0.5, 0.258, "harris_pringle")
    (0.7, 1.04)
    """
    return asset_beta * _leverage(gearing, tax_rate, method)


def unlever(
    equity_beta: float, gearing: float, tax_rate: float, method: Relever = "modigliani_miller"
) -> float:
    """The asset beta: the inverse of `relever`. Net cash is a negative gearing.

    >>> unlever(1.04, 0.5, 0.258, "harris_pringle")
    0.52
    """
    return equity_beta / _leverage(gearing, tax_rate, method)


def _leverage(gearing: float, tax_rate: float, method: Relever) -> float:
    if method not in get_args(Relever):
        hint = suggestion(str(method), get_args(Relever))
        raise InputError(
            Text("{method} is not a known way to relever. {hint}", method=quoted(method), hint=hint)
        )
    if not (-1 <= gearing < 1 and 0 <= tax_rate < 1):
        raise InputError(
            Text(
                "Expected the gearing and the tax rate as fractions below 1, such as 0.44 and"
                " 0.258; found {gearing} and {tax_rate}.",
                gearing=gearing,
                tax_rate=tax_rate,
            )
        )
    shield = 1 - tax_rate if method == "modigliani_miller" else 1
    return 1 + shield * gearing / (1 - gearing)


def vasicek(beta: float, error: float, *, prior_error: float, prior: float = 1.0) -> float:
    """Draw an estimated beta toward a prior, the more so the larger its standard error.

    Each is weighted by the other's variance.

    >>> round(vasicek(0.5, 0.3, prior=1, prior_error=0.3), 2)
    0.75
    """
    if not (0 <= error < 1e6 and 1e-6 < prior_error < 1e6 and abs(prior) < 1e6):
        raise InputError(
            Text(
                "Vasicek's adjustment needs a standard error of 0 or more, a prior, and a standard"
                " error above 0 for the prior."
            )
        )
    weight = prior_error**2 / (prior_error**2 + error**2)
    return weight * beta + (1 - weight) * prior


def average(values: Iterable[float], kind: Average) -> float:
    return statistics.median(values) if kind == "median" else statistics.fmean(values)


def across_sectors(
    sectors: Mapping[str, Sequence[float]],
    kind: Average = "median",
    weights: Mapping[str, float] | None = None,
) -> float:
    """The mean of the sectors' medians (ACM), weighted if asked (PwC).

    >>> across_sectors({"a": [1, 2, 9], "b": [5]}), across_sectors({"a": [1, 2, 9]}, "mean")
    (3.5, 4.0)
    """
    return statistics.fmean(
        [average(betas, kind) for betas in sectors.values()],
        [weights[sector] for sector in sectors] if weights else None,
    )


def market_risk_premium(
    geometric: Sequence[float], arithmetic: Sequence[float], market_values: Sequence[float]
) -> float:
    """ACM's premium: half of each country's two historical means, weighted by its market's value.

    >>> round(market_risk_premium([0.03, 0.05], [0.05, 0.09], [2, 1]), 4)
    0.05
    """
    _check_columns(geometric, arithmetic, market_values)
    if min(market_values) <= 0:
        raise InputError(Text("Expected market values above 0."))
    halfway = [(low + high) / 2 for low, high in zip(geometric, arithmetic, strict=True)]
    return statistics.fmean(halfway, market_values)


def actual_cost_of_debt(
    interest: Sequence[float], opening_debt: Sequence[float], closing_debt: Sequence[float]
) -> float:
    """ACM's cost of debt: each company's interest over its mean debt, weighted by that debt.

    >>> actual_cost_of_debt([3, 17], [80, 400], [120, 400])
    0.04
    """
    _check_columns(interest, opening_debt, closing_debt)
    debt = (math.fsum(opening_debt) + math.fsum(closing_debt)) / 2
    if debt <= 0 or min(*opening_debt, *closing_debt) < 0:
        raise InputError(Text("Expected debts of 0 or more, and some debt in total."))
    return math.fsum(interest) / debt


def _check_columns(*columns: Sequence[float]) -> None:
    if len({len(column) for column in columns}) != 1 or not len(columns[0]):
        raise InputError(Text("Expected lists of the same length, with at least one value."))
    if not all(math.isfinite(value) for column in columns for value in column):
        raise InputError(Text("Expected a number in every place of the lists."))
