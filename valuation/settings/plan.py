"""How to read a maintenance plan: the scenario's `[maintenance.plan_settings]`."""

from typing import Annotated

from pydantic import field_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text, quoted, suggestion
from valuation.settings.about import RECOGNISED, Setting
from valuation.settings.fields import Model, Positive
from valuation.settings.table_file import (
    CheckTotals,
    ChosenColumns,
    DecimalMark,
    Encoding,
    Separator,
    Where,
)

KINDS = ("maintenance", "backlog", "investment")
FIELDS = (
    *("code", "element", "description", "kind", "quantity", "unit", "unit_price", "cost"),
    *("first_year", "cycle", "last_year", "total"),
)


class PlanSettings(Model):
    """Each key means what it does for a register. A column named "" is not read."""

    sheet: Annotated[
        str | None,
        Setting(Text("Sheet"), Text("The sheet that holds the plan."), "text", RECOGNISED),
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
        return columns

    @field_validator("kinds")
    @classmethod
    def _known_kinds(cls, names: dict[str, str]) -> dict[str, str]:
        for name in names.values():
            if name not in KINDS:
                hint = suggestion(name, KINDS)
                raise InputError(Text("{name} is not a kind. {hint}", name=quoted(name), hint=hint))
        return names
