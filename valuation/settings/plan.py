"""How to read a maintenance plan: the scenario's `[maintenance.plan_settings]`."""

from typing import Literal

from pydantic import StrictBool, field_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text, quoted, suggestion
from valuation.settings.fields import Model, Positive
from valuation.settings.register import Where

KINDS = ("maintenance", "backlog", "investment")
FIELDS = (
    *("code", "element", "description", "kind", "quantity", "unit", "unit_price", "cost"),
    *("first_year", "cycle", "last_year", "total"),
)


class PlanSettings(Model):
    """Each key means what it does for a register. A column named "" is not read."""

    sheet: str | None = None
    columns: dict[str, str] = {}
    kinds: dict[str, str] = {}
    where: Where = {}
    encoding: str | None = None
    separator: Literal[",", ";", "\t", "|"] | None = None
    decimal: Literal[",", "."] | None = None
    amount_unit: Positive | None = None
    check_totals: StrictBool = True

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
