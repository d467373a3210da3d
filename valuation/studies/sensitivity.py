"""What moves the value: one input at a time (a tornado), or two together (a grid)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from valuation import limits
from valuation.errors import InputError
from valuation.fields import to_number, to_rate
from valuation.finance.arrays import Floats
from valuation.inputs.scenario import Scenario
from valuation.studies.appraisal import Appraisal, appraise, naming_the_file, register_for
from valuation.studies.cautions import input_warnings
from valuation.studies.draws import evaluate
from valuation.studies.no_effect import explain, no_effect
from valuation.studies.study import Study
from valuation.studies.targets import (
    WHOLE_NUMBER_KEYS,
    Target,
    find_target,
    find_targets,
    possible,
    refuse_impossible,
)
from valuation.text import Text, quoted

# The tornado's inputs: their short name, key and label.
INPUTS = {
    "wacc": ("regulation.wacc", Text("WACC", "WACC")),
    "discount_rate": ("regulation.discount_rate", Text("Discount rate", "Discontovoet")),
    "index": ("regulation.index", Text("Index", "Index")),
    "lives": ("lives", Text("Lives", "Levensduren")),
    "leegloop": ("connections.leegloop", Text("Leegloop", "Leegloop")),
    "maintenance": ("maintenance.expected", Text("Expected maintenance", "Verwacht onderhoud")),
    "transfer_year": ("transfer_year", Text("Transfer year", "Jaar van overdracht")),
}
_MOST_STEPS = 50

Steps = Sequence[float | str] | None


@dataclass(frozen=True, eq=False)
class Sensitivity(Study):
    base: Appraisal
    targets: dict[str, Target]
    notes: dict[str, Text]


def label(name: str) -> Text:
    return INPUTS[name][1] if name in INPUTS else Text(name, name)


def sensitivity(
    scenario: Scenario,
    ranges: Mapping[str, Steps] | None = None,
    register: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """The value at a low and a high step of each input, the largest swing first.

    `ranges` gives an input its own (low, high), or adds one by its key's path.
    """
    return tornado_study(scenario, ranges, register).frame()


def sensitivity_grid(
    scenario: Scenario, steps: Mapping[str, Steps], register: pd.DataFrame | None = None
) -> pd.DataFrame:
    """The value for each pair of steps of two inputs. None means five steps around the base."""
    return grid_study(scenario, steps, register).frame()


def tornado_study(
    scenario: Scenario,
    ranges: Mapping[str, Steps] | None = None,
    register: pd.DataFrame | None = None,
) -> Sensitivity:
    base, warnings = _base(scenario, register)
    short_names = {key: name for name, (key, _) in INPUTS.items()}
    own = {short_names.get(name, name): steps for name, steps in (ranges or {}).items()}
    rows, targets, notes = {}, {}, {}
    for name, given in (dict.fromkeys(INPUTS) | own).items():
        with naming_the_file(scenario):
            target = targets[name] = _centred(base, find_target(base, _path(name)))
            if given is not None and len(given) != 2:
                raise InputError(f"{quoted(name)}: expected two values, a low and a high one.")
            steps = _steps(base, target, given)[[0, -1]]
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
        }
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("input")
    table = table.sort_values("swing", ascending=False, kind="stable", key=lambda x: x.round(2))
    return Sensitivity(table, warnings, base, targets, notes)


def grid_study(
    scenario: Scenario, steps: Mapping[str, Steps], register: pd.DataFrame | None = None
) -> Sensitivity:
    if len(steps) != 2:
        raise InputError(f"A grid needs two different inputs; found {len(steps)}.")
    base, warnings = _base(scenario, register)
    with naming_the_file(scenario):
        found = find_targets(base, [_path(name) for name in steps])
        targets = {name: _centred(base, target) for name, target in zip(steps, found, strict=True)}
        down, across = (_steps(base, targets[name], given) for name, given in steps.items())
        pairs = (axis.ravel() for axis in np.meshgrid(down, across, indexing="ij"))
        outcomes = evaluate(base, dict(zip(targets.values(), pairs, strict=True)))
    first, second = steps
    values = outcomes.value.reshape(len(down), len(across))
    table = pd.DataFrame(values, pd.Index(down, name=first), pd.Index(across, name=second))
    notes = {}
    for axis, (name, target) in enumerate(targets.items()):
        if np.ptp(values, axis=axis).max() < 0.005 and values.shape[axis] > 1:
            notes[name] = no_effect(base, target)
    return Sensitivity(table, warnings, base, targets, notes)


def _base(scenario: Scenario, register: pd.DataFrame | None) -> tuple[Appraisal, tuple[Text, ...]]:
    base = appraise(scenario, register_for(scenario, register))
    warnings = tuple(input_warnings(base))
    if base.scenario.connections.leegloop_start is None:
        base = base.with_changes({"connections.leegloop_from": base.scenario.transfer_year})
    return base, warnings


def _path(name: str) -> str:
    return INPUTS[name][0] if name in INPUTS else name


def _centred(base: Appraisal, target: Target) -> Target:
    """A rate that the scenario leaves open is the WACC, so it varies around that of year T + 1."""
    if target.base is None and target.is_rate:
        after = np.array([base.scenario.transfer_year + 1])
        return replace(target, base=float(base.case.timelines["regulation.wacc"].over(after)[0, 0]))
    return target


def _steps(base: Appraisal, target: Target, given: Steps) -> Floats:
    if given is None:
        return _default_steps(base, target)
    if isinstance(given, str) or not 0 < len(given) <= _MOST_STEPS:
        raise InputError(f"{quoted(target.path)}: expected a list of 1 to {_MOST_STEPS} values.")
    steps = []
    for step in given:
        try:
            steps.append(to_rate(step) if target.is_rate else to_number(step))
        except ValueError as error:
            raise InputError(f"{target.path} = {quoted(step)}: {error}.") from None
        refuse_impossible(base, target, steps[-1])
    return np.array(steps)


def _default_steps(base: Appraisal, target: Target) -> Floats:
    """Five steps around the base, less those that cannot be."""
    if target.base is None:
        raise InputError(f"{quoted(target.path)} has no value to vary around. Give its steps.")
    around = np.array([-1, -0.5, 0, 0.5, 1])
    if target.key in WHOLE_NUMBER_KEYS:
        steps = target.base + np.trunc(5 * around)
        lowest = base.case.vintages.year[0] if target.key == "transfer_year" else 1
        return np.unique(np.clip(steps, lowest, limits.LAST_YEAR))
    if target.is_rate:
        reach = 0.005 if "leegloop" in target.key else 0.01
        steps = np.round(target.base + reach * around, 12)
        steps = np.maximum(steps, 0) if "leegloop" in target.key else steps
    else:
        steps = target.base * (1 + (0.2 if target.acts_on == "lives" else 0.1) * around)
    return np.unique(steps[possible(base, target, steps)])
