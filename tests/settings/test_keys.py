"""The table of settings, against the models of the scenario and the rules file."""

import typing

import pytest
from pydantic import BaseModel, StrictBool

import valuation
from valuation.settings.index import SETTINGS, find, setting
from valuation.settings.rules import Rules
from valuation.settings.scenario import Scenario
from valuation.settings.yearly import RateSeries

# The tables whose entries stand under a name of the user's.
NAMED = {"kavels": "kavels.Noord", "uncertainty": "uncertainty.regulation.wacc"}


def within(annotation):
    yield annotation
    for argument in typing.get_args(annotation):
        yield from within(argument)


def keys_of(model, table=""):
    """Each key as a file would have it, with its type."""
    for name, field in model.model_fields.items():
        yield table + name, field.annotation
        for inner in within(field.annotation):
            if isinstance(inner, type) and issubclass(inner, BaseModel):
                yield from keys_of(inner, f"{table}{NAMED.get(name, name)}.")


KEYS = [*keys_of(Scenario), *keys_of(Rules)]


def without_an_entry(keys):
    """A key without one would go by the entry of its table."""
    return [key for key, _ in keys if find(key).split(".")[-1] != key.split(".")[-1]]


def test_every_key_has_an_entry_of_its_own():
    assert without_an_entry(KEYS) == []


def test_a_new_key_is_noticed():
    class Longer(RateSeries):
        smoothed: StrictBool = False

    assert without_an_entry(keys_of(Longer, "regulation.index.")) == ["regulation.index.smoothed"]


def test_every_entry_is_a_key():
    assert {find(key) for key, _ in KEYS} == set(SETTINGS)


def test_every_entry_has_a_label_and_one_line_of_help_in_both_languages():
    for key, entry in SETTINGS.items():
        assert entry.help.to("nl") != entry.help, key
        for language in ("en", "nl"):
            label, line = entry.label.to(language), entry.help.to(language)
            assert 0 < len(label) <= 50, key
            assert line.endswith("."), key
            assert len(line) <= 100, key


def test_every_choice_has_its_words():
    for key, annotation in KEYS:
        literals = [a for a in within(annotation) if typing.get_origin(a) is typing.Literal]
        allowed = {choice for literal in literals for choice in typing.get_args(literal)}
        if annotation is bool:
            allowed = {True, False}
        if key not in ("format", "register.statuses"):
            assert set(SETTINGS[find(key)].choices) == allowed, key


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
