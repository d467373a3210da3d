"""One sheet or text file as a plan."""

from dataclasses import replace
from itertools import pairwise
from typing import cast

import numpy as np

from valuation.base.errors import InputError, Place
from valuation.base.findings import Answer, Finding, for_table
from valuation.base.limits import FIRST_YEAR, MAX_AMOUNT
from valuation.base.messages import Text, quoted, suggestion
from valuation.base.words import folded
from valuation.importers.answers import ignore_totals
from valuation.importers.plan import answers, findings
from valuation.importers.plan.cells import PlanCells, out_of_range, read_cells
from valuation.importers.plan.columns import named
from valuation.importers.plan.indexation import deflated
from valuation.importers.plan.kinds import Kinds
from valuation.importers.plan.layout import MONEY, PlanLayout
from valuation.importers.plan.model import ColumnFate, Kind, Plan, PlanLine, SkippedLine
from valuation.importers.plan.rows import (
    NOT_SELECTED,
    REASONS,
    TOTAL,
    WORK,
    PlanRows,
    find_rows,
    wrong_totals,
)
from valuation.reading.cells.column import Column, Mask
from valuation.reading.problems import Problems
from valuation.reading.table import Table
from valuation.settings.plan import PlanSettings


def interpret(layout: PlanLayout, cover: list[str]) -> Plan:
    """`cover` has the notes on the workbook's other sheets."""
    table, settings, made = layout.table, layout.settings, layout.columns.made
    amounts = {at for at, each in made.items() if each.field in (*MONEY, "years")}
    # A unit in the corner, or over the descriptions, is that of the whole table.
    corner = [c.header for c in layout.columns.columns[:3] if c.content in ("text", "nothing")]
    notes = [*_notes(table), *corner, *cover]
    written = read_cells(layout, notes)
    rows = find_rows(layout, written)
    selecting = _select(table, rows, settings)
    problems, warnings = Problems(table), for_table(table.findings, answers.TABLE)
    counted = np.isin(rows.role, (WORK, TOTAL))
    faulty = np.any([bad & counted for _, bad, _ in written.faults], axis=0)
    for column, bad, why in written.faults:
        if (bad & counted).any():
            ways = [] if isinstance(why, Finding) else _ways_out(layout, column, faulty, counted)
            problems.add(column, bad & counted, why, ways)
    problems.stop()

    notes += [table.header[at] for at in sorted(amounts)]
    notes += [*table.comments.values(), table.sheet or ""]
    notes += [
        h for h in table.header if layout.given.accepts("plan VAT", "plan index", "plan unit")
    ]
    stated = findings.price_year([*notes, *table.header])
    cells, about_index, base = deflated(layout, written, rows.role == WORK, notes, stated)
    kinds = Kinds(layout, rows, np.flatnonzero(rows.role == WORK).tolist())
    lines, doubts = _lines(layout, cells, rows, kinds, problems)
    for column, row, why in wrong_totals(layout, written, rows):
        if settings.check_totals:
            problems.add(column, np.array([row]), why, [ignore_totals(answers.TABLE)])
        else:
            warnings.append(
                Text(
                    "The total on line {line} is not the sum of its lines.",
                    line=int(table.lines[row]),
                )
            )
    problems.stop()
    backlog = [
        PlanLine(int(table.lines[row]), table.sheet, "", rows.labels[row], "backlog", x, FIRST_YEAR)
        for row, x in enumerate(cells.figures["backlog"].tolist())
        if x > 0 and rows.role[row] == WORK
    ]

    warnings += findings.about_notes(notes, stated or base, settings)
    warnings += [*findings.about_proposals(layout), *cells.questions, *about_index]
    warnings += [*kinds.questions(), *findings.about_columns(layout, rows, set(selecting))]
    warnings += findings.about_lines(layout, cells, written, rows, lines, doubts)
    return Plan(
        name=table.name,
        source=table.source,
        lines=(*_without_repeats(layout, rows, lines), *backlog),
        warnings=tuple(dict.fromkeys(warning.concerning(table.place) for warning in warnings)),
        skipped=tuple(
            SkippedLine(int(table.lines[row]), rows.labels[row], REASONS[role])
            for row, role in enumerate(rows.role.tolist())
            if role in REASONS
        ),
        columns=tuple(
            ColumnFate(each.column.label, each.field, each.rule, each.evidence)
            for _, each in sorted(made.items())
        ),
        has_cycles=any(line.cycle for line in lines.values()),
        price_year=stated or base,
        given=layout.given,
    )


