"""The actions that open, start, rename or remove a valuation."""

from pathlib import Path

from valuation.app import journeys, shelf, talks
from valuation.app.given import Given, InvalidRequestError
from valuation.app.page import FIXED, Page
from valuation.app.replacing import replace_register
from valuation.app.shelf import GONE
from valuation.app.starting import start
from valuation.app.workspace import Workspace
from valuation.base.errors import InputError
from valuation.base.messages import Text, quoted

_FOLDERS = {
    "planner": Text("plan", context="folder"),
    "check": Text("draft rule", context="folder"),
}


def opens_another(page: Page, to: str, file: Path) -> bool:
    """On the first screen, an export never lands in a plan or in a negotiation."""
    is_valuation = file.suffix.lower() in (".zip", ".toml")
    is_elsewhere = page.screen == "start" and (page.is_fixed or page.route == "plan")
    return to in ("open", "received", "other", "own", "verify") or (
        to == "register.file" and (is_valuation or is_elsewhere)
    )


def open_file(page: Page, to: str, file: Path) -> None:
    desk = page.desk
    if to == "verify":
        start(page, Given(job="verify", dossier=shelf.keep(page.workspace, file)))
    elif to == "received":
        page.go(talks.receive(desk.shelf, file), "compare")
    elif to == "other":
        set_against(page, talks.receive(desk.shelf, file))
    elif to == "own":
        set_against(page, desk.shelf.take_in(file))
    elif to == "open" or file.suffix.lower() in (".zip", ".toml"):
        page.go(desk.shelf.take_in(file))
    else:
        page.go(desk.shelf.open(desk.shelf.free_name()))
        replace_register(page.workspace, file)


def set_against(page: Page, other: Workspace | None) -> None:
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


def counterexample(page: Page, given: Given) -> None:
    run = page.run("check")
    examples = run.done.examples if run and run.done else ()
    if not (found := examples[int(given.number("at")) :][:1]):
        raise InputError(GONE)
    with page.desk.shelf.new(found[0].name) as workspace:
        workspace.scenario.write(found[0].toml.encode())
    page.go(workspace, "value")
    comment = (line[1:] for line in found[0].toml.splitlines() if line.startswith("#"))
    page.notice = "".join(comment).strip()


def begin(page: Page, given: Given) -> None:
    """Start a route in a new valuation."""
    kept, language, route = page.desk.shelf, page.workspace.language, given["route"]
    if route not in ("start", "planner", "compare", "check"):
        raise InvalidRequestError
    page.go(
        kept.open(kept.free_name(_FOLDERS[route].to(language) if route in _FOLDERS else "")),
        route,
    )
    if route == "planner":
        name = Text("New network").to(language)
        page.workspace.scenario.change({("name",): name, ("business_case", "cost_overrun"): 0})
    elif route == "check":
        name = Text("Draft {number}", number=1).to(language)
        page.workspace.drafts["rules"].change({("name",): name})


def copy(page: Page, given: Given) -> None:
    variant = page.desk.shelf.copy(page.workspace)
    page.go(variant, "planner" if journeys.route_of(variant) == "plan" else "essentials")


def rename(page: Page, given: Given) -> None:
    workspace = page.desk.shelf.existing(given["of"])
    if workspace.is_received:
        raise InputError(FIXED["received"])
    before = workspace.contents()
    workspace.scenario.change({("name",): " ".join(given["name"].split()) or None})
    workspace.remember(before)
    page.view.pop("row", None)


def remove(page: Page, given: Given) -> None:
    kept = page.desk.shelf
    title = kept.title(kept.existing(given["of"]).folder.name)
    kept.remove(given["of"])
    page.desk.runs.forget(kept.folder / given["of"])
    page.go(
        kept.open("" if given["of"] == page.workspace.folder.name else page.workspace.folder.name),
        "shelf",
    )
    page.notice = Text("{name} is now among the removed valuations, below.", name=quoted(title))
