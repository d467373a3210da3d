"""The readings that a scenario leaves open, each valued both ways. Method: Open choices."""

import tomllib
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from importlib.resources import files
from typing import NamedTuple
from weakref import WeakKeyDictionary

from valuation.appraisal.answers import difference
from valuation.appraisal.appraisal import Appraisal
from valuation.base.errors import InputError
from valuation.base.findings import Answer, Question, ask, is_accepted
from valuation.base.messages import Text, euros, joined
from valuation.base.toml_lines import path_of
from valuation.engine.case import value_at
from valuation.engine.regimes import LINEAR, regime_of
from valuation.settings.index import setting

_MATTERS, _AT_LEAST = 0.02, 1_000  # Of the GAW, and in euros.
NEVER_ASKED = "regulation.first_year"


class OpenChoice(NamedTuple):
    """A key that the scenario leaves open, and that has another defensible reading.

    Attributes:
        about: The key.
        other: Its other reading.
        effect: The value under that reading less this one's; None if it cannot be valued.
    """

    about: str
    other: object
    effect: float | None


class Reading(NamedTuple):
    """A value for the key, and what it means. None is a default that cannot be stated."""

    value: object
    words: Text


class Readings(NamedTuple):
    why: Text
    taken: Reading
    other: Reading


def matters(effect: float, appraisal: Appraisal) -> bool:
    return abs(effect) > max(_MATTERS * abs(appraisal.gaw), _AT_LEAST)


@cache
def first_regulated_year() -> int:
    facts = tomllib.loads((files("valuation.data") / "regulation.toml").read_text("utf-8"))
    return int(facts["first_year_of_cost_based_tariffs"])


def _from_year(appraisal: Appraisal) -> Readings | None:
    rules, year = appraisal.scenario.regulation, first_regulated_year()
    vintages = appraisal.case.vintages
    first = min(each.year.min() for each in (vintages.cohorts, vintages.replaced) if each)
    if first >= year or not (rules.lives or regime_of(rules.tariff) is not LINEAR):
        return None
    return Readings(
        Text(
            "The tariff regime and standard lives now reach back to each asset's first year, before"
            " there were cost-based tariffs. That can revive GAW which customers have repaid."
        ),
        Reading(None, Text("The rules hold from each asset's first year")),
        Reading(year, Text("The rules hold from {year}", year=year)),
    )


def _max_ratio(appraisal: Appraisal) -> Readings | None:
    case = appraisal.case
    if case.actual_connections is None or case.planned_connections is None:
        return None
    is_over = case.actual_connections > case.planned_connections
    if not (is_over & case.time.is_after_handover & appraisal.flows.until_horizon).any():
        return None
    return Readings(
        Text(
            "After the handover there are more connections than the tariffs assume, and the seller"
            " is paid for them. That is right for extra customers on the network as it stands, but"
            " not for those of an extension."
        ),
        Reading(None, Text("They are extra customers on the network as it stands")),
        Reading(1, Text("No more connections count than the tariffs assume")),
    )


def _leegloop_from(appraisal: Appraisal) -> Readings | None:
    connections, year = appraisal.scenario.connections, appraisal.handover.year
    if not connections.leegloop or connections.leegloop_start in (None, year):
        return None
    return Readings(
        Text("Leegloop starts where the table of actual connections ends, not at the handover."),
        _leaving_after(connections.leegloop_start or year),
        _leaving_after(year),
    )


def _leaving_after(year: int) -> Reading:
    return Reading(year, Text("Customers leave after {year}", year=year))


def _price_year_of_cap(appraisal: Appraisal) -> Readings | None:
    if appraisal.scenario.connections.tariff_cap is None:
        return None
    year = appraisal.handover.year
    return Readings(
        Text("The tariff cap has no price level, so it does not rise with inflation."),
        Reading(None, Text("The cap is nominal")),
        Reading(year, Text("The cap is in prices of {year}", year=year)),
    )


def _has_maintenance(appraisal: Appraisal) -> bool:
    maintenance = appraisal.scenario.maintenance
    return bool(maintenance.allowance or maintenance.expected or maintenance.plan)


def _price_year_of_maintenance(appraisal: Appraisal) -> Readings | None:
    if not _has_maintenance(appraisal):
        return None
    year = (appraisal.plan and appraisal.plan.price_year) or appraisal.handover.year
    return Readings(
        Text("Maintenance has no price level, so its amounts do not rise with inflation."),
        Reading(None, Text("The amounts for maintenance are nominal")),
        Reading(year, Text("Maintenance is in prices of {year}", year=year)),
    )


def _run_off(appraisal: Appraisal) -> Readings | None:
    if not _has_maintenance(appraisal):
        return None
    return Readings(
        Text(
            "The allowance and the cost of maintenance shrink as assets are written off, although"
            " such assets may still need the work."
        ),
        Reading(True, Text("Maintenance shrinks as assets are written off")),
        Reading(False, Text("Maintenance counts in full up to the last tariff")),
    )


def _after_plan(appraisal: Appraisal) -> Readings | None:
    work = appraisal.case.plan
    if work is None or work.plan.ends is None or work.plan.ends >= appraisal.horizon:
        return None
    readings = {
        "allowance": Text("After the plan, maintenance costs the allowance"),
        "mean": Text("After the plan, maintenance costs the plan's yearly mean"),
    }
    taken = Reading(work.after_plan, readings.pop(work.after_plan))
    why = Text(
        "The maintenance plan ends in {ends}, and the tariffs run to {horizon}.",
        ends=work.plan.ends,
        horizon=appraisal.horizon,
    )
    return Readings(why, taken, Reading(*readings.popitem()))


