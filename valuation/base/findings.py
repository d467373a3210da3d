"""What a calculation has to tell its user: a note, a warning or a question, with its answers."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple, Self

from valuation.base.messages import Computed, Language, Text, euros, joined, say, to_type
from valuation.base.toml_lines import by_table, path_of, toml_key, toml_value
from valuation.base.words import folded

Severity = Literal["note", "warning", "question"]
MOST_OFFERED = 8  # Answers that each name one of a file's sheets, columns or kavels.


class _Offer(NamedTuple):
    label: Text
    changes: Mapping[str, object]


class Answer(_Offer):
    """One way to settle a finding or to remove a refusal. It unpacks as `label, changes`.

    Attributes:
        label: The answer in words, as for a button.
        changes: What to pass to `Scenario.with_changes`.
        effect: The value with this answer less the value without it. None where that cannot be
            valued, or would mean reading over 50,000 rows again.
    """

    effect: float | None = None

    def worth(self, effect: float | None) -> "Answer":
        answer = Answer(*self)
        answer.effect = effect
        return answer

    def under(self, table: str) -> "Answer":
        """Put its keys in a table of the scenario. A file's reader does not know which."""
        return Answer(self.label, {f"{table}.{key}": new for key, new in self.changes.items()})


class Finding(Text):
    """Something that the user should know about the input or the result.

    It is a string: the sentence, followed by the settings that would answer it. `to("nl")` gives
    the Dutch.

    Attributes:
        severity: A "note" explains, a "warning" deserves a second look, and a "question" could
            change the value, and keeps the report a draft until it is answered or accepted.
        sentence: What was seen and why it matters, without the settings.
        answers: The ways to settle it.
        about: A question's key under `[accept]`, such as a column's header or a setting's path.
        euros: The euros of what a question is about; None where no amount can be put on it.
        reason: The user's own, once `[accept]` has closed a question.
    """

    severity: Severity
    sentence: Text
    answers: tuple[Answer, ...]
    about: str
    euros: float | None
    reason: str
    _can_accept: bool
    _if_it_matters: bool

    def __new__(
        cls,
        sentence: Text,
        severity: Severity = "warning",
        answers: Iterable[Answer] = (),
        *,
        about: str = "",
        euros: float | None = None,
        reason: str = "",
        can_accept: bool = False,
        if_it_matters: bool = False,
    ) -> Self:
        answers, about = tuple(answers), str(about)
        offered = () if reason else ways(answers, about if can_accept else None)
        how = to_type(joined(way.in_one_line() for way in offered))
        finding = super().__new__(cls, "{all}", all=joined([sentence, how]))
        finding.sentence, finding.severity, finding.answers = sentence, severity, answers
        finding.about, finding.euros, finding.reason = about, euros, reason
        finding._can_accept, finding._if_it_matters = can_accept, if_it_matters
        return finding

    def but(self, **changes: Any) -> Self:
        names = ("sentence", "severity", "answers", "about", "euros", "reason")
        own: dict[str, Any] = {name: getattr(self, name) for name in names}
        return type(self)(
            **own | changes, can_accept=self._can_accept, if_it_matters=self._if_it_matters
        )

    def concerning(self, subject: str) -> Self:
        return self.but(sentence=self.sentence.concerning(subject))

    def for_page(self) -> Text:
        return self.sentence.for_page()

    def ways(self) -> Iterator["Way"]:
        return ways(self.answers, self.about if self._can_accept else None)


class Question(Finding):
    """A `Finding` whose severity is "question"."""


class Way(NamedTuple):
    """An answer as a terminal shows it: its words, and the lines to type under each table."""

    label: Text
    lines: Sequence[tuple[Text, Sequence[str]]]  # Where to type, and what.
    effect: float | None = None

    def in_one_line(self) -> Text:
        typed = (joined([where, joined(lines, ", ")]) for where, lines in self.lines)
        return Text("{label}. {typed}.", label=self.label, typed=joined(typed, ". "))


