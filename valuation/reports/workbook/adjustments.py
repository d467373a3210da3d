"""The sheet of the appraiser's adjustments: what each one changed, why, and with what effect."""

import datetime
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from valuation.base.messages import Text
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells, SheetAxis
from valuation.reports.workbook.functions import SUM
from valuation.reports.workbook.sheet import SheetWriter
from valuation.settings.categories import KINDS, category_label

if TYPE_CHECKING:
    from valuation.appraisal.adjustments import Adjusted, AdjustmentLine

_NAME = styles.LINE._replace(width=22)  # Words, on the side of the figures among which they stand.
_FIELDS = {
    "amount": (Text("Amount"), styles.CENTS),
    "life": (Text("Life"), styles.LIFE),
    "category": (Text("Category"), _NAME),
    "kind": (Text("Kind"), _NAME),
    "kavel": (Text("Kavel"), _NAME),
    "retired": (Text("Retirement"), styles.YEAR),
}


class _Change(NamedTuple):
    label: Text
    unit: styles.CellUnit
    old: object
    new: object


def write_adjustments(sheet: SheetWriter, adjusted: "Adjusted") -> None:
    sheet.title(
        Text("The appraiser's adjustments"),
        Text(
            "The other sheets hold the rows as adjusted. Each effect is measured with the"
            " adjustments above it in place, so the effects add up to the whole change. They are"
            " those of the export, and do not follow a changed input."
        ),
    )
    # An adjustment of several figures takes a line for each, and has its effect on the first.
    changes = [list(_changes(line)) for line in adjusted.lines]
    table = sheet.table(SheetAxis("adjustments"), sum(map(len, changes)), frozen_columns=1)

    def once_each(label: Text, unit: styles.CellUnit, field: str) -> Cells:
        values = [
            None if at else getattr(line, field)
            for line, own in zip(adjusted.lines, changes, strict=True)
            for at in range(len(own))
        ]
        return table.given(label, unit, values, "wrapped" if unit is styles.WORDS else "plain")

    once_each(Text("Asset number"), styles.WORD, "id")
    if any(line.sheet for line in adjusted.lines):
        once_each(Text("Sheet"), styles.WORD, "sheet")
    once_each(Text("Line"), styles.LINE, "line")
    once_each(Text("Rows"), styles.COUNT._replace(width=9), "rows")
    once_each(Text("Description"), styles.WORDS, "description")
    flat = [change for own in changes for change in own]
    table.given(Text("Adjustment"), styles.WORD._replace(width=22), [c.label for c in flat])
    old, new = table.header(Text("Old figure"), _NAME), table.header(Text("New figure"), _NAME)
    for row, change in enumerate(flat, table.row):
        for column, figure in ((old, change.old), (new, change.new)):
            is_day = isinstance(figure, datetime.date)
            sheet.put(row, column, figure, styles.DAY if is_day else change.unit)
    once_each(Text("Reason"), styles.WORDS, "reason")
    _fit_heights(sheet, table.row, adjusted.lines, changes)
    effects = once_each(Text("Effect"), styles.CENTS, "effect")

    column = effects.column
    total = sheet.figure(Text("All adjustments"), styles.CENTS, SUM(effects), "total", column)
    sheet.put(sheet.row, 0, Text("Value before adjustments"))
    before = sheet.given(sheet.row, column, styles.CENTS, [adjusted.value_before], "plain")
    sheet.row += 1
    sheet.figure(Text("Value after adjustments"), styles.CENTS, before + total, "total", column)


def _fit_heights(
    sheet: SheetWriter, row: int, lines: Sequence["AdjustmentLine"], changes: list[list[_Change]]
) -> None:
    for line, own in zip(lines, changes, strict=True):
        sheet.make_room(row, (line.description, line.reason), styles.WORDS)
        row += len(own)


def _changes(line: "AdjustmentLine") -> Iterator[_Change]:
    if line.exclude:
        yield _Change(Text("Left out"), styles.CENTS, line.amount, 0)
    for field, old, new in line.changes:
        yield _Change(*_FIELDS[field], _shown(field, old), _shown(field, new))


def _shown(field: str, figure: object) -> object:
    if not isinstance(figure, str) or not figure:
        return figure
    if field == "category":
        return category_label(figure)
    return KINDS[figure] if field == "kind" else figure
