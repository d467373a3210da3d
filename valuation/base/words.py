"""Comparing names as people type them: in any case, with or without accents and punctuation."""

import re
import unicodedata

_WORD = re.compile(r"[^\W_]+|[€%$£]")


def words(text: str) -> list[str]:
    """
    >>> words(" Primair_TRACÉ (€)")
    ['primair', 'trace', '€']
    """
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text)
        text = "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))
    return _WORD.findall(text.casefold())


def folded(text: str) -> str:
    """
    >>> folded("Aanschaf-waarde") == folded("AANSCHAF WAARDE")
    True
    """
    return "".join(words(text))
