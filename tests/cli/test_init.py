"""`valuation init`: an invented example, explained in the user's language."""

import re
import tomllib

import pytest

import valuation


def start(cli, folder, *options):
    assert cli("init", folder, *options).code == 0
    return folder / "scenario.toml"


def test_the_comments_are_dutch_unless_english_is_asked_for(cli, tmp_path):
    dutch = start(cli, tmp_path / "nl").read_text("utf-8")
    english = start(cli, tmp_path / "en", "--lang", "en").read_text("utf-8")
    assert "aan het einde van dit jaar.\ntransfer_year = 2045" in dutch
    assert "at the end of this year.\ntransfer_year = 2045" in english
    assert not re.search(r"\b(the|and|your)\b", dutch, re.IGNORECASE)
    assert tomllib.loads(dutch) == tomllib.loads(english) | {"name": "Mijn kavel"}


@pytest.mark.parametrize("language", ["nl", "en"])
def test_the_example_has_the_gaw_that_its_rows_give_by_hand(cli, tmp_path, language):
    result = valuation.value(valuation.load(start(cli, tmp_path, "--lang", language)))
    of_2024 = 60_000 + 1_900_000 * 24 / 45 + 400_000 * 4 / 25
    later = (2_300_000 - 900_000) * 25 / 45 - 1_200_000 * 10 / 30 + 1_050_000 * 10 / 15
    assert result.gaw == pytest.approx(of_2024 + later, abs=0.005)
    assert not result.questions


def test_every_setting_behind_a_hash_can_be_switched_on(cli, tmp_path):
    path = start(cli, tmp_path)
    text = re.sub(r"(?m)^# (?=\[\w+\]$|[a-z_]+ = )", "", path.read_text("utf-8"))
    path.write_text(text, "utf-8")
    scenario = valuation.load(path)
    assert (scenario.parties.hurdle_rate, scenario.register.kavel) == (0.07, "Noord")
    result = valuation.value(scenario)
    assert "comparison" in result.methods and result.assurance == "books"


def test_it_answers_and_refuses_in_dutch(cli, tmp_path):
    assert "Waardeer het met" in cli("init", tmp_path, "--lang", "nl").out
    again = cli("init", tmp_path, "--lang", "nl")
    assert (again.code, "bestaat al" in again.err) == (2, True)
    in_a_file = cli("init", tmp_path / "register.csv" / "map", "--lang", "nl")
    assert (in_a_file.code, "kan niet worden geschreven" in in_a_file.err) == (2, True)
