"""The sheet of what was not valued, with counts and amounts that add up to the whole register."""

import numpy as np

from valuation.base.messages import Text, number
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import SheetAxis
from valuation.reports.workbook.functions import SUM
from valuation.reports.workbook.sheet import SheetWriter
from valuation.scope.ledger import largest_left_out, ledger, subtotals
from valuation.scope.scope import STATUSES, VALUED, Scope
from valuation.settings.categories import category_label

MOST_LISTED = 5_000
_REASON = Text("Reason")
_AMOUNT = Text("Amount as written")
_LINE = Text("Line")


def write_left_out(sheet: SheetWriter, scope: Scope) -> None:
    sheet.title(
        Text("Rows left out"),
        Text("Every row at the time of export, by what became of it."),
    )
    sheet.page.freeze_panes(sheet.row, 0)
    lines = subtotals(scope)
    table = sheet.table(SheetAxis("subtotals"), len(lines))
    table.given(_REASON, styles.SENTENCE, [line.reason for line in lines])
    amounts = table.given(_AMOUNT, styles.CENTS, [line.amount for line in lines])
    counts = table.given(Text("Rows"), styles.COUNT, [line.rows for line in lines])
    sheet.calculate(sheet.row, counts.column, styles.COUNT, SUM(counts), "total")
    sheet.figure(Text("Total"), styles.CENTS, SUM(amounts), "total")

    if count := int(np.count_nonzero(scope.status != VALUED)):
        sheet.heading(Text("Each row left out"))
        if count > MOST_LISTED:
            sheet.note(_only_some(count))
        rows = ledger(scope, np.sort(largest_left_out(scope, MOST_LISTED)))
        table = sheet.table(SheetAxis("rows"), len(rows))
        table.given(_REASON, styles.SENTENCE, [STATUSES[key] for key in rows["status"]])
        table.given(_AMOUNT, styles.CENTS, rows["amount"])
        table.given(_LINE, styles.LINE, [line or None for line in rows["line"]])
        table.given(Text("Year"), styles.YEAR, rows["year"])
        table.given(Text("Asset number"), styles.WORD, rows["id"])
        table.given(Text("Description"), styles.WORDS, rows["description"])
        categories = [category_label(name) if name else "" for name in rows["category"]]
        table.given(Text("Category"), styles.WORDS, categories)
        table.given(Text("Kavel"), styles.WORD, rows["kavel"])

    if scope.register is not None and (count := len(scope.register.skipped)):
        sheet.heading(Text("Lines that hold no asset"))
        if count > MOST_LISTED:
            sheet.note(_only_some(count))
        skipped = scope.register.skipped[:MOST_LISTED]
        table = sheet.table(SheetAxis("lines"), len(skipped))
        table.given(_REASON, styles.SENTENCE, skipped["reason"])
        table.given(_AMOUNT, styles.CENTS, skipped["amount"])
        table.given(_LINE, styles.LINE, skipped["line"])


def _only_some(count: int) -> Text:
    return Text(
        "Only {most_listed} of these {count} are listed.",
        most_listed=number(MOST_LISTED),
        count=number(count),
    )
