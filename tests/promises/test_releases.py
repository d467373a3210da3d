"""A program written against a release keeps working, and what a release stored still opens."""

import shutil
from pathlib import Path

import pytest

import valuation
from tests.cases import ROOT
from tests.promises.surface import surface
from valuation.app.workspace import Workspace

HERE = Path(__file__).parent
# The invented kavel that release 2 stored: 20/30 of 3,000,000 and 10/15 of 600,000.
STORED_VALUE = 2_400_000


def test_every_name_argument_flag_and_json_key_is_still_there(monkeypatch):
    monkeypatch.chdir(ROOT)
    files = sorted(HERE.glob("release-*.txt"))
    released = {line for file in files for line in file.read_text("utf-8").splitlines()}
    assert len(files) >= 2
    assert sorted(released - surface()) == []


def test_a_folder_of_release_2_opens_in_the_app(tmp_path):
    folder = shutil.copytree(HERE / "release-2-folder", tmp_path / "kavel")
    standing = Workspace(folder, "nl").standing()
    assert standing.result.value == pytest.approx(STORED_VALUE)
    assert [question.about for question in standing.questions] == ["Verrekend"]


def test_a_dossier_of_release_2_agrees():
    found = valuation.verify(str(HERE / "release-2-dossier.zip"))
    assert (found.agrees, found.made_with) == (True, "0.2.0")
    assert found.value == pytest.approx(STORED_VALUE)


def test_a_program_that_answers_a_question_as_release_2_let_it():
    scenario = valuation.load(HERE / "release-2-folder" / "scenario.toml")
    (question,) = valuation.value(scenario).questions
    label, changes = question.answers[0]
    assert (isinstance(question, str), question.euros) == (True, 150_000)
    assert "subsidie" in label.to("nl")
    # Ten of the subsidy's fifteen years are left.
    after = valuation.value(scenario.with_changes(changes))
    assert after.value == pytest.approx(STORED_VALUE - 100_000)
