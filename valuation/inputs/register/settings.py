"""The scenario's `[register]` table."""

import math
from typing import Literal

from pydantic import StrictBool, field_validator

from valuation.fields import FilePath, Model, NonNegative, Positive, Year
from valuation.inputs.categories import CATEGORIES, KINDS, recognise_category, recognise_kind
from valuation.text import quoted, suggestion

FIELDS = ("id", "description", "kavel", "category", "kind", "year", "amount", "life", "retired")


class RegisterSettings(Model):
    """Where the register is, how to read it, and which of its rows are this valuation's."""

    file: FilePath | None = None
    kavel: str | None = None
    allocation: dict[str, NonNegative] | None = None
    building_pipes: StrictBool = True
    columns: dict[str, str] = {}
    categories: dict[str, str] = {}
    kinds: dict[str, str] = {}
    sheet: str | None = None
    encoding: str | None = None
    separator: Literal[",", ";", "\t", "|"] | None = None
    decimal: Literal[",", "."] | None = None
    amount_unit: Positive | None = None
    life_unit: Literal["years", "months"] | None = None
    two_digit_years_from: Year | None = None
    check_totals: StrictBool = True

    @field_validator("columns")
    @classmethod
    def _known_fields(cls, columns: dict[str, str]) -> dict[str, str]:
        for name in columns:
            if name not in FIELDS:
                raise ValueError(
                    f"{quoted(name)} is not a register's column. {suggestion(name, FIELDS)}"
                )
        return columns

    @field_validator("categories")
    @classmethod
    def _known_categories(cls, names: dict[str, str]) -> dict[str, str]:
        for name in names.values():
            if not recognise_category(name):
                raise ValueError(
                    f"{quoted(name)} is not a category. {suggestion(name, CATEGORIES)}"
                )
        return {own: recognise_category(name) or name for own, name in names.items()}

    @field_validator("kinds")
    @classmethod
    def _known_kinds(cls, names: dict[str, str]) -> dict[str, str]:
        for name in names.values():
            if not recognise_kind(name):
                raise ValueError(f"{quoted(name)} is not a kind. {suggestion(name, KINDS)}")
        return {own: recognise_kind(name) or name for own, name in names.items()}

    @field_validator("allocation")
    @classmethod
    def _shares_add_up(cls, shares: dict[str, float] | None) -> dict[str, float] | None:
        if shares is not None and not math.isclose(sum(shares.values()), 1, abs_tol=1e-9):
            raise ValueError(f"expected shares that add up to 1, found {sum(shares.values()):g}")
        return shares
