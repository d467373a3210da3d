"""Numbers typed in a settings file, where the dot of `1.200` may be meant as a thousands mark."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from valuation.text import Text

Place = tuple[str | int, ...]


@dataclass(frozen=True)
class Doubt:
    """A warning from reading a file. One about a number lasts as long as that number does."""

    text: Text
    place: Place = ()
    value: float | None = None


def still_standing(doubts: tuple[Doubt, ...], settings: Mapping[str, Any]) -> tuple[Doubt, ...]:
    """The doubts that hold for these changed settings."""
    numbers = {(_setting(place), value) for place, value in _floats(settings)}
    return tuple(d for d in doubts if d.value is None or (_setting(d.place), d.value) in numbers)


def _floats(value: object, place: Place = ()) -> Iterator[tuple[Place, float]]:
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
