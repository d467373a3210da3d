"""Each kind of block of content/model.py, in Word. There is no wording here."""

import io
import re
import textwrap
from collections.abc import Iterable, Mapping
from typing import Any, cast

from docx.oxml.ns import qn
from docx.shared import Cm, Emu, Pt
from docx.text.paragraph import Paragraph

from valuation.base.messages import Language, Text, figure_in, joined, say
from valuation.reports.charts.data import chart_data
from valuation.reports.charts.draw import draw
from valuation.reports.charts.png import png
from valuation.reports.content import closing
from valuation.reports.content import model as m
from valuation.reports.content.cells import Written, unbroken, written
from valuation.reports.word.columns import column_widths
from valuation.reports.word.pages import pages_of_bookmarks
from valuation.reports.word.styles import element, empty_file

_NOTES = {"remark": "Remark", "notice": "Notice", "formula": "Formula"}
_LISTS = {"bullets": "List Bullet", "numbers": "List Number", "needs": "List Bullet"}
_MOST_ROWS_TOGETHER, _MOST_TEXTS_TOGETHER = 20, 6
_CHART_WIDTH = Cm(10)
_MINUS = re.compile(r"(?<=\xa0)-(?=\d)")
# XML has no place for these two.
_NOT_XML = re.compile("[\ufffe\uffff]")


def render(document: m.Document, language: Language) -> bytes:
    blocks = document.blocks("page")
    writer = _Writer(language, m.chapter_titles(blocks))
    draft = closing.DRAFT if document.draft else None
    writer.paragraph(joined([document.kind, draft], " – "), "Subtitle")
    writer.paragraph(document.title, "Title")
    writer.blocks([*blocks, *m.shown([closing.closing(document)], "page")], level=1)

    writer.number_the_contents()
    page = writer.file.sections[0]
    writer.file.core_properties.title = writer.words(document.title)[:255]
    if draft:
        writer.run(page.header.paragraphs[0], draft)
    writer.run(page.footer.paragraphs[0], textwrap.shorten(writer.words(document.title), 90))
    page.footer.paragraphs[0].add_run("  |  ")
    page.footer.paragraphs[0]._p.append(element(_field("PAGE", "1")))
    content = io.BytesIO()
    writer.file.save(content)
    return content.getvalue()


def _field(instruction: str, shown: str) -> str:
    return f'<w:fldSimple w:instr="{instruction}"><w:r><w:t>{shown}</w:t></w:r></w:fldSimple>'


def _texts(cell: m.Cell) -> tuple[str, str]:
    return joined([cell.value, cell.footnote], ""), cell.remark


