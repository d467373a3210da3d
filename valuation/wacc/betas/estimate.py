"""One share's beta, with the tests and screens that say how far to trust it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import get_args

from valuation.base.errors import InputError
from valuation.base.findings import as_findings
from valuation.base.messages import Text, joined, quoted
from valuation.wacc.betas.dating import on_true_days
from valuation.wacc.betas.options import RETURNS, BetaOptions, Frequency
from valuation.wacc.betas.prices import Prices
from valuation.wacc.betas.regression import MIN_RETURNS, lead_lag_test, regress
from valuation.wacc.betas.results import BetaEstimate
from valuation.wacc.betas.returns import data_warnings, finest_frequency, line_up, returns
from valuation.wacc.betas.screens import liquidity
from valuation.wacc.formulas import vasicek

_SHORT_PERIOD_DAYS = 700
_FREQUENCIES: tuple[Frequency, ...] = get_args(Frequency)
_ONE_RETURN: dict[Frequency, Text] = {
    "daily": Text("daily return"),
    "weekly": Text("weekly return"),
    "monthly": Text("monthly return"),
}


def estimate_beta(share: Prices, market: Prices, options: BetaOptions) -> BetaEstimate:
    try:
        estimate = _estimate(share, market, options)
    except InputError as error:
        named_error = InputError(error.text.concerning(quoted(share.name)))
        raise (named_error.at(file=share.file) if share.file else named_error) from None
    warnings = (*estimate.warnings, *_findings(estimate, options))
    named = (warning.concerning(quoted(share.name)) for warning in warnings)
    return replace(estimate, warnings=as_findings([*share.warnings, *market.warnings, *named]))


def _estimate(share: Prices, market: Prices, options: BetaOptions) -> BetaEstimate:
    share, market, about_dates = on_true_days(share, market, options.dated)
    prices = line_up(share, market, options.start, options.end)
    finest = finest_frequency(prices)
    changes = {each: returns(prices, each) for each in _FREQUENCIES[_FREQUENCIES.index(finest) :]}
    lead_lag = lead_lag_test(changes["daily"]) if finest == "daily" else None
    by_test = options.frequency is None and lead_lag is not None and lead_lag.calls_for_weekly
    frequency = "weekly" if by_test else options.frequency or finest
    if frequency not in changes:
        if finest == "weekly":
            raise InputError(Text("the prices are weekly, which gives no daily returns."))
        raise InputError(
            Text("the prices are monthly, which gives no {returns}.", returns=RETURNS[frequency])
        )
    counts = {each: len(series.dropna()) for each, series in changes.items()}
    if counts[frequency] < MIN_RETURNS:
        fault = Text(
            "too few observations: {count} {returns}, where a beta needs at least {least}.",
            count=counts[frequency],
            returns=(_ONE_RETURN if counts[frequency] == 1 else RETURNS)[frequency],
            least=MIN_RETURNS,
        )
        why = Text("ACM's test calls for weekly returns here.") if by_test else None
        raise InputError(joined([fault, why, Text("Use a longer period.")]))
    regressions = {each: regress(changes[each]) for each in changes if counts[each] >= MIN_RETURNS}
    chosen = regressions[frequency]
    beta = chosen.beta
    if options.prior_error is not None:
        error = chosen.standard_error
        beta = vasicek(beta, error, prior=options.toward, prior_error=options.prior_error)
    common = prices.dropna().index
    return BetaEstimate(
        name=share.name,
        column=share.column,
        start=common[0].date(),
        end=common[-1].date(),
        equity_beta=beta,
        frequency=frequency,
        regressions=regressions,
        lead_lag=lead_lag,
        liquidity=liquidity(share, prices, finest == "daily"),
        warnings=as_findings([*about_dates, *data_warnings(prices)]),
    )


def _findings(estimate: BetaEstimate, options: BetaOptions) -> Iterator[Text]:
    start, end = estimate.start, estimate.end
    short_by = max((start - (options.start or start)).days, ((options.end or end) - end).days)
    if short_by > 31:
        yield Text(
            "the prices cover only {start} to {end} of the period asked for.", start=start, end=end
        )
    if (end - start).days < _SHORT_PERIOD_DAYS:
        yield Text("the period is under two years. ACM and Rebel use three, PwC two and five.")
    if estimate.lead_lag and estimate.lead_lag.looks_shifted:
        yield Text(
            "it follows the market of a neighbouring day far more than that of the same day. "
            "Check whether the dates of one series are a day off."
        )
    if estimate.liquidity.passes is False:
        yield Text("it fails ACM's liquidity screens, so ACM would not use it as a peer.")
