"""The screens, and each user's short route through them."""

from itertools import takewhile
from typing import NamedTuple

from valuation.app.workspace import Standing, Workspace, is_a_plan
from valuation.appraisal.result import appraisal_of
from valuation.appraisal.signing import open_to_waiver
from valuation.base.messages import Text

SCREENS = {
    "start": Text("Start"),
    "register": Text("Register"),
    "essentials": Text("Assumptions"),
    "plan": Text("Maintenance plan", context="short"),
    "planner": Text("Plan", context="of a network"),
    "value": Text("Value"),
    "step": Text("A step of the build-up"),
    "rows": Text("Rows"),
    "charts": Text("Through the years"),
    "findings": Text("Questions and warnings"),
    "studies": Text("Studies"),
    "dossier": Text("Report"),
    "compare": Text("Negotiate"),
    "check": Text("Draft rule"),
    "assumptions": Text("All settings"),
    "shelf": Text("My valuations"),
}
VALUE_TABS = ("value", "rows", "charts", "findings", "studies")
# The step that a screen belongs to, if it is none itself.
_PART_OF = dict.fromkeys(("step", "check", *VALUE_TABS), "value") | {"plan": "essentials"}
_ROUTES = {
    "none": (),
    "export": ("register", "essentials", "value", "dossier"),
    "plan": ("planner", "value", "dossier"),
    "received": ("register", "essentials", "value"),
    "joint": ("compare", "value", "dossier"),
    "rule": ("check",),
}


class Step(NamedTuple):
    screen: str
    is_here: bool
    is_done: bool


def route_of(workspace: Workspace, screen: str = "") -> str:
    """It follows from what the folder holds, so nothing about it needs to be stored."""
    settings = workspace.scenario.settings()
    if workspace.is_joint or workspace.is_received:
        return "joint" if workspace.is_joint else "received"
    has_drafts = any(not file.is_blank for file in workspace.drafts.values())
    if (screen == "check" or has_drafts) and settings.keys() <= {"format", "name"}:
        return "rule"
    if screen == "planner" or is_a_plan(settings):
        return "plan"
    return "export" if settings or screen in (*_ROUTES["export"], *_PART_OF) else "none"


def first_screen(workspace: Workspace) -> str:
    route = route_of(workspace)
    return "value" if route == "received" else next(iter(_ROUTES[route]), "start")


def steps(route: str, screen: str, standing: Standing, is_agreed: bool) -> list[Step]:
    result = standing.result
    lacks = {each.about for each in open_to_waiver(appraisal_of(result))} if result else set()
    done = {
        "register": result and not result.questions and "register.books" not in lacks,
        "essentials": result and "regulation.wacc" not in lacks,
        "planner": result,
        "dossier": result and result.ready_to_sign,
        "compare": is_agreed,
    }
    # The value asks for nothing itself.
    done["value"] = all(
        done[each] for each in takewhile("value".__ne__, _ROUTES[route]) if each in done
    )
    here = screen if screen in _ROUTES[route] else _PART_OF.get(screen)
    return [Step(each, each == here, bool(done.get(each))) for each in _ROUTES[route]]
