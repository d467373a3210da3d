"""Units as headers, titles and footnotes write them."""

import re
from collections.abc import Mapping
from typing import TypeVar

from valuation.base.words import words

Key = TypeVar("Key")

EURO = r"(?:€|euro s|euros?|eur)"
SCALES = {
    1e6: r"(?:x ?)?1 ?000 ?000|mln|mio|miljoen(?:en)?|millions?|m €|€ m|meur|m eur|eur m",
    1e3: r"(?:x ?)?1 ?000|000s?|eur000|duizend(?:en|tallen)?|thousands?|k €|€ k|k ?euro?|eur k",
    0.01: r"(?:euro)?cent(?:en|s)?",
}
LIFE_UNITS = {
    "months": r"maand(?:en)?|mndn?|months?|mths?|mos?|m",
    "years": r"jaar|jaren|jrn?|years?|yrs?|j|y",
}
FILLER = {"in", "x", "van", "of", "aantal"}
DATE_PATTERN = r"(?:dd|mm|jjjj|yyyy|jj|yy)+|datum|date|jaar|year"
_ABOUT_MONEY = rf"(?<![^ ])(?:bedragen|amounts|figures|waarden|values|{EURO}|[km]euro?)(?![^ ])"
_GARBLED_UNIT = re.compile(
    r"(?i)(?<!\w)(?:[km] ?[?¤\ufffd]|[?¤\ufffd] ?[km]\b|teur\b|t€|dzd\b|duizendtal"
    r"|in (?:thous|mill|duizend|miljoen|mln|mio|tonnen)"
    r"|(?<!\d )[x×*] ?\S{0,3} ?1[., ]?000\b|['’]000)"
)
_OTHER_UNIT = re.compile(
    r"\b(?:bedragen|amounts|figures|waarden|values|cijfers|getallen|eenheid)"
    r"(?: zijn| luiden| are| vermeld| weergegeven| uitgedrukt| stated| shown)*"
    r" (?:in|x|maal|keer|per 1 ?000|gedeeld) "
    rf"(?!(?:hele |whole )?{EURO}(?![^ ])|de |het |dit |deze |the )"
)


def is_only_unit(cell: str) -> bool:
    """Whether a cell under the header is something like "x € 1.000" or "(maanden)"."""
    patterns = [*SCALES.values(), *LIFE_UNITS.values(), EURO, DATE_PATTERN, "%"]
    rest = take(spaced(cell), {1: "|".join(patterns)})[1]
    return not re.fullmatch(r"[\d.,\s€-]*\d[\d.,\s€-]*", cell) and set(rest.split()) <= FILLER


def scale_in_note(note: str) -> float | None:
    """The scale that a title or footnote gives to all amounts.

    >>> scale_in_note("Bedragen x € 1.000"), scale_in_note("Wijk met 1000 woningen")
    (1000.0, None)
    """
    text = spaced(note)
    if not re.search(_ABOUT_MONEY, text) and not is_only_unit(note):
        return None
    # Only "x" or "in" makes a scale of "€ 1.000", which may as well be a threshold.
    for scale, pattern in SCALES.items():
        if re.search(
            rf"(?<![^ ])(?:(?:x|in) (?:{EURO} )?(?:{pattern})|(?=x1)(?:{pattern}))"
            r"(?![^ ])(?! 000)",
            text,
        ):
            return scale
    return 1e3 if re.search(r"(?<![^ ])(?<!\d )(k €|keuro?|€ 000)(?![^ ])(?! \d)", text) else None


def may_hold_unit(note: str) -> bool:
    """Whether a note that gives no known scale may still be trying to.

    >>> may_hold_unit("Bedragen in k?"), may_hold_unit("Bedragen in hele euro's")
    (True, False)
    """
    return bool(_GARBLED_UNIT.search(note[:300]) or _OTHER_UNIT.search(spaced(note)))


def spaced(text: str) -> str:
    return " ".join(words(re.sub(r"[×*](?=\s*[€\d])", " x ", text[:300])))


def take(text: str, patterns: Mapping[Key, str]) -> tuple[Key | None, str]:
    """The key of the first pattern that occurs as whole words, and the text without them."""
    for key, pattern in patterns.items():
        rest, count = re.subn(rf"(?<![^ ])(?:{pattern})(?![^ ])", "", text)
        if count:
            return key, " ".join(rest.split())
    return None, text
