"""One screen of one valuation: everything that the templates ask for."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from markupsafe import Markup

from valuation.app import entries, form, register_view
from valuation.app.form import Field, Group
from valuation.app.runs import Run, Runs
from valuation.app.settings_file import SettingsFile, is_about
from valuation.app.shelf import Shelf
from valuation.app.sliders import Slider, sliders
from valuation.app.views import environment
from valuation.app.workspace import Standing, Workspace
from valuation.appraisal.assurance import assurance
from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.signing import open_to_waiver
from valuation.base.errors import InputError, Place, Problem
from valuation.base.findings import Question, without_questions
from valuation.base.messages import Text, euros, joined
from valuation.reports.content import model as m
from valuation.reports.content.diligence import adjustment_parts, plan_parts
from valuation.reports.content.value import build_up, methods, scope, summary, tariffs
from valuation.reports.content.value.holdings import holdings
from valuation.reports.jobs import JOBS
from valuation.settings.price_rule import PriceRule
from valuation.settings.rules import Rules

SCREENS = {
    "start": Text("Start"),
    "register": Text("Register"),
    "rows": Text("Rows"),
    "assumptions": Text("Assumptions"),
    "value": Text("Value"),
    "studies": Text("Studies"),
    "compare": Text("Compare"),
    "check": Text("Draft rule"),
    "dossier": Text("Dossier"),
}


@dataclass(frozen=True)
class Desk:
    """What one running app holds."""

    shelf: Shelf
    secret: str
    runs: Runs = field(default_factory=Runs)


@dataclass(eq=False)
class Page:
    """An action may send it to another valuation or screen, and leave a notice or an error."""

    desk: Desk
    workspace: Workspace
    screen: str
    view: dict[str, str]  # What is searched for or opened. It is in the address, and in no file.
    notice: str = ""
    error: InputError | None = None
    _shown: set[str] = field(default_factory=set)

    def html(self, template: str) -> str:
        made = environment(self.workspace.language).get_template(template)
        return made.render(page=self, screens=SCREENS, form=form, register_view=register_view)

    def address(self, path: str = "/", **changes: object) -> str:
        own = {"key": self.desk.secret, "in": self.workspace.folder.name, "screen": self.screen}
        return f"{path}?{urlencode(own | changes)}"

    def go(self, workspace: Workspace, screen: str = "start") -> None:
        self.workspace, self.screen, self.view = workspace, screen, {}

    @cached_property
    def standing(self) -> Standing:
        return self.workspace.standing()

    @property
    def title(self) -> str:
        return str(self.standing.settings.get("name") or self.workspace.folder.name)

    @property
    def others(self) -> dict[str, str]:
        shelf = self.desk.shelf
        return {n: shelf.title(n) for n in shelf.names() if n != self.workspace.folder.name}

    # The value.

    @property
    def result(self) -> Result | None:
        """The last that was good."""
        return self.standing.result or self.workspace.last_good

    @property
    def is_current(self) -> bool:
        return bool(self.standing.result and not self.workspace.scenario.refused)

    @property
    def amount(self) -> str:
        assert self.result
        return euros(self.result.value).to(self.workspace.language).replace("\xa0", " ")

    @property
    def headline(self) -> m.Headline:
        assert self.result
        return summary.headline(self.result)

    @property
    def bridge(self) -> m.Chart:
        assert self.result
        return build_up.chart(self.result)

    @property
    def open_to_waiver(self) -> tuple[Question, ...]:
        return open_to_waiver(appraisal_of(self.result)) if self.result else ()

    @property
    def warnings(self) -> list[str]:
        result = self.standing.result
        return without_questions(result.warnings) if result else []

    def value_blocks(self) -> list[m.Block]:
        assert self.result
        appraisal = appraisal_of(self.result)
        in_time = [
            *tariffs.chapter(appraisal, holdings(appraisal)),
            *tariffs.between_the_parties(appraisal),
        ]
        corrections = [*tariffs.corrections(self.result), *plan_parts(appraisal)]
        parts: list[m.Part] = [
            assurance(appraisal).sentence,
            build_up.table(self.result),
            build_up.open_choices(self.result),
            summary.key_figures(self.result),
            m.Section(Text("The GAW and the tariffs"), in_time),
            m.Section(Text("The methods side by side"), [*methods.chapter(self.result)]),
            m.Section(Text("The corrections"), corrections),
        ]
        return list(m.shown(parts, "page"))

    def register_blocks(self) -> list[m.Block]:
        register, result = self.standing.register, self.standing.result
        parts = [*JOBS["register"].document(register).parts] if register else []
        if result:
            left_out = scope.brief(appraisal_of(result).scope, False)
            parts.append(m.Section(Text("What was valued"), [*left_out]))
        return list(m.shown(parts, "page"))

    @property
    def sliders(self) -> list[Slider]:
        return sliders(self.result) if self.result else []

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

    def rule_groups(self) -> list[Group]:
        return list(form.groups(Rules).values())

    def field(self, id_: str) -> Field:
        def every() -> Iterator[Field]:
            for groups in (form.groups().values, self.rule_groups, self.groups):
                yield from form.with_parts(each for group in groups() for each in group.fields)
            yield from register_view.fields_of(self.standing)

        if found := next((each for each in every() if each.id == id_), None):
            return found
        raise InputError(Text("This field is no longer there. Nothing was changed."))

    def file_of(self, field: Field) -> SettingsFile:
        return self.workspace.rules if field.of_rules else self.workspace.scenario

    @cached_property
    def _rules(self) -> dict[str, Any]:
        return self.workspace.rules.settings()

    def _settings_of(self, field: Field) -> Mapping[str, Any]:
        return self._rules if field.of_rules else self.standing.settings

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

    def adjustment_blocks(self) -> list[m.Block]:
        result = self.standing.result
        return list(m.shown(adjustment_parts(appraisal_of(result)), "page")) if result else []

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
        return [p for p in self.standing.problems if not field.of_rules and is_about(p, keys)]

    def has_problems(self, fields: Iterable[Field]) -> bool:
        return any(map(self.problems_of, form.with_parts(fields)))

    def errors_at(self, field: Field) -> list[str]:
        found = [each for each in self.problems_of(field) if repr(each) not in self._shown]
        self._shown.update(map(repr, found))
        return [self._in_words(each, at=field.key) for each in found]

    def other_errors(self) -> list[str]:
        """Ask for these after the fields have had theirs."""
        refused = self.workspace.scenario.refused.values()
        problems = [*self.standing.problems, *(p for each in refused for p in each.problems)]
        return [self._in_words(each) for each in problems if repr(each) not in self._shown]

    @property
    def remedied(self) -> Text:
        """The refusal that the buttons at the top would remove."""
        return self._in_words(next(each for each in self.standing.problems if each.answers))

    def lines_of(self, error: InputError) -> list[str]:
        more = error.count - len(error.problems)
        rest = [Text("... and {count} more.", count=more)] if more else []
        return [*map(self._in_words, error.problems), *rest]

    def _in_words(self, problem: Problem, at: str = "") -> Text:
        place = Place(**problem.place)
        if (file := place.pop("file", None)) and not self._is_own(Path(file)):
            place["file"] = Path(file).name
        if at and place.get("key") in (at, "transfer_year"):
            del place["key"]
            if "line" not in place:
                place.pop("found", None)
        words = InputError(problem.message, **place).text
        return joined([words]) if place else Text("{words:capital}", words=words)

    def _is_own(self, file: Path) -> bool:
        return self.workspace.folder / file == self.workspace.scenario.path

    def first_error(self) -> Markup:
        """The name by which a test finds the error. One element has it."""
        is_first = "error" not in self._shown
        self._shown.add("error")
        return Markup(' data-testid="error"' * is_first)
