"""A bridge for code that still writes Text(en, nl), `.nl` or a language argument.

It goes when nothing imports it any more: use valuation.messages.
"""

# mypy: ignore-errors
# ruff: noqa: F401
import math
import re
from collections.abc import Iterable

from valuation import messages
from valuation.messages import Language, Text, day_in_words, listing, printable, quoted, suggestion
from valuation.questions import Question

_new = Text.__new__


def _pair(en, nl, language):
    return str(nl if language == "nl" else en)


def _either(cls, en=None, nl=None, /, **arguments):
    if en is None:
        en, nl = arguments["en"], arguments["nl"]
    return _new(cls, en, **arguments) if nl is None else messages.Computed(_pair, en, nl)


Text.__new__ = _either
Text.nl = property(lambda text: text.to("nl"))


def _question(cls, sentence, *rest, **named):
    # The old form has the Dutch where `about` now stands.
    if rest and ("about" in named or (len(rest) > 1 and isinstance(rest[1], str))):
        sentence, rest = Text(sentence, rest[0]), rest[1:]
    return _new_question(cls, sentence, *rest, **named)


_new_question, Question.__new__ = Question.__new__, _question


def _in(text, language):
    return text.to(language) if language else text


def number(value, decimals=0, language=None):
    return _in(messages.number(value, decimals), language)


def percent(fraction, decimals=2, language=None):
    return _in(messages.percent(fraction, decimals), language)


def euros(amount, decimals=0, language=None):
    return _in(messages.euros(amount, decimals), language)
