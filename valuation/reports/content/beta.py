"""Estimated betas, each with its regressions, tests and screens."""

from valuation.base.messages import Text, Unit, number, percent, quoted
from valuation.reports.content import model as m
from valuation.wacc.betas.options import RETURNS, Frequency
from valuation.wacc.betas.results import (
    MAX_SPREAD,
    MIN_TRADED,
    SIGNIFICANCE,
    BetaEstimate,
    Betas,
    LeadLagTest,
    Liquidity,
    Regression,
    passes_pwc_filters,
)

_FINE = Unit("number", 3)
_ERROR_KINDS = {"ols": "OLS", "huber_white": "Huber-White", "newey_west": "Newey-West"}
_FREQUENCIES = {"daily": Text("daily"), "weekly": Text("weekly"), "monthly": Text("monthly")}
_VERDICTS: dict[bool | None, Text] = {
    True: Text("passes", context="screen"),
    False: Text("fails", context="screen"),
}


def document(betas: Betas) -> m.Document:
    columns = [
        m.Column(Text("Share", context="stock")),
        m.Column(Text("Equity beta"), _FINE),
        m.Column(Text("Standard error"), _FINE),
        m.Column(Text("Returns", context="of a share"), figures=True),
        m.Column(Text("Liquidity"), figures=True),
    ]
    rows: list[list[m.Value]] = [
        [
            each.name,
            each.equity_beta,
            each.regressions[each.frequency].standard_error,
            _FREQUENCIES[each.frequency],
            _VERDICTS.get(each.liquidity.passes, Text("unknown")),
        ]
        for each in betas.shares.values()
    ]
    return m.Document(
        Text("Equity betas against {market}, not yet unlevered", market=quoted(betas.market)),
        [m.Table(columns, rows), _adjustment(betas), *map(_details, betas.shares.values())],
        warnings=betas.warnings,
    )


def _adjustment(betas: Betas) -> Text | None:
    if betas.prior_error is None:
        return None
    return Text(
        "Each is drawn toward {prior} by Vasicek's adjustment, with a standard error of {error}"
        " for that prior. The regressions below are unadjusted.",
        prior=betas.prior,
        error=betas.prior_error,
    )


def _details(estimate: BetaEstimate) -> m.Section:
    title = Text(
        "column {name}, {start} to {end}",
        name=quoted(estimate.column),
        start=estimate.start,
        end=estimate.end,
    )
    figures = [_figures(each, frequency) for frequency, each in estimate.regressions.items()]
    table = m.Table(
        [
            m.Column(),
            *(m.Column(_FREQUENCIES[each], figures=True) for each in estimate.regressions),
        ],
        [[label, *(column[label] for column in figures)] for label in figures[0]],
    )
    parts: list[m.Part] = [table, _lead_lag(estimate.lead_lag), _screens(estimate.liquidity)]
    return m.Section(title.concerning(estimate.name), parts)


def _figures(regression: Regression, frequency: Frequency) -> dict[Text, m.Value]:
    return {
        Text("Beta"): _FINE(regression.beta),
        Text("Standard error"): _FINE(regression.standard_error),
        Text("Kind of error"): _ERROR_KINDS[regression.error_kind],
        Text("R squared"): number(regression.r_squared, 2),
        Text("Number of returns"): number(regression.observations),
        Text("Autocorrelation (Breusch-Godfrey), p"): _FINE(regression.autocorrelation_p),
        Text("Heteroskedasticity (White), p"): _FINE(regression.heteroskedasticity_p),
        Text("PwC's filters"): _VERDICTS.get(passes_pwc_filters(regression, frequency)),
    }


def _lead_lag(test: LeadLagTest | None) -> Text:
    if test is None:
        return Text("ACM's choice of daily or weekly returns was not tested: too few daily prices.")
    return Text(
        "ACM's test calls for {returns}: p is {before} for the market's day before, {after} for"
        " its day after and {both} for both (weekly if any is below {level}).",
        returns=RETURNS["weekly" if test.calls_for_weekly else "daily"],
        before=_FINE(test.day_before_p),
        after=_FINE(test.day_after_p),
        both=_FINE(test.joint_p),
        level=SIGNIFICANCE,
    )


def _screens(liquidity: Liquidity) -> Text:
    return Text(
        "ACM's liquidity screens: the bid-ask spread is {spread} (at most {most}); days traded,"
        " {traded} (at least {least}).",
        spread=_if_known(liquidity.bid_ask_spread, 2),
        most=percent(MAX_SPREAD, 0),
        traded=_if_known(liquidity.days_traded, 1),
        least=percent(MIN_TRADED, 0),
    )


def _if_known(fraction: float | None, decimals: int) -> Text:
    return Text("not in the file") if fraction is None else percent(fraction, decimals)
