"""The Word file says what the page says, in a form that a firm can restyle."""

import re
import shutil
import subprocess
import zipfile

import docx
import pytest
from lxml import etree, html

import valuation
from tests.cases import ROOT
from tests.reports.libreoffice import convert
from tests.tools import missing

EXAMPLE = ROOT / "scenarios" / "example" / "scenario.toml"
PLAN = ROOT / "scenarios" / "business-case" / "scenario.toml"
OWN_WORDS = '<w:p/> & <b>{naam}</b> "=1+1"'
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def part(path, name="document"):
    with zipfile.ZipFile(path) as archive:
        return etree.fromstring(archive.read(f"word/{name}.xml"))


def in_word(path):
    pieces = part(path).iter(f"{W}t", f"{W}br", f"{W}p")
    return "".join(piece.text or " " for piece in pieces)


def in_html(path):
    body = html.parse(str(path)).find("body")
    # Charts are pictures in Word.
    etree.strip_elements(body, "svg")
    return " ".join(body.itertext())


def figures(text):
    return re.findall(r"-?\d(?:[\d.,]*\d)?%?", text)


@pytest.fixture(scope="module", params=["nl", "en"])
def report(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("word") / "report.docx"
    result = valuation.value(
        valuation.load(EXAMPLE).with_changes({"name": OWN_WORDS + "\ufffe\x07"})
    )
    for each in (path, path.with_suffix(".html")):
        valuation.report(result, each, request.param)
    return path, request.param


def test_it_holds_the_same_figures_as_the_page(report):
    path, _ = report
    shown = figures(in_word(path))
    assert shown == figures(in_html(path.with_suffix(".html"))) and len(shown) > 300


def test_a_user_s_text_stays_text_in_both(report):
    path, _ = report
    assert OWN_WORDS in in_word(path) and OWN_WORDS in in_html(path.with_suffix(".html"))


def test_it_has_styles_alternative_text_page_numbers_and_a_language(report):
    path, language = report
    file = docx.Document(path)
    assert {"Title", "Heading 1", "Caption"} <= {each.style.name for each in file.paragraphs}
    assert {table.style.name for table in file.tables} == {"Figures"}
    assert all(len(shape._inline.docPr.get("descr")) > 20 for shape in file.inline_shapes)
    assert len(file.inline_shapes) >= 4 and "PAGE" in file.sections[0].footer._element.xml
    languages = {each.get(f"{W}val") for each in part(path, "styles").iter(f"{W}lang")}
    assert languages == {{"nl": "nl-NL", "en": "en-GB"}[language]}


def test_an_engagement_keeps_its_lines(tmp_path):
    changes = {"engagement.purpose": "Een <i>\n- twee\vdrie"}
    result = valuation.value(valuation.load(PLAN).with_changes(changes))
    for name in ("r.docx", "r.html"):
        valuation.report(result, tmp_path / name)
    assert "Een &lt;i&gt;<br>- twee<br>drie" in (tmp_path / "r.html").read_text("utf-8")
    tables = docx.Document(tmp_path / "r.docx").tables
    assert "Een <i>\n- twee\ndrie" in [row.cells[-1].text for each in tables for row in each.rows]


def test_libreoffice_lays_it_out(report):
    path, language = report
    if not (reader := shutil.which("pdftotext")):
        missing("pdftotext is not on PATH")
    convert([path], "pdf", path.parent)
    pdf = path.with_suffix(".pdf")
    text = subprocess.check_output([reader, pdf, "-"], text=True)
    pages = text.split("\f")[:-1]
    assert {"nl": "Waarderingsrapport", "en": "Valuation report"}[language] in pages[0]
    assert all(str(number) in page.split() for number, page in enumerate(pages, 1))
    heading, statement, last_line, annex = {
        "nl": ("Ondertekening", "bepaald op", "Handtekening", "Bijlage A. De activa"),
        "en": ("Signature", "On the assumptions in", "Place and date", "Annex A. The assets"),
    }[language]
    assert any(heading in page and statement in page and last_line in page for page in pages)
    laid_out = subprocess.check_output([reader, "-layout", pdf, "-"], text=True)
    listed = re.search(rf"{annex}[ .]+(\d+)", laid_out)
    assert pages[int(listed[1]) - 1].startswith(annex)


@pytest.mark.parametrize(
    "command",
    [
        ["curve", PLAN],
        ["business-case", PLAN],
        ["compare", PLAN, ROOT / "scenarios" / "fakton-2023" / "three-assets.toml"],
        ["sensitivity", PLAN],
        ["simulate", EXAMPLE, "--draws", 100],
        ["check", ROOT / "scenarios" / "rules" / "fakton-advice.toml"],
    ],
    ids=lambda command: command[0],
)
def test_every_study_can_be_a_word_file(cli, tmp_path, command):
    for suffix in (".docx", ".html"):
        assert cli(*command, "-o", tmp_path / f"study{suffix}").code == 0
    assert figures(in_word(tmp_path / "study.docx")) == figures(in_html(tmp_path / "study.html"))
