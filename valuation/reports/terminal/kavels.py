"""A company's kavels in the terminal."""

from collections.abc import Iterable

import pandas as pd

from valuation.messages import number
from valuation.reports.terminal.layout import blocks, paragraph, wide_table

_BRIDGE = {
    "benchmark": "Benchmark",
    "technical_correction": "Technical",
    "functional_correction": "Functional",
    "value": "Value",
}
_OPENING = {
    "amount": "Assets",
    "life": "Years\nleft",
    "contributions": "Contri-\nbutions",
    "contributions_life": "Years\nleft",
    "land": "Land",
    "total": "Total",
}
_VALUES = {
    "transfer_year": "Year",
    "value_from_register": "From the\nregister",
    "value_own_life": "With its\nown life",
    "value_company_life": "With the\ncompany's life",
    "difference": "Difference",
}
_ONE_KAVEL = "(no name)"


def _why_no_total(kavels: pd.DataFrame) -> str:
    if kavels["transfer_year"].nunique() == 1:
        return ""
    return "There is no total: each value is in euros of its own transfer year."


def render(kavels: pd.DataFrame) -> str:
    rows = [
        [str(name) or _ONE_KAVEL, f"{row['transfer_year']:.0f}", number(row["rows"])]
        + [number(row[column]) for column in _BRIDGE]
        for name, row in kavels.iterrows()
    ]
    if kavels["transfer_year"].nunique() == 1 and len(kavels) > 1:
        rows.append(["All kavels", "", "", *(number(kavels[column].sum()) for column in _BRIDGE)])
    return blocks(
        "The advised value of each kavel, in EUR",
        wide_table(["Kavel", "Year", "Rows", *_BRIDGE.values()], rows, 12),
        _why_no_total(kavels),
        "`valuation value --kavel NAME` shows one kavel, with the rows left out.",
    )


def _cell(column: str, figure: float) -> str:
    if pd.isna(figure):
        return "-"
    if column == "transfer_year":
        return f"{figure:.0f}"
    return number(figure, 2 if column in ("life", "contributions_life") else 0)


def render_start_gaw(kavels: pd.DataFrame, year: int, basis: str) -> str:
    def rows(table: pd.DataFrame, columns: Iterable[str]) -> list[list[str]]:
        return [
            [str(name) or _ONE_KAVEL, *(_cell(column, row[column]) for column in columns)]
            for name, row in table.iterrows()
        ]

    source = "the book value" if basis == "book" else "the regime's GAW"
    return blocks(
        f"The start-GAW at the end of {year}, from {source}, in EUR",
        wide_table(["Kavel", *_OPENING.values()], rows(kavels, _OPENING), 12),
        paragraph(
            "Each amount is a row of its own. The contributions include a business_case.subsidy"
            f" received by {year}: remove that setting when you take over these rows."
            if kavels["contributions"].any()
            else ""
        ),
        "The advised value at each kavel's handover",
        wide_table(
            ["Kavel", *_VALUES.values()], rows(kavels.dropna(subset="difference"), _VALUES), 12
        ),
        _why_no_total(kavels),
        paragraph(
            "One life for the whole company is too long for an old kavel and too short for a young"
            " one. Fakton therefore advises a start-GAW per kavel."
        ),
    )
