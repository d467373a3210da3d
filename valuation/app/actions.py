"""What a click, an entry or an upload does."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from valuation.app import (
    choices,
    entries,
    journeys,
    kavels,
    rows,
    settling,
    shelf,
    shown,
    sliders,
    talks,
)
from valuation.app.page import FIXED, VIEW, Page
from valuation.app.replacing import replace_plan, replace_register
from valuation.app.runs import Run
from valuation.app.settings_file import SettingsFile
from valuation.app.shelf import GONE
from valuation.app.tasks import WORK, Task
from valuation.app.workspace import Workspace
from valuation.appraisal.result import Result
from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text, all_of, quoted
from valuation.base.toml_lines import parts_of, position_in
from valuation.reading.sizes import MAX_FILE_BYTES
from valuation.reports.json.render import in_language
from valuation.reports.saving import explained
from valuation.studies.negotiation.joint import Settlement
from valuation.studies.negotiation.negotiation import Progress


class InvalidRequestError(Exception):
    """No page of the app sends this."""


class Given(dict[str, Any]):
    """What came with an action."""

    def __missing__(self, key: str) -> Any:
        raise InvalidRequestError

    def number(self, key: str) -> float:
        try:
            if abs(found := float(self[key])) < 1e9:
                return found
        except ValueError:
            pass
        raise InvalidRequestError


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
    "negotiation": "Verslag onderhandeling",
    "check": "Toets van de regels",
    "verify": "Verificatie",
}
_FOLDERS = {
    "planner": Text("plan", context="folder"),
    "check": Text("draft rule", context="folder"),
}
_OUT_OF_DATE = Text(
    "This valuation has changed since this tab showed it, so nothing was downloaded. Check the"
    " newest value, and try again."
)


def act(page: Page, asked: Mapping[str, Any], file: Path | None = None) -> None:
    """Bad input ends as the page's error. A change counts only if its sender saw the last one."""
    given = Given(asked)
    if (name := given["action"]) not in (*_READING, *_WRITING, "undo", *["upload"] * bool(file)):
        raise InvalidRequestError
    try:
        with explained(page.workspace.folder):
            if name in _READING:
                _READING[name](page, given)
            elif file and _opens_another(page, given["to"], file):
                _open(page, given["to"], file)
            else:
                _write(page, given, file)
    except InputError as error:
        page.error = error
    finally:
        page.forget()


def _write(page: Page, given: Given, file: Path | None) -> None:
    name, workspace = given["action"], page.workspace
    if given.get("revision") != workspace.revision:
        raise InputError(
            Text(
                "This valuation was changed in another tab or program, so your last change"
                " was not saved. You now see the newest version: check it, and try again."
            )
        )
    is_free = name in ("undo", "settle") or (
        name == "enter" and not page.is_locked(page.field(given["field"]))
    )
    if page.is_fixed and not is_free:
        raise InputError(FIXED[page.route])
    if name == "undo":
        return workspace.undo()
    before, settings = workspace.contents(), workspace.scenario.settings()
    if file:
        _upload(page, given["to"], file)
    else:
        _WRITING[name](page, given)
    changes, notice = kavels.after_a_change(settings, workspace.scenario.settings())
    page.notice = page.notice or sliders.about_leegloop(settings, workspace.scenario.settings())
    if changes and not page.is_fixed:
        workspace.scenario.refused.clear()
        workspace.scenario.change(changes)
        page.notice = notice or ""
    return workspace.remember(before, given["key"] if name == "slide" else "")


def _enter(page: Page, given: Given) -> None:
    field = page.field(given["field"])
    if not entries.fits(field, given["entry"]):
        raise InvalidRequestError
    page.file_of(field).enter(field, given["entry"])


def _change(workspace: Workspace, changes: entries.Changes) -> None:
    known = workspace.scenario.problems_with({})
    if new := [each for each in workspace.scenario.problems_with(changes) if each not in known]:
        raise InputError.of(new)
    workspace.scenario.change(changes)


def _result(page: Page) -> Result:
    if (result := page.result) is None:
        raise InputError(GONE)
    return result


def _slide(page: Page, given: Given) -> None:
    if (key := given["key"]) not in sliders.KEYS:
        raise InvalidRequestError
    file = page.workspace.scenario
    file.refused.pop(key, None)
    _change(
        page.workspace, sliders.slid(key, given.number("position"), _result(page), file.settings())
    )


def _answer(page: Page, given: Given) -> None:
    more = shown.case_questions(page.standing) if page.screen in ("planner", "studies") else ()
    if (answer := page.standing.answer(given["about"], given["label"], more)) is None:
        raise InputError(GONE)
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
    if (register := page.standing.register) is None:
        raise InputError(GONE)
    table, language = page.field("adjustments"), page.workspace.language
    named = rows.naming(register, int(given.number("line")), given["sheet"])
    row = [given.get(f"new_{column.path[-1]}", "") for column in table.columns]
    [typed] = entries.changes_for(table, [row], language)[table.path] or [{}]
    earlier = page.standing.settings.get("adjustments")
    _change(page.workspace, {table.path: rows.adjusted(earlier, named, typed)})
    page.view.pop("row", None)


