"""Questions about what a plan holds that is not read, or that does not agree."""

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from valuation.base.findings import Question, ask
from valuation.base.messages import Text, euros, listing, plural, quoted
from valuation.importers.answers import in_units_of
from valuation.importers.columns.units import may_hold_unit, scale_in_note, spaced
from valuation.importers.plan import answers
from valuation.importers.plan.cells import PlanCells
from valuation.importers.plan.layout import PlanLayout
from valuation.importers.plan.model import PlanLine, times_done
from valuation.importers.plan.rows import DERIVED, HEADING, TOTAL, WORK, PlanRows
from valuation.importers.plan.words import says
from valuation.reading.cells.numbers import parse_numbers
from valuation.reading.table import Table
from valuation.settings.index import setting
from valuation.settings.plan import PlanSettings

_PRICE_LEVEL = re.compile(
    r"\b(?:prijspeil\w*|prijsniveau|peildatum|pp|price level|prijzen(?: van)?|prices(?: of)?)"
    r" (?:\w+ ){0,3}?((?:19|20)\d\d)\b|\b((?:19|20)\d\d) prices"
)


def price_year(notes: Sequence[str]) -> int | None:
    found = (_PRICE_LEVEL.search(spaced(note)) for note in notes)
    return next((int(match[1] or match[2]) for match in found if match), None)


def about_notes(notes: Sequence[str], settings: PlanSettings) -> Iterator[Question]:
    if year := price_year(notes):
        sentence = Text(
            "The plan is in prices of {year}. The scenario's maintenance must have"
            " the same price level.",
            year=year,
        )
        yield ask(sentence, "price_year", answers=[answers.in_prices_of(year)])
    for note in notes:
        if says(note, "vat"):
            yield ask(
                Text(
                    "{note} suggests amounts with VAT. They are read as they stand: give them "
                    "without VAT.",
                    note=quoted(note),
                ),
                "plan VAT",
            )
        if says(note, "indexed") and not re.search(r"\b(?:0 (?:0+ )?%|nee|no|geen)$", spaced(note)):
            yield ask(
                Text(
                    "{note} suggests indexed amounts. They are read as prices of one year, so "
                    "inflation may count twice.",
                    note=quoted(note),
                ),
                "plan index",
            )
        if not settings.amount_unit and may_hold_unit(note) and not scale_in_note(note):
            yield ask(
                Text("{note} may give a unit. The amounts were read as euros.", note=quoted(note)),
                "plan unit",
                answers=[in_units_of(1000, answers.TABLE)],
            )


def about_sheets(tables: Sequence[Table], chosen: Table) -> Iterator[Question]:
    names = list(chosen.unread_sheets)
    for table in tables:
        figures = (np.nansum(parse_numbers(c.take(slice(200))).values > 0) for c in table.columns)
        if table is not chosen and (table.score >= 1 or sum(figures) > 0):
            names.append(table.sheet or "")
    for name in names:
        yield ask(
            Text("Sheet {name} was not read, and may hold work.", name=quoted(name)),
            name,
            answers=[answers.read_sheet(name)],
        )


def about_columns(layout: PlanLayout, rows: PlanRows, used: set[int]) -> Iterator[Question]:
    work = np.flatnonzero(rows.role == WORK)
    for at, whole in enumerate(layout.table.columns):
        if at in used:
            continue
        column, name = whole.take(work), layout.table.label(at)
        found, texts = parse_numbers(column), list(filter(None, column.distinct[0]))
        has_figures = (np.abs(found.values) > 0).any() or found.ambiguous.any()
        groups = ("dropped", "backlog", "replacement", "recurring")
        if (
            (has_figures and not says(name, "harmless"))
            or (says(name, "part") and len(texts) > 1)
            or (texts and any(says(text, g) for text in [name, *texts] for g in (*groups, "vat")))
        ):
            yield ask(
                Text(
                    "Column {name} was not read, but holds {cells}. The plan's setting"
                    " {columns} reads a column, and {where} chooses lines by it.",
                    name=quoted(name),
                    cells=listing(map(quoted, texts), 3),
                    columns=setting("maintenance.plan_settings.columns"),
                    where=setting("maintenance.plan_settings.where"),
                ),
                name,
            )
    years = list(layout.years)
    if years and (gaps := sorted(set(range(years[0], years[-1])) - set(years))):
        yield ask(
            Text(
                "The plan has no column for {years}. Only work with a cycle counts there.",
                years=listing(gaps),
            ),
            "plan years",
        )


