"""Pydantic's complaints as an `InputError`, in our own words and with each key as data."""

import ast
import re
from collections.abc import Iterator
from contextlib import contextmanager

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from valuation.base.errors import MOST_SHOWN, InputError, Place, Problem
from valuation.base.messages import Text, choice, joined, one_of, plural, printable, suggestion
from valuation.settings.about import Choices
from valuation.settings.keys import find_key, keys_of, named

# By the first word of pydantic's type of error, as in int_parsing.
_EXPECTED = {
    "bool": Text("expected true or false, without quotes."),
    "string": Text("expected text, between quotes."),
    "int": Text("expected a whole number."),
    **dict.fromkeys(("float", "finite", "decimal"), Text("expected a number.")),
    **dict.fromkeys(("date", "datetime"), Text("expected a date, such as 2040-06-30.")),
    "path": Text("expected the name of a file."),
    **dict.fromkeys(("model", "dict", "mapping"), Text("expected a table of keys and values.")),
    **dict.fromkeys(
        ("tuple", "list", "set", "frozen"),
        Text("expected a list, as [a, b] or as tables under [[double brackets]]."),
    ),
}


@contextmanager
def as_input_error(model: type[BaseModel]) -> Iterator[None]:
    """A validator says what is wrong by raising InputError(Text(...)), without its own key."""
    try:
        yield
    except ValidationError as error:
        # A misspelt key also shows up as a missing one, so the cause goes first.
        details = sorted(error.errors(), key=lambda detail: detail["type"] != "extra_forbidden")
        problems = [one for detail in details[:MOST_SHOWN] for one in _problems(model, detail)]
        raise InputError.of(problems, len(problems) + len(details[MOST_SHOWN:])) from None


def _problems(model: type[BaseModel], detail: ErrorDetails) -> list[Problem]:
    location = [part for part in detail["loc"] if part != "[key]"]
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location)
    key = printable("".join(parts).lstrip("."))[:120]
    place = Place(key=named(model, key)) if key else Place()
    if detail["type"] == "missing":
        return [Problem(Text("{key} is missing.", key=named(model, key)), place)]
    if detail["type"] == "extra_forbidden":
        hint = _hint_for_key(model, location)
        return [Problem(Text("{key} is not a known key. {hint}", key=key, hint=hint), place)]
    if not isinstance(detail["input"], dict | list | BaseModel):
        place["found"] = detail["input"]
    cause = detail.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return [_nested(model, problem, place) for problem in cause.problems]
    if detail["type"] == "value_error":
        given = cause.args[0] if cause and cause.args else None
        return [Problem(_closed(given if isinstance(given, Text) else str(cause)), place)]
    about = (found := find_key(model, key)) and found.about
    return [Problem(_reason(detail, about.choices if about else {}), place)]


def _closed(sentence: str) -> str:
    return sentence if sentence.endswith((".", "?")) else joined([sentence, "."], "")


def _nested(model: type[BaseModel], problem: Problem, outer: Place) -> Problem:
    """Give a key its whole path, in the place and in the sentence. A validator knows only part."""
    words, inner = problem
    if "key" not in inner:
        return Problem(_closed(words), outer | inner)
    key = named(model, f"{outer['key']}.{inner['key']}" if "key" in outer else inner["key"])
    if isinstance(words, Text) and "count" not in words.arguments:
        own = words.arguments.get("key")
        if own == inner["key"]:
            words = words.but_with(key=key if isinstance(own, Text) else str(key))
    return Problem(_closed(words), outer | inner | Place(key=key))


def _choices(expected: str, meanings: Choices) -> list[Text]:
    """Write pydantic's list of allowed values, each with the words that its field has for it."""
    written = re.findall(r"'[^']*'|-?\d[\d.]*|True|False|None", expected)
    return [choice(value, meanings.get(value)) for value in map(ast.literal_eval, written)]


def _reason(detail: ErrorDetails, meanings: Choices) -> Text:
    limits = detail.get("ctx", {})
    match detail["type"]:
        case "literal_error" | "enum":
            return Text(
                "expected {choices}.", choices=one_of(_choices(limits["expected"], meanings))
            )
        case "greater_than":
            return Text("expected more than {limit}.", limit=limits["gt"])
        case "greater_than_equal":
            return Text("expected {limit} or more.", limit=limits["ge"])
        case "less_than":
            return Text("expected less than {limit}.", limit=limits["lt"])
        case "less_than_equal":
            return Text("expected at most {limit}.", limit=limits["le"])
        case "too_short":
            least = limits["min_length"]
            return plural("expected at least one item.", "expected at least {count} items.", least)
        case "too_long":
            most = limits["max_length"]
            return plural("expected at most one item.", "expected at most {count} items.", most)
        case "string_too_short":
            return Text("the text is too short.")
        case "string_too_long":
            return Text("expected at most {limit} characters.", limit=limits["max_length"])
    return _EXPECTED.get(detail["type"].partition("_")[0], Text("this value is not allowed here."))


def _hint_for_key(root: type[BaseModel], location: list[int | str]) -> Text:
    key = str(location[-1])
    # In TOML, a key typed below the wrong [table] lands in that table.
    if key in root.model_fields:
        return Text("It belongs at the top of the file, above the first [table].")
    for name in root.model_fields:
        if f"{name}.{key}" in keys_of(root) and not keys_of(root)[name].is_by_name:
            return Text("It belongs under [{table}].", table=name)
    above = find_key(root, ".".join(part for part in location[:-1] if isinstance(part, str)))
    return suggestion(key, ((above and above.table) or root).model_fields)
