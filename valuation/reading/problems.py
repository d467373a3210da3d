"""Bad cells, gathered so that the first twenty can be reported together."""

import numpy as np

from valuation.errors import InputError
from valuation.messages import Text, quoted
from valuation.reading.column import Column, Mask, Positions
from valuation.reading.table import Table

MOST_SHOWN = 20


class Problems:
    """Call `add` for each check, then `stop`. Rows with too many cells are in from the start."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._word = "line" if table.separator else "row"
        self._count = len(table.overlong)
        self._found = [
            (
                int(line),
                f"{self._word} {line}: more cells than the header has. Put a value that holds"
                f" {quoted(table.separator)} between quotes.",
            )
            for line in table.lines[table.overlong[:MOST_SHOWN]]
        ]

    def __len__(self) -> int:
        return self._count

    def add(self, column: Column, rows: Mask | Positions, reason: str) -> None:
        """Note that these rows of one of the table's columns are bad, as "expected a number"."""
        positions = np.flatnonzero(rows) if rows.dtype == bool else rows
        if len(positions) and len(self._table.overlong):
            positions = np.setdiff1d(positions, self._table.overlong)
        self._count += len(positions)
        for row in positions[:MOST_SHOWN]:
            line, value = int(self._table.lines[row]), column[row]
            why = reason
            if value == "#FORMULA WITHOUT RESULT":
                why = "open the workbook in Excel and save it, so that it holds the result"
            place = f"{self._word} {line}, column {quoted(column.name)}"
            self._found.append((line, f"{place}: {quoted(value) if value else 'empty'}: {why}."))

    def stop(self) -> None:
        """Raise InputError if there is any problem."""
        if not self._count:
            return
        shown = [text for _, text in sorted(self._found, key=lambda each: each[0])[:MOST_SHOWN]]
        if self._count == 1:
            raise InputError(Text("{place}, {shown}", place=self._table.place, shown=shown[0]))
        if self._count > len(shown):
            shown.append(f"... and {self._count - len(shown):,} more.")
        raise InputError("\n  ".join([f"{self._table.place}: {self._count:,} problems.", *shown]))
