"""Pydantic's complaints as an `InputError`, in our own words and with each key as data."""

import ast
import re
import typing
from collections.abc import Iterator
from contextlib import contextmanager

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from valuation.base.errors import MOST_SHOWN, InputError, Place, Problem
from valuation.base.messages import Text, choice, joined, one_of, plural, printable, suggestion
from valuation.settings.index import SETTINGS, setting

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
_CHOICES_OF_A_WACC = (
    {"median": Text("Median"), "mean": Text("Mean")},
    {
        "own_year": Text("The year's own return"),
        "after_look_back": Text("What is left after the look-back"),
    },
)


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
    place = Place(key=key) if key else Place()
    if detail["type"] == "missing":
        return [Problem(Text("{key} is missing.", key=setting(key)), place)]
    if detail["type"] == "extra_forbidden":
        hint = _hint_for_key(model, location)
        return [Problem(Text("{key} is not a known key. {hint}", key=key, hint=hint), place)]
    if not isinstance(detail["input"], dict | list | BaseModel):
        place["found"] = detail["input"]
    cause = detail.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return [_nested(problem, place) for problem in cause.problems]
    if detail["type"] == "value_error":
        given = cause.args[0] if cause and cause.args else None
        return [Problem(_closed(given if isinstance(given, Text) else str(cause)), place)]
    return [Problem(_reason(detail), place)]


def _closed(sentence: str) -> str:
    return sentence if sentence.endswith((".", "?")) else joined([sentence, "."], "")


def _nested(problem: Problem, outer: Place) -> Problem:
    """A table's validator names a key as the table knows it, in the place and in the sentence."""
    words, inner = problem
    if "key" not in outer or "key" not in inner:
        return Problem(_closed(words), outer | inner)
    key = f"{outer['key']}.{inner['key']}"
    if isinstance(words, Text) and "count" not in words.arguments:
        named = words.arguments.get("key")
        if named == inner["key"]:
            words = words.but_with(key=setting(key) if isinstance(named, Text) else key)
    return Problem(_closed(words), outer | inner | Place(key=key))


def _choices(expected: str) -> list[Text]:
    """Pydantic's list of allowed values, each with the words that the settings have for it."""
    written = re.findall(r"'[^']*'|-?\d[\d.]*|True|False|None", expected)
    values = [ast.literal_eval(value) for value in written]
    tables = (*(entry.choices for entry in SETTINGS.values()), *_CHOICES_OF_A_WACC)
    meanings = next((table for table in tables if set(table) == set(values)), {})
    return [choice(value, meanings.get(value)) for value in values]


def _reason(detail: ErrorDetails) -> Text:
    limits = detail.get("ctx", {})
    match detail["type"]:
        case "literal_error" | "enum":
            return Text("expected {choices}.", choices=one_of(_choices(limits["expected"])))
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
    key, model = str(location[-1]), root
    for part in location[:-1]:
        field = model.model_fields.get(str(part))
        model = (field and _model_in(field.annotation)) or model
    # In TOML, a key typed below the wrong [table] lands in that table.
    if key in root.model_fields:
        return Text("It belongs at the top of the file, above the first [table].")
    for name, field in root.model_fields.items():
        table = _model_in(field.annotation)
        if table and key in table.model_fields and typing.get_origin(field.annotation) is not dict:
            return Text("It belongs under [{table}].", table=name)
    return suggestion(key, model.model_fields)


def _model_in(annotation: object) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, typing.get_args(annotation))), None)
