"""The sheet of the tie-out: the register's book values beside the recomputed ones."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from valuation.base.messages import Text
from valuation.reports import books
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import SheetAxis
from valuation.reports.workbook.sheet import SheetWriter

if TYPE_CHECKING:
    from valuation.importers.register.model import TieOut


def write_tie_outs(sheet: SheetWriter, tie_outs: Sequence["TieOut"]) -> None:
    sheet.title(books.TITLE, books.METHOD)
    for at, found in enumerate(tie_outs):
        sheet.note(books.tie_out_in_words(found))
        rows = found.largest
        table = sheet.table(SheetAxis(f"tie-out {at}"), len(rows) + 1)
        table.given(Text("Row"), styles.SENTENCE, [books.ALL_ROWS, *(r.id for r in rows)])
        stated = table.given(
            books.IN_BOOKS, styles.CENTS, [r.in_books for r in (found.total, *rows)]
        )
        own = table.given(
            books.RECOMPUTED, styles.CENTS, [r.recomputed for r in (found.total, *rows)]
        )
        table.add(books.DIFFERENCE, styles.CENTS, stated - own)
        table.given(Text("Line"), styles.LINE, [None, *(r.line for r in rows)])
