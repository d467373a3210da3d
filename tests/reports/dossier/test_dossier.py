"""A dossier stands on its own, and `verify` finds what was changed in it."""

import io
import json
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

import valuation
from tests.reports.dossier.dossiers import forged, unzipped, zipped
from valuation.base import limits

SCENARIO = """transfer_year = 2030
register.file = '{folder}/elders/data.csv'
regulation.wacc = {{ file = "wäcc.toml" }}
regulation.index = {{ file = "data.csv", then = 0.02 }}
assets = [{{ year = 2029, amount = 333.333, life = 1 }}]
"""
FILES = {
    "elders/data.csv": "Jaar;Bedrag;Levensduur\n2023;150000;15\n",
    "data.csv": "Jaar;Inflatie\n2020;1,5%\n2021;2,5%\n",
    "wäcc.toml": 'based_on = "acm:2026"\n',
}
VALUE = 80_000  # Eight fifteenths of the one asset that is not written off.


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """The dossier's files and the folder that it was made in, which is gone."""
    folder = tmp_path_factory.mktemp("maker")
    (folder / "elders").mkdir()
    for name, text in (FILES | {"s.toml": SCENARIO.format(folder=folder)}).items():
        (folder / name).write_bytes(text.encode())
    valuation.report(valuation.value(valuation.load(folder / "s.toml")), folder / "d.zip")
    files = unzipped(folder / "d.zip")
    shutil.rmtree(folder)
    return files, folder


@pytest.fixture
def files(made):
    return made[0]


def test_it_holds_every_input_as_it_was_and_no_path_of_its_maker(made):
    files, folder = made
    inputs = [content.decode() for name, content in files.items() if name.startswith("inputs/")]
    assert sorted(inputs) == sorted(FILES.values())
    inside = [unzipped(io.BytesIO(files[name])) for name in ("report.docx", "workbook.xlsx")]
    for content in (c for each in (files, *inside) for c in each.values()):
        assert folder.name.encode() not in content and str(folder.parent).encode() not in content


def test_it_verifies_and_values_elsewhere(cli, files, tmp_path):
    run = cli("verify", path := zipped(tmp_path / "d.zip", files), "--json")
    assert (run.code, run.json["agrees"], run.json["value"]) == (0, True, pytest.approx(VALUE))
    out = " ".join(cli("verify", path).out.split())
    assert run.json["fingerprint"] in out and "no digital signature" in out
    shutil.unpack_archive(path, tmp_path / "unpacked")
    again = cli("value", tmp_path / "unpacked" / "scenario.toml", "--json").json
    assert again == json.loads(files["result.json"]) and len(again["questions"]) == 1


def test_its_report_names_its_own_files_by_their_fingerprints(files):
    listed = json.loads(files["manifest.json"])["files"]
    shown = set(re.findall("[0-9a-f]{64}", files["report.html"].decode()))
    assert listed["scenario.toml"] in shown and shown <= set(listed.values())


def test_one_changed_digit_in_any_file_is_named(cli, files, tmp_path):
    for name, content in files.items():
        digits = [match.start() for match in re.finditer(rb"\d", content)]
        for at in digits[:4] + digits[-1:]:
            other = str((int(content[at : at + 1]) + 1) % 10).encode()
            changed = files | {name: content[:at] + other + content[at + 1 :]}
            run = cli("verify", zipped(tmp_path / "d.zip", changed))
            assert run.code == 1 and f"{name} was changed" in run.out, name


def test_zipped_again_by_hand_it_still_agrees(cli, files, tmp_path):
    again = {"map\\" + name.replace("/", "\\"): content for name, content in files.items()}
    assert cli("verify", zipped(tmp_path / "d.zip", again)).code == 0
    assert all(name.isascii() for name in files)


def test_a_broken_download_is_called_that(cli, tmp_path):
    whole = Path(__file__).with_name("format-1.zip").read_bytes()
    (tmp_path / "d.zip").write_bytes(whole[:-500])
    assert "damaged or incomplete" in cli("verify", tmp_path / "d.zip").err


def test_a_missing_or_added_file_is_named(cli, files, tmp_path):
    changed = {name: content for name, content in files.items() if name != "workbook.xlsx"}
    out = cli("verify", zipped(tmp_path / "d.zip", changed | {"brief.txt": b"x"})).out
    assert "workbook.xlsx is missing" in out and "brief.txt was added" in out
    del changed["manifest.json"]
    assert "manifest.json is missing" in cli("verify", zipped(tmp_path / "d.zip", changed)).out


