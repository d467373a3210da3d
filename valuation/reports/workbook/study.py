"""Any document as a workbook: its words on the first sheet, and a sheet for each table.

Figures are numbers, and their unit is their format.
"""

import datetime
import io
import re
import textwrap
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import xlsxwriter

from valuation.base.messages import Language, Text, Unit, figure_in, joined, say
from valuation.reports.content import closing
from valuation.reports.content import model as m
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells
from valuation.reports.workbook.sheet import SheetWriter

# Writes sheets with formulas, and gives the cells that stand in for figures, by their labels.
Live = Callable[[Callable[[Text], SheetWriter]], Mapping[str, Cells]]

_SUMMARY = Text("Summary", context="sheet")
_NO_SHEET_NAME = re.compile(r"[\[\]:*?/\\\x00-\x1f\xad]|^'|'$")
_LONGEST_NAME, _WIDEST, _PAIR = 31, 60, 42


def render(document: m.Document, language: Language, live: Live | None = None) -> bytes:
    file = io.BytesIO()
    book = xlsxwriter.Workbook(file, {"in_memory": True})
    writer = _Writer(book, language)
    first = writer.sheet(_SUMMARY)
    first.widths |= {0: _PAIR, 1: _PAIR, 2: _PAIR}
    draft = closing.DRAFT if document.draft else None
    first.title(joined([document.title]), joined([document.kind, draft], " – "))
    writer.live = live(writer.sheet) if live else {}
    ending = m.shown([closing.closing(document)], "page")
    writer.blocks(first, [*document.blocks("page"), *ending], document.kind or document.title)
    for sheet in writer.sheets:
        sheet.finish()
    book.close()
    return file.getvalue()


def cell_unit(unit: Unit | None) -> styles.CellUnit:
    if unit is None:
        return styles.WORD
    decimals = "." + "0" * unit.decimals if unit.decimals else ""
    if unit.kind == "year":
        return styles.YEAR
    if unit.kind == "percent":
        return styles.RATE._replace(
            number_format=f"0{decimals}%" if unit.decimals is not None else "0.0###%"
        )
    if unit.kind == "euros":
        return styles.EUROS._replace(number_format=f'"€" #,##0{decimals};"€" -#,##0{decimals}')
    exact = "[=0]0;General" if unit.decimals is None else f"#,##0{decimals}"
    return styles.COUNT._replace(number_format=exact)


