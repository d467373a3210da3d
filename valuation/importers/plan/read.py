"""Reading a maintenance plan from any file that a register can be read from."""

from functools import partial
from os import PathLike
from pathlib import Path
from typing import cast

import numpy as np

from valuation.base.errors import InputError, Place
from valuation.base.findings import for_table, warn
from valuation.base.limits import FIRST_YEAR, MAX_AMOUNT
from valuation.base.messages import Text, quoted, suggestion
from valuation.base.words import folded
from valuation.finance.arrays import Floats
from valuation.importers.answers import ignore_totals
from valuation.importers.plan import answers, findings
from valuation.importers.plan.cells import PlanCells, out_of_range, read_cells
from valuation.importers.plan.layout import PlanLayout, choose_sheet, find_layout, named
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
from valuation.importers.plan.words import header_score, kind_of
from valuation.reading.problems import Problems
from valuation.reading.table import Table, open_tables
from valuation.settings.plan import PlanSettings


def read_plan(path: str | PathLike[str], settings: PlanSettings | None = None) -> Plan:
    """Raises InputError for a bad line. Other findings are questions among the plan's warnings."""
    settings = settings or PlanSettings()
    tables = open_tables(
        Path(path),
        partial(header_score, chosen=settings.columns),
        sheet=settings.sheet,
        encoding=settings.encoding,
        separator=settings.separator,
    )
    chosen = choose_sheet(tables)
    layout = find_layout(chosen, settings)
    table, notes = layout.table, _notes(layout.table)
    cells = read_cells(layout, settings, notes)
    rows = find_rows(layout, cells)
    selecting = _select(table, rows, settings)

    problems, warnings = Problems(table), for_table(table.findings, answers.TABLE)
    for column, bad, why in cells.faults:
        problems.add(column, bad & np.isin(rows.role, (WORK, TOTAL)), why)
    problems.stop()
    lines = _lines(layout, cells, rows, settings, problems)
    for column, row, why in wrong_totals(layout, cells, rows):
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
    if not lines:
        raise InputError(Text("the plan has no line with work."), **table.where)

    has_cycles = any(line.cycle for line in lines.values())
    fates = {at: field for field, at in layout.fields.items()}
    fates |= dict.fromkeys(layout.years.values(), "year")
    notes += [*table.header, *table.comments.values(), table.sheet or ""]
    warnings += findings.about_notes(notes, settings)
    warnings += findings.about_sheets(tables, chosen)
    warnings += findings.about_columns(layout, rows, {*fates, *selecting})
    warnings += findings.about_lines(layout, cells, rows, lines, has_cycles)
    return Plan(
        name=table.name,
        source=table.source,
        lines=tuple(lines.values()),
        warnings=tuple(dict.fromkeys(warning.concerning(table.place) for warning in warnings)),
        skipped=tuple(
            SkippedLine(int(table.lines[row]), rows.labels[row], REASONS[role])
            for row, role in enumerate(rows.role.tolist())
            if role in REASONS
        ),
        columns=tuple(
            ColumnFate(table.label(at), fates.get(at)) for at in range(len(table.columns))
        ),
        has_cycles=has_cycles,
        price_year=findings.price_year(notes),
    )


def _notes(table: Table) -> list[str]:
    """The rows above the header, and those under it that have a single cell."""
    filled = np.sum([~column.blank for column in table.columns], axis=0)
    rows = [*table.above.values(), *map(table.row, np.flatnonzero(filled == 1).tolist())]
    return [" ".join(filter(None, row)) for row in rows]


def _select(table: Table, rows: PlanRows, settings: PlanSettings) -> list[int]:
    """Set aside the work that `where` does not ask for. Gives the columns that it names."""
    used = []
    for header, wanted in settings.where.items():
        used.append(at := named(table, header))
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


def _costs(layout: PlanLayout, cells: PlanCells) -> Floats:
    """What doing the work once costs, where the line says so."""
    figures = cells.figures
    quantity = figures["quantity"] if "quantity" in layout.fields else 1
    cost = np.where(np.isnan(figures["cost"]), quantity * figures["unit_price"], figures["cost"])
    return cost if layout.years else np.where(np.isnan(cost), figures["total"], cost)


def _lines(
    layout: PlanLayout, cells: PlanCells, rows: PlanRows, settings: PlanSettings, problems: Problems
) -> dict[int, PlanLine]:
    table, figures, costs = layout.table, cells.figures, _costs(layout, cells)
    kinds, codes, elements, actions = map(layout.column, ("kind", "code", "element", "description"))

    def refuse(row: int, why: Text, *fields: str) -> None:
        at = next((layout.fields[field] for field in fields if field in layout.fields), 0)
        problems.add(table.columns[at], np.array([row]), why)

    lines = {}
    for row in np.flatnonzero(rows.role == WORK).tolist():
        amounts = cells.by_year[row]
        by_year = dict(zip(layout.years, np.nan_to_num(amounts).tolist(), strict=True))
        by_year = {} if np.isnan(amounts).all() else by_year
        due = [year for year, amount in by_year.items() if amount]
        first, cycle, last = (
            float(np.nan_to_num(figures[f][row])) for f in ("first_year", "cycle", "last_year")
        )
        kind = kind_of(kinds[row], settings.kinds) if folded(kinds[row]) else "maintenance"
        cost = float(costs[row])
        if np.isnan(cost) and due:
            cost = by_year[due[-1]] * min(cycle or 1, 1)
        first = first or (due[0] if due else 0)
        if not kind:
            refuse(
                row,
                warn(
                    Text("expected maintenance, backlog or investment."),
                    answers.kinds_for(kinds[row]),
                ),
                "kind",
            )
        elif np.isnan(cost):
            empty = ["quantity"] if figures["unit_price"][row] > 0 else []
            refuse(
                row,
                Text("expected a cost, a quantity with a unit price, or amounts by year."),
                *empty,
                "cost",
                "unit_price",
                "total",
            )
        elif cost > MAX_AMOUNT:
            refuse(row, out_of_range(), "quantity")
        elif not first and cost and kind != "backlog" and not 0 < cycle <= 1:
            refuse(row, Text("expected the first year of this work."), "first_year", "cycle")
        elif last and last < first:
            refuse(row, Text("expected a year no earlier than the first year."), "last_year")
        elif last > first > 0 and not cycle and not due:
            refuse(
                row, Text("work that runs over several years needs a cycle."), "cycle", "last_year"
            )
        else:
            lines[row] = PlanLine(
                line=int(table.lines[row]),
                sheet=table.sheet,
                code=codes[row],
                description=": ".join(filter(None, (elements[row], actions[row]))),
                kind=cast(Kind, kind),
                cost=cost,
                first_year=int(first or FIRST_YEAR),
                cycle=cycle or None,
                last_year=int(last) or None,
                by_year=by_year,
                has_kind=bool(folded(kinds[row])),
                with_a_day=tuple(int(figures[f][row]) for f, d in cells.is_date.items() if d[row]),
            )
    return lines
