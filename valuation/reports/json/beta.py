"""What `valuation beta --json` prints."""

from typing import Any

from valuation.wacc.betas.results import BetaEstimate, Betas, passes_pwc_filters


def data(betas: Betas) -> dict[str, Any]:
    vasicek = {"prior": betas.prior, "prior_error": betas.prior_error}
    return {
        "market": betas.market,
        "vasicek": None if betas.prior_error is None else vasicek,
        "shares": [_share(each) for each in betas.shares.values()],
        "warnings": betas.warnings,
    }


def _share(estimate: BetaEstimate) -> dict[str, Any]:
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
