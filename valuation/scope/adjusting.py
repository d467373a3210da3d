"""The appraiser's adjustments: which rows each is about, and those rows as it leaves them."""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from valuation.base.errors import InputError, Place, Problem
from valuation.base.messages import Text, joined, quoted, to_type
from valuation.finance.arrays import Flags, Ints
from valuation.scope.kavels import find_kavel
from valuation.scope.rows import KIND_KEYS, Rows, gather, name_key, places
from valuation.scope.signs import written_totals
from valuation.settings.adjustment import Adjustment, Entry
from valuation.settings.categories import CONTRIBUTIONS, demarcation
from valuation.settings.days import day_of, year_of
from valuation.settings.index import setting
from valuation.settings.scenario import Scenario

if TYPE_CHECKING:
    from valuation.importers.adjustments import TableOfAdjustments
    from valuation.importers.register.model import Register


class Line(NamedTuple):
    """A line of the register, or an asset of the scenario.

    `parts` has the position of each of its rows, by `part`: "" for its own.
    """

    id: str
    number: int
    sheet: str
    description: str
    parts: dict[str, int]


class Step(NamedTuple):
    adjustment: Adjustment
    place: Text
    where: Place
    month_first: datetime.date | None
    lines: tuple[Line, ...]

    @property
    def rows(self) -> Ints:
        return np.array([at for line in self.lines for at in line.parts.values()], int)


class AdjustedRows(NamedTuple):
    rows: Rows
    excluded: Flags
    adjusted_life: Flags  # No standard life replaces it.
    retired_days: dict[int, int]  # By position, where an adjustment gives the retirement.


def categories_outside(scenario: Scenario) -> tuple[str, ...]:
    """List the categories that this scenario does not hand over."""
    building_pipes = not scenario.register or scenario.register.building_pipes
    return demarcation(scenario.legal_ground, building_pipes).outside


