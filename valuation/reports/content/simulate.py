"""A simulation: the chance of missing the hurdle rate, and how value and return are spread."""

from collections.abc import Iterator

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import (
    EUROS,
    RATE,
    YEAR,
    Text,
    Unit,
    euros,
    exact,
    joined,
    percent,
    plural,
)
from valuation.finance.arrays import Floats
from valuation.reports.content import model as m
from valuation.reports.content.study import study_document
from valuation.reports.labels import FIGURES
from valuation.settings.index import setting
from valuation.studies.business_case.funding_gap import covered_by_tariffs
from valuation.studies.business_case.investment import investor_npv
from valuation.studies.risk.simulation import Simulation, base_of
from valuation.studies.risk.targets import WHOLE_NUMBER_KEYS, find_target

_STATISTICS = {
    "mean": Text("Mean"),
    "p5": Text("5th percentile"),
    "p50": Text("Median"),
    "p95": Text("95th percentile"),
}
_DISTRIBUTIONS = {
    "uniform": Text("Uniform (low; high)"),
    "triangular": Text("Triangular (low; mode; high)"),
    "normal": Text("Normal (mean; deviation)"),
    "discrete": Text("Discrete"),
}
_CLASSES = 41
# A few far draws would press the rest into one class, so this share joins each outer class.
_TAIL = 0.001


def document(simulation: Simulation) -> m.Document:
    base = base_of(simulation)
    body: list[m.Part] = [
        _summary(simulation),
        m.Table(
            [m.Column(Text("Transfer year"), YEAR), m.Column(Text("Price"), EUROS)],
            list(simulation.price_by_year.items()),
            remark=Text(
                "Each price is in euros of its own year. The figures for the value mix those years."
            ),
        ),
        m.on_page(lambda: _charts(simulation), _inputs(base)),
        m.Facts(
            [(setting(path, alone=True), moved) for path, moved in simulation.moved.items()],
            "terms",
        ),
    ]
    kind = Text("Monte Carlo simulation")
    headline = _headline(simulation)
    if "funding_gap" in simulation.summary:
        chance = Text("{label}: {figure}.", label=headline.label, figure=headline.figure)
        aside = joined([chance, headline.remark])
        headline, *first = _funding_gap(simulation)
        body[:0] = [*first, aside]
    return study_document(kind, base, headline, body, simulation.warnings)


def _funding_gap(simulation: Simulation) -> tuple[m.Headline, m.Table, m.Part]:
    """An overrun raises the residual value, so its cost shows only in the investor's gap."""
    gap, base = simulation.summary["funding_gap"], max(0.0, -investor_npv(base_of(simulation)))
    remark = Text(
        "It is {base} in the base case, and over {high} in one draw in twenty.",
        base=euros(base),
        high=euros(gap["p95"]),
    )
    columns = [
        m.Column(),
        m.Column(FIGURES["funding_gap"], EUROS),
        m.Column(Text("Sampling error"), EUROS),
    ]
    rows = [[name, gap[key], gap[f"{key}_error"]] for key, name in _STATISTICS.items()]
    covered = covered_by_tariffs(base_of(simulation)) if not gap["p95"] else []
    headline = m.Headline(Text("The mean funding gap"), euros(gap["mean"]), remark)
    return headline, m.Table(columns, rows), joined(covered)


def _headline(simulation: Simulation) -> m.Headline:
    if simulation.price_by_year:
        paid = Text("If it pays the base case's value in the drawn year.")
    else:
        paid = Text("If it pays the base case's {price}.", price=euros(simulation.price))
    error = Text("Sampling error {error}.", error=percent(simulation.chance_below_hurdle_error, 1))
    return m.Headline(
        Text("The transferee's chance of missing the hurdle rate"),
        percent(simulation.chance_below_hurdle, 1),
        joined([paid, error]),
    )


def _summary(simulation: Simulation) -> m.Table:
    value, irr = simulation.summary["value"], simulation.summary["transferee_irr"]
    columns = [
        m.Column(),
        m.Column(Text("Value"), EUROS),
        m.Column(Text("Sampling error"), EUROS),
        m.Column(Text("IRR transferee"), RATE),
        m.Column(Text("Sampling error"), Unit("percent", 3)),
    ]
    rows = [
        [name, value[key], value[f"{key}_error"], irr[key], irr[f"{key}_error"]]
        for key, name in _STATISTICS.items()
    ]
    caption = plural(
        "{count} draw, with seed {seed}",
        "{count} draws, with seed {seed}",
        len(simulation.draws),
        seed=simulation.seed,
    )
    remark = Text("A sampling error is one standard error; four times the draws halve it.")
    return m.Table(columns, rows, caption, remark)


def _charts(simulation: Simulation) -> Iterator[m.Chart]:
    values = simulation.draws["value"].dropna().to_numpy()
    yield _histogram(
        "value",
        Text("The distribution of the value"),
        m.Axis(Text("Value"), EUROS),
        _classes(values, narrowest=1 + 1e-6 * abs(np.quantile(values, 1 - _TAIL))),
        m.Mark(Text("The base case"), simulation.price),
    )
    if len(returns := simulation.draws["transferee_irr"].dropna().to_numpy()):
        case = base_of(simulation).case
        hurdle = float(case.hurdle_rate[0, min(case.transfer + 1, len(case.years) - 1)])
        yield _histogram(
            "transferee_irr",
            Text("The distribution of the transferee's return"),
            m.Axis(Text("IRR"), RATE),
            _classes(returns, narrowest=0.001),
            m.Mark(Text("The base case's hurdle rate"), hurdle),
        )


def _classes(figures: Floats, narrowest: float) -> m.Series:
    """The share of the draws in each class, at the class's middle."""
    low, high = np.quantile(figures, [_TAIL, 1 - _TAIL])
    margin = max(narrowest - (high - low), 0)
    reach = (low - margin, high + margin)
    counts, edges = np.histogram(np.clip(figures, low, high), _CLASSES, reach)
    return m.Series("", (edges[:-1] + edges[1:]) / 2, counts / len(figures), "steps")


def _histogram(key: str, caption: Text, axis: m.Axis, classes: m.Series, mark: m.Mark) -> m.Chart:
    return m.Chart(
        key,
        caption,
        m.Plot(axis, m.Axis(Text("Of the draws"), RATE), [classes], [mark]),
        alt=Text("A histogram of the draws, with a line at {mark}.", mark=axis.unit(mark.value)),
        remark=Text(
            "The outer classes also hold the furthest {share} of the draws.",
            share=percent(_TAIL, 1),
        ),
    )


def _inputs(base: Appraisal) -> m.Table:
    titles = [Text("Setting"), Text("Distribution"), Text("Values"), Text("Probabilities")]
    rows = [
        [
            setting(path, alone=True),
            _DISTRIBUTIONS[drawn.kind],
            joined((_figure(base, path, x) for x in drawn.parameters), "; "),
            joined(map(exact, drawn.probabilities or ()), "; "),
        ]
        for path, drawn in base.scenario.uncertainty.items()
    ]
    caption = Text("The uncertain inputs, drawn independently")
    return m.Table([m.Column(title) for title in titles], rows, caption)


def _figure(base: Appraisal, path: str, figure: float) -> Text:
    if path in WHOLE_NUMBER_KEYS:
        return YEAR(figure)
    return percent(figure, None) if find_target(base, path).is_rate else exact(figure)
