"""A chart of the content model as a matplotlib figure."""

import math
import textwrap
from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis as Ruler
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from valuation.base.messages import Language, Unit, say
from valuation.reports.charts import style
from valuation.reports.content.model import Axis, Bar, Bars, Chart, Document, Mark, Plot, walk

_Legend = list[tuple[Artist, str]]


def figures_of(document: Document, language: Language) -> dict[str, Figure]:
    charts = [block for block in walk(document.parts) if isinstance(block, Chart)]
    return {chart.key: draw(chart, language) for chart in charts}


def draw(chart: Chart, language: Language) -> Figure:
    drawing = chart.drawing
    with style.styled():
        if isinstance(drawing, Bars):
            named = any(name for name, _ in drawing.series)
            height = 0.7 + 0.4 * named + (0.3 + 0.06 * len(drawing.series)) * len(drawing.labels)
            figure, axes = style.new_figure(height + 0.2 * bool(drawing.marks), grid="x")
            legend = _bars(axes, drawing, language) + _marks(axes, drawing.marks)
            _ruler(axes.xaxis, drawing.axis, language)
        else:
            entries = len(drawing.series) + len(drawing.marks)
            figure, axes = style.new_figure(2.4 + 0.35 * math.ceil(entries / 2))
            lines = sum(series.shape == "line" for series in drawing.series)
            legend = _plot(axes, drawing) + _marks(axes, drawing.marks, lines)
            _ruler(axes.xaxis, drawing.x, language)
            _ruler(axes.yaxis, drawing.y, language)
        if legend := [(handle, name) for handle, name in legend if name]:
            names = [_label(name, 24, language) for _, name in legend]
            style.legend(figure, [handle for handle, _ in legend], names)
    return figure


def _label(words: str, width: int, language: Language) -> str:
    """On at most two lines, and never read as mathematics."""
    lines = textwrap.wrap(say(words, language), width, max_lines=2, placeholder="…")
    return "\n".join(style.plain(line, width) for line in lines)


def _plot(axes: Axes, plot: Plot) -> _Legend:
    fills, lines = cycle(style.FILLS), cycle(style.LINES)
    # What is stacked so far at each x, above and below zero.
    stacks: tuple[dict[float, float], dict[float, float]] = ({}, {})
    legend: _Legend = []
    for series in plot.series:
        x, y = np.asarray(series.x, float), np.asarray(series.y, float)
        if series.shape == "line":
            if any(stacks):  # A white edge keeps the line visible on a dark area.
                axes.plot(x, y, color="white", linewidth=4.6)
            # The first, heaviest line lies lowest, so that one that coincides with it still shows.
            line = axes.plot(x, y, marker="o" if len(x) == 1 else "", **next(lines))[0]
            legend.append((line, series.label))
            continue
        fill = next(fills)
        legend.append((Patch(**fill), series.label))
        if series.shape == "steps":
            half = (x[1] - x[0]) / 2 if len(x) > 1 else 0.5
            axes.stairs(y, np.append(x - half, x[-1:] + half), fill=True, **fill)
            continue
        for stack, part in zip(stacks, (np.fmax(y, 0), np.fmin(y, 0)), strict=True):
            if part.any():
                base = np.array([stack.get(at, 0.0) for at in x])
                stack.update(zip(x, base + part, strict=True))
                if series.shape == "area":
                    axes.fill_between(x, base, base + part, **fill).sticky_edges.y.append(0)
                else:
                    axes.bar(x[part != 0], part[part != 0], bottom=base[part != 0], **fill)
    axes.update_datalim([(0, value) for value in plot.y.include], updatex=False)
    axes.update_datalim([(value, 0) for value in plot.x.include], updatey=False)
    axes.autoscale_view()
    if min(axes.get_ylim()) < 0 < max(axes.get_ylim()):
        axes.axhline(0, color=style.GREY, linewidth=0.8)
    return legend


def _bars(axes: Axes, bars: Bars, language: Language) -> _Legend:
    axes.use_sticky_edges = False
    count, last, unit = len(bars.series), len(bars.labels) - 1, bars.axis.unit
    thickness = 0.62 if count == 1 else 0.84 / count
    low, high = bars.axis.reach or (-math.inf, math.inf)
    bare = Unit("number", unit.decimals) if unit.kind == "euros" else unit
    legend: _Legend = []
    for side, (name, values) in enumerate(bars.series):
        fill, level = style.FILLS[3 if count == 1 else side], 0.0
        legend.append((Patch(**fill), name))
        for row, given in enumerate(values):
            bar = given if isinstance(given, Bar) else Bar(given)
            height = row + (side - (count - 1) / 2) * thickness
            is_step = bars.waterfall and 0 < row < last
            sign = "+" if is_step and (bar.value or 0) >= 0.5 else ""
            words = say(bar.words, language) or sign + bare(bar.value).to(language)
            style.at_right(axes, height, style.plain(words), bold=count == 1 and row == bars.strong)
            if bar.value is None or math.isnan(bar.value):
                continue
            length, start = min(max(bar.value, low), high), level if is_step else 0.0
            look = style.FILLS[2 if is_step else 0] if bars.waterfall and row else fill
            axes.barh(height, length, thickness, left=start, **look)
            level = start + length
            if length != bar.value:
                axes.plot(length, height, ">" if length > 0 else "<", color=style.INK, mfc="white")
            if bars.waterfall and row < last:
                axes.vlines(level, row - 0.31, row + 1.31, color=style.INK, linewidth=0.6)
    axes.set_yticks(range(last + 1), [_label(name, 21, language) for name in bars.labels])
    if bars.strong is not None:
        axes.get_yticklabels()[bars.strong].set_fontweight("bold")
    axes.set_ylim(last + 0.55, -0.55)
    style.zero_as_spine(axes)
    return legend


def _marks(axes: Axes, marks: Sequence[Mark], lines: int = 0) -> _Legend:
    legend: _Legend = []
    # A plot's second line is warm and dashed too.
    looks = (
        ("--", style.INK if lines > 1 else style.WARM),
        (":", style.GREY if lines > 1 else style.INK),
    )
    for mark, (dashes, colour) in zip(marks, cycle(looks)):
        line, band = (
            (axes.axvline, axes.axvspan) if mark.axis == "x" else (axes.axhline, axes.axhspan)
        )
        until = mark.value if mark.until is None else mark.until
        if until != mark.value:
            band(mark.value, until, color=colour, alpha=0.13, linewidth=0, zorder=0)
        for value in dict.fromkeys((mark.value, until)):
            line(value, color="white", linewidth=2.6, zorder=1.5)
            handle = line(value, color=colour, linestyle=dashes, linewidth=1.6, zorder=1.6)
        legend.append((handle, mark.label))
    return legend


def _ruler(ruler: Ruler, axis: Axis, language: Language) -> None:
    kinds = {"euros": style.euro_axis, "percent": style.percent_axis, "year": style.year_axis}
    label = style.plain(say(axis.label, language), 60)
    if axis.unit.kind in kinds:
        kinds[axis.unit.kind](ruler, language, label)
    else:
        ruler.set_major_formatter(lambda x, _: Unit("number", None)(x).to(language))
        ruler.set_label_text(label)
    if axis.ticks:
        ruler.set_ticks(list(axis.ticks), [_label(t, 12, language) for t in axis.ticks.values()])
