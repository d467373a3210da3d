"""How a result shows itself in a notebook."""

import html
from collections.abc import Sequence
from typing import TYPE_CHECKING

from valuation.messages import number, percent
from valuation.questions import questions_among

if TYPE_CHECKING:
    import pandas as pd


def display(title: str, *parts: "str | pd.DataFrame", warnings: Sequence[str] = ()) -> str:
    """A table's columns name its figures, or its rows do if their axis is called "figure"."""
    questions = questions_among(warnings)
    shown = [
        *(f"Question: {question}" for question in questions),
        *parts,
        *(f"Warning: {warning}" for warning in warnings if warning not in questions),
    ]
    body = (f"<p>{html.escape(p)}</p>" if isinstance(p, str) else _table(p) for p in shown)
    return f"<h4>{html.escape(title)}</h4>{''.join(body)}"


def _table(table: "pd.DataFrame") -> str:
    # The other axis may hold users' own names, which say nothing of a figure's unit.
    by_row, shown = table.index.name == "figure", table.astype(object)
    for column in table.select_dtypes(float):
        shown[column] = [
            _figure(str(row if by_row else column), x) for row, x in table[column].items()
        ]
    return shown.to_html(justify="right")


def _figure(name: str, figure: float) -> str:
    if name.endswith(("irr", "shock", "share")):
        return percent(figure)
    if name.endswith("year"):
        return number(figure).replace(",", "")
    return number(figure, 3 if name.endswith("factor") else 0)
