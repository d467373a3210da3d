"""The long jobs, as a worker process does them. Each gives a result of the table of jobs."""

import re
import sys
import tomllib
import traceback
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

from valuation.app.workspace import UNEXPECTED, Workspace, load_confined
from valuation.base.errors import InputError
from valuation.base.messages import Language, Text, joined
from valuation.reading import progress
from valuation.reading.confinement import confined_to


class Task(NamedTuple):
    job: str
    folder: Path
    language: Language
    options: dict[str, str]
    file: Path | None = None  # Where to write it. Without one, it is for the screen.


class Example(NamedTuple):
    name: str
    label: str
    toml: str


class Fix(NamedTuple):
    """A change to one draft, and the checks that it would pass."""

    draft: str
    name: str
    key: str
    value: Any
    words: Text
    passes: list[Text]


class Done(NamedTuple):
    html: str = ""
    examples: tuple[Example, ...] = ()
    fixes: tuple[Fix, ...] = ()
    error: Text | None = None


def _value(task: Task) -> Any:
    from valuation.appraisal.result import value

    return value(load_confined(task.folder))


def _business_case(task: Task) -> Any:
    from valuation.studies.business_case.business_case import business_case

    return business_case(load_confined(task.folder))


def _sensitivity(task: Task) -> Any:
    from valuation.studies.risk.sensitivity import tornado_study

    return tornado_study(load_confined(task.folder))


def _curve(task: Task) -> Any:
    from valuation.studies.risk.curve import curve_study

    return curve_study(load_confined(task.folder))


def _kavels(task: Task) -> Any:
    from valuation.appraisal.kavels import kavels_study

    return kavels_study(load_confined(task.folder))


def _simulate(task: Task) -> Any:
    from valuation.app.typed import read_number
    from valuation.studies.risk.simulation import simulate

    draws = int(read_number(task.options.get("draws", "10000"), task.language))
    return simulate(load_confined(task.folder), draws)


def _negotiation(task: Task) -> Any:
    from valuation.app.shelf import Shelf
    from valuation.app.talks import as_it_stands

    with confined_to(task.folder.parent):
        return as_it_stands(Shelf(task.folder.parent, task.language), task.folder)


def _compare(task: Task) -> Any:
    from valuation.studies.comparison import compare

    negotiation = _negotiation(task).negotiation
    return compare(
        {
            name: side.scenario
            for name, side in zip(negotiation.names, negotiation.sides, strict=True)
        }
    )


def _drafts(task: Task) -> dict[str, str]:
    """Give each draft's file by its name, which is made unique."""
    workspace, found = Workspace(task.folder, task.language), dict[str, str]()
    for number, draft in enumerate(workspace.drafts_in_use, 1):
        default = Text("Draft {number}", number=number).to(task.language)
        name = str(workspace.drafts[draft].settings().get("name") or default)
        found[f"{name} ({number})" if name in found else name] = draft
    return found


def _check(task: Task) -> Any:
    from valuation.settings.rules import load_rules
    from valuation.studies.checks.review import review

    own = load_confined(task.folder) if task.options.get("on") == "scenario" else None
    drafts = {
        name: load_rules(task.folder / f"{draft}.toml").with_changes({"name": name})
        for name, draft in _drafts(task).items()
    }
    return review(drafts, own, methods=False)


def _verify(task: Task) -> Any:
    from valuation.reports.dossier.verify import verify

    return verify(task.folder / task.options["dossier"])


WORK: dict[str, Callable[[Task], Any]] = {
    "value": _value,
    "business_case": _business_case,
    "sensitivity": _sensitivity,
    "curve": _curve,
    "kavels": _kavels,
    "simulate": _simulate,
    "compare": _compare,
    "negotiation": _negotiation,
    "check": _check,
    "verify": _verify,
}


def do(task: Task) -> Done:
    from valuation.app.views import document_html
    from valuation.reports.jobs import JOBS

    with confined_to(task.folder):
        result = WORK[task.job](task)
    if task.file:
        _write(task, task.file, result)
        return Done()
    html = document_html(JOBS[task.job].document(result), task.language)
    if task.job != "check":
        return Done(html)
    return Done(html, tuple(_examples(result, task.language)), tuple(_fixes(result, _drafts(task))))


def _examples(review: Any, language: Language) -> Iterator[Example]:
    for name, verdict in review.verdicts.items():
        for example in (x for checked in verdict.checks.values() for x in checked.counterexamples):
            toml = example.toml.to(language)
            label = joined([name * (len(review.verdicts) > 1), tomllib.loads(toml)["name"]], ": ")
            yield Example(Path(example.name).stem, label, toml)


def _fixes(review: Any, drafts: dict[str, str]) -> Iterator[Fix]:
    """List each draft's fixes once, those that pass the most checks first."""
    from valuation.studies.checks.catalogue import CHECKS

    for name, verdict in review.verdicts.items():
        found: dict[str, Fix] = {}
        for key, checked in verdict.checks.items():
            for fix in checked.fixes:
                new = Fix(drafts[name], name, fix.key, fix.value, fix.description, [])
                found.setdefault(fix.line, new).passes.append(CHECKS[key].title)
        yield from sorted(found.values(), key=lambda fix: -len(fix.passes))


def _write(task: Task, file: Path, result: Any) -> None:
    from valuation.reports.files import report
    from valuation.reports.saving import make_folder

    make_folder(file.parent)
    report(result, file, task.language)


class _Terminal:
    """Stands in for standard error, where every job shows its progress."""

    def __init__(self, line: Connection) -> None:
        self._line = line

    def isatty(self) -> bool:
        return True

    def write(self, text: str) -> None:
        if match := re.match(r"\r(.+) \.\.\. \d+ s(?: \[.*\] (\d+)%)?", text):
            self._line.send((match[1], match[2] and int(match[2])))

    def flush(self) -> None:
        pass


def work(line: Connection) -> None:
    """A worker's whole life: a task at a time, until the app goes."""
    errors, sys.stderr = sys.stderr, _Terminal(line)
    try:
        while True:
            task = line.recv()
            progress.LANGUAGE.set(task.language)
            try:
                done = do(task)
            except InputError as error:
                done = Done(error=error.text)
            except Exception:
                traceback.print_exc(file=errors)
                done = Done(error=UNEXPECTED)
            line.send(done)
    except (EOFError, OSError, KeyboardInterrupt):
        return
