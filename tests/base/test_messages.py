import copy
import ctypes
import datetime
import json
import pickle
import sys
import tomllib
from types import SimpleNamespace
from typing import Annotated, Literal

import pytest
from babel.dates import format_date
from babel.numbers import format_decimal
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StrictBool

from valuation.base import locale
from valuation.base.errors import InputError, Problem
from valuation.base.messages import YEAR, Text, all_of, euros, joined, number, percent, plural
from valuation.settings.about import Setting
from valuation.settings.index import setting
from valuation.settings.toml_errors import toml_complaint
from valuation.settings.validation import as_input_error


def both(text):
    return text, text.to("nl")


def test_arguments_follow_the_language():
    text = Text("{a}; {b}; {c}; {d}; {e}", a=euros(1234.5, 2), b=percent(0.065), c=2030, d=7.5, e=0)
    assert both(text) == (
        "EUR 1,234.50; 6.50%; 2030; 7.5; 0",
        "€\xa01.234,50; 6,50%; 2030; 7,5; 0",
    )
    assert [number(-0.001, 2), number(None), YEAR(2030.0)] == ["0.00", "-", "2030"]


@pytest.mark.parametrize(("language", "place"), [("nl", "nl_NL"), ("en", "en_GB")])
def test_numbers_and_dates_are_written_as_babel_writes_them(language, place):
    assert number(-1234567.891, 2).to(language) == format_decimal(-1234567.891, "#,##0.00", place)
    for month in range(1, 13):
        day = datetime.date(2040, month, 3)
        assert joined([day]).to(language) == format_date(day, "long", place)


def test_plurals_and_lists():
    counts = [plural("{count} problem.", "{count} problems.", n) for n in (0, 1)]
    assert [both(text) for text in counts] == [
        ("0 problems.", "0 problemen."),
        ("1 problem.", "1 probleem."),
    ]
    assert [all_of(items).to("nl") for items in ("", "a", "ab")] == ["", "a", "a en b"]


def test_a_context_tells_homonyms_apart():
    assert Text("Draft", context="not final").to("nl") == "Concept"
    assert Text("Draft", context="of air").to("nl") == "Draft"


def test_only_a_first_letter_changes_case_and_never_that_of_an_abbreviation():
    text = Text("{a:lower} {b:lower} {c:capital}", a="Net GAW", b="GAW", c=Text("empty"))
    assert both(text) == ("net GAW GAW Empty", "net GAW GAW Leeg")


def test_a_users_words_are_neither_template_nor_message():
    text = Text("column {name}", name="{name} %s\x1b").concerning("empty")
    assert text.to("nl") == "empty: kolom {name} %s\\x1b"


def test_a_text_is_an_english_string_that_survives_a_copy():
    text = all_of([euros(1000), plural("{count} problem.", "{count} problems.", 2)])
    assert json.dumps(text) == '"EUR 1,000 and 2 problems."'
    for same in (pickle.loads(pickle.dumps(text)), copy.deepcopy(text)):
        assert both(same) == ("EUR 1,000 and 2 problems.", "€\xa01.000 en 2 problemen.")


def test_a_setting_goes_by_its_dutch_label():
    assert (
        setting("parties.hurdle_rate.2030").to("nl") == '"Rendementseis" (parties.hurdle_rate.2030)'
    )
    assert setting("--wacc").to("nl") == "--wacc"


@pytest.mark.parametrize(
    ("variables", "windows", "expected"),
    [
        ({"VALUATION_LANG": "NL", "LANG": "en_US"}, None, "nl"),
        ({"VALUATION_LANG": "en", "LANG": "nl_NL"}, (0x0413, 0x0413), "en"),
        ({"LANG": "nl_BE.UTF-8"}, None, "nl"),
        ({"LC_ALL": "C", "LANG": "nl_NL"}, None, "en"),
        ({}, None, "en"),
        ({}, (0x0413, 0x0409), "nl"),
        ({}, (0x0813, 0x0813), "nl"),
        ({}, (0x0409, 0x0413), "nl"),
        ({}, (0x0409, 0x0409), "en"),
    ],
)
def test_the_preferred_language(monkeypatch, variables, windows, expected):
    monkeypatch.setattr("os.environ", variables)
    monkeypatch.setattr(sys, "platform", "win32" if windows else "linux")
    display, regional = windows or (0, 0)
    kernel = SimpleNamespace(
        GetUserDefaultUILanguage=lambda: display, GetUserDefaultLangID=lambda: regional
    )
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    assert locale.preferred_language() == expected


