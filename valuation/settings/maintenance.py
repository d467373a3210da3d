"""The scenario's `[maintenance]`: what tariffs allow for it, and what it will cost."""

from typing import Annotated, Literal

from pydantic import StrictBool

from valuation.base.messages import Text
from valuation.settings.about import NOMINAL, YES_OR_NO, Setting
from valuation.settings.fields import FilePath, Model, Year
from valuation.settings.plan import PlanSettings
from valuation.settings.yearly import OneOffAmounts, YearlyNonNegative

AfterPlan = Literal["allowance", "mean"]


class Maintenance(Model):
    allowance: Annotated[
        YearlyNonNegative,
        Setting(
            Text("Yearly allowance in the tariff"),
            Text(
                "What tariffs allow: an amount or a table by year. By default it shrinks as"
                " assets are written off."
            ),
            "euros",
            usual=True,
        ),
    ] = 0.0
    expected: Annotated[
        YearlyNonNegative,
        Setting(
            Text("Expected yearly cost"),
            Text(
                "What it will cost: an amount or a table by year. By default it shrinks as"
                " assets are written off."
            ),
            "euros",
            example=42000,
            usual=True,
        ),
    ] = 0.0
    backlog: Annotated[
        OneOffAmounts,
        Setting(
            Text("Backlog, one-off"),
            Text("One-off amounts by year; those up to the handover are the transferor's cost."),
            "euros",
            example={2046: 50000},
            usual=True,
        ),
    ] = {}
    backlog_done: Annotated[
        StrictBool,
        Setting(
            Text("Backlog up to the handover has been done"),
            Text("If not, it is still to be done, and comes off the price."),
            YES_OR_NO,
            needs="backlog",
        ),
    ] = True
    plan: Annotated[
        FilePath | None,
        Setting(
            Text("Maintenance plan (MJOP)"),
            Text("A table of the work to come; after the handover it adds to these amounts."),
            "file",
            example="mjop.csv",
            usual=True,
            listed="if_given",
        ),
    ] = None
    after_plan: Annotated[
        AfterPlan | None,
        Setting(
            Text("After the plan ends, maintenance costs"),
            Text(
                "By default the plan's mean for year columns without cycles, and"
                " otherwise the allowance."
            ),
            {"allowance": Text("The allowance"), "mean": Text("The plan's yearly mean")},
            Text("As the plan's form suggests"),
            example="allowance",
            needs="plan",
        ),
    ] = None
    plan_settings: Annotated[
        PlanSettings | None,
        Setting(
            Text("How the plan is read"),
            Text("Needed only where the plan is not recognised."),
            "table",
            listed="never",
        ),
    ] = None
    price_year: Annotated[
        Year | None,
        Setting(
            Text("Price level"),
            Text("The amounts are in this year's prices, and follow the index."),
            "year",
            NOMINAL,
            example=2026,
        ),
    ] = None
    run_off: Annotated[
        StrictBool,
        Setting(
            Text("Shrinks as assets are written off"),
            Text("Allowance and cost then count only for the assets that still depreciate."),
            YES_OR_NO,
        ),
    ] = True