def _choose(page: Page, given: Given) -> None:
    _change(page.workspace, page.choice(given).changes)
    page.view = {key: it for key, it in page.view.items() if key not in choices.KEYS}


def _settle(page: Page, given: Given) -> None:
    """A reason alone leaves the side as it is, and another side keeps the reason."""
    if not isinstance(progress := page.progress, Progress):
        raise progress or InputError(GONE)
    name, earlier = given["point"], page.talks.settled.get(given["point"])
    side = given.get("side") or (earlier and earlier.side)
    if side not in ("ours", "theirs", "between"):
        return talks.settle(page.workspace, name, None)
    values = earlier.values if earlier and "side" not in given else {}
    if given.get("side") == "between":
        typed = {key.removeprefix("value:"): it for key, it in given.items()}
        values = settling.in_between(progress, name, typed, page.workspace.language)
    reason = given.get("reason", earlier.reason if earlier else "").strip()
    return talks.settle(page.workspace, name, Settlement(side=side, values=values, reason=reason))


def _draft(page: Page, given: Given) -> SettingsFile:
    if given["draft"] not in page.workspace.drafts_in_use:
        raise InputError(GONE)
    return page.workspace.drafts[given["draft"]]


def _add_draft(page: Page, given: Given) -> None:
    """The new one starts as a copy, so that one thing can be changed."""
    original, new = _draft(page, given), shelf.free_draft(page.workspace)
    new.write(original.content())
    name = Text("Draft {number}", number=[*page.workspace.drafts.values()].index(new) + 1)
    new.change({("name",): name.to(page.workspace.language)})


def _remove_draft(page: Page, given: Given) -> None:
    (draft := _draft(page, given)).refused.clear()
    draft.write(b"")


def _fix(page: Page, given: Given) -> None:
    run = page.run("check")
    offered = run.done.fixes if run and run.done and run.revision == page.revision else ()
    if not 0 <= (at := int(given.number("at"))) < len(offered):
        raise InputError(GONE)
    assert run
    fix = offered[at]
    page.workspace.drafts[fix.draft].change({tuple(fix.key.split(".")): fix.value})
    page.notice = Text("Applied to {name}: {change:lower}.", name=fix.name, change=fix.words)
    page.forget()
    start(page, Given(run.task.options, job="check"))


def upload_limit(name: str) -> int:
    return limits.MAX_TOML_BYTES if name.lower().endswith(".toml") else MAX_FILE_BYTES


def _opens_another(page: Page, to: str, file: Path) -> bool:
    """On the first screen, an export never lands in a plan or in a negotiation."""
    is_valuation = file.suffix.lower() in (".zip", ".toml")
    is_elsewhere = page.screen == "start" and (page.is_fixed or page.route == "plan")
    return to in ("open", "received", "other", "own", "verify") or (
        to == "register.file" and (is_valuation or is_elsewhere)
    )


def _open(page: Page, to: str, file: Path) -> None:
    desk = page.desk
    if to == "verify":
        start(page, Given(job="verify", dossier=shelf.keep(page.workspace, file)))
    elif to == "received":
        page.go(talks.receive(desk.shelf, file), "compare")
    elif to == "other":
        _set_against(page, talks.receive(desk.shelf, file))
    elif to == "own":
        _set_against(page, desk.shelf.take_in(file))
    elif to == "open" or file.suffix.lower() in (".zip", ".toml"):
        page.go(desk.shelf.take_in(file))
    else:
        page.go(desk.shelf.open(desk.shelf.free_name()))
        replace_register(page.workspace, file)


def _set_against(page: Page, other: Workspace | None) -> None:
    """Open the negotiation with another valuation. None renews the two sides that it has."""
    own, desk = page.workspace, page.desk
    if own.is_joint:
        joint, notice = talks.go_on(desk.shelf, own, other)
        page.go(joint, "compare")
        page.notice = notice
    elif other is None:
        raise InputError(GONE)
    elif own.is_received and not other.is_received:
        page.go(talks.begin(desk.shelf, other, own), "compare")
    elif page.is_current and not own.is_received:
        page.go(talks.begin(desk.shelf, own, other), "compare")
    else:
        page.go(other, "compare")


def _upload(page: Page, to: str, file: Path) -> None:
    workspace = page.workspace
    if to == "beside":
        shelf.attach(workspace, file)
    elif to == "rules":
        shelf.add_rules(workspace, file)
    elif to == "register.file":
        page.notice = replace_register(workspace, file)
    elif (field := page.field(to)).holds != "file":
        raise InvalidRequestError
    elif field.path[-2:] == ("maintenance", "plan"):
        page.notice = replace_plan(workspace, field.path, file)
        page.screen, page.view = "plan", {}
    else:
        page.file_of(field).enter(field, shelf.keep(workspace, file))


