"""The tie-out in words, for every view."""

from typing import TYPE_CHECKING

from valuation.text import Text, day_in_words, number, quoted

if TYPE_CHECKING:
    from valuation.inputs.register.model import TieOut

TITLE = Text("Tie-out to the books", "Aansluiting op de boekhouding")
IN_BOOKS = Text("In the books", "Volgens de boeken")
RECOMPUTED = Text("Recomputed", "Herberekend")
DIFFERENCE = Text("Difference", "Verschil")
ALL_ROWS = Text("All rows compared", "Alle vergeleken regels")
METHOD = Text(
    "Each row is depreciated in a straight line from its amount, year and life. Its depreciation"
    " may start at any time from 1 January of that year to 1 January of the next; the start that"
    " comes nearest to the books is taken.",
    "Elke regel is lineair afgeschreven vanuit bedrag, jaar en termijn. De afschrijving mag"
    " beginnen op elk moment tussen 1 januari van dat jaar en 1 januari van het volgende; gekozen"
    " is het begin dat het dichtst bij de boeken uitkomt.",
)
NO_BOOKS = Text(
    "The register holds no book values, so it was not tied out to the books.",
    "Het register bevat geen boekwaarden en is dus niet op de boekhouding aangesloten.",
)


def tie_out_in_words(found: "TieOut") -> Text:
    day, column = day_in_words(found.day), quoted(found.column)
    agreeing = found.rows - found.disagreeing
    source = Text("the date that fits best", "de datum die het best past")
    if found.is_stated:
        source = Text("the date that the file states", "de datum die het bestand noemt")
    return Text(
        f"By column {column}, {number(agreeing)} of {number(found.rows)} rows agree with the books"
        f" on {day}, {source}.",
        f"Volgens kolom {column} sluiten {number(agreeing, 0, 'nl')} van de"
        f" {number(found.rows, 0, 'nl')} regels aan op de boeken per {day.nl}, {source.nl}.",
    ).concerning(found.sheet or "")
