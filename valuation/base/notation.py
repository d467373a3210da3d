"""How figures, dates and users' own words are written, as plain strings in a given language."""

import datetime
import math
import re
from typing import Literal

Language = Literal["nl", "en"]
Kind = Literal["euros", "number", "percent", "year"]

# Control characters, and the marks that reverse the direction of what follows them.
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_DUTCH_SEPARATORS = str.maketrans(",.", ".,")
_MONTHS = {
    "en": "January February March April May June July August September October November December",
    "nl": "januari februari maart april mei juni juli augustus september oktober november december",
}


def write_figure(value: float | None, kind: Kind, decimals: int | None, language: Language) -> str:
    """A dash where there is no figure, and never minus zero. No `decimals` means as needed.

    English says EUR, because it also goes to consoles that have no euro sign.

    >>> write_figure(-1234.5, "euros", 2, "en"), write_figure(0.065, "percent", None, "nl")
    ('EUR -1,234.50', '6,5%')
    """
    if value is None or math.isnan(value):
        return "-"
    if kind == "year":
        return f"{value:.0f}"
    if kind != "percent" and decimals is not None and decimals < 6:
        value = round(value, 6)  # Two routes to one amount must round alike, also at a half.
    digits = (
        f"{100 * value if kind == 'percent' else value:z,.{6 if decimals is None else decimals}f}"
    )
    if decimals is None:
        digits = digits.rstrip("0").rstrip(".")
    if language == "nl":
        digits = digits.translate(_DUTCH_SEPARATORS)
    if kind == "euros":
        return ("€\xa0" if language == "nl" else "EUR ") + digits
    return digits + "%" * (kind == "percent")


def write_date(day: datetime.date, language: Language) -> str:
    return f"{day.day} {_MONTHS[language].split()[day.month - 1]} {day.year}"


def printable(text: str) -> str:
    """Spell out the characters that a terminal would obey rather than show."""
    return UNPRINTABLE.sub(lambda match: ascii(match.group())[1:-1], text)


def quoted(value: object, limit: int = 60) -> str:
    """A user's value as a message shows it: on one line, and cut when long."""
    text = str(value).lower() if isinstance(value, bool) else str(value)
    text = printable(text if len(text) <= limit else text[: limit - 3] + "...")
    return f'"{text}"' if isinstance(value, str) else text
