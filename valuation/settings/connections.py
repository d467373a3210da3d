"""The scenario's `[connections]`: the customers that pay the tariffs."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.settings.about import NOMINAL, Setting
from valuation.settings.fields import Model, Number, Year, to_rate
from valuation.settings.keys import named
from valuation.settings.yearly import YearlyNonNegative, YearlyPositive, yearly


def to_leegloop(value: object) -> float:
    rate = to_rate(value)
    if rate < 0:
        raise InputError(
            Text(
                "expected 0 or more. Give growth as a table in {actual}.",
                actual=named(Connections, "actual", under="connections"),
            )
        )
    return rate


Ratio = Annotated[Number, Field(gt=0, le=100)]
YearlyLeegloop = Annotated[float | dict[int, float], yearly(to_leegloop)]


class Connections(Model):
    planned: Annotated[
        YearlyPositive | None,
        Setting(
            Text("Connections that tariffs assume"),
            Text("One number, or a table by year in which each entry holds until the next."),
            "number",
            Text("Not given"),
            example=600,
            usual=True,
        ),
    ] = None
    actual: Annotated[
        YearlyNonNegative | None,
        Setting(
            Text("Actual connections"),
            Text("The connections that pay: one number, or a table by year."),
            "number",
            Text("As planned"),
            example={2025: 350, 2027: 590},
            usual=True,
        ),
    ] = None
    max_ratio: Annotated[
        Ratio | None,
        Setting(
            Text("Actual over planned is at most"),
            Text("With 1, the seller is not paid for more connections than the tariffs assume."),
            "number",
            Text("No limit"),
            example=1,
        ),
    ] = None
    leegloop: Annotated[
        YearlyLeegloop,
        Setting(
            Text("Leegloop: customers leaving, a year"),
            Text("The share of the customers that leaves each year."),
            "rate",
            usual=True,
        ),
    ] = 0.0
    leegloop_from: Annotated[
        Year | None,
        Setting(
            Text("Leegloop starts after"),
            Text("By default the last year in the table of actual connections."),
            "year",
            example=2027,
            usual=True,
            needs="leegloop",
        ),
    ] = None
    tariff_cap: Annotated[
        YearlyNonNegative | None,
        Setting(
            Text("Yearly tariff cap per connection"),
            Text("The most that a connection pays a year for capital and maintenance."),
            "euros",
            example=900,
        ),
    ] = None
    price_year: Annotated[
        Year | None,
        Setting(
            Text("Price level of the cap"),
            Text("The cap is in this year's prices, and follows the index."),
            "year",
            NOMINAL,
            example=2026,
            needs="tariff_cap",
        ),
    ] = None

    @property
    def leegloop_start(self) -> int | None:
        """By default the last observed year, so that observed losses do not count twice."""
        observed = max(self.actual) if isinstance(self.actual, dict) else None
        return self.leegloop_from or observed

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        for key in ("actual", "tariff_cap"):
            if getattr(self, key) is not None and self.planned is None:
                raise InputError(
                    Text(
                        "this needs {other}.",
                        other=named(Connections, "planned", under="connections"),
                    ),
                    key=key,
                )
        if self.leegloop and self.leegloop_start is None:
            raise InputError(
                Text(
                    "this needs {start}, the year after which customers start to leave, or a table"
                    " by year in {actual}.",
                    start=named(Connections, "leegloop_from", under="connections"),
                    actual=named(Connections, "actual", under="connections"),
                ),
                key="leegloop",
            )
        return self
