"""The scenario's `[[assets]]`: rows that stand in the file itself."""

import datetime
from typing import Annotated, Self

from pydantic import field_validator, model_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.settings.about import Setting
from valuation.settings.categories import recognise_category
from valuation.settings.days import YearOrDate, year_of
from valuation.settings.fields import Amount, Life, Model
from valuation.settings.names import KindKey, Label


class Asset(Model):
    """One register row, written in the scenario itself."""

    year: Annotated[
        YearOrDate,
        Setting(
            Text("Year of investment"),
            Text("The year or the date of the investment or the contribution."),
            "year",
        ),
    ]
    amount: Annotated[
        Amount,
        Setting(
            Text("Original cost"),
            Text("What the asset cost when new, or what was received."),
            "euros",
        ),
    ]
    life: Annotated[
        Life | None,
        Setting(
            Text("Depreciation period"),
            Text("The years in which it is depreciated; 0 is not depreciated."),
            "years",
        ),
    ] = None
    category: Annotated[
        Label,
        Setting(
            Text("Category"), Text("What sort of asset it is, such as a delivery set."), "category"
        ),
    ] = ""
    kind: Annotated[
        KindKey,
        Setting(Text("Kind"), Text("An investment, a start-GAW, a subsidy or a BAK."), "kind"),
    ] = "investment"
    id: Annotated[
        Label, Setting(Text("Asset number"), Text("The asset's number in your own books."), "text")
    ] = ""
    description: Annotated[
        Label, Setting(Text("Description"), Text("Your own words for the asset."), "text")
    ] = ""
    kavel: Annotated[
        Label, Setting(Text("Kavel"), Text("The kavel that the row belongs to."), "text")
    ] = ""
    retired: Annotated[
        YearOrDate | None,
        Setting(
            Text("Date of retirement"),
            Text("The year or the date on which the asset was taken out of service."),
            "year",
        ),
    ] = None

    @field_validator("category")
    @classmethod
    def _known_name(cls, name: str) -> str:
        return recognise_category(name) or name

    @model_validator(mode="after")
    def _retires_after_it_starts(self) -> Self:
        start, end = self.year, self.retired
        if isinstance(start, datetime.date) and isinstance(end, datetime.date):
            too_early = end < start
        else:
            too_early = end is not None and year_of(end) < year_of(start)
        if too_early:
            raise InputError(
                Text("expected {year} or later.", year=start), key="retired", found=end
            )
        return self
