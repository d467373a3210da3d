"""The keys that say how to read a table, alike for a register, a plan and adjustments."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, StrictBool

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.settings.about import RECOGNISED, YES_OR_NO, Setting


def texts(given: object) -> tuple[str, ...]:
    """Accept one cell or several. A cost centre or a sheet may well be called 100."""
    cells = given if isinstance(given, list | tuple) else [given]
    if not cells or not all(isinstance(cell, str | int) for cell in cells):
        raise InputError(
            Text('expected a text, or a list of them, as in "Noord" or ["Noord", "Zuid"].')
        )
    return tuple(map(str, cells))


def _lists_of_cells(where: object) -> object:
    if not isinstance(where, dict):
        return where
    return {header: texts(cells) for header, cells in where.items()}


Where = Annotated[
    dict[str, tuple[str, ...]],
    BeforeValidator(_lists_of_cells),
    Setting(
        Text("Only the rows with"),
        Text("Keeps the rows with this cell in a column, and leaves the others out."),
        "text",
        listed="if_given",
    ),
]
Encoding = Annotated[
    str | None,
    Setting(
        Text("Encoding"),
        Text("Give it when letters come out wrong, such as cp1252."),
        "text",
        RECOGNISED,
        listed="if_given",
    ),
]
Separator = Annotated[
    Literal[",", ";", "\t", "|"] | None,
    Setting(
        Text("Separator"),
        Text("The mark between the columns of a text file."),
        {
            ",": Text("Comma"),
            ";": Text("Semicolon"),
            "\t": Text("Tab"),
            "|": Text("Vertical bar"),
        },
        RECOGNISED,
        listed="if_given",
    ),
]
DecimalMark = Annotated[
    Literal[",", "."] | None,
    Setting(
        Text("Decimal mark"),
        Text("Settles the numbers that have two readings."),
        {",": Text("Comma"), ".": Text("Point")},
        RECOGNISED,
        listed="if_given",
    ),
]
CheckTotals = Annotated[
    StrictBool,
    Setting(
        Text("Totals in the file are checked"),
        Text("If not, a total that does not match is a warning instead of an error."),
        YES_OR_NO,
    ),
]
ChosenColumns = Annotated[
    dict[str, str],
    Setting(
        Text("Columns read"),
        Text("For each field, the header of its column, where that is not recognised."),
        "text",
        RECOGNISED,
    ),
]
