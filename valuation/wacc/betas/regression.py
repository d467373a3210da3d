"""The regressions and tests of ACM's draft decision of 2022, paragraphs 69 to 75."""

import warnings
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.diagnostic import acorr_breusch_godfrey, het_white

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.wacc.betas.results import SIGNIFICANCE, ErrorKind, LeadLagTest, Regression

MIN_RETURNS = 30
_NO_MOVEMENT = 1e-9


def regress(returns: pd.DataFrame) -> Regression:
    """The share's returns on the market's, with the tests of Breusch-Godfrey and White."""
    returns = returns.dropna()
    fit = _fit(returns["share"], returns[["market"]])
    # ACM names no number of lags. This is the rule of Newey and West (1994).
    lags = int(4 * (len(returns) / 100) ** (2 / 9))
    with warnings.catch_warnings():
        # statsmodels 0.15 announces a named tuple, in which the p-value stays second.
        warnings.filterwarnings("ignore", "acorr_breusch_godfrey currently", FutureWarning)
        autocorrelation_p = float(acorr_breusch_godfrey(fit, nlags=lags)[1])
    heteroskedasticity_p = float(het_white(fit.resid, fit.model.exog)[1])
    kind: ErrorKind = "ols"
    if autocorrelation_p < SIGNIFICANCE:
        kind, fit = "newey_west", fit.get_robustcov_results("HAC", maxlags=lags)
    elif heteroskedasticity_p < SIGNIFICANCE:
        kind, fit = "huber_white", fit.get_robustcov_results("HC1")
    return Regression(
        beta=float(fit.params[1]),
        standard_error=float(fit.bse[1]),
        error_kind=kind,
        p_value=float(fit.pvalues[1]),
        r_squared=float(fit.rsquared),
        observations=len(returns),
        autocorrelation_p=autocorrelation_p,
        heteroskedasticity_p=heteroskedasticity_p,
    )


def lead_lag_test(daily: pd.DataFrame) -> LeadLagTest | None:
    """Two t-tests and an F-test (footnote 23). None if too few days have both neighbours."""
    market = daily["market"]
    days = daily.assign(before=market.shift(1), after=market.shift(-1)).dropna()
    if len(days) < MIN_RETURNS:
        return None
    fit = _fit(days["share"], days[["market", "before", "after"]])
    joint_p = float(fit.f_test(np.eye(4)[2:]).pvalue)
    same_day, *neighbours = np.abs(fit.params[1:])
    return LeadLagTest(
        day_before_p=float(fit.pvalues[2]),
        day_after_p=float(fit.pvalues[3]),
        joint_p=joint_p,
        looks_shifted=bool(joint_p < SIGNIFICANCE and max(neighbours) > 2 * same_day),
    )


def _fit(share: pd.Series, market: pd.DataFrame) -> Any:
    design = np.column_stack([np.ones(len(share)), market])
    if share.std() < _NO_MOVEMENT:
        raise InputError(Text("the share's return never changes, so it has no beta."))
    if np.linalg.matrix_rank(design, _NO_MOVEMENT) < design.shape[1]:
        raise InputError(Text("the market's return hardly changes, so there is no beta."))
    fit = OLS(share.to_numpy(), design).fit()
    if fit.resid.std() < _NO_MOVEMENT:
        raise InputError(Text("it moves exactly with the market. Are both the same series?"))
    return fit
