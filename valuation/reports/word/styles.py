"""An empty Word file with our page, language and styles. All looks are in the styles, so that a
firm's own template can replace them."""

from datetime import datetime

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Cm, Pt, RGBColor

from valuation.base.messages import Language

TEXT_WIDTH = Cm(16.6)
_FONT = "Calibri"
_DARK, _GREY, _WARM = "17425F", "55606C", "C8611F"
_LOCALES = {"nl": "nl-NL", "en": "en-GB"}

# Size in points, colour, bold, and the space before and after. Word itself has the first six.
_PARAGRAPHS: dict[str, tuple[float, str | None, bool, int, int]] = {
    "Normal": (10.5, None, False, 0, 6),
    "Title": (24, _DARK, True, 0, 12),
    "Heading 1": (15, _DARK, True, 18, 6),
    "Heading 2": (12, _DARK, True, 12, 4),
    "Heading 3": (10.5, _DARK, True, 10, 3),
    "Caption": (10, _DARK, True, 10, 3),
    "Subtitle": (11, _GREY, False, 0, 2),
    "Header": (9, _WARM, True, 0, 0),
    "Footer": (9, _GREY, False, 0, 0),
    "toc 1": (10, None, False, 0, 1),
    "Label": (10.5, _GREY, False, 6, 0),
    "Term": (10, _DARK, True, 4, 0),
    "Chart": (10.5, None, False, 0, 6),
    "Table Gap": (4, None, False, 0, 0),
    "Amount": (26, _DARK, True, 0, 0),
    "Remark": (9, _GREY, False, 3, 8),
    "Notice": (10, None, False, 3, 6),
    "Formula": (10.5, None, False, 3, 6),
    "Table Text": (9, None, False, 1, 1),
    "Table Figure": (9, None, False, 1, 1),
    "Signature Line": (10, None, False, 22, 1),
}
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


def element(xml: str) -> BaseOxmlElement:
    """For what python-docx has no call. Never put a user's text in it."""
    first: BaseOxmlElement = parse_xml(f"<w:root {nsdecls('w')}>{xml.strip()}</w:root>")[0]
    return first


def empty_file(language: Language) -> Document:
    file = docx.Document()
    page = file.sections[0]
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm(2.2)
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
    for name, (size, colour, bold, before, after) in _PARAGRAPHS.items():
        font, layout = styles[name].font, styles[name].paragraph_format
        for theme in styles[name].element.findall(f".//{qn('w:rFonts')}"):
            theme.attrib.clear()
        font.name, font.size, font.bold, font.italic = _FONT, Pt(size), bold or None, None
        font.color.rgb = RGBColor.from_string(colour) if colour else None
        layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1.05
    for name in ("Caption", "Label", "Subtitle", "Term"):
        styles[name].paragraph_format.keep_with_next = True
    for name in ("Table Figure", "Header", "Footer"):
        styles[name].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    for name in ("Formula", "Notice"):
        styles[name].paragraph_format.left_indent = Cm(0.4)
    styles["Chart"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    styles["toc 1"].paragraph_format.tab_stops.add_tab_stop(Cm(8), WD_TAB_ALIGNMENT.RIGHT)
    styles["Formula"].font.name = "Cambria"
    styles.add_style("Code", WD_STYLE_TYPE.CHARACTER).font.name = "Consolas"
    small = styles.add_style("Small", WD_STYLE_TYPE.CHARACTER).font
    small.size, small.color.rgb = Pt(8), RGBColor.from_string(_GREY)
