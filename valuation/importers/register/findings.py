"""Questions and warnings about lines: titles, notes, hidden rows, and rows that may be misread."""

import numpy as np

from valuation.base.findings import Answer
from valuation.base.messages import Text, all_of, euros, listing, number, quoted
from valuation.importers.columns.names import name_of
from valuation.importers.columns.notes import note_of_more
from valuation.importers.columns.profile import content_of
from valuation.importers.columns.rules import ASKED, Decision
from valuation.importers.columns.totals import without_total_word
from valuation.importers.columns.units import may_hold_unit, scale_in_note
from valuation.importers.register import answers, skipped
from valuation.importers.register.assets import Assets
from valuation.importers.register.headers import header_score, understand
from valuation.reading.cells.column import Column, Mask, Positions, holding, titled
from valuation.reading.cells.dates import are_placeholders, of_a_migration
from valuation.reading.cells.lives import look_like_months
from valuation.reading.cells.numbers import parse_numbers
from valuation.reading.vocabulary import says
from valuation.settings.index import setting
from valuation.settings.register import FIELD_LABELS, LIFE_FIELDS

_SMALLEST_STRAY_AMOUNT = 1000


def ask_about_proposals(assets: Assets) -> None:
    """Ask once about the columns of figures, which the annual accounts can prove as a whole."""
    table = assets.checks.table
    causes: dict[str, list[Decision]] = {}
    for each in assets.decisions.proposals:
        is_a_label = each.field in ("category", "kind", "kavel")
        causes.setdefault("register.columns" + f".{each.field}" * is_a_label, []).append(each)
    for about, proposals in causes.items():
        labels = {each.field: name_of(each.column, table) for each in proposals}
        taken = [
            Text("column {name} as {field:lower}", name=titled(n), field=FIELD_LABELS[field])
            for field, n in labels.items()
        ]
        confirmed = {f"register.columns.{field}": str(name) for field, name in labels.items()}
        offered = [Answer(Text("That reading is right"), confirmed).worth(0.0)]
        for each in proposals:
            for rival in each.rivals or ():  # One cause is one question.
                if understand(rival.header).field == each.field:
                    assets.decisions.leave(rival, ASKED, each.rule)
            rivals = (name_of(rival, table) for rival in each.rivals or ())
            offered += [answers.read_as(each.field, name, assets.column) for name in rivals]
            if each.field not in ("year", "amount", *LIFE_FIELDS):
                offered.append(answers.not_read(each.field, each.column.label))
        sentence = Text(
            "The headers do not settle how to read the register. The value rests on reading"
            " {taken}.",
            taken=all_of(taken),
        )
        at_stake = assets.stake(assets.counted).euros
        assets.checks.ask(sentence, about, at_stake, offered, always=about == "register.columns")


def ask_about_notes(notes: list[str], assets: Assets) -> None:
    """Titles and footnotes that may change what the figures mean. `notes` has no headings."""
    checks, header = assets.checks, assets.column["amount"].name
    total = float(np.abs(assets.euros[assets.counted]).sum())
    has_unit = bool(checks.settings.amount_unit or assets.unit != 1)
    for note in dict.fromkeys([*assets.notes, header, checks.table.sheet or ""]):
        is_applied = note in assets.notes and scale_in_note(note)
        is_applied = is_applied or (note == header and understand(note).scale)
        if not has_unit and not is_applied and may_hold_unit(note):
            has_unit = True
            sentence = Text(
                "{note} may give a unit. The amounts, together {total}, were read as euros.",
                note=quoted(note),
                total=euros(total),
            )
            checks.ask(sentence, note[:200], 999 * total, [answers.IN_THOUSANDS])
        elif (note in notes and _is_telling(note, assets)) or (
            note == header and says(note, "other_money")
        ):
            sentence = Text(
                "The register says {note}, which was not applied to its rows of {total}. If it"
                " changes them, correct the rows or select them with {where_key}.",
                note=quoted(note, 120),
                total=euros(total),
                where_key=setting("register.where"),
            )
            checks.ask(sentence, note[:200], total)
    if count := note_of_more(assets.notes, int((checks.role != skipped.EMPTY).sum())):
        sentence = Text(
            "The register says {note}, but holds {count} assets. It may be a part of the export.",
            note=quoted(count, 120),
            count=number(checks.assets.sum()),
        )
        checks.ask(sentence, "partial export", total)


def _is_telling(note: str, assets: Assets) -> bool:
    knows_sales = bool({"retired", "status", "in_service", "disposal"} & assets.column.keys())
    return says(note, "other_money", "second_book", "not_owned") or (
        not knows_sales and says(note, "gone") and not says(note, "except")
    )


