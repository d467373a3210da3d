"""The rules that choose a register's columns by their cells, where the headers do not."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from valuation.base.messages import Text, percent
from valuation.base.words import folded
from valuation.finance.book_values import PROOF, usual_share
from valuation.importers.columns.profile import Profile, follows_from
from valuation.importers.columns.rules import Decision
from valuation.importers.register import candidates
from valuation.importers.register.by_header import is_kind_by_name_only
from valuation.importers.register.choosing import Choosing
from valuation.importers.register.headers import understand
from valuation.importers.register.labels import CLASS_WORDS
from valuation.reading.vocabulary import is_credit, says, with_own
from valuation.settings.categories import OUTSIDE_A_KAVEL, recognise_category, row_kind
from valuation.settings.register import BALANCES, LIFE_FIELDS

_MOST_CATEGORIES = 80
_LIKELIEST = Text("its cells are the likeliest")


def category(choice: Choosing) -> Iterator[Decision]:
    """Take the column that names the most rows' classes, before one of codes for them."""
    named = choice.by_name.get("category", [])
    sure = [each for each in named if understand(each.header).is_sure]
    if not choice.wants("category") or (len(sure) == 1 and _telling(sure[0], choice) > 0.99):
        return
    # `known` is what the headers alone would choose. Another column must do better than that.
    known = sure or [each for each in named if _recognised(each)]
    sorts = [each for each in choice.by_name.get("kind", []) if is_kind_by_name_only(choice, each)]
    others = [each for each in choice.unknown() if _could_be_classes(each)]
    others = [each for each in others if not known or _refines(each, known[0], choice)]
    scores = {each: _telling(each, choice) for each in (*named, *sorts, *others)}
    best = max(scores, key=scores.__getitem__, default=None)
    if best is None or [best] == known or (best in others and scores[best] < 0.3):
        return
    if best not in sure and (not scores[best] or choice.context.accepts(best.label)):
        return
    rivals = [each for each in sure if each is not best] if len(sure) > 1 else None
    # One or two names, such as "Overig", may stand in any column. So that is only a proposal.
    if best in others and not known and _recognised(best) <= 2 and not best.says("category_hint"):
        rivals = []
    yield Decision(best, "category", Text("its cells name classes of assets"), rivals)


def _could_be_classes(column: Profile) -> bool:
    count = len(column.examples)
    if column.content != "text" or count > _MOST_CATEGORIES or column.fullness < 0.5:
        return False
    if any(row_kind(cell) in ("investment", "depreciation") for cell in column.examples):
        return False
    is_other = column.says("splits", "remark", "ending")
    is_few = 1 < count <= 0.6 * len(column.rows) and not is_other
    return is_few or column.says("category_hint") or _recognised(column) > count / 2


def _recognised(column: Profile) -> int:
    return sum(bool(recognise_category(cell)) for cell in column.examples)


def _telling(column: Profile, choice: Choosing) -> float:
    """Give the share of rows whose class shows from the cell. A familiar word counts for less."""
    known = with_own(choice.settings.categories | choice.settings.kinds, recognise_category)
    texts, codes = column.sample.distinct
    scores = [1 if known(t) or row_kind(t) else 0.6 * says(t, *CLASS_WORDS) for t in texts[:1000]]
    return float(np.mean(np.array(scores)[codes])) if len(codes) else 0.0


def _refines(other: Profile, known: Profile, choice: Choosing) -> bool:
    """Tell whether another column can stand in for the category's, and lose nothing."""
    (names, codes), (own_names, own) = known.sample.distinct, other.sample.distinct
    said = {*map(folded, choice.settings.categories | choice.settings.kinds)}
    said = (said | choice.context.accepted) - {*map(folded, own_names)}
    if said & {*map(folded, names)} or not follows_from(codes, own):
        return False
    pairs = {(names[a], own_names[b]) for a, b in zip(codes, own, strict=True)}
    return all(
        recognise_category(new) in OUTSIDE_A_KAVEL or says(new, "outside", "office")
        for old, new in pairs
        if recognise_category(old) in OUTSIDE_A_KAVEL
    ) and all(says(new, "contribution") for old, new in pairs if row_kind(old))


def proven(choice: Choosing) -> Iterator[Decision]:
    """Find the year, amount, life and unit with which a column of book values agrees."""
    balances = [(choice.fields[f], f) for f in BALANCES if f in choice.fields]
    balances = [(each, field) for each, field in balances if each.filled.any()] or [
        (each, field)
        for each in candidates.money(choice, "closing", "balance", "depreciation")[:12]
        for field in BALANCES
        if choice.wants(field) and not each.says("contribution", "second_book")
    ]
    if not balances or not (years := candidates.years(choice)):
        return
    ways = product(years, candidates.amounts(choice), candidates.ways_to_a_life(choice, years[0]))
    best, found, unit = (PROOF, 0), {}, None
    for (year, amount, life), (balance, field) in product(ways, balances):
        score = candidates.agreement(
            year.years, amount.numbers, life.years, balance, balance.numbers, field
        )
        if score > best and balance is not amount:
            best, unit = score, life.unit
            found = {"year": year, "amount": amount, life.field: life.column, field: balance}
    choice.proven_unit = unit
    if "year" in found and choice.fields.get("year", found["year"]) is not found["year"]:
        choice.decisions.reopen("year")
    why = Text("with it, {share} of the book values agree", share=percent(best[0], 0))
    yield from (Decision(column, field, why) for field, column in found.items())
    if "life" in found and (column := candidates.unit_column(choice, found["life"])):
        yield Decision(column, "life_unit" if unit == "column" else "", why)


