"""What the settings that say how to read a file are worth.

They change the book value or the plan itself, so no step of the build-up shows them.
"""

from collections.abc import Iterator, Mapping
from operator import attrgetter
from typing import NamedTuple
from weakref import WeakKeyDictionary

from valuation.appraisal.answers import appraised_with, difference
from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.open_choices import NEVER_ASKED, matters
from valuation.base import limits
from valuation.base.findings import Answer, Question, ask, questions_among
from valuation.base.messages import Text, euros, joined, listing, quoted
from valuation.reading.vocabulary import says
from valuation.settings.categories import CATEGORIES, recognise_category
from valuation.settings.index import setting
from valuation.settings.plan import PlanSettings
from valuation.settings.register import RegisterSettings

# These choose the file or what is handed over, which the build-up shows.
_NO_READING = ("file", "kavel", "allocation", "building_pipes", "check_totals")
_DEFAULTS = {
    f"{table}.{name}": field.get_default(call_default_factory=True)
    for table, model in (
        ("register", RegisterSettings),
        ("maintenance.plan_settings", PlanSettings),
    )
    for name, field in model.model_fields.items()
    if name not in _NO_READING
} | {NEVER_ASKED: "next"}
OVERRIDES = tuple(_DEFAULTS)
# These select rows or follow the books' convention: no file can contradict them.
_ONLY_LISTED = ("register.sheet", "register.where", "maintenance.plan_settings.where", NEVER_ASKED)
_USUAL = {"register.two_digit_years_from": 1950}  # Where a file is refused without any setting.
_MOST_ENTRIES = 10  # A longer table is taken away whole.


class Override(NamedTuple):
    key: str
    name: Text  # Of the setting, with its entry if it is a table.
    without: object  # The key's value without it.
    effect: float  # The value without it, less this one.
    overrules: bool  # The reader asks the same with it as without it.


_KNOWN: WeakKeyDictionary[Appraisal, list[Override]] = WeakKeyDictionary()


def overrides(appraisal: Appraisal) -> list[Override]:
    """Take each stated setting away, and list those that change the value."""
    if appraisal not in _KNOWN:
        _KNOWN[appraisal] = [
            Override(key, name, without, effect, _doubts(other) == _doubts(appraisal))
            for key, name, without in _one_by_one(_stated(appraisal))
            if (other := appraised_with({key: without}, appraisal))
            and abs(effect := difference(other, appraisal)) >= 0.5
        ]
    return _KNOWN[appraisal]


def what_settings_are_worth(appraisal: Appraisal) -> Iterator[Text]:
    for each in overrides(appraisal):
        yield _without(each, appraisal)
    register = appraisal.scope.register
    keys = [key for key in _stated(appraisal) if key.startswith("register.")]
    if keys and register and register.size > limits.MAX_ROWS_READ_AGAIN:
        yield Text(
            "The register is too large to calculate what these settings are worth: {keys}.",
            keys=listing(map(setting, keys), len(keys)),
        )


def about_overrides(appraisal: Appraisal) -> Iterator[Question]:
    """Ask about each key that overrules what its file says clearly, by an amount that matters."""
    by_size = sorted(overrides(appraisal), key=lambda each: abs(each.effect))
    largest = {each.key: each for each in by_size if each.overrules}
    for key, each in largest.items():
        if key not in _ONLY_LISTED and matters(each.effect, appraisal):
            why = Text("A setting overrules what the file says, and no step shows that.")
            answer = Answer(Text("Go by the file itself"), {key: each.without})
            sentence = joined([why, _without(each, appraisal)])
            yield ask(sentence, key, each.effect, [answer.worth(each.effect)])


def _without(override: Override, appraisal: Appraisal) -> Text:
    return Text(
        "With the usual reading instead of the setting {name}, the value would be {value}.",
        name=override.name,
        value=euros(float(appraisal.advised.value[0]) + override.effect),
    )


def _stated(appraisal: Appraisal) -> dict[str, object]:
    stated: dict[str, object] = {}
    for key, default in _DEFAULTS.items():
        table, _, name = key.rpartition(".")
        settings = attrgetter(table)(appraisal.scenario)
        if settings is not None and (value := getattr(settings, name)) != default:
            stated[key] = value
    return stated


def _one_by_one(stated: Mapping[str, object]) -> Iterator[tuple[str, Text, object]]:
    for key, value in stated.items():
        if not isinstance(value, dict) or len(value) > _MOST_ENTRIES:
            yield key, setting(key), _USUAL.get(key, _DEFAULTS[key])
            continue
        for entry in value:
            name = Text("{key} for {entry}", key=setting(key), entry=quoted(entry))
            rest = {other: given for other, given in value.items() if other != entry}
            # A category that is not recognised is valued, also if its name says "heat source".
            is_outside = (
                key == "register.categories"
                and not recognise_category(entry)
                and says(entry, "outside")
            )
            yield key, name, rest | ({entry: "other"} if is_outside else {})


def _doubts(appraisal: Appraisal) -> set[str]:
    """Give the subjects of the readers' questions, and the categories that are not recognised."""
    scope = appraisal.scope
    found = [*scope.warnings]
    for file in (scope.register, appraisal.plan):
        found += file.warnings if file else ()
    unknown = set(scope.rows.categories) - CATEGORIES.keys() - {""}
    return unknown | {question.about for question in questions_among(found)}
