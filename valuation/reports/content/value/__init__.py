"""One valuation: in brief for the terminal and a notebook, and in full as the report to sign."""

from collections.abc import Iterator

from valuation.appraisal.result import Result, appraisal_of
from valuation.messages import Text, euros
from valuation.reports.content import assumptions
from valuation.reports.content import model as m
from valuation.reports.content.closing import accepted_section, warnings_section
from valuation.reports.content.value import explanation, methods, scope, summary, tariffs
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
        draft=bool(result.questions),
    )


def _brief(result: Result, every_row: bool) -> Iterator[m.Part]:
    yield from summary.brief(result)
    yield from methods.brief(result)
    yield from scope.brief(appraisal_of(result).scope, every_row)
    yield accepted_section(result.accepted)


def _report(result: Result) -> Iterator[m.Part]:
    appraisal = appraisal_of(result)
    cautions = [warning for warning in result.warnings if warning not in result.questions]
    warnings = warnings_section(cautions, key="warnings")
    if result.questions and not cautions:
        only_questions = Text("None, besides the questions at the top.")
        warnings = m.Section(warnings.title, [only_questions], key=warnings.key)
    yield from summary.first_page(result, len(cautions))
    yield m.Contents(Text("Contents"))
    yield m.Section(
        Text("What was valued"), [*scope.chapter(appraisal)], key="scope", new_page=True
    )
    yield m.Section(Text("Assumptions"), [*assumptions.parts(appraisal)], key="assumptions")
    yield m.Section(Text("The GAW and the tariffs"), [*tariffs.chapter(appraisal)], key="gaw")
    yield m.Section(Text("The corrections"), [*tariffs.corrections(result)], key="corrections")
    yield m.Section(Text("The methods side by side"), [*methods.chapter(result)], key="methods")
    yield warnings
    yield m.Section(
        Text("The method in brief"), [*explanation.chapter(result)], key="method", together=True
    )
    yield _signature(result)


def _signature(result: Result) -> m.Section:
    statement = Text(
        "On the assumptions in this report, the value on {date} is {value}.",
        date=appraisal_of(result).handover.date,
        value=euros(result.value, 2),
    )
    lines = (
        Text("Appraiser's name"),
        Text("Organisation"),
        Text("Place and date"),
        Text("Signature", context="line to sign on"),
    )
    to_fill_in = m.Facts([(line, "") for line in lines], "signature")
    return m.Section(Text("Signature"), [statement, to_fill_in], together=True)
