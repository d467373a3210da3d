"""The scenario's `[register]` table."""

import math
from collections.abc import Callable, Mapping
from typing import Annotated, Literal, Self

from pydantic import StrictBool, field_validator, model_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text, choose_from, quoted, suggestion
from valuation.base.words import folded
from valuation.reading.vocabulary import status_of
from valuation.settings.about import RECOGNISED, YES_OR_NO, Setting
from valuation.settings.categories import CATEGORIES, KINDS, recognise_category, row_kind
from valuation.settings.days import Date
from valuation.settings.fields import Amount, FilePath, Model, NonNegative, Positive, Year
from valuation.settings.table_file import (
    CheckTotals,
    ChosenColumns,
    DecimalMark,
    Encoding,
    Separator,
    Where,
    texts,
)

# Amounts on a row besides its cost.
SIDE_AMOUNTS = (
    *("credit", "subsidy", "bak", "additional_costs", "disposal", "residual"),
    *("opening", "additions", "transfers", "book_value", "accumulated_depreciation"),
)
FIELDS = (
    *("id", "description", "kavel", "category", "kind", "year", "amount", "life", "retired"),
    *("status", "in_service", "depreciation_rate", "method", "end_of_life", "life_unit"),
    *("yearly_depreciation", "extra_months", "sign", "quantity", *SIDE_AMOUNTS),
)
FIELD_LABELS = {
    "id": Text("Asset number"),
    "description": Text("Description"),
    "kavel": Text("Kavel"),
    "category": Text("Category"),
    "kind": Text("Kind"),
    "year": Text("Year of investment"),
    "amount": Text("Original cost"),
    "life": Text("Depreciation period"),
    "retired": Text("Date of retirement"),
    "status": Text("Status"),
    "in_service": Text("In service"),
    "depreciation_rate": Text("Depreciation rate"),
    "method": Text("Depreciation method"),
    "end_of_life": Text("End of the depreciation"),
    "yearly_depreciation": Text("Depreciation a year"),
    "life_unit": Text("Unit of lives"),
    "extra_months": Text("Months on top of the life"),
    "credit": Text("Credit amount"),
    "sign": Text("Debit or credit"),
    "quantity": Text("Number of pieces"),
    "subsidy": Text("Subsidy"),
    "bak": Text("BAK"),
    "additional_costs": Text("Additional costs"),
    "disposal": Text("Cost of disposals"),
    "residual": Text("Residual value"),
    "opening": Text("Opening cost"),
    "additions": Text("Additions"),
    "transfers": Text("Transfers between assets"),
    "book_value": Text("Book value"),
    "accumulated_depreciation": Text("Accumulated depreciation"),
}
# One of these gives the life, and the first goes before the others.
LIFE_FIELDS = ("life", "depreciation_rate", "method", "end_of_life", "yearly_depreciation")
STATUSES = {
    "in_service": Text("In service"),
    "retired": Text("Retired"),
    "under_construction": Text("Under construction"),
}
# A disposal takes a part out of an earlier row. A journal's depreciation is no cost at all.
ROW_KINDS = KINDS | {
    "disposal": Text("Disposal"),
    "depreciation": Text("Depreciation or another posting that is no cost"),
}
BALANCES = ("book_value", "accumulated_depreciation")


class BooksSettings(Model):
    """Figures from outside the export: the annual accounts or the trial balance."""

    date: Annotated[
        Date,
        Setting(
            Text("Balance sheet date"),
            Text("The day of which the annual accounts give these figures."),
            "date",
        ),
    ]
    book_value: Annotated[
        Amount | None,
        Setting(
            Text("Book value in the annual accounts"),
            Text("Of all assets in the register, in euros; before or after contributions."),
            "euros",
        ),
    ] = None
    cost: Annotated[
        Amount | None,
        Setting(
            Text("Cost in the annual accounts"),
            Text("What those assets cost when new, in euros."),
            "euros",
        ),
    ] = None

    @model_validator(mode="after")
    def _has_a_figure(self) -> Self:
        if self.book_value is None and self.cost is None:
            raise InputError(Text("expected the book value, the cost, or both."))
        return self


