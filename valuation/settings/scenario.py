"""The scenario: everything that one valuation assumes. docs/settings.md lists each key."""

import datetime
import warnings
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Self

from pydantic import field_validator, model_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text, quoted
from valuation.settings.about import Setting
from valuation.settings.adjustment import Adjustment, AdjustmentsTable
from valuation.settings.assets import Asset
from valuation.settings.business_case import BusinessCaseSettings
from valuation.settings.categories import LEGAL_GROUNDS, LegalGround
from valuation.settings.connections import Connections
from valuation.settings.days import Date, with_year_of_date
from valuation.settings.engagement import Engagement, FreeText, sources_by_path
from valuation.settings.fields import Model, Table, Year
from valuation.settings.keys import named
from valuation.settings.maintenance import Maintenance
from valuation.settings.parties import TRANSFER_COSTS, Comparison, Parties, TransferCosts
from valuation.settings.price_rule import PriceRule
from valuation.settings.register import RegisterSettings
from valuation.settings.regulated import (
    ChosenConventions,
    Format,
    Name,
    RegulatedFile,
    load_regulated,
)
from valuation.settings.regulation import RegulationTable
from valuation.settings.uncertainty import Uncertainty

# Every pydantic model inherits a `register` method from ABCMeta, which nothing here calls.
warnings.filterwarnings("ignore", 'Field name "register" in "Scenario" shadows', UserWarning)


# A kavel may have its own of each of these.
_TRANSFER_YEAR = Setting(
    Text("Transfer year"), Text("The handover is at the end of this year."), "year"
)
_TRANSFER_DATE = Setting(
    Text("Transfer date"),
    Text("The handover is at the end of this day; give it in place of the year."),
    "date",
    Text("31 December"),
    usual=True,
    listed="never",
)
_CONNECTIONS = Setting(
    Text("Connections"), Text("The functional correction: income follows the connections."), "table"
)
_MAINTENANCE = Setting(
    Text("Maintenance"),
    Text(
        "The technical correction: what tariffs allow for maintenance, against what it will cost."
    ),
    "table",
)
_COMPARISON = Setting(
    Text("Comparison with deals"),
    Text("The comparison method: a price from the sales of other networks."),
    "table",
)
_BUSINESS_CASE = Setting(
    Text("Business case"),
    Text("What the company plans, beyond the rows that it already has."),
    "table",
)


class Kavel(Model):
    """What differs for one kavel of a company. Each table replaces the scenario's own."""

    transfer_year: Annotated[Year | None, _TRANSFER_YEAR] = None
    transfer_date: Annotated[Date | None, _TRANSFER_DATE] = None
    connections: Annotated[Connections | None, _CONNECTIONS] = None
    maintenance: Annotated[Maintenance | None, _MAINTENANCE] = None
    comparison: Annotated[Comparison | None, _COMPARISON] = None
    transfer_costs: Annotated[TransferCosts | None, TRANSFER_COSTS] = None
    business_case: Annotated[BusinessCaseSettings | None, _BUSINESS_CASE] = None

    _has_its_year = model_validator(mode="before")(with_year_of_date)


