"""A business case, and scenarios side by side, in the terminal."""

import textwrap

import pandas as pd

from valuation.messages import euros, number, printable
from valuation.reports import labels
from valuation.reports.terminal.layout import blocks, paragraph, scale_for, table, wide_table
from valuation.studies.business_case.business_case import BusinessCase
from valuation.studies.comparison import ScenarioComparison

_SCENARIOS_PER_TABLE = 3


def render(case: BusinessCase) -> str:
    flows = case.cash_flows
    amounts = labels.condensed(flows)
    header = [textwrap.fill(name, 9) for name in labels.CASH_FLOWS.values()]
    scale, unit = scale_for(amounts.to_numpy().ravel().tolist(), 11)
    rows = [
        [str(year), *(number(x / scale) for x in row), number(tariff)]
        for (year, row), tariff in zip(
            amounts.iterrows(), flows["tariff_per_connection"], strict=True
        )
    ]
    return blocks(
        f"NPV at the hurdle rate: {euros(case.npv)}, at the end of {case.npv_year}",
        _figures(case.summary.rename(columns=labels.COLUMNS), "Business case, in EUR"),
        "\n".join(paragraph(note) for note in case.notes),
        paragraph(
            f"Cash flows in {unit}. Other flows are maintenance, transfer costs, the scenario's"
            " other cash flows and the residual value. The tariff is in EUR per connection."
        ),
        wide_table(["Year", *header, "Tariff"], rows),
    )


def render_comparison(comparison: ScenarioComparison) -> str:
    inputs, parts = comparison.inputs, []
    for start in range(0, inputs.shape[1] if len(inputs) else 0, _SCENARIOS_PER_TABLE):
        part = inputs.iloc[:, start : start + _SCENARIOS_PER_TABLE]
        rows = [[str(key), *row] for key, row in part.iterrows()]
        parts.append(table(["Inputs that differ", *part], rows, "l" * (part.shape[1] + 1)))
    return blocks(
        "The value and the business case of each scenario",
        _figures(comparison.figures, "EUR"),
        *parts or ["No input differs."],
    )


def _figures(figures: pd.DataFrame, title: str) -> str:
    return wide_table(
        [title, *(textwrap.fill(printable(str(name)), 14) for name in figures)],
        labels.figure_rows(figures),
        34,
    )