def test_a_new_manifest_does_not_hide_another_figure(cli, files, tmp_path):
    register = {"inputs/data.csv": files["inputs/data.csv"].replace(b"150000", b"180000")}
    run = cli("verify", forged(tmp_path / "d.zip", files, register), "--json")
    first = {"figure": "value", "in_dossier": VALUE, "recomputed": 96_000}
    assert (run.code, run.json["differences"][0]) == (1, pytest.approx(first))


def test_an_intact_dossier_of_another_version_is_called_that(cli, files, tmp_path):
    assert cli("verify", forged(tmp_path / "d.zip", files, {}, version="0.0.9")).code == 0
    result = json.dumps(json.loads(files["result.json"]) | {"gaw": 1.0}).encode()
    run = cli("verify", forged(tmp_path / "d.zip", files, {"result.json": result}, version="0.0.9"))
    assert run.code == 1 and "is intact, but it was made with valuation 0.0.9" in run.out
    assert "later format" in cli("verify", forged(tmp_path / "d.zip", files, {}, format=2)).err


@pytest.mark.parametrize(
    "name", ["{folder}/own.csv", "../{folder.name}/own.csv", "../../..{folder}/own.csv"]
)
def test_it_reads_nothing_outside_the_dossier(cli, files, tmp_path, name):
    (tmp_path / "own.csv").write_text(FILES["elders/data.csv"])
    scenario = files["scenario.toml"].replace(
        b"inputs/data.csv", name.format(folder=tmp_path).replace("\\", "/").encode()
    )
    run = cli("verify", forged(tmp_path / "d.zip", files, {"scenario.toml": scenario}), "--json")
    assert (run.code, run.json["value"]) == (1, None) and "outside" in run.json["refusal"]


@pytest.mark.parametrize(
    "name", ["inputs/../../x", "/x", "inputs/C:x", "inputs\\..\\x", "inputs/NUL"]
)
def test_it_writes_nothing_outside_its_own_folder(cli, files, tmp_path, name):
    run = cli("verify", forged(tmp_path / "d.zip", files, {name: b"x"}))
    assert run.code == 2 and "cannot hold a file" in run.err


def test_its_size_is_limited_before_it_is_unpacked(cli, files, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_DOSSIER_BYTES", 5_000_000)
    assert (
        "unpacks to" in cli("verify", zipped(tmp_path / "d.zip", files | {"x": bytes(10**7)})).err
    )
    many = dict.fromkeys(map(str, range(201)), b"")
    assert "at most 200 files" in cli("verify", zipped(tmp_path / "d.zip", many)).err


def test_what_is_no_dossier(cli, tmp_path):
    (tmp_path / "d.zip").write_text("x")
    assert "zip file" in cli("verify", tmp_path / "d.zip").err
    run = cli("verify", zipped(tmp_path / "d.zip", {"x": b""}), "--lang", "nl")
    assert run.code == 2 and "geen dossier" in run.err


def test_without_a_workbook_it_says_so_and_has_the_rest(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORKBOOK_CELLS", 1)
    asset = {"year": 2023, "amount": 150_000, "life": 15}
    scenario = valuation.Scenario(transfer_year=2030, assets=[asset], regulation={"wacc": 0.06})
    valuation.report(valuation.value(scenario), path := tmp_path / "d.zip", "en")
    assert b"This dossier has no workbook" in unzipped(path)["report.html"]
    run = cli("verify", path)
    assert run.code == 0 and "made without workbook.xlsx" in run.out


def test_inputs_that_are_not_the_files_valued_are_refused(tmp_path):
    (path := tmp_path / "a.csv").write_text(FILES["elders/data.csv"])
    scenario = valuation.Scenario(
        transfer_year=2030, register={"file": path}, regulation={"wacc": 0.06}
    )
    result = valuation.value(scenario)
    with pytest.raises(valuation.InputError, match="register as a file"):
        valuation.report(valuation.value(scenario, pd.read_csv(path, sep=";")), tmp_path / "d.zip")
    path.write_text(FILES["elders/data.csv"] + "\n")
    with pytest.raises(valuation.InputError, match="has changed"):
        valuation.report(result, tmp_path / "d.zip")


@pytest.mark.parametrize(
    "path", list(Path(__file__).parent.glob("format-*.zip")), ids=lambda p: p.name
)
def test_a_dossier_of_each_format_still_verifies(cli, path):
    found = cli("verify", path, "--json").json
    assert (found["agrees"], found["value"]) == (True, pytest.approx(VALUE))
