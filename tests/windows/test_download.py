"""The Windows download, unpacked in a fresh Wine prefix. `.ci/windows/check` runs this."""

import json
import os
import shlex
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import valuation
from tests.app.running import LAPTOP, VALUE_IN_2030, User, write_export
from tests.cases import ROOT
from tests.reports.html.browser import chromium
from tests.windows.wine import add_the_c_runtime, fresh_prefix

SCENARIOS = ROOT / "scenarios"
# Between them, these load every library that the build has trimmed.
EXAMPLES = (
    *(f"value {name}.toml" for name in ("example/scenario", "dispute/seller", "dispute/buyer")),
    *("value business-case/scenario.toml", "business-case business-case/scenario.toml"),
    *("simulate business-case/scenario.toml --draws 1000", "kavels company/scenario.toml"),
    *(
        "reproduce",
        "check rules/fakton-advice.toml",
        "wacc wacc/peers.toml",
        'beta wacc/prices.csv --market "Invented index"',
    ),
)
ON_WINDOWS = (
    "tests/reports/test_held_files.py",
    "tests/reports/test_saving.py",
    "tests/reports/dossier/test_dossier.py",
    "tests/app/test_replacing.py",
    "tests/app/test_talks.py",
)


def listed(folder):
    return {file: file.stat().st_mtime_ns for file in folder.rglob("*") if file.is_file()}


@pytest.fixture(scope="module")
def archive():
    with zipfile.ZipFile(os.environ["VALUATION_DOWNLOAD"]) as opened:
        yield opened


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    with fresh_prefix(tmp_path_factory.mktemp("wine")) as prefix:
        yield prefix


@pytest.fixture(scope="module")
def top(wine, archive, tmp_path_factory):
    """Whatever the tests do, the download writes nothing in its own folder."""
    archive.extractall(folder := wine.drive / "Mijn programma's" / "Privé & één")
    [own] = folder.iterdir()
    add_the_c_runtime(tmp_path_factory.mktemp("runtime") / "conda", own / "programma")
    before = listed(own)
    yield own
    assert listed(own) == before


@pytest.fixture
def work(wine):
    (folder := wine.drive / f"Cliënt {len([*wine.drive.iterdir()])}").mkdir()
    return folder


def test_it_is_small_and_says_what_it_holds(archive):
    names = archive.namelist()
    assert Path(archive.filename).stat().st_size <= 130e6 and max(map(len, names)) <= 130
    assert {name.split("/")[1] for name in names} == {
        *("Start.exe", "valuation.exe", "Lees mij.html", "Licenties.txt", "Versies.txt"),
        *("programma", "voorbeelden"),
    }
    assert not any(name.endswith("/_wmi.pyd") for name in names)
    versions, licences = (
        archive.read(f"valuation/{n}.txt").decode() for n in ("Versies", "Licenties")
    )
    own, *parts = (line for line in versions.splitlines() if not line.startswith("commit"))
    assert "\0" not in licences and own == f"valuation {valuation.__version__}"
    assert all(f"=\r\n{part}\r\n=" in licences for part in parts)
    libraries = {name.split("/")[3] for name in names if ".dist-info/" in name}
    assert len(libraries) < len(parts) and any(part.startswith("python 3.") for part in parts)


def test_a_command_ignores_any_other_python_and_its_redirected_output_is_whole(wine, top, work):
    (work / "numpy.py").write_text("raise SystemExit('another Python')")
    other = dict.fromkeys(("PYTHONPATH", "PYTHONHOME", "PYTHONUSERBASE"), wine.path(work))
    text = 'name = "Łódź − één"\ntransfer_year = 2030\nregulation.wacc = 0.06\n'
    (work / "één 2.toml").write_text("not this one")
    (work / "één [2].toml").write_text(
        f"{text}assets = [{{year = 2020, amount = 900, life = 30}}]", "utf-8"
    )
    shown = wine.run(top / "valuation.exe", "value", "één [2].toml", cwd=work, more=other)
    assert "Łódź − één" in shown and "600.00" in shown


def figures(data):
    if isinstance(data, dict | list):
        for each in data.values() if isinstance(data, dict) else data:
            yield from figures(each)
    elif isinstance(data, float):
        yield data


def test_the_examples_give_the_same_figures_to_the_cent(wine, top, cli, monkeypatch):
    """They share one process, since each start takes Wine a quarter of a minute."""
    commands = [[*shlex.split(command), "--json"] for command in EXAMPLES]
    script = (
        "import contextlib, faulthandler, valuation.cli.app; faulthandler.enable()\n"
        f"for command in {commands!r}:\n"
        "    with contextlib.suppress(SystemExit): valuation.cli.app.main(command)\n"
        "    print(chr(0), flush=True)"
    )
    found = wine.run(top / "programma" / "python.exe", "-B", "-c", script, cwd=top / "voorbeelden")
    monkeypatch.chdir(SCENARIOS)
    for command, data in zip(commands, found.split("\0")[:-1], strict=True):
        expected = [*figures(cli(*command).json)]
        assert expected and [*figures(json.loads(data))] == pytest.approx(expected, abs=0.005), (
            command
        )


