"""A register or a plan as its file has it, with what each column and each line was taken for."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from valuation.app import rows
from valuation.app.entries import at
from valuation.app.workspace import Standing, stamp
from valuation.appraisal.result import appraisal_of
from valuation.base.errors import InputError, Problem
from valuation.base.messages import Language, Text, exact, number
from valuation.base.words import folded
from valuation.importers.columns.names import find_column, name_at
from valuation.importers.plan import layout as plan_layout
from valuation.importers.plan import words as plan_words
from valuation.importers.plan.model import Given, Plan
from valuation.importers.register import headers
from valuation.importers.register.model import Register
from valuation.reading.confinement import confined_to, refuse_outside
from valuation.reading.table import Table, open_tables
from valuation.settings import plan as plan_settings
from valuation.settings.categories import CATEGORIES, KINDS
from valuation.settings.plan import PlanSettings
from valuation.settings.register import FIELD_LABELS, RegisterSettings

PER_PAGE, _MOST_COLUMNS, _LONGEST_CELL = 30, 80, 80
SKIP = "skip"
_STORED_DAY = re.compile(r"(\d{4})-(\d\d)-(\d\d) 00:00:00")
# With three decimals it may be text, in which the point marks thousands.
_STORED_FRACTION = re.compile(r"-?\d+\.(?:\d{1,2}|\d{4,})")
_OPENING = {"encoding", "separator", "columns"}
_AMOUNTS = {*headers.MONEY_FIELDS, *plan_layout.MONEY, "years"}
_MAIN_ROLES = ("year", "amount", "life", "category", "description", "id", "kavel", "book_value")


class Head(NamedTuple):
    """`name` is how a setting finds the column. `role` is None where no reading has said."""

    title: str
    name: str
    role: str | None
    why: str = ""


class Line(NamedTuple):
    """`meaning` is a row's category or a plan line's kind, and None where the line holds neither.

    `group` is the file's own name for that category, which other rows may share.
    """

    number: int
    cells: list[tuple[str, list[Problem]]]
    meaning: str | None = None
    remark: str = ""
    group: str = ""
    is_left_out: bool = False
    is_bad: bool = False
    lacks_a_life: bool = False


class Sheet(NamedTuple):
    file: str
    name: str
    names: list[str]
    is_read: bool
    heads: list[Head]
    lines: list[Line]
    roles: Mapping[str, Text]
    meanings: Mapping[str, Text]
    page: int | None  # None where only the lines with a problem are shown.
    pages: int
    above: list[str]
    names_its_sheet: bool
    is_workbook: bool


def line_name(sheet: Sheet, line: int) -> str:
    """Name a line as the settings do."""
    return f"{sheet.name}!{line}" if sheet.names_its_sheet else str(line)


def of_register(standing: Standing, view: Mapping[str, str]) -> Sheet | None:
    if (reading := standing.reading) is None or reading.settings.file is None:
        return None
    own, register = reading.settings, reading.register
    problems = reading.error.problems if reading.error else ()
    tables = _tables(reading.settings.file, own.model_dump_json(include=_OPENING), False)
    layouts = {each.sheet or "": each for each in register.layouts} if register else {}
    if (table := _chosen(tables, view, list(layouts), problems)) is None:
        return None
    layout = layouts.get(table.sheet or "")
    fates = [(f.name, f.field, f.reason) for f in layout.fates] if layout else None
    roles = {name: FIELD_LABELS[name] for name in (*_MAIN_ROLES, *FIELD_LABELS)}
    sheet = _sheet(table, tables, view, problems, _heads(table, fates, own.columns))
    sheet = sheet._replace(roles=roles, meanings=CATEGORIES, is_read=bool(layout or not register))
    lines = _as_read(sheet, standing, register) if register and layout else sheet.lines
    names = {*own.leave_out}
    left_out = (bool({str(x.number), f"{sheet.name}!{x.number}"} & names) for x in lines)
    return sheet._replace(lines=[x._replace(is_left_out=next(left_out)) for x in lines])


def of_plan(
    standing: Standing, folder: Path, table: Sequence[str], view: Mapping[str, str]
) -> Sheet | None:
    """`table` is the path of the maintenance settings that hold."""
    given = at(standing.settings, tuple(table))
    if not isinstance(given, dict) or not isinstance(given.get("plan"), str):
        return None
    try:
        own = PlanSettings.model_validate(given.get("plan_settings", {}))
    except InputError:
        own = PlanSettings()
    plan = appraisal_of(standing.result).plan if standing.result else None
    file = folder / given["plan"]
    problems = [x for x in standing.problems if Path(x.place.get("file", "")).name == file.name]
    with confined_to(folder):
        tables = _tables(file, own.model_dump_json(include=_OPENING), True)
    read = list(dict.fromkeys(line.sheet or "" for line in plan.lines)) if plan else []
    if (chosen := _chosen(tables, view, read, problems)) is None:
        return None
    chosen = plan_layout.as_it_is_read(chosen, own, Given(standing.settings.get("accept", {})))[0]
    is_read = (chosen.sheet or "") in read
    fates = [(f.header, f.field, f.evidence) for f in plan.columns] if plan and is_read else None
    sheet = _sheet(chosen, tables, view, problems, _heads(chosen, fates, own.columns))
    sheet = sheet._replace(
        roles=plan_settings.FIELDS, meanings=plan_settings.KINDS, is_read=is_read or not plan
    )
    is_one_of_several = plan.has_several_sheets if plan else isinstance(own.sheet, tuple)
    lines = [*_as_planned(sheet, plan if is_read else None, own)]
    return sheet._replace(lines=lines, names_its_sheet=is_one_of_several)


def _tables(file: Path, opening: str, is_plan: bool) -> list[Table]:
    try:
        refuse_outside(file)
        return _opened(file, stamp(file), opening, is_plan)
    except InputError:
        return []


@lru_cache(maxsize=2)
def _opened(file: Path, _: object, opening: str, is_plan: bool) -> list[Table]:
    own: Any = (PlanSettings if is_plan else RegisterSettings).model_validate_json(opening)
    score = plan_words.header_score if is_plan else headers.header_score
    tables = open_tables(
        file, partial(score, chosen=own.columns), encoding=own.encoding, separator=own.separator
    )
    return [t if is_plan else headers.with_full_headers(t)[0] for t in tables if len(t)]


def _chosen(
    tables: list[Table], view: Mapping[str, str], read: list[str], problems: Sequence[Problem]
) -> Table | None:
    by_name = {table.sheet or "": table for table in tables}
    wishes = [view.get("sheet"), *(each.place.get("sheet") for each in problems), *read]
    best = max(tables, key=lambda table: table.score, default=None)
    return next((by_name[name] for name in wishes if name in by_name), best)


def _heads(
    table: Table, fates: list[tuple[str, str, Text]] | None, chosen: Mapping[str, str]
) -> list[Head]:
    by_setting = {
        n: field for field, name in chosen.items() if name for n in find_column(table, name)
    }
    left, heads = list(fates or ()), []
    for n in range(min(len(table.columns), _MOST_COLUMNS)):
        title, name = table.label(n), str(name_at(n, table))
        if fate := next((each for each in left if each[0] == title), None):
            left.remove(fate)
            heads.append(Head(title, name, *fate[1:]))
        else:
            heads.append(Head(title, name, by_setting.get(n)))
    return heads


def _sheet(
    table: Table,
    tables: list[Table],
    view: Mapping[str, str],
    problems: Sequence[Problem],
    heads: list[Head],
) -> Sheet:
    here = [each for each in problems if each.place.get("sheet") == table.sheet]
    shown = np.flatnonzero(np.isin(table.lines, [each.place.get("line", 0) for each in here]))
    page, pages = None, -(-len(table) // PER_PAGE)
    if not len(shown) or "from" in view or "line" in view:
        wanted = np.searchsorted(table.lines, whole(view, "line")) // PER_PAGE
        page = min(whole(view, "from") if "from" in view else int(wanted), pages - 1)
        shown = np.arange(page * PER_PAGE, min((page + 1) * PER_PAGE, len(table)))
    lines = []
    for row in shown.tolist():
        why = [each for each in here if each.place.get("line") == table.lines[row]]
        cells = [
            (column[row][:_LONGEST_CELL], [x for x in why if x.place.get("column") == column.name])
            for column in table.columns[:_MOST_COLUMNS]
        ]
        lines.append(Line(int(table.lines[row]), cells, is_bad=bool(why)))
    names = [each.sheet or "" for each in tables]
    above = [note[:200] for note in table.notes(shown[:0])[:3]]
    return Sheet(
        table.name,
        table.sheet or "",
        names,
        True,
        heads,
        lines,
        {},
        {},
        page,
        pages,
        above,
        len(names) > 1,
        table.encoding is None,
    )


def whole(view: Mapping[str, str], key: str) -> int:
    """Read a whole number from an address; 0 if it is none."""
    return int(text) if (text := view.get(key, "")).isdecimal() and len(text) < 10 else 0


def _as_read(sheet: Sheet, standing: Standing, register: Register) -> list[Line]:
    numbers = [line.number for line in sheet.lines]
    every, skipped = register.rows, register.skipped
    own = every[every["line"].isin(numbers) & (every["sheet"] == sheet.name)]
    first = {line: int(n) for n, line in own["line"].iloc[::-1].items()}  # type: ignore[call-overload]
    skipped = skipped[skipped["line"].isin(numbers) & (skipped["sheet"].fillna("") == sheet.name)]
    reasons = dict(zip(skipped["line"], skipped["reason"], strict=True))
    [layout] = (each for each in register.layouts if (each.sheet or "") == sheet.name)
    appraisal = appraisal_of(standing.result) if standing.result else None
    statuses = rows.true_statuses(appraisal) if appraisal else None
    lines = []
    for line in sheet.lines:
        if (n := first.get(line.number)) is None:
            lines.append(line._replace(remark=reasons.get(line.number, "")))
            continue
        category, kind = str(every["category"].iloc[n]), str(every["kind"].iloc[n])
        names, remark = layout.category_names.get(category, []), KINDS[kind]
        cells = {folded(text) for text, _ in line.cells}
        is_heading = len(names) == 1 and all(head.role != "category" for head in sheet.heads)
        group = next(
            (x for x in names if x and (is_heading or folded(x[:_LONGEST_CELL]) in cells)), ""
        )
        if appraisal and statuses is not None:
            now = appraisal.scope.rows.categories[appraisal.scope.rows.category[n]]
            category, group = now, group * (now == category)
            remark = [*rows.TRUE_STATUSES.values()][statuses[n]] if statuses[n] else remark
        said = "" if remark is KINDS["investment"] else remark
        lacks = bool(standing.problems) and np.isnan(every["life"].iloc[n]) and category != "land"
        lines.append(line._replace(meaning=category, remark=said, group=group, lacks_a_life=lacks))
    return lines


def _as_planned(sheet: Sheet, plan: Plan | None, own: PlanSettings) -> Iterator[Line]:
    kinds = {x.line: x.kind for x in plan.lines if (x.sheet or "") == sheet.name} if plan else {}
    reasons = (
        {x.line: x.reason for x in plan.skipped} if plan and not plan.has_several_sheets else {}
    )
    skipped = {*own.lines.get(SKIP, ())}
    for line in sheet.lines:
        kind, names = kinds.get(line.number), {str(line.number), f"{sheet.name}!{line.number}"}
        remark = "" if kind else reasons.get(line.number, "")
        yield line._replace(meaning=kind, remark=remark, is_left_out=bool(names & skipped))


def as_excel_shows(cell: str, role: str | None, language: Language) -> str:
    """Write a workbook's date or fraction in the user's notation. It has none of its own."""
    if day := _STORED_DAY.fullmatch(cell):
        return "-".join(reversed(day.groups()))
    is_amount = role in _AMOUNTS and re.fullmatch(r"-?[1-9]\d{3,14}", cell)
    if is_amount or (role not in ("id", "code") and _STORED_FRACTION.fullmatch(cell)):
        return (
            number(float(cell), 2) if abs(float(cell)) >= 100 else exact(round(float(cell), 6))
        ).to(language)
    return cell
