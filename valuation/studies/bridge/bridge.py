"""The bridge from one valuation to another. docs/dispute.md explains the choices."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

from valuation.appraisal.appraisal import Appraisal
from valuation.studies.bridge.differences import (
    ADJUSTMENT_KEYS,
    PLAN_KEYS,
    can_change_the_value,
    differing_keys,
    register_keys,
)
from valuation.studies.bridge.mixes import Mixes
from valuation.studies.bridge.shapley import inseparable, shapley_values

# Each further input doubles the number of valuations.
MOST_INPUTS = 10
# With more, these are grouped in turn, by the start of their keys. What is most often disputed
# comes last.
_THEMES = (
    ("business_case.",),
    ("register.", "assets", "regulation.residual_values", "regulation.start_gaw_replaces"),
    ("connections.leegloop",),
    ("connections.tariff_cap", "connections.price_year"),
    ("connections.planned", "connections.actual", "connections.max_ratio"),
    ("maintenance.backlog",),
    ("maintenance.plan", "maintenance.after_plan"),
    ("maintenance.allowance", "maintenance.expected", "maintenance.price_year", "maintenance.run_"),
    ("regulation.tariff", "regulation.index", "regulation.first_year", "conventions"),
    ("regulation.lives", "regulation.from_year"),
    ("connections.",),
    ("maintenance.",),
    ("regulation.wacc", "regulation.discount_rate"),
    ("regulation.",),
)

Bond = Literal["", "one_file", "inseparable", "many"]


@dataclass(frozen=True)
class Input:
    """One key, or several that change as one, with the reason for that."""

    keys: tuple[str, ...]
    bond: Bond = ""

    @property
    def name(self) -> str:
        return " + ".join(self.keys)


@dataclass(frozen=True, eq=False)
class Bridge:
    """The effects are in euros, largest first, and add up to the second value less the first."""

    sides: tuple[Appraisal, Appraisal]
    effects: dict[Input, float]

    @property
    def values(self) -> tuple[float, float]:
        first, second = (float(side.advised.value[0]) for side in self.sides)
        return first, second

    @property
    def keys(self) -> list[str]:
        return [key for one in self.effects for key in one.keys]


def bridge_between(first: Appraisal, second: Appraisal) -> Bridge:
    keys = list(filter(can_change_the_value, differing_keys((first, second))))
    inputs = [Input((key,)) for key in keys]
    for of_one_file in (register_keys(first, second, keys), PLAN_KEYS, ADJUSTMENT_KEYS):
        members = [one for one in inputs if one.keys[0] in of_one_file]
        inputs = _grouped(inputs, members, "one_file")
    for theme in _THEMES:
        if len(inputs) > MOST_INPUTS:
            inputs = _grouped(inputs, _starting_with(inputs, theme), "many")

    mixes = Mixes(first, second, keys)
    while tied := inseparable(len(inputs), _is_valid(mixes, inputs)):
        inputs = _grouped(inputs, [inputs[number] for number in tied], "inseparable")
    values = [mixes.value(_keys_in(mix, inputs)) for mix in range(1 << len(inputs))]
    effects = zip(inputs, shapley_values(values), strict=True)
    return Bridge((first, second), dict(sorted(effects, key=lambda pair: -abs(pair[1]))))


def _is_valid(mixes: Mixes, inputs: list[Input]) -> Callable[[int], bool]:
    return lambda mix: mixes.is_valid(_keys_in(mix, inputs))


def _keys_in(mix: int, inputs: list[Input]) -> frozenset[str]:
    return frozenset(key for at, one in enumerate(inputs) if mix >> at & 1 for key in one.keys)


def _starting_with(inputs: Iterable[Input], starts: tuple[str, ...]) -> list[Input]:
    return [one for one in inputs if any(key.startswith(starts) for key in one.keys)]


def _grouped(inputs: list[Input], members: list[Input], bond: Bond) -> list[Input]:
    """The inputs with one group in the place of these members."""
    if len(members) < 2:
        return inputs
    if any(one.bond == "many" for one in members):
        bond = "many"
    group = Input(tuple(key for one in members for key in one.keys), bond)
    return [group if one == members[0] else one for one in inputs if one not in members[1:]]
