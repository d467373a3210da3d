"""One thing is changed in a dossier, its fingerprints are renewed, and `verify` names it."""

import io
import json
import os
import re
import subprocess
import sys
import tempfile

import pytest
from PIL import Image, PngImagePlugin

import valuation
from tests.cases import ROOT
from tests.reports.dossier.dossiers import forged, unzipped, zipped
from valuation.reports.dossier import documents

BUYER = ROOT / "scenarios" / "dispute" / "buyer.toml"
RELEASE_2 = ROOT / "tests" / "promises" / "release-2-dossier.zip"
STORY, SUMMARY, PICTURE = "word/document.xml", "xl/worksheets/sheet1.xml", "word/media/image1.png"
SIGNED = "bepaald op €\xa04.466.507,98"


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    path = tmp_path_factory.mktemp("buyer") / "d.zip"
    valuation.report(valuation.value(valuation.load(BUYER)), path)
    return unzipped(path)


@pytest.fixture(scope="module")
def drawn_once():
    """Most forgeries leave the inputs alone, so their documents need be made only once."""
    make, known = documents.documents, {}

    def once(result, language):
        key = result.value, repr(result.scenario.engagement), language
        return known.get(key) or known.setdefault(key, make(result, language))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(documents, "documents", once)
        yield


def swap(old, new):
    def change(content):
        changed = re.sub(old, new, content.decode(), count=1, flags=re.DOTALL).encode()
        assert changed != content
        return changed

    return change


def in_part(part, change):
    def changed(content):
        parts = unzipped(content)
        return zipped(io.BytesIO(), parts | {part: change(parts.get(part, b""))}).getvalue()

    return changed


def painted(content, keep_data=True):
    picture, info, saved = Image.open(io.BytesIO(content)), PngImagePlugin.PngInfo(), io.BytesIO()
    info.add_text("Description", picture.info["Description"] if keep_data else "[]")
    picture.putpixel((300, 300), (255, 0, 0, 255))
    picture.save(saved, "png", pnginfo=info)
    return saved.getvalue()


FORGERIES = {
    "signed": ("report.html", swap(SIGNED, "bepaald op €\xa03.466.507,98"), "3.466.507,98"),
    "a word": ("report.html", swap("goede staat", "slechte staat"), "slechte staat"),
    "a line gone": ("report.html", swap("<p>De overdracht ligt.*?</p>", ""), "lacks or hides"),
    "a line added": ("report.html", swap("</main>", "<p>Korting</p>\n</main>"), "Korting"),
    "hidden": ("report.html", swap("<tr>", "<tr hidden>"), "other markup"),
    "a style": ("report.html", swap("</style>", "h2 { display: none }</style>"), "other markup"),
    "chart data": ("report.html", swap(r"(data-chart=[^>]*?)5872646", r"\g<1>1"), "other data"),
    "a chart's label": ("report.html", swap("(<text[^>]*>)5.872", r"\g<1>6.872"), "shows a chart"),
    "signed in Word": ("report.docx", in_part(STORY, swap(SIGNED, SIGNED[:-1])), "507,9."),
    "hidden in Word": (
        "report.docx",
        in_part(STORY, swap("(<w:t>De overdracht ligt)", r"<w:rPr><w:vanish/></w:rPr>\1")),
        "lacks or hides",
    ),
    "a style in Word": (
        "report.docx",
        in_part("word/styles.xml", swap('w:val="55606C"', 'w:val="FFFFFF"')),
        "word/styles.xml",
    ),
    "a footer": ("report.docx", in_part("word/footer1.xml", swap("koper", "rechter")), "rechter"),
    "a picture": ("report.docx", in_part(PICTURE, painted), "shows a chart"),
    "its data": ("report.docx", in_part(PICTURE, lambda c: painted(c, False)), "other data"),
    "comments": ("report.docx", in_part("word/comments.xml", lambda _: b"<a/>"), "comments.xml"),
    "no workbook": ("workbook.xlsx", lambda _: b"not a workbook", "does not open"),
    "a formula": ("workbook.xlsx", in_part(SUMMARY, swap("<f>SUM", "<f>1+SUM")), "=1+SUM"),
    "a stored result": (
        "workbook.xlsx",
        in_part(SUMMARY, swap("<v>4466507", "<v>4466508")),
        "in cell Samenvatting!B",
    ),
    "an input": (
        "workbook.xlsx",
        in_part("xl/worksheets/sheet2.xml", swap(r"<v>0\.005<", "<v>0.0050001<")),
        "in cell Invoer!",
    ),
    "a label": (
        "workbook.xlsx",
        in_part("xl/sharedStrings.xml", swap("Latere leegloop", "Groei")),
        "Groei",
    ),
    "a hidden row": (
        "workbook.xlsx",
        in_part(SUMMARY, swap('<row r="7"', r'\g<0> hidden="1"')),
        "row",
    ),
    "a hidden sheet": (
        "workbook.xlsx",
        in_part("xl/workbook.xml", swap('name="Controles"', r'\g<0> state="hidden"')),
        "hidden",
    ),
    "a name": (
        "workbook.xlsx",
        in_part("xl/workbook.xml", swap(r'(name="value">[^<]*\$)\d+', r"\g<1>7")),
        "value=",
    ),
    "a text in the result": ("result.json", swap('"books"', '"none"'), "assurance"),
    "a key in the result": ("result.json", swap('"gaw"', '"korting": "ja", "gaw"'), "korting"),
    "the scenario": ("scenario.toml", swap("Kade", "Kaai"), "not the file that the report names"),
    "the register": ("inputs/export.csv", swap("Molenweg", "Molenpad"), "not the file"),
    "the plan": ("inputs/mjop.csv", swap("Revisie", "Herstel"), "not the file"),
    "a letter": ("brief.txt", lambda _: b"Akkoord", "was added"),
    "a spare input": ("inputs/oud.csv", lambda _: b"x", "was added"),
}


