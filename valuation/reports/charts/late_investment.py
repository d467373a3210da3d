"""The report's graph 1: the transferor's IRR against the years left to the handover."""

from matplotlib.figure import Figure

from valuation.reports.charts import style
from valuation.reports.settings import exact
from valuation.studies.checks.verdict import Verdict
from valuation.text import Language, Text

# Without this much room, rounding error around a flat line would fill the chart.
_LEAST_SPAN = 0.005


@style.styled()
def late_investment_chart(verdict: Verdict, language: Language) -> Figure:
    table = verdict.late_investment
    shown = style.some_of(table.shape[1])
    name = Text("Life {} years", "Termijn {} jaar").to(language)
    series = {
        name.format(exact(float(life), language)): table[life] for life in table.columns[shown]
    }
    figure, axes = style.lines(series, 3.4)
    wacc = verdict._bench.rates["wacc"]
    low, high = axes.get_ylim()
    axes.set_ylim(min(low, wacc - _LEAST_SPAN), max(high, wacc + _LEAST_SPAN))
    axes.axhline(wacc, color=style.GREY, linewidth=0.8, zorder=1)
    style.at_right(axes, wacc, "WACC")
    style.percent_axis(axes.yaxis, language, "IRR")
    years = Text("Years from investment to handover")
    style.year_axis(axes.xaxis, language, years.to(language))
    return figure
