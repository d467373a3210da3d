"""Scenarios side by side: their figures, and the inputs in which they differ."""

import re

import pandas as pd

from valuation.messages import EUROS, Text, euros, joined, listing
from valuation.questions import questions_among
from valuation.reports.content import model as m
from valuation.reports.content.study import doubts, figure_table
from valuation.reports.labels import FIGURES
from valuation.setting_names import setting
from valuation.studies.comparison import ScenarioComparison, differences, sources_behind

_SCENARIOS_PER_TABLE = 3


def document(comparison: ScenarioComparison) -> m.Document:
    figures, warnings = comparison.figures, comparison.warnings
    names = [str(name) for name in figures.columns]
    parts: list[m.Part] = [
        _chart(figures, "value", dated="transfer_year"),
        _chart(figures, "npv", dated="npv_year"),
        figure_table(figures, names),
        m.Section(Text("Inputs that differ"), _inputs(comparison, names)),
        m.on_page(*doubts(warnings, comparison.accepted)),
    ]
    return m.Document(
        Text("Scenarios side by side"),
        parts,
        kind=Text("The value and the business case of each scenario"),
        warnings=warnings,
        sources=sources_behind(comparison),
        draft=bool(questions_among(warnings)),
    )


def _inputs(comparison: ScenarioComparison, names: list[str]) -> list[m.Part]:
    if not (rows := differences(comparison)):
        return [Text("No input differs.")]
    # Of a table by year or a list, only the first entry carries the label.
    firsts = {re.sub(r"\.\d{4}$|\[\d+\]$", "", key): key for key in reversed(list(rows))}
    labels = {key: setting(key) if key in firsts.values() else key for key in rows}
    starts = range(0, len(names), _SCENARIOS_PER_TABLE)
    tables = [
        m.Table(
            [m.Column(Text("Setting")), *map(m.Column, names[some])],
            [[labels[key], *cells[some]] for key, cells in rows.items()],
        )
        for some in (slice(start, start + _SCENARIOS_PER_TABLE) for start in starts)
    ]
    return [*tables, m.Note(Text("The values are written as in a scenario file."))]


def _chart(figures: pd.DataFrame, key: str, dated: str) -> m.Chart:
    """One figure by scenario. Where the dates differ, each label starts with its own."""
    amounts, years = figures.loc[key].to_numpy().tolist(), figures.loc[dated].to_numpy().tolist()
    labels = [str(name) for name in figures.columns]
    if len(set(years)) > 1:
        labels = [f"{year:.0f}: {name}" for year, name in zip(years, labels, strict=True)]
    alt = listing(joined([name, euros(x)], ": ") for name, x in zip(labels, amounts, strict=True))
    return m.Chart(key, FIGURES[key], m.Bars(m.Axis("", EUROS), labels, [("", amounts)]), alt)
