"""The Word file says what the page says, in a form that a firm can restyle."""

import re
import shutil
import subprocess
import zipfile

import docx
import pytest
from lxml import etree, html

import valuation
from tests import cases
from tests.cases import ROOT
from tests.reports.dossier.dossiers import unzipped, zipped
from tests.reports.libreoffice import convert
from tests.tools import missing

EXAMPLE = ROOT / "scenarios" / "example" / "scenario.toml"
PLAN = ROOT / "scenarios" / "business-case" / "scenario.toml"
DISPUTE = ROOT / "scenarios" / "dispute"
OWN_WORDS = '<w:p/> & <b>{naam}</b> "=1+1"'
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def part(path, name="document"):
    with zipfile.ZipFile(path) as archive:
        return etree.fromstring(archive.read(f"word/{name}.xml"))


def in_word(path):
    body = part(path)
    etree.strip_elements(body, f"{W}fldSimple")  # A page on the web has no page numbers.
    pieces = body.iter(f"{W}t", f"{W}br", f"{W}p", f"{W}noBreakHyphen")
    return "".join(piece.text or " -"["Hyphen" in piece.tag] for piece in pieces)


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


@pytest.fixture(scope="module")
def laid_out(tmp_path_factory):
    """Each report's Word file and its pages. Some are shown in the widest font there may be."""
    if not (reader := shutil.which("pdftotext")):
        missing("pdftotext is not on PATH")
    folder, paths = tmp_path_factory.mktemp("pages"), {}
    large = cases.valued(assets=[{"year": 2023, "amount": 9.87e10, "life": 15}])
    for name, result, language in (
        ("buyer", valuation.value(valuation.load(DISPUTE / "buyer.toml")), "nl"),
        ("seller", valuation.value(valuation.load(DISPUTE / "seller.toml")), "en"),
        ("large", large, "nl"),
    ):
        paths[name] = folder / f"{name}.docx"
        valuation.report(result, paths[name], language)
        parts = unzipped(paths[name])
        parts["word/styles.xml"] = parts["word/styles.xml"].replace(b"Arial", b"DejaVu Sans")
        paths[f"wide-{name}"] = zipped(folder / f"wide-{name}.docx", parts)
    convert(paths.values(), "pdf", folder)

    def pages(path):
        command = [reader, "-layout", path.with_suffix(".pdf"), "-"]
        return subprocess.check_output(command, encoding="utf-8").split("\f")[:-1]

    return {name: (path, pages(path)) for name, path in paths.items()}


@pytest.mark.parametrize("name", ["buyer", "seller", "wide-buyer", "wide-seller"])
def test_the_answer_is_on_the_first_page_and_the_signature_within_eight(laid_out, name):
    _, pages = laid_out[name]
    assert all(str(number) in page.split() for number, page in enumerate(pages, 1))
    first, signature = {
        "buyer": (
            ("4.470.000", "4.466.507,98", "Boekwaarde", "Zekerheid", "De andere lezing"),
            ("Ondertekening", "bepaald op", "Handtekening"),
        ),
        "seller": (
            ("5,840,000", "5,836,091.41", "Book value", "Assurance", "The other reading"),
            ("Signature", "On the assumptions in", "Place and date"),
        ),
    }[name.removeprefix("wide-")]
    assert all(words in pages[0] for words in first)
    assert any(all(words in page for words in signature) for page in pages[:8])


@pytest.mark.parametrize("name", ["buyer", "seller", "large"])
def test_the_stored_page_numbers_are_those_of_the_chapters(laid_out, name):
    path, pages = laid_out[name]
    entries = [each for each in docx.Document(path).paragraphs if each.style.name == "toc 1"]
    assert len(entries) > 10
    for entry in entries:
        *title, page = (each.text for each in entry._p.iter(f"{W}t"))
        assert "".join(title) in map(str.strip, pages[int(page) - 1].splitlines())


@pytest.mark.parametrize("name", ["wide-buyer", "wide-seller", "wide-large"])
def test_no_figure_breaks_in_a_wider_font(laid_out, name):
    path, pages = laid_out[name]
    assert not {*figures(in_word(path))} - {*figures(" ".join(pages).replace("\u2011", "-"))}


def test_a_minus_stays_with_its_amount(laid_out):
    path, _ = laid_out["buyer"]
    (remark,) = [p for p in docx.Document(path).paragraphs if "De benchmarkwaarde is" in p.text]
    assert "€\xa0-373.696,69" in remark.text and "-" not in "".join(remark._p.itertext(f"{W}t"))


def test_it_does_not_open_in_compatibility_mode(report):
    modes = part(report[0], "settings").iter(f"{W}compatSetting")
    assert [(each.get(f"{W}name"), each.get(f"{W}val")) for each in modes] == [
        ("compatibilityMode", "15")
    ]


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
