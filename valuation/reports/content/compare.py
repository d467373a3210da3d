"""Scenarios side by side: their figures, the inputs in which they differ, and the bridge."""

from collections.abc import Iterator, Mapping

import pandas as pd

from valuation.appraisal.appraisal import Appraisal
from valuation.base.findings import questions_among
from valuation.base.messages import EUROS, Text, day_in_words, euros, joined, listing
from valuation.reports.content import compare_bridge
from valuation.reports.content import model as m
from valuation.reports.content.compare_inputs import input_cells
from valuation.reports.content.history import MODELLED_INCOME
from valuation.reports.content.study import figure_table, finding_sections
from valuation.reports.labels import FIGURES
from valuation.studies.bridge.differences import differing_keys
from valuation.studies.comparison import (
    ScenarioComparison,
    appraisals_of,
    bridge_of,
    sources_behind,
)

_SCENARIOS_PER_TABLE = 3


def document(comparison: ScenarioComparison) -> m.Document:
    warnings, bridge = comparison.warnings, bridge_of(comparison)
    sides = {str(name): side for name, side in appraisals_of(comparison).items()}
    figures, keys = list(_figures(comparison.figures, sides)), differing_keys(sides.values())
    if bridge is None:
        title = Text("Scenarios side by side")
        kind = Text("The value and the business case of each scenario")
        inputs = _inputs(sides, keys) or [Text("No input differs.")]
        parts = [*figures, m.Section(Text("Inputs that differ"), inputs)]
    else:
        first, second = sides
        title = Text("From {first} to {second}", first=first, second=second)
        kind = Text("Why two valuations differ")
        others = _inputs(sides, [key for key in keys if key not in bridge.keys])
        parts = [
            *compare_bridge.parts(bridge, (first, second)),
            m.Section(Text("Differences that cannot change the value"), others),
            m.Section(Text("Scenarios side by side"), figures),
        ]
    return m.Document(
        title,
        [*parts, m.on_page(*finding_sections(warnings, comparison.accepted))],
        kind=kind,
        warnings=warnings,
        sources=sources_behind(comparison),
        draft=bool(questions_among(warnings)),
    )


def _figures(figures: pd.DataFrame, sides: Mapping[str, Appraisal]) -> Iterator[m.Part]:
    handovers = [side.handover for side in sides.values()]
    has_a_plan = figures.loc["npv"].notna().to_numpy()
    yield _chart(figures, "value", [h.words if h.splits_year else h.year for h in handovers])
    if has_a_plan.any():
        planned = figures.iloc[:, has_a_plan]
        yield _chart(planned, "npv", [int(year) for year in planned.loc["npv_year"].to_numpy()])
    if not any(handover.splits_year for handover in handovers):
        yield figure_table(figures, list(sides))
    else:
        table = figure_table(figures.drop("transfer_year"), list(sides))
        dates = [Text("Transfer date"), *(day_in_words(handover.date) for handover in handovers)]
        yield m.Table(table.columns, [dates, *table.rows])
    yield m.Note(MODELLED_INCOME)


def _inputs(sides: Mapping[str, Appraisal], keys: list[str]) -> list[m.Part]:
    names, rows = list(sides), [input_cells(list(sides.values()), key) for key in keys]
    starts = range(0, len(names), _SCENARIOS_PER_TABLE) if keys else ()
    return [
        m.Table(
            [m.Column(Text("Setting")), *map(m.Column, names[some])],
            [[label, *cells[some]] for label, *cells in rows],
        )
        for some in (slice(start, start + _SCENARIOS_PER_TABLE) for start in starts)
    ]


def _chart(figures: pd.DataFrame, key: str, dates: list[str | int]) -> m.Chart:
    """One figure by scenario. Where the dates differ, each label starts with its own."""
    amounts, labels = figures.loc[key].to_numpy().tolist(), [str(name) for name in figures.columns]
    if len(set(dates)) > 1:
        labels = [joined(pair, ": ") for pair in zip(dates, labels, strict=True)]
    alt = listing(joined([name, euros(x)], ": ") for name, x in zip(labels, amounts, strict=True))
    return m.Chart(key, FIGURES[key], m.Bars(m.Axis("", EUROS), labels, [("", amounts)]), alt)
