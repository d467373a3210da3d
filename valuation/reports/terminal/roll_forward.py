"""The GAW's movements in the terminal."""

import pandas as pd

from valuation.inputs.categories import category_label
from valuation.reports.terminal.layout import WIDTH, blocks, scale_for, table
from valuation.text import number

_HEADERS = {
    "opening": "Opening",
    "investments": "Invested",
    "contributions": "Subsidy\nand BAK",
    "indexation": "Indexed",
    "depreciation": "Written\noff",
    "retirements": "Retired",
    "closing": "Closing",
}


def render(movements: pd.DataFrame, year: int | None) -> str:
    """By year for the whole kavel, or by category for one year."""
    if year is None:
        shown = movements.groupby("year").sum()
        labels = [str(label) for label in shown.index]
    else:
        shown = pd.concat([movements, movements.sum().to_frame().T], ignore_index=True)
        labels = [*map(category_label, movements.index.get_level_values("category")), "Total"]
    moved = [name for name in _HEADERS if shown[name].any() or name in ("opening", "closing")]
    room = (WIDTH - (4 if year is None else 12)) // len(moved) - 2
    scale, unit = scale_for(shown.to_numpy().ravel().tolist(), room)
    rows = [
        [label, *(number(amount / scale) for amount in amounts)]
        for label, amounts in zip(labels, shown[moved].to_numpy(), strict=True)
    ]
    title = f"The GAW {'by year' if year is None else f'in {year}'}, in {unit}"
    return blocks(title, table(["", *(_HEADERS[name] for name in moved)], rows))
