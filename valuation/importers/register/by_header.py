"""The rules that choose a register's columns by the settings, and by their headers."""

import re
from collections.abc import Iterator
from datetime import date

import numpy as np

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.base.words import folded
from valuation.importers.columns.profile import SAMPLE_ROWS, Profile, holds_dates
from valuation.importers.columns.rules import Decision
from valuation.importers.register.choosing import Choosing, named
from valuation.importers.register.headers import movement_in, understand
from valuation.reading.cells.dates import any_years
from valuation.reading.cells.lives import per_year, spelled_life
from valuation.reading.vocabulary import status_of
from valuation.settings.categories import recognise_category, row_kind
from valuation.settings.index import setting
from valuation.settings.register import BALANCES, FIELDS

Named = dict[str, list[Profile]]

NAMED = Text("the settings name it")
_CENT = 0.011


def named_in_settings(choice: Choosing) -> Iterator[Decision]:
    for field, name in choice.settings.columns.items():
        if not name:
            continue
        column = choice.decisions.columns[named(choice.table, name, f"columns.{field}")]
        if column.at in choice.decisions.made:
            if not {"id", "description"} & choice.settings.columns.keys():
                why = Text(
                    "the setting {columns_key} names one column for two fields.",
                    columns_key=setting("register.columns"),
                )
                raise InputError(why, **choice.table.where)
            choice.fields[field] = column
        yield Decision(column, field, NAMED)


def made_from_years(choice: Choosing) -> Iterator[Decision]:
    for field, column in zip(("year", "amount"), choice.decisions.columns[-2:], strict=False):
        if choice.by_year is not None:
            why = Text("each filled cell under a year is an investment")
            yield Decision(column, field, why, None if choice.by_year else [])


def known_names(choice: Choosing) -> Iterator[Decision]:
    """Take a header of the vocabulary's first choice, or of its second if the cells bear it out."""
    names = {field: list(columns) for field, columns in choice.by_name.items()}
    # "Start" and "Einde" name a balance's moment, but may as well stand over dates.
    balances = (
        each for field in ("opening", "closing", "balance") for each in names.get(field, [])
    )
    choice.misnamed |= {each for each in balances if each.content == "dates"}
    _settle_disposals(names)
    if "amount" not in choice.fields:
        _settle_movements(names)
    for field in filter(choice.wants, FIELDS):
        found = [each for each in names.get(field, []) if each.at not in choice.decisions.made]
        choice.misnamed |= {each for each in found if _contradicts(field, each)}
        found = [each for each in found if each not in choice.misnamed]
        sure = [each for each in found if understand(each.header).is_sure]
        found = sure or [each for each in found if _bears_out(field, each)]
        if field in BALANCES:
            found = sorted(found, key=_when, reverse=True)[:1]
        elif len(found) > 1:
            found = _distinct(field, found)
        if len(found) > 1 and field in ("year", "amount", "life"):
            choice.rivals[field] = found
        elif found and not (field == "depreciation_rate" and "life" in choice.rivals):
            rivals = found[1:] if sure and field not in ("id", "description") else None
            yield Decision(found[0], field, Text("its header is a known name"), rivals or None)


def _distinct(field: str, found: list[Profile]) -> list[Profile]:
    """Leave out the empty columns, and those that say the same as the first."""
    found = [each for each in found if not each.column.blank.all()] or found
    # "Nr" is usually a row counter, so a more telling header goes first.
    first, *others = sorted(found, key=lambda each: folded(each.header) in ("nr", "nummer"))

    def says_the_same(other: Profile) -> bool:
        if field in ("year", "retired"):
            one, two = (any_years(e.column) for e in (first, other))
            return np.array_equal(one.values, two.values)
        is_alike = understand(first.header) == understand(other.header)
        return is_alike and bool(first.column.text.equals(other.column.text))

    return [first, *(each for each in others if not says_the_same(each))]


def _contradicts(field: str, column: Profile) -> bool:
    """ "Termijn" may stand over "Maand", and "In bedrijf" over dates."""
    if field == "life":
        return column.content == "text" and all(map(per_year, column.examples))
    is_dated = field in ("in_service", *BALANCES) and column.content == "dates"
    return is_dated and (field == "in_service" or bool(np.isnan(column.numbers).all()))


def _bears_out(field: str, column: Profile) -> bool:
    if field == "category":
        return any(recognise_category(cell) or status_of(cell) for cell in column.examples)
    if field in ("opening", "closing"):
        return column.content in ("numbers", "nothing")
    if field == "method":
        return any(spelled_life(cell) > 0 for cell in column.examples)
    if field == "year":
        return bool(column.years.any())
    return field != "retired" or holds_dates(column.column)


