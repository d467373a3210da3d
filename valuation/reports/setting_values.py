"""How a report writes the value of a setting."""

from collections.abc import Callable
from typing import Any, NamedTuple

from valuation.text import Language, Text, euros, number

Write = Callable[[Any, Language], str]

_NONE = Text("None")


class Setting(NamedTuple):
    """`absent` is shown for no value. A setting with `needs` matters only once that key is used."""

    label: Text
    write: Write
    absent: Text = _NONE
    needs: str = ""


def exact(figure: float, language: Language, most: int = 6) -> str:
    """Without the zeros that say nothing.

    >>> exact(4100, "nl"), exact(7.25, "nl"), exact(0, "en")
    ('4.100', '7,25', '0')
    """
    return number(figure, most, language).rstrip("0").rstrip(",.")


def as_rate(rate: float, language: Language) -> str:
    return exact(100 * rate, language) + "%"


def as_euros(amount: float, language: Language) -> str:
    return euros(amount, 0 if amount == round(amount) else 2, language).replace(" ", "\xa0")


def as_years(life: float, language: Language) -> str:
    return f"{exact(life, language)} {Text('year' if life == 1 else 'years', 'jaar').to(language)}"


def as_is(value: object, language: Language) -> str:
    return str(value)


def all_of(values: object, language: Language) -> str:
    return ", ".join(map(str, values)) if isinstance(values, list | tuple) else str(values)


def any_of(values: object, language: Language) -> str:
    """
    >>> any_of(["Commercieel", ""], "nl")
    'Commercieel of (leeg)'
    """
    each = values if isinstance(values, list | tuple) else [values]
    words = [str(value) or Text("(blank)").to(language) for value in each]
    return Text(" or ").to(language).join(words)


def choice(options: dict[Any, tuple[str, str]]) -> Write:
    return lambda value, language: Text(*options[value]).to(language)


yes_or_no = choice({True: ("Yes", "Ja"), False: ("No", "Nee")})
