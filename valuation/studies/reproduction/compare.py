"""Each printed cell beside the engine's figure."""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from valuation.base.errors import InputError
from valuation.base.messages import Text, quoted
from valuation.studies.reproduction.slips import SLIPS
from valuation.studies.reproduction.tables import TABLES, Cells, tariffs_beside_table_33
from valuation.wacc.reproduction import Figure, reproduce_wacc

_PRINTED = Path(__file__).parents[2] / "data" / "fakton-2023-tables.csv"
# From the text of annex II, "Afweging 4". They are no cells, so they are counted apart.
IN_TEXT = "33-text"
_IN_THE_TEXT = {"Tarief overdragende partij": "110", "Tarief overnemende partij": "99"}


@dataclass(frozen=True)
class PrintedCell:
    table: str
    row: str
    column: str
    printed: str
    unit: str
    computed: float
    status: Literal["match", "slip", "mismatch"]
    cause: Text | None


@dataclass(frozen=True)
class Reproduction:
    """Fakton's cells, the figures in its text, and the published WACCs."""

    cells: list[PrintedCell]
    in_text: list[PrintedCell]
    wacc: list[Figure]

    @property
    def passed(self) -> bool:
        statuses = [cell.status for cell in self.cells + self.in_text]
        return "mismatch" not in statuses + [figure.status for figure in self.wacc]


def reproduce(only: str | None = None) -> Reproduction:
    """`only` is one of Fakton's tables, or "wacc"."""
    return Reproduction(
        [] if only == "wacc" else compare_tables(only),
        compare_text() if only in (None, "33") else [],
        reproduce_wacc() if only in (None, "wacc") else [],
    )


def compare_tables(only: str | None = None) -> list[PrintedCell]:
    if only is not None and only not in TABLES:
        raise InputError(
            Text("Table {only}: expected 1 to 36, 1-kostenopbouw or wacc.", only=quoted(only))
        )
    computed = {name: build() for name, build in TABLES.items() if only in (None, name)}
    with _PRINTED.open(encoding="utf-8", newline="") as file:
        printed = [cell for cell in csv.DictReader(file) if cell["table"] in computed]
    return [_compare(computed[cell["table"]], **cell) for cell in printed]


def compare_text() -> list[PrintedCell]:
    computed = tariffs_beside_table_33()
    return [_compare(computed, IN_TEXT, row, "", text, "eur") for row, text in _IN_THE_TEXT.items()]


def prints_as(figure: float, printed: str) -> bool:
    """Whether the figure is within half a unit of the last printed digit."""
    decimals = len(printed.partition(".")[2])
    return bool(abs(figure - float(printed)) <= 0.5 * 10**-decimals)


def _compare(
    cells: Cells, table: str, row: str, column: str, printed: str, unit: str
) -> PrintedCell:
    computed = float(cells[row, column])
    if prints_as(computed, printed):
        return PrintedCell(table, row, column, printed, unit, computed, "match", None)
    slip = SLIPS.get((table, row, column))
    if slip and prints_as(computed, slip.right) and prints_as(slip.remake(), printed):
        return PrintedCell(table, row, column, printed, unit, computed, "slip", slip.cause)
    return PrintedCell(table, row, column, printed, unit, computed, "mismatch", None)
