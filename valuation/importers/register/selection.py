"""The assets that a register leaves out: by the setting `where`, unfinished, or gone."""

import numpy as np

from valuation.base.errors import InputError
from valuation.base.messages import Text, listing, quoted, suggestion
from valuation.base.words import folded
from valuation.finance.arrays import Floats
from valuation.importers.register import answers, skipped, values
from valuation.importers.register.checks import Checks
from valuation.importers.register.columns import named
from valuation.importers.register.labels import Labels, with_own
from valuation.reading.cells.column import Column, Mask, Positions, titled
from valuation.reading.cells.dates import Years, parse_years
from valuation.reading.vocabulary import says, status_of
from valuation.settings.categories import recognise_category
from valuation.settings.index import setting

_MOST_NAMES = 5_000
_FLAGS = {"yes": "in_service", "no": "retired"}


def select(role: Positions, checks: Checks) -> list[int]:
    """Set aside the rows that `where` does not ask for. Gives the columns that it names."""
    table, used = checks.table, []
    for header, wanted in checks.settings.where.items():
        used.append(at := named(table, header, "where"))
        texts, codes = table.columns[at].distinct
        keys = {_key(cell): cell for cell in wanted}
        present = {_key(texts[code]) for code in np.unique(codes[checks.assets])}
        if absent := [cell for key, cell in keys.items() if key not in present]:
            if not present & keys.keys() or table.sheet is None:
                raise InputError(
                    Text(
                        "the setting {where_key} asks for {absent} in column {header}, but no row"
                        " has that. {hint}",
                        absent=quoted(absent[0]),
                        header=quoted(header),
                        hint=suggestion(absent[0], filter(None, texts[:_MOST_NAMES])),
                        where_key=setting("register.where"),
                    ),
                    **table.where,
                )
            checks.warn(
                Text(
                    "No row has {cell} in column {header}, though the setting {where_key} asks for"
                    " it.",
                    cell=quoted(absent[0]),
                    header=quoted(header),
                    where_key=setting("register.where"),
                ),
            )
        others = ~Labels(texts, codes).where(lambda text: _key(text) in keys)  # noqa: B023
        _set_aside(others, skipped.NOT_SELECTED, role, checks)
    return used


def _key(cell: str) -> str:
    """A workbook drops the zeros in front of a code that a text file keeps."""
    return (cell.lstrip("0") or "0") if cell.isdigit() else " ".join(cell.casefold().split())


def _set_aside(rows: Mask, why: int, role: Positions, checks: Checks) -> None:
    role[rows & checks.assets] = why
    checks.assets[rows] = False


def read_statuses(column: dict[str, Column], euros: Floats, checks: Checks) -> Labels:
    """Each row's entry of STATUSES, or "" where the file does not say."""
    field = "status" if "status" in column else "in_service"
    if field not in column:
        return Labels.all("", len(euros))
    texts, codes = column[field].distinct
    own = with_own(checks.settings.statuses, status_of)

    def status(text: str) -> str:
        known = own(text) or ""
        if known in _FLAGS:
            return _FLAGS[known] if field == "in_service" else "?"
        return "retired" if known == "disposal" else known or ("?" if folded(text) else "")

    found = Labels([*map(status, texts[:_MOST_NAMES]), *"?" * len(texts[_MOST_NAMES:])], codes)
    unknown = found.where("?".__eq__) & checks.assets
    # Where no row has a known word for it, the usual code, such as "A", means in service.
    usual = np.bincount(codes[checks.assets], minlength=1).argmax()
    has_word = (found.where("in_service".__eq__) & checks.assets).any()
    if unknown.any() and not has_word and not says(texts[usual], "gone", "unfinished"):
        unknown &= codes != usual
    if cells := [texts[code] for code in np.unique(codes[unknown])[:9]]:
        rows, at_stake = checks.stake(unknown, euros)
        name, shown = titled(column[field].name), listing(map(quoted, cells))
        checks.ask(
            Text(
                "Column {name} says {shown} on {which}. That counts as in service. Say"
                " what it means.",
                name=name,
                shown=shown,
                which=rows,
            ),
            about=column[field].name,
            euros=at_stake,
            answers=answers.meanings(cells[0]),
        )
    return found


def set_aside_unfinished(
    column: dict[str, Column],
    statuses: Labels,
    years: Years,
    euros: Floats,
    role: Positions,
    checks: Checks,
) -> None:
    """Assets under construction earn no tariff yet."""
    rows = statuses.where("under_construction".__eq__)
    if "category" in column:
        category = with_own(checks.settings.categories, recognise_category)
        rows |= Labels(*column["category"].distinct).where(
            lambda name: status_of(name) == "under_construction" and not category(name)
        )
    undated = np.flatnonzero((years.blank | years.placeholder) & checks.assets & ~rows)
    for row in undated[: skipped.MOST_NOTES_READ]:
        rows[row] = any(says(cell, "unfinished") for cell in checks.table.row(row))
    if (rows := rows & checks.assets).any():
        which = checks.stake(rows, euros).rows
        checks.warn(
            Text("Left out as under construction (in aanbouw): {which}.", which=which),
        )
        _set_aside(rows, skipped.UNDER_CONSTRUCTION, role, checks)


def read_retirements(
    column: dict[str, Column], statuses: Labels, years: Years, checks: Checks
) -> tuple[Years | None, Mask]:
    """The column of retirements, if there is one; and the rows that are gone, whatever the year."""
    gone = statuses.where("retired".__eq__)
    if "retired" not in column:
        return None, gone
    cells = column["retired"]
    found = parse_years(cells, two_digit_years_from=checks.settings.two_digit_years_from)
    flags = np.zeros(len(gone), bool)
    if found.bad.any():
        said = Labels([status_of(text) or "" for text in cells.distinct[0]], cells.distinct[1])
        flags = said.where(bool) & found.bad
        gone = gone | (said.where(("yes", "retired", "disposal").__contains__) & flags)
    values.check_years(cells, found, checks, required=False, excused=flags)
    early = (found.values > 0) & (found.values < years.values)
    checks.refuse(cells, early, Text("expected a year no earlier than the investment's."))
    return found, gone
