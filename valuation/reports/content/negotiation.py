"""A negotiation as a memo: what was agreed, and what is left for the independent appraiser."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from valuation.appraisal.adjustments import adjusted
from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.findings import warnings_of
from valuation.base.findings import questions_among
from valuation.base.messages import EUROS, Text, all_of, euros, joined, plural
from valuation.reports.content import model as m
from valuation.reports.content.compare_bridge import label_of
from valuation.reports.content.compare_inputs import input_cells
from valuation.reports.content.diligence import adjustment_in_words, row_name
from valuation.studies.bridge.differences import HANDOVER
from valuation.studies.negotiation.negotiation import Negotiation, Progress
from valuation.studies.negotiation.points import Point

_MOST_SPELT_OUT = 3
METHOD = Text(
    "A point's effect depends a little on the others. Each is the mean of changing the points in"
    " one order and in the reverse, so the effects add up, and may shift as points are settled."
)
_OTHER_DATES = Text(
    "The handover dates differ, so the two values are in euros of different dates. Settle the date"
    " first."
)
BEYOND = Text("What was filled in here lies outside the positions of both parties.")
_ESTIMATES = {"maintenance.plan", "maintenance.expected"}
_SAME_WORK = Text(
    "The maintenance plan and the expected yearly cost estimate the same work. Settle the two"
    " together, or that work counts twice, or not at all."
)


class Wording(NamedTuple):
    """A point in words. A side's remark is its source or its reason."""

    label: str
    about: str
    sides: list[m.Cell]


def wording(negotiation: Negotiation, point: Point, *more: Appraisal) -> Wording:
    """Say what each party holds on a point, and after them each of `more`."""
    sides = [*negotiation.sides, *more]
    by_key = {key: input_cells(sides, key)[1:] for key in point.keys}
    labels: list[str] = [*map(label_of, point.keys)]
    said = [
        [(label_of(key), cells[at]) for key, cells in by_key.items()] for at in range(len(sides))
    ]
    about = ""
    if point.rows:
        label, about = _name_of_rows(negotiation, point)
        labels.append(label)
        for own, side in zip(said, sides, strict=True):
            own.append((label, _adjustments(negotiation, point, side)))
    if not labels:
        own_reading = m.Cell(Text("Its own reading"))
        return Wording(Text("How the files are read"), "", [own_reading] * len(sides))
    if "register.kavel" in point.keys and negotiation.differences.has_two_kavels:
        labels = [Text("The kavel, with its own assumptions")]
    elif point.reads and len(labels) > 1:
        labels = [Text("The register, and how it is read")]
    later = (Text("{label:lower}", label=label) for label in labels[1:])
    return Wording(
        all_of([labels[0], *later]), "" if point.keys else about, [*map(_in_one_cell, said)]
    )


def _in_one_cell(said: Sequence[tuple[str, m.Cell]]) -> m.Cell:
    if len(said) == 1:
        return m.Cell(said[0][1].value, said[0][1].remark)
    values = (joined([label, cell.value], ": ") for label, cell in said)
    remarks = dict.fromkeys(cell.remark for _, cell in said)
    return m.Cell(joined(values, "; "), joined(remarks, "; "))


def _name_of_rows(negotiation: Negotiation, point: Point) -> tuple[Text, str]:
    if len(point.rows) > 1:
        return Text("Adjustments", context="of rows"), ""
    lines = (
        adjusted(side).lines[at]
        for side in negotiation.sides
        for at in negotiation.differences.steps(side, point.rows)
    )
    line = next(lines)
    return Text("Adjustment: {row}", row=line.description or row_name(line)), row_name(line)


def _adjustments(negotiation: Negotiation, point: Point, side: Appraisal) -> m.Cell:
    lines = [adjusted(side).lines[at] for at in negotiation.differences.steps(side, point.rows)]
    if not lines:
        return m.Cell(Text("No adjustment"))
    if len(lines) > _MOST_SPELT_OUT:
        return m.Cell(plural("{count} adjustment", "{count} adjustments", len(lines)))
    words = (
        joined([row_name(line) if len(point.rows) > 1 else None, adjustment_in_words(line)], ": ")
        for line in lines
    )
    return m.Cell(joined(words, "; "), joined((line.reason for line in lines), "; "))


def cautions(progress: Progress) -> Iterator[Text]:
    """Say what makes the two values hard to compare, as long as it is open."""
    keys = {key for point in progress.open for key in point.keys}
    if "register.kavel" in keys and progress.negotiation.differences.has_two_kavels:
        yield Text(
            "The two valuations are of different kavels. Check that this is the right dossier."
        )
    if not keys.isdisjoint(HANDOVER):
        yield _OTHER_DATES


def outdated(party: str) -> Text:
    return Text(
        "Stale: the valuation of {party} has changed since this round began. The figures here are"
        " those from before.",
        party=party,
    )


def about_maintenance(progress: Progress) -> dict[Point, Text]:
    """Warn at both points where one side has a plan and the other an estimate."""
    points = [x for x in progress.negotiation.points if _ESTIMATES.intersection(x.keys)]
    plans = {bool(side.plan) for side in progress.negotiation.sides}
    sides = {how.side if (how := progress.settled.get(point)) else None for point in points}
    if len(points) < 2 or len(plans) < 2 or sides in ({"ours"}, {"theirs"}):
        return {}
    return dict.fromkeys(points, _SAME_WORK)


