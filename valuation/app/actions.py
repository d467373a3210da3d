"""What a click, an entry or an upload does."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from valuation.app import (
    choices,
    entries,
    kavels,
    opening,
    rows,
    settling,
    shelf,
    shown,
    sliders,
    starting,
    talks,
)
from valuation.app.given import Given, InvalidRequestError
from valuation.app.page import FIXED, VIEW, Page
from valuation.app.replacing import replace_plan, replace_register
from valuation.app.settings_file import SettingsFile
from valuation.app.shelf import GONE
from valuation.app.starting import start
from valuation.app.workspace import Workspace
from valuation.appraisal.result import Result
from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.base.toml_lines import parts_of, position_in
from valuation.reading.sizes import MAX_FILE_BYTES
from valuation.reports.json.render import in_language
from valuation.reports.saving import explained
from valuation.studies.negotiation.joint import Settlement
from valuation.studies.negotiation.negotiation import Progress


def act(page: Page, asked: Mapping[str, Any], file: Path | None = None) -> None:
    """Bad input ends as the page's error. A change counts only if its sender saw the last one."""
    given = Given(asked)
    if (name := given["action"]) not in (*_READING, *_WRITING, "undo", *["upload"] * bool(file)):
        raise InvalidRequestError
    try:
        with explained(page.workspace.folder):
            if name in _READING:
                _READING[name](page, given)
            elif file and opening.opens_another(page, given["to"], file):
                opening.open_file(page, given["to"], file)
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


def _look(page: Page, given: Given) -> None:
    view = page.view | {key: given[key] for key in VIEW if key in given}
    page.view = {key: it for key, it in view.items() if it}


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
    "begin": opening.begin,
    "example": lambda page, _: page.go(page.desk.shelf.example()),
    "copy": opening.copy,
    "negotiate": lambda page, given: opening.set_against(
        page, page.desk.shelf.existing(given["other"])
    ),
    "renew": lambda page, _: opening.set_against(page, None),
    "rename": opening.rename,
    "remove": opening.remove,
    "bring_back": lambda page, given: page.desk.shelf.bring_back(given["of"]),
    "run": start,
    "stop": starting.stop,
    "counterexample": opening.counterexample,
}
