"""The one exception that bad input raises, with the place of each problem as data."""

import copy
from collections.abc import Callable, Iterable
from os import PathLike
from typing import NamedTuple, Self, TypedDict, Unpack

from valuation.base.findings import Answer, Finding, warn, ways
from valuation.base.messages import Text, joined, number, plural, quoted, to_type

MOST_SHOWN = 20


class Place(TypedDict, total=False):
    file: str | PathLike[str]
    sheet: str
    line: int  # From 1; in a sheet, the row.
    column: str  # Its header.
    key: str  # An option, as `--wacc`, or a setting's path. As a Text, that has a Dutch label.
    found: object  # The value that stands there.


class Problem(NamedTuple):
    message: str  # A Text, which does not repeat the place. A Finding brings answers.
    place: Place

    @property
    def answers(self) -> tuple[Answer, ...]:
        return self.message.answers if isinstance(self.message, Finding) else ()


class InputError(ValueError):
    """Input that cannot be valued. It names the place, the value and what was expected.

    `str(error)` is English, `error.text.to("nl")` is Dutch, and `error.problems` has each message
    with its place. Where a setting would remove the refusal, `error.answers` offers it.

    >>> error = InputError(Text("expected a number."), key="backlog", found="many")
    >>> print(error.at(file="kavel.toml"))
    kavel.toml: backlog = "many": expected a number.
    """

    def __init__(
        self, message: str = "", answers: Iterable[Answer] = (), **place: Unpack[Place]
    ) -> None:
        super().__init__()
        if offered := tuple(answers):
            message = warn(message if isinstance(message, Text) else joined([message]), offered)
        self._hold([Problem(message, place)], 1)

    @classmethod
    def of(cls, problems: Iterable[Problem], count: int = 0) -> Self:
        """Several problems in one error. Give `count` if there are more than these."""
        every = list(problems)
        return cls()._hold(every, max(count, len(every)))

    def at(self, **place: Unpack[Place]) -> Self:
        """The same error, with the parts of its place that it did not know yet."""
        placed = [Problem(message, place | own) for message, own in self.problems]
        return copy.copy(self)._hold(placed, self.count)

    @property
    def answers(self) -> tuple[Answer, ...]:
        """The settings that would remove the refusal, or one of its problems."""
        every = (answer for problem in self.problems for answer in problem.answers)
        return tuple({answer.label: answer for answer in every}.values())

    def with_answers(self, change: Callable[[Answer], Answer]) -> Self:
        """Give the same error, with each answer changed."""
        problems = [
            Problem(each.but(answers=map(change, each.answers)), place)
            if isinstance(each, Finding)
            else Problem(each, place)
            for each, place in self.problems
        ]
        return copy.copy(self)._hold(problems, self.count)

    def _hold(self, problems: list[Problem], count: int) -> Self:
        self.problems, self.count = tuple(problems[:MOST_SHOWN]), count
        self.text = _one(*problems[0]) if count == 1 else _several(self.problems, count)
        if how := [way.in_one_line() for way in ways(self.answers)]:
            self.text = joined([self.text, to_type(joined(how, "\n- "))], "\n- ")
        self.args = (self.text,)
        return self

    def __str__(self) -> str:
        return str(self.text)


def _one(message: str, place: Place, *, with_file: bool = True) -> Text:
    message = message.sentence if isinstance(message, Finding) else message
    where: list[str] = [_file(place)] if with_file else []
    if line := place.get("line"):
        in_sheet = place.get("sheet")
        where.append(Text("row {row}", row=line) if in_sheet else Text("line {line}", line=line))
    if "column" in place:
        where.append(Text("column {name}", name=quoted(place["column"])))
    # A sentence with a {key} of its own, as "{key} is missing", needs none in front.
    named = isinstance(message, Text) and "key" in message.arguments
    what: list[str] = [] if named else [place.get("key", "")]
    if "found" in place:
        what.append(Text("empty") if _is_empty_cell(place) else quoted(place["found"]))
    if not isinstance(message, Text):
        message = joined(str(message).split("\n"), "\n")
    return joined([joined(where, ", "), joined(what, " = "), message], ": ")


def _several(problems: tuple[Problem, ...], count: int) -> Text:
    files = {_file(place): None for _, place in problems}
    heading = plural("{count} problem.", "{count} problems.", count)
    lines = [joined([*files, heading], ": ") if len(files) == 1 else heading]
    lines += [_one(*problem, with_file=len(files) > 1) for problem in problems]
    if count > len(problems):
        lines.append(Text("... and {count} more.", count=number(count - len(problems))))
    return joined(lines, "\n  ")


def _file(place: Place) -> Text:
    sheet = place.get("sheet")
    return joined([place.get("file"), sheet and Text("sheet {name}", name=quoted(sheet))], ", ")


def _is_empty_cell(place: Place) -> bool:
    return "column" in place and place["found"] == ""
