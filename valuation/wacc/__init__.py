"""The cost of capital: one calculator, the published sets, and the steps from peers to parameters.

>>> from valuation import wacc
>>> mine = wacc.load("fakton-wis-2023-low").model_copy(update={"risk_free": "2.5%"})
>>> round(wacc.calculate(mine).pre_tax, 4)
0.0597
"""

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

__all__ = [
    "Parameters",
    "Wacc",
    "actual_cost_of_debt",
    "calculate",
    "load",
    "market_risk_premium",
    "relever",
    "unlever",
    "vasicek",
]
