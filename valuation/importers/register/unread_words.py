"""The questions about columns that were not read: what was seen, the euros, and the setting."""

from typing import NamedTuple

import numpy as np

from valuation.base.findings import Answer
from valuation.base.messages import Text, listing, quoted
from valuation.finance.arrays import Floats
from valuation.importers.register import answers
from valuation.importers.register.assets import Assets
from valuation.reading.cells.column import Column, Mask, titled
from valuation.reading.vocabulary import says
from valuation.settings.index import setting

_MOST_CELLS = 4
# The fields that a column may hold, by the kind of question.
_FIELDS = {
    "money": ("subsidy", "bak", "additional_costs", "disposal", "amount"),
    "date": ("retired",),
    "other_year": ("year",),
    "other_life": ("life",),
    "kind": ("kind",),
    "category": ("category",),
    "groups": ("kavel",),
}


class ColumnQuestion(NamedTuple):
    """`amounts` are the euros at stake where those are not the rows' own."""

    kind: str
    rows: Mask
    amounts: Floats | None = None


def ask(question: ColumnQuestion, column: Column, label: str, assets: Assets) -> None:
    rows = question.rows & assets.counted
    amounts = assets.euros if question.amounts is None else question.amounts
    which, at_stake = assets.checks.stake(rows, amounts)
    others = assets.counted & ~rows
    seen, rest = _cells(column, rows), column[others.argmax()] if others.any() else None
    sentence = _sentence(
        question.kind,
        label=label,
        which=which,
        seen=listing((quoted(cell, 40) for cell in seen), _MOST_CELLS),
        rest=quoted("..." if rest is None else rest),
    )
    offered = _answers(question.kind, label, seen, rest, assets)
    assets.checks.ask(sentence, about=label, euros=at_stake, answers=offered)


def _answers(
    kind: str, label: str, seen: list[str], rest: str | None, assets: Assets
) -> list[Answer]:
    offered = [answers.read_as(field, label, assets.column) for field in _FIELDS.get(kind, ())]
    if kind in ("second_book", "groups") and rest is not None:
        offered.insert(0, answers.only_rows(label, rest))
    # In place of another column of statuses, this one would bring back what that has retired.
    if kind == "words" and "status" not in assets.column:
        for cell in seen[:_MOST_CELLS]:
            status = "under_construction" if says(cell, "unfinished") else "retired"
            offered.append(answers.status_in(label, cell, status))
    return [answers.IN_MONTHS] if kind == "life_unit" else offered


def _cells(column: Column, rows: Mask) -> list[str]:
    return list(dict.fromkeys(column.take(np.flatnonzero(rows)[:1000]).distinct[0]))


def _sentence(kind: str, label: str, which: Text, seen: str, rest: str) -> Text:
    name = titled(label)
    match kind:
        case "money":
            return Text(
                "Column {name} was not read, but holds amounts on {which}. If they were"
                " received or belong to the cost, the value changes.",
                name=name,
                which=which,
            )
        case "date":
            return Text(
                "Column {name} was not read, but has a date before the end of the life on"
                " {which}. That may be when the asset was retired.",
                name=name,
                which=which,
            )
        case "other_year":
            return Text(
                "Column {name} was not read, but gives another year on {which}."
                " Depreciation may start then.",
                name=name,
                which=which,
            )
        case "other_life":
            return Text(
                "Column {name} was not read, but gives another life on {which}. That may"
                " be the one that applies.",
                name=name,
                which=which,
            )
        case "words":
            return Text(
                "Column {name} says {seen} on {which}, which is valued as the company's"
                " own and in service. If it is not, say that it is gone, give it a date of"
                " retirement, or select the other rows with {where_key}.",
                name=name,
                seen=seen,
                which=which,
                where_key=setting("register.where"),
            )
        case "kind":
            return Text(
                "Column {name} was not read, but says {seen} on {which}, which counts as"
                " an investment. The column may give the kind of row.",
                name=name,
                seen=seen,
                which=which,
            )
        case "received":
            return Text(
                "Column {name} says {seen} on {which}, which counts as an investment and raises"
                " the GAW. If it was received, give it the kind subsidy or bak in a column Soort.",
                name=name,
                seen=seen,
                which=which,
            )
        case "category":
            return Text(
                "Column {name} says {seen} on {which}, which is valued although such"
                " assets are not handed over. Give the rows a category.",
                name=name,
                seen=seen,
                which=which,
            )
        case "second_book":
            return Text(
                "The same assets stand in the register more than once, as in two"
                " depreciation books: column {name} says {seen} on {which}. All are"
                " valued. To count each once, choose one book.",
                name=name,
                seen=seen,
                which=which,
            )
        case "fiscal":
            return Text(
                "Column {name} says {seen} on {which}. Lives in the tax books often differ from the"
                " commercial ones. Export those, or set standard lives in {lives_key}.",
                name=name,
                seen=seen,
                which=which,
                lives_key=setting("regulation.lives"),
            )
        case "groups":
            return Text(
                "Column {name} divides the rows: it says {seen} on {which}, and {rest} on"
                " others. All are valued together. Perhaps only some are handed over, or"
                " these are kavels.",
                name=name,
                seen=seen,
                which=which,
                rest=rest,
            )
        case "money_in_words":
            return Text(
                "Column {name} says {seen} on {which}, which is valued in full. If money was"
                " received for it, put that in a column Subsidie or BAK.",
                name=name,
                seen=seen,
                which=which,
            )
        case "life_unit":
            return Text(
                "Column {name} was not read, but says {seen} on {which}. All lives may be"
                ' in months. If only some are, write those as "180 mnd".',
                name=name,
                seen=seen,
                which=which,
            )
        case "quantity":
            return Text(
                "Column {name} gives more than one piece on {which}. The price counts"
                " once for each row. If it is the price of one piece, add a column with"
                " the totals and name that in {key}.",
                name=name,
                which=which,
                key=setting("register.columns"),
            )
        case "share":
            return Text(
                "Column {name} was not read, but gives a percentage ({seen}) on {which}. The whole"
                " amounts are valued. If only a share counts, correct the amounts.",
                name=name,
                seen=seen,
                which=which,
            )
    meaning = {
        "sign": Text("the sign of the amounts"),
        "currency": Text("another currency than the euro"),
        "life_part": Text("a part of the lives"),
    }[kind]
    return Text(
        "Column {name} was not read, but seems to give {meaning} on {which}. Work it into the"
        " figures, or leave those rows out with {where_key}.",
        name=name,
        meaning=meaning,
        which=which,
        where_key=setting("register.where"),
    )
