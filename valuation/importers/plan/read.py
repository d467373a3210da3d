"""Reading a maintenance plan from any file that a register can be read from."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path

import numpy as np

from valuation.base.errors import InputError
from valuation.base.findings import MOST_OFFERED, ask
from valuation.base.messages import Text, listing, quoted
from valuation.importers.columns.profile import roughly
from valuation.importers.plan import answers
from valuation.importers.plan.interpret import interpret
from valuation.importers.plan.layout import find_layout
from valuation.importers.plan.model import Given, Plan, amounts_by_year
from valuation.importers.plan.words import header_score, is_total, kind_of, says, understand
from valuation.reading.table import Table, open_tables
from valuation.settings.plan import PlanSettings


def read_plan(
    path: str | PathLike[str], settings: PlanSettings | None = None, given: Given | None = None
) -> Plan:
    """Raises InputError for a bad line. Other findings are questions among the plan's warnings."""
    settings, given = settings or PlanSettings(), given or Given()
    named = [settings.sheet] if isinstance(settings.sheet, str) else settings.sheet
    score = partial(header_score, chosen=settings.columns)
    opened = partial(open_tables, encoding=settings.encoding, separator=settings.separator)
    sheets: Sequence[str | None] = named or [None]
    tables = [t for sheet in dict.fromkeys(sheets) for t in opened(Path(path), score, sheet=sheet)]
    chosen = tables if named else _choose(tables, given)
    others = [table for table in tables if table not in chosen]
    covers = [t for t in others if t.score < 1 and not t.hidden and len(t) < 100]
    covers = [table for table in covers if not _has_figures(table)]
    cover = [" ".join(filter(None, row)) for table in covers for row in _rows(table)]
    layouts = [find_layout(table, settings, given) for table in chosen]
    try:
        plans = [interpret(replace(x, is_one_of_several=len(chosen) > 1), cover) for x in layouts]
    except InputError as error:
        rivals = [table.sheet or "" for table in tables if table.score >= 1]
        if len(rivals) < 2 or named:
            raise
        which = InputError(
            Text(
                "several sheets hold such a table: {names}. Choose one.",
                names=listing(map(quoted, rivals)),
            ),
            map(answers.read_sheets, rivals[:MOST_OFFERED]),
            file=path,
        )
        raise InputError.of([*error.problems, *which.problems], error.count + 1) from None
    if not any(each.lines for each in plans):
        raise InputError(Text("the plan has no line with work."), **chosen[0].where)
    plan = replace(
        plans[0],
        lines=tuple(line for each in plans for line in each.lines),
        warnings=tuple(warning for each in plans for warning in each.warnings),
        skipped=tuple(line for each in plans for line in each.skipped),
        has_cycles=any(each.has_cycles for each in plans),
        has_several_sheets=len(plans) > 1,
        cells=sum(max(len(table), 400) * max(len(table.columns), 25) for table in chosen),
        price_year=next(filter(None, (each.price_year for each in plans)), None),
    )
    asked = () if named else _about_sheets(plan, chosen, others, covers)
    return replace(plan, warnings=(*plan.warnings, *(q.concerning(plan.name) for q in asked)))


def _choose(tables: Sequence[Table], given: Given) -> list[Table]:
    """Take the most detailed sheet, with those that are like it or are named for another kind."""
    found = [table for table in tables if table.score >= 1]
    if len(found) > 1:
        found = [table for table in found if not given.accepts(table.sheet or "")] or found
    found = [table for table in found if not table.hidden] or found
    best = max(found or tables, key=lambda table: (table.score, len(table)))
    own_kind = kind_of(best.sheet or "")
    alike = [
        table
        for table in found
        if table.header == best.header
        or kind_of(table.sheet or "") not in (None, own_kind, "maintenance")
        or (kind_of(table.sheet or "") == "maintenance" and own_kind not in (None, "maintenance"))
    ]
    parts = [t for t in alike if not _sums_up(t, [other for other in alike if other is not t])]
    variants = any(says(table.sheet or "", "variant") for table in parts)
    return parts if parts and not variants else [best]


def _rows(table: Table) -> list[list[str]]:
    return [*table.above.values(), table.header, *map(table.row, range(len(table)))]


def _has_figures(table: Table) -> bool:
    """Years and percentages, as a cover sheet has them, are no amounts."""
    for column in table.columns:
        top = column.take(slice(200))
        for row in np.flatnonzero((figures := roughly(top)) >= 1).tolist():
            is_year = 1900 < figures[row] < 2200 and top[row].isdigit()
            is_named = says(" ".join(table.row(row)[:2]), "cover")
            if not (is_named and (is_year or figures[row] < 100)) and "%" not in top[row]:
                return True
    return False


def _by_year(table: Table) -> dict[int, float]:
    """Add up each year's column, or take its last total."""
    labels = [
        " ".join(cells)
        for cells in zip(*(c.text.to_pylist() for c in table.columns[:2]), strict=True)
    ]
    is_sum = np.array([is_total(label) or not label.strip() for label in labels], bool)
    is_work = ~is_sum & np.array([not says(label, "derived") for label in labels], bool)
    years = {year: c for c in table.columns if (year := understand(c.name).year)}
    return {year: float(np.nansum(roughly(column)[is_work])) for year, column in years.items()}


def _sums_up(table: Table, others: Sequence[Table], plan: Plan | None = None) -> bool:
    """Tell whether a sheet only adds up, year by year, what the others or the plan hold."""
    if not others or not (own := _by_year(table)):
        return False
    theirs = [*map(_by_year, others)]
    sums = [[sum(each.get(year, 0) for each in theirs) for year in own]]
    if plan:
        first = min(own)
        amounts = amounts_by_year(plan, first, max(own), "allowance").amounts.sum(axis=0)
        sums.append([amounts[year - first] for year in own])
    stated = np.array(list(own.values()))
    return any(np.allclose(stated * unit, each, 0.003, unit) for each in sums for unit in (1, 1e3))


def _about_sheets(
    plan: Plan, chosen: Sequence[Table], others: Sequence[Table], covers: Sequence[Table]
) -> Iterator[Text]:
    read = [table.sheet or "" for table in chosen]
    if len(read) > 1:
        sentence = Text("Sheets {names} are read as one plan.", names=listing(map(quoted, read)))
        alone = map(answers.read_sheets, read[:MOST_OFFERED])
        yield ask(sentence, "plan sheets", answers=[answers.read_sheets(*read).worth(0.0), *alone])
    unread = dict.fromkeys(chosen[0].unread_sheets, False)
    for table in others:
        is_harmless = table in covers or _sums_up(table, chosen, plan)
        is_harmless = is_harmless or (table.score < 1 and not _has_figures(table))
        if not is_harmless or plan.given.accepts(table.sheet or ""):
            unread[table.sheet or ""] = table.score >= 1
    for at, (name, is_a_plan) in enumerate(unread.items()):
        offered = [answers.read_sheets(*read, name), answers.read_sheets(name)]
        yield ask(
            Text("Sheet {name} was not read, and may hold work.", name=quoted(name)),
            name,
            answers=[answers.read_sheets(*read).worth(0.0), *offered]
            if is_a_plan and at < MOST_OFFERED
            else (),
        )