def _ways_out(layout: PlanLayout, column: Column, faulty: Mask, counted: Mask) -> list[Answer]:
    """Offer to skip the bad lines, and to do without a column that the plan does not need."""
    lines = [*map(layout.line, np.flatnonzero(faulty).tolist())]
    ways = [answers.lines_are("skip", lines, layout.settings)] if (counted & ~faulty).any() else []
    spare = ["total", "last_year", "share", "backlog", "cycle_unit"]
    spare += ["quantity", "unit_price"] if layout.years or "cost" in layout.fields else []
    spare += ["cost", "first_year", "cycle"] if layout.years else []
    return (
        _rivals(layout)
        + ways
        + [answers.unread(field) for field in spare if layout.column(field) is column]
    )


def _rivals(layout: PlanLayout) -> list[Answer]:
    """A refusal may be due to a column that was only proposed."""
    return [answer for asked in findings.about_proposals(layout) for answer in asked.answers[1:]]


def _notes(table: Table) -> list[str]:
    """The rows above the header, and those under it that have a single cell."""
    filled = np.sum([~column.blank for column in table.columns], axis=0)
    return table.notes(np.flatnonzero(filled == 1))


def _select(table: Table, rows: PlanRows, settings: PlanSettings) -> list[int]:
    """Set aside the work that `where` does not ask for. Gives the columns that it names."""
    used = []
    for header, wanted in settings.where.items():
        used.append(at := named(table, header, "where"))
        texts, codes = table.columns[at].distinct
        for cell in wanted:
            if folded(cell) not in map(folded, texts):
                hint = suggestion(cell, filter(None, texts))
                why = Text(
                    "no line has {cell}, which the plan's setting where asks for. {hint}",
                    cell=quoted(cell),
                    hint=hint,
                )
                raise InputError(why, **table.where | Place(column=header))
        chosen = np.array([folded(text) in map(folded, wanted) for text in texts])[codes]
        rows.role[~chosen & (rows.role == WORK)] = NOT_SELECTED
    return used


