"""A company's kavels in the terminal."""

import pandas as pd

from valuation.reports.terminal.layout import blocks, paragraph, wide_table
from valuation.text import number

_BRIDGE = {
    "benchmark": "Benchmark",
    "technical_correction": "Technical",
    "functional_correction": "Functional",
    "value": "Value",
}
_ONE_KAVEL = "(no name)"


def render(kavels: pd.DataFrame) -> str:
    rows = [
        [str(name) or _ONE_KAVEL, f"{row['transfer_year']:.0f}", number(row["rows"])]
        + [number(row[column]) for column in _BRIDGE]
        for name, row in kavels.iterrows()
    ]
    # Euros of different years do not add up.
    if kavels["transfer_year"].nunique() == 1 and len(kavels) > 1:
        rows.append(["All kavels", "", "", *(number(kavels[column].sum()) for column in _BRIDGE)])
    return blocks(
        "The advised value of each kavel, in EUR",
        wide_table(["Kavel", "Year", "Rows", *_BRIDGE.values()], rows, 12),
        "`valuation value --kavel NAME` shows one kavel, with the rows left out.",
    )


def render_start_gaw(kavels: pd.DataFrame, year: int) -> str:
    def rows(*columns: str) -> list[list[str]]:
        return [
            [str(name) or _ONE_KAVEL, *(number(row[c], 2 if c == "life" else 0) for c in columns)]
            for name, row in kavels.iterrows()
        ]

    values = ("value_from_register", "value_own_life", "value_company_life", "difference")
    header = [
        "Kavel",
        "From the\nregister",
        "With its\nown life",
        "With the\ncompany's life",
        "Difference",
    ]
    return blocks(
        f"The start-GAW at the end of {year}, in EUR",
        wide_table(["Kavel", "Depreciating", "Years left", "Land"], rows("amount", "life", "land")),
        "The advised value at each kavel's handover",
        wide_table(header, rows(*values), 16),
        paragraph(
            "One life for the whole company is too long for an old kavel and too short for a young"
            " one. Fakton therefore advises a start-GAW per kavel."
        ),
    )
