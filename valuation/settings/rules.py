"""A rules file: a draft AMvB, and how to test it. docs/settings.md lists each key."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import AfterValidator, model_validator

from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text, percent
from valuation.settings.about import Setting
from valuation.settings.fields import Life, Model, Positive, Rate, Table, Year
from valuation.settings.names import whole_years
from valuation.settings.parties import TRANSFER_COSTS, CostCap, CostLife
from valuation.settings.price_rule import PriceRule
from valuation.settings.regulated import (
    ChosenConventions,
    Format,
    Name,
    RegulatedFile,
    load_regulated,
)
from valuation.settings.regulation import RegulationTable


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
    cap: CostCap = None
    life: CostLife = 5
    recovered_by: Annotated[
        tuple[PartyKey, ...],
        Setting(
            Text("Parties that recover their costs"),
            Text("In a draft rule: whose transfer costs the tariffs repay."),
            {"transferor": Text("Transferor"), "transferee": Text("Transferee")},
        ),
    ] = ("transferor", "transferee")


class Tolerances(Model):
    irr_points: Annotated[
        Positive, Setting(Text("Tolerance of the IRR"), Text("In percentage points."), "number")
    ] = 0.05
    tariff: Annotated[
        Share,
        Setting(
            Text("Tolerance of the tariff"), Text("The largest tariff shock that passes."), "rate"
        ),
    ] = 0.01
    price: Annotated[
        Share,
        Setting(Text("Tolerance of the price"), Text("A share of the amount at stake."), "rate"),
    ] = 0.01


class CaseGrid(Model):
    lives: Annotated[
        tuple[Life, ...],
        Setting(Text("Lives to try"), Text("There is one asset for each of these lives."), "years"),
    ] = (15, 30, 45, 60)
    years_left: Annotated[
        tuple[YearsLeft, ...] | None,
        Setting(
            Text("Years from investment to handover"),
            Text("By default every number from 0 to the length of the designation."),
            "years",
            Text("Every year of the designation"),
        ),
    ] = None
    transfer_year: Annotated[
        Year,
        Setting(
            Text("Transfer year"), Text("The year in which the cases are handed over."), "year"
        ),
    ] = 2055
    amount: Annotated[
        Positive, Setting(Text("Investment in each case"), Text("What each asset costs."), "euros")
    ] = 1_000_000
    index_shock: Annotated[
        Shock,
        Setting(
            Text("Shock to the index"),
            Text("The index is tried this much higher and lower."),
            "rate",
        ),
    ] = 0.005
    leegloop: Annotated[
        Shock,
        Setting(
            Text("Leegloop to try"),
            Text("The share of the customers that leaves each year, from the investment on."),
            "rate",
        ),
    ] = 0.005
    wacc_change: Annotated[
        Shock,
        Setting(
            Text("Change of the WACC"),
            Text("The WACC rises and falls by this much, midway to the handover."),
            "rate",
        ),
    ] = 0.02
    neglect: Annotated[
        Share,
        Setting(
            Text("Maintenance put off"), Text("The work, as a share of the investment."), "rate"
        ),
    ] = 0.05
    contribution: Annotated[
        Share,
        Setting(
            Text("Contribution to try"),
            Text("A subsidy or a BAK, as a share of the investment."),
            "rate",
        ),
    ] = 0.3
    transfer_costs: Annotated[
        Share,
        Setting(
            Text("Usual transfer costs"),
            Text("A party's costs, as a share of the investment."),
            "rate",
        ),
    ] = 0.02
    comparable_price: Annotated[
        Positive,
        Setting(
            Text("Price of the invented deal"),
            Text("For the comparison method: what a like network sold for, per euro."),
            "number",
        ),
    ] = 0.5
    comparable_basis: Annotated[
        Literal["investment", "gaw"],
        Setting(
            Text("The invented deal is priced per"),
            Text("Whether that price is per euro of investment or per euro of GAW."),
            {"investment": Text("Euro of investment"), "gaw": Text("Euro of GAW")},
        ),
    ] = "investment"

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

    Only `method` and `regulation.wacc` are required. docs/settings.md lists each key.

    >>> Rules(method="historical_cost", regulation={"wacc": "6%"}).designation
    30
    """

    format: Format = 1
    name: Name = ""
    conventions: ChosenConventions = "standard"
    designation: Annotated[
        int,
        whole_years(1, limits.MAX_DESIGNATION),
        Setting(
            Text("Length of the designation"),
            Text("The years for which one company may serve a kavel."),
            "years",
            usual=True,
        ),
    ] = 30
    start_gaw: Annotated[
        Literal["per_kavel", "per_company", "none"],
        Setting(
            Text("Start-GAW"),
            Text("Whether a start-GAW has a life for each kavel, or one for the company."),
            {
                "per_kavel": Text("Per kavel"),
                "per_company": Text("One life per company"),
                "none": Text("None"),
            },
        ),
    ] = "per_kavel"
    regulation: RegulationTable
    transfer_costs: Annotated[CostRule | None, TRANSFER_COSTS] = None
    tolerances: Annotated[
        Tolerances,
        Setting(
            Text("Tolerances"), Text("How far a case may be off and still pass a check."), "table"
        ),
    ] = Tolerances.model_construct()
    grid: Annotated[
        CaseGrid,
        Setting(
            Text("Cases to try"),
            Text("The assets and the shocks on which a draft is checked."),
            "table",
        ),
    ] = CaseGrid.model_construct()

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            method: str,
            corrections: Sequence[str] | None = ...,
            contributions: Table = ...,
            horizon_limit: int | None = ...,
            format: int = ...,
            name: str = ...,
            conventions: str = ...,
            designation: int = ...,
            start_gaw: str = ...,
            regulation: Table,
            transfer_costs: Table | None = ...,
            tolerances: Table = ...,
            grid: Table = ...,
        ) -> None: ...


def load_rules(path: str | PathLike[str]) -> Rules:
    """Read a rules file (TOML): a draft AMvB for `check`. Paths in it count from its folder.

    Raises:
        InputError: The file cannot be read, or a key or value in it is not allowed.
    """
    return load_regulated(Path(path), Rules)
