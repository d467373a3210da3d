"""Both parties' IRR under each method, against the WACC."""

import textwrap

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from valuation.appraisal.appraisal import Appraisal, years_needed
from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.returns import PARTIES, Party
from valuation.engine.methods import ADVISED, METHODS
from valuation.reports.charts import style
from valuation.text import Language, Text, percent

# An IRR further than this from the WACC runs off the chart, so that the others stay readable.
_REACH = 0.15
_BAR = 0.42


def rate_range(appraisal: Appraisal, key: str) -> tuple[float, float]:
    """The lowest and the highest value of a yearly rate, in the years that use it."""
    case = appraisal.case
    first, last = years_needed(case, key)
    rates = case.values[key][0, case.at(min(first, last)) : case.at(last) + 1]
    return float(rates.min()), float(rates.max())


def range_in_words(low: float, high: float) -> Text:
    english, dutch = (
        dict.fromkeys(percent(rate, 2, language) for rate in (low, high))
        for language in ("en", "nl")
    )
    return Text(" to ".join(english), " tot ".join(dutch))


@style.styled()
def returns_chart(result: Result, language: Language) -> Figure:
    appraisal = appraisal_of(result)
    low, high = rate_range(appraisal, "regulation.wacc")
    figure, axes = style.new_figure(1.05 + 0.42 * len(result.methods), grid="x")
    axes.use_sticky_edges = False
    for row, method in enumerate(result.methods.values()):
        for side, party in enumerate((method.transferor, method.transferee)):
            height = row + (side - 0.5) * _BAR
            style.at_right(axes, height, _in_words(party, language))
            if party.irr is None or party.irr_is_borrowing:
                continue
            drawn = min(max(party.irr, min(low, 0) - _REACH), high + _REACH)
            axes.barh(height, drawn, _BAR, **style.FILLS[side])
            if drawn != party.irr:
                axes.plot(drawn, height, ">" if drawn > 0 else "<", color=style.INK, mfc="white")

    handles: list[Artist] = [Patch(**fill) for fill in style.FILLS[:2]]
    labels = [party.to(language) for party in PARTIES.values()]
    handles.append(_threshold(axes, low, high, "--", style.WARM))
    labels.append(f"WACC {range_in_words(low, high).to(language)}")
    if "parties.hurdle_rate" in appraisal.case.values:
        hurdle = rate_range(appraisal, "parties.hurdle_rate")
        handles.append(_threshold(axes, *hurdle, ":", style.INK))
        name = Text("Hurdle").to(language)
        labels.append(f"{name} {range_in_words(*hurdle).to(language)}")

    names = [textwrap.fill(METHODS[key].to(language), 14) for key in result.methods]
    axes.set_yticks(range(len(names)), names)
    axes.get_yticklabels()[list(result.methods).index(ADVISED)].set_fontweight("bold")
    axes.set_ylim(len(result.methods) - 0.45, -0.55)
    style.zero_as_spine(axes)
    style.percent_axis(axes.xaxis, language, Text("Return (IRR)").to(language))
    style.legend(figure, handles, labels)
    return figure


def _in_words(party: Party, language: Language) -> str:
    if party.irr is None:
        return Text("no IRR").to(language)
    if party.irr_is_borrowing:
        return Text("borrowing").to(language)
    rate = percent(party.irr, 2, language) if party.irr < 10 else "> 999%"
    return "* " * (len(party.irr_roots) > 1) + rate


def _threshold(axes: Axes, low: float, high: float, dashes: str, colour: str) -> Artist:
    """A line, or a band between two lines for a rate that changes over the years."""
    if high > low:
        axes.axvspan(low, high, color=colour, alpha=0.13, linewidth=0, zorder=0)
    for rate in dict.fromkeys((low, high)):
        axes.axvline(rate, color="white", linewidth=2.6)
        line = axes.axvline(rate, color=colour, linestyle=dashes, linewidth=1.6)
    return line
