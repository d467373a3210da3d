"""What an estimate gives, with the limits of its tests and screens. It needs no heavy library."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from valuation.base.findings import Finding, as_findings
from valuation.wacc.betas.options import Frequency

SIGNIFICANCE = 0.05
# ACM's draft decision of 2022, paragraph 63.
MAX_SPREAD = 0.01
MIN_TRADED = 0.9
# PwC 2022, appendix 4.
MIN_OBSERVATIONS = {"weekly": 104, "monthly": 60}
MIN_R_SQUARED = 0.1

ErrorKind = Literal["ols", "huber_white", "newey_west"]


@dataclass(frozen=True)
class Regression:
    """A share's returns on the market's. The beta is always that of OLS.

    The tests for autocorrelation (Breusch-Godfrey) and heteroskedasticity (White) only choose the
    kind of standard error. `p_value` is the beta's, and `observations` counts the returns.
    """

    beta: float
    standard_error: float
    error_kind: ErrorKind
    p_value: float
    r_squared: float
    observations: int
    autocorrelation_p: float
    heteroskedasticity_p: float


@dataclass(frozen=True)
class LeadLagTest:
    """Whether the share also follows the market of the day before, or of the day after."""

    day_before_p: float
    day_after_p: float
    joint_p: float
    looks_shifted: bool

    @property
    def calls_for_weekly(self) -> bool:
        return min(self.day_before_p, self.day_after_p, self.joint_p) < SIGNIFICANCE


@dataclass(frozen=True)
class Liquidity:
    """ACM's screens, as fractions. None stands for a screen that the file has no data for."""

    bid_ask_spread: float | None
    days_traded: float | None

    @property
    def passes(self) -> bool | None:
        if self.bid_ask_spread is not None and self.bid_ask_spread > MAX_SPREAD:
            return False
        if self.days_traded is not None and self.days_traded < MIN_TRADED:
            return False
        return None if None in (self.bid_ask_spread, self.days_traded) else True


@dataclass(frozen=True)
class BetaEstimate:
    """One share's beta, with the tests and screens that say how far to trust it.

    Attributes:
        name: The share's name.
        column: The header of the column that its prices came from.
        start: The first day used.
        end: The last day used.
        equity_beta: That of the chosen regression, after any Vasicek adjustment. Not unlevered.
        frequency: The chosen regression: "daily", "weekly" or "monthly".
        regressions: By frequency, unadjusted: `beta`, `standard_error`, `r_squared` and more.
        lead_lag: ACM's test between daily and weekly returns; None without enough daily prices.
        liquidity: ACM's screens: `bid_ask_spread`, `days_traded` and `passes`.
        warnings: What deserves a second look in its prices or the market's.
    """

    name: str
    column: str
    start: date
    end: date
    equity_beta: float
    frequency: Frequency
    regressions: dict[Frequency, Regression]
    lead_lag: LeadLagTest | None
    liquidity: Liquidity
    warnings: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class Betas:
    """What `estimate_betas` returns.

    Attributes:
        market: The name of the market's series.
        shares: Each share's `BetaEstimate` by its name, in the order of the files.
        prior: The beta that Vasicek's adjustment draws toward.
        prior_error: Its standard error; None if the adjustment was not applied.
        warnings: Those of all the shares, once each.
    """

    market: str
    shares: dict[str, BetaEstimate]
    prior: float
    prior_error: float | None

    @property
    def warnings(self) -> tuple[Finding, ...]:
        return as_findings(one for each in self.shares.values() for one in each.warnings)


def passes_pwc_filters(regression: Regression, frequency: Frequency) -> bool | None:
    """None for daily returns, which PwC does not use."""
    if frequency not in MIN_OBSERVATIONS:
        return None
    return (
        regression.observations >= MIN_OBSERVATIONS[frequency]
        and regression.p_value < SIGNIFICANCE
        and regression.r_squared >= MIN_R_SQUARED
    )