def document(progress: Progress) -> m.Document:
    negotiation, warnings = progress.negotiation, warnings_of(progress.joint)
    first, second = negotiation.names
    opening = Text(
        "Fakton's advice has the parties first try to agree on the value. An independent appraiser"
        " is appointed only for what they cannot settle. This memo records where they stand."
    )
    starts = [
        (Text("Value according to {name}", name=name), euros(value))
        for name, value in zip(negotiation.names, negotiation.starts, strict=True)
    ]
    prints = [
        Text("{name}: {fingerprint}", name=name, fingerprint=side.sources[0].sha256[:8])
        for name, side in zip(negotiation.names, negotiation.sides, strict=True)
        if side.sources
    ]
    whose = Text(
        "Each party's scenario has a fingerprint that starts so. {each}.", each=joined(prints, "; ")
    )
    signing = [(Text("For {name}", name=name), "") for name in negotiation.names]
    return m.Document(
        Text("{first} and {second}", first=first, second=second),
        [
            *(m.Note(outdated(party), "notice") for party in progress.outdated),
            _headline(progress),
            opening,
            m.Facts(starts),
            *(m.Note(each, "notice") for each in cautions(progress)),
            m.Section(Text("What was agreed"), [*_agreed(progress)]),
            m.Section(Text("What is left for the independent appraiser"), [*_left(progress)]),
            m.Note(_SAME_WORK) if about_maintenance(progress).keys() & {*progress.open} else None,
            m.Note(joined([METHOD, whose if prints else None])),
            m.Section(Text("Seen and agreed"), [m.Facts(signing, "signature")], together=True),
        ],
        kind=Text("Memo of a negotiation"),
        warnings=warnings,
        sources=[*dict.fromkeys(file for side in negotiation.sides for file in side.sources)],
        draft=bool(progress.outdated or questions_among(warnings)),
    )


def _headline(progress: Progress) -> m.Headline:
    if not progress.open:
        label = Text("Joint value on {date}", date=progress.joint.handover.date)
        return m.Headline(label, euros(progress.ours), Text("Every difference is settled."))
    low, high = sorted((progress.ours, progress.theirs))
    remark = plural(
        "One point is open. The parties now stand at {low} and {high}.",
        "{count} points are open. The parties now stand at {low} and {high}.",
        len(progress.open),
        low=euros(low),
        high=euros(high),
    )
    return m.Headline(Text("The gap that remains"), euros(progress.gap), remark)


def _agreed(progress: Progress) -> Iterator[m.Part]:
    negotiation = progress.negotiation
    if not progress.settled:
        yield Text("Nothing has been settled yet.") if progress.open else Text("No input differs.")
        return
    rows: list[list[m.Value | m.Cell]] = []
    for point, how in progress.settled.items():
        label, about, (*sides, joint) = wording(negotiation, point, progress.joint)
        agreed = m.Cell(
            joint.value, how.reason, footnote=BEYOND if point in progress.beyond else ""
        )
        effect = _effect(progress, point)
        rows.append([m.Cell(label, about), *(side.value for side in sides), agreed, effect])
    start = Text("Value according to {name}", name=negotiation.names[0])
    end = Text("With what was agreed") if progress.open else Text("Joint value")
    titles = [Text("Point", context="of a negotiation"), *negotiation.names, Text("Agreed")]
    yield _steps(titles, (start, negotiation.starts[0]), rows, (end, progress.ours))


def _left(progress: Progress) -> Iterator[m.Part]:
    negotiation = progress.negotiation
    if not progress.open:
        yield Text("Nothing: the parties agree on every point.")
        return
    rows: list[list[m.Value | m.Cell]] = []
    for point in progress.open:
        label, about, sides = wording(negotiation, point)
        rows.append([m.Cell(label, about), *sides, _effect(progress, point)])
    start, end = (Text("If {name} is right on each", name=name) for name in negotiation.names)
    titles = [Text("Point", context="of a negotiation"), *negotiation.names]
    yield _steps(titles, (start, progress.ours), rows, (end, progress.theirs))


def _effect(progress: Progress, point: Point) -> m.Value:
    effect = progress.effects[point]
    return Text("not apart") if effect is None else effect


def _steps(
    titles: Sequence[str],
    start: tuple[Text, float],
    rows: Sequence[list[m.Value | m.Cell]],
    end: tuple[Text, float],
) -> m.Table:
    """Lead from one value to another, in whole euros that add up."""
    blank = [""] * (len(titles) - 1)
    effects = [row[-1] for row in rows if isinstance(row[-1], float)]
    rest = round(end[1]) - round(start[1]) - sum(map(round, effects))
    label = Text("Rounding") if len(effects) == len(rows) else Text("Together with other points")
    return m.Table(
        [*map(m.Column, titles), m.Column(Text("Effect"), EUROS)],
        [
            m.Row([start[0], *blank, start[1]], "strong"),
            *rows,
            *[m.Row([label, *blank, float(rest)], "")] * bool(rest),
            m.Row([end[0], *blank, end[1]]),
        ],
    )
