"""Paragraphs and tables as plain text that fits 80 columns. No markup is ever interpreted."""

import io
import textwrap
from collections.abc import Iterable, Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text as Plain

from valuation.base.messages import printable

WIDTH = 80
_GAP = 2
_NARROWEST_TEXT = 8
_RULE_UNDER_HEADER = box.Box("    \n    \n -- \n    \n -- \n    \n    \n    \n", ascii=True)


def paragraph(text: str, prefix: str = "") -> str:
    return "\n".join(_wrapped(prefix + printable(text), " " * min(len(prefix), 2), len(prefix)))


def _wrapped(line: str, indent: str, lead: int) -> list[str]:
    """Plain words with single spaces are cut here, since textwrap is slow on a long list."""
    lines, rest, start = [], line, lead
    is_plain = "" not in line[lead:].split(" ") and line.replace("\xa0", "").isprintable()
    while is_plain and len(rest) > WIDTH:
        cut = rest.rfind(" ", start, WIDTH + 1)
        is_plain = cut > 0 and len(rest[cut + 1 :].partition(" ")[0]) <= WIDTH - lead
        lines.append(rest[:cut])
        rest, start = indent + rest[cut + 1 :], len(indent)
    if is_plain:
        return [*lines, rest]
    return textwrap.wrap(
        line[lead:],
        WIDTH,
        initial_indent=line[:lead],
        subsequent_indent=indent,
        break_on_hyphens=False,
    )


def table(header: Sequence[str], rows: Iterable[Sequence[str]], align: str = "") -> str:
    """A table whose text wraps and whose figures are never cut.

    `align` has an l (text) or an r (figures) for each column; the default is one l, then r's.
    A header may hold line breaks. With only empty headers, none is printed.
    """
    align = (align or "l").ljust(len(header), "r")
    cells = [[printable(cell) for cell in row] for row in rows]
    titles = [[printable(line) for line in title.split("\n")] for title in header]
    widths = [
        max(map(cell_len, [*title, *(row[column] for row in cells)]))
        for column, title in enumerate(titles)
    ]
    text_columns = [column for column, side in enumerate(align) if side == "l"]
    widths = [
        min(width, WIDTH) if side == "l" else width
        for width, side in zip(widths, align, strict=True)
    ]
    while text_columns and sum(widths) + _GAP * (len(widths) - 1) > WIDTH:
        widest = max(text_columns, key=widths.__getitem__)
        if widths[widest] <= _NARROWEST_TEXT:
            break
        widths[widest] -= 1

    grid = Table(
        box=_RULE_UNDER_HEADER,
        show_header=any(header),
        show_edge=False,
        pad_edge=False,
        padding=(0, _GAP - 1, 0, 0),
    )
    for title, side, width in zip(titles, align, widths, strict=True):
        grid.add_column(
            Plain("\n".join(title)),
            justify="left" if side == "l" else "right",
            max_width=max(width, 1),
            overflow="fold",
        )
    for row in cells:
        grid.add_row(*map(Plain, row))
    out = io.StringIO()
    Console(file=out, width=10 * WIDTH, color_system=None, force_jupyter=False).print(grid)
    return "\n".join(line.rstrip() for line in out.getvalue().splitlines())


def wide_table(header: Sequence[str], rows: Sequence[Sequence[str]], label_width: int = 24) -> str:
    """A table of labels and figures, in as many parts as it takes to fit."""
    widths = [
        _GAP
        + max(cell_len(printable(line)) for row in (header, *rows) for line in row[at].split("\n"))
        for at in range(len(header))
    ]
    parts: list[list[int]] = [[0]]
    for at in range(1, len(header)):
        used = min(widths[0] - _GAP, label_width) + sum(widths[column] for column in parts[-1][1:])
        if used + widths[at] > WIDTH and len(parts[-1]) > 1:
            parts.append([0])
        parts[-1].append(at)
    return blocks(
        *(
            table([header[at] for at in part], [[row[at] for at in part] for row in rows])
            for part in parts
        )
    )


def blocks(*parts: str) -> str:
    """The parts that are not empty, with a blank line between them."""
    return "\n\n".join(part for part in parts if part)