def _lines(
    layout: PlanLayout, cells: PlanCells, rows: PlanRows, kinds: Kinds, problems: Problems
) -> tuple[dict[int, PlanLine], dict[int, str]]:
    """Give each row's line, and for some the key of a question about their kind."""
    table, figures = layout.table, cells.figures
    codes, *texts = map(layout.column, ("code", "element", "description"))
    texts += [table.columns[each.at] for each in layout.columns.extra["description"]]
    timing = np.nan_to_num([figures[f] for f in ("first_year", "cycle", "last_year")]).T.tolist()
    refused: dict[tuple[Text, tuple[str, ...]], list[int]] = {}

    def refuse(row: int, why: Text, *fields: str) -> None:
        refused.setdefault((why, fields), []).append(row)

    lines, doubts = {}, dict[int, str]()
    for row in np.flatnonzero(rows.role == WORK).tolist():
        amounts, (first, cycle, last) = cells.by_year[row].tolist(), timing[row]
        by_year = {y: x if x > 0 else 0.0 for y, x in zip(layout.years, amounts, strict=True)}
        by_year = by_year if any(x >= 0 for x in amounts) else {}
        due = [year for year, amount in by_year.items() if amount]
        cycle = 1.0 if rows.chosen.get(row) == "yearly" else cycle
        cost = float(figures["once"][row])
        if np.isnan(cost) and due:
            cost = by_year[due[-1]] * min(cycle or 1, 1)
        elif np.isnan(cost) and figures["backlog"][row] > 0:
            continue
        elif np.isnan(cost) and layout.years and first and first not in layout.years:
            cost, by_year = 0.0, {}  # It falls outside the columns, and has no price of its own.
        first = first or (due[0] if due else 0)
        description = ": ".join(filter(None, (column[row] for column in texts)))
        gaps = [later - year for year, later in pairwise(due)]
        is_phased = set(gaps) == {1} and 2 * len(due) <= len(by_year)
        interval = cycle or (0 if is_phased else min(gaps, default=0))
        kind, has_kind, doubt = kinds.of(row, description, interval)
        cost = 0.0 if np.isnan(cost) and kind == "investment" else cost
        if np.isnan(cost):
            empty = ["quantity"] if figures["unit_price"][row] > 0 else []
            why = Text("expected a cost, a quantity with a unit price, or amounts by year.")
            refuse(row, why, *empty, "cost", "unit_price", "total")
        elif cost > MAX_AMOUNT:
            refuse(row, out_of_range(), "quantity")
        elif not first and cost and kind == "maintenance" and not 0 < cycle <= 1:
            refuse(row, Text("expected the first year of this work."), "first_year", "cycle")
        elif last and last < first and not layout.fields.keys() & {"last_done"}:
            refuse(row, Text("expected a year no earlier than the first year."), "last_year")
        elif last > first > 0 and not cycle and not due and kind == "maintenance":
            why = Text("work that runs over several years needs a cycle.")
            refuse(row, why, "cycle", "last_year")
        else:
            doubts |= {row: doubt} if doubt else {}
            lines[row] = PlanLine(
                line=int(table.lines[row]),
                sheet=table.sheet,
                code=codes[row],
                description=description,
                kind=cast(Kind, kind),
                cost=cost,
                first_year=int(first or FIRST_YEAR),
                cycle=cycle or None,
                last_year=int(last) or None,
                by_year=by_year,
                has_kind=has_kind,
                with_a_day=tuple(int(figures[f][row]) for f, d in cells.is_date.items() if d[row]),
            )
    for (why, fields), own in refused.items():
        at = next((layout.fields[field] for field in fields if field in layout.fields), 0)
        names = [*map(layout.line, own)]
        others = {"first_year": ["backlog", "yearly"], "cycle": ["yearly"]}.get(fields[0], [])
        ways = [answers.lines_are(kind, names, layout.settings) for kind in (*others, "skip")]
        ways += [answers.unread("last_year")] if "last_year" in fields else []
        problems.add(table.columns[at], np.array(own), why, [*_rivals(layout), *ways])
    return lines, doubts


def _without_repeats(
    layout: PlanLayout, rows: PlanRows, lines: dict[int, PlanLine]
) -> list[PlanLine]:
    """Where each time has a line of its own, the cycle goes on from the last of them only."""
    places = [c.column for c in layout.columns.open if c.content == "text"]
    places = [column for column in places if len(column.distinct[0]) < 0.8 * len(lines)]

    def key(row: int, later: float = 0) -> tuple[object, ...]:
        line, under = lines[row], [h for h in rows.headings[row] if not h.text[-4:].isdigit()]
        where = (column[row] for column in places)
        return (*under, *where, line.description, line.cycle, line.first_year + later)

    returning = [row for row, line in lines.items() if line.cycle and not line.last_year]
    returning = [] if layout.years else returning
    known = set(map(key, returning))
    followed = {row for row in returning if key(row, max(lines[row].cycle or 1, 1)) in known}
    if len(followed) < max(2, len(returning) / 3):
        followed = set()
    return [
        replace(line, last_year=line.first_year) if row in followed else line
        for row, line in lines.items()
    ]
