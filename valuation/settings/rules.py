"""A rules file: a draft AMvB, and how to test it. docs/rules.md explains each key."""

from os import PathLike
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, model_validator

from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text, percent
from valuation.settings.fields import Life, Model, NonNegative, Positive, Rate, Year
from valuation.settings.names import Label, WholeYears, whole_years
from valuation.settings.price_rule import PriceRule
from valuation.settings.scenario import Conventions, RegulatedFile, Regulation, load_regulated


def _share(most: float) -> AfterValidator:
    def check(rate: float) -> float:
        if not 0 < rate <= most:
            raise InputError(
                Text(
                    'expected more than 0 and at most {most}, written as in "0.5%".',
                    most=percent(most, 0),
                )
            )
        return rate

    return AfterValidator(check)


Shock = Annotated[Rate, _share(0.1)]
Share = Annotated[Rate, _share(0.99)]
YearsLeft = Annotated[int, whole_years(0, limits.MAX_DESIGNATION)]
PartyKey = Literal["transferor", "transferee"]


class CostRule(Model):
    cap: NonNegative | None = None
    life: WholeYears = 5
    recovered_by: tuple[PartyKey, ...] = ("transferor", "transferee")


class Tolerances(Model):
    irr_points: Positive = 0.05
    tariff: Share = 0.01
    price: Share = 0.01


class CaseGrid(Model):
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
            most = limits.MAX_GRID_LIVES
            words = Text("expected 1 to {most} lives, of a year or more.", most=most)
            raise InputError(words, key="lives")
        if self.years_left == ():
            raise InputError(Text("expected at least one year."), key="years_left")
        if self.comparable_price > 10:
            words = Text("expected a price per euro, of at most 10.")
            raise InputError(words, key="comparable_price", found=self.comparable_price)
        first = limits.FIRST_YEAR + limits.MAX_DESIGNATION + 1
        last = limits.LAST_YEAR - limits.MAX_DESIGNATION
        for key, low, high in (("amount", 1000, 10**10), ("transfer_year", first, last)):
            if not low <= getattr(self, key) <= high:
                words = Text("expected a value from {low} to {high}.", low=low, high=high)
                raise InputError(words, key=key, found=getattr(self, key))
        return self


class Rules(PriceRule, RegulatedFile):
    """A draft rule. Tables may be given as dictionaries, with the file's keys.

    Only `method` and `regulation.wacc` are required. docs/rules.md explains each key.

    >>> Rules(method="historical_cost", regulation={"wacc": "6%"}).designation
    30
    """

    format: Literal[1] = 1
    name: Label = ""
    conventions: Conventions = "standard"
    designation: Annotated[int, whole_years(1, limits.MAX_DESIGNATION)] = 30
    start_gaw: Literal["per_kavel", "per_company", "none"] = "per_kavel"
    regulation: Regulation
    transfer_costs: CostRule | None = None
    tolerances: Tolerances = Tolerances.model_construct()
    grid: CaseGrid = CaseGrid.model_construct()


def load_rules(path: str | PathLike[str]) -> Rules:
    """Read a rules file (TOML): a draft AMvB for `check`. Paths in it count from its folder.

    Raises:
        InputError: The file cannot be read, or a key or value in it is not allowed.
    """
    return load_regulated(Path(path), Rules)
