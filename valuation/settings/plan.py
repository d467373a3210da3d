"""How to read a maintenance plan: the scenario's `[maintenance.plan_settings]`."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, field_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text, quoted, suggestion
from valuation.base.words import folded
from valuation.settings.about import RECOGNISED, Setting
from valuation.settings.fields import Model, Positive, Rate
from valuation.settings.table_file import (
    CheckTotals,
    ChosenColumns,
    DecimalMark,
    Encoding,
    Separator,
    Where,
    texts,
)

KINDS = {
    "maintenance": Text("Maintenance"),
    "backlog": Text("Backlog"),
    "investment": Text("Investment"),
}
LINE_KINDS = KINDS | {"yearly": Text("Yearly maintenance"), "skip": Text("Skipped")}
FIELDS = {
    "code": Text("Code"),
    "element": Text("Element"),
    "description": Text("Description"),
    "kind": Text("Kind"),
    "quantity": Text("Quantity"),
    "unit": Text("Unit"),
    "unit_price": Text("Unit price"),
    "share": Text("Share of the quantity"),
    "cost": Text("Cost each time"),
    "yearly_cost": Text("Cost a year"),
    "backlog": Text("Backlog"),
    "first_year": Text("First year", context="of work"),
    "last_done": Text("Last done"),
    "cycle": Text("Cycle"),
    "cycle_unit": Text("Unit of cycles"),
    "last_year": Text("Last year", context="of work"),
    "total": Text("Total"),
    "years": Text("Amounts by year"),
}
CYCLE_UNITS = {
    "years": Text("Years"),
    "months": Text("Months"),
    "weeks": Text("Weeks"),
    "days": Text("Days"),
    "times_a_year": Text("Times a year"),
}
_IN_DUTCH = {"achterstallig": "backlog", "jaarlijks": "yearly", "overslaan": "skip"}


def _key_of(name: str, labels: dict[str, Text]) -> str:
    """Accept a kind's key, or its name in either language."""
    names = {folded(n): key for key, own in labels.items() for n in (key, own, own.to("nl"))}
    if (key := (_IN_DUTCH | names).get(folded(name), "")) not in labels:
        hint = suggestion(name, labels)
        raise InputError(Text("{name} is not a kind. {hint}", name=quoted(name), hint=hint))
    return key


def _lines_by_kind(given: object) -> object:
    if not isinstance(given, dict):
        return given
    lines: dict[str, tuple[str, ...]] = {}
    for name, own in given.items():
        key = _key_of(str(name), LINE_KINDS)
        lines[key] = (*lines.get(key, ()), *(texts(own) if own else ()))
    return lines


class PlanSettings(Model):
    """Each key means what it does for a register. A column named "" is not read."""

    sheet: Annotated[
        str | tuple[str, ...] | None,
        Setting(
            Text("Sheet"),
            Text("The sheet that holds the plan, or a list of sheets to read as one."),
            "text",
            RECOGNISED,
        ),
    ] = None
    columns: ChosenColumns = {}
    kinds: Annotated[
        dict[str, str],
        Setting(
            Text("Own names of kinds"),
            Text("Whether each name in your plan stands for maintenance, backlog or investment."),
            "text",
        ),
    ] = {}
    lines: Annotated[
        dict[str, tuple[str, ...]],
        BeforeValidator(_lines_by_kind),
        Setting(
            Text("Lines of each kind"),
            Text("The lines that are maintenance, yearly, backlog or investment, or are skipped."),
            "text",
        ),
    ] = {}
    replacements: Annotated[
        Literal["whole_assets", "all", "none"] | None,
        Setting(
            Text("Replacements that are investments"),
            Text("For work that only its wording shows to be a replacement."),
            {
                "whole_assets": Text("Those of whole assets"),
                "all": Text("All", context="replacements"),
                "none": Text("None", context="replacements"),
            },
            RECOGNISED,
        ),
    ] = None
    cycle_unit: Annotated[
        Literal["years", "months", "weeks", "days", "times_a_year"] | None,
        Setting(
            Text("Unit of cycles"),
            Text("What a cycle counts where it is a bare number."),
            CYCLE_UNITS,
            RECOGNISED,
        ),
    ] = None
    indexation: Annotated[
        Rate | None,
        Setting(
            Text("Indexation in the year columns"),
            Text("The yearly rise that is taken out of them; 0 reads them as they stand."),
            "rate",
            RECOGNISED,
        ),
    ] = None
    vat: Annotated[
        Rate | None,
        Setting(Text("VAT in the amounts"), Text("The rate that is taken out of them."), "rate"),
    ] = None
    where: Where = {}
    encoding: Encoding = None
    separator: Separator = None
    decimal: DecimalMark = None
    amount_unit: Annotated[
        Positive | None,
        Setting(
            Text("Unit of amounts"),
            Text("1000 if the plan's amounts are in thousands of euros."),
            "euros",
            RECOGNISED,
        ),
    ] = None
    check_totals: CheckTotals = True

    @field_validator("columns")
    @classmethod
    def _known_fields(cls, columns: dict[str, str]) -> dict[str, str]:
        for name in columns:
            if name not in FIELDS:
                raise InputError(
                    Text(
                        "{name} is not a plan's column. {hint}",
                        name=quoted(name),
                        hint=suggestion(name, FIELDS),
                    )
                )
        if columns.get("years"):
            raise InputError(Text("the year columns cannot be named, only left unread."))
        return columns

    @field_validator("kinds")
    @classmethod
    def _known_kinds(cls, names: dict[str, str]) -> dict[str, str]:
        return {own: _key_of(name, KINDS) for own, name in names.items()}
