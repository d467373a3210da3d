"""A figure as SVG that can stand inside an HTML page, beside others."""

import hashlib
import io
import re
import warnings

from matplotlib.figure import Figure

from valuation.reports.charts.style import styled

_TAG = re.compile(r"<[^<>]+>")
_REFERENCE = re.compile(r'(url\(#|href="#)([\w-]+)')
_ID = re.compile(r' id="([^"]+)"')


@styled()
def inline_svg(figure: Figure) -> str:
    """The same figure gives the same text. Words stay words, which the browser sets."""
    buffer = io.StringIO()
    with warnings.catch_warnings():
        # Matplotlib's font only measures the text; the browser's fonts have the other scripts.
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        unstamped = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        figure.savefig(buffer, format="svg", metadata=unstamped)
    svg = buffer.getvalue()
    view_box = svg.partition('viewBox="')[2].partition('"')[0]
    # The first <defs> holds a style rule that would apply to the whole page.
    body = svg.partition("</defs>")[2]
    return f'<svg viewBox="{view_box}">{_with_own_ids(body)}'


def _with_own_ids(body: str) -> str:
    """Drop the ids that nothing refers to, and make the others unique to this drawing."""
    used = dict.fromkeys(name for tag in _TAG.findall(body) for _, name in _REFERENCE.findall(tag))

    def renamed(prefix: str) -> str:
        names = {name: f"{prefix}-{at}" for at, name in enumerate(used)}

        def in_tag(tag: re.Match[str]) -> str:
            kept = _ID.sub(lambda m: f' id="{names[m[1]]}"' if m[1] in names else "", tag[0])
            return _REFERENCE.sub(lambda m: m[1] + names[m[2]], kept)

        return _TAG.sub(in_tag, body)

    return renamed("c" + hashlib.sha256(renamed("").encode()).hexdigest()[:8])
