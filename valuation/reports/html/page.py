"""Filling a template in one language.

A template extends base.html, and has these besides its own context:

    t("In {year}", "In {year}", year=2030)    English and Dutch side by side
    x | euros(0), number(0), percent(2)       in the page's language; a dash for None
    kit.table, kit.figure, ...                the macros of kit.html
    language, version

A `Text` shows in the page's language wherever it is printed, and all text is escaped.
"""

import re
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from valuation import text
from valuation.text import Language, Text
from valuation.version import VERSION

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SPACE = re.compile(r"[ \t\r\n]+")


def render(template: str, language: Language, **context: object) -> str:
    """base.html needs `title`, and `sources`: the input files, for the closing block."""
    return _environment(language).get_template(template).render(context)


@cache
def _environment(language: Language) -> Environment:
    def shown(item: object) -> object:
        if isinstance(item, Markup) or not isinstance(item, str):
            return item
        words = item.to(language) if isinstance(item, Text) else item
        return text.printable(_SPACE.sub(" ", words))

    def t(english: str, dutch: str, /, **values: object) -> str:
        sentence = Text(english, dutch).to(language)
        return sentence.format_map({k: shown(v) for k, v in values.items()}) if values else sentence

    def figure_filter(
        write: Callable[[float | None, int, Language], str], usual: int
    ) -> Callable[..., str]:
        return lambda figure, decimals=usual: write(figure, decimals, language).replace(" ", "\xa0")

    environment = Environment(
        loader=PackageLoader("valuation.reports.html"),
        autoescape=True,
        extensions=["jinja2.ext.do"],
        undefined=StrictUndefined,
        finalize=shown,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {
        "text": shown,
        "euros": figure_filter(text.euros, 0),
        "number": figure_filter(text.number, 0),
        "percent": figure_filter(text.percent, 2),
        "svg": _svg,
    }
    environment.globals |= {"t": t, "language": language, "version": VERSION}
    environment.globals["kit"] = environment.get_template("kit.html").module
    return environment


def _svg(figure: "Figure") -> Markup:
    from valuation.reports.charts.svg import inline_svg

    return Markup(inline_svg(figure))
