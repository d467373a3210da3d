"""The one table of jobs, which serves the commands, `report()` and a notebook.

A job's name is that of two modules: `content/NAME.py` has `document(result, **options)`, and
`json/NAME.py` has `data(result)`. They are loaded on use, so a job never pays for another's
libraries.
"""

from collections.abc import Mapping
from importlib import import_module
from typing import Any, NamedTuple

from valuation.base.errors import InputError
from valuation.base.messages import Language, Text
from valuation.reports.content.model import Document


class Job(NamedTuple):
    name: str
    result: str = ""  # The class that the public function returns, if `report()` takes it.
    files: tuple[str, ...] = ()  # What it can be written as.

    def document(self, result: object, **options: object) -> Document:
        module = import_module(f"valuation.reports.content.{self.name}")
        document: Document = module.document(result, **options)
        return document

    def data(self, result: object) -> Mapping[str, Any]:
        data: Mapping[str, Any] = import_module(f"valuation.reports.json.{self.name}").data(result)
        return data


PAGES = (".html", ".docx")
JOBS = {
    job.name: job
    for job in (
        Job("value", "Result", (*PAGES, ".xlsx", ".zip")),
        Job("verify"),
        Job("register"),
        Job("gaw"),
        Job("kavels"),
        Job("start_gaw"),
        Job("curve", files=PAGES),
        Job("business_case", "BusinessCase", PAGES),
        Job("compare", "ScenarioComparison", PAGES),
        Job("sensitivity", files=PAGES),
        Job("simulate", "Simulation", PAGES),
        Job("check", "Verdict", PAGES),
        Job("wacc"),
        Job("beta"),
        Job("return_test"),
        Job("reproduce"),
    )
}


def job_of(result: object) -> Job:
    ours = [kind for kind in type(result).__mro__ if kind.__module__.startswith("valuation.")]
    for job in JOBS.values():
        if any(kind.__name__ == job.result for kind in ours):
            return job
    raise InputError(
        Text(
            "Expected the result of value(), business_case(), simulate(), compare() or check();"
            " found a {kind}.",
            kind=type(result).__name__,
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
