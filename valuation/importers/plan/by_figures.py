"""The rules that know a plan's column by its figures."""

from itertools import combinations

import numpy as np

from valuation.base.messages import Text, quoted
from valuation.base.row_numbers import are_row_numbers
from valuation.finance.arrays import Floats
from valuation.importers.columns.profile import (
    Profile,
    are_codes,
    looks_like_money,
)
from valuation.importers.columns.rules import Decision
from valuation.importers.plan.columns import (
    COSTS,
    Columns,
    Found,
    agree,
    as_share,
    could_be_cycles,
    hint_of,
)
from valuation.importers.plan.words import (
    says,
    says_only,
    understand,
)

_MOST_COMBINED = 8  # Columns of numbers that are tried against each other.
_VAT_RATES = (0.21, 0.09, 0.2, 0.19, 0.06)


def _amounts(plan: Columns) -> list[Profile]:
    """The columns of numbers that nothing speaks against as a quantity, a price or a cost."""
    return [
        column
        for column in plan.numeric
        if hint_of(column) not in ("other", "yearly_cost", "cycle")
        and not says(column.header, "vat", "indexed", "life")
        and not says_only(column.header or "?x", "harmless")
    ][:_MOST_COMBINED]


def sums(plan: Columns) -> Found:
    free = [
        c for c in _amounts(plan) if np.nanmax(c.numbers) > 20 or hint_of(c) in ("part", "hours")
    ]
    known = [plan.fields[f] for f in ("cost", "total") if f in plan.fields][:1]
    hours, rate = (plan.hinted(field) for field in ("hours", "unit_price"))
    for whole in known or (free if plan.lacks("cost") else []):
        others = [column for column in free if column not in (whole, hours and rate)]
        for parts in (own for n in (2, 3, 4) for own in combinations(others, n)):
            figures = np.nan_to_num(
                [c.numbers * (rate.numbers if rate and c is hours else 1) for c in parts]
            )
            has_vat = any(agree(figures[1], vat * figures[0]) for vat in _VAT_RATES)
            if not has_vat and agree(figures.sum(axis=0), whole.numbers):
                if plan.fields.get("total") is whole and plan.lacks("cost"):
                    plan.reopen("total")
                yield Decision(whole, "cost", Text("It is the sum of other columns."))
                why = Text("It is a part of {name}.", name=quoted(whole.label))
                yield from (Decision(part, "", why) for part in parts)
                yield from [Decision(rate, "", why)] if rate and hours in parts else []
                return


def products(plan: Columns) -> Found:
    why = Text("The quantity times the unit price is the cost.")
    fields, free = plan.fields, _amounts(plan)
    # What is headed as a cost may be that of one unit.
    if plan.lacks("unit_price") and "cost" in fields and "cost" not in plan.settings.columns:
        product = plan.numbers("quantity") * plan.numbers("cost")
        wholes = [plan.numbers("total"), *(c.numbers for c in free if not plan.years)]
        fits = any(agree(product, w) for w in ([plan.first_amounts] if plan.years else wholes))
        fits = fits and (plan.numbers("quantity") > 1).sum() > 1
        if fits and not plan.given.accepts("plan totals", "plan quantities", "plan cycles"):
            price = fields["cost"]
            plan.reopen("cost")
            yield Decision(price, "unit_price", why)

    def options(field: str) -> list[Profile]:
        return [fields[field]] if field in fields else free if plan.lacks(field) else []

    wholes_: list[Profile | None] = [*options("cost"), *filter(None, [fields.get("total")])]
    for whole in wholes_ + [None] * bool(plan.years):
        target = whole.numbers if whole else plan.first_amounts
        pairs = [(a, b) for a in options("quantity") for b in options("unit_price")]
        for a, b in sorted(pairs, key=lambda pair: hint_of(pair[0]) != "quantity"):
            if len({a, b, whole}) < 3 or (whole and hint_of(whole) == "part"):
                continue
            product = a.numbers * b.numbers
            if ((a.numbers > 1) & (b.numbers > 1)).sum() > 1 and agree(product, target):
                yield Decision(a, "quantity", why)
                yield Decision(b, "unit_price", why)
                yield from [Decision(whole, "cost", why)] if whole else []
                return
            for share in free if "quantity" in fields and plan.lacks("share") else ():
                is_share = share not in (b, whole) and np.nanmax(share.numbers) <= 100
                if is_share and agree(product * as_share(share.numbers), target):
                    yield Decision(share, "share", why)
                    yield Decision(b, "unit_price", why)
                    yield from [Decision(whole, "cost", why)] if whole else []
                    return


