"""A document as plain text that fits 80 columns. Its warnings are for standard error."""

import textwrap
from collections.abc import Iterable

from valuation.base.findings import Finding, Question, effect_in_words
from valuation.base.messages import Language, Text, joined, say
from valuation.reports.content import model
from valuation.reports.content.cells import SCALES, Written, written
from valuation.reports.content.closing import DRAFT, QUESTION, WARNING
from valuation.reports.terminal.layout import WIDTH, blocks, paragraph, table, wide_table

_LABEL_WIDTH = 12
_BLANK = "\u2800"  # Holds the place of a space, which rich would strip.


def render(document: model.Document, language: Language) -> str:
    title = joined([document.title, DRAFT if document.draft else None], " - ")
    shown = document.blocks("brief")
    body = blocks(*(_block(block, language) for block in shown))
    gap = "\n" if shown and isinstance(shown[0], model.Headline) else "\n\n"
    return gap.join(filter(None, [_line(title, language), body]))


def render_warnings(warnings: Iterable[str], language: Language) -> str:
    marked = ((each, QUESTION if isinstance(each, Question) else WARNING) for each in warnings)
    return "\n".join(_item(each, language, mark.to(language) + " ") for each, mark in marked)


def _item(words: str, language: Language, prefix: str) -> str:
    """Write an item of a list. A finding has each answer under it, with the TOML to type."""
    if not isinstance(words, Finding):
        return _line(words, language, prefix)
    lines = [_line(words.sentence, language, prefix)]
    for way in words.ways():
        effect = effect_in_words(way.effect)
        label = Text("{label} ({effect})", label=way.label, effect=effect) if effect else way.label
        for at, (table_, typed) in enumerate(way.lines):
            lead = _plain(table_ if at else joined([label, table_], ". "), language)
            lines.append(
                textwrap.fill(
                    lead, WIDTH, initial_indent="    " if at else "  - ", subsequent_indent="    "
                )
            )
            lines += (f"      {say(line, language)}" for line in typed)
    return "\n".join(lines)


def _line(words: str, language: Language, prefix: str = "") -> str:
    return paragraph(_plain(words, language), prefix)


def _plain(words: str, language: Language) -> str:
    # A soft hyphen lets a page break a long word; a terminal would show it.
    return say(words, language).replace("\xad", "")


def _block(block: model.Block, language: Language) -> str:
    match block:
        case str():
            return _line(block, language)
        case model.Note():
            return _line(block.text, language, "  " * (block.style == "formula"))
        case model.Headline():
            lines = [joined([block.label, block.figure], ": "), block.remark]
            return "\n".join(_line(line, language) for line in lines if line)
        case model.Items():
            return "\n".join(
                filter(None, [_line(block.caption, language), _items(block, language)])
            )
        case model.Facts(style="figures"):
            rows = [[_plain(words, language) for words in pair] for pair in block.items]
            short = all(len(value) < WIDTH // 3 for _, value in rows)
            return table(["", ""], rows, "lr" if short else "ll")
        case model.Facts():
            return "\n".join(_line(joined(pair, ": "), language) for pair in block.items)
        case model.Table():
            return _table(block, language)
        case model.Section():
            inside = blocks(*(_block(part, language) for part in model.shown(block.parts, "brief")))
            return "\n".join(filter(None, [_line(block.title, language), inside]))
    return ""


def _items(block: model.Items, language: Language) -> str:
    marks = {"questions": QUESTION, "warnings": WARNING, "bullets": "-", "needs": "-"}
    return "\n".join(
        _item(
            item if isinstance(item, str) else joined(item),
            language,
            say(marks.get(block.style, f"{at}."), language) + " ",
        )
        for at, item in enumerate(block.items, 1)
    )


def _table(block: model.Table, language: Language) -> str:
    """In whole euros if that fits, else in thousands or more, else in whole euros and in parts."""
    exact = written(block, "brief")
    for scale in SCALES:
        words = exact if scale == 1 else written(block, "brief", scale)
        if _largest_amount(block) < 100 * scale and scale > 1:
            break
        header, rows = _strings(words, language)
        if _narrowest(header, rows, words.align) <= WIDTH:
            return _with_notes(table(header, rows, words.align), block, words, language)
    header, rows = _strings(exact, language)
    parted = "l" not in exact.align[1:]
    grid = wide_table(header, rows) if parted else table(header, rows, exact.align)
    return _with_notes(grid, block, exact, language)


def _largest_amount(block: model.Table) -> float:
    """Scaling stops before it leaves fewer than three digits."""
    rows = [row.cells if isinstance(row, model.Row) else row for row in block.rows]
    values = [
        cell.value if isinstance(cell, model.Cell) else cell
        for row in rows
        for cell, column in zip(row, block.columns, strict=True)
        if column.unit and column.unit.kind == "euros"
    ]
    return max((abs(x) for x in values if isinstance(x, float | int) and x == x), default=0)


def _strings(words: Written, language: Language) -> tuple[list[str], list[list[str]]]:
    columns = []
    for at, side in enumerate(words.align):
        cells = [row[at] for _, row in words.rows]
        # Figures stay under each other, whichever of them have a footnote.
        room = max(len(cell.footnote) for cell in cells) * (side == "r")
        columns.append([_cell(cell, room, language) for cell in cells])
    header = []
    for title, column in zip(words.titles, columns, strict=True):
        width = max(min(max(map(len, column)), WIDTH // 3), _LABEL_WIDTH - 2)
        parts = say(title, language).replace("\xad", "\xad ")
        lines = textwrap.fill(parts, width, break_long_words=False)
        header.append(lines.replace("\xad\n", "-\n").replace("\xad ", ""))
    return header, [list(row) for row in zip(*columns, strict=True)]


def _cell(cell: model.Cell, room: int, language: Language) -> str:
    extras = [Text("({words})", words=words) for words in (cell.remark, cell.tag) if words]
    return _plain(joined([cell.value, *extras]), language) + cell.footnote.ljust(room, _BLANK)


def _narrowest(header: list[str], rows: list[list[str]], align: str) -> int:
    """Text wraps between its words; figures do not."""
    widths = []
    for title, cells, side in zip(header, zip(*rows, strict=True), align, strict=True):
        width = max(map(len, cells))
        if side == "l":
            width = min(width, max(_LABEL_WIDTH, *(len(w) for w in ["", *" ".join(cells).split()])))
        widths.append(max(width, *map(len, title.split("\n"))))
    return sum(widths) + 2 * (len(widths) - 1)


def _with_notes(grid: str, block: model.Table, words: Written, language: Language) -> str:
    grid = "\n".join(line.rstrip() for line in grid.replace(_BLANK, " ").split("\n"))
    under = [_line(note, language) for note in (*words.footnotes, block.remark)]
    return "\n".join(filter(None, [_line(words.caption, language), grid, *under]))
