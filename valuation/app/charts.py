"""The content's charts as SVG, quick enough to follow a slider, and as tables."""

import math
import textwrap
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from markupsafe import Markup, escape

from valuation.base.messages import Language, Text, Unit, joined, say
from valuation.reports.content import model as m

WIDE, NARROW = 840, 312
_HEIGHT, _LEFT, _TOP, _BOTTOM = 270, 78, 24, 40
_COLOURS = 7
Scale = Callable[[float], float]


class Picture(NamedTuple):
    svg: Markup
    legend: list[tuple[int, str]]  # Each series' colour and name.
    table: m.Table


def picture(chart: m.Chart, language: Language, width: int = WIDE) -> Picture:
    drawing = chart.drawing
    if isinstance(drawing, m.Bars):
        names, table = [name for name, _ in drawing.series], _bar_table(drawing)
        shapes, height = _bars(drawing, width, language)
    else:
        names, table = [series.label for series in drawing.series], _plot_table(drawing)
        shapes, height = list(_plot(drawing, width, language)), _HEIGHT
    box, alt = f"0 0 {width} {height}", say(chart.alt, language)
    svg = _tag("svg", Markup().join(shapes), viewBox=box, role="img", aria_label=alt)
    legend = [(at % _COLOURS, name) for at, name in enumerate(names) if name and len(names) > 1]
    return Picture(svg, legend, table)


def _tag(name: str, inside: str = "", /, **attributes: object) -> Markup:
    written = ""
    for key, value in attributes.items():
        shown = f"{value:.1f}" if isinstance(value, float) else escape(value)
        written += f' {key.strip("_").replace("_", "-")}="{shown}"'
    return Markup(f"<{name}{written}>{escape(inside)}</{name}>")


def _text(words: str, x: float, y: float, anchor: str = "start", style: str = "") -> Markup:
    return _tag("text", words, x=x, y=y, text_anchor=anchor, class_=style)


def _box(x: tuple[float, float], y: tuple[float, float], style: str, **more: str) -> Markup:
    width, height = abs(x[1] - x[0]), abs(y[1] - y[0])
    return _tag("rect", x=min(x), y=min(y), width=width, height=height, class_=style, **more)


def _scale(low: float, high: float, start: float, end: float) -> Scale:
    return lambda value: float(start + (value - low) / ((high - low) or 1) * (end - start))


def _span(values: Iterable[float | None]) -> tuple[float, float]:
    finite = [float(value) for value in values if value is not None and math.isfinite(value)]
    return min(finite, default=0.0), max(finite, default=1.0)


def _marked(marks: Iterable[m.Mark], axis: str) -> list[float | None]:
    return [end for mark in marks if mark.axis == axis for end in (mark.value, mark.until)]


def _ticks(axis: m.Axis, low: float, high: float, most: int) -> dict[float, str]:
    """Round figures, with as many decimals as tell them apart."""
    if axis.ticks:
        return dict(axis.ticks)
    rough = max((high - low) / most, 1 if axis.unit.kind == "year" else 0) or abs(high) or 1
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    ticks = [n * step for n in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1)]
    decimals = -math.floor(math.log10(step) + 1e-9)
    if axis.unit.kind == "euros" and max(-low, high) >= 2e6:
        places = max(decimals + 6, 0)
        return {x: Text("{amount} m", amount=Unit("euros", places)(x / 1e6)) for x in ticks}
    unit = Unit(axis.unit.kind, max(decimals - 2 * (axis.unit.kind == "percent"), 0))
    return {x: unit(x) for x in ticks}


def _points(series: m.Series) -> dict[float, float]:
    xs, ys = (np.asarray(each, float).tolist() for each in (series.x, series.y))
    return dict(zip(xs, ys, strict=True))


def _stacked(plot: m.Plot) -> list[list[tuple[float, float, float]]]:
    """For each series, its x with the bottom and the top. What is negative stacks downward."""
    reached: dict[tuple[str, float, bool], float] = {}
    stacks = []
    for series in plot.series:
        points, stack = _points(series), []
        is_down = sum(y for y in points.values() if math.isfinite(y)) < 0
        for x, y in points.items():
            key = series.shape, x, is_down if series.shape == "area" else y < 0
            bottom = reached.get(key, 0.0) if series.shape in ("area", "columns") else 0.0
            reached[key] = bottom + (y if math.isfinite(y) else 0)
            stack.append((x, bottom, bottom + y))
        stacks.append(stack)
    return stacks


