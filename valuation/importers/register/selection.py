"""The lines that a register leaves out: by the settings, or as a second book, or as no cost."""

from dataclasses import replace

import numpy as np

from valuation.base.errors import InputError
from valuation.base.findings import Answer
from valuation.base.messages import Text, joined, listing, quoted, suggestion
from valuation.base.words import folded
from valuation.importers.columns.profile import saying
from valuation.importers.columns.rules import Decisions
from valuation.importers.register import answers, skipped, values
from valuation.importers.register.assets import Assets
from valuation.importers.register.checks import Checks
from valuation.importers.register.choosing import named
from valuation.reading.cells.column import holding, titled
from valuation.reading.cells.dates import Years, parse_years
from valuation.reading.cells.labels import Labels
from valuation.reading.vocabulary import alternatives, says, status_of, with_own
from valuation.settings.categories import recognise_category
from valuation.settings.index import setting

_MOST_NAMES = 5_000
_MOST_BOOKS = 40
_SELECTS, _RULE = Text("selects the rows"), Text("setting", context="rule")
_FLAGS = {"yes": "in_service", "no": "retired"}


def select(checks: Checks, decisions: Decisions) -> None:
    """Set aside the rows that `where` does not ask for, and those that `leave_out` names."""
    table = checks.table
    if checks.settings.leave_out:
        checks.set_aside(np.isin(table.lines, _lines_left_out(checks)), "left_out")
    for header, wanted in checks.settings.where.items():
        if (at := named(table, header, "where")) not in decisions.made:
            decisions.leave(decisions.columns[at], _SELECTS, _RULE)
        texts, codes = table.columns[at].distinct
        keys = {_key(cell): cell for cell in wanted}
        present = {_key(texts[code]) for code in np.unique(codes[checks.assets])}
        if absent := [cell for key, cell in keys.items() if key not in present]:
            if not present & keys.keys() or table.sheet is None:
                why = Text(
                    "the setting {where_key} asks for {absent} in column {header}, but no row"
                    " has that. {hint}",
                    absent=quoted(absent[0]),
                    header=quoted(header),
                    hint=suggestion(absent[0], filter(None, texts[:_MOST_NAMES])),
                    where_key=setting("register.where"),
                )
                raise InputError(why, **table.where)
            sentence = Text(
                "No row has {cell} in column {header}, though the setting {where_key} asks for it.",
                cell=quoted(absent[0]),
                header=quoted(header),
                where_key=setting("register.where"),
            )
            checks.warn(sentence)
        others = ~Labels(texts, codes).where(lambda text: _key(text) in keys)  # noqa: B023
        checks.set_aside(others, "not_selected")


def _lines_left_out(checks: Checks) -> list[int]:
    sheet, places = checks.table.sheet, (each.rpartition("!") for each in checks.settings.leave_out)
    own = [line for name, _, line in places if not sheet or folded(name) in ("", folded(sheet))]
    known = set(map(str, checks.table.lines[checks.assets].tolist()))
    if stray := [line for line in own if line.strip() not in known]:
        why = Text(
            "line {line} holds no asset, though the setting {key} names it.",
            line=quoted(stray[0]),
            key=setting("register.leave_out"),
        )
        forget = Answer(Text("Leave no lines out"), {"register.leave_out": []})
        raise InputError(why, [forget], **checks.table.where)
    return list(map(int, own))


