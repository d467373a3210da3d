"""A program written against release 1 keeps working."""

from pathlib import Path

from tests.cases import ROOT
from tests.promises.surface import surface


def test_every_name_argument_flag_and_json_key_is_still_there(monkeypatch):
    monkeypatch.chdir(ROOT)
    released = Path(__file__).with_name("release-1.txt").read_text("utf-8").splitlines()
    assert sorted(set(released) - surface()) == []
