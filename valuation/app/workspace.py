"""One valuation's folder: its files, and what they come to."""

import hashlib
import os
import traceback
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from valuation.app.entries import Changes, at
from valuation.app.settings_file import SettingsFile, files_named
from valuation.app.toml_edit import changed
from valuation.appraisal.appraisal import appraise
from valuation.appraisal.result import Result, result_of
from valuation.base.errors import InputError, Problem
from valuation.base.findings import Answer, Question, questions_among, still_open
from valuation.base.messages import Language, Text
from valuation.importers.opening import context_of
from valuation.importers.register.context import Context
from valuation.importers.register.model import Register
from valuation.importers.register.read import read_register
from valuation.reading.confinement import confined_to, refuse_outside
from valuation.reports.saving import save
from valuation.settings.register import RegisterSettings
from valuation.settings.rules import Rules
from valuation.settings.scenario import Scenario, load
from valuation.settings.scenario_file import files_in

SCENARIO, NEGOTIATION, RECEIVED = "scenario.toml", "negotiation.toml", "received.toml"
DRAFTS = ("rules", *(f"rules-{number}" for number in range(2, 7)))
Contents = dict[str, bytes]
UNEXPECTED = Text(
    "Something went wrong in the program itself. Your work is saved; the window in which you"
    " started the app has the details."
)
_MOST_UNDONE = 100
# These choose among the rows, and do not change how the file is read.
_SELECTING = {"kavel", "allocation", "building_pipes", "books"}


@dataclass(frozen=True, eq=False)
class Reading:
    """A register file as it was read, or why it was refused."""

    settings: RegisterSettings
    register: Register | None = None
    error: InputError | None = None


@dataclass(frozen=True, eq=False)
class Standing:
    """`lacking` is what a first value still needs. That is no fault of the user's."""

    settings: dict[str, Any]
    reading: Reading | None = None
    result: Result | None = None
    problems: tuple[Problem, ...] = ()
    lacking: list[Text] = field(default_factory=list)
    offered: tuple[Answer, ...] = ()  # The answers that would give what is lacking.

    @property
    def register(self) -> Register | None:
        return self.reading.register if self.reading else None

    @property
    def questions(self) -> tuple[Question, ...]:
        if self.result:
            return self.result.questions
        accept = self.settings.get("accept")
        warnings = self.register.warnings if self.register else ()
        return questions_among(still_open(warnings, accept if isinstance(accept, dict) else {}))

    @property
    def remedies(self) -> tuple[Answer, ...]:
        """The answers that would remove what stops the valuation."""
        error = self.reading and self.reading.error
        problems = error.problems if error else self.problems
        return InputError.of(problems).answers if problems else self.offered

    def answer(self, about: str, label: str, more: Sequence[Question] = ()) -> Answer | None:
        """Find the answer behind a button."""
        findings = (*(self.result.warnings if self.result else self.questions), *more)
        offered = [answer for each in findings if each.about == about for answer in each.answers]
        return next((each for each in (*offered, *self.remedies) if each.label == label), None)


class Trial(NamedTuple):
    """What other settings would come to, without saving them."""

    value: float | None = None
    register: Register | None = None
    error: InputError | None = None


