"""The sliders. Each stands for a field of the form, and moves only a plain figure."""

from typing import Any, NamedTuple

from valuation.app.entries import Changes, at, handover_changes, handover_year, with_leegloop_start
from valuation.app.kavels import own_table
from valuation.app.typed import write_date
from valuation.appraisal.result import Result, appraisal_of
from valuation.base.messages import Text, percent

OVERRUN = "business_case.cost_overrun"
KEYS = (
    "regulation.wacc",
    "connections.leegloop",
    "connections.leegloop_from",
    "transfer_date",
    OVERRUN,
)
_YEARS_AHEAD = 60


class Slider(NamedTuple):
    """Rates are in percent, and the handover in years."""

    key: str
    label: Text
    words: str
    value: float
    low: float
    high: float
    step: float
    is_off: bool = False


def sliders(result: Result, *, of_a_plan: bool = False) -> list[Slider]:
    appraisal, connections = appraisal_of(result), result.scenario.connections
    first, year = int(appraisal.scope.rows.year.min()), appraisal.handover.year
    leegloop = _rate("connections.leegloop", Text("Leegloop"), connections.leegloop, 5)
    day, last = write_date(appraisal.handover.date), max(first + _YEARS_AHEAD, year + 10)
    start = connections.leegloop_start or year
    overrun = _rate(OVERRUN, Text("Cost overrun"), result.scenario.business_case.cost_overrun, 50)
    return [
        *([overrun._replace(step=1 if overrun.value % 1 == 0 else 0.1)] if of_a_plan else []),
        _rate("regulation.wacc", Text("WACC"), result.scenario.regulation.wacc, 12),
        leegloop,
        Slider(
            "connections.leegloop_from",
            Text("Leegloop starts after"),
            str(start),
            start,
            min(first, start),
            max(last, start),
            1,
            is_off=not connections.leegloop,
        ),
        Slider("transfer_date", Text("Handover", context="slider"), day, year, first, last, 1),
    ]


def _rate(key: str, label: Text, rate: object, high: float) -> Slider:
    if not isinstance(rate, float):
        return Slider(key, label, Text("by year"), 0, 0, high, 0.1, is_off=True)
    value = round(100 * rate, 6)
    return Slider(key, label, percent(rate, None), value, min(0, value), max(high, value), 0.1)


def slid(key: str, position: float, result: Result, settings: dict[str, Any]) -> Changes:
    """A kavel's own date or connections replace the general ones, so then those move."""
    handover, own = appraisal_of(result).handover, own_table(key, result.kavel, settings)
    if key == "transfer_date":
        return handover_changes(own, write_date(handover.in_year(int(position)).date))
    if key == "connections.leegloop_from":
        return {(*own, *key.split(".")): int(position)}
    return with_leegloop_start({(*own, *key.split(".")): round(position / 100, 6)}, settings)


def about_leegloop(before: dict[str, Any], after: dict[str, Any]) -> str:
    """Say that leegloop got a start, or that it keeps one which the handover has left behind."""
    (was, now), start = (at(each, ("connections",)) for each in (before, after)), ("leegloop_from",)
    if not at(now, ("leegloop",)) or not (year := at(now, start)):
        return ""
    is_given = not at(was, start) and at(was, ("leegloop",)) != at(now, ("leegloop",))
    if not is_given and not handover_year(before) == year != handover_year(after):
        return ""
    return Text(
        "Leegloop starts after {year}, also if the handover moves. You can change that year.",
        year=year,
    )
