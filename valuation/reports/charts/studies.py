"""The charts of the curve, the business case, the sensitivities and the simulation."""

import textwrap
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from valuation.appraisal.returns import PARTIES
from valuation.engine.methods import METHODS
from valuation.finance.arrays import Floats
from valuation.reports import labels
from valuation.reports.charts import style
from valuation.studies.business_case.business_case import BusinessCase
from valuation.studies.risk.curve import Curve
from valuation.studies.risk.sensitivity import Sensitivity, label
from valuation.text import Language, Text, number

_TRANSFER_YEAR = Text("Transfer year")
_VALUE = Text("Value")
# An IRR further from zero than this would flatten the rest of the chart.
_WIDEST_IRR = 0.3


@style.styled()
def curve_chart(curve: Curve, language: Language) -> Figure:
    keys = [key for key in reversed(METHODS) if key != "om_niet" and f"{key}_price" in curve.table]
    series = {METHODS[key].to(language): curve.table[f"{key}_price"] for key in keys}
    figure, axes = style.lines(series, 3.8)
    style.euro_axis(axes.yaxis, language, Text("Price").to(language))
    style.year_axis(axes.xaxis, language, _TRANSFER_YEAR.to(language))
    return figure


@style.styled()
def curve_returns_chart(curve: Curve, method: str, language: Language) -> Figure:
    series = {}
    for key, party in PARTIES.items():
        irr, note = curve.table[f"{method}_{key}_irr"], curve.table[f"{method}_{key}_irr_note"]
        series[party.to(language)] = irr.where((note != "borrowing") & (irr.abs() <= _WIDEST_IRR))
    figure, axes = style.lines(series, 2.8)
    axes.axhline(0, color=style.GREY, linewidth=0.8)
    style.percent_axis(axes.yaxis, language, "IRR")
    style.year_axis(axes.xaxis, language, _TRANSFER_YEAR.to(language))
    return figure


@style.styled()
def cash_flow_chart(case: BusinessCase, language: Language) -> Figure:
    flows = case.cash_flows
    years, residual = flows.index.to_numpy(), flows["residual_value"]
    rest = flows["cash_flow"] - residual
    figure, axes = style.new_figure(3.4)
    axes.bar(years, rest, **style.FILLS[1])
    stacked = rest.iloc[-1] if rest.iloc[-1] * residual.iloc[-1] > 0 else 0
    axes.bar(years[-1], residual.iloc[-1], bottom=stacked, **style.FILLS[2])
    handles: list[Artist] = [Patch(**fill) for fill in style.FILLS[1:3]]
    handles += axes.plot(years, flows["cumulative"], **style.LINES[0])
    axes.axhline(0, color=style.GREY, linewidth=0.8)
    style.euro_axis(axes.yaxis, language)
    style.year_axis(axes.xaxis, language)
    names = [
        (labels.CASH_FLOWS | labels.FIGURES)[key]
        for key in ("cash_flow", "residual_value", "cumulative")
    ]
    style.legend(figure, handles, [name.to(language) for name in names])
    return figure


@style.styled()
def tariff_chart(case: BusinessCase, language: Language) -> Figure:
    cases = {labels.COLUMNS["scenario"]: case, labels.COLUMNS["long_lives"]: case.with_long_lives}
    series = {
        name.to(language): one.cash_flows["tariff_per_connection"].iloc[1:]
        for name, one in cases.items()
        if one
    }
    figure, axes = style.lines(series, 2.8)
    axes.axhline(0, color=style.GREY, linewidth=0.8)
    style.euro_axis(axes.yaxis, language, Text("Per connection").to(language))
    style.year_axis(axes.xaxis, language)
    return figure


@style.styled()
def bars_chart(amounts: Mapping[str, float], language: Language) -> Figure:
    figure, axes = style.new_figure(0.9 + 0.36 * len(amounts), grid="x")
    axes.use_sticky_edges = False
    axes.barh(range(len(amounts)), list(amounts.values()), 0.62, **style.FILLS[3])
    for row, amount in enumerate(amounts.values()):
        style.at_right(axes, row, number(amount, 0, language))
    axes.set_yticks(range(len(amounts)), [style.plain(name, 18) for name in amounts])
    axes.invert_yaxis()
    style.zero_as_spine(axes)
    style.euro_axis(axes.xaxis, language)
    return figure


@style.styled()
def tornado_chart(study: Sensitivity, language: Language) -> Figure:
    table, base = study.table, study.base.bridge()["value"]
    figure, axes = style.new_figure(1.3 + 0.42 * len(table), grid="x")
    axes.use_sticky_edges = False
    rows = np.arange(len(table))
    for shift, end, fill in zip((-0.19, 0.19), ("low", "high"), style.FILLS, strict=False):
        axes.barh(rows + shift, (table[f"value_{end}"] - base).round(2), 0.38, **fill)
    names = [textwrap.fill(label(str(name)).to(language), 20) for name in table.index]
    axes.set_yticks(rows, names)
    axes.invert_yaxis()
    style.zero_as_spine(axes)
    style.euro_axis(axes.xaxis, language, Text("Change in value").to(language))
    steps = [Text("Low step"), Text("High step")]
    style.legend(figure, [Patch(**f) for f in style.FILLS[:2]], [s.to(language) for s in steps])
    return figure


@style.styled()
def grid_chart(study: Sensitivity, language: Language) -> Figure:
    """A line for each step of the first input, or for five of them, against the second."""
    (first, down), (second, across) = study.targets.items()
    table = study.table.sort_index(axis=1)
    shown = style.some_of(len(table))
    series: dict[str, pd.Series[float]] = {
        f"{style.plain(label(first).to(language), 14)}"
        f" {labels.step(down, float(table.index[at]), language)}": table.iloc[at]
        for at in shown
    }
    figure, axes = style.lines(series, 3.8)
    steps = table.columns[:: -(-len(table.columns) // style.MOST_LINES)]
    axes.set_xticks(steps, [labels.step(across, float(step), language) for step in steps])
    axes.set_xlabel(label(second).to(language))
    style.euro_axis(axes.yaxis, language, _VALUE.to(language))
    return figure


@style.styled()
def histogram(
    figures: Floats, mark: float, name: Text, language: Language, *, rate: bool
) -> Figure:
    """The share of the draws in each class, with a line at `mark`."""
    known = figures[~np.isnan(figures)]
    # A few far draws would press the rest into one class, so they join the outer classes.
    low, high = np.quantile(known, [0.001, 0.999])
    margin = max((0.001 if rate else 1 + 1e-6 * abs(high)) - (high - low), 0)
    counts, edges = np.histogram(np.clip(known, low, high), 41, (low - margin, high + margin))
    figure, axes = style.new_figure(2.7)
    axes.stairs(counts / len(known), edges, fill=True, **style.FILLS[1])
    style.legend(figure, [axes.axvline(mark, **style.MARK)], [name.to(language)])
    style.percent_axis(axes.yaxis, language, Text("Of the draws").to(language))
    if rate:
        style.percent_axis(axes.xaxis, language, "IRR")
    else:
        style.euro_axis(axes.xaxis, language, _VALUE.to(language))
    return figure