class OwnKindError(InputError):
    pass


def test_an_error_keeps_its_kind_and_its_own_place():
    error = OwnKindError(Text("expected a number."), line=3, column="Bedrag", found="")
    error = pickle.loads(pickle.dumps(error.at(file="a.xlsx", sheet="2024", line=9)))
    assert isinstance(error, OwnKindError)
    assert error.problems[0].place["line"] == 3
    assert str(error) == 'a.xlsx, sheet "2024", row 3, column "Bedrag": empty: expected a number.'
    assert error.text.to("nl") == (
        'a.xlsx, werkblad "2024", rij 3, kolom "Bedrag": leeg: hier hoort een getal.'
    )


def test_an_error_of_a_plain_string_stays_as_it_is():
    error = InputError("No {deals}.\n  None.")
    assert (str(error), error.args) == ("No {deals}.\n  None.", ("No {deals}.\n  None.",))


def test_many_problems_name_their_file_once():
    problems = [Problem(Text("empty"), {"line": line}) for line in range(1, 31)]
    lines = str(InputError.of(problems, 1500).at(file="a.csv")).split("\n  ")
    assert lines[:2] == ["a.csv: 1,500 problems.", "line 1: empty"]
    assert lines[20:] == ["line 20: empty", "... and 1,480 more."]


def refuse(value):
    raise InputError(Text("expected a number."))


class Parties(BaseModel):
    model_config = ConfigDict(extra="forbid")
    hurdle_rate: Annotated[float, BeforeValidator(refuse), Setting(Text("Hurdle rate"))] = 0
    flag: StrictBool = False
    side: Literal["a", "b"] = "a"
    share: float = Field(1, gt=0.5)
    years: list[int] = Field([1], min_length=1)


class Settings(BaseModel):
    parties: Parties


@pytest.mark.parametrize(
    ("given", "key", "dutch"),
    [
        ({"hurdle_rate": "x"}, "hurdle_rate", '"Rendementseis" (parties.hurdle_rate) = "x": hier'),
        ({"flag": "ja"}, "flag", "hier hoort true of false"),
        ({"side": "c"}, "side", 'hier hoort "a" of "b".'),
        ({"share": 0}, "share", "= 0: dit moet meer zijn dan 0,5."),
        ({"years": []}, "years", "minstens één waarde"),
        ({"years": [1, 2.5]}, "years[2]", "een geheel getal"),
        ({"flga": 1}, "flga", 'parties.flga is geen bekende sleutel. Bedoelt u "flag"?'),
    ],
)
def test_pydantics_errors_have_a_key_and_dutch(given, key, dutch):
    with pytest.raises(InputError) as refusal, as_input_error(Settings):
        Settings(parties=given)
    assert refusal.value.problems[0].place["key"] == f"parties.{key}"
    assert dutch in refusal.value.text.to("nl")


@pytest.mark.parametrize(
    ("line", "dutch"),
    [
        ("a = 2", "twee keer"),
        ("b 2", "hoort een ="),
        ("[b", "sluithaak"),
        ("b = 6,5", "nog iets"),
        ("b = 2030-02-30", "datum"),
        ("= 2", "een sleutel of"),
        ("b = zes", "onleesbaar"),
        ("b = [1 2]", "lijst"),
        ('b = "C:\\map"', "backslash"),
        ('b = "open', "aanhalingsteken"),
    ],
)
def test_the_toml_parsers_errors_have_a_line_and_dutch(line, dutch):
    with pytest.raises(tomllib.TOMLDecodeError) as refusal:
        tomllib.loads(f"a = 1\n{line}\n")
    complaint, found = toml_complaint(refusal.value)
    assert dutch in complaint.to("nl")
    assert found == 2


def test_two_routes_to_one_amount_round_alike():
    assert euros(3_676_096.5000000005) == euros(3_676_096.5)
