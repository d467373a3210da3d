"""Where a negotiation stands: what each point is worth, and the gap that remains."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from valuation.appraisal.appraisal import Appraisal, appraise
from valuation.base.errors import InputError
from valuation.base.messages import Language
from valuation.finance.money import HALF_CENT
from valuation.importers.opening import how_it_is_read, open_register
from valuation.studies.negotiation.joint import OURS, THEIRS, Settlement, joint_scenario
from valuation.studies.negotiation.points import Differences, Point, Sides, merged

Settled = Mapping[Point, Settlement]
_FIRST = {"register.kavel", "transfer_year", "transfer_date"}


@dataclass(frozen=True, eq=False)
class Progress:
    """A negotiation after some points were settled. Amounts are euros at the handover.

    `ours` and `theirs` are the values with the open points as each side has them. An effect is
    None where a point cannot be valued apart. Those of the settled points lead from our own value
    to `ours`, and those of the open ones from there to `theirs`.
    """

    negotiation: "Negotiation"
    settled: Settled
    joint: Appraisal  # With the open points as we have them.
    theirs: float
    effects: Mapping[Point, float | None]
    beyond: frozenset[Point]  # Settled at a value that is worth more, or less, than either side's.
    outdated: tuple[str, ...] = ()  # The parties whose own valuation has changed since.

    @property
    def ours(self) -> float:
        return float(self.joint.advised.value[0])

    @property
    def gap(self) -> float:
        return abs(self.theirs - self.ours)

    @property
    def open(self) -> list[Point]:
        return [point for point in self.negotiation.points if point not in self.settled]


class Negotiation:
    """Two valuations, ours first, each with the name of its party."""

    def __init__(self, sides: Sides, names: tuple[str, str], language: Language) -> None:
        self.sides, self.names, self.language = sides, names, language
        self.differences = Differences(sides)
        self._registers = {how_it_is_read(side.scenario): side.scope.register for side in sides}
        self._values: dict[str, float | None] = {}

    @property
    def starts(self) -> tuple[float, float]:
        ours, theirs = (float(side.advised.value[0]) for side in self.sides)
        return ours, theirs

    @cached_property
    def points(self) -> list[Point]:
        """List them with the kavel and the date first, and then by their effect.

        Each can go either way on its own.
        """
        points = self.differences.points()
        theirs = self._value(dict.fromkeys(points, THEIRS))
        if theirs is None or abs(theirs - self.starts[1]) > HALF_CENT:
            # Something beside the settings counts, such as a question that only one side accepts.
            points.append(Point(reads=True))
            points = merged(points, [each for each in points if each.reads])
        while stuck := next((x for x in points if not self._moves([x], points)), None):
            others = [each for each in points if each != stuck]
            if not others:
                break
            others.sort(key=lambda each: not _tables(each) & _tables(stuck))
            fitting = (each for each in others if self._moves([stuck, each], points))
            points = merged(points, [stuck, next(fitting, others[0])])
        effects = self._effects(dict.fromkeys(points, OURS), dict.fromkeys(points, THEIRS), points)
        return sorted(points, key=lambda x: (_FIRST.isdisjoint(x.keys), -abs(effects[x] or 0)))

    def progress(self, by_name: Mapping[str, Settlement]) -> Progress:
        """Raises InputError where these settlements do not go together."""
        points = self.points
        settled = {point: by_name[point.name] for point in points if point.name in by_name}
        start = dict.fromkeys(points, OURS)
        ours, theirs = start | settled, dict.fromkeys(points, THEIRS) | settled
        joint = self.appraisal(ours)
        if (other := self._value(theirs)) is None:
            other = float(self.appraisal(theirs).advised.value[0])  # This says why.
        effects = self._effects(start, ours, list(settled))
        effects |= self._effects(ours, theirs, [each for each in points if each not in settled])
        beyond = (x for x, how in settled.items() if how.values and self._is_beyond(x, ours))
        return Progress(self, settled, joint, other, effects, frozenset(beyond))

    def _is_beyond(self, point: Point, settled: Settled) -> bool:
        value, *ends = (self._value({**settled, point: x}) for x in (settled[point], OURS, THEIRS))
        known = [end for end in ends if end is not None]
        return value is not None and len(known) > 1 and not min(known) - 1 < value < max(known) + 1

    def appraisal(self, settled: Settled) -> Appraisal:
        scenario = joint_scenario(self.differences, settled, self.language)
        if (reading := how_it_is_read(scenario)) not in self._registers:
            self._registers[reading] = open_register(scenario)
        like = self.sides[scenario.maintenance.plan == self.sides[1].scenario.maintenance.plan]
        return appraise(scenario, self._registers[reading], like=like)

    def _value(self, settled: Settled) -> float | None:
        said = ((point.name, how.side, repr(how.values)) for point, how in settled.items())
        if (key := repr(sorted(said))) not in self._values:
            self._values[key] = None
            with suppress(InputError):
                self._values[key] = float(self.appraisal(settled).advised.value[0])
        return self._values[key]

    def _moves(self, some: Sequence[Point], points: Sequence[Point]) -> bool:
        """Tell whether either side could give in on just these points."""
        return all(
            self._value(dict.fromkeys(points, rest) | dict.fromkeys(some, own)) is not None
            for rest, own in ((OURS, THEIRS), (THEIRS, OURS))
        )

    def _effects(
        self, start: Settled, end: Settled, points: Sequence[Point]
    ) -> dict[Point, float | None]:
        """Change the points in turn, forwards and backwards. The means add up to the whole."""
        found: dict[Point, list[float | None]] = {point: [] for point in points}
        forwards = sorted(points, key=lambda point: point.name)
        for order in (forwards, forwards[::-1]):
            mixes = ({**start, **{x: end[x] for x in order[:n]}} for n in range(len(order) + 1))
            for point, (old, new) in zip(order, pairwise(map(self._value, mixes)), strict=True):
                found[point].append(None if old is None or new is None else new - old)
        return {
            point: None if one is None or two is None else round((one + two) / 2, 6) + 0.0
            for point, (one, two) in found.items()
        }


def _tables(point: Point) -> set[str]:
    return {key.partition(".")[0] for key in point.keys} | ({"register"} if point.rows else set())