@pytest.mark.parametrize("forgery", FORGERIES)
def test_one_change_is_named(files, drawn_once, tmp_path, forgery):
    name, change, words = FORGERIES[forgery]
    found = valuation.verify(forged(tmp_path / "d.zip", files, {name: change(files.get(name))}))
    assert not found.agrees and found.documents_checked
    assert any(each.file == name and words in each.what for each in found.changes), found.changes
    if name.startswith(("report", "workbook", "result")):
        assert {each.file for each in found.changes} == {name}


@pytest.mark.parametrize("version", [valuation.__version__, "0.2.0"])
def test_a_workbook_cannot_be_called_impossible(files, drawn_once, tmp_path, version):
    entries = {"missing": {"workbook.xlsx": "Too large"}, "version": version}
    path = forged(tmp_path / "d.zip", files, {"workbook.xlsx": None}, **entries)
    assert valuation.verify(path).changes == (("workbook.xlsx", "is missing"),)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        *(FORGERIES[each][:2] for each in ("signed", "signed in Word", "no workbook", "a letter")),
        ("report.html", swap("<b>€\xa04.466.508", "<b>€\xa03.466.508")),
        ("report.html", swap("afgerond: €\xa04", "afgerond: €\xa03")),
        ("report.html", swap("<p>Bij de uitgangspunten", "<p hidden>Bij de uitgangspunten")),
        ("report.html", swap("op 30 juni 2030 bepaald", "op 30 juni 2031 bepaald")),
        ("report.docx", in_part(STORY, swap("€\xa04.466.508", "€\xa03.466.508"))),
        ("workbook.xlsx", in_part(SUMMARY, lambda c: c.replace(b"<v>4466507", b"<v>3466507"))),
        ("workbook.xlsx", in_part("xl/worksheets/sheet3.xml", lambda c: c[:-99])),
    ],
)
def test_another_version_must_still_show_the_value(files, tmp_path, name, change):
    path = forged(tmp_path / "d.zip", files, {name: change(files.get(name))}, version="9.9")
    assert [each.file for each in valuation.verify(path).changes] == [name]


