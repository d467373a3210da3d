"""The values that a sensitivity gives an input, and the words for what they move."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text, joined
from valuation.engine.case import EXPECTED, Case
from valuation.engine.maintenance import expected_maintenance
from valuation.finance.arrays import Floats
from valuation.importers.timeline import ALWAYS
from valuation.settings.fields import to_number, to_rate
from valuation.settings.index import setting
from valuation.studies.risk.targets import (
    ALL_LIVES,
    DISCOUNT_RATE,
    LEEGLOOP,
    OVERRUN,
    WHOLE_NUMBER_KEYS,
    Target,
    can_hand_over_in,
    possible,
    refuse_impossible,
)

Steps = Sequence[float | str] | None

_MOST_STEPS = 50


def stepped(base: Appraisal, target: Target, given: Steps) -> tuple[Target, Floats]:
    """Without `given` steps, a yearly input moves in every year after the handover."""
    if target.entry is not None:
        in_use = _in_use(base, target)
        if given is None and target.path == target.key:
            target = replace(target, acts_on="future", base=in_use, entry=None)
        elif target.base is None:
            target = replace(target, base=in_use)
    return target, _default_steps(base, target) if given is None else _read(base, target, given)


def _in_use(base: Appraisal, target: Target) -> float | None:
    """Its value in the first year after the handover. A rate that is left open is the WACC."""
    case = base.case
    if _follows_locked_rates(base, target):
        rates = base.flows.base.rate[0, :, 0]
        gaws = np.abs(base.flows.base.gaw[0, :, case.transfer])
        if gaws.any():
            return round(float(np.average(rates, weights=gaws)), 12)
    values = _in_force(case, target.key)
    if values is None and target.is_rate:
        values = case.wacc
    if values is None:
        return None
    later = values[0, min(case.transfer + 1, values.shape[1] - 1) :]
    # What cannot fall below 0 has no step down from it, so the first year with more stands in.
    cannot_be_negative = target.key == LEEGLOOP or not target.is_rate
    return float(later[np.argmax(later != 0) if cannot_be_negative else 0])


def _in_force(case: Case, key: str) -> Floats | None:
    """Give a yearly input by period, with the allowance where that stands in for a plan."""
    return expected_maintenance(case) if key == EXPECTED else case.by_key(key)


def _follows_locked_rates(base: Appraisal, target: Target) -> bool:
    regulation = base.scenario.regulation
    is_open = target.key == DISCOUNT_RATE and regulation.discount_rate is None
    return is_open and regulation.wacc_basis == "at_investment"


def _read(base: Appraisal, target: Target, given: Sequence[float | str]) -> Floats:
    if isinstance(given, str) or not 0 < len(given) <= _MOST_STEPS:
        raise InputError(
            Text("expected a list of 1 to {most} values.", most=_MOST_STEPS),
            key=setting(target.path),
        )
    steps = []
    for step in given:
        try:
            steps.append(to_rate(step) if target.is_rate else to_number(step))
        except InputError as error:
            raise error.at(key=setting(target.path), found=step) from None
        refuse_impossible(base, target, steps[-1])
    return np.array(steps)


def _default_steps(base: Appraisal, target: Target) -> Floats:
    """Five steps around the base, less those that cannot be."""
    if target.base is None:
        raise InputError(
            Text("{key} has no value to vary around. Give its steps.", key=setting(target.path)),
            key=setting(target.path),
        )
    around = np.array([-1, -0.5, 0, 0.5, 1])
    if target.key in WHOLE_NUMBER_KEYS:
        steps = target.base + np.trunc(5 * around)
        if target.key != "transfer_year":
            return np.unique(np.clip(steps, 1, limits.LAST_YEAR))
        first = int(base.case.vintages.year[0])
        first += not can_hand_over_in(base, first)
        steps = np.unique(np.clip(steps, first, limits.LAST_YEAR))
        return steps[[can_hand_over_in(base, int(year)) for year in steps]]
    if target.is_rate:
        reach = {LEEGLOOP: 0.005, OVERRUN: 0.2}.get(target.key, 0.01)
        steps = np.round(target.base + reach * around, 12)
        steps = np.maximum(steps, 0) if target.key == LEEGLOOP else steps
    else:
        steps = target.base * (1 + (0.2 if target.acts_on == "lives" else 0.1) * around)
    return np.unique(steps[possible(base, target, steps)])


def what_moves(base: Appraisal, target: Target) -> Text:
    """Which years or rows a step or a draw of this input reaches."""
    if target.acts_on == "future":
        return joined([_what_moves_after_the_handover(base, target), _beside_a_plan(base, target)])
    if target.key == ALL_LIVES:
        return Text("Multiplies every life but a start-GAW's, from the year of investment.")
    if target.key == "transfer_year":
        return Text("Moves the handover.")
    if target.key == OVERRUN:
        return Text("Raises the investments in the scenario itself, and their replacements.")
    if target.category and (year := base.scenario.regulation.from_year):
        return Text("Replaces the value from {first} on.", first=year)
    if target.entry is None:
        return Text("Replaces the scenario's value.")
    holds = _what_an_entry_holds(base, target.key, target.entry)
    return joined([holds, _beside_a_plan(base, target)])


def _beside_a_plan(base: Appraisal, target: Target) -> Text | None:
    """Say how a plan changes the meaning of a step in maintenance."""
    work = base.case.plan
    if work is None or target.key not in (EXPECTED, "maintenance.allowance"):
        return None
    if target.key == EXPECTED and target.acts_on == "future":
        return Text("That includes the plan's maintenance, and the allowance where it stands in.")
    if not work.is_kind("maintenance").any():
        return Text("The plan has no maintenance, so where none is expected the allowance applies.")
    is_silent = work.is_silent & base.case.time.is_after_handover & base.flows.until_horizon
    if work.plan.ends is not None and is_silent.any():
        return Text(
            "After the plan ends in {ends}, maintenance costs at least the allowance.",
            ends=work.plan.ends,
        )
    return None


def _what_moves_after_the_handover(base: Appraisal, target: Target) -> Text:
    handover = base.handover
    year: int | Text = handover.words if handover.splits_year else handover.year
    if target.key == LEEGLOOP:
        start = base.scenario.connections.leegloop_start or handover.year
        year = start if start >= handover.year else year
    if _follows_locked_rates(base, target):
        return Text(
            "Every year after {year} moves by the same points, from the WACC that each investment"
            " earns. Low and high are means, weighted by GAW.",
            year=year,
        )
    if target.is_rate:
        moves = Text("Every year after {year} moves by the same points.", year=year)
    else:
        moves = Text("Every year after {year} moves by the same percentage.", year=year)
    case, own = base.case, _in_force(base.case, target.key)
    later = case.time.is_after_handover
    values = (case.wacc if own is None else own)[0, later]
    if len(set(values.tolist())) < 2:
        return moves
    shown = int(case.years[later][np.argmax(values == target.base)])
    return joined([moves, Text("The steps shown are those of {year}.", year=shown)])


def _what_an_entry_holds(base: Appraisal, key: str, entry: int) -> Text:
    if (steps := base.case.timelines.get(key)) is None and entry != ALWAYS:
        return Text("Replaces the amount of {entry}.", entry=entry)
    years = sorted(steps.entries) if steps else [ALWAYS]
    # The years before a table take its first entry, except for maintenance.
    from_the_start = entry == ALWAYS or (entry == years[0] and not key.startswith("maintenance."))
    last = next((year - 1 for year in years if year > entry), None)
    if from_the_start and last is None:
        return Text("Replaces the value in every year.")
    if last is None:
        return Text("Replaces the value from {first} on.", first=entry)
    if from_the_start:
        return Text("Replaces the value up to {last}.", last=last)
    return Text("Replaces the value from {first} to {last}.", first=entry, last=last)
