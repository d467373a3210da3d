"""A negotiation's folder: both sides as they came in, what is settled, and the joint scenario."""

from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel

from valuation.app.receipt import Receipt, read_record, receipt_of, with_its_party, write_record
from valuation.app.shelf import (
    DOSSIER,
    GONE,
    Shelf,
    content_of,
    copy_inputs,
    refuse_foreign,
    title_of,
    unpack,
)
from valuation.app.workspace import NEGOTIATION, RECEIVED, SCENARIO, Workspace, load_confined, stamp
from valuation.appraisal.appraisal import Appraisal, appraise
from valuation.base.errors import InputError
from valuation.base.messages import Language, Text, joined, listing, plural
from valuation.base.words import folded
from valuation.importers.opening import open_register
from valuation.reading.confinement import confined_to
from valuation.reports.content.negotiation import wording
from valuation.reports.saving import save
from valuation.settings.scenario_file import files_in, scenario_toml
from valuation.studies.negotiation.joint import Settlement
from valuation.studies.negotiation.negotiation import Negotiation, Progress
from valuation.version import VERSION

SIDES = ("ours", "theirs")
OWN_WORDS = ("name", "engagement")  # All that is typed in the joint scenario itself.


class Origin(Receipt):
    """The valuation that a side was copied from, and its revision then."""

    folder: str
    revision: str


class Talks(BaseModel):
    format: Literal[1] = 1
    ours: Origin
    theirs: Origin
    settled: dict[str, Settlement] = {}

    @property
    def names(self) -> tuple[str, str]:
        ours, theirs = self.ours.party, self.theirs.party
        return (f"{ours} (1)", f"{theirs} (2)") if ours == theirs else (ours, theirs)


def talks_in(folder: Path) -> Talks:
    return read_record(folder / NEGOTIATION, Talks)


def progress_in(folder: Path, language: Language, talks: Talks | None = None) -> Progress:
    talks = talks or talks_in(folder)
    files = sorted(file for side in SIDES for file in (folder / side).rglob("*"))
    with confined_to(folder):
        negotiation = _negotiation(folder, talks.names, language, tuple(map(stamp, files)))
        return negotiation.progress(talks.settled)


@lru_cache(maxsize=2)
def _negotiation(
    folder: Path, names: tuple[str, str], language: Language, _: object
) -> Negotiation:
    return Negotiation(
        (_appraised(folder / "ours"), _appraised(folder / "theirs")), names, language
    )


def _appraised(folder: Path) -> Appraisal:
    """Neither side can name a file of the other."""
    with confined_to(folder):
        scenario = load_confined(folder)
        return appraise(scenario, open_register(scenario))


def receive(shelf: Shelf, file: Path) -> Workspace:
    """Verify the other party's dossier, and keep it under that party's name."""
    receipt = Receipt(party="") if file.suffix.lower() == ".toml" else _verified(file)
    for known in map(shelf.peek, shelf.names() if receipt.fingerprint else ()):
        if known.is_received and receipt_of(known).fingerprint == receipt.fingerprint:
            return shelf.open(known.folder.name)
    with shelf.new(file.stem) as workspace:
        unpack(file, workspace)
        refuse_foreign(workspace.scenario)
        _appraised(workspace.folder)
        if receipt.fingerprint:
            save(workspace.folder / DOSSIER, content_of(file), ())
        receipt = with_its_party(receipt, workspace)
        write_record(workspace.folder / RECEIVED, receipt)
    return shelf.rename_folder(workspace, receipt.party)


def _verified(file: Path) -> Receipt:
    from valuation.reports.dossier.verify import verify

    found = verify(file)
    if found.changes or found.refusal or (found.differences and found.made_with == VERSION):
        what = listing(joined([change.file, change.what]) for change in found.changes)
        why = what if found.changes else found.refusal or Text("its inputs do not give its figures")
        raise InputError(
            Text(
                "This dossier does not agree, so it was not opened. Ask the other party for a new"
                " one. What is wrong: {why}",
                why=why,
            )
        )
    receipt = Receipt(party="", verdict="other_version", fingerprint=found.fingerprint)
    if found.agrees:
        receipt.verdict = "agrees" if found.documents_checked and not found.unchecked else "in_part"
    return receipt


def latest_of(shelf: Shelf, workspace: Workspace) -> Workspace | None:
    """Find the last negotiation in which this valuation is a side."""
    for name in shelf.names():
        try:
            talks = talks_in(shelf.folder / name)
        except InputError:
            continue
        if workspace.folder.name in (talks.ours.folder, talks.theirs.folder):
            return shelf.open(name)
    return None


def changed_sides(shelf: Shelf, talks: Talks) -> list[Origin]:
    """List the sides whose valuation has changed since it came into the negotiation."""
    sides = (side for side in (talks.ours, talks.theirs) if side.folder in shelf.names())
    return [side for side in sides if shelf.peek(side.folder).revision != side.revision]