def is_kind_by_name_only(choice: Choosing, column: Profile) -> bool:
    """Tell whether a column "Soort" holds no kind, and so may hold the category."""
    is_free = (
        not choice.settings.kinds and choice.wants("kind") and "category" not in choice.by_name
    )
    return is_free and not any(map(row_kind, column.examples))


def _when(column: Profile) -> tuple[date, bool]:
    moment = understand(column.header).moment
    return (moment and moment.day) or date.max, not (moment and moment.is_opening)


def _settle_disposals(names: Named) -> None:
    """Under "Desinvestering" stands either a date or an amount."""
    in_schedule = bool(names.keys() & {"opening", "closing"})
    either, dates = names.pop("disposal", []), names.pop("retired", [])
    either += [each for each in dates if in_schedule and movement_in(each.header)]
    names["retired"] = [each for each in dates if each not in either]
    for each in either:
        is_filled = any(re.search("[1-9a-zA-Z]", c) for c in each.column.distinct[0][:SAMPLE_ROWS])
        field = "retired" if is_filled and holds_dates(each.column) else "disposal"
        names.setdefault(field, []).append(each)


def _settle_movements(names: Named) -> None:
    """In a movement schedule the amount is the closing cost, not this year's investments."""
    plain = [each for each in names.get("amount", []) if not movement_in(each.header)]
    additions = [each for each in names.get("amount", []) if each not in plain]
    additions += names.get("additions", [])
    opening, closing = (
        [each for each in names.get(field, []) if _bears_out(field, each)]
        for field in ("opening", "closing")
    )
    closing.sort(key=_when)
    if len(closing) > 1 and not opening:
        opening = [closing.pop(-2)]
    # A bare "Eindsaldo" may as well be a book value, unless an opening balance adds up to it.
    closing = [each for each in closing if opening or _names_the_cost(each.header)]
    if not plain and (opening or closing):
        names["amount"] = closing[-1:] or opening[:1]
        names["opening"], names["additions"] = opening if closing else [], additions
    elif len(plain) == 1 and closing and additions and not opening:
        names |= {"amount": closing[-1:], "opening": plain, "additions": additions}
    elif len(plain) == 1 and (opening or all(each.fullness <= 0.5 for each in additions)):
        names |= {"amount": plain, "additions": additions}


def _names_the_cost(header: str) -> bool:
    return understand(header).moment is not None and not re.match(
        "stand|saldo|balan|eind|closing|ultimo|huidig|actueel|current", folded(header)
    )


def opening_and_closing(choice: Choosing) -> Iterator[Decision]:
    """Find opening and closing cost under unknown headers: additions lead from one to the other."""
    names = choice.by_name
    moving = [each for each in names.get("amount", []) if movement_in(each.header)]
    additions = [*moving, *names.get("additions", [])]
    is_a_cost_named = len(moving) < len(names.get("amount", [])) or names.keys() & {"opening"}
    if not additions or is_a_cost_named or "amount" in choice.settings.columns:
        return

    def figures(column: Profile | None) -> np.ndarray:
        return np.nan_to_num(column.numbers if column else 0 * additions[0].numbers)

    added, disposal = figures(additions[0]), choice.fields.get("disposal")
    moved = added + figures(choice.fields.get("transfers")) - np.abs(figures(disposal))
    balances = {e: figures(e) for e in choice.unknown()[:30] if not e.says("contribution")}
    for start, opening in balances.items():
        if not (added.any() and ((opening != 0) & (added == 0)).any()):
            continue
        for end, closing in balances.items():
            gap = opening + moved - closing
            # Disposals are rare. A gap on most rows is depreciation, and these are book values.
            if start.at >= end.at or (np.abs(gap) > _CENT).mean() > 0.5 or gap.min() < -_CENT:
                continue
            taken = [e for e, own in balances.items() if (abs(abs(own) - gap) <= _CENT).all()]
            if gap.max() <= _CENT or (taken and not disposal):
                for field in choice.fields.keys() & {"amount", "additions"}:
                    choice.decisions.reopen(field)
                found = {"opening": start, "amount": end, "additions": additions[0]}
                found |= {"disposal": taken[0]} if gap.max() > _CENT else {}
                why = Text("opening cost and movements add up to the closing cost")
                yield from (Decision(column, field, why) for field, column in found.items())
                return
