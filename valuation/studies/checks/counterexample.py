"""A failing case as scenario files, each with the figure that `valuation value` shows for it."""

import math
import textwrap
from dataclasses import dataclass

import tomli_w

from valuation.appraisal.appraisal import appraise
from valuation.appraisal.findings import result_warnings
from valuation.appraisal.returns import PARTIES
from valuation.base.findings import questions_among, still_open
from valuation.base.messages import Computed, Language, Text, euros, joined, percent
from valuation.engine.methods import METHODS
from valuation.settings.scenario import Scenario
from valuation.settings.scenario_file import as_toml
from valuation.studies.checks.networks import Settings
from valuation.studies.checks.outcome import Check, Measurement, Outcome

_ON_PURPOSE = Text("Part of the case that the check tries")


@dataclass(frozen=True)
class Counterexample:
    """A scenario on which a check fails, or the one that it is set against.

    Attributes:
        name: A name for the file.
        toml: The file's text.
        figure: The path, in the output of `valuation value --json`, of the figure to look at.
        value: That figure: euros, or a rate as a fraction.
    """

    name: str
    toml: Text
    figure: str
    value: float


def counterexamples(name: str, check: Check, outcome: Outcome) -> tuple[Counterexample, ...]:
    """The failing case, and then the one that it is set against, if any."""
    found = []
    for reading, suffix in zip(outcome.readings, ("", "-reference"), strict=False):
        if math.isnan(value := _value(reading, outcome.draw)):
            reading = reading._replace(figure="npv")
            value = _value(reading, outcome.draw)
        trial = reading.trial
        story = outcome.in_words(check.unit)
        title = Text("{check}: counterexample", check=check.title)
        if suffix:
            story = Text("What {name}.toml is set against.", name=name)
            title = Text("{check}: reference", check=check.title)
        origin = Text("Made from your scenario's own assets.")
        if trial.run.lives:
            origin = Text("An invented case.")
        where = Text(
            "`valuation value` shows this under {method}: {figure}.",
            method=METHODS[trial.method],
            figure=_named(reading, value),
        )
        settings = trial.settings(outcome.draw)
        toml = Computed(_file, joined([origin, story, where]), title, settings, _asked(settings))
        path = ".".join(filter(None, ("methods", trial.method, reading.party, reading.figure)))
        found.append(Counterexample(f"{name}{suffix}.toml", toml, path, value))
    return tuple(found)


def _named(reading: Measurement, value: float) -> Text:
    if reading.figure == "price":
        return Text("price {amount}", amount=euros(value, 2))
    if reading.figure == "tariff_shock":
        return Text("tariff shock {rate}", rate=percent(value))
    party = PARTIES[reading.party]
    if reading.figure == "irr":
        return Text("{party:lower} IRR {rate}", party=party, rate=percent(value))
    return Text("{party:lower} NPV {amount}", party=party, amount=euros(value, 2))


def _asked(settings: Settings) -> tuple[str, ...]:
    """List what `valuation value` would ask about the result. The check has settled all of that."""
    accept: dict[str, str] = {}
    while True:
        # With one choice closed, the others may matter together.
        appraisal = appraise(Scenario.model_validate(settings | {"accept": accept}))
        if not (asked := questions_among(still_open(result_warnings(appraisal, {}), accept))):
            return tuple(accept)
        accept |= {question.about: _ON_PURPOSE for question in asked}


def _file(
    comment: Text, title: Text, settings: Settings, asked: tuple[str, ...], language: Language
) -> str:
    lines = textwrap.fill(comment.to(language), 96, initial_indent="# ", subsequent_indent="# ")
    whole = {"format": 1, "name": title.to(language)} | settings
    if asked:
        whole["accept"] = dict.fromkeys(asked, _ON_PURPOSE.to(language))
    return f"{lines}\n{tomli_w.dumps(as_toml(whole))}"


def _value(reading: Measurement, draw: int) -> float:
    trial = reading.trial
    if reading.figure == "price":
        return float(trial.price[draw])
    if reading.figure == "tariff_shock":
        return float(trial.tariff_shock[draw])
    side = trial.side(reading.party)
    return float((side.irr if reading.figure == "irr" else side.position.npv(side.flows))[draw])
