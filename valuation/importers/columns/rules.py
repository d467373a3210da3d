"""Deciding what each column is, by an ordered table of named rules."""

from collections.abc import Callable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from valuation.base.messages import Text
from valuation.importers.columns.profile import Profile

Subject = TypeVar("Subject")

ASKED = Text("not read: see the question")


class Decision(NamedTuple):
    """What a column is, and what showed that. `field` is "" for a column that is not read.

    A proposal has `rivals`: the other columns that could hold the field, if any. The user has
    yet to confirm it. `rule` is filled in by `Decisions.apply`.
    """

    column: Profile
    field: str
    evidence: Text
    rivals: Sequence[Profile] | None = None
    rule: str = ""


class Rule(NamedTuple, Generic[Subject]):
    name: Text
    test: Callable[[Subject], Iterable[Decision]]


class Decisions:
    """The decisions so far: `made` by a column's position, and `fields` for those that are read."""

    def __init__(self, columns: Sequence[Profile]) -> None:
        self.columns = list(columns)
        self.made: dict[int, Decision] = {}
        self.fields: dict[str, Profile] = {}

    @property
    def open(self) -> list[Profile]:
        return [column for column in self.columns if column.at not in self.made]

    @property
    def proposals(self) -> list[Decision]:
        return [each for each in self.made.values() if each.rivals is not None]

    def apply(self, rules: Iterable[Rule[Subject]], subject: Subject) -> None:
        """Run the rules in order. The first decision about a column, or for a field, holds."""
        for name, test in rules:
            for decision in test(subject):
                if decision.column.at not in self.made and decision.field not in self.fields:
                    self.take(decision._replace(rule=name))

    def take(self, decision: Decision) -> None:
        self.made[decision.column.at] = decision
        if decision.field:
            self.fields[decision.field] = decision.column

    def leave(self, column: Profile, why: Text, rule: str) -> None:
        """Decide, outside the table of rules, that a column is not read."""
        self.take(Decision(column, "", why, rule=rule))

    def reopen(self, field: str) -> None:
        """Take back the choice of a column whose cells turn out not to bear it out."""
        self.made.pop(self.fields.pop(field).at, None)
