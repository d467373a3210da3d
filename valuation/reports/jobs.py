"""The one table of jobs, which serves the commands, `report()` and a notebook.

A job's name is that of two modules: `content/NAME.py` has `document(result, **options)`, and
`json/NAME.py` has `data(result)`. They are loaded on use, so a job never pays for another's
libraries.
"""

from collections.abc import Mapping
from dataclasses import replace
from importlib import import_module
from typing import Any, NamedTuple

from valuation.base.errors import InputError
from valuation.base.findings import questions_among
from valuation.base.messages import Language, Text, joined
from valuation.reports.content.closing import warnings_section
from valuation.reports.content.model import Document


class Job(NamedTuple):
    name: str
    results: tuple[str, ...] = ()  # The classes of what `report()` takes for it.
    files: tuple[str, ...] = ()  # What it can be written as.
    lists_warnings: bool = True  # If not, its page gets them at the end.

    def document(self, result: object, **options: object) -> Document:
        module = import_module(f"valuation.reports.content.{self.name}")
        document: Document = module.document(result, **options)
        return document

    def for_page(self, result: object) -> Document:
        document = self.document(result)
        if self.lists_warnings:
            return document
        parts = [*document.parts, warnings_section(document.other_warnings)]
        return replace(document, parts=parts, draft=bool(questions_among(document.warnings)))

    def data(self, result: object) -> Mapping[str, Any]:
        data: Mapping[str, Any] = import_module(f"valuation.reports.json.{self.name}").data(result)
        return data


PAGES = (".html", ".docx")
JOBS = {
    job.name: job
    for job in (
        Job("value", ("Result",), (*PAGES, ".xlsx", ".zip")),
        Job("verify", ("Verification",), PAGES, lists_warnings=False),
        Job("register", ("RegisterReading",), PAGES, lists_warnings=False),
        Job("gaw"),
        Job("kavels", ("Study",), PAGES, lists_warnings=False),
        Job("start_gaw", ("StartGawStudy",), PAGES, lists_warnings=False),
        Job("curve", ("Curve",), PAGES),
        Job("business_case", ("BusinessCase",), PAGES),
        Job("compare", ("ScenarioComparison",), PAGES),
        Job("sensitivity", ("Sensitivity",), PAGES),
        Job("simulate", ("Simulation",), PAGES),
        Job("check", ("Verdict", "DraftReview"), PAGES),
        Job("wacc"),
        Job("beta", ("Betas",), PAGES, lists_warnings=False),
        Job("return_test", ("ReturnTest",), PAGES, lists_warnings=False),
        Job("reproduce"),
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
    """A document as one of PAGES. Each has a slow library of its own."""
    if suffix.lower() == ".docx":
        from valuation.reports.word.render import render as as_word

        return as_word(document, language)
    from valuation.reports.html.render import render as as_html

    return as_html(document, language).encode()


def in_notebook(name: str, result: object) -> str:
    """For a result's `_repr_html_`, the one place where a lower floor calls on the reports."""
    from valuation.reports.notebook import render

    return render(JOBS[name].document(result))
