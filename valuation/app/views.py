"""Documents of the content model as the app shows them: the report's blocks, with live charts."""

from functools import cache, partial
from pathlib import Path
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader
from markupsafe import escape

from valuation.app import charts
from valuation.base import messages
from valuation.base.findings import effect_in_words
from valuation.base.messages import Language
from valuation.reports import html
from valuation.reports.content import model as m
from valuation.reports.html.render import environment as report_environment

_STATIC = Path(__file__).parent / "static"


@cache
def environment(language: Language) -> Environment:
    loaders = [PackageLoader("valuation.app"), PackageLoader("valuation.reports.html")]
    made = report_environment(language).overlay(loader=ChoiceLoader(loaders), auto_reload=False)
    # `verbatim` is for what must come back as it went out, tabs and double spaces included.
    own: dict[str, Any] = {
        "picture": partial(charts.picture, language=language),
        "verbatim": escape,
    }
    made.filters = made.filters | own
    made.tests = made.tests | {"any": any}
    words = ("Text", "plural", "euros", "number", "exact", "all_of", "percent")
    made.globals = dict(made.globals) | {name: getattr(messages, name) for name in words}
    made.globals["effect_in_words"] = effect_in_words
    made.globals["NARROW"] = charts.NARROW
    return made


def document_html(document: m.Document, language: Language) -> str:
    template = environment(language).get_template("study.html")
    return template.render(blocks=document.blocks("page"))


def static(name: str) -> str:
    """The style builds on the report's, so that both look alike."""
    report = Path(html.__file__).parent / "templates" / "page.css"
    files = [report, _STATIC / name] if name.endswith(".css") else [_STATIC / name]
    return "\n".join(file.read_text("utf-8") for file in files)
