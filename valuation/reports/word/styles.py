"""An empty Word file with our page, language and styles. All looks are in the styles, so that a
firm's own template can replace them."""

from datetime import datetime
from typing import NamedTuple

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Cm, Pt, RGBColor

from valuation.base.messages import Language

TEXT_WIDTH, TEXT_HEIGHT = Cm(16.6), Cm(25.5)
CELL_MARGIN, SMALL = 3, 7.5  # In points.
TABLE_SIZES = {"": 9, " Small": 7.5, " Tiny": 6.5}
# Every system has it, or a font with the same measures, so the pages end alike everywhere.
_FONT = "Arial"
_DARK, _GREY, _WARM = "17425F", "55606C", "C8611F"
_LOCALES = {"nl": "nl-NL", "en": "en-GB"}


class Look(NamedTuple):
    """A paragraph style, in points."""

    size: float
    colour: str | None
    is_bold: bool
    before: float
    after: float
    keeps_next: bool = False
    indent: float = 0

    @property
    def line(self) -> float:
        return round(2.5 * self.size) / 2


_PARAGRAPHS = {
    "Normal": Look(10, None, False, 0, 6),
    "Title": Look(20, _DARK, True, 0, 10),
    "Heading 1": Look(14, _DARK, True, 16, 6, True),
    "Heading 2": Look(11, _DARK, True, 12, 4, True),
    "Heading 3": Look(10, _DARK, True, 10, 3, True),
    "Caption": Look(10, _DARK, True, 8, 3, True),
    "List Bullet": Look(10, None, False, 0, 3, indent=18),
    "List Number": Look(10, None, False, 0, 3, indent=18),
    "Subtitle": Look(11, _GREY, False, 0, 2, True),
    "Header": Look(9, _WARM, True, 0, 0),
    "Footer": Look(8, _GREY, False, 0, 0),
    "toc 1": Look(10, None, False, 0, 1),
    "Label": Look(10, _GREY, False, 6, 0, True),
    "Term": Look(10, _DARK, True, 4, 0, True),
    "Chart": Look(10, None, False, 0, 6),
    "Table Gap": Look(4, None, False, 0, 0),
    "Amount": Look(24, _DARK, True, 0, 0),
    "Conclusion": Look(12, _DARK, True, 0, 0),
    "Remark": Look(8, _GREY, False, 3, 8),
    "Notice": Look(10, None, False, 3, 6, indent=11),
    "Formula": Look(10, None, False, 3, 6, indent=11),
    "Signature Line": Look(10, None, False, 16, 1),
    **{
        name + ending: Look(size, None, False, 1, 1)
        for name in ("Table Text", "Table Figure")
        for ending, size in TABLE_SIZES.items()
    },
}
_BY_ID = {name.replace(" ", ""): look for name, look in _PARAGRAPHS.items()}
# Without it, Word opens the file in compatibility mode.
_CURRENT_WORD = (
    '<w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word"'
    ' w:val="15"/>'
)
_TABLE = f"""
<w:style w:type="table" w:customStyle="1" w:styleId="Figures">
  <w:name w:val="Figures"/>
  <w:tblPr>
    <w:tblBorders>
      <w:bottom w:val="single" w:sz="4" w:color="D3D9DF"/>
      <w:insideH w:val="single" w:sz="4" w:color="D3D9DF"/>
    </w:tblBorders>
    <w:tblCellMar><w:left w:w="60" w:type="dxa"/><w:right w:w="60" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
  <w:tblStylePr w:type="firstRow">
    <w:rPr><w:b/></w:rPr>
    <w:tcPr>
      <w:tcBorders><w:bottom w:val="single" w:sz="8" w:color="{_DARK}"/></w:tcBorders>
    </w:tcPr>
  </w:tblStylePr>
</w:style>"""
_NOTICE_BAR = f'<w:pBdr><w:left w:val="single" w:sz="24" w:space="6" w:color="{_WARM}"/></w:pBdr>'


def look_of(style_id: str) -> Look:
    return _BY_ID[style_id]


def element(xml: str) -> BaseOxmlElement:
    """For what python-docx has no call. Never put a user's text in it."""
    first: BaseOxmlElement = parse_xml(f"<w:root {nsdecls('w')}>{xml.strip()}</w:root>")[0]
    return first


def empty_file(language: Language) -> Document:
    file = docx.Document()
    page = file.sections[0]
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = Cm(2.2)
    page.top_margin = page.bottom_margin = Cm(2.1)
    page.header_distance = page.footer_distance = Cm(1.1)
    compatibility = file.settings.element.find(qn("w:compat"))
    compatibility.clear()
    compatibility.append(element(_CURRENT_WORD))
    properties = file.core_properties
    properties.author = properties.comments = ""
    properties.language = _LOCALES[language]
    properties.created = properties.modified = datetime.now().astimezone()
    for tag in file.styles.element.iter(qn("w:lang")):
        tag.set(qn("w:val"), _LOCALES[language])
    _add_styles(file)
    return file


def _add_styles(file: Document) -> None:
    styles = file.styles
    styles.element.append(element(_TABLE))
    for name in [name for name in _PARAGRAPHS if name not in styles]:
        styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
    # The schema wants a border before the spacing.
    styles["Notice"].element.get_or_add_pPr().append(element(_NOTICE_BAR))
    for name, look in _PARAGRAPHS.items():
        style = styles[name]
        font, layout = style.font, style.paragraph_format
        for theme in style.element.findall(f".//{qn('w:rFonts')}"):
            theme.attrib.clear()
        for tag in ("w:contextualSpacing", "w:spacing"):
            for own in style.element.findall(f".//{qn(tag)}"):
                own.getparent().remove(own)
        font.name, font.size, font.italic = _FONT, Pt(look.size), None
        font.bold = look.is_bold or None
        font.color.rgb = RGBColor.from_string(look.colour) if look.colour else None
        layout.space_before, layout.space_after = Pt(look.before), Pt(look.after)
        # A fixed line would cut a picture off.
        layout.line_spacing = 1.0 if name == "Chart" else Pt(look.line)
        layout.keep_with_next = look.keeps_next or None
        if look.indent and not name.startswith("List"):
            layout.left_indent = Pt(look.indent)
        if name.startswith(("Table Figure", "Header", "Footer")):
            layout.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    styles["Normal"].paragraph_format.widow_control = True
    styles["Chart"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    styles["toc 1"].paragraph_format.tab_stops.add_tab_stop(
        TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS
    )
    styles["Formula"].font.italic = True
    styles.add_style("Code", WD_STYLE_TYPE.CHARACTER).font.name = "Consolas"
    small = styles.add_style("Small", WD_STYLE_TYPE.CHARACTER).font
    small.size, small.color.rgb = Pt(SMALL), RGBColor.from_string(_GREY)
