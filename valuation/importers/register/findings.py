"""Questions and warnings about lines: titles, notes, hidden rows, and rows that may be misread."""

import numpy as np

from valuation.base.messages import Text, euros, listing, quoted
from valuation.importers.columns.units import may_hold_unit, scale_in_note
from valuation.importers.register import answers, cells, skipped, unread, unread_words
from valuation.importers.register.assets import Assets
from valuation.importers.register.headers import header_score, understand
from valuation.importers.register.unread_words import ColumnQuestion
from valuation.reading.cells.column import Column, Mask, Positions
from valuation.reading.cells.numbers import parse_numbers
from valuation.reading.vocabulary import says
from valuation.settings.index import setting

_SMALLEST_STRAY_AMOUNT = 1000


def ask_about_notes(notes: list[str], assets: Assets) -> None:
    """Titles and footnotes that may change what the figures mean. `notes` has no headings."""
    checks, header = assets.checks, assets.column["amount"].name
    total = float(np.abs(assets.euros[assets.counted]).sum())
    has_unit = bool(checks.settings.amount_unit or assets.unit != 1)
    for note in dict.fromkeys([*assets.notes, header, checks.table.sheet or ""]):
        is_applied = (note in assets.notes and scale_in_note(note)) or (
            note == header and understand(note).scale
        )
        if not has_unit and not is_applied and may_hold_unit(note):
            has_unit = True
            checks.ask(
                Text(
                    "{note} may give a unit. The amounts, together {total}, were read as euros.",
                    note=quoted(note),
                    total=euros(total),
                ),
                about=note[:200],
                euros=999 * total,
                answers=[answers.IN_THOUSANDS],
            )
        elif note in notes and _is_telling(note, assets):
            checks.ask(
                Text(
                    "The register says {note}, which was not applied to its rows of {total}. If it"
                    " changes them, correct the rows or select them with {where_key}.",
                    note=quoted(note, 120),
                    total=euros(total),
                    where_key=setting("register.where"),
                ),
                about=note[:200],
                euros=total,
            )


def _is_telling(note: str, assets: Assets) -> bool:
    knows_sales = bool({"retired", "status", "in_service", "disposal"} & assets.column.keys())
    return says(note, "other_money", "second_book", "not_owned") or (
        not knows_sales and says(note, "gone") and not says(note, "except")
    )


def ask_about_descriptions(assets: Assets) -> None:
    """A description may say what no column does."""
    if (column := assets.column.get("description")) is None:
        return
    outside = ["outside"] + ["transport"] * ("transport_network" in assets.demarcation.outside)
    # One search over all rows, as most registers hold none of these words.
    groups = ("gone", "unfinished", "not_owned", "received", *outside)
    if not (cells.saying(column, *groups) & assets.counted).any():
        return
    invested = assets.kind.where("investment".__eq__) & (assets.euros > 0)
    questions = [
        unread.question_in_words(column, assets),
        ColumnQuestion("received", cells.saying(column, "received") & invested),
        ColumnQuestion(
            "category",
            cells.saying(column, *outside)
            & ~cells.saying(column, "inside")
            & assets.category.where("".__eq__),
        ),
    ]
    for question in questions:
        if question and (question.rows & assets.counted).any():
            unread_words.ask(question, column, column.name, assets)


def ask_about_rows(assets: Assets, roles: skipped.Roles, sharing: Mask) -> None:
    checks, table = assets.checks, assets.checks.table

    def among(positions: Positions) -> Mask:
        rows = np.zeros(len(table), bool)
        rows[positions] = True
        return rows & assets.counted if len(positions) else rows

    if (rows := among(table.hidden_rows)).any():
        which, at_stake = checks.stake(rows, assets.euros)
        checks.ask(
            Text(
                "Rows that are hidden or filtered out are valued like the others: {which}. If they"
                " do not belong, delete them or select the others with {where_key}.",
                which=which,
                where_key=setting("register.where"),
            ),
            about="hidden rows",
            euros=at_stake,
        )
    if (rows := among(table.struck_rows) & (assets.retired == 0) & ~assets.gone).any():
        which, at_stake = checks.stake(rows, assets.euros)
        checks.ask(
            Text(
                "Rows that are struck out are valued like the others: {which}. If those assets are"
                " gone, give them a date of retirement.",
                which=which,
            ),
            about="struck rows",
            euros=at_stake,
        )
    if (rows := among(roles.perhaps_total)).any():
        which, at_stake = checks.stake(rows, assets.euros)
        checks.ask(
            Text(
                "Lines that say total, but are no sum of other rows, count as assets: {which}.",
                which=which,
            ),
            about="totals",
            euros=at_stake,
        )
    if (rows := among(table.short)).any():
        lines = listing(table.lines[rows][:9])
        checks.warn(
            Text(
                "The last cells count as empty on lines with fewer cells than the header: {lines}.",
                lines=lines,
            ),
        )
    _ask_about_shared_amounts(assets, sharing)
    _ask_about_blank_categories(assets)
    _ask_about_skipped(assets, roles.role)


