"""A document: what a result has to show, in no language and for no view in particular.

Wherever a field is a `str`, it takes a `Text`, or a user's own words. Figures stay unrounded, and
carry their unit: that of their column or axis, or their own, as `euros(x)` does.
"""

import datetime
import itertools
import string
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import TYPE_CHECKING, Literal, TypeAlias

from valuation.base.findings import questions_among, without_questions
from valuation.base.messages import Text, Unit, joined

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from valuation.reading.source import SourceFile

# The terminal and the notebook are brief; HTML and Word are pages.
View = Literal["brief", "page"]


class Code(str):
    """A key, a command or a fingerprint, as a cell, a remark or a fact's value."""


class Prose(str):
    """A user's own words, as a cell or a fact's value, whose lines are kept."""

    @property
    def lines(self) -> list[str]:
        return self.strip().splitlines()


@dataclass(frozen=True)
class Headline:
    """The one main figure. The open questions come right under it."""

    label: str
    figure: str
    remark: str = ""
    beside: str = ""  # Stands out next to the figure, as its rounded form does.


@dataclass(frozen=True)
class Note:
    """A paragraph that stands apart: in small print, as a call for attention, or as a formula."""

    text: str
    style: Literal["remark", "notice", "formula"] = "remark"
    section: str = ""  # The key of a section that it points to.


@dataclass(frozen=True)
class Items:
    """A list. An item may be a pair of a lead in bold and its text."""

    items: Sequence[str | tuple[str, str]]
    style: Literal["bullets", "numbers", "warnings", "questions", "needs"] = "bullets"
    caption: str = ""


@dataclass(frozen=True)
class Facts:
    """Labels with their values: key figures, terms explained, files, or lines to sign on."""

    items: Sequence[tuple[str, str]]
    style: Literal["figures", "terms", "sources", "signature"] = "figures"


@dataclass(frozen=True)
class Column:
    """Without a unit it holds text, unless `figures` says that its cells bring their own units."""

    title: str = ""
    unit: Unit | None = None
    _: KW_ONLY
    figures: bool = False
    only: View | None = None


Value: TypeAlias = str | float | datetime.date | None


@dataclass(frozen=True)
class Cell:
    """A value with a smaller line under it, a tag such as "default", or a footnote."""

    value: Value
    remark: str = ""
    _: KW_ONLY
    tag: str = ""
    footnote: str = ""


@dataclass(frozen=True)
class Row:
    """A row that stands out: a total, or else the one that matters most."""

    cells: Sequence[Value | Cell]
    style: Literal["total", "strong", ""] = "total"


