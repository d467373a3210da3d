"""Everything that a user reads is a `Text`: an English string that can also say itself in Dutch.

Write a whole sentence as one literal, and pass what varies by name. `+`, `join` and f-strings give
a plain string, which has lost its Dutch; use a placeholder or `joined`. `context` tells homonyms
apart. Either language may write `{name:lower}` or `{name:capital}` to change the first letter.
"""

import datetime
import difflib
import operator
import os
import string
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, Self, SupportsFloat, TypeVar

from valuation.base import locale
from valuation.base.notation import Kind, write_date, write_figure
from valuation.base.notation import Language as Language
from valuation.base.notation import printable as printable
from valuation.base.notation import quoted as quoted

# A plain string is a user's own words. A bare number has no thousands separators, as a year.
Argument = str | SupportsFloat | datetime.date | os.PathLike[str]
_T = TypeVar("_T", bound="Text")


class Text(str):
    """A sentence in both languages. As a string it is the English; `to("nl")` gives the Dutch.

    >>> text = Text("Did you mean {word}?", word=quoted("{wacc}"))
    >>> text, text.to("nl")
    ('Did you mean "{wacc}"?', 'Bedoelt u "{wacc}"?')
    """

    msgid = ""
    context = ""
    arguments: dict[str, Argument] = {}
    _form = 0
    _english = ""  # The form of a plural that its count takes.

    def __new__(cls, msgid: str, /, *, context: str = "", **arguments: Argument) -> Self:
        text = super().__new__(cls, _fill(msgid, arguments, "en"))
        text.msgid, text.context, text.arguments = msgid, context, arguments
        return text

    def __reduce__(self) -> tuple[Any, ...]:
        return _blank, (type(self), str(self)), vars(self)

    def to(self, language: Language) -> str:
        return self._in_dutch() if language == "nl" else str(self)

    @property
    def nl(self) -> str:
        return self._in_dutch()

    def _in_dutch(self) -> str:
        forms = locale.dutch().get((self.context, self.msgid), [self.msgid])
        return _fill(forms[min(self._form, len(forms) - 1)], self.arguments, "nl")

    def but_with(self, **arguments: Argument) -> Self:
        """The same message about something else. Not for a plural."""
        return type(self)(self.msgid, context=self.context, **(self.arguments | arguments))

    def for_page(self) -> "Text":
        """The same for a document or the app: without keys, TOML and commands. See `to_type`."""
        arguments = {name: _for_page(each) for name, each in self.arguments.items()}
        if all(arguments[name] is each for name, each in self.arguments.items()):
            return self
        text = _blank(Text, _fill(self._english or self.msgid, arguments, "en"))
        vars(text).update(vars(self), arguments=arguments)
        return text

    def concerning(self, subject: str) -> "Text":
        """The sentence with the name of a kavel or scenario in front, if there is one."""
        return Text("{subject}: {sentence}", subject=subject, sentence=self) if subject else self


def plural(one: str, many: str, /, count: SupportsFloat, **arguments: Argument) -> Text:
    """`{count}` is written with separators, and either form may leave it out.

    >>> plural("{count} problem.", "{count} problems.", 1200).to("nl")
    '1.200 problemen.'
    """
    arguments["count"] = exact(float(count))
    text = _blank(Text, _fill(english := one if count == 1 else many, arguments, "en"))
    text._english = english
    text.msgid, text.arguments, text._form = one, arguments, int(count != 1)
    return text


def say(words: str, language: Language) -> str:
    """A Text in this language, or a user's own words made safe to show."""
    return words.to(language) if isinstance(words, Text) else printable(words)


class Computed(Text):
    """What `write(*values, language)` gives. To pickle it, `write` must be a module's function."""

    write: Callable[..., str]
    values: tuple[Any, ...]

    def __new__(cls, write: Callable[..., str], *values: object) -> Self:
        text = _blank(cls, write(*values, "en"))
        text.write, text.values = write, values
        return text

    def _in_dutch(self) -> str:
        return self.write(*self.values, "nl")

    def for_page(self) -> Text:
        if self.write is _typed:
            return joined([_for_page(self.values[1])])
        values = _for_page(self.values)
        return self if values is self.values else Computed(self.write, *values)


def to_type(words: str, on_a_page: str = "") -> Text:
    """Mark words that only help at a terminal or in an editor: a key, TOML or a command.

    A document and the app show `on_a_page` in their place.

    >>> text = joined([Text("Rows"), to_type("--left-out")])
    >>> text, text.for_page()
    ('Rows --left-out', 'Rows')
    """
    return Computed(_typed, words, on_a_page)


def _typed(words: str, on_a_page: str, language: Language) -> str:
    return say(words, language)


def _for_page(value: Any) -> Any:
    if type(value) is tuple:
        changed = tuple(map(_for_page, value))
        return value if all(map(operator.is_, changed, value)) else changed
    return value.for_page() if isinstance(value, Text) else value


class Unit(NamedTuple):
    """What a figure measures, and how precisely it is shown. Call it to write one.

    >>> CENTS(1234.5).to("nl"), RATE(0.065), YEAR(2030)
    ('€\\xa01.234,50', '6.50%', '2030')
    """

    kind: Kind
    decimals: int | None = 0  # None: as many as the figure needs.

    def __call__(self, value: float | None) -> Text:
        return Computed(write_figure, value, self.kind, self.decimals)


EUROS, CENTS = Unit("euros"), Unit("euros", 2)
NUMBER, RATE, YEAR = Unit("number"), Unit("percent", 2), Unit("year")


