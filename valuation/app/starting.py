"""Starting a long job from a screen, and naming the file that it writes."""

from valuation.app import shelf
from valuation.app.given import Given
from valuation.app.page import Page
from valuation.app.runs import Run
from valuation.app.shelf import GONE
from valuation.app.tasks import WORK, Task
from valuation.app.workspace import Workspace
from valuation.base.errors import InputError
from valuation.base.messages import Text, all_of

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
_OUT_OF_DATE = Text(
    "This valuation has changed since this tab showed it, so nothing was downloaded. Check the"
    " newest value, and try again."
)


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


def stop(page: Page, given: Given) -> None:
    if run := page.run(given["job"]):
        run.stop()
