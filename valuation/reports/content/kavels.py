"""The advised value of each of a company's kavels."""

import pandas as pd

from valuation.appraisal.study import Study
from valuation.base.messages import EUROS, NUMBER, YEAR, Text, to_type
from valuation.reports.content import model as m

ALL_KAVELS = Text("All kavels")
UNNAMED = Text("(no name)")
_BRIDGE = {
    "benchmark": Text("Benchmark", context="narrow column"),
    "technical_correction": Text("Technical", context="narrow column"),
    "functional_correction": Text("Functional", context="narrow column"),
    "value": Text("Value"),
}


def document(study: Study) -> m.Document:
    kavels, remark = study.table, why_no_total(study.table)
    figures = kavels[["rows", *_BRIDGE]].to_numpy(float).tolist()
    heading, moments = handovers(kavels)
    rows: list[list[m.Value] | m.Row] = [
        [name or UNNAMED, moment, *own]
        for name, moment, own in zip(kavels.index, moments, figures, strict=True)
    ]
    if len(kavels) > 1 and not remark:
        rows.append(m.Row([ALL_KAVELS, "", "", *(kavels[key].sum() for key in _BRIDGE)]))
    columns = [
        m.Column(Text("Kavel")),
        heading,
        m.Column(Text("Rows"), NUMBER),
        *(m.Column(title, EUROS) for title in _BRIDGE.values()),
    ]
    details = to_type(
        Text("`valuation value --kavel NAME` shows one kavel, with the rows left out.")
    )
    return m.Document(
        Text("The advised value of each kavel"),
        [m.Table(columns, rows, remark=remark), details],
        warnings=study.warnings,
        sources=study.sources,
    )


def handovers(kavels: pd.DataFrame) -> tuple[m.Column, list[m.Value]]:
    """The column of each row's transfer year, or its date if any falls within a year."""
    if "transfer_date" not in kavels:
        return m.Column(Text("Year"), YEAR), list(kavels["transfer_year"].astype(float))
    dates = kavels["transfer_date"]
    return m.Column(Text("Date")), [f"{date:%d-%m-%Y}" if date else "" for date in dates]


def why_no_total(kavels: pd.DataFrame) -> str:
    if "transfer_date" in kavels and kavels["transfer_date"].nunique() > 1:
        return Text("There is no total: each value is in euros of its own transfer date.")
    if kavels["transfer_year"].nunique() == 1:
        return ""
    return Text("There is no total: each value is in euros of its own transfer year.")
