"""How a result shows itself in a notebook."""

import html
from collections.abc import Iterable
from typing import TYPE_CHECKING

from valuation.text import number, percent

if TYPE_CHECKING:
    import pandas as pd


def display(title: str, *parts: "str | pd.DataFrame", warnings: Iterable[str] = ()) -> str:
    shown = [*parts, *(f"Warning: {warning}" for warning in warnings)]
    body = (f"<p>{html.escape(p)}</p>" if isinstance(p, str) else _table(p) for p in shown)
    return f"<h4>{html.escape(title)}</h4>{''.join(body)}"


def _table(table: "pd.DataFrame") -> str:
    shown = table.astype(object)
    for column in table.select_dtypes(float):
        shown[column] = [_figure(f"{row} {column}", x) for row, x in table[column].items()]
    return shown.to_html(justify="right")


def _figure(labels: str, figure: float) -> str:
    if any(label.endswith(("irr", "shock", "share")) for label in labels.split()):
        return percent(figure)
    return number(figure, 3 if labels.endswith("factor") else 0).replace(
        ",", "" if "year" in labels else ","
    )
