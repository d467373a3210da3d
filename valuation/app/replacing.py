"""A new register file. What was settled about one export must not quietly apply to another."""

import itertools
from pathlib import Path
from typing import Any

import pandas as pd

from valuation.app.entries import Changes, at
from valuation.app.form import Keys
from valuation.app.shelf import keep
from valuation.app.workspace import Workspace
from valuation.base.errors import InputError
from valuation.base.messages import Text, joined, listing, plural, quoted
from valuation.importers.adjustments import read_adjustments
from valuation.importers.register.model import Register
from valuation.reading.confinement import confined_to
from valuation.reports.saving import save
from valuation.scope.rows import name_key
from valuation.settings.adjustment import AdjustmentsTable

_SAME_ROW = ["description", "year", "amount"]
_TELLS_TWINS_APART = ["id", "kavel", "category", "kind", "life", "retired", "day", "sheet"]


def replace_register(workspace: Workspace, file: Path) -> str:
    """Gives what the user must know about it."""
    settings = workspace.scenario.settings()
    earlier = str(at(settings, ("register", "file")) or "")
    place = keep(workspace, file)
    changes: Changes = {("register", "file"): place}
    notes: list[Text] = []
    settled = [
        key for key in ("accept", "adjustments", "adjustments_table", "kavels") if key in settings
    ]
    if earlier == place or not (workspace.folder / earlier).exists():
        pass  # The same file, or the one that a scenario came without.
    elif not earlier or Path(earlier).name == file.name:
        notes = _follow_rows(workspace, earlier, place, changes)
        if earlier and at(settings, ("register", "leave_out")):
            changes[("register", "leave_out")] = None
            notes.append(
                Text("The lines that were left out are read again, as they may have moved.")
            )
    elif settled or len(settings["register"]) > 1:
        changes = {("register",): {"file": place}} | {(key,): None for key in settled}
        notes = [
            Text(
                "This is another file, so the answers and adjustments for the last one no longer"
                " apply."
            )
        ]
    return _save(workspace, changes, notes)


def replace_plan(workspace: Workspace, path: Keys, file: Path) -> str:
    """Lines are chosen by their number, so those choices never pass to another file."""
    settings, table = workspace.scenario.settings(), (*path[:-1], "plan_settings")
    earlier, place = str(at(settings, path) or ""), keep(workspace, file)
    dropped = (*table, "lines") if Path(earlier).name == file.name else table
    changes: Changes = {path: place}
    notes = []
    if earlier not in ("", place) and at(settings, dropped):
        changes[dropped] = None
        notes.append(Text("This is another file, so check again how its lines are read."))
    return _save(workspace, changes, notes)


def _save(workspace: Workspace, changes: Changes, notes: list[Text]) -> str:
    if notes:
        copies = (workspace.folder / f"scenario-{n}.toml" for n in itertools.count(1))
        copy = next(path for path in copies if not path.exists())
        save(copy, workspace.scenario.content(), ())
        notes.append(Text("The earlier scenario is kept in {name}.", name=copy.name))
    workspace.scenario.change(changes)
    return joined(notes) if notes else ""


def _follow_rows(workspace: Workspace, earlier: str, place: str, changes: Changes) -> list[Text]:
    """Adds to `changes`, so that no adjustment by line lands on another asset."""
    settings = workspace.scenario.settings()
    given = settings.get("adjustments")
    given = given if isinstance(given, list) else []
    in_table = _table_entries(workspace, settings.get("adjustments_table"))
    if not in_table and not any(map(_is_by_line, given)):
        return []
    old, new = workspace.register_in(earlier), workspace.register_in(place)
    followed = [_followed(each, old, new) if _is_by_line(each) else each for each in given]
    pairs, notes = list(zip(given, followed, strict=True)), []
    if followed != given:
        changes[("adjustments",)] = [each for each in followed if each is not None] or None
    if moved := sum(now not in (None, was) for was, now in pairs):
        notes.append(
            plural(
                "One adjustment has moved with its row to another line.",
                "{count} adjustments have moved with their rows to other lines.",
                moved,
            )
        )
    if lost := [_in_words(was) for was, now in pairs if now is None]:
        notes.append(
            plural(
                "One adjustment no longer applies, since its row was not recognised in the new"
                " file: {which}. Make it again under Rows if it is still needed.",
                "{count} adjustments no longer apply, since their rows were not recognised in the"
                " new file: {which}. Make them again under Rows if they are still needed.",
                len(lost),
                which=listing(lost),
            )
        )
    if any(_followed(each, old, new) != each for each in in_table):
        changes[("adjustments_table",)] = None
        notes.append(
            Text(
                "The table of adjustments no longer applies, since it names lines that have"
                " changed. Correct its lines, and choose it again."
            )
        )
    return notes


def _is_by_line(adjustment: Any) -> bool:
    return isinstance(adjustment, dict) and isinstance(adjustment.get("line"), int)


def _in_words(adjustment: dict[str, Any]) -> Text:
    reason = quoted(str(adjustment.get("reason", "")))
    return Text("line {line} ({reason})", line=adjustment["line"], reason=reason)


def _table_entries(workspace: Workspace, table: Any) -> list[dict[str, Any]]:
    """Those that name a line. A table that cannot be read has its own error on the screen."""
    if table is None:
        return []
    try:
        with confined_to(workspace.folder):
            own = AdjustmentsTable.model_validate(table, context={"folder": workspace.folder})
            entries = read_adjustments(own).entries
    except InputError:
        return []
    named = (each.adjustment for each in entries if each.adjustment.line)
    return [each.model_dump(include={"id", "line", "sheet"}, exclude_none=True) for each in named]


def _followed(
    adjustment: dict[str, Any], old: Register | None, new: Register | None
) -> dict[str, Any] | None:
    """The adjustment on the line that now holds its row, or None if there is any doubt."""
    if old is None or new is None:
        return None
    named = old.rows[(old.rows["line"] == adjustment["line"]) & (old.rows["part"] == "")]
    if sheet := adjustment.get("sheet"):
        named = named.loc[[name_key(each) == name_key(str(sheet)) for each in named["sheet"]]]
    if len(named) != 1:
        return None
    row = named.iloc[0]
    columns = _SAME_ROW + ["id"] * bool(adjustment.get("id"))
    before, after = _like(row, old.rows, columns), _like(row, new.rows, columns)
    if len(before) > 1 or len(after) > 1:
        before, after = (_like(row, rows, _TELLS_TWINS_APART) for rows in (before, after))
    if len(before) != len(after):
        return None
    # Rows that are alike in everything keep their order.
    now = after.iloc[list(before.index).index(named.index[0])]
    rest = {key: value for key, value in adjustment.items() if key != "sheet"}
    if now["sheet"] and (sheet or len(new.layouts) > 1):
        rest["sheet"] = sheet if sheet and now["sheet"] == row["sheet"] else str(now["sheet"])
    return rest | {"line": int(now["line"])}


def _like(row: "pd.Series[Any]", rows: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    same = rows["part"] == ""
    for name in columns:
        same &= rows[name].isna() if pd.isna(row[name]) else rows[name] == row[name]
    return rows[same]
