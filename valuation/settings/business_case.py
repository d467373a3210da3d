"""The scenario's `[business_case]` table: what a company plans, beyond the rows it already has."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, StrictBool, field_validator, model_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text, suggestion
from valuation.settings.about import YES_OR_NO, Setting
from valuation.settings.fields import Life, Model, NonNegative, Rate, Year, to_rate
from valuation.settings.keys import named
from valuation.settings.names import CategoryKey, WholeYears
from valuation.settings.yearly import YearlyAmount

_PRESETS_FILE = Path(__file__).parents[1] / "data" / "subsidy-limits.toml"
PRESETS = {
    "wis-2026": Text("WIS, text of 1 September 2026"),
    "wis": Text("WIS, text of 30 April 2025"),
}
# What only a business case asks. A valuation of the same file must know these keys of `[accept]`.
CASE_SUBJECTS = (LEFT_OUT, OLDER_SCHEME) = ("left_out", "business_case.subsidy_limits")

Share = Annotated[
    float,
    BeforeValidator(lambda value: 1.0 if value in (1, "100%") else to_rate(value)),
    Field(ge=0),
]
AmortisationLife = Annotated[Life, Field(gt=0)]


@cache
def _presets() -> dict[str, dict[str, Any]]:
    return tomllib.loads(_PRESETS_FILE.read_text(encoding="utf-8"))


def preset(name: str) -> "SubsidyLimits":
    """Give the limits that a key of PRESETS stands for."""
    return SubsidyLimits(**_presets()[name])


class SubsidyLimits(Model):
    share: Annotated[
        Share | None,
        Setting(
            Text("Share of the investments"),
            Text("The subsidy is at most this share of the eligible costs."),
            "rate",
        ),
    ] = None
    extra_for_medium: Annotated[
        Share | None,
        Setting(
            Text("Extra share for a medium enterprise"),
            Text("The percentage points that come on top of the share."),
            "rate",
        ),
    ] = None
    extra_for_small: Annotated[
        Share | None,
        Setting(
            Text("Extra share for a small enterprise"),
            Text("The percentage points that come on top of the share."),
            "rate",
        ),
    ] = None
    per_connection: Annotated[
        NonNegative | None,
        Setting(
            Text("Limit per connection"), Text("The most subsidy for each new connection."), "euros"
        ),
    ] = None
    per_connection_not_rented: Annotated[
        NonNegative | None,
        Setting(
            Text("Limit per connection that is not rented"),
            Text("Where the scheme has another limit for homes that are not rented."),
            "euros",
        ),
    ] = None
    per_connection_primary: Annotated[
        NonNegative | None,
        Setting(
            Text("Limit per connection for the primary network"),
            Text(
                "With storage it then has a limit of its own, and other peak plant is not eligible."
            ),
            "euros",
        ),
    ] = None
    at_most: Annotated[
        NonNegative | None,
        Setting(Text("Limit in all"), Text("The most subsidy for one network."), "euros"),
    ] = None
    covers_storage: Annotated[
        StrictBool,
        Setting(
            Text("Heat storage is eligible"),
            Text("If not, heat storage is taken out of the eligible costs."),
            YES_OR_NO,
        ),
    ] = True
    deducts_cofinancing: Annotated[
        StrictBool,
        Setting(
            Text("Local subsidy is deducted"),
            Text("Whether subsidy from municipalities and provinces counts toward the limit."),
            YES_OR_NO,
        ),
    ] = True
    source: Annotated[
        str,
        Setting(
            Text("Source of the limits"),
            Text("The scheme and its article, for the report."),
            "text",
        ),
    ] = ""

    @model_validator(mode="after")
    def _extras_have_a_share(self) -> Self:
        for key in ("extra_for_medium", "extra_for_small"):
            if getattr(self, key) and self.share is None:
                share = named(SubsidyLimits, "share", under="business_case.subsidy_limits")
                raise InputError(Text("this needs {other}.", other=share), key=key)
        return self


class BusinessCaseSettings(Model):
    existing_network: Annotated[
        StrictBool,
        Setting(
            Text("An existing network"),
            Text("The business case then opens with the GAW at the start of the designation."),
            YES_OR_NO,
            listed="if_given",
        ),
    ] = False
    designation_start: Annotated[
        Year | None,
        Setting(
            Text("First year of the designation"),
            Text("The designation runs from this year to the handover."),
            "year",
            Text("The year after the first outlay"),
            usual=True,
            needs="existing_network",
        ),
    ] = None
    other_cash_flows: Annotated[
        YearlyAmount,
        Setting(
            Text("Other cash flows a year"),
            Text("They count in the NPV, and never in a price."),
            "euros",
            usual=True,
            listed="outside_price",
        ),
    ] = 0.0
    cost_overrun: Annotated[
        Rate,
        Setting(
            Text("Cost overrun"),
            Text("The investments under Assets cost this much more. A register stays as it is."),
            "rate",
            usual=True,
        ),
    ] = 0.0
    replace_every: Annotated[
        dict[CategoryKey, WholeYears],
        Setting(
            Text("Replaced every"),
            Text("The years between replacements, by category."),
            "years",
            usual=True,
        ),
    ] = {}
    replacement_inflation: Annotated[
        Rate,
        Setting(
            Text("Yearly price rise of replacements"),
            Text("A replacement costs the original amount, raised by this rate each year."),
            "rate",
            needs="replace_every",
        ),
    ] = 0.02
    bak: Annotated[
        NonNegative,
        Setting(
            Text("BAK per new connection"),
            Text("The one-off contribution that each new customer pays."),
            "euros",
            usual=True,
        ),
    ] = 0.0
    bak_life: Annotated[
        AmortisationLife,
        Setting(
            Text("BAK amortised in"),
            Text("The years in which a BAK lowers the tariffs."),
            "years",
            needs="bak",
        ),
    ] = 30.0
    subsidy: Annotated[
        NonNegative,
        Setting(
            Text("Subsidy"),
            Text("A planned subsidy, on top of those in the register."),
            "euros",
            usual=True,
        ),
    ] = 0.0
    subsidy_year: Annotated[
        Year | None,
        Setting(
            Text("Subsidy received in"),
            Text("The year in which the planned subsidy arrives."),
            "year",
            Text(
                "The year in which investment starts; for an existing network, the year after its"
                " opening"
            ),
            needs="subsidy",
        ),
    ] = None
    subsidy_life: Annotated[
        AmortisationLife,
        Setting(
            Text("Subsidy amortised in"),
            Text("The years in which the subsidy lowers the tariffs."),
            "years",
            needs="subsidy",
        ),
    ] = 30.0
    subsidy_limits: Annotated[
        SubsidyLimits | None,
        Setting(
            Text("The subsidy is at most"),
            Text('The limits of a subsidy scheme: your own, "wis-2026" or the older "wis".'),
            "table",
            listed="outside_price",
        ),
    ] = None
    enterprise: Annotated[
        Literal["large", "medium", "small"],
        Setting(
            Text("Size of the enterprise"),
            Text("For a scheme that gives a smaller enterprise a larger share."),
            {"large": Text("Large"), "medium": Text("Medium"), "small": Text("Small")},
            listed="outside_price",
            needs="subsidy_limits",
        ),
    ] = "large"
    rented_share: Annotated[
        Share | None,
        Setting(
            Text("Rented homes among the new connections"),
            Text("Their share, for a scheme that has a lower limit for rented homes."),
            "rate",
            Text("Not given: the lower limit"),
            listed="outside_price",
            needs="subsidy_limits",
        ),
    ] = None
    heat_storage: Annotated[
        NonNegative | None,
        Setting(
            Text("Heat storage among the investments"),
            Text("The amount, for a scheme that treats storage apart."),
            "euros",
            Text("Not given: the lower limit"),
            listed="outside_price",
            needs="subsidy_limits",
        ),
    ] = None
    cofinancing: Annotated[
        NonNegative | None,
        Setting(
            Text("Subsidy from municipalities and provinces"),
            Text("The amount, for a scheme that does not deduct it from its limit."),
            "euros",
            listed="outside_price",
            needs="subsidy_limits",
        ),
    ] = None
    long_lives: Annotated[
        dict[CategoryKey, Life],
        Setting(
            Text("Long lives"),
            Text("Lives by category for the second variant; by default 45 years for pipes."),
            "years",
            listed="never",
        ),
    ] = {}

    @field_validator("subsidy_limits", mode="before")
    @classmethod
    def _look_up_preset(cls, limits: object) -> object:
        if not isinstance(limits, str):
            return limits
        presets = _presets()
        if limits.lower() not in presets:
            raise InputError(Text("not a known preset. {hint}", hint=suggestion(limits, presets)))
        return dict(presets[limits.lower()])

    @model_validator(mode="after")
    def _keeps_land(self) -> Self:
        if "land" in self.replace_every:
            raise InputError(Text("land does not wear out."), key="replace_every.land")
        return self
