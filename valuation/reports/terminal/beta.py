"""Estimated betas, each with its regressions, tests and screens."""

from collections.abc import Sequence
from typing import Any

from valuation.messages import number, percent, quoted
from valuation.reports.terminal.layout import blocks, paragraph, table
from valuation.wacc.betas.estimate import Estimate, Method, all_warnings
from valuation.wacc.betas.regression import SIGNIFICANCE, Regression
from valuation.wacc.betas.screens import MAX_SPREAD, MIN_TRADED, passes_pwc_filters

_ERROR_KINDS = {"ols": "OLS", "huber_white": "Huber-White", "newey_west": "Newey-West"}
_VERDICTS = {True: "passes", False: "fails", None: "-"}
_ROWS = (
    "Beta",
    "Standard error",
    "Kind of error",
    "R squared",
    "Returns",
    "Autocorrelation (Breusch-Godfrey), p",
    "Heteroskedasticity (White), p",
    "PwC's filters",
)


def render(estimates: Sequence[Estimate], market: str, method: Method) -> str:
    rows = [
        [
            each.name,
            number(each.equity_beta, 3),
            number(each.regressions[each.frequency].standard_error, 3),
            each.frequency,
            {**_VERDICTS, None: "unknown"}[each.liquidity.passes],
        ]
        for each in estimates
    ]
    note = f"These are equity betas against {quoted(market)}, not yet unlevered."
    if method.prior_error is not None:
        note += (
            f" Each is drawn toward {method.prior:g} by Vasicek's adjustment, with a standard "
            f"error of {method.prior_error:g} for that prior. The regressions below are unadjusted."
        )
    return blocks(
        table(["Share", "Equity beta", "Standard error", "Returns", "Liquidity"], rows),
        paragraph(note),
        *map(_details, estimates),
    )


def document(estimates: Sequence[Estimate], market: str, method: Method) -> dict[str, Any]:
    adjusted = method.prior_error is not None
    return {
        "market": market,
        "vasicek": {"prior": method.prior, "prior_error": method.prior_error} if adjusted else None,
        "shares": [_share(each) for each in estimates],
        "warnings": all_warnings(estimates),
    }


def _share(estimate: Estimate) -> dict[str, Any]:
    test = estimate.lead_lag
    return {
        "name": estimate.name,
        "start": str(estimate.start),
        "end": str(estimate.end),
        "equity_beta": estimate.equity_beta,
        "frequency": estimate.frequency,
        "regressions": {
            frequency: {**vars(each), "passes_pwc_filters": passes_pwc_filters(each, frequency)}
            for frequency, each in estimate.regressions.items()
        },
        "lead_lag": test and {**vars(test), "calls_for_weekly": test.calls_for_weekly},
        "liquidity": {**vars(estimate.liquidity), "passes": estimate.liquidity.passes},
    }


def _details(estimate: Estimate) -> str:
    columns = [_column(each, frequency) for frequency, each in estimate.regressions.items()]
    spread, traded = estimate.liquidity.bid_ask_spread, estimate.liquidity.days_traded
    screens = (
        f"ACM's liquidity screens: the bid-ask spread is {_or_unknown(spread, 2)} (at most "
        f"{MAX_SPREAD:.0%}); days traded, {_or_unknown(traded, 1)} (at least {MIN_TRADED:.0%})."
    )
    source = f"column {quoted(estimate.column)}, {estimate.start} to {estimate.end}"
    return blocks(
        paragraph(source, f"{estimate.name}: "),
        table(["", *estimate.regressions], zip(_ROWS, *columns, strict=True)),
        "\n".join(paragraph(line) for line in (_lead_lag(estimate), screens)),
    )


def _column(regression: Regression, frequency: str) -> list[str]:
    return [
        number(regression.beta, 3),
        number(regression.standard_error, 3),
        _ERROR_KINDS[regression.error_kind],
        number(regression.r_squared, 2),
        number(regression.observations),
        number(regression.autocorrelation_p, 3),
        number(regression.heteroskedasticity_p, 3),
        _VERDICTS[passes_pwc_filters(regression, frequency)],
    ]


def _lead_lag(estimate: Estimate) -> str:
    if (test := estimate.lead_lag) is None:
        return "ACM's choice of daily or weekly returns was not tested: too few daily prices."
    return (
        f"ACM's test calls for {'weekly' if test.calls_for_weekly else 'daily'} returns: p is "
        f"{test.day_before_p:.3f} for the market's day before, {test.day_after_p:.3f} for its "
        f"day after and {test.joint_p:.3f} for both (weekly if any is below {SIGNIFICANCE})."
    )


def _or_unknown(fraction: float | None, decimals: int) -> str:
    return "not in the file" if fraction is None else percent(fraction, decimals)
