"""Each printed cell beside the engine's figure."""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from valuation.errors import InputError
from valuation.messages import Text, quoted
from valuation.studies.reproduction.slips import SLIPS
from valuation.studies.reproduction.tables import TABLES, Cells, tariffs_beside_table_33

_PRINTED = Path(__file__).parents[2] / "data" / "fakton-2023-tables.csv"
# From the text of annex II, "Afweging 4". They are no cells, so they are counted apart.
_IN_THE_TEXT = {"Tarief overdragende partij": "110", "Tarief overnemende partij": "99"}


@dataclass(frozen=True)
class Cell:
    table: str
    row: str
    column: str
    printed: str
    unit: str
    computed: float
    status: Literal["match", "slip", "mismatch"]
    cause: str | None


def compare_tables(only: str | None = None) -> list[Cell]:
    if only is not None and only not in TABLES:
        raise InputError(
            Text("Table {only}: expected 1 to 36, 1-kostenopbouw or wacc.", only=quoted(only))
        )
    computed = {name: build() for name, build in TABLES.items() if only in (None, name)}
    with _PRINTED.open(encoding="utf-8", newline="") as file:
        printed = [cell for cell in csv.DictReader(file) if cell["table"] in computed]
    return [_compare(computed[cell["table"]], **cell) for cell in printed]


def compare_text() -> list[Cell]:
    computed = tariffs_beside_table_33()
    return [
        _compare(computed, "33-text", row, "", text, "eur") for row, text in _IN_THE_TEXT.items()
    ]


def prints_as(figure: float, printed: str) -> bool:
    """Whether the figure is within half a unit of the last printed digit."""
    decimals = len(printed.partition(".")[2])
    return bool(abs(figure - float(printed)) <= 0.5 * 10**-decimals)


def _compare(cells: Cells, table: str, row: str, column: str, printed: str, unit: str) -> Cell:
    computed = float(cells[row, column])
    if prints_as(computed, printed):
        return Cell(table, row, column, printed, unit, computed, "match", None)
    slip = SLIPS.get((table, row, column))
    if slip and prints_as(computed, slip.right) and prints_as(slip.remake(), printed):
        return Cell(table, row, column, printed, unit, computed, "slip", slip.cause)
    return Cell(table, row, column, printed, unit, computed, "mismatch", None)
