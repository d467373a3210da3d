"""Spreadsheet formulas, written as Python expressions.

A formula gives both its text and its result, for many cells at once. So the result that a
workbook stores is that of the formula beside it, and not a copy of the engine's figure.
"""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from valuation.finance.arrays import Ints

# One row for each cell that the formula is in, and one column for each cell of a range in it.
Results: TypeAlias = NDArray[Any]
Texts: TypeAlias = "str | NDArray[np.object_]"
Term: TypeAlias = "Formula | float | str"


@dataclass(frozen=True)
class FormulaPlace:
    """The cells that a formula goes into: each one's label on each axis, such as its year."""

    sheet: str
    labels: Mapping[str, Ints]


class Formula(ABC):
    precedence = 9

    @abstractmethod
    def text(self, place: FormulaPlace) -> Texts: ...

    @abstractmethod
    def result(self, place: FormulaPlace) -> Results: ...

    def __add__(self, other: Term) -> "Formula":
        return _Operation(self, "+", other)

    def __radd__(self, other: Term) -> "Formula":
        return _Operation(other, "+", self)

    def __sub__(self, other: Term) -> "Formula":
        return _Operation(self, "-", other)

    def __rsub__(self, other: Term) -> "Formula":
        return _Operation(other, "-", self)

    def __mul__(self, other: Term) -> "Formula":
        return _Operation(self, "*", other)

    def __truediv__(self, other: Term) -> "Formula":
        return _Operation(self, "/", other)

    def __rtruediv__(self, other: Term) -> "Formula":
        return _Operation(other, "/", self)

    def __pow__(self, other: Term) -> "Formula":
        return _Operation(self, "^", other)

    def __neg__(self) -> "Formula":
        return _Negation(self)

    def __lt__(self, other: Term) -> "Formula":
        return _Operation(self, "<", other)

    def __le__(self, other: Term) -> "Formula":
        return _Operation(self, "<=", other)

    def __gt__(self, other: Term) -> "Formula":
        return _Operation(self, ">", other)

    def __ge__(self, other: Term) -> "Formula":
        return _Operation(self, ">=", other)

    def equals(self, other: Term) -> "Formula":
        return _Operation(self, "=", other)

    def differs(self, other: Term) -> "Formula":
        return _Operation(self, "<>", other)


def as_formula(term: Term) -> Formula:
    return term if isinstance(term, Formula) else _Constant(term)


def product(*factors: "Formula | None") -> Formula:
    """Of the factors that apply to this scenario."""
    present: list[Formula] = [factor for factor in factors if factor is not None]
    return reduce(operator.mul, present)


@dataclass(frozen=True)
class _Constant(Formula):
    value: float | str

    def text(self, place: FormulaPlace) -> Texts:
        return f'"{self.value}"' if isinstance(self.value, str) else f"{self.value:.15G}"

    def result(self, place: FormulaPlace) -> Results:
        return np.array([[self.value]], object if isinstance(self.value, str) else float)


_OPERATORS: dict[str, tuple[int, Callable[[Results, Results], Results]]] = {
    "=": (1, operator.eq),
    "<>": (1, operator.ne),
    "<": (1, operator.lt),
    "<=": (1, operator.le),
    ">": (1, operator.gt),
    ">=": (1, operator.ge),
    "+": (2, operator.add),
    "-": (2, operator.sub),
    "*": (3, operator.mul),
    "/": (3, operator.truediv),
    "^": (4, operator.pow),
}


class _Operation(Formula):
    def __init__(self, left: Term, symbol: str, right: Term) -> None:
        self.left, self.symbol, self.right = as_formula(left), symbol, as_formula(right)
        self.precedence, self.apply = _OPERATORS[symbol]

    def text(self, place: FormulaPlace) -> Texts:
        left = _bracketed(self.left, place, self.precedence)
        return left + self.symbol + _bracketed(self.right, place, self.precedence + 1)

    def result(self, place: FormulaPlace) -> Results:
        return self.apply(self.left.result(place), self.right.result(place)).astype(float)


@dataclass(frozen=True)
class _Negation(Formula):
    # A spreadsheet reads -2^2 as 4, so a negation in or around a power gets brackets.
    precedence = 2
    term: Formula

    def text(self, place: FormulaPlace) -> Texts:
        return "-" + _bracketed(self.term, place, 5)

    def result(self, place: FormulaPlace) -> Results:
        return -self.term.result(place)


def _bracketed(formula: Formula, place: FormulaPlace, least: int) -> Texts:
    text = formula.text(place)
    return text if formula.precedence >= least else "(" + text + ")"


@dataclass(frozen=True)
class Call(Formula):
    name: str
    apply: Callable[..., Results]
    arguments: tuple[Term, ...]

    def text(self, place: FormulaPlace) -> Texts:
        text: Texts = self.name + "("
        for at, argument in enumerate(self.arguments):
            text = text + ("," if at else "") + as_formula(argument).text(place)
        return text + ")"

    def result(self, place: FormulaPlace) -> Results:
        return self.apply(*(as_formula(term).result(place) for term in self.arguments))