def _ask_about_shared_amounts(assets: Assets, sharing: Mask) -> None:
    rows = np.flatnonzero(sharing & assets.checks.assets)
    columns = (assets.year, np.nan_to_num(assets.life), assets.retired, assets.category.codes)
    differs = np.zeros(len(sharing), bool)
    differs[rows - 1] = np.any([each[rows] != each[rows - 1] for each in columns], axis=0)
    if differs.any():
        which, at_stake = assets.checks.stake(differs, assets.euros)
        assets.checks.ask(
            Text(
                "One merged amount covers assets of different years, lives or categories, from"
                " {which}. It counts once, for the first of them. Give each row its own amount.",
                which=which,
            ),
            about="merged amounts",
            euros=at_stake,
        )


def _ask_about_blank_categories(assets: Assets) -> None:
    """A pivot table, or a merged cell saved as text, names a group on its first row only."""
    checks, column = assets.checks, assets.column.get("category")
    blank = assets.category.where("".__eq__) & checks.assets
    if column is None or not blank.any() or blank[checks.assets].all():
        return
    line = checks.table.lines[blank.argmax()]
    above = np.maximum.accumulate(np.where(checks.assets & ~blank, np.arange(len(blank)), 0))
    differs = assets.not_handed_over | ~assets.kind.where("investment".__eq__)
    if (rows := blank & differs[above] & checks.assets[above]).any():
        which, at_stake = checks.stake(rows, assets.euros)
        checks.ask(
            Text(
                "Some rows have no category, the first on line {line}. They count as"
                " investments that are handed over, unlike the row above {which}. A"
                " category may hold for the rows under it.",
                line=line,
                which=which,
            ),
            about=column.name,
            euros=at_stake,
            answers=[answers.carry_down(column.name, checks.settings.carry_down)],
        )
    else:
        checks.warn(
            Text(
                "Some rows have no category, the first on line {line}. They count as handed over.",
                line=line,
            ),
        )


def _ask_about_skipped(assets: Assets, role: Positions) -> None:
    checks, table = assets.checks, assets.checks.table
    notes = np.flatnonzero(np.isin(role, (skipped.NOTE, skipped.HEADING)))
    notes = notes[: skipped.MOST_NOTES_READ]
    if {"id", "description"} <= assets.column.keys():
        unfinished = [
            table.lines[row]
            for row in notes[role[notes] == skipped.NOTE]
            if assets.column["id"][row] and assets.column["description"][row]
        ]
        if unfinished:
            checks.warn(
                Text(
                    "Lines with an id, but without year, amount or life, were skipped:"
                    " {unfinished}.",
                    unfinished=listing(unfinished),
                ),
            )
    stray = np.zeros(len(table))
    stray[notes] = [_amount_in(table.row(row), assets) for row in notes.tolist()]
    if stray.any():
        which, at_stake = checks.stake(stray > 0, stray)
        checks.ask(
            Text(
                "A line without year or life was skipped, but holds an amount: {which}. If it"
                " belongs to the GAW, make it a row like the others.",
                which=which,
            ),
            about="skipped lines",
            euros=at_stake,
        )
    above = [line for line, row in table.above.items() if header_score(row, {}) >= 1]
    under = (row for line, row in table.above.items() if above and line > above[0])
    if any(_amount_in(row, assets, 1) for row in under):
        checks.ask(
            Text(
                "A table with years and amounts above the header was skipped. It starts on line:"
                " {above}. If it belongs to the register, move its rows under the header.",
                above=listing(above),
            ),
            about="table above the header",
        )


def _amount_in(row: list[str], assets: Assets, least: float = _SMALLEST_STRAY_AMOUNT) -> float:
    """The largest figure after a line's first cell that is neither a year nor a balance's total."""
    text = " ".join(row)
    if skipped.without_total_word(text) != text.strip(" *:-"):
        return 0
    filled = [cell for cell in row if cell][1:]
    figures = parse_numbers(
        Column.of([c for c in filled if cells.content_of([c]) == "numbers"]), ","
    )
    largest = np.fmax.reduce(np.abs(figures.values), initial=0) * assets.unit
    return float(largest) if largest >= least else 0
