"""The points on which two valuations differ: settings, and each adjusted row singly."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from valuation.appraisal.adjustments import adjusted
from valuation.appraisal.appraisal import Appraisal
from valuation.scope.adjusting import Step
from valuation.scope.kavels import OF_ONE_KAVEL
from valuation.scope.rows import name_key
from valuation.studies.bridge.differences import (
    ADJUSTMENT_KEYS,
    HANDOVER,
    PLAN_KEYS,
    can_change_the_value,
    content_of,
    differing_keys,
    register_keys,
)

Sides = tuple[Appraisal, Appraisal]
MOST_ROWS = 50  # Each point takes two valuations at each click. The smaller rows count as one.


@dataclass(frozen=True)
class Point:
    """What is settled as one. With `reads`, it also decides whose reading of the files counts."""

    keys: tuple[str, ...] = ()
    rows: tuple[str, ...] = ()
    reads: bool = False

    @property
    def name(self) -> str:
        """Its key in a stored negotiation."""
        keys = (HANDOVER[1] if key in HANDOVER else key for key in self.keys)
        return " + ".join([*keys, *self.rows]) or "reading"


def merged(points: Sequence[Point], members: Sequence[Point]) -> list[Point]:
    """Put one point in the place of these members."""
    if len(members) < 2:
        return list(points)
    members = [each for each in points if each in members]
    keys = tuple(key for each in members for key in each.keys)
    rows = tuple(row for each in members for row in each.rows)
    whole = Point(keys, rows, any(each.reads for each in members))
    return [whole if each == members[0] else each for each in points if each not in members[1:]]


class Differences:
    def __init__(self, sides: Sides) -> None:
        self.sides = sides
        keys = filter(can_change_the_value, differing_keys(sides))
        self.keys = [key for key in keys if key not in ADJUSTMENT_KEYS]
        has_register = all(side.scope.register for side in sides)
        self._numbers_lines = "register.file" if has_register else "assets"
        kavels = {name_key(side.scope.kavel) for side in sides if len(side.scope.rows.kavels) > 2}
        self.has_two_kavels = len(kavels) > 1

    def row_of(self, step: Step) -> str:
        """Name an adjusted row alike on both sides. Lines compare only within the same file."""
        line = step.lines[0]
        if self._numbers_lines in self.keys and step.adjustment.id:
            return f"id {line.id}"
        return f"line {line.sheet}!{line.number} {line.id}".strip()

    def steps(self, side: Appraisal, rows: Iterable[str]) -> list[int]:
        """List the positions of this side's adjustments of these rows."""
        wanted, steps = set(rows), side.scope.adjustments.steps
        return [at for at, step in enumerate(steps) if self.row_of(step) in wanted]

    def at_stake(self, point: Point) -> list[Any]:
        """Give what each side says on a point. A settlement holds while this stays the same."""
        return [
            (
                [side.handover if key in HANDOVER else content_of(side, key) for key in point.keys],
                self._adjustments(side, point.rows),
            )
            for side in self.sides
        ]

    def points(self) -> list[Point]:
        reading = register_keys(*self.sides, self.keys)
        points = [Point((key,), reads=key in reading) for key in self.keys]
        rows = [Point(rows=(row,)) for row in self._rows()]
        points = merged([*points, *rows], rows[MOST_ROWS - 1 :])
        points = merged(points, [each for each in points if set(each.keys) & set(PLAN_KEYS)])
        points = merged(points, [each for each in points if each.reads])
        if self.has_two_kavels:
            # One kavel's connections or maintenance say nothing of another.
            of_one = (*(f"{table}." for table in OF_ONE_KAVEL), "register.kavel", "assets")
            points = merged(
                points, [x for x in points if any(key.startswith(of_one) for key in x.keys)]
            )
        if self._numbers_lines not in self.keys:
            return points
        # In the other side's file, an adjustment by line would land on another asset.
        by_line = [each for each in points if any(row.startswith("line") for row in each.rows)]
        return merged(points, [*(x for x in points if self._numbers_lines in x.keys), *by_line])

    def _rows(self) -> list[str]:
        """List the rows that the sides adjust differently, the largest effect first."""
        sizes: dict[str, float] = {}
        said: dict[str, tuple[list[Any], list[Any]]] = {}
        for at, side in enumerate(self.sides):
            for step, line in zip(side.scope.adjustments.steps, adjusted(side).lines, strict=True):
                row = self.row_of(step)
                sizes[row] = max(sizes.get(row, 0), abs(line.effect))
                said.setdefault(row, ([], []))[at].append(_what_it_does(step))
        is_apart = self._numbers_lines in self.keys
        differing = [
            row
            for row, (ours, theirs) in said.items()
            if ours != theirs or (is_apart and row.startswith("line"))
        ]
        return sorted(differing, key=lambda row: -sizes[row])

    def _adjustments(self, side: Appraisal, rows: Iterable[str]) -> list[Any]:
        steps = side.scope.adjustments.steps
        return [_what_it_does(steps[at]) for at in self.steps(side, rows)]


def _what_it_does(step: Step) -> object:
    return step.adjustment.exclude, step.adjustment.changes, len(step.lines)