def test_a_dossier_verifies_both_ways_with_linux(wine, top, work):
    # Windows could not hold a file of that name, but a dossier from Linux can bring it.
    shutil.copytree(SCENARIOS / "dispute", own := work.parents[2] / "dispute")
    (own / "mjop.csv").rename(own / "aux.csv")
    text = (own / "buyer.toml").read_text("utf-8").replace("mjop.csv", "aux.csv")
    (own / "buyer.toml").write_text(text, "utf-8")
    result = valuation.value(valuation.load(own / "buyer.toml"))
    valuation.report(result, work / "van Linux.zip")
    theirs = json.loads(
        wine.run(top / "valuation.exe", "verify", "van Linux.zip", "--json", cwd=work)
    )
    assert theirs["agrees"] and theirs["documents_checked"]
    buyer = wine.path(top / "voorbeelden" / "dispute" / "buyer.toml")
    wine.run(top / "valuation.exe", "report", buyer, "-o", "dossier één.zip", cwd=work)
    found = valuation.verify(work / "dossier één.zip")
    assert found.agrees and found.documents_checked
    assert found.value == pytest.approx(result.value, abs=0.005)


def test_start_opens_the_app_once_and_that_goes_from_an_export_to_a_download(wine, top, tmp_path):
    with wine.start(top / "Start.exe", "--no-browser") as app, chromium() as browser:
        try:
            assert "wordt gestart" in app.stderr.readline()
            address = app.stdout.readline().strip()
            assert address, app.stderr.read()
            assert wine.run(top / "Start.exe", "--no-browser").strip() == address
            user = User(browser.new_page(viewport=LAPTOP))
            user.page.set_default_timeout(120_000)
            user.page.goto(address)
            user.value_of(write_export(tmp_path / "activa één.xlsx"))
            assert (
                user.value == VALUE_IN_2030
                and "\\Waarderingen\\" in user.find("folder").inner_text()
            )
            dossier = user.download(user.find("download-dossier"), tmp_path / "dossier.zip")
        finally:
            wine.run("taskkill", "/f", "/im", "Start.exe")
    found = valuation.verify(dossier)
    assert found.agrees and found.value == pytest.approx(VALUE_IN_2030)


def test_an_error_stays_on_the_screen_and_a_start_from_inside_the_zip_says_to_unpack(
    wine, top, work
):
    shutil.copyfile(top / "Start.exe", work / "Start.exe")
    for command, words in (
        ([work / "Start.exe"], "Pak eerst"),
        ([top / "Start.exe", "--port", "-1"], "poort"),
    ):
        with wine.start(*command, stdin=subprocess.PIPE) as window:
            said = ""
            while "Druk op Enter" not in said and (line := window.stderr.readline()):
                said += line
            assert words in said and window.poll() is None, said
            window.communicate("\r\n", timeout=60)
            assert window.returncode in (1, 2)


def test_a_python_that_cannot_start_gets_advice(wine, top, work):
    lacking = shutil.ignore_patterns("Lib")
    shutil.copytree(top, work / "half", ignore=lacking, copy_function=os.link)
    with wine.start(work / "half" / "Start.exe", stdin=subprocess.PIPE) as window:
        assert "opnieuw uit" in window.communicate("\r\n", timeout=60)[1]


def test_saving_and_locking_as_a_windows_program(wine, top, tmp_path):
    """The tests come from this checkout, and the product from the download."""
    tools = ["pytest", "colorama", "hypothesis", "openpyxl", "tomli-w"]
    windows = ["--platform", "win_amd64", "--python-version", "3.12", "--only-binary", ":all:"]
    install = [sys.executable, "-m", "pip", "install", "-q", "--target", tmp_path / "tools"]
    subprocess.run([*install, *windows, *tools], check=True)
    paths = [wine.path(tmp_path / "tools"), wine.path(ROOT)]
    options = [
        "-q",
        "-rs",
        "-p",
        "no:cacheprovider",
        "-o",
        "pythonpath=",
        "-o",
        "addopts=--import-mode=importlib",
    ]
    script = (
        f"import sys, _winapi, valuation; sys.path += {paths!r}; import pytest\n"
        "del _winapi.CopyFile2  # Wine aborts on it.\n"
        f"sys.exit(pytest.main({[*options, *ON_WINDOWS]!r}))"
    )
    # The commands that those tests start must not write bytecode in the download either.
    shutil.copytree(top / "programma", copy := wine.drive / "voor de tests", copy_function=os.link)
    out = wine.run(copy / "python.exe", "-c", script, cwd=ROOT)
    assert " passed" in out and "skipped" not in out, out
