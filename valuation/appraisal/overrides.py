"""Questions about settings that overrule what a register plainly says.

They change the book value itself, so no step of the build-up shows them.
"""

import math
from collections.abc import Callable, Iterator

from valuation.appraisal.answers import effect_of
from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.open_choices import matters
from valuation.base.findings import Answer, Question, ask
from valuation.base.messages import Text, exact, listing, quoted
from valuation.reading.vocabulary import status_of
from valuation.settings.categories import demarcation, recognise_category, recognise_kind
from valuation.settings.index import setting
from valuation.settings.register import STATUSES, RegisterSettings

OVERRIDES = ("register.categories", "register.kinds", "register.statuses", "register.amount_unit")


def about_overrides(appraisal: Appraisal) -> Iterator[Question]:
    settings = appraisal.scenario.register
    if settings is None or appraisal.scope.register is None:
        return
    outside = demarcation(appraisal.scenario.legal_ground, settings.building_pipes).outside
    for key, sentence, plain in _overruled(settings, outside):
        effect = effect_of({key: plain}, appraisal)
        if effect is None or matters(effect, appraisal):
            answer = Answer(Text("Go by the register itself"), {key: plain}).worth(effect)
            yield ask(sentence, key, effect, [answer])


def _overruled(
    settings: RegisterSettings, outside: tuple[str, ...]
) -> Iterator[tuple[str, Text, object]]:
    """List each such key, with what it overrules and its value without that."""
    contradictions: dict[str, Callable[[str, str], bool]] = {
        "categories": lambda name, read: (
            recognise_category(name) in outside and read not in outside
        ),
        "kinds": lambda name, read: recognise_kind(name) not in (None, read),
        "statuses": lambda name, read: status_of(name) in STATUSES.keys() - {read},
    }
    for table, contradicts in contradictions.items():
        given, key = getattr(settings, table), f"register.{table}"
        if names := [name for name, read in given.items() if contradicts(name, read)]:
            sentence = Text(
                "The setting {key} gives {names} another meaning than it usually has. That changes"
                " the book value, so no step shows it.",
                key=setting(key),
                names=listing(map(quoted, names)),
            )
            yield key, sentence, {name: read for name, read in given.items() if name not in names}
    if (unit := settings.amount_unit) and not math.log10(unit).is_integer():
        sentence = Text(
            "The setting {key} multiplies every amount by {unit}, which is no usual unit. That"
            " changes the book value, so no step shows it.",
            key=setting("register.amount_unit"),
            unit=exact(unit),
        )
        yield "register.amount_unit", sentence, None