def about_lines(
    layout: PlanLayout,
    cells: PlanCells,
    rows: PlanRows,
    lines: Mapping[int, PlanLine],
    has_cycles: bool,
) -> Iterator[Question]:
    """`lines` has each line by its row in the table."""
    table, figures = layout.table, cells.figures
    kinds, years = layout.column("kind"), np.array(list(layout.years), float)
    found: dict[str, list[int]] = {about: [] for about in _QUESTIONS}
    heading, seen = "", set()
    for row, role in enumerate(rows.role):
        if role == HEADING or (role == TOTAL and not says(rows.labels[row], "total")):
            heading = rows.labels[row]
        if not (line := lines.get(row)):
            continue
        stated = np.array(list(line.by_year.values()))
        product, total = (
            figures["quantity"][row] * figures["unit_price"][row],
            figures["total"][row],
        )
        is_dated = len(stated) and (line.cycle or figures["first_year"][row] > 0)
        planned = line.cost * times_done(line, years)
        same = (line.code, line.description, line.cost, line.first_year, line.cycle, *stated)
        named = f"{heading} {line.description}" if kinds.blank[row] else ""
        holds = {
            "plan replacements": says(named, "replacement"),
            "plan backlog": says(named, "backlog"),
            "plan backlog cycle": line.kind == "backlog" and line.cycle,
            "plan cycles": is_dated
            and (
                _differ(planned, stated, cells.unit)
                if line.cycle
                else _differ(planned.sum(), stated.sum(), cells.unit)
                and (figures["cost"][row] > 0 or product > 0)
            ),
            "plan no cycle": has_cycles
            and line.kind == "maintenance"
            and np.isnan(figures["cycle"][row])
            and np.count_nonzero(stated) > 1,
            "plan prices": _differ(product, figures["cost"][row], cells.unit),
            "plan totals": _differ(total, stated.sum(), cells.unit * len(years) / 2)
            if len(stated)
            else total > 0
            and (
                _differ(total, line.cost, cells.unit)
                or (line.cycle and not (product > 0 or figures["cost"][row] > 0))
            ),
            "plan quantities": figures["quantity"][row] > 1 and not product > 0 and not len(stated),
            "plan percentages": "%" in layout.column("unit")[row] and not len(stated),
            "plan frequency": "freq" in layout.column("cycle").name.lower()
            and len(spaced(layout.column("cycle").name).split()) == 1
            and layout.column("cycle")[row].isdigit()
            and (line.cycle or 0) > 1
            and not len(stated),
            "plan subtotals": row in rows.like_totals,
            "plan repeats": (heading, same) in seen,
            "plan hidden": row in table.hidden_rows or row in table.struck_rows,
            "plan dropped": says(line.description, "dropped"),
            "plan recurring": says(line.description, "recurring")
            and not (line.cycle or len(stated)),
            "plan VAT lines": says(line.description, "surcharge"),
            "plan no cost": not line.cost and not len(stated),
        }
        seen.add((heading, same))
        for about in filter(holds.get, holds):
            found[about].append(row)
    found["plan surcharges"] = np.flatnonzero(rows.role == DERIVED).tolist()
    for about, own in found.items():
        if own:
            at_stake = sum(lines[row].cost for row in own if row in lines)
            sentence = plural(
                "{question} See line {lines} ({first}).",
                "{question} See lines {lines} ({first} and others).",
                len(own),
                question=_QUESTIONS[about],
                lines=listing(int(table.lines[row]) for row in own),
                first=quoted(rows.labels[own[0]]),
            )
            if at_stake:
                sentence = Text(
                    "{sentence} Done once, that work costs {amount}.",
                    sentence=sentence,
                    amount=euros(at_stake),
                )
            yield ask(sentence, about, at_stake or None)


def _differ(one: object, other: object, unit: float) -> bool:
    """By more than rounding. A missing figure differs from nothing."""
    a, b = np.asarray(one, float), np.asarray(other, float)
    return bool((np.abs(a - b) > np.maximum(unit, 0.002 * np.abs(b))).any())


_QUESTIONS = {
    "plan replacements": Text(
        "Replacement work without a kind counts as maintenance. If it is reinvestment, write "
        '"investering" in a column "Soort".'
    ),
    "plan backlog": Text(
        "Work that looks like backlog has no kind, so it counts as maintenance. If it is backlog,"
        ' write "achterstallig" in a column "Soort".'
    ),
    "plan backlog cycle": Text(
        "Backlog counts once, whatever its cycle. Give the work that returns a line of its own."
    ),
    "plan cycles": Text(
        "The year columns differ from the cost, first year and cycle. The columns count in their "
        "years, and the cycle in other years."
    ),
    "plan no cycle": Text(
        "Work without a cycle falls in several years. It stops after the last year column, unless"
        " you give it a cycle."
    ),
    "plan prices": Text("The cost is not the quantity times the unit price. The cost counts."),
    "plan totals": Text(
        "The total column does not confirm what doing the work once costs, or what its years add "
        "up to. Check the amounts."
    ),
    "plan quantities": Text(
        "There is a quantity but no unit price. The cost is read as that of the whole quantity."
    ),
    "plan percentages": Text(
        "The unit is a percentage, but the quantity is read as a plain number."
    ),
    "plan frequency": Text(
        'The frequency is read as the years between two times. If it is times a year, write "2x '
        'per jaar".'
    ),
    "plan subtotals": Text(
        "A line counts as work, but equals the sum of the lines next to it. If it is a subtotal, "
        'start its description with "Totaal".'
    ),
    "plan repeats": Text("The same work occurs more than once, and counts each time."),
    "plan hidden": Text(
        "Hidden or struck-out work counts like any other. Delete it if it should not."
    ),
    "plan dropped": Text(
        "Work that may be done or dropped counts like any other. Delete it if it should not."
    ),
    "plan recurring": Text("Work that seems to return has no cycle, so it counts once."),
    "plan VAT lines": Text("A line about VAT or indexation counts as work."),
    "plan no cost": Text("Work without a cost counts as nothing."),
    "plan surcharges": Text(
        "VAT, indexation, reserves and means are left out. If such a line is work, describe it in"
        " other words."
    ),
}
