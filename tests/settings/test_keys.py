"""The words that each field of the scenario and the rules file has."""

import ast
import typing

import pytest
from pydantic import StrictBool

import valuation
from tests.cases import ROOT
from valuation.settings.index import SETTINGS, setting
from valuation.settings.keys import keys_of
from valuation.settings.rules import Rules
from valuation.settings.scenario import Scenario
from valuation.settings.yearly import RateSeries

KEYS = [*keys_of(Scenario).values(), *keys_of(Rules).values()]


def within(annotation):
    yield annotation
    for argument in typing.get_args(annotation):
        yield from within(argument)


def without_words(keys):
    return [key.path for key in keys if key.about is None]


def test_every_field_has_its_words():
    assert without_words(KEYS) == []


def test_a_field_without_words_is_noticed():
    class Longer(RateSeries):
        smoothed: StrictBool = False

    assert without_words(keys_of(Longer).values()) == ["smoothed"]


def calls(*names):
    for file in sorted((ROOT / "valuation").rglob("*.py")):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in names:
                yield file.relative_to(ROOT / "valuation"), node


def test_every_key_that_a_message_names_exists():
    keys = [
        call.args[0].value for _, call in calls("setting") if isinstance(call.args[0], ast.Constant)
    ]
    assert len(keys) > 50
    assert [key for key in keys if key not in SETTINGS] == []


def test_a_refusal_gives_its_key_a_label():
    """Within a model, validation does that."""
    bare = [
        (file.as_posix(), keyword.value.value)
        for file, call in calls("InputError")
        for keyword in call.keywords
        if keyword.arg == "key" and isinstance(keyword.value, ast.Constant)
        if file.parts[0] not in ("settings", "wacc") and keyword.value.value in SETTINGS
    ]
    assert bare == []


def test_a_setting_needs_a_key_of_its_own_table():
    for path, about in SETTINGS.items():
        assert not about.needs or f"{path.rpartition('.')[0]}.{about.needs}" in SETTINGS, path


def test_every_entry_has_a_label_and_one_line_of_help_in_both_languages():
    for key, entry in SETTINGS.items():
        assert entry.help.to("nl") != entry.help, key
        for language in ("en", "nl"):
            label, line = entry.label.to(language), entry.help.to(language)
            assert 0 < len(label) <= 50, key
            assert line.endswith("."), key
            assert len(line) <= 100, key


def test_every_choice_has_its_words():
    for key, field in KEYS:
        annotation = field.annotation
        literals = [a for a in within(annotation) if typing.get_origin(a) is typing.Literal]
        allowed = {choice for literal in literals for choice in typing.get_args(literal)}
        if annotation is bool or key == "register.outside_by_words":
            allowed = {True, False}
        if key not in ("format", "register.statuses"):
            assert set(SETTINGS[key].choices) == allowed, key


@pytest.mark.parametrize(
    ("key", "label"),
    [
        ("assets[2].amount", "Aanschafwaarde"),
        ("kavels.St. Jan.connections.actual.2030", "Werkelijke aansluitingen"),
        ("uncertainty.regulation.wacc.normal[2]", "Normale verdeling"),
        ("draft.contributions.bak", "BAK in de prijs"),
    ],
)
def test_dutch_names_a_key_by_its_label(key, label):
    assert (setting(key), setting(key).to("nl")) == (key, f'"{label}" ({key})')


ASSET = {"year": 2020, "amount": 1000, "life": 10}


@pytest.mark.parametrize(
    ("changes", "key", "dutch"),
    [
        (
            {"regulation.wacc": 6.5},
            "regulation.wacc",
            'Schrijf 6,5 procent als 0.065 of als "6,5%".',
        ),
        ({"regulation.wacc": {2024: "zes"}}, "regulation.wacc.2024", "hier hoort een fractie"),
        ({"regulation.index": {"published": "cbs-cpi", "then": 2}}, "regulation.index.then", "2%"),
        ({"regulation.index": {"then": 0.02}}, "regulation.index", "één van beide"),
        ({"transfer_year": 45}, "transfer_year", "jaartal van 1800 tot en met 2300."),
        ({"assets": [ASSET | {"amount": "1.250"}]}, "assets[1].amount", "1250, of 1.2500"),
        ({"assets": [ASSET | {"amount": 2e12}]}, "assets[1].amount", "1.000.000.000.000"),
        ({"assets": [ASSET | {"retired": 2019}]}, "assets[1].retired", "2020 of later."),
        ({"maintenance.backlog": 5}, "maintenance.backlog", "zoals { 2042 = 250000 }."),
        ({"connections.actual": 5}, "connections.actual", "(connections.planned) nodig."),
        ({"connections.leegloop": 0.01}, "connections.leegloop", '"Leegloop begint na"'),
        ({"draft.method": "comparison"}, "draft.method", '"Vergelijkbare transacties"'),
    ],
)
def test_a_bad_value_is_refused_in_dutch_at_its_key(changes, key, dutch):
    scenario = Scenario(transfer_year=2030, assets=[ASSET], regulation={"wacc": 0.06})
    with pytest.raises(valuation.InputError) as refusal:
        scenario.with_changes(changes)
    assert [problem.place["key"] for problem in refusal.value.problems] == [key]
    assert dutch in refusal.value.text.to("nl")
    assert "expected" not in refusal.value.text.to("nl")
