"""The one table of jobs, which serves the commands, `report()` and a notebook.

A job's name is that of two modules: `content/NAME.py` has `document(result, **options)`, and
for a command `json/NAME.py` has `data(result)`. They are loaded on use, so a job never pays for
another's libraries.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple, cast

from valuation.base.errors import InputError
from valuation.base.findings import questions_among
from valuation.base.messages import Language, Text, joined
from valuation.reports.content.closing import warnings_section
from valuation.reports.content.model import Document

STUDY_FILES = (".html", ".docx", ".xlsx")


class Job(NamedTuple):
    name: str
    results: tuple[str, ...] = ()  # The classes of what `report()` takes for it.
    files: tuple[str, ...] = STUDY_FILES  # What it can be written as.
    lists_warnings: bool = True  # If not, its page gets them at the end.

    def document(self, result: object, **options: object) -> Document:
        module = import_module(f"valuation.reports.content.{self.name}")
        document: Document = module.document(result, **options)
        return document

    def for_page(self, result: object, **options: object) -> Document:
        document = self.document(result, **options)
        if self.lists_warnings:
            return document
        parts = [*document.parts, warnings_section(document.other_warnings)]
        return replace(document, parts=parts, draft=bool(questions_among(document.warnings)))

    def file(self, result: object, suffix: str, language: Language, **options: object) -> bytes:
        """Write its document as one of STUDY_FILES."""
        if suffix.lower() != ".xlsx":
            return page(self.for_page(result, **options), suffix, language)
        from valuation.reports.workbook.study import render

        if self.name != "business_case":
            return render(self.for_page(result, **options), language)
        from valuation.reports.workbook.business_case import write_cash_flows

        document = self.for_page(result, with_cash_flows=False)
        return render(document, language, partial(write_cash_flows, cast("Any", result)))

    def data(self, result: object) -> Mapping[str, Any]:
        data: Mapping[str, Any] = import_module(f"valuation.reports.json.{self.name}").data(result)
        return data


JOBS = {
    job.name: job
    for job in (
        Job("value", ("Result",), (*STUDY_FILES, ".zip")),
        Job("verify", ("Verification",), lists_warnings=False),
        Job("register", ("RegisterReading",), lists_warnings=False),
        Job("gaw", lists_warnings=False),
        Job("kavels", ("Study",), lists_warnings=False),
        Job("start_gaw", ("StartGawStudy",), lists_warnings=False),
        Job("curve", ("Curve",)),
        Job("business_case", ("BusinessCase",)),
        Job("compare", ("ScenarioComparison",)),
        Job("negotiation", ("Progress",), lists_warnings=False),
        Job("sensitivity", ("Sensitivity",)),
        Job("simulate", ("Simulation",)),
        Job("check", ("Verdict", "DraftReview")),
        Job("wacc", lists_warnings=False),
        Job("beta", ("Betas",), lists_warnings=False),
        Job("return_test", ("ReturnTest",), lists_warnings=False),
        Job("reproduce", lists_warnings=False),
    )
}


def job_of(result: object) -> Job:
    ours = [kind for kind in type(result).__mro__ if kind.__module__.startswith("valuation.")]
    for kind in ours:
        for job in JOBS.values():
            if kind.__name__ in job.results:
                return job
    raise InputError(
        joined(
            [
                Text(
                    "Expected the result of value() or of a study, as it was returned; found"
                    " a {kind}.",
                    kind=type(result).__name__,
                ),
                Text("A table that was changed or copied has lost its study.")
                if type(result).__name__ == "DataFrame"
                else None,
            ]
        )
    )


def page(document: Document, suffix: str, language: Language) -> bytes:
    """A document as .html or .docx. Each has a slow library of its own."""
    if suffix.lower() == ".docx":
        from valuation.reports.word.render import render as as_word

        return as_word(document, language)
    from valuation.reports.html.render import render as as_html

    return as_html(document, language).encode()


def in_notebook(name: str, result: object) -> str:
    """For a result's `_repr_html_`, the one place where a lower floor calls on the reports."""
    from valuation.reports.notebook import render

    return render(JOBS[name].document(result))
