"""What moves the value: one input at a time (a tornado), or two together (a grid)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from valuation.appraisal.appraisal import Appraisal, appraise, naming_the_file, register_for
from valuation.appraisal.findings import warnings_of
from valuation.appraisal.study import Study
from valuation.base.errors import InputError
from valuation.base.messages import Text, joined, quoted
from valuation.finance.money import HALF_CENT
from valuation.settings.index import setting
from valuation.settings.scenario import Scenario
from valuation.studies.risk.draws import evaluate
from valuation.studies.risk.no_effect import OTHER_DATES, explain, no_effect
from valuation.studies.risk.steps import Steps, stepped, what_moves
from valuation.studies.risk.targets import (
    OVERRUN,
    Target,
    find_target,
    find_targets,
    with_leegloop_start,
)

# The tornado's inputs: their short name, key and label.
INPUTS = {
    "wacc": ("regulation.wacc", Text("WACC")),
    "discount_rate": ("regulation.discount_rate", Text("Discount rate")),
    "index": ("regulation.index", Text("Index")),
    "lives": ("lives", Text("Lives", context="short")),
    "leegloop": ("connections.leegloop", Text("Leegloop")),
    "maintenance": ("maintenance.expected", Text("Expected maintenance")),
    "transfer_year": ("transfer_year", Text("Transfer year")),
    "cost_overrun": (OVERRUN, Text("Cost overrun")),
}


@dataclass(frozen=True, eq=False)
class Sensitivity(Study):
    base: Appraisal
    targets: dict[str, Target]
    notes: dict[str, Text]
    is_grid: bool = False

    @property
    def moved(self) -> dict[str, Text]:
        """What each input's steps reach."""
        return {name: what_moves(self.base, target) for name, target in self.targets.items()}

    @property
    def remarks(self) -> list[tuple[Text, Text]]:
        """Each input's label, with what moved and then its note."""
        return [(label(n), joined([moved, self.notes.get(n)])) for n, moved in self.moved.items()]


def usual_inputs(base: Appraisal) -> dict[str, tuple[str, Text]]:
    """An overrun is among them only where the scenario gives one, be it 0."""
    has_overrun = "cost_overrun" in base.scenario.business_case.model_fields_set
    return {name: each for name, each in INPUTS.items() if each[0] != OVERRUN or has_overrun}


def label(name: str) -> Text:
    return INPUTS[name][1] if name in INPUTS else setting(name, alone=True)


def sensitivity(
    scenario: Scenario,
    ranges: Mapping[str, Steps] | None = None,
    register: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """The value at a low and a high step of each input, the largest swing first.

    Args:
        scenario: The base case.
        ranges: Gives an input its own (low, high), or adds one by its key's path. The inputs are
            wacc, discount_rate, index, lives, leegloop, maintenance and transfer_year, and
            cost_overrun if the scenario gives one.
        register: A DataFrame that takes the place of the scenario's register file.

    Returns:
        By input: its `key`, its `base`, `low` and `high` steps, then `value_low`, `value_high` and
        `swing` in euros, a `note` and what `moved`. The warnings are in `attrs["warnings"]`.
    """
    return tornado_study(scenario, ranges, register).frame()


def sensitivity_grid(
    scenario: Scenario, steps: Mapping[str, Steps], register: pd.DataFrame | None = None
) -> pd.DataFrame:
    """The value for each pair of steps of two inputs.

    Args:
        scenario: The base case.
        steps: Two inputs, named as for `sensitivity`. None means five steps around the base.
        register: A DataFrame that takes the place of the scenario's register file.

    Returns:
        The values in euros, with the first input down and the second across. `attrs` holds the
        "warnings", and "notes" on an input without effect.
    """
    return grid_study(scenario, steps, register).frame()


def tornado_study(
    scenario: Scenario,
    ranges: Mapping[str, Steps] | None = None,
    register: pd.DataFrame | None = None,
) -> Sensitivity:
    base = appraise(scenario, register_for(scenario, register))
    complete = with_leegloop_start(base)
    short_names = {key: name for name, (key, _) in INPUTS.items()}
    own = {short_names.get(name, name): steps for name, steps in (ranges or {}).items()}
    rows, targets, notes = {}, {}, {}
    for name, given in (dict.fromkeys(usual_inputs(base)) | own).items():
        with naming_the_file(scenario):
            target = find_target(complete, _path(name))
            if given is not None and len(given) != 2:
                raise InputError(
                    Text("{key}: expected two values, a low and a high one.", key=quoted(name)),
                    key=setting(target.path),
                )
            target, steps = stepped(complete, target, given)
            targets[name], steps = target, steps[[0, -1]]
            outcomes = evaluate(base, {target: steps})
        if note := explain(base, target, outcomes):
            notes[name] = note
        rows[name] = {
            "key": target.path,
            "base": np.nan if target.base is None else target.base,
            "low": steps[0],
            "high": steps[1],
            "value_low": outcomes.value[0],
            "value_high": outcomes.value[1],
            "swing": np.ptp([*outcomes.value, base.advised.value[0]]),
            "note": str(note or ""),
            "moved": str(what_moves(base, target)),
        }
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("input")
    table = table.sort_values("swing", ascending=False, kind="stable", key=lambda x: x.round(2))
    return Sensitivity(table, warnings_of(base), base, targets, notes)


def grid_study(
    scenario: Scenario, steps: Mapping[str, Steps], register: pd.DataFrame | None = None
) -> Sensitivity:
    if len(steps) != 2:
        raise InputError(
            Text("A grid needs two different inputs; found {count}.", count=len(steps))
        )
    base = appraise(scenario, register_for(scenario, register))
    complete = with_leegloop_start(base)
    first, second = steps
    with naming_the_file(scenario):
        found = find_targets(complete, [_path(first), _path(second)])
        rows, down = stepped(complete, found[0], steps[first])
        columns, across = stepped(complete, found[1], steps[second])
        pairs = np.meshgrid(down, across, indexing="ij")
        outcomes = evaluate(base, {rows: pairs[0].ravel(), columns: pairs[1].ravel()})
    values = outcomes.value.reshape(len(down), len(across))
    table = pd.DataFrame(values, pd.Index(down, name=first), pd.Index(across, name=second))
    targets, notes = {first: rows, second: columns}, {}
    for axis, (name, target) in enumerate(targets.items()):
        if target.key == "transfer_year":
            notes[name] = OTHER_DATES
        elif np.ptp(values, axis=axis).max() < HALF_CENT and values.shape[axis] > 1:
            notes[name] = no_effect(base, target)
    table.attrs["notes"] = {name: str(note) for name, note in notes.items()}
    return Sensitivity(table, warnings_of(base), base, targets, notes, is_grid=True)


def _path(name: str) -> str:
    return INPUTS[name][0] if name in INPUTS else name
