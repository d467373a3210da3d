"""The report's sensitivity table: the quick part of `valuation sensitivity`."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.base.errors import InputError
from valuation.base.messages import EUROS, Text, all_of, euros, joined, number
from valuation.engine.case import BACKLOG
from valuation.finance.arrays import Floats
from valuation.reports.content import model as m
from valuation.reports.content.sensitivity import step_in_words
from valuation.studies.risk.draws import evaluate
from valuation.studies.risk.no_effect import explain
from valuation.studies.risk.sensitivity import usual_inputs
from valuation.studies.risk.steps import stepped, what_moves
from valuation.studies.risk.targets import ALL_LIVES, find_target, with_leegloop_start

# Other lives take every cohort through every year again; the other inputs work on their sums.
_MOST_COHORTS = 2_000


_ACTUAL = "connections.actual"
_MORE_INPUTS = (
    (_ACTUAL, Text("Actual connections")),
    ("maintenance.allowance", Text("Maintenance allowance")),
    (BACKLOG, Text("Backlog")),
)
_BACKLOG_STEPS = np.array([0.5, 1.5])


class _Swing(NamedTuple):
    label: Text
    steps: list[Text]
    changes: Floats
    remark: str = ""


def chapter(appraisal: Appraisal) -> Iterator[m.Part]:
    swings, idle, failed = [], [], []
    for key, label in (*usual_inputs(appraisal).values(), *_MORE_INPUTS):
        if key == "transfer_year":  # Another date is another valuation.
            continue
        if (swing := _swing(appraisal, key, label)) is None:
            failed.append(label)
        elif np.abs(swing.changes).max() < 0.5:
            idle.append(label)
        else:
            swings.append(swing)
    swings.sort(key=lambda swing: -np.ptp([0, *swing.changes]))
    yield Text(
        "How the value of {value} changes when one input moves and all else stays the same. The"
        " steps are illustrations, and say nothing about what is likely.",
        value=euros(appraisal.bridge()["value"]),
    )
    yield _table(swings)
    remarks = [
        Text(
            "A rate moves by the same points, and an amount by the same percentage, in every year"
            " after the handover. The steps shown are those of the first such year."
        )
    ]
    if idle:
        remarks.append(Text("Without effect here: {inputs}.", inputs=_named(idle)))
    if failed:
        remarks.append(Text("Not calculated for this report: {inputs}.", inputs=_named(failed)))
    yield m.Note(joined(remarks))


def _swing(appraisal: Appraisal, key: str, label: Text) -> _Swing | None:
    """None if it is slow or impossible, as when longer lives outrun a series of rates."""
    if key == ALL_LIVES and len(appraisal.case.vintages.cohorts.year) > _MOST_COHORTS:
        return None
    if key == BACKLOG:  # Of the scenario and the plan together. The value is linear in it.
        return _Swing(
            label, _factors(_BACKLOG_STEPS), (_BACKLOG_STEPS - 1) * appraisal.advised.backlog
        )
    try:
        base = _with_connections(appraisal) if key == _ACTUAL else appraisal
        complete = with_leegloop_start(base)
        target, steps = stepped(complete, find_target(complete, key), None)
        if not len(steps):
            return None
        steps = steps[[0, -1]]
        outcomes = evaluate(base, {target: steps})
    except InputError:
        return None
    if not np.isfinite(outcomes.value).all():
        return None
    words = [step_in_words(target, step) for step in steps.tolist()]
    if base is not appraisal:
        words = _factors(steps / (target.base or 1))
    moves = what_moves(base, target) if target.acts_on != "future" else None
    remark = joined([moves, explain(base, target, outcomes)])
    return _Swing(label, words, outcomes.value - base.advised.value[0], remark)


def _with_connections(appraisal: Appraisal) -> Appraisal:
    """Where no actual connections are given, they are the planned ones, however many."""
    connections = appraisal.scenario.connections
    if connections.actual is not None:
        return appraisal
    planned = connections.planned or 1000
    return appraisal.with_changes({"connections.planned": planned, _ACTUAL: planned})


def _factors(steps: Floats) -> list[Text]:
    return [joined(["x", number(step, 2)]) for step in steps.tolist()]


def _table(swings: list[_Swing]) -> m.Table:
    change = m.Column(Text("Change in value"), EUROS)
    low, high = (m.Column(title, figures=True) for title in (Text("Low step"), Text("High step")))
    rows = []
    for swing in swings:
        row: list[m.Value | m.Cell] = [m.Cell(swing.label, swing.remark)]
        for step, effect in zip(swing.steps, swing.changes.tolist(), strict=True):
            row += [step, effect]
        rows.append(row)
    return m.Table(
        [m.Column(Text("Input")), low, change, high, change], rows, Text("What moves the value")
    )


def _named(labels: list[Text]) -> Text:
    return all_of(Text("{label:lower}", label=label) for label in labels)
