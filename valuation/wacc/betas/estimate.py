"""One share's beta, with the tests and screens that say how far to trust it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import get_args

from valuation.errors import InputError
from valuation.messages import Text, quoted
from valuation.wacc.betas.dating import Dated, on_true_days
from valuation.wacc.betas.prices import Prices
from valuation.wacc.betas.regression import (
    MIN_RETURNS,
    LeadLagTest,
    Regression,
    lead_lag_test,
    regress,
)
from valuation.wacc.betas.returns import (
    Frequency,
    data_warnings,
    finest_frequency,
    line_up,
    returns,
)
from valuation.wacc.betas.screens import Liquidity, liquidity
from valuation.wacc.formulas import vasicek

_SHORT_PERIOD_DAYS = 700
_FREQUENCIES: tuple[Frequency, ...] = get_args(Frequency)


@dataclass(frozen=True)
class Method:
    """Without a frequency, ACM's test chooses. Without `prior_error`, Vasicek is not applied."""

    start: date | None = None
    end: date | None = None
    frequency: Frequency | None = None
    prior: float = 1.0
    prior_error: float | None = None
    dated: Dated | None = None


@dataclass(frozen=True)
class Estimate:
    """`equity_beta` is that of the chosen regression, after any Vasicek adjustment."""

    name: str
    column: str
    start: date
    end: date
    equity_beta: float
    frequency: Frequency
    regressions: dict[Frequency, Regression]
    lead_lag: LeadLagTest | None
    liquidity: Liquidity
    warnings: tuple[str, ...] = ()


def estimate_beta(share: Prices, market: Prices, method: Method) -> Estimate:
    try:
        estimate = _estimate(share, market, method)
    except InputError as error:
        raise InputError(f"{quoted(share.name)}: {error}") from None
    warnings = (*estimate.warnings, *_doubts(estimate, method))
    named = (f"{quoted(share.name)}: {warning}" for warning in warnings)
    return replace(estimate, warnings=(*share.warnings, *market.warnings, *named))


def all_warnings(estimates: Iterable[Estimate]) -> list[str]:
    """Once each, since shares from one file have that file's warnings in common."""
    return list(dict.fromkeys(warning for each in estimates for warning in each.warnings))


def _estimate(share: Prices, market: Prices, method: Method) -> Estimate:
    share, market, about_dates = on_true_days(share, market, method.dated)
    prices = line_up(share, market, method.start, method.end)
    finest = finest_frequency(prices)
    changes = {each: returns(prices, each) for each in _FREQUENCIES[_FREQUENCIES.index(finest) :]}
    lead_lag = lead_lag_test(changes["daily"]) if finest == "daily" else None
    by_test = method.frequency is None and lead_lag is not None and lead_lag.calls_for_weekly
    frequency = "weekly" if by_test else method.frequency or finest
    if frequency not in changes:
        raise InputError(
            Text(
                "the prices are {finest}, which gives no {frequency} returns.",
                finest=finest,
                frequency=frequency,
            )
        )
    counts = {each: len(series.dropna()) for each, series in changes.items()}
    if counts[frequency] < MIN_RETURNS:
        raise InputError(
            f"too few observations: {counts[frequency]} {frequency} returns, where a beta needs "
            f"at least {MIN_RETURNS}. "
            + ("ACM's test calls for weekly returns here. " if by_test else "")
            + "Use a longer period."
        )
    regressions = {each: regress(changes[each]) for each in changes if counts[each] >= MIN_RETURNS}
    chosen = regressions[frequency]
    beta = chosen.beta
    if method.prior_error is not None:
        error = chosen.standard_error
        beta = vasicek(beta, error, prior=method.prior, prior_error=method.prior_error)
    common = prices.dropna().index
    return Estimate(
        name=share.name,
        column=share.column,
        start=common[0].date(),
        end=common[-1].date(),
        equity_beta=beta,
        frequency=frequency,
        regressions=regressions,
        lead_lag=lead_lag,
        liquidity=liquidity(share, prices, finest == "daily"),
        warnings=(*about_dates, *data_warnings(prices)),
    )


def _doubts(estimate: Estimate, method: Method) -> Iterator[str]:
    start, end = estimate.start, estimate.end
    short_by = max((start - (method.start or start)).days, ((method.end or end) - end).days)
    if short_by > 31:
        yield f"the prices cover only {start} to {end} of the period asked for."
    if (end - start).days < _SHORT_PERIOD_DAYS:
        yield "the period is under two years. ACM and Rebel use three, PwC two and five."
    if estimate.lead_lag and estimate.lead_lag.looks_shifted:
        yield (
            "it follows the market of a neighbouring day far more than that of the same day. "
            "Check whether the dates of one series are a day off."
        )
    if estimate.liquidity.passes is False:
        yield "it fails ACM's liquidity screens, so ACM would not use it as a peer."
