"""The valuation's rows, to search, filter and sort, each with its GAW and its true status."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.step_parts import by_row
from valuation.base.messages import Text
from valuation.finance.arrays import Flags, Ints
from valuation.finance.money import HALF_CENT
from valuation.importers.register.model import Register
from valuation.scope.ledger import ledger, line_numbers, own_text
from valuation.scope.rows import INLINE, REGISTER
from valuation.scope.scope import STATUSES, VALUED
from valuation.settings.categories import KINDS, category_label

PER_PAGE = 50
FILTERS = ("find", "status", "category", "year", "step")
# A row that counts may still have no GAW, and then says why.
TRUE_STATUSES = STATUSES | {
    "retired": Text("Sold or out of service"),
    "written_off": Text("Fully depreciated"),
}
_PLANNED = {
    "replace_every": Text("Planned replacement"),
    "bak": Text("Planned BAK"),
    "subsidy": Text("Planned subsidy"),
}
_PARTS = KINDS | {"disposal": Text("Disposal"), "residual": Text("Residual value")}


class Found(NamedTuple):
    """The totals are those of all rows that match, also on other pages."""

    size: int
    rows: list[dict[str, Any]]
    totals: dict[str, float]
    statuses: dict[str, Text]
    categories: dict[str, Text]


def true_statuses(appraisal: Appraisal) -> Ints:
    """Give each row's position in TRUE_STATUSES."""
    scope, rows = appraisal.scope, appraisal.scope.rows
    is_valued, is_empty = scope.status == VALUED, np.abs(by_row(appraisal)["gaw"]) < HALF_CENT
    is_gone = (rows.retired > 0) & (rows.retired <= appraisal.handover.year)
    cases = [is_valued & is_gone, is_valued & is_empty & (rows.amount != 0)]
    return np.select(cases, [len(STATUSES), len(STATUSES) + 1], scope.status)


def search(appraisal: Appraisal, view: Mapping[str, str], page: int) -> Found:
    scope, parts, status = appraisal.scope, by_row(appraisal), true_statuses(appraisal)
    rows, keys = scope.rows, list(TRUE_STATUSES)
    part = parts.get(view.get("step", ""), parts["gaw"])
    matches = _with_words(appraisal, status, view.get("find", ""))
    if view.get("step") in parts:
        matches &= np.abs(part) >= HALF_CENT
    if view.get("status") in keys:
        matches &= status == keys.index(view["status"])
    if view.get("category"):
        matches &= rows.in_category(view["category"])
    if view.get("year", "").isdecimal():
        matches &= rows.year == int(view["year"][:5])
    figures = {"amount": rows.written, "gaw": parts["gaw"], "part": part}
    columns = figures | {"year": rows.year, "life": rows.life, "status": status}
    which = _sorted(appraisal, np.flatnonzero(matches), view.get("sort", ""), columns)
    shown = which[page * PER_PAGE :][:PER_PAGE]
    records = [
        {str(key): value for key, value in row.items()}
        | {
            "category": category_label(row["category"]),
            "kind": _kind(row),
            "status": keys[status[at]],
            "fate": TRUE_STATUSES[keys[status[at]]],
            "retired": int(rows.retired[at]),
            "gaw": float(parts["gaw"][at]),
            "in_step": float(part[at]),
        }
        for at, row in zip(shown, ledger(scope, shown).to_dict("records"), strict=True)
    ]
    return Found(
        len(which),
        records,
        {name: float(amounts[which].sum()) for name, amounts in figures.items()},
        {keys[code]: TRUE_STATUSES[keys[code]] for code in np.flatnonzero(np.bincount(status))},
        {name: category_label(name) for name in rows.categories[1:200]},
    )


def _kind(row: Mapping[Any, Any]) -> str:
    kind = row["part"] or row["kind"]
    return _PLANNED.get(row["origin"]) or (_PARTS[kind] if kind != "investment" else "")


def _with_words(appraisal: Appraisal, status: Ints, words: str) -> Flags:
    """Every word must stand in the row's number, description, category, year or status."""
    scope = appraisal.scope
    rows, matches = scope.rows, np.ones(len(scope.rows), bool)
    labelled = (
        (rows.category, [category_label(name) for name in rows.categories]),
        (rows.kavel, [Text("{name}", name=name) for name in rows.kavels]),
        (status, list(TRUE_STATUSES.values())),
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
    return matches


def _sorted(appraisal: Appraisal, which: Ints, by: str, columns: Mapping[str, Any]) -> Ints:
    """`by` is a column's name, after a minus for the largest first."""
    scope, name = appraisal.scope, by.removeprefix("-")
    if name == "description":
        values = pd.Series(own_text(scope, which, name), dtype="string").str.lower()
    elif name == "category":
        labels = [category_label(each).to("nl").lower() for each in scope.rows.categories]
        values = pd.Series(np.argsort(np.argsort(labels))[scope.rows.category[which]])
    elif name == "line":
        values = pd.Series(line_numbers(scope, which))
    elif name in columns:
        values = pd.Series(columns[name][which])
    else:
        return which
    return which.take(values.sort_values(ascending=name == by, kind="stable").index.to_numpy())


def naming(register: Register, line: int, sheet: str) -> dict[str, Any]:
    """How an adjustment names a row: by its number where that is its own, or else by its line."""
    rows = register.rows[register.rows["part"] == ""]
    ids = rows["id"][(rows["line"] == line) & (rows["sheet"] == sheet)].tolist()
    if ids and ids[0] and (rows["id"] == ids[0]).sum() == 1:
        return {"id": ids[0]}
    return {"line": line} | ({"sheet": sheet} if len(register.layouts) > 1 else {})


def adjusted(earlier: object, named: dict[str, Any], typed: dict[str, Any]) -> list[Any]:
    """A row has one adjustment, so a second one joins the first, or undoes leaving it out."""
    given = (
        [each for each in earlier if isinstance(each, dict)] if isinstance(earlier, list) else []
    )
    same = [each for each in given if all(str(each.get(k)) == str(named[k]) for k in named)]
    if same and not (typed.get("exclude") or same[-1].get("exclude")):
        reasons = dict.fromkeys(filter(None, (same[-1].get("reason"), typed.get("reason"))))
        typed = same[-1] | typed | {"reason": "; ".join(reasons)}
    return [*(each for each in given if each not in same[-1:]), named | typed]