class Adjusting:
    """A scenario's rows as they were read, and its adjustments matched to them."""

    def __init__(
        self,
        register: "Register | None",
        scenario: Scenario,
        table: "TableOfAdjustments | None" = None,
    ) -> None:
        """`table` saves reading the scenario's table of adjustments again."""
        if table is None and scenario.adjustments_table is not None:
            from valuation.importers.adjustments import read_adjustments

            table = read_adjustments(scenario.adjustments_table)
        entries = [_entry(*numbered) for numbered in enumerate(scenario.adjustments, 1)]
        self.warnings: list[Text] = []
        if table:
            order = scenario.register.date_order if scenario.register else None
            entries += [entry.in_order(order) for entry in table.entries]
            self.warnings += table.warnings
            if order and table.order not in (None, order):
                self.warnings.append(
                    Text(
                        "The table of adjustments has dates that contradict {key}, so it keeps its"
                        " own order of day and month.",
                        key=setting("register.date_order"),
                    )
                )
        self.register, self.table, self._assets = register, table, scenario.assets
        self.source = table.source if table else None
        self.as_read = gather(register, scenario.assets)
        self._outside = categories_outside(scenario)
        self.steps = self._matched(entries, scenario) if entries else ()

    def rows(self) -> Rows:
        """After every adjustment. Those that are excluded are still among them."""
        return self.after(self.steps).rows

    def after(self, steps: Sequence[Step]) -> AdjustedRows:
        rows = self.as_read
        excluded, adjusted_life = np.zeros((2, len(rows)), bool)
        if not steps:
            return AdjustedRows(rows, excluded, adjusted_life, {})
        named = (step.adjustment.category for step in self.steps if step.adjustment.category)
        amount, life = rows.amount.copy(), rows.life.copy()
        rows = replace(
            rows,
            amount=amount,
            written=amount,
            life=life,
            own_life=life,
            retired=rows.retired.copy(),
            kind=rows.kind.copy(),
            category=rows.category.copy(),
            kavel=rows.kavel.copy(),
            categories=tuple(dict.fromkeys([*rows.categories, *named])),
        )
        adjusted = AdjustedRows(rows, excluded, adjusted_life, {})
        received = {
            group: 1.0 if total > 0 else -1.0
            for group, total in written_totals(self.as_read).items()
        }
        for step in steps:
            for line in step.lines:
                self._change(adjusted, step.adjustment, line, received)
        return adjusted

    def _change(
        self,
        adjusted: AdjustedRows,
        new: Adjustment,
        line: Line,
        received: dict[tuple[str, int], float],
    ) -> None:
        """Change a line's own row and those derived from it, in place."""
        rows = adjusted.rows
        for part, at in line.parts.items():
            adjusted.excluded[at] |= new.exclude
            if new.kavel is not None:
                rows.kavel[at] = list(map(name_key, rows.kavels)).index(name_key(new.kavel))
            # A residual value stays land, unless its asset is not handed over.
            if new.category and (part != "residual" or new.category in self._outside):
                rows.category[at] = rows.categories.index(new.category)
            if new.life is not None and part != "residual":
                rows.life[at], adjusted.adjusted_life[at] = new.life, True
            year = year_of(new.retired)
            if year and not (part == "disposal" and 0 < rows.retired[at] <= year):
                rows.retired[at], adjusted.retired_days[at] = year, day_of(new.retired)
            if new.kind and part not in CONTRIBUTIONS:
                _change_kind(rows, at, new.kind, received)
        if new.amount is not None:
            _change_amount(rows, line, new.amount, received)

    def _matched(self, entries: list[Entry], scenario: Scenario) -> tuple[Step, ...]:
        by_id: dict[str, list[Line]] = defaultdict(list)
        by_number: dict[int, list[Line]] = defaultdict(list)
        for line in _lines_named([entry.adjustment for entry in entries], self.register, scenario):
            by_id[line.id].append(line)
            by_number[line.number].append(line)
        steps, problems = [], []
        changed: dict[tuple[int, str], Text] = {}
        for entry in entries:
            wanted = entry.adjustment
            lines = tuple(
                line
                for line in (by_id[wanted.id] if wanted.id else by_number[wanted.line or 0])
                if wanted.line in (None, line.number)
                and name_key(wanted.sheet or line.sheet) == name_key(line.sheet)
            )
            steps.append(step := Step(*entry, lines))
            if fault := self._fault(step) or self._too_early(step) or _said_twice(step, changed):
                problems.append(Problem(fault, entry.where))
        if problems:
            raise InputError.of(problems[:20], len(problems))
        return tuple(steps)

    def _fault(self, step: Step) -> Text | None:
        new, rows = step.adjustment, self.as_read
        if not step.lines:
            sought = [
                new.id and Text("id {id}", id=quoted(new.id)),
                None if new.line is None else Text("line {line}", line=new.line),
                new.sheet and Text("sheet {name}", name=quoted(new.sheet)),
            ]
            return Text(
                "no row has {sought}. Check it against the register.",
                sought=joined(sought, ", "),
            )
        own = [line.parts[""] for line in step.lines]
        if len(own) > 1 and not new.all_matches:
            return Text(
                "this matches several rows: {rows}. Name one by its {line} (and {sheet}),"
                " or choose {all} if all are meant.",
                rows=places(rows, np.isin(np.arange(len(rows)), own), self.register),
                line=setting("adjustments.line"),
                sheet=setting("adjustments.sheet"),
                all=setting("adjustments.all_matches"),
            )
        if new.retired is not None and year_of(new.retired) < (first := rows.year[own].max()):
            return Text("it cannot be retired before {year}, its first year.", year=first)
        if new.amount is not None and any("disposal" in line.parts for line in step.lines):
            return Text(
                "part of this row is retired, so a new amount has two readings. Exclude"
                " the row, and give its parts under {assets}.",
                assets=to_type("[[assets]]", setting("assets")),
            )
        if new.kavel:
            try:
                find_kavel(new.kavel, list(rows.kavels[1:]), "kavel")
            except InputError as error:
                return joined([error.problems[0].message])
        return None

    def _too_early(self, step: Step) -> Text | None:
        """Within a row's first year, and however the dates are read."""
        if not isinstance(retired := step.adjustment.retired, datetime.date):
            return None
        last = max(day_of(retired), day_of(step.month_first))
        for at in (line.parts[""] for line in step.lines):
            if self.as_read.year[at] == retired.year and last < (first := self._first_day(at)):
                month, day = divmod(first, 100)
                return Text(
                    "it cannot be retired before {date}, when it enters service.",
                    date=datetime.date(retired.year, month, day or 1),
                )
        return None

    def _first_day(self, at: int) -> int:
        if self.register is None or at >= len(self.register.rows):
            return day_of(self._assets[self.as_read.position[at]].year)
        return min(int(self.register.rows[name].iloc[at]) for name in ("day", "swapped_day"))