def choose_one_book(assets: Assets) -> None:
    """Find a column with the same assets under each of its few names, and ask which counts."""
    checks, decisions, euros = assets.checks, assets.decisions, assets.euros
    names = decisions.fields.get("id") or decisions.fields.get("description")
    few = [each for each in decisions.open if 1 < len(each.examples) <= _MOST_BOOKS]
    if names is None or not few or len(set(names.sample.distinct[0])) == len(checks.assets):
        return
    rows = np.flatnonzero(checks.assets)
    keys = checks.table.columns[names.at].take(rows).codes
    if not len(rows) or keys.max() + 1 > 0.9 * len(rows):
        return
    keys = keys.astype(np.int64) * 10_000 + assets.year[rows]
    for column in few:
        books = Labels.of(checks.table.columns[column.at]).merged()
        used = [books.names[code] for code in dict.fromkeys(books.codes[rows].tolist())]
        # Of the same list for several periods, the last is the newest.
        used = used[::-1] if column.content != "text" and column.says("period_hint") else used
        used.sort(key=lambda name: says(name, "second_book"))
        others = ~books.among(used[0]) & checks.assets
        first = ~others[rows]
        again = np.isin(keys, keys[first]) & ~first
        is_copy = (again & np.isin(euros[rows], euros[rows][first])).sum() >= first.sum() / 2
        is_book = is_copy or column.says("splits", "second_book")
        if not is_book or not again.sum() >= min(first.sum(), (~first).sum()) / 2 > 0:
            continue
        which, at_stake = checks.stake(others, euros)
        offered = [answers.only_rows(column.label, name) for name in used]
        seen = Text(
            "The same assets stand in the register more than once, as in two depreciation books:"
            " column {name} says {seen} on {which}.",
            name=titled(column.label),
            seen=listing(map(quoted, used[1:])),
            which=which,
        )
        # Two districts may well have built the same things in one year, but not under one id.
        is_sure = says(used[-1], "second_book") or (is_copy and "id" in decisions.fields)
        done, about = Text("All are valued."), column.label
        if is_sure and not checks.context.accepts(column.label):
            done, about = Text("Only {book} is valued.", book=quoted(used[0])), "register.where"
            offered[0] = offered[0].worth(0.0)
            checks.set_aside(others, "other_book")
        checks.ask(joined([seen, done]), about, at_stake, offered)
        decisions.leave(column, _SELECTS, Text("second book"))
        return


def _key(cell: str) -> str:
    """A workbook drops the zeros in front of a code that a text file keeps."""
    return (cell.lstrip("0") or "0") if cell.isdigit() else " ".join(cell.casefold().split())


def read_statuses(assets: Assets) -> None:
    field = "status" if "status" in assets.column else "in_service"
    if field not in assets.column:
        return
    texts, codes = assets.column[field].distinct
    own = with_own(assets.checks.settings.statuses, status_of)

    def status(text: str) -> str:
        known = own(text) or ""
        if known in _FLAGS:
            return _FLAGS[known] if field == "in_service" else "?"
        return "retired" if known == "disposal" else known or ("?" if folded(text) else "")

    names = [status(text) if at < _MOST_NAMES else "?" for at, text in enumerate(texts)]
    assets.status = Labels(names, codes)


def set_aside_depreciation(assets: Assets) -> None:
    """A journal books depreciation among the costs: by its kind, or as a credit that says so."""
    column, checks, rows = assets.column, assets.checks, assets.kind.among("depreciation")
    if "description" in column and len(some := np.flatnonzero((assets.euros < 0) & checks.assets)):
        texts = column["description"].take(some)
        if (is_booked := holding(texts, rf"(?i)^\W*(?:{alternatives('depreciation')})")).any():
            rows[some[is_booked]] = True
            # A contribution is released with the other sign.
            rows |= saying(column["description"], "released")
    checks.set_aside(rows, "depreciation")


def set_aside_unfinished(assets: Assets, years: Years) -> None:
    """Assets under construction earn no tariff yet."""
    column, checks, rows = assets.column, assets.checks, assets.status.among("under_construction")
    if "category" in column:
        category = with_own(checks.settings.categories, recognise_category)
        rows |= Labels.of(column["category"]).where(
            lambda name: status_of(name) == "under_construction" and not category(name)
        )
    undated = np.flatnonzero((years.blank | years.placeholder) & checks.assets & ~rows)
    for row in undated[: skipped.MOST_NOTES_READ]:
        rows[row] = any(says(cell, "unfinished") for cell in checks.table.row(row))
    if (rows := rows & checks.assets).any():
        which = assets.stake(rows).rows
        checks.warn(Text("Left out as under construction (in aanbouw): {which}.", which=which))
        checks.set_aside(rows, "under_construction")


def read_retirements(assets: Assets, century: int | None) -> Years:
    """Read the column of retirements. A cell "ja" shows that a row is gone, but not when."""
    cells, checks = assets.column["retired"], assets.checks
    found = parse_years(cells, two_digit_years_from=century)
    never = (found.values == 1970) & (assets.year > 1970)  # Where many systems start counting.
    found = replace(found, values=found.values * ~never)
    excused = found.blank | found.placeholder | never
    if found.bad.any():
        said = Labels([status_of(text) or "" for text in cells.distinct[0]], cells.distinct[1])
        excused |= said.where(bool) & found.bad
        assets.gone |= said.among("yes", "retired", "disposal") & found.bad
    values.check_years(cells, found, checks, excused)
    early = (found.values > 0) & (found.values < assets.year)
    checks.refuse(cells, early, Text("expected a year no earlier than the investment's."))
    assets.retired = found.values
    return found
