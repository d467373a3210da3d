"""The figures behind a chart, as a line of JSON that goes with its picture."""

import json
import math

import numpy as np

from valuation.base.messages import Language, say
from valuation.reports.content.model import Bar, Bars, Chart


def chart_data(chart: Chart, language: Language) -> str:
    """Give each series its label, and its x and y. Bars have their labels as x."""
    drawing = chart.drawing
    if isinstance(drawing, Bars):
        labels = [say(label, language) for label in drawing.labels]
        series = [
            (name, labels, _figures([x.value if isinstance(x, Bar) else x for x in values]))
            for name, values in drawing.series
        ]
        return json.dumps([[say(name, language), x, y] for name, x, y in series])
    return json.dumps(
        [[say(each.label, language), _figures(each.x), _figures(each.y)] for each in drawing.series]
    )


def _figures(values: object) -> list[float | None]:
    """Rounded, so that another computer's last digits make no difference."""
    own = np.asarray(values, float).tolist()
    return [round(x, 2 if abs(x) > 10 else 5) + 0.0 if math.isfinite(x) else None for x in own]