def _entry(number: int, adjustment: Adjustment) -> Entry:
    key = f"adjustments[{number}]"
    place = to_type(key, Text("adjustment {number}", number=number))
    return Entry(adjustment, place, Place(key=setting(key)))


def _said_twice(step: Step, changed: dict[tuple[int, str], Text]) -> Text | None:
    for line in step.lines:
        for field in step.adjustment.changes or ["exclude"]:
            if earlier := changed.get((line.parts[""], field)):
                return Text(
                    "{earlier} already gives {field} for this row. Keep one of the two.",
                    earlier=earlier,
                    field=setting(f"adjustments.{field}"),
                )
            changed[line.parts[""], field] = step.place
    return None


def _lines_named(
    adjustments: list[Adjustment], register: "Register | None", scenario: Scenario
) -> list[Line]:
    """The lines that any of them may be about. With a register, `line` means a line of that."""
    lines: dict[tuple[str, int], Line] = {}
    if register is not None:
        frame, ids = register.rows, [a.id for a in adjustments if a.id]
        numbers = [a.line for a in adjustments if not a.id]
        named = np.flatnonzero(frame["id"].isin(ids) | frame["line"].isin(numbers))
        found = frame.take(named)[["id", "line", "sheet", "description", "part"]]
        for at, id, number, sheet, description, part in found.itertuples(name=None):
            line = lines.setdefault((sheet, number), Line(id, number, sheet, description, {}))
            line.parts[part] = at
    first = 0 if register is None else len(register.rows)
    inline = [
        Line(asset.id, 0 if register else at + 1, "", asset.description, {"": first + at})
        for at, asset in enumerate(scenario.assets)
    ]
    return [*lines.values(), *inline]


def _sign_received(rows: Rows, at: int, received: dict[tuple[str, int], float]) -> float:
    """The sign with which this row's file writes its kind when received; 0 for an asset."""
    kind = KIND_KEYS[rows.kind[at]]
    return received.get((kind, int(rows.origin[at])), -1.0) if kind in CONTRIBUTIONS else 0.0


def _change_kind(rows: Rows, at: int, kind: str, received: dict[tuple[str, int], float]) -> None:
    """An asset that proves a contribution was received, and the reverse was paid."""
    old = _sign_received(rows, at, received)
    rows.kind[at] = KIND_KEYS.index(kind)
    new, amount = _sign_received(rows, at, received), rows.amount[at]
    if old and new:
        rows.amount[at] = amount * old * new
    elif old or new:
        rows.amount[at] = abs(amount) * (new or 1)


def _change_amount(
    rows: Rows, line: Line, amount: float, received: dict[tuple[str, int], float]
) -> None:
    """What was received stays received, with whichever sign the new amount is written."""
    at = line.parts[""]
    if (sign := _sign_received(rows, at, received)) and rows.amount[at] * sign >= 0:
        amount = sign * abs(amount)
    if (residual := line.parts.get("residual")) is not None:
        rows.amount[residual] = np.sign(amount) * min(abs(rows.amount[residual]), abs(amount))
        amount -= rows.amount[residual]
    rows.amount[at] = amount
