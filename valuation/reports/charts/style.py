"""The look that all charts share. Put `@styled()` on a function that draws one.

Series differ in lightness and in hatch or dash as well as in hue, so they survive a grey printer.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import Formatter, MaxNLocator

from valuation.base.messages import Language, Text, number, printable

INK, GREY, RULE = "#1c2530", "#5b6672", "#d9dee3"
DARK, MID, LIGHT, WARM, PALE = "#17425f", "#4f8cb0", "#b9d6e6", "#c8611f", "#f5d3b0"

# Keyword arguments for areas and bars, and for lines. Neighbours contrast.
FILLS: tuple[dict[str, Any], ...] = tuple(
    {"facecolor": colour, "hatch": hatch, "edgecolor": INK, "linewidth": 0.5}
    for colour, hatch in (
        (DARK, None),
        (LIGHT, None),
        (PALE, "////"),
        (MID, None),
        ("white", "...."),
        (WARM, "\\\\\\\\"),
        ("#eceff1", "xxx"),
    )
)
LINES: tuple[dict[str, Any], ...] = (
    {"color": DARK, "linestyle": "-", "linewidth": 2.2},
    {"color": WARM, "linestyle": "--", "linewidth": 1.8},
    {"color": MID, "linestyle": "-.", "linewidth": 1.8},
    {"color": INK, "linestyle": ":", "linewidth": 1.8},
    {"color": GREY, "linestyle": "-", "linewidth": 1.0},
    {"color": WARM, "linestyle": (0, (6, 1.5, 1, 1.5, 1, 1.5)), "linewidth": 1.2},
)

# A figure this narrow keeps its text at 10 pixels when a phone shrinks it to 350.
WIDTH_INCHES, FONT_POINTS = 5.0, 10.5

_SETTINGS = {
    "font.family": "DejaVu Sans",
    "font.size": FONT_POINTS,
    "text.color": INK,
    "axes.labelcolor": GREY,
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "hatch.linewidth": 0.5,
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "valuation",
}
_UNITS = (
    (1e9, Text("EUR billion")),
    (1e6, Text("EUR million")),
    (1.0, Text("EUR")),
)


@contextmanager
def styled() -> Iterator[None]:
    """Matplotlib's defaults and ours, whatever the caller has set; theirs return afterwards."""
    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    settings: Any = defaults | _SETTINGS
    with matplotlib.rc_context(settings):
        yield


def new_figure(height: float = 3.0, grid: str = "y") -> tuple[Figure, Axes]:
    """`height` is in inches; `grid` is the axis, "x" or "y", that gets grid lines."""
    figure = Figure(figsize=(WIDTH_INCHES, height), layout="constrained")
    axes = figure.add_subplot()
    axes.tick_params(labelsize=FONT_POINTS, labelcolor=INK, color=GREY)
    (axes.xaxis if grid == "x" else axes.yaxis).grid(color=RULE, linewidth=0.6)
    return figure, axes


def plain(name: str, limit: int = 26) -> str:
    r"""A user's words as a label: on one line, cut when long, and never read as mathematics.

    >>> print(plain("From $5\nto $6"))
    From \$5 to \$6
    """
    name = printable(" ".join(name.split()))
    return (name if len(name) <= limit else name[: limit - 1] + "…").replace("$", r"\$")


def euro_axis(axis: Axis, language: Language, label: str = "") -> None:
    """For data in euros. Call it after drawing: the data decide the unit, which ends the label."""
    largest = max(map(abs, axis.get_data_interval()))
    scale, name = next((unit for unit in _UNITS if largest >= unit[0]), _UNITS[-1])
    unit = name.to(language)
    _set_up(axis, _Figures(scale, "", language), f"{label} ({unit})" if label else unit)


def percent_axis(axis: Axis, language: Language, label: str = "") -> None:
    """For data in fractions."""
    _set_up(axis, _Figures(0.01, "%", language), label)


def year_axis(axis: Axis, language: Language, label: str = "") -> None:
    axis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axis.set_major_formatter("{x:.0f}")
    axis.set_label_text(label or Text("Year").to(language))


def legend(
    figure: Figure, handles: Sequence[Artist], labels: Sequence[str], columns: int = 2
) -> None:
    """Below the chart, where it covers no data. Pass users' words through `plain` first."""
    box = figure.legend(
        handles,
        ["label"] * len(labels),
        loc="outside lower center",
        ncols=columns,
        handlelength=1.6,
        handleheight=1.0,
        columnspacing=1.2,
        labelspacing=0.3,
    )
    # Set afterwards, since matplotlib may drop a label that starts with an underscore.
    for entry, label in zip(box.get_texts(), labels, strict=True):
        entry.set_text(label)


def at_right(axes: Axes, height: float, words: str, *, bold: bool = False) -> None:
    """A horizontal bar's figure, in a column beside the chart, where it can cover nothing."""
    axes.annotate(
        words,
        (1, height),
        (6, 0),
        xycoords=("axes fraction", "data"),
        textcoords="offset points",
        va="center",
        fontweight="bold" if bold else "normal",
    )


def zero_as_spine(axes: Axes) -> None:
    """For horizontal bars: they start from a line at zero, wherever that falls."""
    axes.spines["left"].set_visible(False)
    axes.tick_params(axis="y", length=0)
    axes.axvline(0, color=GREY, linewidth=0.8)


def _set_up(axis: Axis, formatter: Formatter, label: str) -> None:
    axis.set_major_locator(MaxNLocator(4 if axis.axis_name == "x" else 6, steps=[1, 2, 5, 10]))  # type: ignore[attr-defined]
    axis.set_major_formatter(formatter)
    axis.set_label_text(label)


class _Figures(Formatter):
    """Tick labels in a language's notation, with as few decimals as tell the truth."""

    def __init__(self, scale: float, suffix: str, language: Language) -> None:
        self.scale, self.suffix, self.language = scale, suffix, language

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.format_ticks([x])[0]

    def format_ticks(self, values: list[float]) -> list[str]:
        ticks = [value / self.scale for value in values]
        decimals = next((d for d in range(6) if all(abs(round(x, d) - x) < 1e-7 for x in ticks)), 6)
        return [number(tick, decimals).to(self.language) + self.suffix for tick in ticks]
