"""A rules file: a draft AMvB, and how to test it. docs/rules.md explains each key."""

from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, PrivateAttr, model_validator

from valuation import limits
from valuation.fields import Life, Model, NonNegative, Positive, Rate, Year, to_number
from valuation.inputs.names import Label, WholeYears
from valuation.inputs.price_rule import PriceRule
from valuation.inputs.scenario import Conventions, Regulation
from valuation.reading.source import SourceFile
from valuation.reading.toml_file import load_toml


def _share(most: float) -> AfterValidator:
    def check(rate: float) -> float:
        if not 0 < rate <= most:
            raise ValueError(f'expected more than 0 and at most {most:.0%}, written as in "0.5%"')
        return rate

    return AfterValidator(check)


def _to_years_left(value: object) -> int:
    expected = f"a whole number of years from 0 to {limits.MAX_DESIGNATION}"
    years = to_number(value, expected)
    if not (years.is_integer() and 0 <= years <= limits.MAX_DESIGNATION):
        raise ValueError(f"expected {expected}")
    return int(years)


Shock = Annotated[Rate, _share(0.1)]
Share = Annotated[Rate, _share(0.99)]
YearsLeft = Annotated[int, BeforeValidator(_to_years_left)]
PartyKey = Literal["transferor", "transferee"]


class CostRule(Model):
    cap: NonNegative | None = None
    life: WholeYears = 5
    recovered_by: tuple[PartyKey, ...] = ("transferor", "transferee")


class Tolerances(Model):
    irr_points: Positive = 0.05
    tariff: Share = 0.01
    price: Share = 0.01


class Grid(Model):
    lives: tuple[Life, ...] = (15, 30, 45, 60)
    years_left: tuple[YearsLeft, ...] | None = None
    transfer_year: Year = 2055
    amount: Positive = 1_000_000
    index_shock: Shock = 0.005
    leegloop: Shock = 0.005
    wacc_change: Shock = 0.02
    neglect: Share = 0.05
    contribution: Share = 0.3
    transfer_costs: Share = 0.02
    comparable_price: Positive = 0.5
    comparable_basis: Literal["investment", "gaw"] = "investment"

    @model_validator(mode="after")
    def _is_usable(self) -> Self:
        if not (1 <= len(self.lives) <= limits.MAX_GRID_LIVES and min(self.lives) >= 1):
            raise ValueError(f"`lives` needs 1 to {limits.MAX_GRID_LIVES} lives, of a year or more")
        if self.years_left == ():
            raise ValueError("`years_left` is empty")
        if not 1_000 <= self.amount <= 1e10:
            raise ValueError("`amount` must be from 1000 to 1e10")
        if self.comparable_price > 10:
            raise ValueError("`comparable_price` is per euro, and at most 10")
        first = limits.FIRST_YEAR + limits.MAX_DESIGNATION + 1
        last = limits.LAST_YEAR - limits.MAX_DESIGNATION
        if not first <= self.transfer_year <= last:
            raise ValueError(f"`transfer_year` must be from {first} to {last}")
        return self


class Rules(PriceRule):
    """A draft rule. Tables may be given as dictionaries, with the file's keys.

    >>> Rules(method="historical_cost", regulation={"wacc": "6%"}).designation
    30
    """

    format: Literal[1] = 1
    name: Label = ""
    conventions: Conventions = "standard"
    designation: WholeYears = 30
    start_gaw: Literal["per_kavel", "per_company", "none"] = "per_kavel"
    regulation: Regulation
    transfer_costs: CostRule | None = None
    tolerances: Tolerances = Tolerances.model_construct()
    grid: Grid = Grid.model_construct()

    _source: SourceFile | None = PrivateAttr(None)

    @model_validator(mode="before")
    @classmethod
    def _names_the_missing_wacc(cls, settings: Any) -> Any:
        return {"regulation": {}} | settings if isinstance(settings, dict) else settings

    @model_validator(mode="after")
    def _within_limits(self) -> Self:
        if self.designation > limits.MAX_DESIGNATION:
            raise ValueError(f"designation: expected at most {limits.MAX_DESIGNATION} years")
        return self


def load_rules(path: str | PathLike[str]) -> Rules:
    """Read a rules file. Paths in it count from the file's folder."""
    rules, source = load_toml(Path(path), Rules)
    rules._source = source
    return rules


def source_of_rules(rules: Rules) -> SourceFile | None:
    return rules._source
