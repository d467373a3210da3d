"""The GAW's movements in the terminal."""

import pandas as pd

from valuation.inputs.categories import category_label
from valuation.messages import number
from valuation.reports.terminal.layout import WIDTH, blocks, scale_for, table

_HEADERS = {
    "opening": "Opening",
    "investments": "Invested",
    "contributions": "Subsidy\nand BAK",
    "indexation": "Indexed",
    "depreciation": "Written\noff",
    "retirements": "Retired",
    "closing": "Closing",
}
_COST_HEADERS = {
    "opening": "Opening",
    "costs": "Costs",
    "above_cap": "Above\nthe cap",
    "interest": "Return",
    "surcharge": "Tariff\nsurcharge",
    "closing": "Closing",
}


def render_transfer_costs(costs: pd.DataFrame) -> list[str]:
    """A table for each party that has such costs."""
    tables = []
    for party, own in costs.groupby("party", sort=False):
        scale, unit = scale_for(own.to_numpy().ravel().tolist(), (WIDTH - 4) // own.shape[1] - 2)
        rows = [
            [str(year), *(number(amount / scale) for amount in amounts)]
            for year, amounts in zip(
                own.index.get_level_values("year"), own.to_numpy(), strict=True
            )
        ]
        title = f"The {party}'s transfer costs, which no price includes, in {unit}"
        tables.append(
            blocks(title, table(["", *(_COST_HEADERS[name] for name in own.columns)], rows))
        )
    return tables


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
