"""The tie-out: a register's book values beside the recomputed ones, and why they may differ."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from valuation.base.findings import Answer
from valuation.base.messages import Text, day_in_words, euros, listing, number
from valuation.finance.arrays import Floats
from valuation.finance.book_values import Books, agreeing, best_day, day_of_balance
from valuation.importers.answers import LIVES_FROM_BOOKS
from valuation.importers.columns.notes import day_in_notes
from valuation.importers.columns.profile import Profile
from valuation.importers.columns.rules import ASKED
from valuation.importers.register import answers, lives
from valuation.importers.register.assets import Assets
from valuation.importers.register.headers import understand
from valuation.importers.register.model import Difference, TieOut
from valuation.reading.cells.column import titled
from valuation.reading.cells.dates import any_years
from valuation.settings.register import BALANCES

_MOST_LISTED = 20
_MOST_COLUMNS_TRIED = 20


def stated_day(assets: Assets) -> date | None:
    """The books' date by a header, or else by a title."""
    for field in (assets.balance, *BALANCES, "amount"):
        moment = understand(assets.column[field].name).moment if field in assets.column else None
        if moment and moment.day and (field == assets.balance or not moment.is_opening):
            return day_of_balance(moment.day)
    day = day_in_notes(assets.notes)
    return day and day_of_balance(day)


def tie_out(assets: Assets, stated: date | None) -> tuple[TieOut | None, Floats]:
    """Ask about the rows that disagree. Also gives each row's book value, or NaN."""
    by_row = np.full(len(assets.euros), np.nan)
    if (books := assets.books) is None:
        return None, by_row
    column = assets.column[assets.balance or ""]
    if stated and not understand(column.name).moment and not books.sample().agree(stated).all():
        # A title's date may be of another column, such as the year of the movements.
        stated = stated if agreeing(books, stated) >= agreeing(books, None) else None
    day = stated or best_day(books)
    in_books, recomputed = books.compare(day)
    by_row[books.rows], difference = in_books, in_books - recomputed
    off = np.flatnonzero(~books.are_alike(in_books, recomputed))
    largest = off[np.argsort(-np.abs(difference[off]), kind="stable")[:_MOST_LISTED]]
    ids = assets.column.get("id") or assets.column.get("description")
    table = assets.checks.table
    found = TieOut(
        sheet=table.sheet,
        column=column.name,
        day=day,
        is_stated=stated is not None,
        rows=len(books.rows),
        disagreeing=len(off),
        in_books=float(in_books.sum()),
        recomputed=float(recomputed.sum()),
        largest=tuple(
            Difference(
                line=int(table.lines[books.rows[at]]),
                id=ids[books.rows[at]] if ids else "",
                in_books=float(in_books[at]),
                recomputed=float(recomputed[at]),
            )
            for at in largest
        ),
    )
    if assets.counted[books.rows[off]].any():
        cause, offered = _likely_cause(books.sample(), stated, assets)
        is_nil = np.zeros(len(by_row), bool)
        is_nil[books.rows[off]] = np.abs(in_books[off]) < assets.unit
        offered = offered or assets.leaving_out(is_nil)
        _ask(found, float(np.abs(difference[off]).sum()), cause, offered, assets)
    return found, by_row


def _ask(
    found: TieOut, at_stake: float, cause: Text, offered: list[Answer], assets: Assets
) -> None:
    examples = [
        Text(
            "line {line} has {in_books} against {recomputed}",
            line=row.line,
            in_books=euros(row.in_books),
            recomputed=euros(row.recomputed),
        )
        for row in found.largest[:4]
    ]
    sentence = Text(
        "The book values by column {name} differ from those recomputed for {day} on {off} of"
        " {rows} rows, by {at_stake} in all: {examples}. {cause}",
        name=titled(found.column),
        day=day_in_words(found.day),
        off=number(found.disagreeing),
        rows=number(found.rows),
        at_stake=euros(at_stake),
        examples=listing(examples, 3),
        cause=cause,
    )
    assets.checks.ask(sentence, found.column, at_stake, offered, always=True)


def _likely_cause(books: Books, stated: date | None, assets: Assets) -> tuple[Text, list[Answer]]:
    """Find another reading under which nearly all rows agree."""
    enough = max(0.9 * len(books.rows), agreeing(books, stated) + 1)

    def agrees(**changes: Any) -> bool:
        return agreeing(replace(books, **changes), stated) >= enough

    # Lives in months are whole years or half ones.
    if assets.life_unit == "years" and not (books.life % 6).any() and agrees(life=books.life / 12):
        return Text("They agree if the lives are months."), [answers.IN_MONTHS]
    if not books.is_accumulated and agrees(cost=books.cost * 1000):
        return Text("They agree if the amounts, unlike the book values, are in thousands."), []
    for column in assets.decisions.open[:_MOST_COLUMNS_TRIED]:
        for field, changes, cause in _other_readings(books, column, assets):
            if agrees(**changes):
                # One cause is one question, so the column raises none of its own.
                assets.decisions.leave(column, ASKED, Text("book values", context="rule"))
                return cause, [answers.read_as(field, column.label, assets.column)]
    is_far_off = agreeing(books, stated) < 0.75 * len(books.rows)
    if is_far_off and "life" in assets.column and lives.are_shown_by_the_books(assets, stated):
        changes = {**LIVES_FROM_BOOKS.changes, "register.columns.life": ""}
        answer = Answer(LIVES_FROM_BOOKS.label, changes)
        return Text("They show other lives than the ones that were read."), [answer]
    if stated and agreeing(books) >= enough:
        return Text("They do agree for {day}.", day=day_in_words(best_day(books))), []
    return Text(
        "The value follows the amount, year and life, so check those: a date may be that of a"
        " migration to another system. The books may also hold a write-down, a sale or a subsidy"
        " that the register does not show."
    ), []


def _other_readings(
    books: Books, column: Profile, assets: Assets
) -> Iterator[tuple[str, dict[str, Any], Text]]:
    cells, name = column.column.take(books.rows), titled(column.label)
    if column.content == "dates":
        year = any_years(cells).values
        yield "year", {"year": year}, Text("They agree with the years of column {name}.", name=name)
    elif column.content == "numbers" and (other := np.nan_to_num(assets.money_in(cells))).any():
        said = Text("They agree with the lives of column {name}.", name=name)
        if implied := lives.implied_by(column, assets):
            yield implied[0], {"life": np.nan_to_num(implied[1][books.rows])}, said
        yield "life", {"life": other / (12 if assets.life_unit == "months" else 1)}, said
        said = Text("They agree with column {name} as the amount.", name=name)
        yield "amount", {"cost": other}, said
        said = Text("They agree when column {name} is deducted.", name=name)
        yield "subsidy", {"cost": books.cost - np.abs(other)}, said
        said = Text(
            "They agree when column {name} is added. Either the amounts are already"
            " net of it, or it belongs to the cost.",
            name=name,
        )
        yield "additional_costs", {"cost": books.cost + np.abs(other)}, said
