"""The value by transfer year in the terminal."""

from valuation.engine.methods import METHODS
from valuation.messages import number
from valuation.reports.terminal.layout import blocks, paragraph, scale_for, wide_table
from valuation.reports.terminal.value import irr_cell, irr_legend
from valuation.studies.risk.curve import Curve

_HEADERS = {
    "comparison": "Comparison",
    "historical_cost": "Historical\ncost",
    "indexed_asset_value": "Indexed\nasset value",
    "npv_a": "NPV\noption A",
    "npv_b": "NPV B\n(advised)",
}


def render(curve: Curve, method: str) -> str:
    """Every method's price, then both parties' returns under one method."""
    keys = [key for key in _HEADERS if f"{key}_price" in curve.table]
    prices = curve.table[[f"{key}_price" for key in keys]]
    scale, unit = scale_for(prices.to_numpy().ravel().tolist(), 12)
    by_year = [[str(year), *(number(x / scale) for x in row)] for year, row in prices.iterrows()]
    returns = [
        [str(year)]
        + [
            cell
            for party in (methods[method].transferor, methods[method].transferee)
            for cell in (number(party.npv / scale), irr_cell(party))
        ]
        for year, methods in curve.methods.items()
    ]
    return blocks(
        f"The price at the end of each transfer year, in {unit}",
        wide_table(["Year", *(_HEADERS[key] for key in keys)], by_year),
        f"Both parties' returns under: {METHODS[method]} (--method shows another)",
        wide_table(["Year", "Transferor\nNPV", "IRR ", "Transferee\nNPV", "IRR "], returns),
        paragraph(
            "Prices and the transferee's NPVs are in euros of their own year, so the rows do not"
            " compare as they stand. The transferor's NPVs are dated at its first outlay."
        ),
        irr_legend([cell for row in returns for cell in row]),
    )