def _backlog_done(appraisal: Appraisal) -> Readings | None:
    backlog, year = appraisal.scenario.maintenance.backlog, appraisal.handover.year
    if not (past := sum(amount for dated, amount in backlog.items() if dated <= year)):
        return None
    return Readings(
        Text(
            "Backlog of {amount} is dated {year} or earlier. What falls before the handover counts"
            " as done and paid by the transferor.",
            amount=euros(past),
            year=year,
        ),
        Reading(True, Text("The backlog up to the handover has been done")),
        Reading(False, Text("The backlog is still to be done")),
    )


def _first_year(_: Appraisal) -> Readings:
    return Readings(
        Text("Books differ in what they write off in an asset's first year."),
        Reading("next", Text("Depreciation starts the year after the investment")),
        Reading("half", Text("The year of investment counts for half")),
    )


# Each key with its readings, or None where the scenario does not raise the matter. No key here may
# change which rows count, since its other reading is valued on the same rows.
CHOICES: dict[str, Callable[[Appraisal], Readings | None]] = {
    "regulation.from_year": _from_year,
    "connections.max_ratio": _max_ratio,
    "connections.leegloop_from": _leegloop_from,
    "connections.price_year": _price_year_of_cap,
    "maintenance.price_year": _price_year_of_maintenance,
    "maintenance.run_off": _run_off,
    "maintenance.after_plan": _after_plan,
    "maintenance.backlog_done": _backlog_done,
    NEVER_ASKED: _first_year,
}
_KNOWN: WeakKeyDictionary[Appraisal, dict[str, tuple[Readings, float | None]]] = WeakKeyDictionary()


def valued_both_ways(appraisal: Appraisal) -> dict[str, tuple[Readings, float | None]]:
    """Give each open key its readings, and the effect of the other one."""
    if appraisal not in _KNOWN:
        _KNOWN[appraisal] = {
            key: (readings, _effect(appraisal, key, readings.other.value))
            for key, readings_of in CHOICES.items()
            if not _is_stated(appraisal, key) and (readings := readings_of(appraisal))
        }
    return _KNOWN[appraisal]


def open_choices(appraisal: Appraisal) -> tuple[OpenChoice, ...]:
    found = valued_both_ways(appraisal).items()
    return tuple(OpenChoice(key, each.other.value, effect) for key, (each, effect) in found)


def _is_stated(appraisal: Appraisal, key: str) -> bool:
    table, name = key.split(".")
    is_given = name in getattr(appraisal.scenario, table).model_fields_set
    return is_given and value_at(appraisal.scenario, key) is not None


def _effect(appraisal: Appraisal, key: str, other: object) -> float | None:
    try:
        return difference(appraisal.on_the_same_rows(key, other), appraisal)
    except InputError:
        return None


def asked_choices(appraisal: Appraisal) -> list[OpenChoice]:
    """List the choices that matter, alone or together, and those that `[accept]` has closed."""
    choices = [each for each in open_choices(appraisal) if each.about != NEVER_ASKED]
    closed = [each for each in choices if is_accepted(each.about, appraisal.scenario.accept)]
    still_open = [each for each in choices if each not in closed]
    asked = [each for each in still_open if matters(each.effect or 0, appraisal)]
    return [*closed, *(asked or _together(still_open, appraisal))]


def _together(choices: Sequence[OpenChoice], appraisal: Appraisal) -> Iterator[OpenChoice]:
    for sign in (1, -1):
        effects = {each.about: max(sign * (each.effect or 0), 0) for each in choices}
        if matters(sum(effects.values()), appraisal):
            yield max(choices, key=lambda each: effects[each.about])


def about_open_choices(appraisal: Appraisal) -> Iterator[Text]:
    """Ask about each choice that matters. Fakton's conventions have made those choices already."""
    for choice in asked_choices(appraisal):
        question = _question(choice, appraisal)
        is_closed = is_accepted(choice.about, appraisal.scenario.accept)
        yield question.sentence if appraisal.case.like_fakton and not is_closed else question


def _question(choice: OpenChoice, appraisal: Appraisal) -> Question:
    key, value = choice.about, float(appraisal.advised.value[0])
    (why, taken, other), effect = valued_both_ways(appraisal)[key]
    both = Text(
        "Now it is assumed that {taken:lower}, which gives {value}. The other"
        " reading is that {other:lower}, which gives {amount}. The setting {key}"
        " decides.",
        value=euros(value),
        other=other.words,
        amount=euros(None if effect is None else value + effect),
        key=setting(key),
        taken=taken.words,
    )
    others = None
    if not matters(effect or 0, appraisal) and not is_accepted(key, appraisal.scenario.accept):
        others = Text("That is little, but the open choices matter together.")
    as_taken = {path_of("accept", key): taken.words} if taken.value is None else {key: taken.value}
    answers = [
        Answer(other.words, {key: other.value}).worth(effect),
        Answer(taken.words, as_taken).worth(0.0),
    ]
    return ask(joined([why, both, others]), key, effect, answers)