class _Writer:
    def __init__(self, book: Any, language: Language) -> None:
        self.book, self.language = book, language
        self.sheets: list[SheetWriter] = []
        self.live: Mapping[str, Cells] = {}

    def sheet(self, title: str) -> SheetWriter:
        """Excel wants a short name that no other sheet has."""
        words = title.for_page() if isinstance(title, Text) else title
        name = _NO_SHEET_NAME.sub("", say(words, self.language))
        name = next(iter(textwrap.wrap(name, _LONGEST_NAME - 4)), "").strip(" ',")
        taken = {"history", "", *(sheet.name.casefold() for sheet in self.sheets)}
        names = (name, *(f"{name} {n}".strip() for n in range(2, len(taken) + 2)))
        free = next(each for each in names if each.casefold() not in taken)
        self.sheets.append(SheetWriter(self.book, joined([free]), self.language, lambda _: None))
        return self.sheets[-1]

    def blocks(self, sheet: SheetWriter, blocks: list[m.Block], title: str) -> None:
        for block in blocks:
            match block:
                case str():
                    sheet.note(block)
                case m.Note():
                    sheet.note(block.text)
                case m.Headline():
                    self.line(sheet, block.label, block.figure, "answer")
                    sheet.note(block.remark)
                case m.Items():
                    for item in filter(None, (block.caption, *block.items)):
                        lead = closing.QUESTION if block.style == "questions" else None
                        sheet.note(joined([lead, *([item] if isinstance(item, str) else item)]))
                case m.Facts():
                    for label, value in block.items:
                        if figure_in(value):
                            self.line(sheet, label, value)
                        else:
                            sheet.note(joined([label, value], ": "))
                case m.Table(columns=[m.Column(title=""), m.Column(title="")]):
                    self.pairs(sheet, block)
                case m.Table():
                    self.table(block, title)
                    sheet.note(Text("Table: see the sheet {name}.", name=self.sheets[-1].name))
                case m.Section():
                    sheet.heading(joined([block.title]))
                    self.blocks(sheet, list(m.shown(block.parts, "page")), block.title or title)

    def line(
        self, sheet: SheetWriter, label: str, figure: str, role: styles.Role = "plain"
    ) -> None:
        sheet.put(sheet.row, 0, label, role=role)
        self.put(sheet, 1, figure, None, role, self.live.get(label))
        sheet.row += 1

    def pairs(self, sheet: SheetWriter, table: m.Table) -> None:
        """Labels with their values are too little for a sheet of their own."""
        sheet.heading(joined([table.caption]))
        for row in table.rows:
            label, value = cells = [*map(_as_cell, row.cells if isinstance(row, m.Row) else row)]
            sheet.put(sheet.row, 0, label.value, role="wrapped")
            self.put(sheet, 1, value.value, table.columns[1].unit, "wrapped", None)
            sheet.put(sheet.row, 2, joined(_remarks(cells), "; ") or None)
            texts = (say(x.value, self.language) for x in cells if isinstance(x.value, str))
            sheet.make_room(sheet.row, ["", *texts], styles.WORDS._replace(width=_PAIR))
            sheet.row += 1
        if table.remark:
            sheet.note(table.remark)

    def table(self, table: m.Table, title: str) -> None:
        sheet = self.sheet(table.caption or title)
        sheet.title(joined([table.caption or title]))
        sheet.row += 1
        shown = [at for at, column in enumerate(table.columns) if column.only != "brief"]
        columns = [table.columns[at] for at in shown]
        rows = [row if isinstance(row, m.Row) else m.Row(row, "") for row in table.rows]
        lines = [[_as_cell(row.cells[at]) for at in shown] for row in rows]
        remarks = [joined(_remarks(cells), "; ") for cells in lines]
        for at, column in enumerate([*columns, *[m.Column(Text("Remark"))] * any(remarks)]):
            is_figure = column.unit or column.figures
            sheet.put(
                sheet.row, at, column.title, styles.EUROS if is_figure else styles.WORD, "header"
            )
            texts = [c[at].value for c in lines] if at < len(columns) else remarks
            longest = max((len(each) for each in texts if isinstance(each, str)), default=0)
            sheet.widths[at] = 18 if is_figure and at else min(max(1.1 * longest + 3, 14), _WIDEST)
        sheet.page.set_row(sheet.row, 32)
        sheet.row += 1
        sheet.page.freeze_panes(sheet.row, 0)
        for row, cells, remark in zip(rows, lines, remarks, strict=True):
            role: styles.Role = (
                "total" if row.style == "total" else "group" if row.style else "plain"
            )
            for at, (cell, column) in enumerate(zip(cells, columns, strict=True)):
                live = self.live.get(str(cells[0].value)) if at == 1 else None
                self.put(sheet, at, cell.value, column.unit, role, live)
            sheet.put(sheet.row, len(columns), remark or None)
            sheet.row += 1
        if table.remark:
            sheet.row += 1
            sheet.note(table.remark)
        if any(str(cells[0].value) in self.live for cells in lines):
            sheet.row += 1
            sheet.note(Text("Only the formulas follow the cash flows. All else is as at export."))

    def put(
        self,
        sheet: SheetWriter,
        column: int,
        value: m.Value,
        unit: Unit | None,
        role: styles.Role,
        live: Cells | None,
    ) -> None:
        if isinstance(value, str):
            value, unit = figure_in(value) or (value or None, unit)
        look = styles.DAY if isinstance(value, datetime.date) else cell_unit(unit)
        if live is not None:
            sheet.calculate(sheet.row, column, look, live, role)
        else:
            is_endless = isinstance(value, float) and abs(value) == float("inf")
            sheet.put(sheet.row, column, None if is_endless else value, look, role)


def _as_cell(given: m.Value | m.Cell) -> m.Cell:
    return given if isinstance(given, m.Cell) else m.Cell(given)


def _remarks(cells: list[m.Cell]) -> Iterator[str]:
    for cell in cells:
        yield from (cell.tag, cell.remark, cell.footnote)
