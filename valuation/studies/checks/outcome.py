"""What one case of a check showed, and how that is put in words."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from valuation.appraisal.returns import PARTIES
from valuation.base.messages import Text, euros, joined, percent, plural
from valuation.studies.checks.bench import Bench, Trial
from valuation.studies.checks.networks import Network

GapUnit = Literal["points", "share", "euros"]
# What a case showed, from the party, the figure that was found and the one that it should be.
Sentence = Callable[[Text, Text, Text], Text]
NO_SHOCK = Text("")
AS_WRITTEN = Text("with the draft's own rates by year")


class Measurement(NamedTuple):
    """A figure that `valuation value` shows for a trial's scenario."""

    trial: Trial
    figure: Literal["price", "irr", "npv", "tariff_shock"]
    party: str = ""


class Outcome(NamedTuple):
    network: Network
    draw: int
    shock: Text  # The clauses that end the description of the case.
    gap: float  # From what would pass, in the check's unit; nan where an IRR is missing.
    fails: bool
    euros: float  # What the gap is worth at the handover.
    bearer: str
    sentence: Sentence
    figures: tuple[float, float]  # What was found and what it should be, in the check's unit.
    readings: tuple[Measurement, ...]  # The case itself first, then any that it is set against.

    def in_words(self, unit: GapUnit) -> Text:
        """The case, and what it showed."""
        case = joined([self.network.description(self.draw), self.shock], ", ")
        party = PARTIES.get(self.readings[0].party, Text(""))
        found, due = (_written(figure, unit) for figure in self.figures)
        return Text("{case}. {sentence}", case=case, sentence=self.sentence(party, found, due))


def _written(figure: float, unit: GapUnit) -> Text:
    if math.isnan(figure):
        return Text("undefined")
    return euros(figure) if unit == "euros" else percent(figure)


@dataclass(frozen=True)
class Check:
    title: Text
    criterion: str
    unit: GapUnit
    passes_when: Text
    cases: Callable[[Bench], Iterator[Outcome]]
    without_cases: Text


def worst_of(outcomes: Iterable[Outcome]) -> Outcome | None:
    """A failure before a pass, and a gap that can be measured before one that cannot."""

    def rank(outcome: Outcome) -> tuple[bool, bool, float]:
        measured = not math.isnan(outcome.gap)
        # Rounded, so that of equal gaps the first and simplest case stays.
        return (
            outcome.fails,
            measured,
            float(f"{abs(outcome.gap if measured else outcome.euros):.6g}"),
        )

    return max(outcomes, key=rank, default=None)


def other(party: str) -> str:
    return "transferee" if party == "transferor" else "transferor"


def in_points(rate: float) -> Text:
    return plural("{count} point", "{count} points", round(100 * rate, 6))
