"""The charts of one valuation."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.returns import PARTIES
from valuation.appraisal.tables import schedule, schedule_years
from valuation.finance.arrays import Floats
from valuation.reports.charts import style
from valuation.reports.charts.holdings import RECEIVED, Holding
from valuation.reports.charts.returns import returns_chart
from valuation.text import Language, Text, number

_MOST_AREAS = 6


def valuation_charts(
    result: Result, holdings: Sequence[Holding], language: Language
) -> dict[str, Figure]:
    appraisal = appraisal_of(result)
    with style.styled():
        return {
            "bridge": _bridge(result, language),
            "gaw": _gaw(appraisal, holdings, language),
            "tariff": _tariff(appraisal, language),
            "methods": returns_chart(result, language),
        }


def _bridge(result: Result, language: Language) -> Figure:
    labels = (
        Text("Benchmark"),
        Text("Technical correction"),
        Text("Functional correction"),
        Text("Value"),
    )
    steps = [result.benchmark, result.technical_correction, result.functional_correction]
    levels = np.cumsum(steps)
    starts, amounts = [0, levels[0], levels[1], 0], [*steps, result.value]
    fills = (style.FILLS[3], style.FILLS[2], style.FILLS[2], style.FILLS[0])
    figure, axes = style.new_figure(2.1, grid="x")
    axes.use_sticky_edges = False
    for row, (start, amount, fill) in enumerate(zip(starts, amounts, fills, strict=True)):
        axes.barh(row, amount, 0.62, left=start, **fill)
        sign = "+" if row in (1, 2) and amount >= 0.5 else ""
        style.at_right(axes, row, sign + number(amount, 0, language), bold=row == 3)
    axes.vlines(levels, np.arange(3) - 0.31, np.arange(3) + 1.31, color=style.INK, linewidth=0.6)
    axes.set_yticks(range(4), [label.to(language) for label in labels])
    axes.set_ylim(3.55, -0.55)
    style.zero_as_spine(axes)
    style.euro_axis(axes.xaxis, language)
    return figure


def _gaw(appraisal: Appraisal, holdings: Sequence[Holding], language: Language) -> Figure:
    shown = schedule_years(appraisal)
    # From the year before the first row, so that a single year has a width too.
    years = np.arange(shown.start - 1, shown.stop) + appraisal.case.years[0]
    figure, axes = style.new_figure(4.0)
    above, below = np.zeros((2, len(years)))
    handles: list[Artist] = []
    labels = []
    for at, (label, by_year) in enumerate(_areas(holdings)):
        gaw = np.append(0, by_year[shown])
        fill = style.FILLS[-1 if label is RECEIVED else at]
        for stack, part in ((above, np.maximum(gaw, 0)), (below, np.minimum(gaw, 0))):
            if part.any() or (stack is above and not gaw.any()):
                area = axes.fill_between(years, stack.copy(), stack + part, **fill)
                stack += part
        handles.append(area)
        labels.append(style.plain(label.to(language), 24))
    if below.min() < -0.005:
        # A white edge keeps the line visible on the dark areas.
        axes.plot(years, above + below, color="white", linewidth=4.6)
        handles += axes.plot(years, above + below, color=style.INK, linewidth=2.2)
        labels.append(Text("GAW, net").to(language))
    else:
        axes.set_ylim(bottom=0)
    _mark_handover(axes, appraisal, language)
    style.euro_axis(axes.yaxis, language, "GAW")
    style.year_axis(axes.xaxis, language, Text("End of year").to(language))
    style.legend(figure, handles, labels)
    return figure


def _areas(holdings: Sequence[Holding]) -> list[tuple[Text, Floats]]:
    assets = [holding for holding in holdings if holding.label is not RECEIVED]
    assets.sort(key=lambda holding: (not holding.is_category, -np.abs(holding.gaw).max()))
    areas = [(holding.label, holding.gaw) for holding in assets]
    if len(areas) > _MOST_AREAS:
        rest = np.sum([gaw for _, gaw in areas[_MOST_AREAS - 1 :]], axis=0)
        areas[_MOST_AREAS - 1 :] = [(Text("Other categories"), rest)]
    return areas + [(RECEIVED, holding.gaw) for holding in holdings if holding.label is RECEIVED]


def _tariff(appraisal: Appraisal, language: Language) -> Figure:
    columns = schedule(appraisal)
    years, tariff = columns["year"], columns["capital_tariff"]
    before = years <= appraisal.scenario.transfer_year
    figure, axes = style.new_figure(2.4)
    handles, labels = [], []
    for own, party, fill in zip((before, ~before), PARTIES.values(), style.FILLS, strict=False):
        if own.any():
            edges = np.append(years[own], years[own][-1] + 1) - 0.5
            handles.append(axes.stairs(tariff[own], edges, fill=True, **fill))
            labels.append(party.to(language))
    style.euro_axis(axes.yaxis, language, Text("Tariff").to(language))
    style.year_axis(axes.xaxis, language)
    style.legend(figure, handles, labels)
    return figure


def _mark_handover(axes: Axes, appraisal: Appraisal, language: Language) -> None:
    year = appraisal.scenario.transfer_year
    axes.axvline(year, color="white", linewidth=2.4)
    axes.axvline(year, **style.MARK)
    first, last = axes.get_xlim()
    position = (year - first) / (last - first)
    axes.annotate(
        Text("Handover {year}", year=year).to(language),
        (year, 1),
        (0, 3),
        xycoords=("data", "axes fraction"),
        textcoords="offset points",
        ha="left" if position < 0.2 else "right" if position > 0.8 else "center",
        va="bottom",
    )
