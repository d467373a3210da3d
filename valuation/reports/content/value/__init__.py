"""One valuation: in brief for the terminal and a notebook, and in full as the report to sign."""

from collections.abc import Iterable, Iterator

from valuation.appraisal.result import Result, appraisal_of
from valuation.base.findings import without_questions
from valuation.base.messages import Text
from valuation.reports.content import assumptions
from valuation.reports.content import model as m
from valuation.reports.content.closing import warnings_section
from valuation.reports.content.diligence import adjustment_parts, plan_parts
from valuation.reports.content.value import (
    annex,
    build_up,
    engagement,
    explanation,
    methods,
    scope,
    summary,
    tariffs,
)
from valuation.reports.content.value.chapters import TITLES
from valuation.reports.content.value.holdings import holdings
from valuation.reports.titles import title


def document(result: Result, *, every_row: bool = False) -> m.Document:
    """With `every_row`, the brief view lists all the rows that are left out."""
    appraisal = appraisal_of(result)
    return m.Document(
        title(appraisal),
        [m.in_brief(lambda: _brief(result, every_row)), m.on_page(lambda: _report(result))],
        kind=Text("Valuation report"),
        warnings=result.warnings,
        sources=appraisal.sources,
        draft=not result.ready_to_sign,
    )


def _brief(result: Result, every_row: bool) -> Iterator[m.Part]:
    yield from summary.brief(result)
    yield from adjustment_parts(appraisal_of(result))
    yield from plan_parts(appraisal_of(result))
    yield from methods.brief(result)
    yield from scope.brief(appraisal_of(result).scope, every_row)
    yield summary.accepted(result)
    yield summary.still_needed(result)


def _report(result: Result) -> Iterator[m.Part]:
    # The studies load pandas, which the terminal can do without.
    from valuation.reports.content.value import what_if

    appraisal = appraisal_of(result)
    groups = holdings(appraisal)
    others = without_questions(result.warnings)
    yield from summary.first_page(result, len(others))
    yield m.Section("", [m.Contents(Text("Contents")), build_up.chart(result)])
    yield _chapter("engagement", engagement.chapter(appraisal))
    yield _chapter("scope", scope.chapter(appraisal, groups))
    yield _chapter("assumptions", assumptions.main_parts(appraisal))
    yield _chapter("gaw", tariffs.chapter(appraisal, groups))
    yield _chapter("corrections", tariffs.corrections(result))
    yield _chapter("sensitivity", what_if.chapter(appraisal), together=True)
    yield warnings_section(others, key="warnings") if others else None
    yield engagement.signature(result)
    yield _chapter("assets", annex.chapter(appraisal, groups), annex=True, new_page=True)
    yield _chapter("register", scope.reconciliation(appraisal.scope), annex=True)
    yield _chapter("plan", plan_parts(appraisal), annex=True)
    yield _chapter("method", explanation.chapter(result), annex=True)
    by_method = [*methods.chapter(result), *tariffs.between_the_parties(appraisal)]
    yield _chapter("methods", by_method, annex=True)
    yield _chapter("settings", assumptions.other_parts(appraisal), annex=True, together=True)


def _chapter(key: str, parts: Iterable[m.Part], **layout: bool) -> m.Section:
    return m.Section(TITLES[key], list(parts), key=key, **layout)
