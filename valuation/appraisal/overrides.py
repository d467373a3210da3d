"""What the settings that say how to read a file are worth.

They change the book value or the plan itself, so no step of the build-up shows them.
"""

from collections.abc import Iterator
from operator import attrgetter
from typing import NamedTuple
from weakref import WeakKeyDictionary

from valuation.appraisal.answers import appraised_with, difference
from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.assurance import assurance
from valuation.appraisal.open_choices import NEVER_ASKED, matters
from valuation.base.findings import Answer, Question, ask, questions_among
from valuation.base.messages import Text, euros, joined, listing, quoted
from valuation.base.words import folded
from valuation.reading.vocabulary import says
from valuation.settings.categories import CATEGORIES, recognise_category
from valuation.settings.index import setting
from valuation.settings.plan import PlanSettings
from valuation.settings.register import RegisterSettings

# These choose the file or what is handed over, which the build-up shows.
_NO_READING = ("file", "kavel", "building_pipes", "check_totals", "books")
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
_ONLY_LISTED = (
    *("register.sheet", "register.where", "register.allocation"),
    *("maintenance.plan_settings.where", NEVER_ASKED),
)
_USUAL = {"register.two_digit_years_from": 1950}  # Where a file is refused without any setting.
_MOST_ENTRIES = 25  # Of one table, each of which costs a reading of the file.


class Override(NamedTuple):
    key: str
    entries: tuple[str, ...]  # Of a table; none for the whole setting.
    usual: object  # The key's value under the usual reading.
    effect: float | None = None  # The value then, less this one; None if there is none.
    overrules: bool = False  # Neither a question of the reader nor the annual accounts call for it.


_KNOWN: WeakKeyDictionary[Appraisal, list[Override]] = WeakKeyDictionary()


def overrides(appraisal: Appraisal) -> list[Override]:
    """Take each stated setting away, and value the result."""
    if appraisal not in _KNOWN:
        _KNOWN[appraisal] = [
            _valued(each, appraisal) if at < _MOST_ENTRIES else each
            for key, value in _stated(appraisal).items()
            for at, each in enumerate(_parts(key, value))
        ]
    return _KNOWN[appraisal]


def _valued(override: Override, appraisal: Appraisal) -> Override:
    if (other := appraised_with({override.key: override.usual}, appraisal)) is None:
        return override
    is_proven = assurance(appraisal).level == "books" != assurance(other).level
    is_alike = _doubts(other) == _doubts(appraisal) and not is_proven
    return override._replace(effect=difference(other, appraisal), overrules=is_alike)


def what_settings_are_worth(appraisal: Appraisal) -> Iterator[Text]:
    """Give the value without each setting, and name those for which there is none."""
    every, said = overrides(appraisal), set()
    for each in every:
        if each.effect and abs(each.effect) >= 0.5 and (each.key, each.effect) not in said:
            said.add((each.key, each.effect))
            yield _without(each, appraisal)
    unvalued: dict[str, list[str]] = {}
    for each in every:
        if each.effect is None and (each.entries or [o.key for o in every].count(each.key) == 1):
            unvalued.setdefault(each.key, []).extend(each.entries)
    if unvalued:
        names = [_name(key, tuple(dict.fromkeys(entries))) for key, entries in unvalued.items()]
        yield Text(
            "The value also rests on these settings, for which no other reading could"
            " be valued: {names}.",
            names=joined(names, "; "),
        )


def _name(key: str, entries: tuple[str, ...]) -> Text:
    if not entries:
        return setting(key)
    shown = listing(map(quoted, entries), _MOST_ENTRIES)
    return Text("{key} for {entry}", key=setting(key), entry=shown)


def about_overrides(appraisal: Appraisal) -> Iterator[Question]:
    """Ask about each key that overrules what its file says clearly, by an amount that matters."""
    by_size = sorted(overrides(appraisal), key=lambda each: abs(each.effect or 0))
    largest = {each.key: each for each in by_size if each.overrules}
    for key, each in largest.items():
        if key not in _ONLY_LISTED and matters(each.effect or 0, appraisal):
            why = Text(
                "A setting changes how the file is read, and no step shows that. Check it"
                " against the file."
            )
            answer = Answer(Text("Go by the file itself"), {key: each.usual})
            sentence = joined([why, _without(each, appraisal)])
            yield ask(sentence, key, each.effect, [answer.worth(each.effect)])


def _without(override: Override, appraisal: Appraisal) -> Text:
    return Text(
        "With the usual reading instead of the setting {name}, the value would be {value}.",
        name=_name(override.key, override.entries),
        value=euros(float(appraisal.advised.value[0]) + (override.effect or 0)),
    )


def _stated(appraisal: Appraisal) -> dict[str, object]:
    stated: dict[str, object] = {}
    for key, default in _DEFAULTS.items():
        table, _, name = key.rpartition(".")
        settings = attrgetter(table)(appraisal.scenario)
        if settings is not None and (value := getattr(settings, name)) != default:
            stated[key] = value
    return stated


def _parts(key: str, value: object) -> Iterator[Override]:
    """List what to take away: each entry of a table, and the whole."""
    if not isinstance(value, dict) or key == "register.allocation":
        yield Override(key, (), _USUAL.get(key, _DEFAULTS[key]))
        return
    groups: dict[str, tuple[str, ...]] = {}
    for entry in value:  # Two spellings of one name would cover for each other.
        groups[folded(entry)] = (*groups.get(folded(entry), ()), entry)
    for entries in groups.values():
        rest = {other: given for other, given in value.items() if other not in entries}
        if key != "register.categories" or recognise_category(entries[0]):
            yield Override(key, entries, rest)
        elif says(entries[0], "outside"):
            # A category that is not recognised is valued, also if its name says "heat source".
            yield Override(key, entries, rest | dict.fromkeys(entries, "other"))
    if len(groups) > 1:
        yield Override(key, (), _DEFAULTS[key])


def _doubts(appraisal: Appraisal) -> set[str]:
    """Give the subjects of the readers' questions, and the categories that are not recognised."""
    scope = appraisal.scope
    found = [*scope.warnings]
    for file in (scope.register, appraisal.plan):
        found += file.warnings if file else ()
    unknown = set(scope.rows.categories) - CATEGORIES.keys() - {""}
    return unknown | {question.about for question in questions_among(found)}
