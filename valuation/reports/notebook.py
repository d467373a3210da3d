"""How a result shows itself in a notebook: its brief view, as HTML without styles of its own."""

from valuation.base.locale import preferred_language
from valuation.base.messages import Language
from valuation.reports.content.model import Document
from valuation.reports.html.render import environment


def render(document: Document, language: Language | None = None) -> str:
    template = environment(language or preferred_language()).get_template("notebook.html")
    return template.render(document=document, blocks=document.blocks("brief"))
