"""The scenario's `[business_case]` table: what a company plans, beyond the rows it already has."""

import tomllib
from pathlib import Path
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, StrictBool, field_validator, model_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text, suggestion
from valuation.settings.fields import Life, Model, NonNegative, Rate, Year, to_rate
from valuation.settings.names import CategoryKey, WholeYears
from valuation.settings.yearly import YearlyAmount

_PRESETS_FILE = Path(__file__).parents[1] / "data" / "subsidy-limits.toml"

Share = Annotated[
    float,
    BeforeValidator(lambda value: 1.0 if value in (1, "100%") else to_rate(value)),
    Field(ge=0),
]
AmortisationLife = Annotated[Life, Field(gt=0)]


class SubsidyLimits(Model):
    share: Share | None = None
    per_connection: NonNegative | None = None
    per_connection_not_rented: NonNegative | None = None
    at_most: NonNegative | None = None
    covers_storage: StrictBool = True
    deducts_cofinancing: StrictBool = True
    source: str = ""


class BusinessCaseSettings(Model):
    designation_start: Year | None = None
    existing_network: StrictBool = False
    other_cash_flows: YearlyAmount = 0.0
    replace_every: dict[CategoryKey, WholeYears] = {}
    replacement_inflation: Rate = 0.02
    bak: NonNegative = 0.0
    bak_life: AmortisationLife = 30.0
    subsidy: NonNegative = 0.0
    subsidy_year: Year | None = None
    subsidy_life: AmortisationLife = 30.0
    subsidy_limits: SubsidyLimits | None = None
    rented_share: Share | None = None
    heat_storage: NonNegative | None = None
    cofinancing: NonNegative | None = None
    long_lives: dict[CategoryKey, Life] = {}

    @field_validator("subsidy_limits", mode="before")
    @classmethod
    def _look_up_preset(cls, limits: object) -> object:
        if not isinstance(limits, str):
            return limits
        presets = tomllib.loads(_PRESETS_FILE.read_text(encoding="utf-8"))
        if limits.lower() not in presets:
            raise InputError(Text("not a known preset. {hint}", hint=suggestion(limits, presets)))
        return presets[limits.lower()]

    @model_validator(mode="after")
    def _keeps_land(self) -> Self:
        if "land" in self.replace_every:
            raise InputError(Text("land does not wear out."), key="replace_every.land")
        return self