def _plot(plot: m.Plot, width: int, language: Language) -> Iterator[Markup]:
    stacks = _stacked(plot)
    xs = sorted({x for stack in stacks for x, _, _ in stack})
    half = float(np.diff(xs).min()) / 2 if len(xs) > 1 else 0.5
    shapes = {series.shape for series in plot.series}
    margin = half if shapes & {"columns", "steps"} else 0
    ends = [x + side for x in xs[:1] + xs[-1:] for side in (-margin, margin)]
    left, right = _span([*ends, *plot.x.include, *_marked(plot.marks, "x")])
    tops = [top for stack in stacks for _, _, top in stack] + [0.0] * (shapes != {"line"})
    low, high = _span([*tops, *plot.y.include, *_marked(plot.marks, "y")])
    if plot.y.reach:
        low, high = max(low, plot.y.reach[0]), min(high, plot.y.reach[1])
    room = (high - low) * 0.04 or abs(high) * 0.1 or 1
    low, high, floor, edge = low - room * (low != 0), high + room, _HEIGHT - _BOTTOM, width - 20
    across, upward = _scale(left, right, _LEFT, edge), _scale(low, high, floor, _TOP)

    def up(value: float) -> float:
        return upward(min(max(value, low), high))

    for y, words in _ticks(plot.y, low, high, 6).items():
        yield _tag("path", d=f"M{_LEFT} {up(y):.1f}H{edge}", class_="rule" if y else "zero")
        yield _text(say(words, language), _LEFT - 8, up(y) + 4, "end", "quiet")
    for x, words in _ticks(plot.x, left, right, 9).items():
        yield _text(say(words, language), across(x), floor + 17, "middle", "quiet")
    yield _text(say(plot.y.label, language), 0, 12, style="quiet")
    yield _text(say(plot.x.label, language), (_LEFT + edge) / 2, _HEIGHT - 4, "middle", "quiet")
    for at, (series, stack) in enumerate(zip(plot.series, stacks, strict=True)):
        yield from _series(series, stack, at % _COLOURS, half, across, up)
    for at, mark in enumerate(plot.marks):
        start, end = mark.value, mark.value if mark.until is None else mark.until
        x0, x1 = (across(start), across(end)) if mark.axis == "x" else (_LEFT, edge)
        y0, y1 = (_TOP - 4, floor) if mark.axis == "x" else (up(end), up(start))
        yield _tag("path", d=f"M{x0:.1f} {y0:.1f}H{x1:.1f}V{y1:.1f}H{x0:.1f}Z", class_="mark")
        anchor = "middle" if mark.axis == "x" and x1 < edge - 60 else "end"
        yield _text(say(mark.label, language), x1, y0 - 5 + 16 * at * (mark.axis == "x"), anchor)
    points = [(series.label or plot.y.label, _points(series)) for series in plot.series]
    borders = [left, *((a + b) / 2 for a, b in pairwise(xs)), right]
    for x, (start, end) in zip(xs, pairwise(borders), strict=False):
        lines = [_named(plot, x)]
        lines += [joined([name, plot.y.unit(own[x])], ": ") for name, own in points if x in own]
        sides = across(start), across(end)
        yield _box(sides, (_TOP, floor), "hover", data_tip=joined(lines, "\n").to(language))


def _series(
    series: m.Series,
    stack: list[tuple[float, float, float]],
    colour: int,
    half: float,
    across: Scale,
    up: Scale,
) -> Iterator[Markup]:
    there = [point for point in stack if math.isfinite(point[2])]
    if series.shape == "area":
        edge = [(x, top) for x, _, top in there] + [(x, bottom) for x, bottom, _ in there[::-1]]
        corners = " ".join(f"{across(x):.1f},{up(y):.1f}" for x, y in edge)
        yield _tag("polygon", points=corners, class_=f"fill c{colour}")
    elif series.shape == "line":
        path, pen = "", "M"
        for x, _, y in stack:
            path += f"{pen}{across(x):.1f} {up(y):.1f}h0" if math.isfinite(y) else ""
            pen = "L" if math.isfinite(y) else "M"
        yield _tag("path", d=path, class_=f"line c{colour}")
    else:
        half *= 0.8 if series.shape == "columns" else 1
        for x, bottom, top in there:
            sides = across(x - half), across(x + half)
            yield _box(sides, (up(bottom), up(top)), f"fill c{colour}")