def test_the_verdict_says_what_another_version_leaves_unchecked(cli, files, tmp_path):
    name, change, _ = FORGERIES["a word"]
    path = forged(tmp_path / "d.zip", files, {name: change(files[name])}, version="9.9")
    for each in (path, RELEASE_2):
        found = cli("verify", each, "--json").json
        assert (found["agrees"], found["documents_checked"]) == (True, False)
        assert "the rest of its documents was not checked" in cli("verify", each).out


def test_other_libraries_excuse_only_what_they_made(cli, files, drawn_once, tmp_path):
    others = dict.fromkeys(json.loads(files["manifest.json"])["libraries"], "0.1")

    def run(forgery):
        name, change, _ = FORGERIES[forgery]
        changes = {name: change(files[name])}
        return cli("verify", forged(tmp_path / "d.zip", files, changes, libraries=others))

    for forgery in ("a picture", "a chart's label", "a hidden row"):
        done = run(forgery)
        assert done.code == 0 and "not all of it could be checked" in done.out
    assert {
        run(each).code for each in ("its data", "a formula", "a name", "hidden", "comments")
    } == {1}


def test_what_a_system_leaves_in_a_folder_is_passed_over(files, drawn_once, tmp_path):
    litter = ("__MACOSX/d/._report.html", "d/.DS_Store", "d/inputs/Thumbs.db", "d/~$report.docx")
    again = {f"d/{name}": content for name, content in files.items()} | dict.fromkeys(litter, b"x")
    found = valuation.verify(zipped(tmp_path / "d.zip", again))
    assert (found.agrees, found.documents_checked, found.unchecked) == (True, True, ())


def test_a_fresh_report_comes_from_the_inputs_of_any_dossier(cli, files, tmp_path):
    changed = zipped(tmp_path / "d.zip", files | {"report.html": b"x"})
    assert cli("verify", changed, "-o", tmp_path / "r.html").code == 1
    assert (tmp_path / "r.html").read_bytes() == files["report.html"]
    assert cli("verify", RELEASE_2, "-o", tmp_path / "w.xlsx").code == 0
    assert SUMMARY in unzipped(tmp_path / "w.xlsx")
    assert "never overwritten" in cli("verify", changed, "-o", changed).err


def test_an_english_dossier_with_an_option_verifies_in_another_process(tmp_path):
    """Nothing in it may depend on the process that made it."""
    scenario = tmp_path / "s.toml"
    scenario.write_text('transfer_year = 2030\nregulation.wacc = 0.06\nregister.file = "a.csv"\n')
    (tmp_path / "a.csv").write_text("Jaar;Bedrag;Levensduur;Xyz\n2023;150000;15;30000,50\n")

    def run(seed, *arguments):
        command = [sys.executable, "-m", "valuation", *map(str, arguments)]
        own = os.environ | {"PYTHONHASHSEED": seed}
        return subprocess.run(command, env=own, capture_output=True, check=True).stdout

    run("1", "report", scenario, "--kavel", "Noord", "--lang", "en", "-o", tmp_path / "d.zip")
    found = json.loads(run("2", "verify", tmp_path / "d.zip", "--json"))
    assert (found["documents_checked"], found["unchecked"]) == (True, [])


def test_no_temporary_folder_is_needed(tmp_path, monkeypatch):
    def full(*_, **__):
        raise OSError(28, "No space left on device")

    for name in ("mkdtemp", "mkstemp", "gettempdir"):
        monkeypatch.setattr(tempfile, name, full)
    (tmp_path / "a.csv").write_text("Jaar;Bedrag;Levensduur\n2023;150000;15\n")
    scenario = valuation.Scenario(
        transfer_year=2030, regulation={"wacc": 0.06}, register={"file": tmp_path / "a.csv"}
    )
    valuation.report(valuation.value(scenario), tmp_path / "d.zip")
    assert valuation.verify(tmp_path / "d.zip").agrees
    assert {each.name for each in tmp_path.iterdir()} == {"a.csv", "d.zip"}