def ways(answers: Iterable[Answer], accept: str | None = None) -> Iterator[Way]:
    """List what to type for each answer, and last how to accept the question with this key."""
    for answer in answers:
        lines = [
            (_under(header), [Computed(_write_line, *pair) for pair in table.items()])
            for header, table in by_table(answer.changes)
        ]
        yield Way(answer.label, lines, answer.effect)
        if accept is not None and path_of("accept", accept) in answer.changes:
            accept = None
    if accept is not None:
        line = Text('{about} = "reason"', about=toml_value(accept))
        yield Way(Text("If it is right as it stands, say why"), [(_under("[accept]"), [line])])


def _write_line(key: str, value: object, language: Language) -> str:
    if value is None:
        return Text("remove {key}", key=key).to(language)
    value = say(value, language) if isinstance(value, Text) else value
    return f"{toml_key(key)} = {toml_value(value)}"


def effect_in_words(effect: float | None) -> Text | None:
    if effect is None:
        return None
    if round(effect) == 0:
        return Text("leaves the value as it is")
    if effect > 0:
        return Text("raises the value by {amount}", amount=euros(effect))
    return Text("lowers the value by {amount}", amount=euros(-effect))


def _under(table: str) -> Text:
    if table.startswith("[["):
        return Text("Add a table {table} with:", table=table)
    if "." in table:  # TOML refuses a header for a table that the file already has inline.
        return Text("Under {table}, or between its braces:", table=table)
    return Text("Under {table}:", table=table) if table else Text("At the top of the file:")


def note(sentence: Text) -> Finding:
    return Finding(sentence, "note")


def warn(sentence: Text, answers: Iterable[Answer] = ()) -> Finding:
    return Finding(sentence, "warning", answers)


def ask(
    sentence: Text,
    about: str,
    euros: float | None = None,
    answers: Iterable[Answer] = (),
    *,
    can_accept: bool = True,
    if_it_matters: bool = False,
) -> Question:
    """Make a question. `can_accept` is false for a file that has no `[accept]` table.

    With `if_it_matters`, it is only listed where no answer would change the value. That needs
    answers that cover the whole doubt.
    """
    euros = None if euros is None else float(euros)
    return Question(
        sentence,
        "question",
        answers,
        about=about,
        euros=euros,
        can_accept=can_accept,
        if_it_matters=if_it_matters,
    )


def as_findings(sentences: Iterable[Text], severity: Severity = "warning") -> tuple[Finding, ...]:
    """List each once. A bare sentence becomes a finding of this severity."""
    unique = dict.fromkeys(sentences)
    return tuple(each if isinstance(each, Finding) else Finding(each, severity) for each in unique)


def for_table(findings: Iterable[Text], table: str | None) -> list[Text]:
    """Put the answers of a file's reader under the table of that file; None has no such keys."""
    return [
        each.but(answers=[answer.under(table) for answer in each.answers if table])
        if isinstance(each, Finding)
        else each
        for each in findings
    ]


def questions_among(findings: Iterable[str]) -> tuple[Question, ...]:
    """List the questions, the one that can move the value most first."""
    found = (each for each in findings if isinstance(each, Question))
    return tuple(sorted(found, key=_weight, reverse=True))


def _weight(question: Question) -> float:
    """Give the largest effect of an answer. Where none is known, the euros at stake stand in."""
    return max((abs(a.effect or 0) for a in question.answers), default=0) or abs(
        question.euros or 0
    )


def without_questions(findings: Iterable[str]) -> list[str]:
    return [each for each in findings if not isinstance(each, Question)]


def still_open(findings: Iterable[Text], accept: Mapping[str, str]) -> tuple[Finding, ...]:
    """List each once, without the questions that `[accept]` closes."""
    return tuple(each for each in as_findings(findings) if not _reason_for(each, accept))


def accepted(findings: Iterable[Text], accept: Mapping[str, str]) -> tuple[Question, ...]:
    """List the questions that `[accept]` closes, each with its reason."""
    return tuple(
        question.but(reason=reason)
        for question in questions_among(dict.fromkeys(findings))
        if (reason := _reason_for(question, accept))
    )


def is_accepted(about: str, accept: Mapping[str, str]) -> str:
    """Give the reason under which `[accept]` closes a question with this key; "" if it does not."""
    same = (why for key, why in accept.items() if folded(key) == folded(about) != "")
    return accept.get(about) or next(same, "")


def _reason_for(finding: Finding, accept: Mapping[str, str]) -> str:
    return is_accepted(finding.about, accept) if isinstance(finding, Question) else ""
