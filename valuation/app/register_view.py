"""What the register's screens show: bad cells in place, names to map, and rows to search."""

from collections.abc import Iterator
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from valuation.app.form import Field
from valuation.app.workspace import Reading, Standing
from valuation.appraisal.result import Result, appraisal_of
from valuation.base.errors import InputError, Problem
from valuation.base.messages import Text
from valuation.importers.register.headers import header_score
from valuation.importers.register_summary import summarise
from valuation.reading.table import open_tables
from valuation.scope.ledger import ledger
from valuation.scope.rows import INLINE, REGISTER
from valuation.scope.scope import STATUSES
from valuation.settings.about import Setting
from valuation.settings.categories import KINDS, category_label
from valuation.settings.index import SETTINGS
from valuation.settings.register import FIELD_LABELS

ROWS_PER_PAGE = 50
_FIRST_LINES, _MOST_COLUMNS, _MOST_NAMES = 8, 40, 60
_MAIN_COLUMNS = ("year", "amount", "life", "category", "id", "description", "kavel", "retired")


class Excerpt(NamedTuple):
    """Lines of a refused file: each one's number, its cells with whether they are bad, and why."""

    sheet: str
    header: list[str]
    lines: list[tuple[int, list[tuple[str, bool]], list[Problem]]]


@lru_cache(maxsize=1)
def excerpts(reading: Reading) -> list[Excerpt]:
    """The lines that the error names, or else the top of the likeliest sheet."""
    own, problems = reading.settings, reading.error.problems if reading.error else ()
    assert own.file
    try:
        score = partial(header_score, chosen=own.columns)
        tables = open_tables(own.file, score, encoding=own.encoding, separator=own.separator)
    except InputError:
        return []
    found = []
    for table in sorted(tables, key=lambda table: -table.score):
        here = [each for each in problems if each.place.get("sheet") == table.sheet]
        named = np.flatnonzero(np.isin(table.lines, [each.place.get("line", 0) for each in here]))
        lines = []
        for row in named if len(named) else range(min(len(table), _FIRST_LINES)):
            why = [each for each in here if each.place.get("line") == table.lines[row]]
            bad = {each.place.get("column") for each in why}
            cells = [(c[row][:80], c.name in bad) for c in table.columns[:_MOST_COLUMNS]]
            lines.append((int(table.lines[row]), cells, why))
        found.append(Excerpt(table.sheet or "", table.header[:_MOST_COLUMNS], lines))
    return [each for each in found if any(why for *_, why in each.lines)] or found[:1]


def column_fields(reading: Reading) -> list[Field]:
    """For each thing that a register can hold, a choice among the file's own headers."""
    if reading.register:
        layout = reading.register.layout
        headers, read = [fate.name for fate in layout.fates], layout.columns
    else:
        headers, read = [name for each in excerpts(reading) for name in each.header], {}
    choices: dict[str, Any] = {str(name): str(name) for name in headers if name}
    fields = []
    for name in dict.fromkeys([*_MAIN_COLUMNS, *FIELD_LABELS] if choices else ()):
        absent = (
            Text("recognised as {name}", name=read[name]) if name in read else Text("automatic")
        )
        about = Setting(FIELD_LABELS[name], Text(""), choices, absent)
        fields.append(Field(("register", "columns", name), about))
    return fields


@lru_cache(maxsize=1)
def category_fields(reading: Reading) -> list[Field]:
    groups = summarise(reading.register)["categories"] if reading.register else ()
    fields = []
    for group in groups:
        is_known = group["handed_over"] is not None
        label = category_label(group["category"])
        absent = Text("recognised as {name}", name=label) if is_known else Text("not recognised")
        for name in filter(None, group["names"]):
            about = Setting(Text("{name}", name=name), Text(""), "category", absent)
            fields.append(Field(("register", "categories", str(name)), about))
    return fields[:_MOST_NAMES]


def kavel_names(standing: Standing) -> list[str]:
    register = standing.register
    return [name for name in register.rows["kavel"].cat.categories if name] if register else []


def kavel_field(standing: Standing) -> Field | None:
    names = kavel_names(standing)
    field = Field(("register", "kavel"), SETTINGS["register.kavel"], required=True)
    return field.choosing({name: name for name in names}) if len(names) > 1 else None


def fields_of(standing: Standing) -> Iterator[Field]:
    if standing.reading:
        yield from column_fields(standing.reading)
        yield from category_fields(standing.reading)


class Found(NamedTuple):
    total: int
    rows: list[dict[str, Any]]


def search(result: Result, words: str, page: int) -> Found:
    """The rows in which every word stands: in the number, description, category, year or fate."""
    scope = appraisal_of(result).scope
    rows, matches = scope.rows, np.ones(len(scope.rows), bool)
    labelled = (
        (rows.category, [category_label(name) for name in rows.categories]),
        (rows.kavel, [Text("{name}", name=name) for name in rows.kavels]),
        (scope.status, list(STATUSES.values())),
    )
    for word in words.lower().split()[:10]:
        has = rows.year == int(word) if word.isdecimal() and len(word) == 4 else rows.year < 0
        for codes, labels in labelled:
            has |= np.array([word in f"{x} {x.to('nl')}".lower() for x in labels])[codes]
        if scope.register is not None:
            own, read = scope.register.rows, rows.origin == REGISTER
            for column in ("id", "description"):
                holds = own[column].str.contains(word, case=False, regex=False).to_numpy(bool)
                has[read] |= holds[rows.position[read]]
        for at in np.flatnonzero(rows.origin == INLINE):
            asset = scope.scenario.assets[rows.position[at]]
            has[at] |= word in f"{asset.id} {asset.description}".lower()
        matches &= has
    which = np.flatnonzero(matches)
    shown = ledger(scope, which[page * ROWS_PER_PAGE :][:ROWS_PER_PAGE])
    records = [
        {str(key): value for key, value in row.items()}
        | {
            "category": category_label(row["category"]),
            "kind": KINDS[row["kind"]] if row["kind"] != "investment" else "",
            "fate": STATUSES[row["status"]],
        }
        for row in shown.to_dict("records")
    ]
    return Found(len(which), records)


def naming(result: Result, line: int, sheet: str) -> dict[str, Any]:
    """How an adjustment names a row: by its number where that is its own, or else by its line."""
    register = appraisal_of(result).scope.register
    assert register is not None
    rows = register.rows[register.rows["part"] == ""]
    ids = rows["id"][(rows["line"] == line) & (rows["sheet"] == sheet)].tolist()
    if ids and ids[0] and (rows["id"] == ids[0]).sum() == 1:
        return {"id": ids[0]}
    return {"line": line} | ({"sheet": sheet} if len(register.layouts) > 1 else {})
