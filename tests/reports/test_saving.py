"""`valuation report` never costs a user a file."""

import os
from pathlib import Path

import pytest

import valuation
from tests import cases


@pytest.fixture
def scenario(tmp_path):
    return cases.write(tmp_path / "scenario.toml")


@pytest.mark.parametrize("failure", [KeyboardInterrupt(), OSError(28, "No space left on device")])
def test_a_write_that_stops_leaves_the_old_file(tmp_path, monkeypatch, failure):
    def stop(_):
        raise failure

    path = tmp_path / "book.xlsx"
    path.write_bytes(b"signed last week")
    monkeypatch.setattr(os, "fsync", stop)
    with pytest.raises((KeyboardInterrupt, valuation.InputError)):
        valuation.report(cases.valued(), path)
    assert path.read_bytes() == b"signed last week"
    assert list(tmp_path.iterdir()) == [path]


def test_a_file_that_excel_holds_gets_a_clear_message(cli, scenario, tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "The process cannot access the file")

    monkeypatch.setattr(Path, "replace", locked)
    monkeypatch.setattr("valuation.base.patience.SECONDS", 0)
    run = cli("report", scenario, "-o", tmp_path / "book.xlsx")
    assert run.code == 2
    assert "open in Excel" in run.err


def test_the_register_is_never_overwritten(cli, tmp_path):
    register = tmp_path / "register.xlsx"
    register.write_bytes(b"the only copy")
    scenario = cases.write(tmp_path / "scenario.toml", register={"file": "register.xlsx"})
    (tmp_path / "sub").mkdir()
    run = cli("report", scenario, "-o", tmp_path / "sub" / ".." / "register.xlsx")
    assert (run.code, register.read_bytes()) == (2, b"the only copy")
    assert "never overwritten" in run.err


@pytest.mark.parametrize(
    ("name", "cause"),
    [("report.pdf", ".html, .docx, .xlsx or .zip"), ("no/report.html", "does not exist")],
)
def test_a_path_that_cannot_be_written_is_named(cli, scenario, tmp_path, name, cause):
    run = cli("report", scenario, "-o", tmp_path / name)
    assert run.code == 2
    assert cause in run.err