class RegisterSettings(Model):
    """Where the register is, how to read it, and which of its rows are this valuation's."""

    file: Annotated[
        FilePath | None,
        Setting(
            Text("File"),
            Text("A CSV file or a workbook; the path counts from the scenario's folder."),
            "file",
        ),
    ] = None
    kavel: Annotated[
        str | None,
        Setting(
            Text("Kavel"),
            Text("The kavel to value; needed when the register holds several."),
            "text",
            Text("Not named"),
            example="Noord",
        ),
    ] = None
    allocation: Annotated[
        dict[str, NonNegative] | None,
        Setting(
            Text("Allocation of rows without a kavel"),
            Text("Each kavel's share of those rows; the shares add up to 1."),
            "rate",
        ),
    ] = None
    building_pipes: Annotated[
        StrictBool,
        Setting(
            Text("In-building pipes count"),
            Text("Fakton hands them over; article 1.1 of the act excepts them."),
            YES_OR_NO,
        ),
    ] = True
    sheet: Annotated[
        str | tuple[str, ...] | None,
        Setting(
            Text("Sheet"),
            Text("The sheet that holds the register, or a list of sheets to read as one."),
            "text",
            RECOGNISED,
            listed="if_given",
        ),
    ] = None
    encoding: Encoding = None
    separator: Separator = None
    decimal: DecimalMark = None
    where: Where = {}
    columns: ChosenColumns = {}
    categories: Annotated[
        dict[str, str],
        Setting(
            Text("Own names of categories"),
            Text("Which category each name in your books stands for."),
            "category",
        ),
    ] = {}
    kinds: Annotated[
        dict[str, str],
        Setting(
            Text("Own names of kinds"),
            Text("Which kind of row each name in your books stands for."),
            "kind",
        ),
    ] = {}
    statuses: Annotated[
        dict[str, str],
        Setting(
            Text("Own names of statuses"),
            Text("Which status each name in your books stands for."),
            STATUSES,
            listed="if_given",
        ),
    ] = {}
    carry_down: Annotated[
        tuple[str, ...],
        Setting(
            Text("A blank cell repeats the one above, in"),
            Text("For columns that name a group on its first row only."),
            "text",
            listed="if_given",
        ),
    ] = ()
    amount_unit: Annotated[
        Positive | None,
        Setting(
            Text("Unit of amounts"),
            Text("1000 if the register's amounts are in thousands of euros."),
            "euros",
            RECOGNISED,
        ),
    ] = None
    life_unit: Annotated[
        Literal["years", "months"] | None,
        Setting(
            Text("Unit of lives"),
            Text("Whether the register gives its lives in years or in months."),
            {"years": Text("Years"), "months": Text("Months")},
            RECOGNISED,
        ),
    ] = None
    date_order: Annotated[
        Literal["day_first", "month_first"] | None,
        Setting(
            Text("Order in a date"),
            Text("Settles dates such as 03-04-2030, where the column itself does not."),
            {"day_first": Text("Day first"), "month_first": Text("Month first")},
            RECOGNISED,
            listed="if_given",
        ),
    ] = None
    two_digit_years_from: Annotated[
        Year | None,
        Setting(
            Text("Two-digit years count from"),
            Text("With 1950, years of two digits mean 1950 to 2049."),
            "year",
            listed="if_given",
        ),
    ] = None
    fiscal_year: Annotated[
        Literal["first", "last"] | None,
        Setting(
            Text("A fiscal year counts as"),
            Text("Whether 2009/10 is 2009 or 2010."),
            {"first": Text("Its first year"), "last": Text("Its last year")},
            listed="if_given",
        ),
    ] = None
    outside_by_words: Annotated[
        StrictBool | None,
        Setting(
            Text("Names show what is not handed over"),
            Text("Leaves out heat sources and office assets that have no recognised category."),
            YES_OR_NO,
            listed="if_given",
        ),
    ] = None
    lives_from_books: Annotated[
        StrictBool,
        Setting(
            Text("Missing lives follow from the book values"),
            Text("For an export without lives: each is its age divided by the share written off."),
            YES_OR_NO,
            listed="if_given",
        ),
    ] = False
    leave_out: Annotated[
        tuple[str, ...],
        Setting(
            Text("Lines that are left out"),
            Text("By number, or as Noord!4 in a workbook. Check them after each new export."),
            "text",
            listed="if_given",
        ),
    ] = ()
    check_totals: CheckTotals = True
    books: Annotated[
        BooksSettings | None,
        Setting(
            Text("Annual accounts"),
            Text("The register is held against these, which shows a wrong unit or half an export."),
            "table",
            example={"date": "31-12-2025", "book_value": 6_521_778},
            listed="if_given",
        ),
    ] = None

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
        return _as_keys(names, CATEGORIES, recognise_category, Text("not a category"))

    @field_validator("kinds")
    @classmethod
    def _known_kinds(cls, names: dict[str, str]) -> dict[str, str]:
        return _as_keys(names, ROW_KINDS, row_kind, Text("not a kind"))

    @field_validator("statuses")
    @classmethod
    def _known_statuses(cls, names: dict[str, str]) -> dict[str, str]:
        return _as_keys(names, STATUSES, status_of, Text("not a status"))

    @field_validator("leave_out", mode="before")
    @classmethod
    def _lines(cls, lines: object) -> object:
        return texts(lines) if lines else ()

    @field_validator("sheet", mode="before")
    @classmethod
    def _names_of_sheets(cls, sheet: object) -> object:
        return sheet if sheet is None or isinstance(sheet, str) else texts(sheet)

    @field_validator("allocation")
    @classmethod
    def _shares_add_up(cls, shares: dict[str, float] | None) -> dict[str, float] | None:
        if shares is not None and not math.isclose(sum(shares.values()), 1, abs_tol=1e-9):
            raise InputError(
                Text("expected shares that add up to 1, found {total}.", total=sum(shares.values()))
            )
        return shares


def _as_keys(
    names: dict[str, str],
    labels: Mapping[str, Text],
    recognise: Callable[[str], str | None],
    what: Text,
) -> dict[str, str]:
    """Turn each meaning into its key, whether it is typed as one, in English or in Dutch."""
    known = {folded(w): key for key, label in labels.items() for w in (key, label, label.to("nl"))}
    keys = {own: known.get(folded(name)) or recognise(name) or "" for own, name in names.items()}
    for own, key in keys.items():
        if key not in labels:
            name, hint = quoted(names[own]), choose_from(labels, names[own])
            raise InputError(Text("{name} is {what}. {hint}", name=name, what=what, hint=hint))
    return keys