def refuse_out_of_date(workspace: Workspace, revision: str | None) -> None:
    """A file must hold the value that its user was looking at."""
    if revision not in (None, workspace.revision):
        raise InputError(_OUT_OF_DATE)


def start(page: Page, given: Given) -> Run:
    """With a `suffix`, the job's result goes to a file in the valuation's folder."""
    workspace, job, suffix = page.workspace, given["job"], given.get("suffix", "")
    if job not in WORK or (suffix and suffix not in _FILES):
        raise InputError(GONE)
    if suffix:
        refuse_out_of_date(workspace, given.get("revision"))
    options = {key: given[key] for key in ("draws", "on", "dossier") if key in given}
    if suffix and job != "value" and (last := page.run(job)):
        options = last.task.options
    files = (
        workspace.drafts.values() if job == "check" else [workspace.scenario] * (job != "verify")
    )
    if any(file.refused for file in files):
        raise InputError(Text("Correct the field with an error first, or undo that entry."))
    if (job in ("compare", "negotiation") and not workspace.is_joint) or (
        job == "verify" and "dossier" not in options
    ):
        raise InputError(GONE)
    if job not in ("check", "verify", "kavels") and page.standing.lacking:
        raise InputError(
            Text("There is no value yet. Still needed: {what}.", what=all_of(page.standing.lacking))
        )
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
    of = page.talks.theirs.party if job in ("compare", "negotiation") else of
    of = of.replace("/", "-").replace("\\", "-")[:60]
    return shelf.safe_name(f"{kind} {of}".strip() + suffix)


def _stop(page: Page, given: Given) -> None:
    if run := page.run(given["job"]):
        run.stop()


def _counterexample(page: Page, given: Given) -> None:
    run = page.run("check")
    examples = run.done.examples if run and run.done else ()
    if not (found := examples[int(given.number("at")) :][:1]):
        raise InputError(GONE)
    with page.desk.shelf.new(found[0].name) as workspace:
        workspace.scenario.write(found[0].toml.encode())
    page.go(workspace, "value")
    comment = (line[1:] for line in found[0].toml.splitlines() if line.startswith("#"))
    page.notice = "".join(comment).strip()


def _look(page: Page, given: Given) -> None:
    view = page.view | {key: given[key] for key in VIEW if key in given}
    page.view = {key: it for key, it in view.items() if it}


def _begin(page: Page, given: Given) -> None:
    """Start a route in a new valuation."""
    shelf_, language, route = page.desk.shelf, page.workspace.language, given["route"]
    if route not in ("start", "planner", "compare", "check"):
        raise InvalidRequestError
    page.go(
        shelf_.open(shelf_.free_name(_FOLDERS[route].to(language) if route in _FOLDERS else "")),
        route,
    )
    if route == "planner":
        name = Text("New network").to(language)
        page.workspace.scenario.change({("name",): name, ("business_case", "cost_overrun"): 0})
    elif route == "check":
        name = Text("Draft {number}", number=1).to(language)
        page.workspace.drafts["rules"].change({("name",): name})


def _copy(page: Page, given: Given) -> None:
    variant = page.desk.shelf.copy(page.workspace)
    page.go(variant, "planner" if journeys.route_of(variant) == "plan" else "essentials")


def _rename(page: Page, given: Given) -> None:
    workspace = page.desk.shelf.existing(given["of"])
    if workspace.is_received:
        raise InputError(FIXED["received"])
    before = workspace.contents()
    workspace.scenario.change({("name",): " ".join(given["name"].split()) or None})
    workspace.remember(before)
    page.view.pop("row", None)


def _remove(page: Page, given: Given) -> None:
    shelf_ = page.desk.shelf
    title = shelf_.title(shelf_.existing(given["of"]).folder.name)
    shelf_.remove(given["of"])
    page.desk.runs.forget(shelf_.folder / given["of"])
    page.go(
        shelf_.open(
            "" if given["of"] == page.workspace.folder.name else page.workspace.folder.name
        ),
        "shelf",
    )
    page.notice = Text("{name} is now among the removed valuations, below.", name=quoted(title))


_WRITING: dict[str, Callable[[Page, Given], None]] = {
    "enter": _enter,
    "slide": _slide,
    "answer": _answer,
    "accept": _accept,
    "adjust": _adjust,
    "choose": _choose,
    "settle": _settle,
    "add_draft": _add_draft,
    "remove_draft": _remove_draft,
    "fix": _fix,
}
# These leave this valuation's own settings as they are.
_READING: dict[str, Callable[[Page, Given], Any]] = {
    "look": _look,
    "begin": _begin,
    "example": lambda page, _: page.go(page.desk.shelf.example()),
    "copy": _copy,
    "negotiate": lambda page, given: _set_against(page, page.desk.shelf.existing(given["other"])),
    "renew": lambda page, _: _set_against(page, None),
    "rename": _rename,
    "remove": _remove,
    "bring_back": lambda page, given: page.desk.shelf.bring_back(given["of"]),
    "run": start,
    "stop": _stop,
    "counterexample": _counterexample,
}
