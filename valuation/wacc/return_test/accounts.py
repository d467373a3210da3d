"""A heat supplier's figures by year, as the return test takes them."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import BeforeValidator, model_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text, listing
from valuation.settings.about import Setting
from valuation.settings.fields import Amount, Model, NonNegative, Positive, Rate, Table, Year
from valuation.wacc.parameters import rate_between
from valuation.wacc.published import published_cases
from valuation.wacc.rates import rate_of

LapseReading = Literal["own_year", "after_look_back"]


class YearFigures(Model):
    """`innovations` gives the part of this year's capital that is innovative, by year invested."""

    invested_capital: Annotated[Positive, Setting(Text("Invested capital"))]
    ebit: Amount | None = None
    roic: Rate | None = None
    wacc: Annotated[float, BeforeValidator(rate_between(0, 0.3))] | None = None
    efficiency_gain: Annotated[NonNegative, Setting(Text("Efficiency gain"))] = 0
    innovations: Annotated[dict[Year, NonNegative], Setting(Text("Innovations"))] = {}

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if (self.ebit is None) == (self.roic is None):
            raise InputError(
                Text("expected either ebit (in euros) or roic (a rate), and not both.")
            )
        if sum(self.innovations.values()) > self.invested_capital:
            raise InputError(
                Text("innovations are part of invested_capital, and cannot exceed it.")
            )
        return self

    @property
    def earned(self) -> float:
        return self.invested_capital * (self.roic or 0) if self.ebit is None else self.ebit


class Accounts(Model):
    """A heat supplier's figures, under the keys of a return-test file. Bad ones raise InputError.

    Attributes:
        years: By year, without gaps: `invested_capital`, and `ebit` (euros) or `roic` (a rate).
            Optional are `wacc`, `efficiency_gain` and `innovations`.
        name: The supplier's name.
        premium_lapses_on: Whether article 6a(3) looks at a year's own return ("own_year"), or at
            what is left after the look-back ("after_look_back").
    """

    format: Literal[1] = 1
    name: str = ""
    premium_lapses_on: Annotated[
        LapseReading,
        Setting(
            Text("Return on which the premium lapses"),
            holds={
                "own_year": Text("The year's own return"),
                "after_look_back": Text("What is left after the look-back"),
            },
        ),
    ] = "own_year"
    years: Annotated[dict[Year, YearFigures], Setting(Text("Figures by year"))]

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            format: int = ...,
            name: str = ...,
            premium_lapses_on: str = ...,
            years: Mapping[int, Table],
        ) -> None: ...

    @model_validator(mode="after")
    def _years_are_usable(self) -> Self:
        if not self.years:
            raise InputError(
                Text("{key} is empty. Give the figures of at least one year.", key="[years]"),
                key="years",
            )
        if missing := sorted({*range(min(self.years), max(self.years))} - {*self.years}):
            raise InputError(
                Text(
                    "{key} skips {years}. The test needs every year.",
                    key="[years]",
                    years=listing(missing),
                ),
                key="years",
            )
        decided = acm_wacc()
        for year, figures in self.years.items():
            if figures.wacc is None and year not in decided:
                raise InputError(
                    Text(
                        "{key} needs a wacc of its own: ACM's decisions cover {first} to {last}.",
                        key=f"years.{year}",
                        first=min(decided),
                        last=max(decided),
                    ),
                    key=f"years.{year}.wacc",
                )
            if max(figures.innovations, default=year) > year:
                key = f"years.{year}.innovations"
                raise InputError(
                    Text("{key} has an investment from a later year.", key=key), key=key
                )
        return self


def acm_wacc() -> dict[int, float]:
    return {year: rate_of(case) for case in published_cases("acm") for year in case.years}
