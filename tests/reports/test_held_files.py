"""A scanner or OneDrive holds a file for a moment, and Excel for as long as it is open.

On Windows the file is really held. Elsewhere nothing can hold one, so its calls fail instead.
"""

import errno
import io
import os
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest

import valuation
from tests import cases
from tests.app.direct import Tab
from valuation.base import patience
from valuation.reports import saving


@contextmanager
def held(path, seconds):
    if sys.platform == "win32":
        import _winapi

        handle = _winapi.CreateFile(
            str(path), _winapi.GENERIC_READ, 0, 0, _winapi.OPEN_EXISTING, 0, 0
        )
        release = lambda: _winapi.CloseHandle(handle)  # noqa: E731
    else:
        patch = pytest.MonkeyPatch()
        release = patch.undo
        for owner, name in ((io, "open"), (os, "replace"), (os, "rename"), (os, "unlink")):
            patch.setattr(owner, name, _refusing(getattr(owner, name), path))
    timer = threading.Timer(seconds, release)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
        if seconds > patience.SECONDS:
            release()


def _refusing(call, path):
    def refuse(*arguments, **options):
        named = [Path(each) for each in arguments[:2] if isinstance(each, str | Path)]
        if any(each == path or each in path.parents for each in named):
            raise PermissionError(errno.EACCES, "The process cannot access the file")
        return call(*arguments, **options)

    return refuse


def test_an_edit_waits_for_a_scanner(tmp_path):
    tab = Tab(tmp_path)
    revision = tab.workspace.revision
    with held(tab.workspace.scenario.path, 0.3):
        tab.workspace.scenario.change({("transfer_year",): 2035})
    assert tab.value == 750_000 + 200_000 and tab.workspace.revision != revision


def test_a_report_waits_for_its_input_and_for_the_file_that_it_replaces(tmp_path):
    scenario, report = cases.write(tmp_path / "scenario.toml"), tmp_path / "book.xlsx"
    report.write_bytes(b"last week")
    with held(scenario, 0.3):
        result = valuation.value(valuation.load(scenario))
    with held(report, 0.3):
        valuation.report(result, report)
    assert report.read_bytes().startswith(b"PK") and len([*tmp_path.iterdir()]) == 2


def test_a_file_that_stays_held_is_refused_and_kept(tmp_path, monkeypatch):
    monkeypatch.setattr(patience, "SECONDS", 0.1)
    (path := tmp_path / "book.xlsx").write_bytes(b"signed")
    with held(path, 60), pytest.raises(valuation.InputError, match="open in Excel"):
        saving.save(path, b"new", ())
    assert path.read_bytes() == b"signed" and [*tmp_path.iterdir()] == [path]


def test_an_edit_of_a_scenario_that_stays_held_waits_in_its_field(tmp_path, monkeypatch):
    monkeypatch.setattr(patience, "SECONDS", 0.1)
    tab = Tab(tmp_path)
    seen = tab.workspace.revision
    with held(tab.workspace.scenario.path, 60):
        tab.act("enter", field="transfer_date", entry="2035", revision=seen)
        shown = tab.text()
    assert "scenario.toml" in shown and "export.csv" in shown and "ander tabblad" not in shown
    tab.enter("name", "Noord")
    assert tab.value == 750_000 + 200_000


def test_no_job_fails_for_what_it_cannot_clean_up(tmp_path, monkeypatch):
    monkeypatch.setattr(patience, "SECONDS", 0.1)
    scratch = saving.scratch_folder(tmp_path)
    (upload := scratch.__enter__() / "export.csv").write_bytes(b"a client's rows")
    with held(upload, 60):
        scratch.__exit__(None, None, None)
    saving.remove_drafts(tmp_path)
    assert not [*tmp_path.iterdir()]


def test_a_variant_is_made_while_excel_holds_its_lock_file(tmp_path):
    tab = Tab(tmp_path)
    (lock := tab.workspace.folder / "inputs" / "~$export.xlsx").write_bytes(b"owner")
    with held(lock, 60):
        assert not tab.act("copy").error
    assert tab.value == 1_150_000 and not [*tab.workspace.folder.rglob("~$*")]


def test_a_second_start_on_a_folder_gives_the_app_that_runs(tmp_path):
    command = [
        sys.executable,
        "-m",
        "valuation",
        "app",
        tmp_path / "work",
        "--single",
        "--no-browser",
    ]
    options = {
        "env": os.environ | {"LOCALAPPDATA": str(tmp_path)},
        "stdout": subprocess.PIPE,
        "text": True,
    }
    for _ in range(2):  # The second time, the last one was killed and has left its address behind.
        with (
            subprocess.Popen(command, **options) as one,
            subprocess.Popen(command, **options) as two,
        ):
            try:
                addresses = {each.stdout.readline() for each in (one, two)}
                assert len(addresses) == 1 and addresses.pop().startswith("http://127.0.0.1:")
                while one.poll() is None and two.poll() is None:
                    threading.Event().wait(0.05)
                assert {one.poll(), two.poll()} == {0, None}
            finally:
                one.kill()
                two.kill()
