"""The list of valuations, each with its name, its value and its dates."""

import datetime
import time
import traceback
from typing import NamedTuple

from valuation.app import talks
from valuation.app.journeys import first_screen
from valuation.app.shelf import Shelf, last_changed, title_of
from valuation.app.workspace import Workspace
from valuation.base.errors import InputError
from valuation.base.messages import Text, euros, joined

_SECONDS = 2  # For one answer. The screen asks again for the values that are not known by then.


class Figure(NamedTuple):
    words: Text
    remark: str = ""
    handover: datetime.date | None = None


class Listed(NamedTuple):
    name: str
    title: str
    screen: str
    changed: datetime.date
    figure: Figure | None  # None while it has not been valued.
    can_rename: bool


class Listing:
    def __init__(self, shelf: Shelf) -> None:
        self._shelf = shelf
        self._known: dict[str, tuple[str, Figure]] = {}

    def entries(self) -> list[Listed]:
        until, found = time.monotonic() + _SECONDS, []
        for name in self._shelf.names():
            workspace = self._shelf.peek(name)
            revision, figure = self._known.get(name, ("", None))
            if revision != (now := workspace.revision):
                figure = _figure(workspace) if time.monotonic() < until else None
                self._known |= {name: (now, figure)} if figure else {}
            if figure and workspace.is_joint and self._is_outdated(workspace):
                figure = figure._replace(
                    remark=Text("Stale: one side's own valuation has changed since.")
                )
            changed = datetime.date.fromtimestamp(last_changed(workspace.folder) / 1e9)
            title, screen = title_of(workspace), first_screen(workspace)
            found.append(Listed(name, title, screen, changed, figure, not workspace.is_received))
        return found

    def _is_outdated(self, joint: Workspace) -> bool:
        try:
            return bool(talks.changed_sides(self._shelf, talks.talks_in(joint.folder)))
        except InputError:
            return False


def _figure(workspace: Workspace) -> Figure:
    if workspace.scenario.is_blank:
        return Figure(Text("Draft rule"))
    try:
        if workspace.is_joint:
            progress = talks.progress_in(workspace.folder, workspace.language)
            if progress.open:
                gap = joined([Text("The gap that remains"), euros(progress.gap)], ": ")
                return Figure(Text("Not agreed yet"), gap, progress.joint.handover.date)
        standing = workspace.standing()
    except InputError:
        return Figure(Text("Cannot be valued"))
    except Exception:  # One bad folder must not take the list with it.
        traceback.print_exc()
        return Figure(Text("Cannot be valued"))
    if (result := standing.result) is None:
        return Figure(Text("Cannot be valued") if standing.problems else Text("None yet"))
    kavel = Text("Kavel {name}", name=result.kavel) if result.kavel else ""
    return Figure(euros(result.value), kavel, result.transfer_date)