def as_it_stands(shelf: Shelf, folder: Path) -> Progress:
    talks = talks_in(folder)
    outdated = tuple(side.party for side in changed_sides(shelf, talks))
    return replace(progress_in(folder, shelf.language, talks), outdated=outdated)


def begin(shelf: Shelf, ours: Workspace, theirs: Workspace) -> Workspace:
    sides = [(each.folder, _origin(each)) for each in (ours, theirs)]
    return _begin(shelf, sides, None)[0]


def go_on(shelf: Shelf, earlier: Workspace, theirs: Workspace | None) -> tuple[Workspace, Text]:
    """Start a next round from the sides as they are now."""
    talks, sides = talks_in(earlier.folder), []
    for side, origin in zip(SIDES, (talks.ours, talks.theirs), strict=True):
        now = theirs if side == "theirs" and theirs else None
        if now or origin in changed_sides(shelf, talks):
            now = now or shelf.peek(origin.folder)
        sides.append((now.folder, _origin(now)) if now else (earlier.folder / side, origin))
    was, new = talks.theirs, sides[1][1]
    if was.is_named and new.is_named and folded(was.party) != folded(new.party):
        other = Text(
            "This dossier is of another party, so this is a new negotiation. That with {party}"
            " stays as it is, under My valuations.",
            party=was.party,
        )
        return _begin(shelf, sides, None)[0], other
    joint, notice = _begin(shelf, sides, earlier)
    shelf.remove(earlier.folder.name)
    return shelf.rename_folder(joint, _name(talks_in(joint.folder), shelf.language)), notice


def _name(talks: Talks, language: Language) -> str:
    return Text("Negotiation with {party}", party=talks.names[1]).to(language)


def _origin(workspace: Workspace) -> Origin:
    receipt = receipt_of(workspace).model_dump()
    if not workspace.is_received and receipt["party"] == workspace.folder.name:
        receipt["party"] = title_of(workspace)
    return Origin(**receipt, folder=workspace.folder.name, revision=workspace.revision)


def _begin(
    shelf: Shelf, sides: list[tuple[Path, Origin]], earlier: Workspace | None
) -> tuple[Workspace, Text]:
    talks, notice = Talks(ours=sides[0][1], theirs=sides[1][1]), Text("")
    name = _name(talks, shelf.language)
    with shelf.new(name) as workspace:
        for side, (folder, _) in zip(SIDES, sides, strict=True):
            copy_inputs(folder, workspace.folder / side)
        words: dict[str, Any] = {"name": name}
        if earlier:
            notice = _carry_over(progress_in(earlier.folder, shelf.language), workspace, talks)
            words |= _own_words(earlier)
            if words["name"] == _name(talks_in(earlier.folder), shelf.language):
                words["name"] = name
        _write(workspace, talks, words)
    return workspace, notice


def _carry_over(earlier: Progress, workspace: Workspace, talks: Talks) -> Text:
    """A settlement holds where both sides still say the same, and it fits the others."""
    now = progress_in(workspace.folder, workspace.language, talks).negotiation
    was = {
        p.name: (earlier.negotiation.differences.at_stake(p), s) for p, s in earlier.settled.items()
    }
    for point in now.points:
        stake, settlement = was.get(point.name, (None, None))
        if settlement and stake == now.differences.at_stake(point):
            talks.settled[point.name] = settlement
            try:
                progress_in(workspace.folder, workspace.language, talks)
            except InputError:
                del talks.settled[point.name]
    gone = [point for point in earlier.settled if point.name not in talks.settled]
    lapsed = plural(
        "One settlement no longer holds, since its point has changed: {which}.",
        "{count} settlements no longer hold, since their points have changed: {which}.",
        len(gone),
        which=joined((wording(earlier.negotiation, point).label for point in gone), "; "),
    )
    kept = Text("This is the next round. The last one is among the removed valuations.")
    return joined([kept, lapsed if gone else None])


def settle(workspace: Workspace, name: str, settlement: Settlement | None) -> None:
    """None opens the point again."""
    talks = talks_in(workspace.folder)
    points = progress_in(workspace.folder, workspace.language, talks).negotiation.points
    if name not in (point.name for point in points):
        raise InputError(GONE)
    talks.settled.pop(name, None)
    talks.settled |= {name: settlement} if settlement else {}
    try:
        progress_in(workspace.folder, workspace.language, talks)
    except InputError as error:
        why = Text("This does not go with the other points as they stand, so it was not saved.")
        raise InputError(joined([why, error.text.for_page()])) from None
    _write(workspace, talks, _own_words(workspace))


def _own_words(workspace: Workspace) -> dict[str, Any]:
    return {key: it for key, it in workspace.scenario.settings().items() if key in OWN_WORDS}


def _write(workspace: Workspace, talks: Talks, words: dict[str, Any]) -> None:
    folder = workspace.folder
    scenario = progress_in(folder, workspace.language, talks).joint.scenario.with_changes(words)
    names = {path: path.relative_to(folder).as_posix() for path in files_in(scenario)}
    write_record(folder / NEGOTIATION, talks)
    save(folder / SCENARIO, scenario_toml(scenario, names).encode(), ())
