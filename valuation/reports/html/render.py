"""A document as one HTML page that needs nothing else. All text is escaped."""

import re
from functools import cache, partial

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from valuation.base.messages import Language, Text, say
from valuation.reports.charts.data import chart_data
from valuation.reports.content import closing, model
from valuation.reports.content.cells import Written, unbroken, written

_SPACE = re.compile(r"[ \t\r\n]+")
_PHONE, _TEXT = 44, 16  # The characters across a phone, and those that a column of text needs.


def render(document: model.Document, language: Language) -> str:
    blocks = document.blocks("page")
    return (
        environment(language)
        .get_template("document.html")
        .render(
            document=document,
            blocks=blocks,
            chapters=model.chapter_titles(blocks),
            footer=list(model.shown([closing.closing(document)], "page")),
        )
    )


@cache
def environment(language: Language) -> Environment:
    """Its templates show a `Text` in this language, and can import the macros of blocks.html."""

    def shown(item: object) -> object:
        if isinstance(item, Markup) or not isinstance(item, str):
            return item
        words = item.for_page().to(language) if isinstance(item, Text) else item
        return unbroken(say(_SPACE.sub(" ", words), language))

    def svg(chart: model.Chart) -> Markup:
        # Matplotlib is slow to load, and a notebook's view has no charts.
        from valuation.reports.charts.draw import draw
        from valuation.reports.charts.svg import inline_svg

        return Markup(inline_svg(draw(chart, language)))

    def fits_a_phone(table: Written) -> bool:
        return len(table.align) <= 3 or _narrowest(table, language) <= _PHONE

    made = Environment(
        loader=PackageLoader("valuation.reports.html"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=shown,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    made.filters |= {"svg": svg, "written": written, "kind": lambda item: type(item).__name__}
    made.filters["chart_data"] = partial(chart_data, language=language)
    made.tests["fit_for_a_phone"] = fits_a_phone
    made.globals |= {"language": language, "closing": closing}
    return made


def _narrowest(table: Written, language: Language) -> int:
    """In characters, with the gaps. Titles wrap between words, and figures not at all."""
    width = 0
    for at, (title, side) in enumerate(zip(table.titles, table.align, strict=True)):
        words = [len(word) for word in say(title, language).split()]
        figures = [len(f"{row[at].value}{row[at].footnote}") for _, row in table.rows]
        width += 1 + max(*words, *(figures if side == "r" else [_TEXT]), 0 if at else 7, 0)
    return width