def against_the_years(plan: Columns) -> Found:
    if not plan.years:
        return
    why, due = Text("It agrees with the year columns."), plan.by_year > 0
    years = np.array(sorted(plan.years), float)
    first = np.where(due.any(axis=0), years[due.argmax(axis=0)], np.nan)
    later = due & (years[:, None] > first)
    gap = np.where(later.any(axis=0), years[later.argmax(axis=0)] - first, np.nan)
    for column in plan.open:
        if plan.lacks("first_year") and column.content == "dates":
            if np.mean(column.years[first > 0] == first[first > 0]) >= 0.9:
                yield Decision(column, "first_year", why)
        elif column.content != "numbers":
            continue
        elif agree(column.numbers, plan.by_year.sum(axis=0)) and later.any():
            yield Decision(column, "", Text("It is the sum of the year columns."))
        elif plan.lacks("cycle") and (gap > 1).any() and agree(column.numbers, gap):
            yield Decision(column, "cycle", why)
        elif plan.lacks("cost") and hint_of(column) not in ("other", "yearly_cost", "unit_price"):
            # Indexation may have raised the years, and a mark may stand for the amount.
            rise = (plan.first_amounts / np.where(column.numbers > 0, column.numbers, np.nan))[
                (first > 0) & (column.numbers > 0)
            ]
            fits = len(rise) > 1 and np.mean((rise > 0.99) & (rise < 1.6)) >= 0.7
            if not says(column.header, "vat", "indexed") and (
                fits or (not due.any() and hint_of(column) == "cost")
            ):
                yield Decision(column, "cost", why)


def best_fit(plan: Columns) -> Found:
    """Propose the likeliest column for each field without which the plan cannot be valued."""
    texts = [c for c in plan.open if any(cell[:3].isalpha() for cell in c.examples)]
    if texts and plan.lacks("description", "element"):
        yield Decision(texts[0], "description", Text("It is the first column of words."))
    if plan.years:
        return
    why, was_readable = Text("Its cells fit best."), plan.is_readable

    def best(field: str, found: list[Profile]) -> Found:
        if found and plan.lacks(field):
            yield Decision(found[0], field, why, found[1:])

    if not plan.fields.keys() & COSTS:
        amounts = [c for c in _amounts(plan) if not _are_codes(c, c.numbers)] or plan.numeric
        amounts = [c for c in amounts if not could_be_cycles(c)] or amounts
        yield from best(
            "cost", sorted(amounts, key=lambda c: (c.fullness < 0.5, -np.nansum(c.numbers)))
        )
    if not plan.fields.keys() & {"first_year", "last_done"} and (
        "cycle" not in plan.fields or not (plan.numbers("cycle") <= 1).all()
    ):
        dates = [c for c in plan.open if c.content == "dates" and hint_of(c) != "last_year"]
        dates.sort(key=lambda c: (hint_of(c) == "other", -c.fullness, -c.years.mean()))
        is_past = dates and hint_of(dates[0]) == "other" and "cycle" in plan.fields
        yield from best("last_done" if is_past else "first_year", dates)
    cycles = [c for c in plan.numeric if could_be_cycles(c) and not _counts_rows(c)]
    if not was_readable and "yearly_cost" not in plan.fields:
        usual = (0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 24, 25, 30, 36, 60)
        yield from best("cycle", sorted(cycles, key=lambda c: -np.isin(c.numbers, usual).mean()))


