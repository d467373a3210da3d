"""What moves the value: a tornado of one input at a time, or a grid over two."""

from collections.abc import Iterator

import numpy as np

from valuation.base.messages import EUROS, NUMBER, RATE, YEAR, Text, joined, number
from valuation.reports.content import model as m
from valuation.reports.content.study import study_document, value_headline
from valuation.studies.risk.sensitivity import INPUTS, Sensitivity, label
from valuation.studies.risk.targets import ALL_LIVES, WHOLE_NUMBER_KEYS, Target

_CAPTION = Text("What moves the value")
_CHANGE = Text("Change in value")
_ENDS = {"low": Text("Low step"), "high": Text("High step")}
# As many lines, or marks on an axis, as a chart can tell apart.
_MOST_STEPS_DRAWN = 5


def document(study: Sensitivity) -> m.Document:
    body: list[m.Part] = [
        *(_grid(study) if study.is_grid else _tornado(study)),
        m.on_page(Text("All else stays as in the assumptions below.")),
        m.Facts(study.remarks, "terms"),
    ]
    kind = Text("Sensitivity")
    return study_document(kind, study.base, value_headline(study.base), body, study.warnings)


def step_in_words(target: Target, value: float) -> Text:
    if target.is_rate:
        return RATE(value)
    if target.key in WHOLE_NUMBER_KEYS:
        return YEAR(value)
    if target.key == ALL_LIVES:
        return joined(["x", number(value, 2)])
    return number(value, 0 if abs(value) >= 1000 or value.is_integer() else 2)


def _short_label(name: str) -> str:
    """A chart has no room for a key with its label."""
    return label(name) if name in INPUTS else name


def _tornado(study: Sensitivity) -> Iterator[m.Part]:
    table, base = study.table, study.base.bridge()["value"]
    names = list(table.index)
    changes = {end: (table[f"value_{end}"] - base).round(2) for end in _ENDS}
    bars = m.Bars(
        m.Axis(_CHANGE, EUROS),
        [_short_label(name) for name in names],
        [(title, changes[end].tolist()) for end, title in _ENDS.items()],
    )
    alt = Text("The change in value at each input's low and high step, the largest first.")
    yield m.Chart("tornado", _CAPTION, bars, alt)
    columns = [m.Column(Text("Input"))]
    rows: list[list[m.Value]] = [[label(name)] for name in names]
    for end, title in _ENDS.items():
        columns += [m.Column(title, figures=True), m.Column(_CHANGE, EUROS)]
        for name, row in zip(names, rows, strict=True):
            row += [step_in_words(study.targets[name], float(table[end][name])), changes[end][name]]
    yield m.Table(columns, rows, _CAPTION)


def _grid(study: Sensitivity) -> Iterator[m.Part]:
    (first, down), (second, across) = study.targets.items()
    table = study.table
    caption = Text(
        "The value by {down:lower} (down) and {across:lower} (across)",
        down=label(first),
        across=label(second),
    )
    yield m.Chart("grid", _CAPTION, _lines(study), alt=caption)
    columns = [m.Column(step_in_words(across, float(step)), EUROS) for step in table.columns]
    rows = [
        [step_in_words(down, float(step)), *values]
        for step, values in zip(table.index, table.to_numpy().tolist(), strict=True)
    ]
    yield m.Table([m.Column(label(first)), *columns], rows, caption)


def _lines(study: Sensitivity) -> m.Plot:
    """A line for each step of the first input, or for some of them, against the second."""
    (first, down), (second, across) = study.targets.items()
    table = study.table.sort_index(axis=1)
    drawn = np.unique(np.linspace(0, len(table) - 1, _MOST_STEPS_DRAWN).round()).astype(int)
    lines = [
        m.Series(
            joined([step_in_words(down, float(step)), _short_label(first)]), table.columns, values
        )
        for step, values in zip(table.index[drawn], table.to_numpy()[drawn], strict=True)
    ]
    marked = table.columns[:: -(-len(table.columns) // _MOST_STEPS_DRAWN)]
    ticks = {float(step): step_in_words(across, float(step)) for step in marked}
    x = m.Axis(_short_label(second), NUMBER, ticks=ticks)
    return m.Plot(x, m.Axis(Text("Value"), EUROS), lines)
