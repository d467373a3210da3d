"""A register's tie-out to its own books, for the report and for `valuation register`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from valuation.base.messages import CENTS, Text
from valuation.reports import books
from valuation.reports.content import model as m

if TYPE_CHECKING:
    from valuation.importers.register.model import Difference, TieOut

_LONGEST_ID = 120


def tie_out_section(tie_outs: Sequence["TieOut"], most: int | None = None) -> m.Section:
    """Each sheet's tie-out, with at most `most` of the rows that disagree."""
    parts: list[m.Part] = []
    for found in tie_outs:
        parts += [books.tie_out_in_words(found), _table(found, most)]
    parts.append(m.on_page(m.Note(books.METHOD)) if tie_outs else m.Note(books.NO_BOOKS))
    return m.Section(books.TITLE, parts)


def _table(found: "TieOut", most: int | None) -> m.Table:
    titles = (books.IN_BOOKS, books.RECOMPUTED, books.DIFFERENCE)
    rows: list[list[m.Value | m.Cell]] = [
        [m.Cell(Text("Line {line}", line=row.line), row.id[:_LONGEST_ID]), *_figures(row)]
        for row in found.largest[:most]
    ]
    return m.Table(
        [m.Column(), *(m.Column(title, CENTS) for title in titles)],
        [*rows, m.Row([books.ALL_ROWS, *_figures(found.total)])],
    )


def _figures(row: "Difference") -> tuple[float, float, float]:
    return row.in_books, row.recomputed, row.in_books - row.recomputed
