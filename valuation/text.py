"""Text for people: sentences in two languages, figures, and users' own words made safe to show."""

import difflib
import math
import re
from collections.abc import Iterable
from datetime import date
from typing import Literal, Self

Language = Literal["nl", "en"]

# Control characters, and the marks that reverse the direction of what follows them.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_DUTCH_SEPARATORS = str.maketrans(",.", ".,")
_MONTHS = (
    "January February March April May June July August September October November December",
    "januari februari maart april mei juni juli augustus september oktober november december",
)


class Text(str):
    """An English sentence that carries its Dutch version, for the Dutch reports.

    >>> Text("No deals.", "Geen transacties.").to("nl")
    'Geen transacties.'
    """

    nl: str

    def __new__(cls, en: str, nl: str) -> Self:
        text = super().__new__(cls, en)
        text.nl = nl
        return text

    def __reduce__(self) -> tuple[type[Self], tuple[str, str]]:
        return type(self), (str(self), self.nl)

    def to(self, language: Language) -> str:
        return self.nl if language == "nl" else str(self)

    def concerning(self, subject: str) -> "Text":
        """The sentence with the name of a kavel or scenario in front, if there is one."""
        return Text(f"{subject}: {self}", f"{subject}: {self.nl}") if subject else self


def number(value: float | None, decimals: int = 0, language: Language = "en") -> str:
    """A figure with thousands separators; a dash where there is none, and never minus zero.

    >>> number(-1234.5, 2), number(1234.5, 2, "nl"), number(-0.001, 2), number(None)
    ('-1,234.50', '1.234,50', '0.00', '-')
    """
    if value is None or math.isnan(value):
        return "-"
    text = f"{value:z,.{decimals}f}"
    return text.translate(_DUTCH_SEPARATORS) if language == "nl" else text


def percent(fraction: float | None, decimals: int = 2, language: Language = "en") -> str:
    """
    >>> percent(0.065), percent(0.065, 1, "nl")
    ('6.50%', '6,5%')
    """
    if fraction is None or math.isnan(fraction):
        return "-"
    return number(100 * fraction, decimals, language) + "%"


def euros(amount: float | None, decimals: int = 0, language: Language = "en") -> str:
    """English text says EUR, because it also goes to consoles that have no euro sign."""
    if amount is None or math.isnan(amount):
        return "-"
    return ("€\xa0" if language == "nl" else "EUR ") + number(amount, decimals, language)


def day_in_words(day: date) -> Text:
    """
    >>> day_in_words(date(2030, 6, 30)).nl
    '30 juni 2030'
    """
    en, nl = (months.split()[day.month - 1] for months in _MONTHS)
    return Text(f"{day.day} {en} {day.year}", f"{day.day} {nl} {day.year}")


def printable(text: str) -> str:
    """Spell out the characters that a terminal would obey rather than show."""
    return _UNPRINTABLE.sub(lambda match: ascii(match.group())[1:-1], text)


def quoted(value: object, limit: int = 60) -> str:
    """A user's value as a message shows it: on one line, and cut when long."""
    text = str(value).lower() if isinstance(value, bool) else str(value)
    text = printable(text if len(text) <= limit else text[: limit - 3] + "...")
    return f'"{text}"' if isinstance(value, str) else text


def listing(items: Iterable[object], limit: int = 8) -> str:
    """The first few items, with dots when there are more."""
    every = list(items)
    return ", ".join(map(str, every[:limit])) + (", ..." if len(every) > limit else "")


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else lists the choices."""
    choices = list(known)
    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = difflib.get_close_matches(word[:100].lower(), by_lower_case, n=1)
    if nearest:
        return f"Did you mean {quoted(by_lower_case[nearest[0]])}?"
    return f"Choose from: {listing(map(printable, choices), 20)}."
