"""The rules that know a plan's column by a setting, its header or the words in its cells."""

import numpy as np

from valuation.base.errors import InputError, Place
from valuation.base.limits import FIRST_YEAR, LAST_YEAR
from valuation.base.messages import Text
from valuation.importers.columns.names import find_column
from valuation.importers.columns.profile import (
    Profile,
)
from valuation.importers.columns.rules import Decision
from valuation.importers.plan.columns import COSTS, Columns, Found, hint_of, named
from valuation.importers.plan.words import (
    cycle_in_words,
    hint,
    hint_over_numbers,
    kind_of,
    period_in,
    says,
    says_only,
    understand,
)


def by_settings(plan: Columns) -> Found:
    why = Text("The scenario names it.")
    for field, name in plan.settings.columns.items():
        is_sum = field == "cost" and not find_column(plan.table, name)
        for n, part in enumerate(filter(None, name.split(" + ") if is_sum else [name])):
            column = plan.columns[named(plan.table, part, "columns")]
            yield Decision(column, "+cost" if n else field, why)


def _by_merit(plan: Columns) -> list[Profile]:
    """Amounts without VAT and indexation go first, and then the surer names."""
    gross = () if plan.given.accepts("plan VAT", "plan index") else ("vat", "indexed")
    return sorted(plan.open, key=lambda c: (says(c.header, *gross), understand(c.header).rank))


def year_headers(plan: Columns) -> Found:
    dated = [(c, year) for c in _by_merit(plan) if (year := understand(c.header).year)]
    plain = (column.header for column in plan.columns if not says(column.header, "indexed"))
    fields = {understand(header).field for header in plain} | plan.fields.keys()
    is_cost = len(dated) == 1 and says(dated[0][0].header, "money") and not fields & COSTS
    if is_cost and "first_year" in fields and not plan.given.accepts("plan cycles"):
        yield Decision(dated[0][0], "cost", Text("Its header says so."))
        return
    for column, year in dated:
        if not FIRST_YEAR <= year <= LAST_YEAR:
            raise InputError(
                Text(
                    "expected one column for each year, from {first} to {last}.",
                    first=FIRST_YEAR,
                    last=LAST_YEAR,
                ),
                **plan.table.where | Place(line=plan.table.header_line, column=column.header),
            )
        if "years" in plan.settings.columns:
            yield Decision(column, "", Text("The scenario leaves it unread."))
        elif year not in plan.years and not plan.given.accepts(column.label):
            yield Decision(column, "years", Text("Its header is a year."))


def whole_headers(plan: Columns) -> Found:
    for column in _by_merit(plan):
        field = understand(column.header).field
        is_gross = says(column.header, "vat") and not plan.lacks("cost", "unit_price")
        if field and plan.lacks(field) and not is_gross:
            yield Decision(column, field, Text("Its header says so."))


def left_unread(plan: Columns) -> Found:
    for column in plan.open if plan.is_readable else ():
        if plan.given.accepts(column.label):
            yield Decision(column, "", Text("The scenario accepts that it is not read."), ())
    unwanted = {field for field, name in plan.settings.columns.items() if not name}
    for column in plan.open if unwanted else ():
        if (understand(column.header).field or hint_of(column)) in unwanted:
            yield Decision(column, "", Text("The scenario leaves it unread."))


def units_of_time(plan: Columns) -> Found:
    for column in plan.columns if plan.lacks("cycle_unit") else ():
        cycle, before = plan.fields.get("cycle"), plan.columns[column.at - 1]
        is_unit = plan.fields.get("unit") is column and (before is cycle or plan.lacks("quantity"))
        if not (is_unit or column.at not in plan.made) or column.content != "text":
            continue
        cells = column.examples
        is_measured = any(says_only(cell, "measure") for cell in cells if cell[:1].isalpha())
        if is_measured and hint_over_numbers(column.header) != "cycle":
            continue
        periods = [c for c in cells if period_in(c) and len(c.split()) < 4 and not c[0].isdigit()]
        counts = [c for c in (cycle, before, *plan.open) if c and c.content == "numbers"]
        counts = [c for c in counts if c is cycle or hint_over_numbers(c.header) == "cycle"]
        is_plain = not any(cell.lower().endswith(("lijks", "ly")) for cell in periods)
        if not counts and is_plain and before.content == "numbers" and before.at not in plan.made:
            counts = [before] if np.nanmax(before.numbers) <= 400 else []
        belongs = says(column.header, "unit") or (
            is_plain and before in counts and max(map(len, cells)) > 1
        )
        if len(periods) >= 0.6 * len(cells) and counts and belongs:
            if is_unit:
                plan.reopen("unit")
            why = Text("Its cells are units of time.")
            may_be_metres = is_unit and set(cells) - {"jaar", "jr"} == {"m"}
            yield Decision(column, "cycle_unit", why, [] if may_be_metres else None)
            if plan.lacks("cycle"):
                yield Decision(counts[0], "cycle", Text("It has a unit of time beside it."))