class Scenario(RegulatedFile):
    """One valuation's inputs. Tables may be given as dictionaries, with the file's keys.

    >>> Scenario(
    ...     transfer_year=2030,
    ...     assets=[{"year": 2023, "amount": 1000, "life": 15}],
    ...     regulation={"wacc": "6%"},
    ... ).regulation.wacc
    0.06
    """

    format: Format = 1
    name: Name = ""
    transfer_year: Annotated[Year, _TRANSFER_YEAR]
    transfer_date: Annotated[Date | None, _TRANSFER_DATE] = None
    legal_ground: Annotated[
        LegalGround,
        Setting(
            Text("Legal ground"),
            Text("What is handed over under the Wet collectieve warmte; it decides the article."),
            LEGAL_GROUNDS,
        ),
    ] = "kavel"
    conventions: ChosenConventions = "standard"
    register: Annotated[
        RegisterSettings | None,
        Setting(
            Text("Register"),
            Text("Where the register is, how to read it, and which rows count."),
            "table",
        ),
    ] = None
    assets: Annotated[
        tuple[Asset, ...],
        Setting(
            Text("Assets"),
            Text("Rows in the scenario itself, instead of a register or beside one."),
            "table",
        ),
    ] = ()
    adjustments: Annotated[
        tuple[Adjustment, ...],
        Setting(
            Text("Adjustments"),
            Text(
                "The appraiser's changes to rows of the register; the file itself stays as it is."
            ),
            "table",
        ),
    ] = ()
    adjustments_table: Annotated[
        AdjustmentsTable | None,
        Setting(
            Text("Table of adjustments"), Text("A file with an adjustment on each line."), "table"
        ),
    ] = None
    regulation: RegulationTable
    connections: Annotated[Connections, _CONNECTIONS] = Connections.model_construct()
    maintenance: Annotated[Maintenance, _MAINTENANCE] = Maintenance.model_construct()
    parties: Annotated[
        Parties,
        Setting(Text("Parties"), Text("What the transferor and the transferee require."), "table"),
    ] = Parties.model_construct()
    comparison: Annotated[Comparison, _COMPARISON] = Comparison.model_construct()
    transfer_costs: Annotated[TransferCosts, TRANSFER_COSTS] = TransferCosts.model_construct()
    kavels: Annotated[
        dict[str, Kavel],
        Setting(
            Text("Settings by kavel"),
            Text("What differs for one kavel; each table replaces the scenario's own."),
            "table",
        ),
    ] = {}
    business_case: Annotated[BusinessCaseSettings, _BUSINESS_CASE] = (
        BusinessCaseSettings.model_construct()
    )
    uncertainty: Annotated[
        Uncertainty,
        Setting(
            Text("Uncertainty"),
            Text("For the simulation: a distribution for each uncertain setting."),
            "table",
        ),
    ] = {}
    draft: Annotated[
        PriceRule | None,
        Setting(
            Text("Draft rule"),
            Text("A price as a draft AMvB sets it, shown beside the other methods."),
            "table",
        ),
    ] = None
    accept: Annotated[
        dict[str, str],
        Setting(
            Text("Accepted questions"),
            Text("Closes a question: give its key, and the reason why it is right as it stands."),
            "text",
            listed="if_given",
        ),
    ] = {}
    engagement: Annotated[
        Engagement,
        Setting(
            Text("Engagement"),
            Text("Who asked for the valuation and on what terms; it changes no figure."),
            "table",
        ),
    ] = Engagement.model_construct()
    sources: Annotated[
        dict[str, FreeText],
        Setting(
            Text("Sources"),
            Text("For the path of a setting: where its figure comes from."),
            "text",
            listed="never",
        ),
    ] = {}

    _has_its_year = model_validator(mode="before")(with_year_of_date)

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            format: int = ...,
            name: str = ...,
            transfer_year: int = ...,
            transfer_date: datetime.date | str | None = ...,
            legal_ground: str = ...,
            conventions: str = ...,
            register: Table | None = ...,
            assets: Sequence[Table] = ...,
            adjustments: Sequence[Table] = ...,
            adjustments_table: Table | None = ...,
            regulation: Table,
            connections: Table = ...,
            maintenance: Table = ...,
            parties: Table = ...,
            comparison: Table = ...,
            transfer_costs: Table = ...,
            kavels: Mapping[str, Table] = ...,
            business_case: Table = ...,
            uncertainty: Mapping[str, Table] = ...,
            draft: Table | None = ...,
            accept: Mapping[str, str] = ...,
            engagement: Table = ...,
            sources: Mapping[str, object] = ...,
        ) -> None: ...

    @field_validator("sources", mode="before")
    @classmethod
    def _each_is_of_a_setting(cls, sources: object) -> object:
        return sources_by_path(sources, cls)

    @field_validator("accept")
    @classmethod
    def _each_has_a_reason(cls, reasons: dict[str, str]) -> dict[str, str]:
        for about, reason in reasons.items():
            if not reason.strip():
                raise InputError(
                    Text("{about} needs a reason, which the report shows.", about=quoted(about))
                )
        return reasons

    @model_validator(mode="after")
    def _draft_can_be_priced(self) -> Self:
        tables = [self.comparison, *(k.comparison for k in self.kavels.values() if k.comparison)]
        if self.draft and self.draft.method == "comparison" and not all(t.deals for t in tables):
            raise InputError(
                Text("this needs {other}.", other=named(Scenario, "comparison.deals")),
                key="draft.method",
                found="comparison",
            )
        return self


def load(path: str | PathLike[str]) -> Scenario:
    """Read a scenario file. Paths in it count from the file's folder."""
    return load_regulated(Path(path), Scenario)