@dataclass(frozen=True)
class Table:
    """The view says in which euros the amounts are, so the caption does not."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Value | Cell] | Row]
    caption: str = ""
    remark: str = ""


@dataclass(frozen=True)
class Axis:
    label: str
    unit: Unit
    _: KW_ONLY
    ticks: Mapping[float, str] = field(default_factory=dict)
    include: Sequence[float] = ()  # Values that stay in view.
    reach: tuple[float, float] | None = None  # A bar beyond it is cut off, with an arrow.


@dataclass(frozen=True)
class Mark:
    """A line at a value, or a band up to `until`: the WACC, or the handover."""

    label: str
    value: float
    until: float | None = None
    axis: Literal["x", "y"] = "x"


@dataclass(frozen=True, eq=False)
class Series:
    """Areas stack, and so do columns. Steps are columns without gaps. NaN leaves a hole."""

    label: str
    x: "ArrayLike"
    y: "ArrayLike"
    shape: Literal["line", "area", "columns", "steps"] = "line"


@dataclass(frozen=True)
class Plot:
    x: Axis
    y: Axis
    series: Sequence[Series]
    marks: Sequence[Mark] = ()


@dataclass(frozen=True)
class Bar:
    """`words` stand beside it in place of its figure. Without a value there are only those."""

    value: float | None
    words: str = ""


@dataclass(frozen=True)
class Bars:
    """Horizontal bars: for each label, one bar of each series.

    In a waterfall each bar starts where the one above ends, but for the first and the last.
    """

    axis: Axis
    labels: Sequence[str]
    series: Sequence[tuple[str, Sequence[float | Bar]]]
    marks: Sequence[Mark] = ()
    _: KW_ONLY
    waterfall: bool = False
    strong: int | None = None


@dataclass(frozen=True)
class Chart:
    """Only pages show it. `key` names it in `valuation.figures()`; `alt` says what can be seen."""

    key: str
    caption: str
    drawing: Plot | Bars
    alt: str
    remark: str = ""


@dataclass(frozen=True)
class Section:
    """With a `key` it is a chapter: numbered, or lettered as an annex, and listed by `Contents`."""

    title: str
    parts: "Sequence[Part]"
    _: KW_ONLY
    key: str = ""
    annex: bool = False
    new_page: bool = False
    together: bool = False  # In print, on one page if it fits.


@dataclass(frozen=True)
class Contents:
    title: str


@dataclass(frozen=True)
class Only:
    view: View
    parts: "Sequence[Part]"


# A string is a paragraph.
Block: TypeAlias = str | Headline | Note | Items | Facts | Table | Chart | Section | Contents
# None is skipped. A function is called only if its view is shown, which spares the others its work.
Part: TypeAlias = "Block | Only | Callable[[], Iterable[Part]] | None"


def on_page(*parts: Part) -> Only:
    return Only("page", parts)


def in_brief(*parts: Part) -> Only:
    return Only("brief", parts)


_OPEN = Note(Text("Draft. The answers to these questions could change the figures."), "notice")


@dataclass(frozen=True)
class Document:
    """`kind` stands above a page's title. A draft says so on every printed page."""

    title: str
    parts: Sequence[Part]
    _: KW_ONLY
    kind: str = ""
    warnings: Sequence[str] = ()  # With the open questions among them.
    sources: "Sequence[SourceFile]" = ()
    draft: bool = False

    def blocks(self, view: View) -> list[Block]:
        """What this view shows, with the open questions under the headline or the verdict."""
        blocks = list(shown(self.parts, view))
        if questions := questions_among(self.warnings):
            under = (at for at, block in enumerate(blocks, 1) if isinstance(block, Headline))
            at = next(under, isinstance(next(iter(blocks), None), Note))
            blocks[at:at] = shown([on_page(_OPEN), Items(questions, "questions")], view)
        return blocks

    @property
    def other_warnings(self) -> list[str]:
        """The warnings that are no questions."""
        return without_questions(self.warnings)


def shown(parts: Iterable[Part], view: View) -> Iterator[Block]:
    """The blocks for a view, without those that have nothing in them."""
    for part in parts:
        match part:
            case Only():
                yield from shown(part.parts if part.view == view else (), view)
            case Section():
                if inside := list(shown(part.parts, view)):
                    yield replace(part, parts=inside)
            case Chart() | Contents() if view == "brief":
                pass
            case None | "" | Note(text="") | Items(items=[]) | Facts(items=[]) | Table(rows=[]):
                pass
            case _ if callable(part):
                yield from shown(part(), view)
            case _:
                yield part


def chapter_titles(blocks: Iterable[Block]) -> dict[str, Text]:
    """Each chapter's title with its number or letter, by its key."""
    numbers, letters = itertools.count(1), iter(string.ascii_uppercase)
    return {
        block.key: Text("Annex {letter}. {title}", letter=next(letters), title=block.title)
        if block.annex
        else joined([next(numbers), block.title], ". ")
        for block in blocks
        if isinstance(block, Section) and block.key
    }


def walk(parts: Iterable[Part], view: View = "page") -> Iterator[Block]:
    """Every block, those inside sections too."""
    for block in shown(parts, view):
        yield block
        if isinstance(block, Section):
            yield from walk(block.parts, view)
