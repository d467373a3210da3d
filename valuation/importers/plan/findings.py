"""Questions about what a plan holds that is not read, or that does not agree."""

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from valuation.base.findings import MOST_OFFERED, Answer, Question, ask
from valuation.base.messages import Text, euros, joined, listing, plural, quoted
from valuation.finance.arrays import Floats
from valuation.importers.answers import in_units_of
from valuation.importers.columns.names import name_of
from valuation.importers.columns.profile import Profile, leading, roughly
from valuation.importers.columns.units import may_hold_unit, scale_in_note, spaced
from valuation.importers.plan import answers
from valuation.importers.plan.cells import PlanCells
from valuation.importers.plan.columns import could_be_cycles, hint_of
from valuation.importers.plan.kinds import SHORTEST_LIFE
from valuation.importers.plan.layout import PlanLayout
from valuation.importers.plan.model import PlanLine, times_done
from valuation.importers.plan.rows import DERIVED, HEADING, TOTAL, WORK, PlanRows
from valuation.importers.plan.words import cycle_in_words, kind_of, says, says_only
from valuation.reading.cells.column import Column, Mask, Positions
from valuation.settings.plan import FIELDS, PlanSettings

_PRICE_LEVEL = re.compile(
    r"\b(?:prijspeil\w*|prijsniveau|peildatum|pp|price level|prijzen(?: van)?|prices(?: of)?)"
    r" (?:\w+ ){0,3}?((?:19|20)\d\d)\b|\b((?:19|20)\d\d) prices"
)


def price_year(notes: Sequence[str]) -> int | None:
    found = (_PRICE_LEVEL.search(spaced(note)) for note in notes)
    return next((int(match[1] or match[2]) for match in found if match), None)


def about_notes(
    notes: Sequence[str], year: int | None, settings: PlanSettings
) -> Iterator[Question]:
    if year:
        sentence = Text(
            "The plan is in prices of {year}. The scenario's maintenance must have"
            " the same price level.",
            year=year,
        )
        yield ask(sentence, "price_year", answers=[answers.in_prices_of(year)])
    for note in notes:
        if says(note, "vat") and settings.vat is None:
            stated = re.search(r"(?<![\d.,])(\d\d?) ?%", note)
            rate = int(stated[1]) / 100 if stated else 0.21
            yield ask(
                Text(
                    "{note} suggests amounts with VAT. They are read as they stand.",
                    note=quoted(note),
                ),
                "plan VAT",
                answers=[answers.with_vat(rate), answers.with_vat(0).worth(0.0)],
            )
        if not settings.amount_unit and may_hold_unit(note) and not scale_in_note(note):
            yield ask(
                Text("{note} may give a unit. The amounts were read as euros.", note=quoted(note)),
                "plan unit",
                answers=[in_units_of(1000, answers.TABLE)],
            )


def about_proposals(layout: PlanLayout) -> Iterator[Question]:
    """Ask once about all the columns that only their cells point to."""
    if not (proposals := [each for each in layout.columns.proposals if each.field]):
        return
    reading, changes, rivals = [], dict[str, object](), []
    for each in proposals:
        field = FIELDS[each.field]
        reading.append(
            Text("{name} as: {field:lower}", name=quoted(each.column.label), field=field)
        )
        changes |= answers.read_as(each.field, layout.name(each.field)).changes
        for rival in (each.rivals or ())[:4]:
            rivals.append(answers.read_as(each.field, name_of(rival, layout.table)))
        if each.field == "cost" and each.rivals and all(map(hint_of, each.rivals)):
            parts = (name_of(c, layout.table) for c in (each.column, *each.rivals[:4]))
            rivals.append(answers.read_as("cost", " + ".join(parts)))
        rivals += [answers.unread(each.field)] if each.field in ("cycle", "cycle_unit") else []
    sentence = Text(
        "The headers do not settle the columns. Their cells suggest reading {reading}.",
        reading=joined(reading, "; "),
    )
    confirm = Answer(Text("These columns are right"), changes).worth(0.0)
    yield ask(sentence, "plan columns", answers=[confirm, *rivals])