class _Writer:
    def __init__(self, language: Language, chapters: Mapping[str, str]) -> None:
        self.file, self.language = empty_file(language), language
        self.chapters = {key: (at, title) for at, (key, title) in enumerate(chapters.items(), 1)}
        self.page_fields: dict[str, Any] = {}
        # python-docx looks a style up by going through them all.
        self.style_ids = {style.name: style.style_id for style in self.file.styles}

    def words(self, text: str) -> str:
        if isinstance(text, m.Prose):
            return "\n".join(map(self.words, text.lines))
        own = text.for_page().to(self.language) if isinstance(text, Text) else text
        shown = say(re.sub(r"[ \t\r\n]+", " ", own), self.language)
        return _NOT_XML.sub("\ufffd", unbroken(shown))

    def run(self, paragraph: Paragraph, text: str, style: str = "") -> None:
        if text:
            style = style or ("Code" if isinstance(text, m.Code) else "")
            run = paragraph.add_run()._r
            run.style = self.style_ids.get(style)
            # In running text, a line could end between a minus and its figure.
            is_figure = figure_in(text) and paragraph._p.style != self.style_ids["Normal"]
            first, *rest = [self.words(text)] if is_figure else _MINUS.split(self.words(text))
            run.text = first
            for words in rest:
                run.append(element("<w:noBreakHyphen/>"))
                run.extend(paragraph.add_run(words)._r)
                paragraph._p.remove(paragraph._p[-1])

    def styled(self, paragraph: Paragraph, style: str) -> Paragraph:
        paragraph._p.style = self.style_ids[style]
        return paragraph

    def paragraph(self, text: str, style: str = "Normal") -> Paragraph:
        paragraph = self.styled(self.file.add_paragraph(), style)
        self.run(paragraph, text)
        return paragraph

    def remarks(self, *remarks: str) -> None:
        for remark in filter(None, remarks):
            self.paragraph(remark, "Remark")

    def blocks(self, blocks: Iterable[m.Block], level: int) -> None:
        for block in blocks:
            match block:
                case str():
                    self.paragraph(block)
                case m.Note():
                    self.paragraph(block.text, _NOTES[block.style])
                case m.Headline():
                    self.paragraph(block.label, "Label")
                    self.paragraph(block.figure, "Amount")
                    if block.beside:
                        self.paragraph(block.beside, "Conclusion")
                    self.remarks(block.remark)
                case m.Items():
                    self.items(block)
                case m.Facts():
                    self.facts(block)
                case m.Table():
                    self.table(written(block, "page"), block.remark)
                case m.Chart():
                    self.chart(block)
                case m.Contents():
                    self.contents(block)
                case m.Section():
                    self.section(block, level)

    def section(self, section: m.Section, level: int) -> None:
        at, title = self.chapters.get(section.key, (0, section.title))
        body = self.file.element.body
        start = len(body) - 1  # The page's settings come last.
        if title:
            heading = self.paragraph(title, f"Heading {min(level, 3)}")
            heading.paragraph_format.page_break_before = section.new_page or None
            if at:
                heading._p.insert(
                    1, element(f'<w:bookmarkStart w:id="{at}" w:name="chapter{at}"/>')
                )
                heading._p.append(element(f'<w:bookmarkEnd w:id="{at}"/>'))
        self.blocks(cast("list[m.Block]", section.parts), level + bool(section.title))
        if section.together:
            for paragraph in [p for each in body[start:] for p in each.iter(qn("w:p"))][:-1]:
                paragraph.get_or_add_pPr().keepNext_val = True

    def contents(self, block: m.Contents) -> None:
        self.paragraph(block.title, "Caption")
        for at, title in self.chapters.values():
            entry = self.paragraph(title, "toc 1")
            entry.add_run().add_tab()
            link = element(f'<w:hyperlink w:anchor="chapter{at}"/>')
            link.extend(entry._p.findall(qn("w:r")))
            entry._p.extend([link, element(_field(f"PAGEREF chapter{at}", ""))])
            self.page_fields[f"chapter{at}"] = entry._p[-1][0][0]

    def number_the_contents(self) -> None:
        pages = pages_of_bookmarks(self.file.element.body) if self.page_fields else {}
        for bookmark, text in self.page_fields.items():
            text.text = str(pages[bookmark])

    def items(self, block: m.Items) -> None:
        if block.caption:
            self.paragraph(block.caption, "Caption")
        for item in block.items:
            lead, text = ("", item) if isinstance(item, str) else item
            lead = closing.QUESTION if block.style == "questions" else lead
            paragraph = self.paragraph("", _LISTS.get(block.style, "Notice"))
            self.run(paragraph, lead and joined([lead, " "], ""), "Strong")
            self.run(paragraph, text)

    def facts(self, block: m.Facts) -> None:
        if block.style in ("figures", "signature"):
            rows = [("", [m.Cell(label), m.Cell(value)]) for label, value in block.items]
            to_sign = block.style == "signature"
            table = Written("", ["", ""], "ll" if to_sign else "lr", rows, [])
            self.table(table, text_style="Signature Line" if to_sign else "Table Text")
            return
        for label, value in block.items:
            self.paragraph(label, "Term")
            self.paragraph(value, "Remark" if block.style == "sources" else "Normal")

    def table(self, it: Written, remark: str = "", text_style: str = "Table Text") -> None:
        if it.caption:
            self.paragraph(it.caption, "Caption")
        header = [("", list(map(m.Cell, it.titles)))] if any(it.titles) else []
        rows, (widths, ending) = header + it.rows, self.widths(it)
        table = self.file.add_table(0, len(widths), "Figures")
        table.autofit = False
        table._tbl.tblPr.find(qn("w:tblLook")).set(qn("w:firstRow"), str(len(header)))
        table._tbl.tblPr.find(qn("w:tblLook")).set(qn("w:val"), "0420" if header else "0400")
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Pt(width)
        styles = [text_style, *("Table Figure" if s == "r" else text_style for s in it.align[1:])]
        styles = [style + ending for style in styles]
        is_short = len(rows) <= (_MOST_ROWS_TOGETHER if "r" in it.align else _MOST_TEXTS_TOGETHER)
        for at, (emphasis, cells) in enumerate(rows):
            row = table.add_row()
            marks = ["<w:cantSplit/>", *["<w:tblHeader/>"] * (at < len(header))]
            row._tr.get_or_add_trPr().extend(map(element, marks))
            # A short table stays on one page, and no header, total or remark stands alone.
            is_last = at == len(rows) - 1
            stays = bool(remark) if is_last else is_short or at < 2 or at == len(rows) - 2
            for place, cell, style in zip(row.cells, cells, styles, strict=True):
                paragraph = self.styled(place.paragraphs[0], style)
                paragraph.paragraph_format.keep_with_next = stays or None
                self.cell(paragraph, cell, "Strong" if emphasis else "")
        self.remarks(*it.footnotes, remark)
        if not (it.footnotes or remark):
            self.paragraph("", "Table Gap")  # Word joins tables that touch.

    def cell(self, paragraph: Paragraph, cell: m.Cell, style: str) -> None:
        self.run(paragraph, cell.tag and joined([cell.tag, ": "], ""), "Small")
        self.run(paragraph, cast("str", cell.value), style)
        self.run(paragraph, cell.footnote)
        if cell.remark:
            paragraph.add_run().add_break()
            self.run(paragraph, cell.remark, "Small")

    def widths(self, it: Written) -> tuple[list[float], str]:
        columns = [
            [self.words(text) for cell in cells for text in _texts(cell)]
            for cells in zip(*(cells for _, cells in it.rows), strict=True)
        ]
        return column_widths([*map(self.words, it.titles)], columns, it.align)

    def chart(self, chart: m.Chart) -> None:
        self.paragraph(chart.caption, "Caption")
        figure = draw(chart, self.language)
        image = io.BytesIO(png(figure, chart_data(chart, self.language)))
        # Not from the pixels, which versions of matplotlib round differently.
        height = Emu(round(_CHART_WIDTH * figure.get_figheight() / figure.get_figwidth()))
        frame = self.paragraph("", "Chart")
        frame.paragraph_format.keep_with_next = bool(chart.remark) or None
        picture = frame.add_run().add_picture(image, _CHART_WIDTH, height)
        picture._inline.docPr.set("title", self.words(chart.caption))
        picture._inline.docPr.set("descr", self.words(chart.alt))
        self.remarks(chart.remark)