class Workspace:
    def __init__(self, folder: Path, language: Language) -> None:
        self.folder, self.language = folder, language
        self.scenario = SettingsFile(folder / SCENARIO, Scenario, language)
        self.drafts = {x: SettingsFile(folder / f"{x}.toml", Rules, language) for x in DRAFTS}
        self.last_good: Result | None = None
        self._history: list[tuple[str, Contents]] = []
        self._read: list[tuple[object, Reading]] = []
        self._valued: tuple[object, Result] | None = None

    @property
    def is_received(self) -> bool:
        """Whether it is the other party's, which is never changed."""
        return os.path.exists(self.folder / RECEIVED)  # noqa: PTH110

    @property
    def is_joint(self) -> bool:
        """Whether its scenario follows from a negotiation."""
        return os.path.exists(self.folder / NEGOTIATION)  # noqa: PTH110

    @property
    def drafts_in_use(self) -> list[str]:
        used = [name for name, file in self.drafts.items() if file.refused or not file.is_blank]
        return used or [DRAFTS[0]]

    def contents(self) -> Contents:
        files = [self.scenario, *self.drafts.values()]
        files.append(SettingsFile(self.folder / NEGOTIATION, Scenario, self.language))
        return {file.path.name: content for file in files if (content := file.content())}

    @property
    def revision(self) -> str:
        """Changes with the settings and the inputs, whichever tab or program wrote them."""
        stamps = [stamp(self.folder / name) for name in self._own_files()]
        return hashlib.sha256(repr((stamps, self.contents())).encode()).hexdigest()[:16]

    def _own_files(self) -> list[str]:
        """On Windows, even looking at a file elsewhere could contact another computer."""
        own = []
        for name in files_named(self.scenario.settings()):
            with suppress(InputError, OSError, ValueError), confined_to(self.folder):
                refuse_outside(self.folder / name)
                own.append(name)
        return own

    def remember(self, before: Contents, gesture: str = "") -> None:
        """The many steps of one `gesture`, such as dragging a slider, are undone as one."""
        goes_on = gesture and self._history and self._history[-1][0] == gesture
        if before != self.contents() and not goes_on:
            self._history = [*self._history[-_MOST_UNDONE:], (gesture, before)]

    @property
    def can_undo(self) -> bool:
        files = (self.scenario, *self.drafts.values())
        return bool(self._history or any(file.refused for file in files))

    def undo(self) -> None:
        files = (self.scenario, *self.drafts.values())
        if any(file.refused for file in files):
            for file in files:
                file.refused.clear()
        elif self._history:
            self.restore(self._history[-1][1])
            self._history.pop()

    def restore(self, earlier: Contents) -> None:
        now = self.contents()
        for name in now.keys() | earlier.keys():
            if earlier.get(name) != now.get(name):
                save(self.folder / name, earlier.get(name, b""), ())

    def standing(self) -> Standing:
        settings = self.scenario.settings()
        is_unreadable = not settings and not self.scenario.is_blank
        found = Standing(settings, lacking=[] if is_unreadable else _lacking(settings))
        if self.scenario.is_blank:
            return found
        with confined_to(self.folder):
            try:
                scenario = load_confined(self.folder)
            except InputError as error:
                problems = [each for each in error.problems if not _is_lacking(each, settings)]
                found = replace(found, reading=self._reading(settings, None))
                return replace(found, problems=tuple(problems))
            found = replace(found, reading=self._reading(settings, scenario))
            if found.lacking or (found.reading and found.reading.error):
                return found
            try:
                self.last_good = self._result(scenario, found.register)
            except InputError as error:
                is_kavel = error.problems[0].place.get("key") == "register.kavel"
                if is_kavel and not at(settings, ("register", "kavel")):
                    return replace(
                        found, lacking=[Text("a choice of kavel")], offered=error.answers
                    )
                return replace(found, problems=error.problems)
            except Exception:
                # The form must stay in reach, or the entry that caused this could not be mended.
                traceback.print_exc()
                return replace(found, problems=InputError(UNEXPECTED).problems)
        return replace(found, result=self.last_good)

    def trial(self, changes: Changes) -> Trial:
        settings, scenario, refusal = changed(self.scenario.settings(), changes), None, None
        with confined_to(self.folder):
            try:
                scenario = Scenario.model_validate(settings, context={"folder": self.folder})
            except InputError as error:
                problems = [each for each in error.problems if not _is_lacking(each, settings)]
                refusal = InputError.of(problems) if problems else None
            reading = self._reading(settings, scenario)
            register = reading.register if reading else None
            if scenario is None or (reading and reading.error):
                return Trial(None, register, (reading and reading.error) or refusal)
            try:
                return Trial(float(appraise(scenario, register).advised.value[0]), register)
            except InputError as error:
                return Trial(None, register, error)

    def register_in(self, place: str) -> Register | None:
        """A file of this folder, read as the scenario's own register is. None if it is refused."""
        own, scenario = self.scenario.settings().get("register"), None
        if not place or not isinstance(own or {}, dict):
            return None
        with confined_to(self.folder):
            with suppress(InputError):
                scenario = load_confined(self.folder)
            reading = self._reading({"register": (own or {}) | {"file": place}}, scenario)
        return reading.register if reading else None

    def _result(self, scenario: Scenario, register: Register | None) -> Result:
        inputs = self.scenario.content(), [*map(stamp, files_in(scenario))]
        if not self._valued or self._valued[0] != inputs:
            self._valued = inputs, result_of(appraise(scenario, register))
        return self._valued[1]

    def _reading(self, settings: dict[str, Any], scenario: Scenario | None) -> Reading | None:
        """The file is read again only when it, or the way to read it, has changed."""
        try:
            table, context = settings.get("register", {}), {"folder": self.folder}
            table = changed(table, {("books",): None}) if isinstance(table, dict) else table
            own = RegisterSettings.model_validate(table, context=context)
            if own.file is None:
                return None
            refuse_outside(own.file)
        except InputError:
            return None  # The scenario's own error says so.
        within = context_of(scenario) if scenario else Context()
        inputs = own.model_dump(exclude=_SELECTING), within, stamp(own.file)
        if not (found := next((each for key, each in self._read if key == inputs), None)):
            try:
                found = Reading(own, read_register(own.file, own, within))
            except InputError as error:
                found = Reading(own, error=error)
        # The one before stays too, since a choice is tried beside the reading that holds.
        others = [each for each in self._read if each[0] != inputs]
        self._read = [*others[-1:], (inputs, found)]
        return found


def load_confined(folder: Path) -> Scenario:
    """The folder's scenario, which may have come from the other party."""
    with confined_to(folder):
        scenario = load(folder / SCENARIO)
        for path in files_in(scenario):
            refuse_outside(path)
    return scenario


def stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def _lacking(settings: dict[str, Any]) -> list[Text]:
    needs = {
        Text("the investments") if is_a_plan(settings) else Text("a register"): at(
            settings, ("register", "file")
        )
        or settings.get("assets"),
        Text("a WACC"): at(settings, ("regulation", "wacc")),
        Text("a date"): settings.get("transfer_date") or settings.get("transfer_year"),
    }
    if isinstance(books := at(settings, ("register", "books")), dict):
        needs[Text("the date of the annual accounts")] = books.get("date")
        needs[Text("a figure from the annual accounts")] = books.get(
            "book_value", books.get("cost")
        )
    return [words for words, given in needs.items() if given is None]


def is_a_plan(settings: dict[str, Any]) -> bool:
    has_own_rows = "assets" in settings or "business_case" in settings
    return has_own_rows and not at(settings, ("register", "file"))


def _is_lacking(problem: Problem, settings: dict[str, Any]) -> bool:
    key = problem.place.get("key", "")
    if key in ("transfer_year", "transfer_date"):
        return "transfer_year" not in settings and "transfer_date" not in settings
    if isinstance(books := at(settings, ("register", "books")), dict):
        if key == "register.books":
            return not books.keys() & {"book_value", "cost"}
        if key == "register.books.date":
            return "date" not in books
    return key == "regulation.wacc" and at(settings, ("regulation", "wacc")) is None
