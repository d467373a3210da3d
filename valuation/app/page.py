"""One screen of one valuation: everything that the templates ask for."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from markupsafe import Markup, escape

from valuation.app import (
    choices,
    entries,
    form,
    journeys,
    register_view,
    rows,
    settling,
    sheets,
    shown,
    talks,
)
from valuation.app.form import Field, Group, Keys
from valuation.app.kavels import own_table
from valuation.app.listing import Listing
from valuation.app.receipt import Receipt, receipt_of
from valuation.app.runs import Run, Runs
from valuation.app.settings_file import SettingsFile, is_about
from valuation.app.shelf import GONE, Shelf, title_of
from valuation.app.sliders import Slider, sliders
from valuation.app.views import environment
from valuation.app.workspace import DRAFTS, Standing, Trial, Workspace
from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.signing import open_to_waiver
from valuation.base.errors import InputError, Place, Problem
from valuation.base.findings import Question, without_questions
from valuation.base.messages import Text, all_of, euros, joined
from valuation.reports.content.value import steps
from valuation.settings.keys import keys_named_in
from valuation.settings.price_rule import PriceRule
from valuation.studies.negotiation.negotiation import Progress

# What is searched for, opened or about to be chosen. It is in the address, and in no file.
VIEW = (*rows.FILTERS, *choices.KEYS, "sort", "from", "row", "line", "sheet", "period", "study")
FIXED = {
    "received": Text("This is the other party's dossier, which is never changed."),
    "joint": Text("These figures follow from the negotiation, so they change only there."),
}
# Of one error, so that its answers stay in view. The file's own lines show the rest.
_MOST_LINES = 4
_HELPERS = {
    module.__name__.rpartition(".")[2]: module
    for module in (choices, form, journeys, register_view, rows, settling, sheets, shown, steps)
}


class Desk:
    """What one running app holds."""

    def __init__(self, shelf: Shelf, secret: str) -> None:
        self.shelf, self.secret, self.runs, self.listing = shelf, secret, Runs(), Listing(shelf)


@dataclass(eq=False)
class Page:
    """An action may send it to another valuation or screen, and leave a notice or an error."""

    desk: Desk
    workspace: Workspace
    screen: str
    view: dict[str, str]
    notice: str = ""
    error: InputError | None = None
    _shown: set[str] = field(default_factory=set)

    def html(self, template: str) -> str:
        made = environment(self.workspace.language).get_template(template)
        return made.render(page=self, screens=journeys.SCREENS, fixed=FIXED, **_HELPERS)

    def address(self, path: str = "/", **changes: object) -> str:
        own = {"key": self.desk.secret, "in": self.workspace.folder.name, "screen": self.screen}
        return f"{path}?{urlencode(own | changes)}"

    def go(self, workspace: Workspace, screen: str = "start") -> None:
        self.workspace, self.screen, self.view = workspace, screen, {}
        self.forget()

    def forget(self) -> None:
        """Drop what was worked out before a change."""
        for name, attribute in vars(Page).items():
            if isinstance(attribute, cached_property):
                vars(self).pop(name, None)

    @cached_property
    def standing(self) -> Standing:
        return self.workspace.standing()

    @cached_property
    def revision(self) -> str:
        return self.workspace.revision

    @cached_property
    def title(self) -> str:
        return title_of(self.workspace)

    @cached_property
    def route(self) -> str:
        return journeys.route_of(self.workspace, self.screen)

    @cached_property
    def steps(self) -> list[journeys.Step]:
        is_agreed = isinstance(self.progress, Progress) and not self.progress.open
        return journeys.steps(self.route, self.screen, self.standing, is_agreed)

    @property
    def is_fixed(self) -> bool:
        """Whether its figures are the other party's, or follow from a negotiation."""
        return self.route in ("received", "joint")

    def is_locked(self, field: Field) -> bool:
        return self.is_fixed and not (self.route == "joint" and field.path[0] in talks.OWN_WORDS)

    @property
    def others(self) -> dict[str, str]:
        """The valuations that this one could be set against."""
        found = map(self.desk.shelf.peek, self.desk.shelf.names())
        titles = {
            each.folder.name: title_of(each)
            for each in found
            if each.folder != self.workspace.folder and each.scenario.settings()
            if not each.is_joint and not (each.is_received and self.route == "received")
        }
        counts = Counter(titles.values())
        return {name: title + f" ({name})" * (counts[title] > 1) for name, title in titles.items()}

    # The negotiation.

    @cached_property
    def progress(self) -> Progress | InputError | None:
        try:
            return (
                talks.as_it_stands(self.desk.shelf, self.workspace.folder)
                if self.route == "joint"
                else None
            )
        except InputError as error:
            return error

    @property
    def talks(self) -> talks.Talks:
        return talks.talks_in(self.workspace.folder)

    @property
    def receipt(self) -> Receipt:
        return receipt_of(self.workspace)

    # The file, as it was read.

    @property
    def reading_table(self) -> Keys:
        """The path of the settings that say how this screen's file is read."""
        if self.screen != "plan":
            return ("register",)
        return (*self.own("maintenance.plan").path[:-1], "plan_settings")

    @cached_property
    def sheet(self) -> sheets.Sheet | None:
        if self.screen != "plan":
            return sheets.of_register(self.standing, self.view)
        return sheets.of_plan(
            self.standing, self.workspace.folder, self.reading_table[:-1], self.view
        )

    def choice(self, given: Mapping[str, str]) -> choices.Choice:
        if self.sheet is None:
            raise InputError(GONE)
        return choices.choice(
            self.sheet, self.reading_table, self.standing, given, self.workspace.language
        )

    def proposal(self) -> tuple[choices.Choice, Trial] | None:
        """The choice that waits to be made, with what it would come to."""
        try:
            choice = self.choice(self.view) if self.view.get("choose") else None
        except InputError:
            return None
        return choice and (choice, self.workspace.trial(choice.changes))

    # The value.

    @property
    def result(self) -> Result | None:
        """The last that was good."""
        return self.standing.result or self.workspace.last_good

    @property
    def is_current(self) -> bool:
        return bool(self.standing.result and not self.workspace.scenario.refused)

    def in_euros(self, amount: float) -> Markup:
        """With a plain space, as tests and users copy it."""
        return escape(euros(amount).to(self.workspace.language).replace("\xa0", " "))

    @property
    def appraisal(self) -> Appraisal:
        assert self.result
        return appraisal_of(self.result)

    @property
    def open_to_waiver(self) -> tuple[Question, ...]:
        return open_to_waiver(appraisal_of(self.result)) if self.result else ()

    @property
    def warnings(self) -> list[str]:
        result = self.standing.result
        return without_questions(result.warnings) if result else []

    @property
    def sliders(self) -> list[Slider]:
        if not self.result or self.is_fixed:
            return []
        return sliders(self.result, of_a_plan=self.route == "plan")

    def run(self, job: str) -> Run | None:
        return self.desk.runs.last(self.workspace.folder, job)

    # The form.

    def groups(self) -> list[Group]:
        given = self.standing.settings.get("kavels")
        names = [*given] if isinstance(given, dict) else []
        if self.result and len(register_view.kavel_names(self.standing)) > 1:
            names.append(self.result.kavel)
        general = sorted(form.groups().values(), key=lambda it: it.key not in form.MAIN_GROUPS)
        return [*general, *map(form.kavel_group, dict.fromkeys(names))]

    def field(self, id_: str) -> Field:
        draft = id_.partition(":")[0]

        def every() -> Iterator[Field]:
            own = form.groups(draft if draft in DRAFTS else "")
            for groups in (own.values, self.groups):
                yield from form.with_parts(each for group in groups() for each in group.fields)
            yield form.planned_assets(self.standing.settings.get("assets"))

        if found := next((each for each in every() if each.id == id_), None):
            return found
        raise InputError(Text("This field is no longer there. Nothing was changed."))

    def own(self, key: str) -> Field:
        """The field that counts for the chosen kavel: its own, if it has that table."""
        named = entries.at(self.standing.settings, ("register", "kavel"))
        kavel = str(named or (self.result.kavel if self.result else ""))
        return self.field(".".join((*own_table(key, kavel, self.standing.settings), key)))

    def file_of(self, field: Field) -> SettingsFile:
        return self.workspace.drafts[field.draft] if field.draft else self.workspace.scenario

    def _settings_of(self, field: Field) -> Mapping[str, Any]:
        return self.file_of(field).settings() if field.draft else self.standing.settings

    def entry(self, field: Field) -> Any:
        if refused := self.file_of(field).refused.get(field.id):
            return refused.entry
        return entries.entry_of(field, self._settings_of(field), self.workspace.language)

    def default(self, field: Field) -> str:
        if series := self.series_of(field):
            return series
        return entries.default_of(field, self.workspace.language)

    @staticmethod
    def help(field: Field) -> Text:
        if field.shape != "by_year":
            return field.about.help
        example = Text("For example {example}.", example=entries.example_line(field))
        return joined([field.about.help, example])

    def ticked(self, field: Field) -> Iterable[str]:
        """The boxes of a list that was not given. Which corrections apply follows the method."""
        if field.path[-1] != "corrections":
            return tuple(field.default or ())
        method = entries.at(self._settings_of(field), (*field.path[:-1], "method"))
        return PriceRule.model_construct(method=method).allowed_corrections

    def adjustable(self) -> list[Field]:
        columns = self.field("adjustments").columns
        return [
            each for each in columns if each.path[-1] not in ("id", "line", "sheet", "all_matches")
        ]

    def series_of(self, field: Field) -> str:
        given = entries.at(self._settings_of(field), field.path) if field.series else None
        named = isinstance(given, dict) and (given.get("published") or given.get("file"))
        return Text("Series: {name}", name=str(named)) if named else ""

    def given(self, fields: Iterable[Field]) -> int:
        return sum(
            entries.at(self._settings_of(field), field.path) is not None
            or (field.shape == "handover" and bool(self.entry(field)))
            for field in fields
        )

    # What is wrong. Each problem is said once: at its field if that is on the screen.

    def problems_of(self, field: Field) -> list[Problem]:
        if refused := self.file_of(field).refused.get(field.id):
            return list(refused.problems)
        keys = [field.key, *(["transfer_year"] if field.key == "transfer_date" else [])]
        return [p for p in self.standing.problems if not field.draft and is_about(p, keys)]

    def has_problems(self, fields: Iterable[Field]) -> bool:
        return any(map(self.problems_of, form.with_parts(fields)))

    def errors_at(self, field: Field) -> list[str]:
        self._shown.add(field.id)
        found = [each for each in self.problems_of(field) if repr(each) not in self._shown]
        self._shown.update(map(repr, found))
        return [self._in_words(each, at=field.key) for each in found]

    def other_errors(self) -> list[str]:
        """Ask for these after the fields have had theirs."""
        refused = self.workspace.scenario.refused.values()
        problems = [*self.standing.problems, *(p for each in refused for p in each.problems)]
        new = [each for each in problems if repr(each) not in self._shown]
        is_said = self.error and [*self.error.problems] == new
        return self.lines_of(InputError.of(new)) if new and not is_said else []

    def fields_to_mend(self) -> list[Field]:
        """The settings that a refusal names, unless the screen has them already."""
        if self.is_fixed or not self.standing.problems:
            return []
        fields = {field.key: field for group in form.groups().values() for field in group.fields}
        said = (getattr(x.message, "sentence", x.message) for x in self.standing.problems)
        keys = dict.fromkeys(key for each in said for key in keys_named_in(each) if key in fields)
        own = [self.own(key) for key in keys if key != "register.kavel"]
        return [field for field in own if field.id not in self._shown][:3]

    @property
    def remedied(self) -> Text:
        """The refusal that the buttons at the top would remove."""
        lacking = Text("Still needed: {what}.", what=all_of(self.standing.lacking))
        return next((self._in_words(x) for x in self.standing.problems if x.answers), lacking)

    def lines_of(self, error: InputError) -> list[str]:
        first = error.problems[:_MOST_LINES]
        more = error.count - len(first)
        rest = [Text("... and {count} more.", count=more)] if more else []
        return [*map(self._in_words, first), *rest]

    def _in_words(self, problem: Problem, at: str = "") -> Text:
        place = Place(**problem.place)
        # The scenario itself is named only where no setting is at fault, but the whole file.
        if (file := place.pop("file", None)) and not (self._is_own(Path(file)) and "key" in place):
            place["file"] = Path(file).name
        if at and place.get("key") in (at, "transfer_year"):
            del place["key"]
            if "line" not in place:
                place.pop("found", None)
        words = InputError(problem.message, **place).text
        return (
            joined([words])
            if place or re.match(r"[^:]*\.\w{3,4}\b[,:]", words)
            else Text("{words:capital}", words=words)
        )

    def _is_own(self, file: Path) -> bool:
        return self.workspace.folder / file == self.workspace.scenario.path

    def first_error(self) -> Markup:
        """The name by which a test finds the error. One element has it."""
        is_first = "error" not in self._shown
        self._shown.add("error")
        return Markup(' data-testid="error"' * is_first)
