"""How an IRR and a tariff shock are shown, wherever they appear."""

import math
from typing import TYPE_CHECKING

from valuation.base.messages import Text, Unit
from valuation.reports.content.model import Cell

if TYPE_CHECKING:
    from valuation.appraisal.returns import Party

SHOCK = Unit("percent", 0)
# From 1,000% on, the digits say nothing.
_HUGE = 10
_NOTES = {
    "several": Text("One of several IRRs; the NPV is the safer guide."),
    "borrowing": Text("A cost of borrowing, not a return."),
}


def irr_cell(party: "Party") -> Cell:
    """For a column in RATE."""
    return rate_cell(party.irr, party.irr_note)


def rate_cell(irr: float | None, note: str = "") -> Cell:
    """The same from an IRR and its `irr_note`, as a DataFrame holds them."""
    if irr is None or math.isnan(irr):
        return Cell(None)
    return Cell(irr if irr < _HUGE else "> 999%", footnote=_NOTES.get(note, ""))


def shock_cell(shock: float | None) -> Cell:
    """For a column in SHOCK."""
    return Cell(Text("very large") if abs(shock or 0) >= _HUGE else shock)
