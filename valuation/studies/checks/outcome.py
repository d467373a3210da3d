"""What one case of a check showed, and how that is put in words."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from valuation.appraisal.returns import PARTIES
from valuation.studies.checks.bench import Bench, Trial
from valuation.studies.checks.networks import Network
from valuation.text import Language, Text, euros, percent

Unit = Literal["points", "share", "euros"]
BEARERS = PARTIES | {"customers": Text("Customers")}
NO_SHOCK = Text("")
AS_WRITTEN = Text(", with the draft's own rates by year")


class Reading(NamedTuple):
    """A figure that `valuation value` shows for a trial's scenario."""

    trial: Trial
    figure: Literal["price", "irr", "npv", "tariff_shock"]
    party: str = ""


class Outcome(NamedTuple):
    network: Network
    draw: int
    shock: Text  # The end of the sentence that describes the case.
    gap: float  # From what would pass, in the check's unit; nan where an IRR is missing.
    fails: bool
    euros: float  # What the gap is worth at the handover.
    bearer: str
    finding: Text  # With {party}, and {0} and on for `figures`, which are in the check's unit.
    figures: tuple[float, ...]
    readings: tuple[Reading, ...]  # The case itself first, then any that it is set against.

    def case(self) -> Text:
        start = self.network.description(self.draw)
        return Text("{start}{shock}.", start=start, shock=self.shock)

    def sentence(self, unit: Unit) -> Text:
        def filled(language: Language) -> str:
            party = PARTIES.get(self.readings[0].party, NO_SHOCK).to(language).lower()
            figures = (_written(figure, unit, language) for figure in self.figures)
            return self.finding.to(language).format(*figures, party=party)

        return Text(filled("en"), filled("nl"))


def _written(figure: float, unit: Unit, language: Language) -> str:
    if math.isnan(figure):
        return Text("undefined").to(language)
    return euros(figure, 0, language) if unit == "euros" else percent(figure, 2, language)


@dataclass(frozen=True)
class Check:
    title: Text
    criterion: str
    unit: Unit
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


def shocked(english: str, dutch: str, rate: float) -> Text:
    """Both have {} for the rate."""
    written = f"{100 * rate:.4g}"
    return Text(f", {english.format(written)}", f", {dutch.format(written.replace('.', ','))}")
