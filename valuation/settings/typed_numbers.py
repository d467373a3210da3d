"""Numbers typed in a settings file, where the dot of `1.200` may be meant as a thousands mark."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

from valuation.base.errors import InputError, Problem
from valuation.base.findings import Answer, ask
from valuation.base.messages import Text, euros, number, printable
from valuation.base.toml_lines import MAY_HOLD_THOUSANDS, path_of
from valuation.settings.fields import TypedNumber
from valuation.settings.keys import named

Place = tuple[str | int, ...]

# These are checked as amounts are, but hold shares, weights, factors, rates or lives.
_FRACTIONS = re.compile(
    r"register\.allocation\..*|sector_weights\..*|tolerances\..*|grid\.comparable_price"
    r"|uncertainty\.(.*\.probabilities|(.*[._])?"
    r"(life|lives|wacc|index|rate|growth|leegloop|inflation)\..*)"
)
# Counts, and amounts per connection: their two readings do not differ by a sum of euros.
_NO_SUM = re.compile(r"\b(connections|units|amount_unit|bak|per_connection\w*)\b")
_DEEPEST_KEY = 12


@dataclass(frozen=True)
class FileFinding:
    """A warning from reading a file. One about a number lasts as long as that number does."""

    text: Text
    place: Place = ()
    value: float | None = None


def refuse_in_option(option: str, text: str) -> None:
    """For an amount or count on the command line, where a question has nowhere to be closed."""
    if MAY_HOLD_THOUSANDS.fullmatch(text := text.strip()):
        raise InputError(
            Text("{option}: {text} {refusal}", option=option, text=text, refusal=_refusal(text))
        )


def refuse_thousands_dots(settings: Mapping[str, Any], model: type[BaseModel]) -> None:
    """Nobody writes a third decimal that is 0. `settings` must have been through validation."""
    problems = [
        Problem(
            Text(
                "{key} = {text} {refusal}",
                key=named(model, _path(place)),
                text=typed.text,
                refusal=_refusal(typed.text),
            ),
            {"key": _path(place)},
        )
        for place, typed in _doubtful(settings)
        if typed.text.endswith("0")
    ]
    if problems:
        raise InputError.of(problems)


def thousands_questions(
    settings: Mapping[str, Any], model: type[BaseModel]
) -> Iterator[FileFinding]:
    for place, typed in _doubtful(settings):
        path, text, whole = _path(place), typed.text, typed.text.replace(".", "")
        at_stake = None if _NO_SUM.search(_setting(place)) else abs(int(whole) - typed)
        about: str = number(typed)
        if at_stake:
            about = Text(
                "{about}: {less} less than with a thousands dot", about=about, less=euros(at_stake)
            )
        sentence = Text(
            "{key}: {text} is read with decimals, as about {about}. Write {whole} if"
            " you mean thousands, or {text}0 to keep the decimals.",
            key=named(model, path),
            text=text,
            about=about,
            whole=whole,
        )
        answers = _in_thousands(place, int(whole)) if "regulation" in model.model_fields else []
        can_accept = "accept" in model.model_fields
        question = ask(sentence, path, at_stake, answers, can_accept=can_accept)
        yield FileFinding(question, place, float(typed))


def _in_thousands(place: Place, whole: int) -> list[Answer]:
    if any(isinstance(part, int) for part in place):
        return []  # A path does not reach into a list.
    path = path_of(*(int(part) if re.fullmatch("[0-9]{4}", str(part)) else part for part in place))
    return [Answer(Text("Read it as {whole}, without decimals", whole=whole), {path: whole})]


def _refusal(text: str) -> Text:
    decimals = f"{float(text):g}" if text.endswith("0") else f"{text}0"
    return Text(
        "would be read as {read}, since a dot marks decimals. Write {whole}, or {decimals} if you"
        " mean that.",
        read=float(text),
        whole=text.replace(".", ""),
        decimals=decimals,
    )


def _doubtful(settings: Mapping[str, Any]) -> Iterator[tuple[Place, TypedNumber]]:
    for place, value in _floats(settings):
        if (
            isinstance(value, TypedNumber)
            and value.is_amount
            and MAY_HOLD_THOUSANDS.fullmatch(value.text)
            and not _FRACTIONS.fullmatch(_setting(place))
            and not _is_length(place, settings)
        ):
            yield place, value


def _is_length(place: Place, settings: Any) -> bool:
    """Kilometres are written to the metre, as in 12.500."""
    if place[-1] != "units" or "comparison" not in place:
        return False
    for part in place[: place.index("comparison") + 1]:
        settings = settings[part]
    return bool(settings.get("basis") == "km")


def _path(place: Place) -> str:
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in place)
    return printable("".join(parts).lstrip("."))[:120]


def still_standing(
    findings: tuple[FileFinding, ...], settings: Mapping[str, Any]
) -> tuple[FileFinding, ...]:
    """The findings that hold for these changed settings."""
    numbers = {(_setting(place), value) for place, value in _floats(settings)}
    return tuple(d for d in findings if d.value is None or (_setting(d.place), d.value) in numbers)


def _floats(value: object, place: Place = ()) -> Iterator[tuple[Place, float]]:
    if len(place) > _DEEPEST_KEY:
        return
    if isinstance(value, float):
        yield place, value
    elif isinstance(value, Mapping):
        for key, entry in value.items():
            yield from _floats(entry, (*place, str(key)))
    elif isinstance(value, list | tuple):
        for position, entry in enumerate(value):
            yield from _floats(entry, (*place, position))


def _setting(place: Place) -> str:
    """The key, wherever it stands: lists get reordered, and a kavel's tables move to the top."""
    own = place[2:] if place[:1] == ("kavels",) else place
    return ".".join(part for part in own if isinstance(part, str))
