"""What a click, an entry or an upload does."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from valuation.app import entries, register_view, shelf, sliders
from valuation.app.page import Page
from valuation.app.replacing import replace_register
from valuation.app.runs import Run
from valuation.app.tasks import WORK, Task
from valuation.app.workspace import Workspace
from valuation.appraisal.result import Result
from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.base.toml_lines import parts_of, position_in
from valuation.reading.sizes import MAX_FILE_BYTES
from valuation.reports.json.render import in_language

Given = Mapping[str, Any]

# What a download is called. These are Dutch, as the files are for Dutch clients.
_FILES = {
    ".html": "Waarderingsrapport",
    ".docx": "Waarderingsrapport",
    ".xlsx": "Werkmap",
    ".zip": "Dossier",
}
_STUDIES = {
    "business_case": "Businesscase",
    "sensitivity": "Gevoeligheidsanalyse",
    "curve": "Waarde per overdrachtsjaar",
    "kavels": "Waarde per kavel",
    "simulate": "Simulatie",
    "compare": "Vergelijking",
    "check": "Toets van de regels",
    "verify": "Verificatie",
}
_GONE = Text("This is no longer there. Nothing was changed.")
_OUT_OF_DATE = Text(
    "This valuation has changed since this tab showed it, so nothing was downloaded. Check the"
    " newest value, and try again."
)


def act(page: Page, given: Given, file: Path | None = None) -> None:
    """Bad input ends as the page's error. A change counts only if its sender saw the last one."""
    name, workspace = given["action"], page.workspace
    try:
        if name in _READING:
            _READING[name](page, given)
            return None
        if given.get("revision") != workspace.revision:
            raise InputError(
                Text(
                    "This valuation was changed in another tab or program, so your last change"
                    " was not saved. You now see the newest version: check it, and try again."
                )
            )
        before = workspace.contents()
        if name == "undo":
            return workspace.undo()
        if file:
            _upload(page, given["to"], file)
        else:
            _WRITING[name](page, given)
        workspace.remember(before, given["key"] if name == "slide" else "")
    except InputError as error:
        page.error = error
    finally:
        vars(page).pop("standing", None)


def _enter(page: Page, given: Given) -> None:
    field = page.field(given["field"])
    page.file_of(field).enter(field, given["entry"])


def _change(workspace: Workspace, changes: entries.Changes) -> None:
    known = workspace.scenario.problems_with({})
    if new := [each for each in workspace.scenario.problems_with(changes) if each not in known]:
        raise InputError.of(new)
    workspace.scenario.change(changes)


def _result(page: Page) -> Result:
    if (result := page.result) is None:
        raise InputError(_GONE)
    return result


def _slide(page: Page, given: Given) -> None:
    key, file = sliders.KEYS[sliders.KEYS.index(given["key"])], page.workspace.scenario
    file.refused.pop(key, None)
    file.change(sliders.slid(key, float(given["position"]), _result(page), file.settings()))


def _answer(page: Page, given: Given) -> None:
    if (answer := page.standing.answer(given["about"], given["label"])) is None:
        raise InputError(_GONE)
    changes: dict[tuple[str, ...], Any] = {}
    for path, new in in_language(answer.changes, page.workspace.language).items():
        *above, (name, position) = (position_in(part) for part in parts_of(path))
        keys = (*(str(part) for part, _ in above), str(name))
        if position is not None:
            new = [*(changes.get(keys) or entries.at(page.standing.settings, keys) or ()), new]
        changes[keys] = new
    _change(page.workspace, changes)


def _accept(page: Page, given: Given) -> None:
    _change(page.workspace, {("accept", given["about"]): given["reason"].strip()})


def _adjust(page: Page, given: Given) -> None:
    """A row has one adjustment, so a second one joins the first, or undoes leaving it out."""
    table, language = page.field("adjustments"), page.workspace.language
    named = register_view.naming(_result(page), int(given["line"]), given["sheet"])
    row = [given.get(f"new_{column.path[-1]}", "") for column in table.columns]
    [typed] = entries.changes_for(table, [row], language)[table.path] or [{}]
    earlier = page.workspace.scenario.settings().get("adjustments", [])
    same = [each for each in earlier if all(str(each.get(k)) == str(named[k]) for k in named)]
    if same and not (typed.get("exclude") or same[-1].get("exclude")):
        reasons = dict.fromkeys(filter(None, (same[-1].get("reason"), typed.get("reason"))))
        typed = same[-1] | typed | {"reason": "; ".join(reasons)}
    kept = [each for each in earlier if each not in same[-1:]]
    _change(page.workspace, {table.path: [*kept, named | typed]})
    page.view.pop("row", None)


