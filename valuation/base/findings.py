"""A doubt that could change the value, and that only the user can settle."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple, Self

from valuation.base.messages import Text, quoted
from valuation.base.words import folded


class Answer(NamedTuple):
    """One way to settle a question: `label` for a button, `changes` for `Scenario.with_changes`."""

    label: Text
    changes: Mapping[str, object]


class Question(Text):
    """A warning that stays open until a setting settles it, or `[accept]` closes it.

    The sentence says what was seen, the euros at stake and the setting. `about` is its key in
    `[accept]`, such as a column's header or a setting's path; `euros` is None where no amount can
    be put on it. `reason` is the user's own, once it is accepted. `answers` has the settings that
    the sentence suggests, each with a `label` and the `changes` for `Scenario.with_changes`.
    """

    about: str
    euros: float | None
    reason: str
    answers: tuple[Answer, ...]
    _finding: Text  # Without the advice to accept it.

    def __new__(
        cls,
        sentence: Text,
        about: str,
        euros: float | None = None,
        reason: str = "",
        answers: Iterable[Answer] = (),
    ) -> Self:
        question = super().__new__(cls, "{sentence}", sentence=sentence)
        question.about, question.euros, question.reason = str(about), euros, reason
        question.answers, question._finding = tuple(answers), sentence
        return question

    def concerning(self, subject: str) -> "Question":
        question = Question(
            super().concerning(subject), self.about, self.euros, self.reason, self.answers
        )
        question._finding = self._finding.concerning(subject)
        return question


def ask(
    sentence: Text, about: str, euros: float | None = None, answers: Iterable[Answer] = ()
) -> Question:
    """A question whose last sentence says how to close it as things stand."""
    whole = Text(
        '{sentence} If it is right as it stands, say why under [accept]: {about} = "reason".',
        sentence=sentence,
        about=quoted(about, 200),
    )
    question = Question(whole, about, None if euros is None else float(euros), answers=answers)
    question._finding = sentence
    return question


def questions_among(warnings: Iterable[str]) -> tuple[Question, ...]:
    """The questions, with the most euros at stake first."""
    found = (warning for warning in warnings if isinstance(warning, Question))
    return tuple(sorted(found, key=lambda question: -abs(question.euros or 0)))


def still_open(warnings: Iterable[Text], accept: Mapping[str, str]) -> tuple[Text, ...]:
    """The warnings, each once, without the questions that `[accept]` closes."""
    return tuple(w for w in dict.fromkeys(warnings) if not _reason_for(w, accept))


def accepted(warnings: Iterable[Text], accept: Mapping[str, str]) -> tuple[Question, ...]:
    """The questions that `[accept]` closes, each with its reason."""
    return tuple(
        Question(question._finding, question.about, question.euros, reason, question.answers)
        for question in questions_among(dict.fromkeys(warnings))
        if (reason := _reason_for(question, accept))
    )


def _reason_for(warning: Text, accept: Mapping[str, str]) -> str:
    if not isinstance(warning, Question):
        return ""
    same = (why for key, why in accept.items() if folded(key) == folded(warning.about) != "")
    return accept.get(warning.about) or next(same, "")