def ask_about_rows(assets: Assets, roles: skipped.Roles, sharing: Mask) -> None:
    checks, table = assets.checks, assets.checks.table

    def among(positions: Positions) -> Mask:
        rows = np.zeros(len(table), bool)
        rows[positions] = True
        return rows & assets.counted if len(positions) else rows

    hidden, struck, totals = map(among, (table.hidden_rows, table.struck_rows, roles.perhaps_total))
    undated = (
        assets.counted
        & (assets.life > 0)
        & are_placeholders(assets.year, assets.days["day"], checks.assets)
    )
    if not assets.balance:  # Book values would show it.
        undated |= assets.counted & of_a_migration(assets.year, assets.days["day"], checks.assets)
    amount = assets.column["amount"]
    rounded = assets.counted & (amount.may_hold(b"E") and holding(amount, r"E\+"))
    in_months = assets.counted & look_like_months(assets.life) & (assets.life_unit == "years")
    for about, rows, what in (
        ("placeholder dates", undated, Text("Rows whose date may stand for an unknown one")),
        ("rounded amounts", rounded, Text("Amounts that have lost digits, as 1.23E+06 has,")),
        ("lives in months", in_months, Text("Lives that look like months, among lives in years,")),
        ("hidden rows", hidden, Text("Rows that are hidden or filtered out")),
        ("struck rows", struck & assets.in_service, Text("Rows that are struck out")),
        ("totals", totals, Text("Lines that say total, but are no sum of other rows,")),
    ):
        if rows.any():
            which, at_stake = assets.stake(rows)
            sentence = Text("{what} are valued like the others: {which}.", what=what, which=which)
            is_an_asset = about in ("placeholder dates", "rounded amounts", "lives in months")
            checks.ask(sentence, about, at_stake, () if is_an_asset else assets.leaving_out(rows))
    if (rows := among(table.short)).any():
        sentence = Text(
            "The last cells count as empty on lines with fewer cells than the header: {lines}.",
            lines=listing(table.lines[rows][:9]),
        )
        checks.warn(sentence)
    _ask_about_shared_amounts(assets, sharing)
    _ask_about_blank_categories(assets)
    _ask_about_skipped(assets, roles.role)


def _ask_about_shared_amounts(assets: Assets, sharing: Mask) -> None:
    rows = np.flatnonzero(sharing & assets.checks.assets)
    columns = (assets.year, np.nan_to_num(assets.life), assets.retired, assets.category.codes)
    differs = np.zeros(len(sharing), bool)
    differs[rows - 1] = np.any([each[rows] != each[rows - 1] for each in columns], axis=0)
    if differs.any():
        which, at_stake = assets.stake(differs)
        sentence = Text(
            "One merged amount covers assets of different years, lives or categories, from"
            " {which}. It counts once, for the first of them. Give each row its own amount.",
            which=which,
        )
        assets.checks.ask(sentence, "merged amounts", at_stake)


def _ask_about_blank_categories(assets: Assets) -> None:
    """A pivot table, or a merged cell saved as text, names a group on its first row only."""
    checks, column = assets.checks, assets.column.get("category")
    blank = assets.category.among("") & checks.assets
    if column is None or not blank.any() or blank[checks.assets].all():
        return
    line = checks.table.lines[blank.argmax()]
    above = np.maximum.accumulate(np.where(checks.assets & ~blank, np.arange(len(blank)), 0))
    differs = assets.not_handed_over | ~assets.invested
    if (rows := blank & differs[above] & checks.assets[above]).any():
        which, at_stake = assets.stake(rows)
        sentence = Text(
            "Some rows have no category, the first on line {line}. They count as"
            " investments that are handed over, unlike the row above {which}. A"
            " category may hold for the rows under it.",
            line=line,
            which=which,
        )
        offered = [answers.carry_down(column.name, checks.settings.carry_down)]
        checks.ask(sentence, column.name, at_stake, offered)
    else:
        sentence = Text(
            "Some rows have no category, the first on line {line}. They count as handed over.",
            line=line,
        )
        checks.warn(sentence)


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
            sentence = Text(
                "Lines with an id, but without year, amount or life, were skipped: {unfinished}.",
                unfinished=listing(unfinished),
            )
            checks.warn(sentence)
    stray = np.zeros(len(table))
    stray[notes] = [_amount_in(table.row(row), assets) for row in notes.tolist()]
    if stray.any():
        which, at_stake = checks.stake(stray > 0, stray)
        sentence = Text(
            "A line without year or life was skipped, but holds an amount: {which}. If it"
            " belongs to the GAW, make it a row like the others.",
            which=which,
        )
        checks.ask(sentence, "skipped lines", at_stake)
    above = [line for line, row in table.above.items() if header_score(row, {}) >= 1]
    under = (row for line, row in table.above.items() if above and line > above[0])
    if any(_amount_in(row, assets, 1) for row in under):
        sentence = Text(
            "A table with years and amounts above the header was skipped. It starts on line:"
            " {above}. If it belongs to the register, move its rows under the header.",
            above=listing(above),
        )
        checks.ask(sentence, "table above the header")


def _amount_in(row: list[str], assets: Assets, least: float = _SMALLEST_STRAY_AMOUNT) -> float:
    """The largest figure after a line's first cell that is neither a year nor a balance's total."""
    text = " ".join(row)
    if without_total_word(text) != text.strip(" *:-"):
        return 0
    filled = [cell for cell in row if cell][1:]
    figures = parse_numbers(Column.of([c for c in filled if content_of([c]) == "numbers"]), ",")
    largest = np.fmax.reduce(np.abs(figures.values), initial=0) * assets.unit
    return float(largest) if largest >= least else 0
