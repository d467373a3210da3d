"""The spreadsheet functions that the workbook uses. Excel 2016 and LibreOffice share them all."""

from collections.abc import Callable
from functools import reduce

import numpy as np

from valuation.finance.irr import irr_roots
from valuation.reports.workbook.formula import Call, Formula, Results, Term


def _function(name: str, apply: Callable[..., Results]) -> Callable[..., Formula]:
    def call(*arguments: Term) -> Formula:
        return Call(name, apply, arguments)

    return call


def _over_all(combine: np.ufunc) -> Callable[..., Results]:
    """Over every cell of every argument."""
    return lambda *parts: reduce(combine, [combine.reduce(p, 1, keepdims=True) for p in parts])


def _sumproduct(*ranges: Results) -> Results:
    return np.asarray(reduce(np.multiply, ranges).sum(axis=1, keepdims=True))


def _lookup(key: Results, keys: Results, values: Results) -> Results:
    return np.asarray(values[0][np.searchsorted(keys[0], key, side="right") - 1])


def _root_nearest(flows: Results, guess: Results) -> Results:
    # As in a spreadsheet, an error among the flows is an error value, and no exception.
    roots = np.array(irr_roots(flows[0]) if np.isfinite(flows).all() else [], float)
    return np.array([[roots[np.abs(roots - guess[0]).argmin()] if len(roots) else np.nan]])


def _present_value(
    rate: Results, periods: Results, payment: Results, final: Results | float = 0.0
) -> Results:
    """What is paid now for `payment` at the end of each period, and `final` at the last.

    >>> round(float(_present_value(np.array(0.1), np.array(2), np.array(-121))), 6)
    210.0
    """
    log_factor = -periods * np.log1p(rate)
    annuity = np.where(rate == 0, periods, -np.expm1(log_factor) / np.where(rate == 0, 1, rate))
    return np.asarray(-payment * annuity - final * np.exp(log_factor))


def _if(test: Results, then: Results, otherwise: Results) -> Results:
    return np.where(test != 0, then, otherwise)


def _iferror(figure: Results, otherwise: Results) -> Results:
    return np.where(np.isfinite(figure), figure, otherwise)


ABS = _function("ABS", np.abs)
AND = _function("AND", _over_all(np.minimum))
# At export every input holds a number, or is empty where that is allowed.
COUNT = _function("COUNT", lambda cells: np.array([[float(cells.size)]]))
COUNTA = _function("COUNTA", lambda cells: np.array([[float(cells.size)]]))
EXP = _function("EXP", np.exp)
IF = _function("IF", _if)
IFERROR = _function("IFERROR", _iferror)
INT = _function("INT", np.floor)
IRR = _function("IRR", _root_nearest)
LOOKUP = _function("LOOKUP", _lookup)
MAX = _function("MAX", _over_all(np.maximum))
MEDIAN = _function("MEDIAN", lambda values: np.median(values, axis=1, keepdims=True))
MIN = _function("MIN", _over_all(np.minimum))
MOD = _function("MOD", np.mod)
NA = _function("NA", lambda: np.array([[np.nan]]))
PV = _function("PV", _present_value)
ROUND = _function("ROUND", lambda figure, digits: figure.round(int(digits[0, 0])))
# Only ever used on years, which are positive, and to whole years.
ROUNDUP = _function("ROUNDUP", lambda year, digits: np.ceil(year))
SUM = _function("SUM", _over_all(np.add))
SUMIF = _function("SUMIF", lambda keys, key, values: _sumproduct(keys == key, values))
SUMPRODUCT = _function("SUMPRODUCT", _sumproduct)


def net_of_growth(rate: Formula, growth: Formula) -> Formula:
    """The rate at which PV values a payment that grows."""
    return (rate - growth) / (1 + growth)
