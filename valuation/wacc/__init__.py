"""The cost of capital: one calculator, the published sets, betas, and ACM's return test.

>>> from valuation import wacc
>>> mine = wacc.load("fakton-wis-2023-low").model_copy(update={"risk_free": "2.5%"})
>>> round(wacc.calculate(mine).pre_tax, 4)
0.0597
"""

from valuation.wacc.betas.from_files import estimate_betas
from valuation.wacc.betas.results import BetaEstimate, Betas, LeadLagTest, Liquidity, Regression
from valuation.wacc.calculation import Wacc, calculate
from valuation.wacc.formulas import (
    actual_cost_of_debt,
    market_risk_premium,
    relever,
    unlever,
    vasicek,
)
from valuation.wacc.lookup import load
from valuation.wacc.parameters import Parameters
from valuation.wacc.return_test.accounts import Accounts
from valuation.wacc.return_test.rule import ReturnTest, YearResult, run_return_test

__all__ = [
    "Accounts",
    "BetaEstimate",
    "Betas",
    "LeadLagTest",
    "Liquidity",
    "Parameters",
    "Regression",
    "ReturnTest",
    "Wacc",
    "YearResult",
    "actual_cost_of_debt",
    "calculate",
    "estimate_betas",
    "load",
    "market_risk_premium",
    "relever",
    "run_return_test",
    "unlever",
    "vasicek",
]