def _are_codes(column: Profile, cost: Floats) -> bool:
    filled = np.abs(column.numbers) > 0
    return not says(column.header, "money") and are_codes(
        column.examples, column.numbers[filled], cost[filled]
    )


def _counts_rows(column: Profile) -> bool:
    return column.at == 0 and are_row_numbers(column.header, column.sample.text.to_pylist())


def derived(plan: Columns) -> Found:
    """Explain a column by arithmetic on those that are read."""
    cost, cycle = plan.cost, plan.numbers("cycle")
    cycle = np.where(cycle > 0, cycle, np.nan)
    bases = [cost, plan.by_year.sum(axis=0) if plan.years else plan.numbers("unit_price")]
    taxed = [base * (whole + rate) for base in bases for rate in _VAT_RATES for whole in (0, 1)]
    shapes = [cost / cycle, cost * cycle, 12 * cost / cycle]
    shapes += [plan.by_year.mean(axis=0)] if plan.years else []
    quantity = plan.numbers("quantity")
    per_unit = cost / np.where(quantity > 0, quantity, np.nan)
    for column in plan.numeric:
        year = understand(column.header).year
        if year in plan.years:
            own = plan.years[year or 0].numbers
            ratios = (column.numbers / np.where(own > 0, own, np.nan))[own > 0]
            is_derived = len(ratios) and agree(column.numbers, own * np.median(ratios), 1)
        elif hint_of(column) == "yearly_cost":
            times = (column.numbers / np.where(cost > 0, cost, np.nan))[column.numbers > 0]
            whole = np.where(times < 1, 1 / times, times)
            is_derived = "cycle" in plan.fields and agree(whole, whole.round(), 1)
            is_derived = is_derived or any(agree(column.numbers, each) for each in shapes)
        elif says(column.header, "indexed") and plan.fields.keys() & COSTS:
            rise = column.numbers[cost > 0] / cost[cost > 0]
            is_derived = not ((rise < 0.99) | (rise > 4)).any()
        else:
            # A surcharge can be a fifth of the cost too, so only a header makes it VAT.
            is_taxed = says(column.header, "surcharge", "total", "derived")
            own_shapes = [cost, per_unit, *shapes, *(taxed if is_taxed else ())]
            is_derived = any(agree(column.numbers, each) for each in own_shapes)
        if is_derived:
            yield Decision(column, "", Text("It follows from the columns that are read."))


def harmless(plan: Columns) -> Found:
    """Money needs its whole header to be harmless. For other figures, a word in it will do.

    Codes that divide the lines are never harmless.
    """
    cost, is_timed = plan.cost, bool(plan.years) or bool((plan.numbers("cycle") > 0).any())
    for column in plan.open:
        header, figures = column.header, np.nan_to_num(column.numbers)
        divides = says(header, "payer", "scope") and len(set(column.examples)) > 1
        if column.content == "dates" and not says(header, "money"):
            is_harmless: bool = says(header, "harmless") or hint_of(column) in (
                "other",
                "last_done",
            )
        elif column.content != "numbers" or divides:
            continue
        elif (header and says_only(header, "harmless")) or _counts_rows(column):
            is_harmless = True
        elif says(header, "money") or looks_like_money(column.examples, figures, cost):
            is_harmless = hint_of(column) == "hours" and not plan.lacks("cost")
        else:
            is_harmless = (
                says(header, "harmless")
                or (says(header, "life") and is_timed)
                or (says(header, "surcharge") and figures.max() <= 21)
                or (hint_of(column) in ("hours", "quantity") and bool(plan.years))
                or (hint_of(column) == "hours" and not plan.lacks("cost"))
                or (len(column.examples) > 2 and _are_codes(column, cost))
            )
        if is_harmless:
            yield Decision(column, "", Text("It holds nothing that bears on the cost."))
