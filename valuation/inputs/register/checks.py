"""Where the steps of reading a register report their refusals, questions and warnings."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from valuation.finance.arrays import Floats
from valuation.inputs.register.settings import RegisterSettings
from valuation.questions import ask
from valuation.reading.column import Column, Mask
from valuation.reading.problems import Problems
from valuation.reading.table import Table
from valuation.text import Text, euros, listing, number

_LINES_SHOWN = 5


class Stake(NamedTuple):
    """Some rows in words, as "2 rows (lines 4, 9), together EUR 1,200", and their euros."""

    rows: Text
    euros: float


@dataclass(frozen=True)
class Checks:
    """`assets` marks the rows that the checks apply to."""

    table: Table
    settings: RegisterSettings
    assets: Mask
    problems: Problems
    warnings: list[Text]

    def refuse(self, column: Column, rows: Mask, reason: str) -> None:
        if rows.any():
            self.problems.add(column, rows & self.assets, reason)

    def warn(self, en: str, nl: str) -> None:
        self.warnings.append(Text(en, nl))

    def ask(self, en: str, nl: str, *, about: str, euros: float | None = None) -> None:
        self.warnings.append(ask(en, nl, about=about, euros=euros))

    def first(self, column: Column, rows: Mask) -> tuple[int, str] | None:
        """The line and the cell of the first asset among these rows."""
        if not rows.any() or not (rows := rows & self.assets).any():
            return None
        return int(self.table.lines[rows.argmax()]), column[rows.argmax()]

    def stake(self, rows: Mask, amounts: Floats) -> Stake:
        total = float(np.nansum(np.abs(amounts[rows])))
        count = int(rows.sum())
        lines = listing(self.table.lines[rows][: _LINES_SHOWN + 1], _LINES_SHOWN)
        if count == 1:
            text = Text("line {lines} ({total})", lines=lines, total=euros(total))
        else:
            text = Text(
                "{count} rows (lines {lines}; together {total})",
                count=number(count),
                lines=lines,
                total=euros(total),
            )
        return Stake(text, total)
