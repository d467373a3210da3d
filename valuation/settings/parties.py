"""What the parties bring to a handover: their hurdle rate, comparable deals and costs."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.settings.about import THE_WACC, Setting
from valuation.settings.fields import Model, NonNegative, Positive, Year
from valuation.settings.names import Label, WholeYears
from valuation.settings.yearly import YearlyRate

TRANSFER_COSTS = Setting(
    Text("Transfer costs"),
    Text("What the handover itself costs, and how tariffs repay that."),
    "table",
)
CostCap = Annotated[
    NonNegative | None,
    Setting(
        Text("Most that a party recovers of them"),
        Text("A party bears its transfer costs above this amount."),
        "euros",
        Text("No limit"),
        example=50000,
    ),
]
CostLife = Annotated[
    WholeYears,
    Setting(
        Text("Recovered in"), Text("The years in which tariffs repay the transfer costs."), "years"
    ),
]


class Parties(Model):
    hurdle_rate: Annotated[
        YearlyRate | None,
        Setting(
            Text("Hurdle rate"),
            Text("The rate for the parties' NPV; it changes no price."),
            "rate",
            THE_WACC,
            example="7%",
        ),
    ] = None


class Deal(Model):
    name: Annotated[
        Label, Setting(Text("Name"), Text("What the report calls the deal."), "text")
    ] = ""
    year: Annotated[
        Year,
        Setting(
            Text("Year"), Text("The year of the deal, from which its price is indexed."), "year"
        ),
    ]
    price: Annotated[
        NonNegative, Setting(Text("Price"), Text("What was paid for that network."), "euros")
    ]
    units: Annotated[
        Positive,
        Setting(Text("Units"), Text("That network's connections, kilometres or GAW."), "number"),
    ]


class Comparison(Model):
    deals: Annotated[
        tuple[Deal, ...],
        Setting(
            Text("Comparable deals"),
            Text("Without deals there is no comparison method."),
            "table",
            example=[{"name": "A", "year": 2040, "price": 9000000, "units": 2000}],
        ),
    ] = ()
    basis: Annotated[
        Literal["connections", "km", "gaw"],
        Setting(
            Text("Deals are compared per"),
            Text("What the units of the deals and of this kavel are."),
            {
                "connections": Text("Connection"),
                "km": Text("Kilometre"),
                "gaw": Text("Euro of GAW"),
            },
            needs="deals",
        ),
    ] = "connections"
    units: Annotated[
        Positive | None,
        Setting(
            Text("This kavel's number of those units"),
            Text("Needed unless the deals are compared per euro of GAW."),
            "number",
            Text("Its GAW"),
            example=590,
            needs="deals",
        ),
    ] = None

    @model_validator(mode="after")
    def _has_units(self) -> Self:
        if self.deals and self.units is None and self.basis != "gaw":
            raise InputError(
                Text("this is missing. Give this kavel's number of kilometres.")
                if self.basis == "km"
                else Text("this is missing. Give this kavel's number of connections."),
                key="units",
            )
        return self


class TransferCosts(Model):
    transferor: Annotated[
        NonNegative,
        Setting(
            Text("Transferor's transfer costs"),
            Text("What the transferor pays at the handover, as for advice."),
            "euros",
        ),
    ] = 0.0
    transferee: Annotated[
        NonNegative,
        Setting(
            Text("Transferee's transfer costs"),
            Text("What the transferee pays at the handover, besides the price."),
            "euros",
        ),
    ] = 0.0
    cap: CostCap = None
    life: CostLife = 5