def words_in_cells(plan: Columns) -> Found:
    for column in plan.open:
        if column.content == "nothing":
            continue
        cells = column.examples
        in_words = [cycle_in_words(cell) is not None for cell in cells]
        if plan.lacks("cycle") and np.mean(in_words) >= 0.7 and max(map(len, cells)) > 1:
            yield Decision(column, "cycle", Text("Its cells say how often."))
        if column.content != "text" or "kind" in plan.settings.columns or len(cells) > 12:
            continue
        kinds = [kind_of(cell) if len(cell.split()) < 4 else None for cell in cells]
        is_work = plan.lacks("description") and hint(column.header, "over_text") == "description"
        if np.mean([bool(k) for k in kinds]) >= 0.7 and not is_work:
            if plan.lacks("kind"):
                yield Decision(column, "kind", Text("Its cells are kinds of work."))
            elif set(kinds) - {"maintenance", None}:
                yield Decision(column, "+kind", Text("Its cells are kinds of work."))


def _hinted(plan: Columns, *fields: str) -> Found:
    """A header's word settles a field if no other column has such a word too."""
    hints = {column.at: hint_of(column) for column in plan.open}
    for field in filter(plan.lacks, fields):
        found = [column for column in _by_merit(plan) if hints[column.at] == field]
        found = [c for c in found if not says(c.header, "vat", "indexed")] or found
        if found:
            rivals = found[1:] if found[1:] and found[0].content != "text" else None
            why = Text("A word in its header says so, and its cells fit.")
            yield Decision(found[0], field, why, rivals)


def words_on_work(plan: Columns) -> Found:
    yield from _hinted(plan, "description", "element", "cycle", "first_year", "last_year")
    if not plan.lacks("cycle") and plan.lacks("first_year"):
        yield from _hinted(plan, "last_done")
    yield from _hinted(plan, "backlog")
    for column in plan.open:
        if column.content != "text" or hint_of(column) in ("other", "element", "kind"):
            continue
        cells = column.examples
        is_work = (
            hint_of(column) == "description" or np.mean([bool(kind_of(c)) for c in cells]) > 0.3
        )
        if is_work and any(says(cell, "replacement") for cell in cells):
            yield Decision(column, "+description", Text("Its cells say what is done."))


def words_on_money(plan: Columns) -> Found:
    if plan.years:
        yield from _hinted(plan, "quantity")
        if plan.lacks("cost") and not plan.lacks("quantity"):
            yield from _hinted(plan, "unit_price")
        return
    parts = [column for column in plan.numeric if hint_of(column) == "part"]
    if plan.lacks("cost", "total") and (plan.lacks("unit_price") or plan.lacks("quantity")):
        yield from _hinted(plan, "cost")
    if plan.lacks("cost", "total"):
        yield from _hinted(plan, "unit_price")
    if plan.lacks(*COSTS):
        why = Text("Its header names a part of the cost.")
        yield from (Decision(c, "+cost" if n else "cost", why) for n, c in enumerate(parts))
    if plan.lacks(*COSTS):
        yield from _hinted(plan, "yearly_cost")
    if plan.lacks("cost", "total") and not plan.lacks("unit_price"):
        yield from _hinted(plan, "quantity", "share")
        if plan.lacks("quantity") and (hours := plan.hinted("hours")):
            why = Text("Its header names a part of the cost.")
            yield Decision(hours, "quantity", why)
            yield from (Decision(column, "+cost", why) for column in parts)
