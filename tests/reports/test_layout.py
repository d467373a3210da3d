"""The terminal's own line breaks are those of textwrap."""

import random
import textwrap

from valuation.reports.terminal.layout import paragraph


def test_a_paragraph_breaks_as_textwrap_does():
    draw = random.Random(1)
    words = ["", "a", "net-werk", "€\xa01", "x" * 11, "y" * 38, "z" * 78, "w" * 90]
    for _ in range(1000):
        text = " ".join(draw.choices(words, [1, 30, 30, 1, 30, 5, 1, 1], k=draw.randrange(30)))
        prefix = draw.choice(["", "- ", "Warning: "])
        indents = {"initial_indent": prefix, "subsequent_indent": " " * min(len(prefix), 2)}
        assert paragraph(text, prefix) == textwrap.fill(text, 80, break_on_hyphens=False, **indents)