def upload_limit(name: str) -> int:
    return limits.MAX_TOML_BYTES if name.lower().endswith(".toml") else MAX_FILE_BYTES


def _upload(page: Page, to: str, file: Path) -> None:
    workspace, desk = page.workspace, page.desk
    is_valuation = file.suffix.lower() in (".zip", ".toml")
    if to == "open" or (to == "register.file" and is_valuation):
        page.go(desk.shelf.take_in(file))
    elif to == "beside":
        shelf.attach(workspace, file)
    elif to == "other":
        page.view["other"] = desk.shelf.take_in(file).folder.name
        start(page, {"job": "compare", "other": page.view["other"]})
    elif to == "verify":
        start(page, {"job": "verify", "dossier": shelf.keep(workspace, file)})
    elif to == "rules":
        shelf.replace_rules(workspace, file)
    elif to == "register.file":
        page.notice = replace_register(workspace, file)
    else:
        field = page.field(to)
        page.file_of(field).enter(field, shelf.keep(workspace, file))


def refuse_out_of_date(workspace: Workspace, revision: str | None) -> None:
    """A file must hold the value that its user was looking at."""
    if revision not in (None, workspace.revision):
        raise InputError(_OUT_OF_DATE)


def start(page: Page, given: Given) -> Run:
    """With a `suffix`, the job's result goes to a file in the valuation's folder."""
    workspace, job, suffix = page.workspace, given["job"], given.get("suffix", "")
    if job not in WORK or (suffix and suffix not in _FILES):
        raise InputError(_GONE)
    if suffix:
        refuse_out_of_date(workspace, given.get("revision"))
    options = {key: given[key] for key in ("draws", "other", "on", "dossier") if key in given}
    if suffix and job != "value" and (shown := page.run(job)):
        options = shown.task.options
    if (
        workspace.rules.refused
        if job == "check"
        else job != "verify" and workspace.scenario.refused
    ):
        raise InputError(Text("Correct the field with an error first, or undo that entry."))
    if job not in ("check", "verify", "kavels") and page.standing.lacking:
        raise InputError(Text("There is no value yet. Give a register, a WACC and a date first."))
    if job == "simulate" and not page.standing.settings.get("uncertainty"):
        raise InputError(
            Text("There is nothing to draw yet. Fill in a row in the table above the button first.")
        )
    file = workspace.folder / shelf.OUTPUTS / _file_name(page, job, suffix) if suffix else None
    task = Task(job, workspace.folder, workspace.language, options, file)
    return page.desk.runs.start(task, workspace.revision)


def _file_name(page: Page, job: str, suffix: str) -> str:
    kind = _STUDIES.get(job) or _FILES[suffix]
    kavel = page.result.kavel if page.result and job != "kavels" else ""
    of = "" if job == "check" else kavel or str(page.standing.settings.get("name", ""))
    of = of.replace("/", "-").replace("\\", "-")[:60]
    return shelf.safe_name(f"{kind} {of}".strip() + suffix)


def _stop(page: Page, given: Given) -> None:
    if run := page.run(given["job"]):
        run.stop()


def _counterexample(page: Page, given: Given) -> None:
    run = page.run("check")
    found = [x for x in (run.done.examples if run and run.done else ()) if x.name == given["name"]]
    if not found:
        raise InputError(_GONE)
    with page.desk.shelf.new(found[0].name) as workspace:
        workspace.scenario.write(found[0].toml.encode())
    page.go(workspace, "value")
    comment = (line[1:] for line in found[0].toml.splitlines() if line.startswith("#"))
    page.notice = "".join(comment).strip()


def _look(page: Page, given: Given) -> None:
    page.view.update({key: given[key] for key in ("find", "from", "row") if key in given})


_WRITING: dict[str, Callable[[Page, Given], None]] = {
    "enter": _enter,
    "slide": _slide,
    "answer": _answer,
    "accept": _accept,
    "adjust": _adjust,
}
_READING: dict[str, Callable[[Page, Given], Any]] = {
    "look": _look,
    "new": lambda page, _: page.go(page.desk.shelf.open(page.desk.shelf.free_name())),
    "example": lambda page, _: page.go(page.desk.shelf.example()),
    "copy": lambda page, _: page.go(page.desk.shelf.copy(page.workspace), "assumptions"),
    "run": start,
    "stop": _stop,
    "counterexample": _counterexample,
}
