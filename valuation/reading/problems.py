"""Bad cells, gathered so that the first twenty can be reported together."""

from collections.abc import Sequence

import numpy as np

from valuation.base.errors import MOST_SHOWN, InputError, Place, Problem
from valuation.base.findings import Answer, warn
from valuation.base.messages import Text, joined, quoted
from valuation.reading.cells.column import Column, Mask, Positions
from valuation.reading.formats.sheet import NO_RESULT
from valuation.reading.table import Table

_SAVE_IT = Text("open the workbook in Excel and save it, so that it holds the result.")


class Problems:
    """Call `add` for each check, then `stop`. Rows with too many cells are in from the start."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._count = len(table.overlong)
        too_many = Text(
            "more cells than the header has. Put a value that holds {separator} between quotes.",
            separator=quoted(table.separator),
        )
        self._found = [
            Problem(too_many, table.where | Place(line=int(line)))
            for line in table.lines[table.overlong[:MOST_SHOWN]]
        ]

    def __len__(self) -> int:
        return self._count

    def add(
        self, column: Column, rows: Mask | Positions, reason: str, answers: Sequence[Answer] = ()
    ) -> None:
        """Note that these rows of a column are bad. `reason` is a Text, as "expected a number."."""
        positions = np.flatnonzero(rows) if rows.dtype == bool else rows
        if len(positions) and len(self._table.overlong):
            positions = np.setdiff1d(positions, self._table.overlong)
        self._count += len(positions)
        reason = reason if reason.endswith((".", "?")) else joined([reason, "."], "")
        reason = warn(joined([reason]), answers) if answers and len(positions) else reason
        for row in positions[:MOST_SHOWN]:
            why = _SAVE_IT if column[row] == NO_RESULT else reason
            self._found.append(Problem(why, self._table.cell(column, row)))

    def stop(self) -> None:
        """Raise InputError if there is any problem."""
        if self._count:
            raise InputError.of(
                sorted(self._found, key=lambda each: each.place["line"]), self._count
            )
