"""How a draft AMvB sets the price: a method, and where the draft departs from it."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.settings.about import Setting
from valuation.settings.fields import Model
from valuation.settings.names import WholeYears

MethodKey = Literal[
    "om_niet", "comparison", "historical_cost", "indexed_asset_value", "npv_a", "npv_b"
]
Correction = Literal["technical", "functional"]
# A contribution always lowers the GAW and the tariff. This is what the price then does with it.
Treatment = Literal["deducted", "added_back", "deducted_again"]

METHOD_NAMES = {
    "om_niet": Text("Om niet"),
    "comparison": Text("Comparison"),
    "historical_cost": Text("Historical cost"),
    "indexed_asset_value": Text("Indexed asset value"),
    "npv_a": Text("NPV option A"),
    "npv_b": Text("NPV option B"),
}
_TREATMENTS = {
    "deducted": Text("Deducted once, in the GAW"),
    "added_back": Text("Added back to the price"),
    "deducted_again": Text("Deducted again from the price"),
}


class Contributions(Model):
    subsidy: Annotated[
        Treatment,
        Setting(
            Text("Subsidy in the price"),
            Text("What the price does with the unamortised part of a subsidy."),
            _TREATMENTS,
        ),
    ] = "deducted"
    bak: Annotated[
        Treatment,
        Setting(
            Text("BAK in the price"),
            Text("What the price does with the unamortised part of a BAK."),
            _TREATMENTS,
        ),
    ] = "deducted"


class PriceRule(Model):
    method: Annotated[
        MethodKey,
        Setting(
            Text("Valuation method"),
            Text("The method by which the draft sets the price."),
            METHOD_NAMES,
            usual=True,
        ),
    ]
    corrections: Annotated[
        tuple[Correction, ...] | None,
        Setting(
            Text("Corrections"),
            Text("Those that count in the price; by default both for NPV option B, else none."),
            {
                "technical": Text("Technical correction"),
                "functional": Text("Functional correction"),
            },
            usual=True,
        ),
    ] = None
    contributions: Annotated[
        Contributions,
        Setting(
            Text("Contributions in the price"),
            Text("They always lower the GAW; this is what the price then does with them."),
            "table",
        ),
    ] = Contributions.model_construct()
    horizon_limit: Annotated[
        WholeYears | None,
        Setting(
            Text("Horizon of the price"),
            Text("The price counts only this many years, and no GAW left after them."),
            "years",
            Text("No limit"),
        ),
    ] = None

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