def about_columns(layout: PlanLayout, rows: PlanRows, selecting: set[int]) -> Iterator[Question]:
    columns, work = layout.columns, np.flatnonzero(rows.role == WORK)
    rivals = {rival.at for each in columns.proposals for rival in each.rivals or ()}
    beside_work, asked, rest = np.isin(rows.role, (WORK, HEADING)), 0, []
    for column in columns.columns:
        made, name, whole = (
            columns.made.get(column.at),
            column.label,
            layout.table.columns[column.at],
        )
        if column.at in selecting | rivals or (made and (made.field or made.rivals is None)):
            continue
        texts = list(filter(None, whole.take(work).distinct[0]))
        # A row whose only amount stands here looks like a heading.
        own = beside_work if column.content == "numbers" and column.at else rows.role == WORK
        has_figures = (np.abs(roughly(whole)[own]) > 0).any()
        has_figures &= column.content != "text" or not says(name, "harmless")
        has_groups = _chooses(name, texts) and len(texts) > 1
        has_groups |= _names_payers(column, whole.take(work).distinct[0])
        groups = ("dropped", "backlog", "replacement", "recurring", "vat")
        has_words = column.content != "dates" and any(says(t, *groups) for t in [name, *texts])
        if not (has_figures or has_groups or (texts and has_words) or made):
            continue
        if not made and (asked := asked + 1) > MOST_OFFERED:
            rest.append(quoted(name))
            continue
        sentence = Text(
            "Column {name} was not read, but holds {cells}.",
            name=quoted(name),
            cells=listing(map(quoted, texts or column.examples), 3),
        )
        yield ask(
            sentence, name, answers=() if made else _uses(layout, column, work), if_it_matters=True
        )
    if rest:
        yield ask(
            Text("More columns were not read: {names}.", names=listing(rest)), "plan more columns"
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


def _chooses(header: str, cells: Sequence[str]) -> bool:
    """Tell whether a column may divide the lines into those that count and those that do not."""
    return says(header, "scope") or any(says_only(c, "active") for c in cells[:20] if c.isalpha())


def _names_payers(column: Profile, cells: Sequence[str]) -> bool:
    """Tell whether a column divides the lines by who pays or owns. Blank cells are a group too."""
    if len(cells) < 2 or column.content == "dates":
        return False
    if says(column.header, "payer"):
        return column.content != "numbers" or hint_of(column) in (None, "other")
    is_party = (says_only(cell, "party") for cell in cells if cell[:1].isalpha())
    return not says_only(column.header or "?x", "harmless") and any(is_party)


def _uses(layout: PlanLayout, column: Profile, work: Positions) -> Iterator[Answer]:
    """Offer what a column with such cells could be."""
    name, fields = name_of(column, layout.table), layout.fields
    cells = layout.table.columns[column.at].take(work).distinct[0]
    live = [cell for cell in cells if not says(cell, "dropped")]
    if live and len(live) < len(cells):
        yield answers.only(name, live)
    elif _names_payers(column, cells):
        some = cells[: 3 * MOST_OFFERED]
        yield answers.only(name, cells).worth(0.0)
        yield from (answers.only(name, [cell]) for cell in some)
        yield from (answers.all_but(name, cells, cell) for cell in some if cell and len(cells) > 2)
    elif _chooses(column.header, cells):
        yield from (answers.only(name, [cell]) for cell in cells[: 3 * MOST_OFFERED] if cell)
    elif column.content == "dates":
        yield from (answers.read_as(field, name) for field in ("first_year", "last_year"))
    elif all(cycle_in_words(cell) is not None for cell in column.examples):
        yield answers.read_as("cycle", name)
    elif column.content == "text":
        yield from [answers.read_as("kind", name)] if any(map(kind_of, cells)) else []
    elif hint_of(column) in ("share", "quantity", "hours"):
        yield answers.read_as("share" if hint_of(column) == "share" else "quantity", name)
    else:
        if could_be_cycles(column) and not (layout.columns.numbers("cycle") > 0).any():
            yield answers.read_as("cycle", name)
        if "cost" in fields and not layout.years:
            parts = [name_of(part, layout.table) for part in layout.columns.extra["cost"]]
            yield answers.read_as("cost", " + ".join([layout.name("cost"), *parts, name]))
        if layout.years or not could_be_cycles(column):
            yield answers.read_as("backlog" if layout.years else "cost", name)


def about_lines(
    layout: PlanLayout,
    cells: PlanCells,
    written: PlanCells,
    rows: PlanRows,
    lines: Mapping[int, PlanLine],
    doubts: Mapping[int, str],
) -> Iterator[Question]:
    """`lines` has each line by its row in the table. `written` is `cells` before deflating."""
    table, figures, unit = layout.table, cells.figures, cells.unit
    years, cost, price = np.array(list(layout.years), float), figures["cost"], figures["price"]
    has_cycles = any(line.cycle for line in lines.values())
    found: dict[str, list[int]] = {about: [] for about in _QUESTIONS}
    in_years = np.nansum(np.column_stack([written.by_year, figures["backlog"]]), axis=1)
    wrong_sum = _differ(figures["total"], in_years, unit * len(years) / 2)
    wrong_sum &= _differ(figures["total"], figures["once"], unit) | ~(figures["once"] > 0)
    wrong_price, seen = _differ(price, cost, unit), set()
    wrong_total = _differ(figures["total"], figures["once"], unit)
    unseen, like_totals = {*table.hidden_rows, *table.struck_rows}, set(rows.like_totals)
    like_parts = set(rows.like_parts)
    for row, line in lines.items():
        stated = np.array(list(line.by_year.values()))
        is_priced = cost[row] > 0 or price[row] > 0
        what = (rows.headings[row], line.code, line.description)
        same = (*what, line.cost, line.first_year, line.cycle, *stated)
        holds = {
            "plan cycles": len(stated)
            and (line.cycle or (figures["first_year"][row] > 0 and is_priced))
            and _contradict(line, stated, years, unit if cells is written else 2 * unit),
            "plan no cycle": has_cycles
            and line.kind == "maintenance"
            and np.isnan(figures["cycle"][row])
            and np.count_nonzero(stated) > 1,
            "plan prices": wrong_price[row],
            "plan totals": wrong_sum[row]
            if len(stated)
            else not len(years)
            and figures["total"][row] > 0
            and (wrong_total[row] or (line.cycle and not is_priced)),
            "plan quantities": figures["quantity"][row] > 1
            and not (
                price[row] > 0
                or len(years)
                or ("unit_price" in layout.fields and layout.columns.extra["cost"])
            ),
            "plan percentages": "%" in layout.column("unit")[row]
            and not (len(stated) or "share" in layout.fields),
            "plan no cost": not line.cost and not len(stated) and line.kind != "investment",
        }
        if row not in rows.chosen:
            holds |= {
                doubts.get(row, ""): row in doubts,
                "plan backlog cycle": line.kind == "backlog" and line.cycle,
                "plan subtotals": row in like_totals,
                "plan parts": row in like_parts or says(line.description, "included"),
                "plan repeats": same in seen,
                "plan hidden": row in unseen,
                "plan dropped": says(line.description, "dropped"),
                "plan recurring": says(line.description, "recurring")
                and not (line.cycle or len(stated)),
                "plan VAT lines": says(line.description, "surcharge"),
            }
        seen.add(same)
        for about in filter(holds.get, holds):
            found[about].append(row)
    found["plan sources"] = [
        row for row in _on_sources(rows) if row not in lines or lines[row].kind != "investment"
    ]
    found["plan surcharges"] = _surcharges(layout, rows)
    if found["plan whole assets"]:  # One cause is one question.
        found["plan whole assets"] += found.pop("plan replacements")
    for about, own in found.items():
        if own:
            offered = list(_answers(about, own, layout, lines))
            if about == "plan whole assets":
                own = [row for row in own if lines[row].kind == "investment"]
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
            is_covered = about in ("plan parts", "plan sources")
            yield ask(sentence, about, at_stake or None, offered, if_it_matters=is_covered)


def _on_sources(rows: PlanRows) -> list[int]:
    """Work whose wording or heading names a heat source, unless the scenario gives it a kind."""
    work = rows.role == WORK
    work[list(rows.chosen)] = False
    found = leading(Column.of(rows.labels), work, "outside")
    found |= work & [says(label, "source") for label in rows.labels]
    above = [" ".join(h.text for h in own[::-1] if h.is_alone) for own in rows.headings]
    found |= leading(Column.of(above), work, "outside")
    return [int(row) for row in np.flatnonzero(found)]


def _contradict(line: PlanLine, stated: Floats, years: Floats, unit: float) -> bool:
    planned = line.cost * times_done(line, years)
    if not line.cycle:
        planned, stated = planned.sum(keepdims=True), stated.sum(keepdims=True)
    return bool(_differ(planned, stated, unit).any())


def _surcharges(layout: PlanLayout, rows: PlanRows) -> list[int]:
    """VAT, an index or a mean under the last total is no work: the totals add up without it."""
    derived = np.flatnonzero(rows.role == DERIVED).tolist()
    totals = np.flatnonzero(rows.role == TOTAL)
    totals = totals[totals > np.flatnonzero(rows.role == WORK).max(initial=0)]
    if not derived or not len(totals) or layout.given.accepts("plan surcharges"):
        return derived
    return [row for row in derived if row < totals[0] or says(rows.labels[row], "reserve")]


def _answers(
    about: str, own: list[int], layout: PlanLayout, lines: Mapping[int, PlanLine]
) -> Iterator[Answer]:
    fields = layout.fields

    def are(kind: str, rows: list[int]) -> Answer:
        return answers.lines_are(kind, [*map(layout.line, rows)], layout.settings)

    if about in ("plan whole assets", "plan replacements"):
        whole = [row for row in own if lines[row].kind == "investment"]
        now, other = ("whole_assets", "none") if whole else ("none", "whole_assets")
        is_mixed = whole and len(whole) < len(own)
        yield answers.replacements(now).worth(None if is_mixed else 0.0)
        is_often = all(0 < (lines[row].cycle or 0) < SHORTEST_LIFE for row in own)
        yield from [] if is_often else [answers.replacements(other)]
        yield from [answers.replacements("all")] if len(whole) < len(own) else []
        for row in sorted(own, key=lambda row: -lines[row].cost)[: MOST_OFFERED * (len(own) > 1)]:
            yield are("maintenance" if row in whole else "investment", [row])
    elif about in _OTHER_KINDS:
        kinds = {lines[row].kind if row in lines else "skip" for row in own}
        if len(kinds) == 1 and (about != "plan sources" or "skip" not in kinds):
            yield are(kinds.pop(), own).worth(0.0)
        yield are(_OTHER_KINDS[about], own)
        if 1 < len(own) <= MOST_OFFERED:
            yield from (are(_OTHER_KINDS[about], [row]) for row in own)
    elif about == "plan cycles":
        yield from [answers.unread("years")] if fields.keys() & {"cost", "unit_price"} else []
        prices = [field for field in ("cost", "unit_price") if field in fields]
        timing = [field for field in ("first_year", "cycle") if field in fields]
        yield from [answers.unread(*prices)] if prices else []
        yield answers.unread(*prices, *timing)
    elif about == "plan prices":
        yield answers.unread("unit_price", "quantity").worth(0.0)
        yield answers.unread("cost")
    elif about == "plan totals":
        if layout.years or fields.keys() & {"cost", "unit_price"}:
            yield answers.unread("total").worth(0.0)
        if not layout.years:
            yield answers.read_as("cost", layout.name("total"))
            yield answers.read_as("yearly_cost", layout.name("total"))
    elif about == "plan quantities" and "cost" in fields:
        yield answers.unread("quantity").worth(0.0)
        yield answers.read_as("unit_price", layout.name("cost"), "cost")


def _differ(one: Floats, other: Floats, unit: float) -> Mask:
    """By more than rounding. A missing figure differs from nothing."""
    return np.abs(one - other) > np.maximum(unit, 0.002 * np.abs(other))


# What the lines of a question may be instead.
_OTHER_KINDS = {
    "plan investments": "maintenance",
    "plan backlog": "backlog",
    "plan recurring": "yearly",
    "plan surcharges": "maintenance",
    **dict.fromkeys(("plan subtotals", "plan repeats", "plan hidden"), "skip"),
    **dict.fromkeys(("plan dropped", "plan VAT lines"), "skip"),
    **dict.fromkeys(("plan parts", "plan sources"), "skip"),
    "plan backlog cycle": "maintenance",
}
_QUESTIONS = {
    "plan whole assets": Text(
        "Work that replaces a whole asset is read as an investment, which is left to the"
        " transferee and does not lower the value."
    ),
    "plan investments": Text(
        "Work that is listed as a replacement counts as an investment, but looks like maintenance."
    ),
    "plan replacements": Text("Replacement work counts as maintenance, but may be an investment."),
    "plan backlog": Text("Work that looks like backlog counts as maintenance."),
    "plan backlog cycle": Text("Backlog counts once, whatever its cycle."),
    "plan cycles": Text(
        "The year columns differ from the cost, first year and cycle. The columns count in their "
        "years, and the cycle in other years."
    ),
    "plan no cycle": Text(
        "Work without a cycle falls in several years. It stops after the last year column."
    ),
    "plan prices": Text("The cost is not the quantity times the unit price. The cost counts."),
    "plan totals": Text(
        "The total column does not confirm what doing the work once costs, or what its years add "
        "up to."
    ),
    "plan quantities": Text(
        "There is a quantity but no unit price. The cost is read as that of the whole quantity."
    ),
    "plan percentages": Text(
        "The unit is a percentage, but the quantity is read as a plain number."
    ),
    "plan subtotals": Text("A line counts as work, but equals the sum of the lines next to it."),
    "plan parts": Text("A line counts as work, but may be a part of another line."),
    "plan sources": Text(
        "Work that seems to be on a heat source counts, although a heat source is not handed over."
    ),
    "plan repeats": Text("The same work occurs more than once, and counts each time."),
    "plan hidden": Text("Hidden or struck-out work counts like any other."),
    "plan dropped": Text("Work that may be done or dropped counts like any other."),
    "plan recurring": Text("Work that seems to return has no cycle, so it counts once."),
    "plan VAT lines": Text("A line about VAT or indexation counts as work."),
    "plan no cost": Text("Work without a cost counts as nothing."),
    "plan surcharges": Text("VAT, indexation, reserves and means are left out."),
}
