"""The long jobs, as a worker process does them. Each gives a result of the table of jobs."""

import re
import sys
import tomllib
import traceback
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

from valuation.app.workspace import RULES, UNEXPECTED, load_confined
from valuation.base.errors import InputError
from valuation.base.messages import Language, Text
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


class Done(NamedTuple):
    html: str = ""
    examples: tuple[Example, ...] = ()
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


def _compare(task: Task) -> Any:
    from valuation.app.shelf import Shelf, safe_name
    from valuation.engine.case import YEARLY_KEYS, value_at
    from valuation.importers.timeline import timeline
    from valuation.studies.comparison import compare

    shelf, scenarios = Shelf(task.folder.parent, task.language), {}
    for name in (task.folder.name, safe_name(task.options.get("other", ""))):
        with confined_to(shelf.folder / name):
            scenario = load_confined(shelf.folder / name)
            # A WACC file names files too, and those must also be this party's own.
            for key in YEARLY_KEYS:
                if (value := value_at(scenario, key)) is not None:
                    timeline(key, value)
        title = shelf.title(name)
        scenarios[f"{title} ({name})" if title in scenarios else title] = scenario
    with confined_to(shelf.folder):
        return compare(scenarios)


def _check(task: Task) -> Any:
    from valuation.settings.rules import load_rules
    from valuation.studies.checks.verdict import check

    own = load_confined(task.folder) if task.options.get("on") == "scenario" else None
    return check(load_rules(task.folder / RULES), own)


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
    examples = tuple(_examples(result, task.language)) if task.job == "check" else ()
    return Done(document_html(JOBS[task.job].document(result), task.language), examples)


def _examples(verdict: Any, language: Language) -> Iterator[Example]:
    for checked in verdict.checks.values():
        for example in checked.counterexamples:
            toml = example.toml.to(language)
            yield Example(Path(example.name).stem, tomllib.loads(toml)["name"], toml)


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
