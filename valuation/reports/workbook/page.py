"""XlsxWriter's worksheet, with a quick way in for many formulas.

`write_formula` searches every formula for functions that need a prefix, and each cell's XML is put
together from its parts. For a large register that was most of the time. Our formulas need no
prefix, so this class keeps them as finished XML. It is the only code that uses XlsxWriter's
internals: `table`, `fh`, `_get_xf_index` and the methods that it overrides.
"""

import math
from collections import Counter
from collections.abc import Callable
from typing import Any
from xml.sax.saxutils import escape

from xlsxwriter.worksheet import Worksheet

from valuation.finance.arrays import Ints
from valuation.reports.workbook.cells import column_letters


class QuickWorksheet(Worksheet):  # type: ignore[misc]
    # Hears of each formula twice: when it is made, and when it is written to the file.
    advance: Callable[[int], None]

    def __init__(self) -> None:
        super().__init__()
        self.waiting: Counter[int] = Counter()  # Formulas by row, until that row is written.

    def write_formulas(
        self, rows: Ints, columns: Ints, texts: list[str], results: list[Any], look: Any
    ) -> None:
        """Each formula with its result: a number, or words."""
        for at in (0, -1, columns.argmin(), columns.argmax()):  # So that it knows its extent.
            self.write_blank(int(rows[at]), int(columns[at]), None, look)
        style, table = look._get_xf_index(), self.table
        # One pass over all of them is quicker, and no formula has a line break.
        texts = escape("\n".join(texts)).split("\n")
        letters = column_letters()[columns]
        cells = zip(rows.tolist(), columns.tolist(), letters, texts, results, strict=True)
        for row, column, letter, text, result in cells:
            kind = ""
            if isinstance(result, str):
                kind, result = ' t="str"', escape(result)
            elif not math.isfinite(result):
                kind, result = ' t="e"', "#N/A"
            table[row][column] = (
                f'<c r="{letter}{row + 1}" s="{style}"{kind}><f>{text}</f><v>{result}</v></c>'
            )
        self.advance(len(texts))
        self.waiting.update(rows.tolist())

    def write_numbers(self, row: int, column: int, numbers: list[float], look: Any) -> None:
        """Finite constants, downward."""
        for end in (row, row + len(numbers) - 1):
            self.write_blank(end, column, None, look)
        style, letter = look._get_xf_index(), column_letters()[column]
        for at, number in enumerate(numbers, row):
            self.table[at][column] = f'<c r="{letter}{at + 1}" s="{style}"><v>{number:.16G}</v></c>'

    def _write_row(self, row: int, *arguments: Any, **options: Any) -> None:
        self.advance(self.waiting.pop(row, 0))
        super()._write_row(row, *arguments, **options)

    def _calculate_spans(self) -> None:
        """The file format makes this hint optional, and it takes a pass over every cell."""

    def _write_cell(self, row: int, column: int, cell: Any) -> None:
        if isinstance(cell, str):
            self.fh.write(cell)
        else:
            super()._write_cell(row, column, cell)
