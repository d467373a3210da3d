"""The scenario's `[[adjustments]]`: an appraiser's changes to rows of the register."""

import datetime
from typing import Annotated, NamedTuple, Self

from pydantic import Field, StrictBool, StrictInt, field_validator, model_validator

from valuation.base.errors import InputError, Place
from valuation.base.messages import Text, one_of
from valuation.settings.about import RECOGNISED, YES_OR_NO, Setting
from valuation.settings.days import YearOrDate
from valuation.settings.fields import Amount, FilePath, Life, Model
from valuation.settings.keys import named
from valuation.settings.names import CategoryKey, KindKey, Label
from valuation.settings.table_file import DecimalMark, Encoding, Separator

CHANGEABLE = ("amount", "life", "category", "kind", "kavel", "retired")


class Adjustment(Model):
    """Which rows it is about, what changes, and why."""

    id: Annotated[
        Label | None,
        Setting(Text("Asset number"), Text("The asset's number in the register."), "text"),
    ] = None
    line: Annotated[
        Annotated[StrictInt, Field(ge=1)] | None,
        Setting(
            Text("Line"),
            Text("The row's line in the register, for a row without a number of its own."),
            "whole",
        ),
    ] = None
    sheet: Annotated[
        Label | None,
        Setting(
            Text("Sheet"),
            Text("The sheet that the row is on, when the register has several."),
            "text",
        ),
    ] = None
    all_matches: Annotated[
        StrictBool,
        Setting(
            Text("Every row that matches"),
            Text("If not, an adjustment that matches several rows is an error."),
            YES_OR_NO,
        ),
    ] = False
    exclude: Annotated[
        StrictBool,
        Setting(Text("Leave out"), Text("The row is no part of the handover."), YES_OR_NO),
    ] = False
    amount: Annotated[
        Amount | None,
        Setting(
            Text("Original cost"), Text("The amount in place of the register's, in euros."), "euros"
        ),
    ] = None
    life: Annotated[
        Life | None,
        Setting(
            Text("Depreciation period"),
            Text("The life that the row should have had from the start."),
            "years",
        ),
    ] = None
    category: Annotated[
        CategoryKey | None,
        Setting(Text("Category"), Text("The category in place of the register's."), "category"),
    ] = None
    kind: Annotated[
        KindKey | None, Setting(Text("Kind"), Text("The kind in place of the register's."), "kind")
    ] = None
    kavel: Annotated[
        Label | None, Setting(Text("Kavel"), Text("The kavel that the row belongs to."), "text")
    ] = None
    retired: Annotated[
        YearOrDate | None,
        Setting(
            Text("Date of retirement"),
            Text("The year or the date on which the asset was taken out of service."),
            "year",
        ),
    ] = None
    reason: Annotated[
        Label,
        Setting(Text("Reason"), Text("Why the row is adjusted; the report shows it."), "text"),
    ]

    @property
    def changes(self) -> dict[str, object]:
        """The new figures, by the name of the register's column."""
        return {name: new for name in CHANGEABLE if (new := getattr(self, name)) is not None}

    @field_validator("reason")
    @classmethod
    def _is_given(cls, reason: str) -> str:
        if not reason:
            raise InputError(Text("an adjustment needs a reason, which the report shows."))
        return reason

    @model_validator(mode="after")
    def _names_a_row_and_a_change(self) -> Self:
        if not self.id and self.line is None:
            raise InputError(
                Text(
                    "name the row by its {id} or its {line}.", id=_named("id"), line=_named("line")
                )
            )
        if self.exclude and self.changes:
            raise InputError(
                Text(
                    "a row that is left out by {exclude} cannot also be changed.",
                    exclude=_named("exclude"),
                ),
                key=next(iter(self.changes)),
            )
        if not (self.exclude or self.changes):
            raise InputError(
                Text(
                    "this changes nothing. Choose {exclude}, or give {keys}.",
                    keys=one_of(map(_named, CHANGEABLE)),
                    exclude=_named("exclude"),
                )
            )
        return self


def _named(key: str) -> Text:
    return named(Adjustment, key, under="adjustments")


class Entry(NamedTuple):
    """An adjustment, and where it is written: in words, and for an error."""

    adjustment: Adjustment
    place: Text
    where: Place
    month_first: datetime.date | None = None  # Its `retired`, if that may also be read so.

    def in_order(self, order: str | None) -> "Entry":
        if not (order and self.month_first):
            return self
        changes = {"retired": self.month_first} if order == "month_first" else {}
        return Entry(self.adjustment.model_copy(update=changes), self.place, self.where)


class AdjustmentsTable(Model):
    """A file with an adjustment on each line."""

    file: Annotated[
        FilePath,
        Setting(
            Text("File"),
            Text("A CSV file or a workbook; the path counts from the scenario's folder."),
            "file",
        ),
    ]
    sheet: Annotated[
        Label | None,
        Setting(Text("Sheet"), Text("The sheet that holds the adjustments."), "text", RECOGNISED),
    ] = None
    encoding: Encoding = None
    separator: Separator = None
    decimal: DecimalMark = None
