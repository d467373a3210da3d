"""A failing case as scenario files, each with the figure that `valuation value` shows for it."""

import math
import textwrap
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import tomli_w

from valuation.engine.methods import METHODS
from valuation.messages import euros, percent
from valuation.reading.typed_numbers import toml_number
from valuation.studies.checks.outcome import Check, Outcome, Reading


@dataclass(frozen=True)
class Counterexample:
    name: str  # A name for the file.
    toml: str
    figure: str  # Its path in the output of `valuation value --json`.
    value: float


def counterexamples(name: str, check: Check, outcome: Outcome) -> tuple[Counterexample, ...]:
    """The failing case, and then the one that it is set against, if any."""
    found = []
    for reading, suffix in zip(outcome.readings, ("", "-reference"), strict=False):
        if math.isnan(value := _value(reading, outcome.draw)):
            reading = reading._replace(figure="npv")
            value = _value(reading, outcome.draw)
        trial = reading.trial
        what = reading.figure.replace("_", " ").replace("irr", "IRR").replace("npv", "NPV")
        shown = percent(value) if reading.figure in ("irr", "tariff_shock") else euros(value, 2)
        story = f"{outcome.case()} {outcome.sentence(check.unit)}"
        if suffix:
            story = f"What {name}.toml is set against."
        origin = "An invented case." if trial.run.lives else "Made from your scenario's own assets."
        comment = (
            f"{origin} {story} `valuation value` shows this under"
            f" {METHODS[trial.method]}: {' '.join(filter(None, (reading.party, what)))} {shown}."
        )
        title = f"{check.title}: {'reference' if suffix else 'counterexample'}"
        settings = {"format": 1, "name": title} | trial.settings(outcome.draw)
        lines = textwrap.fill(comment, 96, initial_indent="# ", subsequent_indent="# ")
        path = ".".join(filter(None, ("methods", trial.method, reading.party, reading.figure)))
        toml = f"{lines}\n{tomli_w.dumps(_as_toml(settings))}"
        found.append(Counterexample(f"{name}{suffix}.toml", toml, path, value))
    return tuple(found)


def _value(reading: Reading, draw: int) -> float:
    trial = reading.trial
    if reading.figure == "price":
        return float(trial.price[draw])
    if reading.figure == "tariff_shock":
        return float(trial.tariff_shock[draw])
    side = trial.side(reading.party)
    return float((side.irr if reading.figure == "irr" else side.position.npv(side.flows))[draw])


def _as_toml(item: Any) -> Any:
    """TOML has only text for keys, and whole numbers read better without a point."""
    if isinstance(item, dict):
        return {str(key): _as_toml(value) for key, value in item.items()}
    if isinstance(item, list | tuple):
        return [_as_toml(value) for value in item]
    if isinstance(item, float):
        return int(item) if item.is_integer() else Decimal(toml_number(item))
    return item
