"""The scenario's `[[adjustments]]`: an appraiser's changes to rows of the register."""

import datetime
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, StrictBool, StrictInt, field_validator, model_validator

from valuation.base.errors import InputError, Place
from valuation.base.messages import Text, one_of
from valuation.settings.days import YearOrDate
from valuation.settings.fields import Amount, FilePath, Life, Model
from valuation.settings.index import setting
from valuation.settings.names import CategoryKey, KindKey, Label

CHANGEABLE = ("amount", "life", "category", "kind", "kavel", "retired")


class Adjustment(Model):
    """Which rows it is about, what changes, and why."""

    id: Label | None = None
    line: Annotated[StrictInt, Field(ge=1)] | None = None
    sheet: Label | None = None
    all_matches: StrictBool = False
    exclude: StrictBool = False
    amount: Amount | None = None
    life: Life | None = None
    category: CategoryKey | None = None
    kind: KindKey | None = None
    kavel: Label | None = None
    retired: YearOrDate | None = None
    reason: Label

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
            raise InputError(Text("name the row by its `id` or its `line`."))
        if self.exclude and self.changes:
            raise InputError(
                Text(
                    "a row that is left out by {exclude} cannot also be changed.",
                    exclude=setting("adjustments.exclude"),
                ),
                key=next(iter(self.changes)),
            )
        if not (self.exclude or self.changes):
            raise InputError(
                Text(
                    "this changes nothing. Give exclude = true, or {keys}.", keys=one_of(CHANGEABLE)
                )
            )
        return self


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

    file: FilePath
    sheet: Label | None = None
    encoding: str | None = None
    separator: Literal[",", ";", "\t", "|"] | None = None
    decimal: Literal[",", "."] | None = None
