"""The tie-out in words, for every view."""

from typing import TYPE_CHECKING

from valuation.base.messages import Text, day_in_words, number
from valuation.reading.cells.column import titled

if TYPE_CHECKING:
    from valuation.importers.register.model import TieOut

TITLE = Text("Tie-out to the books")
IN_BOOKS = Text("In the books")
RECOMPUTED = Text("Recomputed")
DIFFERENCE = Text("Difference")
ALL_ROWS = Text("All rows compared")
METHOD = Text(
    "Each row is depreciated in a straight line from its amount, year and life. Its depreciation"
    " may start at any time from 1 January of that year to 1 January of the next; the start that"
    " comes nearest to the books is taken."
)
NO_BOOKS = Text("The register holds no book values, so its rows were not tied out one by one.")


def tie_out_in_words(found: "TieOut") -> Text:
    day, column = day_in_words(found.day), titled(found.column)
    agreeing = found.rows - found.disagreeing
    source = Text("the date that fits best")
    if found.is_stated:
        source = Text("the date that the file states")
    return Text(
        "By column {column}, {agreeing} of {rows} rows agree with the books on {day}, {source}.",
        column=column,
        agreeing=number(agreeing),
        rows=number(found.rows),
        day=day,
        source=source,
    ).concerning(found.sheet or "")
