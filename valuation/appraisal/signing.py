"""What keeps a report a draft, and what the appraiser has waived with a reason."""

from collections.abc import Iterator, Sequence

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.assurance import BOOKS, assurance
from valuation.appraisal.sources import source_of_setting
from valuation.base.findings import Question, is_accepted
from valuation.base.messages import Text, joined, plural, to_type
from valuation.settings.index import LABELS

REQUIRED = ("appraiser", "client", "purpose", "independence")
_WACC, _TIE = "regulation.wacc", "register.books"


def still_needed(appraisal: Appraisal, questions: Sequence[Question]) -> tuple[Text, ...]:
    """Give a sentence for each thing that keeps the report from being signed."""
    needed = []
    if questions:
        needed.append(
            plural("One question is open.", "{count} questions are open.", len(questions))
        )
    for name in REQUIRED:
        if not getattr(appraisal.scenario.engagement, name).strip():
            label = LABELS[f"engagement.{name}"]
            where = to_type(f"[engagement] {name}")
            sentence = Text("The engagement lacks: {item:lower}.", item=label)
            needed.append(joined([sentence, to_type(Text("Give {where}.", where=where))]))
    for lack in _lacks(appraisal):
        if not lack.reason:
            how = Text(
                'Give {where}, or waive it under [accept]: "{key}" = "reason".',
                where='[sources] "regulation.wacc"' if lack.about == _WACC else "[register.books]",
                key=lack.about,
            )
            needed.append(joined([lack.sentence, to_type(how)]))
    return tuple(needed)


def waived(appraisal: Appraisal) -> tuple[Question, ...]:
    return tuple(lack for lack in _lacks(appraisal) if lack.reason)


def open_to_waiver(appraisal: Appraisal) -> tuple[Question, ...]:
    return tuple(lack for lack in _lacks(appraisal) if not lack.reason)


def _lacks(appraisal: Appraisal) -> Iterator[Question]:
    def lack(sentence: Text, *keys: str) -> Question:
        reasons = (is_accepted(key, appraisal.scenario.accept).strip() for key in keys)
        return Question(sentence, "question", about=keys[0], reason=max(reasons, key=bool))

    is_published = appraisal.case.timelines[_WACC].description
    if not (is_published or source_of_setting(appraisal, _WACC, is_default=False).strip()):
        yield lack(Text("The WACC has no source."), _WACC)
    if appraisal.scope.register and assurance(appraisal).level != "books":
        # Who accepts a difference with the accounts has given the reason already.
        yield lack(Text("The register is not tied to the annual accounts."), _TIE, BOOKS)
