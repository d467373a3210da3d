"""The scenario's `[register]` table."""

import math
from typing import Annotated, Literal

from pydantic import BeforeValidator, StrictBool, field_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text, choose_from, quoted, suggestion
from valuation.settings.categories import CATEGORIES, KINDS, recognise_category, recognise_kind
from valuation.settings.fields import FilePath, Model, NonNegative, Positive, Year

# Amounts on a row besides its cost.
SIDE_AMOUNTS = (
    *("subsidy", "bak", "additional_costs", "disposal", "residual"),
    *("opening", "additions", "transfers", "book_value", "accumulated_depreciation"),
)
FIELDS = (
    *("id", "description", "kavel", "category", "kind", "year", "amount", "life", "retired"),
    *("status", "in_service", "depreciation_rate", "method", *SIDE_AMOUNTS),
)
STATUSES = ("in_service", "retired", "under_construction")
# A row of kind "disposal" takes a part out of an earlier row.
ROW_KINDS = (*KINDS, "disposal")
BALANCES = ("book_value", "accumulated_depreciation")


def _texts(given: object) -> tuple[str, ...]:
    """One cell or several. A cost centre or a sheet may well be called 100."""
    cells = given if isinstance(given, list | tuple) else [given]
    if not cells or not all(isinstance(cell, str | int) for cell in cells):
        raise InputError(
            Text('expected a text, or a list of them, as in "Noord" or ["Noord", "Zuid"].')
        )
    return tuple(map(str, cells))


def _lists_of_cells(where: object) -> object:
    if not isinstance(where, dict):
        return where
    return {header: _texts(cells) for header, cells in where.items()}


# The cells that select a row, by header.
Where = Annotated[dict[str, tuple[str, ...]], BeforeValidator(_lists_of_cells)]


class RegisterSettings(Model):
    """Where the register is, how to read it, and which of its rows are this valuation's."""

    file: FilePath | None = None
    kavel: str | None = None
    allocation: dict[str, NonNegative] | None = None
    building_pipes: StrictBool = True
    columns: dict[str, str] = {}
    categories: dict[str, str] = {}
    kinds: dict[str, str] = {}
    statuses: dict[str, str] = {}
    where: Where = {}
    carry_down: tuple[str, ...] = ()
    sheet: str | tuple[str, ...] | None = None
    encoding: str | None = None
    separator: Literal[",", ";", "\t", "|"] | None = None
    decimal: Literal[",", "."] | None = None
    amount_unit: Positive | None = None
    life_unit: Literal["years", "months"] | None = None
    date_order: Literal["day_first", "month_first"] | None = None
    two_digit_years_from: Year | None = None
    check_totals: StrictBool = True

    @field_validator("columns")
    @classmethod
    def _known_fields(cls, columns: dict[str, str]) -> dict[str, str]:
        for name in columns:
            if name not in FIELDS:
                raise InputError(
                    Text(
                        "{name} is not a register's column. {hint}",
                        name=quoted(name),
                        hint=suggestion(name, FIELDS),
                    )
                )
        return columns

    @field_validator("categories")
    @classmethod
    def _known_categories(cls, names: dict[str, str]) -> dict[str, str]:
        for name in names.values():
            if not recognise_category(name):
                raise InputError(
                    Text(
                        "{name} is not a category. {hint}",
                        name=quoted(name),
                        hint=choose_from(CATEGORIES, name),
                    )
                )
        return {own: recognise_category(name) or name for own, name in names.items()}

    @field_validator("kinds")
    @classmethod
    def _known_kinds(cls, names: dict[str, str]) -> dict[str, str]:
        for name in names.values():
            if not recognise_kind(name) and name not in ROW_KINDS:
                raise InputError(
                    Text(
                        "{name} is not a kind. {hint}",
                        name=quoted(name),
                        hint=choose_from(KINDS | {"disposal": Text("Disposal")}, name),
                    )
                )
        return {own: recognise_kind(name) or name for own, name in names.items()}

    @field_validator("statuses")
    @classmethod
    def _known_statuses(cls, names: dict[str, str]) -> dict[str, str]:
        for name in names.values():
            if name not in STATUSES:
                raise InputError(
                    Text(
                        "{name} is not a status. {hint}",
                        name=quoted(name),
                        hint=suggestion(name, STATUSES),
                    )
                )
        return names

    @field_validator("sheet", mode="before")
    @classmethod
    def _names_of_sheets(cls, sheet: object) -> object:
        return sheet if sheet is None or isinstance(sheet, str) else _texts(sheet)

    @field_validator("allocation")
    @classmethod
    def _shares_add_up(cls, shares: dict[str, float] | None) -> dict[str, float] | None:
        if shares is not None and not math.isclose(sum(shares.values()), 1, abs_tol=1e-9):
            raise InputError(
                Text("expected shares that add up to 1, found {total}.", total=sum(shares.values()))
            )
        return shares
