"""The tie-out: a register's book values beside the recomputed ones, and why they may differ."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import numpy as np

from valuation.base.findings import Answer
from valuation.base.messages import Text, day_in_words, euros, listing, number, quoted
from valuation.importers.columns.units import spaced
from valuation.importers.register import answers
from valuation.importers.register.assets import Assets
from valuation.importers.register.books import Books, best_day, day_of_balance
from valuation.importers.register.headers import moment_in, understand
from valuation.importers.register.model import Difference, TieOut
from valuation.reading.cells.column import Column, titled
from valuation.reading.vocabulary import names
from valuation.settings.register import BALANCES

_MOST_LISTED = 20
_MOST_COLUMNS_TRIED = 20


def books_of(assets: Assets) -> Books | None:
    """The rows that can be compared, if there are any."""
    field = _balance(assets)
    if field is None:
        return None
    sides, nothing = assets.sides, np.zeros(len(assets.euros))
    disposed = nothing if assets.is_closing_cost else sides.get("disposal", nothing)
    is_gone = assets.gone | ((assets.retired > 0) & (disposed == 0))
    known = ~np.isnan(sides[field]) & ~np.isnan(assets.life) & ~is_gone & assets.checks.assets
    known &= ~assets.kind.where("disposal".__eq__)
    books = Books(
        rows=np.arange(len(known)),
        year=assets.year,
        life=assets.life,
        cost=assets.euros + sides.get("additional_costs", 0.0),
        stated=sides[field],
        is_accumulated=field == "accumulated_depreciation",
        residual=np.abs(sides.get("residual", nothing)),
        contributions=np.abs(sides.get("subsidy", nothing)) + np.abs(sides.get("bak", nothing)),
        disposed=disposed,
        disposed_in=assets.retired,
        rounding=assets.unit,
    )
    if not known.any():
        return None
    return books if known.all() else books.take(known)


def _balance(assets: Assets) -> str | None:
    # A column of zeros was never filled in.
    return next((f for f in BALANCES if np.nan_to_num(assets.sides.get(f, 0.0)).any()), None)


def stated_day(assets: Assets) -> date | None:
    """The books' date by a header, or else by a title. A bare date there is the day of printing."""
    for field in (_balance(assets), *BALANCES, "amount"):
        moment = understand(assets.column[field].name).moment if field in assets.column else None
        if moment and moment.day and (field == _balance(assets) or not moment.is_opening):
            return day_of_balance(moment.day)
    markers = "|".join(names("words")["stated_date"])
    for note in assets.notes:
        for marker in re.finditer(rf"\b(?:{markers}) (?=\d)", spaced(note)):
            moment = moment_in(" ".join(spaced(note)[marker.end() :].split()[:3]))[0]
            if moment and moment.day:
                return day_of_balance(moment.day)
    return None


def agreeing(books: Books, stated: date | None) -> int:
    """How many rows of a sample agree, at the stated date or else the best one."""
    books = books.sample()
    return int(books.agree(stated or best_day(books)).sum())


def tie_out(assets: Assets, stated: date | None, unread: list[Column]) -> TieOut | None:
    """Rows that disagree become a question."""
    if (books := books_of(assets)) is None:
        return None
    column = assets.column[_balance(assets) or ""]
    if stated and not understand(column.name).moment and not books.sample().agree(stated).all():
        # A title's date may be of another column, such as the year of the movements.
        stated = stated if agreeing(books, stated) >= agreeing(books, None) else None
    day = stated or best_day(books)
    in_books, recomputed = books.compare(day)
    difference = in_books - recomputed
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
        cause, answer = _likely_cause(books.sample(), stated, assets, unread)
        _ask(found, float(np.abs(difference[off]).sum()), cause, answer, assets)
    return found


def _ask(
    found: TieOut, at_stake: float, cause: Text, answer: Answer | None, assets: Assets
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
    day = day_in_words(found.day)
    assets.checks.ask(
        Text(
            "The book values by column {name} differ from those recomputed for {day} on {off} of"
            " {rows} rows, by {at_stake} in all: {examples}. {cause}",
            name=titled(found.column),
            day=day,
            off=number(found.disagreeing),
            rows=number(found.rows),
            at_stake=euros(at_stake),
            examples=listing(examples, 3),
            cause=cause,
        ),
        about=found.column,
        euros=at_stake,
        answers=[answer] if answer else [],
    )


def _likely_cause(
    books: Books, stated: date | None, assets: Assets, unread: list[Column]
) -> tuple[Text, Answer | None]:
    """Another reading under which nearly all rows agree."""
    enough = max(0.9 * len(books.rows), agreeing(books, stated) + 1)
    for other, cause, answer in _other_readings(books, assets, unread):
        if agreeing(other, stated) >= enough:
            return cause, answer
    if stated and agreeing(books, None) >= enough:
        day = day_in_words(best_day(books))
        return Text("They do agree for {day}.", day=day), None
    return Text(
        "The value follows the amount, year and life, so check those. The books may also hold a"
        " write-down, a sale or a subsidy that the register does not show."
    ), None


def _other_readings(
    books: Books, assets: Assets, unread: list[Column]
) -> Iterator[tuple[Books, Text, Answer | None]]:
    yield (
        replace(books, life=books.life / 12),
        Text("They agree if the lives are months."),
        answers.IN_MONTHS,
    )
    yield (
        replace(books, cost=books.cost * 1000),
        Text("They agree if the amounts, unlike the book values, are in thousands."),
        None,
    )
    for column in unread[:_MOST_COLUMNS_TRIED]:
        other, name = np.nan_to_num(assets.money_in(column.take(books.rows))), quoted(column.name)
        if not other.any():
            continue
        yield (
            replace(books, cost=other),
            Text("They agree with column {name} as the amount.", name=name),
            answers.read_as("amount", column.name),
        )
        yield (
            replace(books, cost=books.cost - np.abs(other)),
            Text("They agree when column {name} is deducted.", name=name),
            answers.read_as("subsidy", column.name, assets.column),
        )
        yield (
            replace(books, cost=books.cost + np.abs(other)),
            Text(
                "They agree when column {name} is added. Either the amounts are already"
                " net of it, or it belongs to the cost.",
                name=name,
            ),
            answers.read_as("additional_costs", column.name, assets.column),
        )
