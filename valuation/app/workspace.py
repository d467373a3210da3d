"""One valuation's folder: its files, and what they come to."""

import hashlib
import traceback
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from valuation.app.entries import at
from valuation.app.settings_file import SettingsFile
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
from valuation.settings.register import RegisterSettings
from valuation.settings.rules import Rules
from valuation.settings.scenario import Scenario, load
from valuation.settings.scenario_file import files_in

SCENARIO, RULES = "scenario.toml", "rules.toml"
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
        return InputError.of(problems).answers if problems else ()

    def answer(self, about: str, label: str) -> Answer | None:
        """Find the answer behind a button."""
        findings = self.result.warnings if self.result else self.questions
        offered = [answer for each in findings if each.about == about for answer in each.answers]
        return next((each for each in (*offered, *self.remedies) if each.label == label), None)


class Workspace:
    def __init__(self, folder: Path, language: Language) -> None:
        self.folder, self.language = folder, language
        self.scenario = SettingsFile(folder / SCENARIO, Scenario, language)
        self.rules = SettingsFile(folder / RULES, Rules, language)
        self.last_good: Result | None = None
        self._history: list[tuple[str, tuple[bytes, bytes]]] = []
        self._read: tuple[object, Reading] | None = None
        self._valued: tuple[object, Result] | None = None

    def contents(self) -> tuple[bytes, bytes]:
        return self.scenario.content(), self.rules.content()

    @property
    def revision(self) -> str:
        """Changes with the files, whether this tab, another one or an editor wrote them."""
        return hashlib.sha256(b"\0".join(self.contents())).hexdigest()[:16]

    def remember(self, before: tuple[bytes, bytes], gesture: str = "") -> None:
        """The many steps of one `gesture`, such as dragging a slider, are undone as one."""
        goes_on = gesture and self._history and self._history[-1][0] == gesture
        if before != self.contents() and not goes_on:
            self._history = [*self._history[-_MOST_UNDONE:], (gesture, before)]

    @property
    def can_undo(self) -> bool:
        return bool(self._history or self.scenario.refused or self.rules.refused)

    def undo(self) -> None:
        files = (self.scenario, self.rules)
        if any(file.refused for file in files):
            for file in files:
                file.refused.clear()
        elif self._history:
            for file, content in zip(files, self._history.pop()[1], strict=True):
                if content != file.content():
                    file.write(content)

    def standing(self) -> Standing:
        settings = self.scenario.settings()
        found = Standing(settings, lacking=_lacking(settings))
        if not self.scenario.content().strip():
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
                    return replace(found, lacking=[Text("a choice of kavel")])
                return replace(found, problems=error.problems)
            except Exception:
                # The form must stay in reach, or the entry that caused this could not be mended.
                traceback.print_exc()
                return replace(found, problems=InputError(UNEXPECTED).problems)
        return replace(found, result=self.last_good)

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
        inputs = self.scenario.content(), [*map(_stamp, files_in(scenario))]
        if not self._valued or self._valued[0] != inputs:
            self._valued = inputs, result_of(appraise(scenario, register))
        return self._valued[1]

    def _reading(self, settings: dict[str, Any], scenario: Scenario | None) -> Reading | None:
        """The file is read again only when it, or the way to read it, has changed."""
        try:
            table, context = settings.get("register", {}), {"folder": self.folder}
            own = RegisterSettings.model_validate(table, context=context)
            if own.file is None:
                return None
            refuse_outside(own.file)
        except InputError:
            return None  # The scenario's own error says so.
        within = context_of(scenario) if scenario else Context()
        inputs = own.model_dump(exclude=_SELECTING), within, _stamp(own.file)
        if not self._read or self._read[0] != inputs:
            try:
                self._read = inputs, Reading(own, read_register(own.file, own, within))
            except InputError as error:
                self._read = inputs, Reading(own, error=error)
        return self._read[1]


def load_confined(folder: Path) -> Scenario:
    """The folder's scenario, which may have come from the other party."""
    with confined_to(folder):
        scenario = load(folder / SCENARIO)
        for path in files_in(scenario):
            refuse_outside(path)
    return scenario


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def _lacking(settings: dict[str, Any]) -> list[Text]:
    needs = {
        Text("a register"): at(settings, ("register", "file")) or settings.get("assets"),
        Text("a WACC"): at(settings, ("regulation", "wacc")),
        Text("a date"): settings.get("transfer_date") or settings.get("transfer_year"),
    }
    return [words for words, given in needs.items() if given is None]


def _is_lacking(problem: Problem, settings: dict[str, Any]) -> bool:
    key = problem.place.get("key", "")
    if key in ("transfer_year", "transfer_date"):
        return "transfer_year" not in settings and "transfer_date" not in settings
    return key == "regulation.wacc" and at(settings, ("regulation", "wacc")) is None
