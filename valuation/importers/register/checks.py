"""Where the steps of reading a register report their refusals, questions and warnings."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from valuation.base.findings import Answer, ask, warn
from valuation.base.messages import Text, euros, listing, plural
from valuation.finance.arrays import Floats
from valuation.importers.register.context import Context
from valuation.importers.register.skipped import SET_ASIDE
from valuation.reading.cells.column import Column, Mask, Positions
from valuation.reading.problems import Problems
from valuation.reading.table import Table
from valuation.settings.register import RegisterSettings

_LINES_SHOWN = 5
_MOST_LEFT_OUT = 200


class Stake(NamedTuple):
    """Some rows in words, as "2 rows (lines 4, 9), together EUR 1,200", and their euros."""

    rows: Text
    euros: float


@dataclass(frozen=True)
class Checks:
    """`role` has each row's, from skipped.py. `assets` marks the rows that the checks apply to."""

    table: Table
    settings: RegisterSettings
    context: Context
    role: Positions
    assets: Mask
    problems: Problems
    warnings: list[Text] = field(default_factory=list)

    def refuse(
        self, column: Column, rows: Mask, reason: Text, answers: Sequence[Answer] = ()
    ) -> None:
        if rows.any():
            self.problems.add(column, rows & self.assets, reason, answers)

    def warn(self, sentence: Text, answers: Iterable[Answer] = ()) -> None:
        self.warnings.append(warn(sentence, answers))

    def ask(
        self,
        sentence: Text,
        about: str,
        euros: float | None = None,
        answers: Iterable[Answer] = (),
        *,
        always: bool = False,
    ) -> None:
        """`always` asks also if no answer has an effect, as they do not cover the doubt."""
        self.warnings.append(ask(sentence, about, euros, answers, if_it_matters=not always))

    def set_aside(self, rows: Mask, status: str) -> None:
        self.role[rows & self.assets] = SET_ASIDE[status]
        self.assets[rows] = False

    def leaving_out(self, rows: Mask) -> list[Answer]:
        """Offer to leave these rows out, if they are few enough to list."""
        lines = dict.fromkeys(self.table.lines[rows][: _MOST_LEFT_OUT + 1].tolist())
        if not 0 < len(lines) <= _MOST_LEFT_OUT:
            return []
        shown = listing(lines, _LINES_SHOWN)
        label = plural("Leave line {lines} out", "Leave lines {lines} out", len(lines), lines=shown)
        sheet = f"{self.table.sheet}!" if self.table.sheet else ""
        every = [*self.settings.leave_out, *(f"{sheet}{line}" for line in lines)]
        return [Answer(label, {"register.leave_out": every})]

    def first(self, column: Column, rows: Mask) -> tuple[int, str] | None:
        """The line and the cell of the first asset among these rows."""
        if not rows.any() or not (rows := rows & self.assets).any():
            return None
        return int(self.table.lines[rows.argmax()]), column[rows.argmax()]

    def stake(self, rows: Mask, amounts: Floats) -> Stake:
        total = float(np.nansum(np.abs(amounts[rows])))
        count = int(rows.sum())
        lines = listing(self.table.lines[rows][: _LINES_SHOWN + 1], _LINES_SHOWN)
        text = plural(
            "line {lines} ({total})",
            "{count} rows (lines {lines}; together {total})",
            count,
            lines=lines,
            total=euros(total),
        )
        return Stake(text, total)
