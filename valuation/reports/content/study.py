"""What the documents of the studies share."""

from collections.abc import Iterator, Sequence

import pandas as pd

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.result import result_of
from valuation.base.findings import Question, questions_among, without_questions
from valuation.base.messages import Text, euros
from valuation.reports.content import assumptions
from valuation.reports.content import model as m
from valuation.reports.content.closing import accepted_section, warnings_section
from valuation.reports.labels import FIGURES, UNITS
from valuation.reports.titles import title


def study_document(
    kind: Text,
    base: Appraisal,
    headline: m.Headline,
    body: Sequence[m.Part],
    warnings: Sequence[Text],
    *,
    accepted: Sequence[Question] | None = None,
    business_case: bool = False,
) -> m.Document:
    """A study of one scenario. `accepted` is by default what its valuation has accepted."""

    def appendix() -> Iterator[m.Part]:
        yield from finding_sections(
            warnings, result_of(base).accepted if accepted is None else accepted
        )
        yield m.Section(Text("Assumptions"), assumptions.parts(base, business_case=business_case))

    return m.Document(
        title(base),
        [headline, *body, m.on_page(appendix)],
        kind=kind,
        warnings=warnings,
        sources=base.sources,
        draft=bool(questions_among(warnings)),
    )


def value_headline(base: Appraisal) -> m.Headline:
    label = Text("Value {when}", when=base.handover.when)
    return m.Headline(label, euros(base.bridge()["value"]))


def finding_sections(warnings: Sequence[Text], accepted: Sequence[Question]) -> Iterator[m.Section]:
    """The warnings, without the open questions, which stand at the top. Then the closed ones."""
    questions = questions_among(warnings)
    others = without_questions(warnings)
    if questions and not others:
        yield m.Section(Text("Warnings"), [Text("None, besides the questions at the top.")])
    else:
        yield warnings_section(others)
    yield accepted_section(accepted)


def figure_table(figures: pd.DataFrame, titles: Sequence[str]) -> m.Table:
    """A row for each figure, in its own unit."""
    columns = [m.Column(Text("Amounts in euros")), *(m.Column(t, figures=True) for t in titles)]
    rows = [
        [FIGURES[key], *(UNITS[key](value) for value in values)]
        for key, values in zip(figures.index, figures.to_numpy().tolist(), strict=True)
    ]
    return m.Table(columns, rows)
