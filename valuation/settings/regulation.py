"""The `[regulation]` table: how tariffs repay the investments."""

from typing import Annotated, Literal

from pydantic import StrictBool

from valuation.base.messages import Text
from valuation.settings.about import THE_WACC, YES_OR_NO, Setting
from valuation.settings.fields import Life, Model, Rate, Year
from valuation.settings.names import CategoryKey
from valuation.settings.yearly import YearlyRate

Regime = Literal["linear", "annuity", "indexed"]


class Regulation(Model):
    wacc: Annotated[
        YearlyRate,
        Setting(
            Text("WACC, nominal before tax"),
            Text("The return that tariffs allow: one rate, a table by year, or a series."),
            "rate",
            example="6.5%",
            usual=True,
        ),
    ]
    wacc_basis: Annotated[
        Literal["current", "at_investment"],
        Setting(
            Text("An asset earns the WACC of"),
            Text("Each year's WACC, or for good that of its year of investment."),
            {"current": Text("The current year"), "at_investment": Text("Its year of investment")},
        ),
    ] = "current"
    discount_rate: Annotated[
        YearlyRate | None,
        Setting(
            Text("Discount rate"),
            Text("The rate at which the price discounts future tariffs."),
            "rate",
            THE_WACC,
            example="7%",
        ),
    ] = None
    tariff: Annotated[
        Regime,
        Setting(
            Text("Capital tariff"),
            Text("How the tariff spreads repayment and return over an asset's life."),
            {"linear": Text("Linear"), "annuity": Text("Annuity"), "indexed": Text("Indexed")},
            usual=True,
        ),
    ] = "linear"
    tariff_growth: Annotated[
        Rate,
        Setting(
            Text("Yearly growth of an annuity tariff"),
            Text("At 0 the annuity is the same every year."),
            "rate",
        ),
    ] = 0.0
    index: Annotated[
        YearlyRate,
        Setting(
            Text("Yearly price index"),
            Text("The yearly rise of prices: one rate, a table by year, or a series."),
            "rate",
            usual=True,
        ),
    ] = 0.02
    first_year: Annotated[
        Literal["next", "half", "full"],
        Setting(
            Text("Depreciation in the year of investment"),
            Text("Depreciation starts the year after, or with a half or a full year."),
            {
                "next": Text("None: from the next year"),
                "half": Text("Half a year"),
                "full": Text("A full year"),
            },
        ),
    ] = "next"
    lives: Annotated[
        dict[CategoryKey, Life],
        Setting(
            Text("Lives"),
            Text("Standard lives by category, which override the register's."),
            "years",
            Text("As in the register"),
            example={"primary_pipes": 45},
        ),
    ] = {}
    from_year: Annotated[
        Year | None,
        Setting(
            Text("Regime and standard lives hold from"),
            Text("Before this year, older assets are depreciated as in the books."),
            "year",
            Text("Each asset's first year"),
            example=2027,
        ),
    ] = None
    start_gaw_replaces: Annotated[
        StrictBool,
        Setting(
            Text("A start-GAW replaces older rows"),
            Text("If not, rows up to the year of a start-GAW are an error."),
            YES_OR_NO,
        ),
    ] = False
    residual_values: Annotated[
        StrictBool,
        Setting(
            Text("Residual values stay in the GAW"),
            Text("The register's residual values are then not depreciated, like land."),
            YES_OR_NO,
        ),
    ] = False


RegulationTable = Annotated[
    Regulation,
    Setting(
        Text("Regulation"),
        Text("How tariffs repay the investments, and with what return."),
        "table",
    ),
]
