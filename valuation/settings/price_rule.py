"""How a draft AMvB sets the price: a method, and where the draft departs from it."""

from typing import Literal, Self

from pydantic import model_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.settings.fields import Model
from valuation.settings.names import WholeYears

MethodKey = Literal[
    "om_niet", "comparison", "historical_cost", "indexed_asset_value", "npv_a", "npv_b"
]
Correction = Literal["technical", "functional"]
# A contribution always lowers the GAW and the tariff. This is what the price then does with it.
Treatment = Literal["deducted", "added_back", "deducted_again"]


class Contributions(Model):
    subsidy: Treatment = "deducted"
    bak: Treatment = "deducted"


class PriceRule(Model):
    method: MethodKey
    corrections: tuple[Correction, ...] | None = None
    contributions: Contributions = Contributions.model_construct()
    horizon_limit: WholeYears | None = None

    @property
    def allowed_corrections(self) -> set[Correction]:
        return self._usual_corrections if self.corrections is None else set(self.corrections)

    @property
    def is_plain(self) -> bool:
        """Whether the price is simply that of the method."""
        return (
            self.allowed_corrections == self._usual_corrections
            and {self.contributions.subsidy, self.contributions.bak} == {"deducted"}
            and self.horizon_limit is None
        )

    @property
    def _usual_corrections(self) -> set[Correction]:
        return {"technical", "functional"} if self.method == "npv_b" else set()

    @model_validator(mode="after")
    def _looks_ahead(self) -> Self:
        if self.horizon_limit and self.method != "npv_b" and not self.corrections:
            raise InputError(
                Text(
                    "this has no use: {method} without corrections does not look ahead.",
                    method=self.method,
                ),
                key="horizon_limit",
            )
        return self
