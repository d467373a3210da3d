"""A choice on the reading screen: what it changes, and its effect before it is made."""

from collections.abc import Mapping
from typing import NamedTuple

from valuation.app import rows, sheets
from valuation.app.entries import Changes, at
from valuation.app.form import Keys
from valuation.app.sheets import SKIP, Line, Sheet
from valuation.app.shelf import GONE
from valuation.app.workspace import Standing, Trial
from valuation.base.errors import InputError
from valuation.base.findings import effect_in_words
from valuation.base.messages import Language, Text, euros, joined, plural, quoted

KEYS = ("choose", "of", "to")
UNREAD, READ = "unread", "read"


class Choice(NamedTuple):
    words: Text
    changes: Changes


def choice(
    sheet: Sheet, table: Keys, standing: Standing, given: Mapping[str, str], language: Language
) -> Choice:
    """`table` is the path of the settings that say how this file is read."""
    what, which, to = (given.get(key, "") for key in KEYS)
    own = at(standing.settings, table)
    own, is_register = own if isinstance(own, dict) else {}, table == ("register",)
    if what == "sheet":
        return Choice(
            Text("Read only sheet {name}", name=quoted(sheet.name)), {(*table, "sheet"): sheet.name}
        )
    if what == "name" and is_register and to in sheet.meanings:
        return _category(which, to, sheet)
    heads = [head for head in sheet.heads if head.name == which]
    if what == "column" and heads and to in (*sheet.roles, UNREAD):
        return _column(sheet, heads[0], to, table)
    lines = [line for line in sheet.lines if str(line.number) == which]
    if what != "line" or not lines or to not in (*sheet.meanings, SKIP, READ):
        raise InputError(GONE)
    if not is_register:
        return _kind_of_work(sheet, lines[0], to, table, own.get("lines", {}))
    if to in (SKIP, READ):
        names = _with_line(own.get("leave_out"), sheet, lines[0], to == SKIP)
        return Choice(_about_a_line(lines[0], to), {(*table, "leave_out"): names})
    if lines[0].group:
        return _category(lines[0].group, to, sheet)
    if standing.register is None:
        raise InputError(GONE)
    reason = Text("Classified when the register was read").to(language)
    named = rows.naming(standing.register, lines[0].number, sheet.name)
    adjustments = rows.adjusted(
        standing.settings.get("adjustments"), named, {"category": to, "reason": reason}
    )
    words = Text("Count line {line} as: {category:lower}", line=which, category=sheet.meanings[to])
    return Choice(words, {("adjustments",): adjustments})


def _column(sheet: Sheet, head: sheets.Head, role: str, table: Keys) -> Choice:
    changes: Changes = {}
    if head.role:
        # Its old role may go to another column, unless the column is not to be read at all.
        changes[(*table, "columns", head.role)] = (
            "" if role == UNREAD or head.role == "years" else None
        )
    if role == UNREAD:
        return Choice(Text("Do not read column {name}", name=quoted(head.title)), changes)
    changes[(*table, "columns", role)] = None if role == "years" else head.name
    words = Text("Read {name} as: {field:lower}", name=quoted(head.title), field=sheet.roles[role])
    return Choice(words, changes)


def _category(name: str, category: str, sheet: Sheet) -> Choice:
    label = sheet.meanings[category]
    words = Text(
        "Count every row of {name} as: {category:lower}", name=quoted(name), category=label
    )
    return Choice(words, {("register", "categories", name): category})


def _kind_of_work(
    sheet: Sheet, line: Line, kind: str, table: Keys, given: Mapping[str, object]
) -> Choice:
    changes: Changes = {
        (*table, "lines", name): _with_line(given.get(name), sheet, line, name == kind)
        for name in {**given, kind: None}
        if name != READ
    }
    if kind in (SKIP, READ):
        return Choice(_about_a_line(line, kind), changes)
    label = sheet.meanings[kind]
    return Choice(
        Text("Count line {line} as: {category:lower}", line=line.number, category=label), changes
    )


def _about_a_line(line: Line, to: str) -> Text:
    if to == SKIP:
        return Text("Leave line {line} out, with its amount", line=line.number)
    return Text("Read line {line} after all", line=line.number)


def _with_line(given: object, sheet: Sheet, line: Line, is_in: bool) -> list[object] | None:
    own = (str(line.number), f"{sheet.name}!{line.number}")
    names = given if isinstance(given, list) else [given] * (given is not None)
    name = sheets.line_name(sheet, line.number)
    added = [int(name) if name.isdecimal() else name] * is_in
    return [*(each for each in names if str(each) not in own), *added] or None


def effect(trial: Trial, standing: Standing) -> Text:
    """Say what a choice would come to. Where it would be refused, the screen adds why."""
    if trial.value is not None and standing.result:
        change = effect_in_words(trial.value - standing.result.value)
        return Text(
            "This {change}. The value is then {value}.",
            change=change or "",
            value=euros(trial.value),
        )
    if trial.value is not None:
        return Text("This gives a value of {value}.", value=euros(trial.value))
    read = None
    if trial.register:
        read = plural(
            "One row is then read, of {amount}.",
            "{count} rows are then read, of {amount} in all.",
            len(trial.register.rows),
            amount=euros(float(trial.register.rows["amount"].sum())),
        )
    return joined(
        [read, Text("There would be no value, for this reason:") if trial.error else None]
    )