def _named(plot: m.Plot, x: float) -> str:
    """A point within a year is the handover, and would pass for a year's end as a figure."""
    if plot.x.unit.kind == "year" and x % 1:
        marked = (mark.label for mark in plot.marks if mark.axis == "x" and mark.value == x)
        return next(marked, Unit("number", 2)(x))
    return plot.x.ticks.get(x) or plot.x.unit(x)


def _plot_table(plot: m.Plot) -> m.Table:
    points = [_points(series) for series in plot.series]
    columns = [m.Column(series.label or plot.y.label, plot.y.unit) for series in plot.series]
    rows = [
        [_named(plot, x), *(own.get(x) for own in points)]
        for x in sorted({x for own in points for x in own})
    ]
    return m.Table([m.Column(plot.x.label), *columns], rows)


def _bar(given: float | m.Bar, unit: Unit) -> m.Bar:
    bar = given if isinstance(given, m.Bar) else m.Bar(float(given))
    return m.Bar(bar.value, bar.words or unit(bar.value))


def _extents(bars: m.Bars) -> list[list[tuple[float, float, str]]]:
    """For each label, where each of its bars starts and ends, and its words."""
    rows, reached = [], 0.0
    for at in range(len(bars.labels)):
        row = []
        for _, values in bars.series:
            bar = _bar(values[at], bars.axis.unit)
            start = reached if bars.waterfall and at < len(bars.labels) - 1 else 0.0
            reached = start + (bar.value if bar.value and math.isfinite(bar.value) else 0)
            row.append((start, reached, bar.words))
        rows.append(row)
    return rows


def _bars(bars: m.Bars, width: int, language: Language) -> tuple[list[Markup], int]:
    """A narrow chart has each label and figure above its bar, and a wide one beside it."""
    rows, is_narrow = _extents(bars), width < WIDE
    ends = [end for row in rows for _, end, _ in row]
    low, high = _span([0.0, *ends, *bars.axis.include, *_marked(bars.marks, "x")])
    if bars.axis.reach:
        low, high = max(low, bars.axis.reach[0]), min(high, bars.axis.reach[1])
    longest = max((len(say(words, language)) for row in rows for *_, words in row), default=0)
    sides = (0, width - 2) if is_narrow else (250, width - 20 - 7 * min(longest, 36))
    across, shapes, y = _scale(low, high, *sides), [], 16 * len(bars.marks) + 2
    for at, (label, row) in enumerate(zip(bars.labels, rows, strict=True)):
        style = "strong" * (at == bars.strong)
        lines = textwrap.wrap(say(label, language), 36, max_lines=3, placeholder="...")
        shapes += [_text(line, 0, y + 13 + 15 * n, style=style) for n, line in enumerate(lines)]
        below = y + 15 * len(lines)
        for n, (start, end, words) in enumerate(row):
            shapes.append(_text(say(words, language), width, y + 13, "end", style))
            is_step = bars.waterfall and 0 < at < len(rows) - 1
            colour = (1 if end < start else 2) if is_step else n % _COLOURS
            x0, x1 = sorted(across(min(max(x, low), high)) for x in (start, end))
            tall = (y + 18, y + 25) if is_narrow else (y + 1, y + 16)
            tip = joined([label, joined([bars.series[n][0], words], ": ")], "\n").to(language)
            cut = " cut" * (not low <= end <= high)
            shapes.append(_box((x0, max(x1, x0 + 1)), tall, f"fill c{colour}{cut}"))
            shapes.append(_box((0, width), (y, tall[1] + 1), "hover", data_tip=tip))
            y = tall[1] + 1
        y = max(y, below) + (3 if is_narrow else 9)
    if not is_narrow:
        shapes.append(_tag("path", d=f"M{across(0):.1f} {16 * len(bars.marks)}V{y}", class_="zero"))
    for at, mark in enumerate(bars.marks):
        x0, x1 = across(mark.value), across(mark.value if mark.until is None else mark.until)
        shapes.append(
            _tag("path", d=f"M{x0:.1f} {16 * at + 15}H{x1:.1f}V{y}H{x0:.1f}Z", class_="mark")
        )
        shapes.append(_text(say(mark.label, language), x1, 16 * at + 12, "middle"))
    return shapes, y


def _bar_table(bars: m.Bars) -> m.Table:
    titles = [name or bars.axis.label or Text("Amount") for name, _ in bars.series]
    rows = [
        [label, *(words for *_, words in row)]
        for label, row in zip(bars.labels, _extents(bars), strict=True)
    ]
    return m.Table([m.Column(), *(m.Column(title, figures=True) for title in titles)], rows)