def figure_in(words: str) -> tuple[float | None, Unit] | None:
    """Give back the figure and the unit of what a `Unit` wrote; None for other words.

    >>> figure_in(RATE(0.065)), figure_in("6.50%")
    ((0.065, Unit(kind='percent', decimals=2)), None)
    """
    if not isinstance(words, Computed):
        return None
    if words.write is _join and len(parts := words.values[0]) == 1:
        if type(only := parts[0]) in (int, float):
            return only, YEAR if isinstance(only, int) else Unit("number", None)
        return figure_in(only)
    return (words.values[0], Unit(*words.values[1:])) if words.write is write_figure else None


def euros(amount: float | None, decimals: int = 0) -> Text:
    return Unit("euros", decimals)(amount)


def number(value: float | None, decimals: int = 0) -> Text:
    return Unit("number", decimals)(value)


def percent(fraction: float | None, decimals: int | None = 2) -> Text:
    return Unit("percent", decimals)(fraction)


def exact(value: float) -> Text:
    """With separators, and without the zeros that say nothing."""
    return Unit("number", None)(value)


def day_in_words(day: datetime.date) -> Text:
    return Computed(write_date, day)


def joined(parts: Iterable[Argument | None], separator: str = " ") -> Text:
    """Sentences or other parts in a row, without the empty ones."""
    return Computed(_join, tuple(part for part in parts if part not in (None, "")), separator)


def listing(items: Iterable[Argument], limit: int = 8) -> Text:
    """The first few items, and a sign that there are more."""
    every = list(items)
    shown = joined(every[:limit], ", ")
    return Text("{some} and more", some=shown) if len(every) > limit else shown


def all_of(items: Iterable[Argument]) -> Text:
    """
    >>> all_of([2030, 2031, 2032]).to("nl")
    '2030, 2031 en 2032'
    """
    *rest, last = list(items) or [""]
    return Text("{some} and {last}", some=joined(rest, ", "), last=last) if rest else joined([last])


def one_of(items: Iterable[Argument]) -> Text:
    *rest, last = list(items) or [""]
    return Text("{some} or {last}", some=joined(rest, ", "), last=last) if rest else joined([last])


def suggestion(word: str, known: Iterable[str]) -> Text:
    """A sentence that offers the nearest known word, or else lists the choices."""
    choices = list(known)
    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = difflib.get_close_matches(word[:100].lower(), by_lower_case, n=1)
    if nearest:
        return Text("Did you mean {word}?", word=quoted(by_lower_case[nearest[0]]))
    return Text("Choose from: {choices}.", choices=listing(choices, 20))


def choice(value: object, meaning: Text | None = None) -> Text:
    """A value that the user may type, with its meaning where that adds anything.

    >>> print(choice("linear", Text("Linear")), choice("linear", Text("Linear")).to("nl"))
    'linear' "linear" (lineair)
    """
    return Computed(_write_choice, value, meaning)


def choose_from(meanings: Mapping[str, Text], typed: str = "") -> Text:
    """Every choice with its meaning, or the one of which `typed` is plainly a misspelling.

    It is stricter than `suggestion`, since a Dutch word can look like an unrelated English one.

    >>> known = {"buildings": Text("Buildings"), "other": Text("Other")}
    >>> print(choose_from(known, "othr"), choose_from(known, "leiding").to("nl"))
    Did you mean "other"? Kies uit: "buildings" (vastgoed), "other" (overig).
    """
    if difflib.get_close_matches(typed[:100].lower(), meanings, n=1, cutoff=0.85):
        return suggestion(typed, meanings)
    every = joined((choice(*pair) for pair in meanings.items()), ", ")
    return Text("Choose from: {choices}.", choices=every)


def bilingual(en: str, nl: str) -> Text:
    """For a data file that holds both languages. Sentences in code belong in the catalogue."""
    return Computed(_pick, en, nl)


def _blank(cls: type[_T], english: str) -> _T:
    return str.__new__(cls, english)


def _pick(en: str, nl: str, language: Language) -> str:
    return say(nl if language == "nl" else en, language)


def _write_choice(value: object, meaning: Text | None, language: Language) -> str:
    written = quoted(value) if language == "nl" else repr(value)
    words = _fill("{meaning:lower}", {"meaning": meaning or ""}, language)
    says_nothing = words.lower() in ("", str(value).replace("_", " "))
    return written if says_nothing else f"{written} ({words})"


def _join(parts: tuple[Argument, ...], separator: str, language: Language) -> str:
    between = separator.to(language) if isinstance(separator, Text) else separator
    return between.join(filter(None, (_write(part, language) for part in parts)))


def _write(argument: Argument, language: Language) -> str:
    if isinstance(argument, str):
        return say(argument, language)
    if isinstance(argument, datetime.date):
        return write_date(argument, language)
    if isinstance(argument, float):
        return f"{argument:.12g}".replace(".", "," if language == "nl" else ".")
    return printable(str(argument))


def _fill(template: str, arguments: dict[str, Argument], language: Language) -> str:
    if "{" not in template and "}" not in template:
        return template
    pieces = []
    for literal, name, case, _ in string.Formatter().parse(template):
        words = _write(arguments[name], language) if name else ""
        if case == "capital":
            words = words[:1].upper() + words[1:]
        elif case == "lower" and not words[:2].isupper():  # GAW stays GAW.
            words = words[:1].lower() + words[1:]
        pieces += [literal, words]
    return "".join(pieces)