def likeliest(choice: Choosing) -> Iterator[Decision]:
    """Propose the best candidate for each field that is still open."""
    for field, rank in (("year", candidates.years), ("amount", candidates.amounts)):
        if choice.wants(field) and (found := rank(choice)):
            is_said = field == "amount" and found[0].says("debit")
            yield Decision(found[0], field, _LIKELIEST, None if is_said else found[1:])
    if "year" not in choice.fields or choice.proven_unit:
        return
    if choice.wants("life"):
        ways = candidates.ways_to_a_life(choice, choice.fields["year"])
        likely = (w for w in ways if usual_share(w.years) >= (0.3 if _is_a_life(w) else 0.8))
        if best := next(likely, ways[0] if "life" in choice.rivals else None):
            alike = dict.fromkeys(way.column for way in (best, *ways) if way.field == best.field)
            yield Decision(best.column, best.field, _LIKELIEST, list(alike)[1:])
    if (life := choice.fields.get("life")) and (column := candidates.unit_column(choice, life)):
        # A column that says "monthly" may as well give how often depreciation is booked.
        ways = candidates.ways_to_a_life(choice, choice.fields["year"])
        usual = {way.unit: usual_share(way.years) for way in ways}
        is_said = column.says("unit_hint")
        gain = usual.get("column", -1) - usual.get("years", 0)
        if gain > 0 or (is_said and gain == 0):
            yield Decision(column, "life_unit", _LIKELIEST, None if is_said else [])


def _is_a_life(way: candidates.Life) -> bool:
    return way.field != "life" or way.column.says("life_hint")


def beside_the_amount(choice: Choosing) -> Iterator[Decision]:
    """Find the rest of the amount: its credit side, its sign, or this year's additions."""
    if not (amount := choice.fields.get("amount")) or not (year := choice.fields.get("year")):
        return
    for each in choice.unknown():
        if each.content != "text":
            if amount.says("debit") and each.says("credit") and choice.wants("credit"):
                yield Decision(each, "credit", Text("it is the credit side of the amount"))
        elif {True} <= set(map(is_credit, each.examples)) <= {True, False} and choice.wants("sign"):
            cells = " ".join(each.examples)
            if each.says("debit", "credit", "sign") or says(cells, "credit"):
                yield Decision(each, "sign", Text("its cells say debit or credit"))
    # An opening cost is 0 for the assets of the last year, whose cost is among the additions.
    new = ~amount.filled & (year.years > 0)
    if new.any() and (year.years[new] == year.years.max()).all() and choice.wants("additions"):
        for each in candidates.money(choice):
            if each.fullness <= 0.5 and each.filled[new].all() and np.nansum(each.numbers[new]) > 0:
                yield Decision(each, "additions", Text("it has the cost of the last year's assets"))


def beside_the_rows(choice: Choosing) -> Iterator[Decision]:
    """Find the kind, the date of retirement, more lives, the description and the id."""
    texts = [each for each in choice.unknown() if each.content == "text"]
    for each in texts if choice.wants("kind") else ():
        kinds = {row_kind(cell) for cell in each.examples[:20]} if each.fullness > 0.9 else {None}
        if None not in kinds and kinds != {"investment"}:
            why = Text("its cells name kinds of posting")
            yield Decision(each, "kind", why, None if "depreciation" in kinds else [])
    if choice.wants("retired") and choice.fields.keys() >= {"year", "amount"}:
        yield from _retirements(choice)
    first = next((choice.fields[f] for f in LIFE_FIELDS if f in choice.fields), None)
    if first and "year" in choice.fields:
        for way in candidates.ways_to_a_life(choice, choice.fields["year"], beside=first):
            yield Decision(way.column, way.field, Text("it has the lives that the other lacks"))
    sentences = [
        each
        for each in texts
        if each.fullness > 0.8 and len(each.examples) > len(each.rows) / 4
        if each.at not in choice.decisions.made and not each.says("harmless", "remark")
    ]
    words = {
        each: sum(says(cell, *CLASS_WORDS) for cell in each.examples[:40]) for each in sentences
    }
    if choice.wants("description") and any(words.values()):
        best = max(words, key=words.__getitem__)
        yield Decision(best, "description", Text("its cells name assets"))
    for each in choice.unknown() if choice.wants("id") else ():
        is_a_number = each.says("label") and each.says("asset")
        if is_a_number and each.fullness > 0.9 and not each.says("category_hint", "sub"):
            yield Decision(each, "id", Text("its header names the asset's number"))


def _retirements(choice: Choosing) -> Iterator[Decision]:
    """Take a date that few rows have, if something else shows that just those rows are gone."""
    fields = choice.fields
    for each in choice.unknown():
        if not 0 < each.fullness <= 0.5 or each.says("harmless"):
            continue
        if not each.is_dated or (each.years < fields["year"].years)[each.filled].any():
            continue
        rows, is_an_end = each.filled, each.says("ending", "end")
        left = sum(fields[f].numbers for f in ("amount", "additions") if f in fields)
        is_shown = not np.nan_to_num(left)[rows].any()
        if is_an_end and (balance := fields.get("book_value")):
            is_shown |= not balance.filled[rows].any()
        if is_an_end and (status := fields.get("status")):
            codes = status.sample.distinct[1]
            is_shown |= not np.isin(codes[~rows], codes[rows]).any()
        if is_shown:
            yield Decision(each, "retired", Text("the rows with this date are out of the books"))
        elif is_an_end and not understand(fields["year"].header).field:
            yield Decision(each, "retired", _LIKELIEST, [])
