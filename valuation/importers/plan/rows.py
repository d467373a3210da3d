"""Which of a plan's rows hold work, and whether its totals agree with them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from valuation.base.errors import InputError, Place
from valuation.base.messages import Text
from valuation.finance.arrays import Floats
from valuation.importers.columns.totals import Sums
from valuation.importers.plan.answers import TABLE
from valuation.importers.plan.cells import PlanCells
from valuation.importers.plan.layout import MONEY, PlanLayout
from valuation.importers.plan.words import is_total, kind_of, says, starts_with
from valuation.reading.cells.column import Column, Mask, Positions
from valuation.settings.index import setting

WORK, EMPTY, HEADER, HEADING, TOTAL, DERIVED, NOT_SELECTED, FOOTER, SKIPPED, PART = range(10)
REASONS = {
    HEADER: Text("Part of the header"),
    HEADING: Text("Heading, note or work without an amount"),
    TOTAL: Text("Total of other lines"),
    DERIVED: Text("Follows from other lines, as VAT or a mean does"),
    NOT_SELECTED: Text(
        "Not chosen by the plan's setting {key}", key=setting("maintenance.plan_settings.where")
    ),
    FOOTER: Text("Page number or date of printing"),
    SKIPPED: Text("Left out by the scenario"),
    PART: Text("Part of the line above"),
}
_WIDEST_GROUP = 500
_PAGE = re.compile(
    r"(?i)(?:pagina|page|pag|blad|blz)\W*\d+(?:\W*(?:van|of)?\W*\d+)?\W*$"
    r"|^(?:afgedrukt|afdrukdatum|geprint|print(?:ed|datum| date)|gegenereerd|generated)\b"
)
_BULLET = re.compile(r"[-–—•·>*]")
_DATE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{2,4}(?:[ T][\d:]+)?")
_PAGE_NUMBER = re.compile(r"\d{1,3}(?: ?(?:/|van|of) ?\d{1,3})?")


class Heading(NamedTuple):
    """One that is not alone on its row may as well be work without an amount."""

    text: str
    is_alone: bool


@dataclass(frozen=True)
class PlanRows:
    """`like_totals` are read as work, although they equal the sum of the rows next to them.

    `headings` has those above each row, from the outer to the inner. `chosen` has the rows to
    which the scenario gives a kind. `like_parts` are read as work, but may be part of other work.
    """

    role: Positions
    labels: list[str]
    like_totals: list[int]
    headings: list[tuple[Heading, ...]]
    chosen: dict[int, str]
    like_parts: list[int]


def find_rows(layout: PlanLayout, cells: PlanCells) -> PlanRows:
    table, figures = layout.table, cells.figures
    texts = [layout.column(field) for field in ("code", "element", "description")]
    texts += [table.columns[each.at] for each in layout.columns.extra["description"]]
    money = np.nan_to_num(np.column_stack([cells.by_year, *(figures[f] for f in MONEY)]))
    filled = [table.columns[at] for at in layout.years.values()] + [*map(layout.column, MONEY)]
    filled += [table.columns[part.at] for part in layout.columns.extra["cost"]]
    has_money = np.any([~column.blank for column in filled], axis=0)
    details = ("first_year", "cycle", "quantity", "unit_price")
    is_detailed = np.any([figures[field] > 0 for field in details], axis=0)
    is_detailed |= ~layout.column("kind").blank & is_detailed.any()
    role, labels = np.full(len(table), WORK), []
    grid = list(zip(*(column.text.to_pylist() for column in table.columns), strict=True))
    kinds = {line: kind for kind, lines in layout.settings.lines.items() for line in lines}
    chosen = {row: kinds[line] for row in range(len(table)) if (line := layout.line(row)) in kinds}
    if stray := [x for x in kinds.keys() - map(layout.line, chosen) if _is_about(x, layout)]:
        why = Text("the scenario names line {line}, which the plan does not have.", line=min(stray))
        raise InputError(why, **table.where | Place(key=setting(f"{TABLE}.lines")))
    is_faulty = np.any([rows for _, rows, _ in cells.faults], axis=0)
    for row, own in enumerate(grid):
        labels.append(label := " ".join(filter(None, (column[row] for column in texts))))
        if row in chosen:
            role[row] = SKIPPED if chosen[row] == "skip" else WORK
        elif not any(own):
            role[row] = EMPTY
        elif [" ".join(c.split()) for c in own] in layout.header_rows or row + 1 < len(
            layout.header_rows
        ):
            role[row] = HEADER
        elif _is_footer(own, is_work=figures["first_year"][row] > 0 and money[row].any()):
            role[row] = FOOTER
        elif is_detailed[row] and (figures["first_year"][row] > 0 or not _is_total(own)):
            continue
        elif not has_money[row] or not (money[row].any() or is_faulty[row]):
            role[row] = HEADING
        elif says(label, "derived") and (_is_total(own) or says(label.split()[0], "derived")):
            role[row] = DERIVED
        elif _is_total(own):
            role[row] = TOTAL
    codes = texts[0].text.to_pylist()
    timing = np.nan_to_num(np.column_stack([figures["first_year"], figures["cycle"]]))
    parents = {}
    for row, parent, is_proven in list(_parts(layout, cells, texts, labels, role, timing)):
        if is_proven and row not in chosen and not layout.given.accepts("plan subtotals"):
            role[row] = PART
        else:
            parents[row] = parent
    was_work, like_totals = role == WORK, []
    for row, count in _sums_of_neighbours(money, role, is_detailed, timing, cells.unit):
        if row in chosen:
            continue
        if is_detailed[row]:
            like_totals.append(row)
            continue
        code = codes[row].rstrip("0.")
        heads = code and any(
            c.startswith(code) and c != codes[row] for c in codes[row + 1 : row + 2]
        )
        if not labels[row] or (heads and count > 1) or (is_detailed.any() and (count > 1 or heads)):
            role[row] = TOTAL
        elif count > 1 or heads or is_detailed.any():
            like_totals.append(row)
    headings = _headings(layout, grid, role)
    sums = {*like_totals, *np.flatnonzero(was_work & (role == TOTAL)).tolist()}
    like_parts = [row for row, parent in parents.items() if parent not in sums]
    return PlanRows(role, labels, sorted(set(like_totals)), headings, chosen, like_parts)


def _parts(
    layout: PlanLayout,
    cells: PlanCells,
    texts: list[Column],
    labels: list[str],
    role: Positions,
    timing: Floats,
) -> Iterator[tuple[int, int, bool]]:
    """Work that reads as a part of a row above it, with that row and whether that is proven."""
    own = [cells.figures[field] for field in ("once", "total", "backlog")]
    money, kind = np.nan_to_num(np.column_stack([cells.by_year, *own])), layout.column("kind")
    runs: dict[int, list[tuple[int, bool]]] = {}
    parent = -1
    for row in np.flatnonzero(~np.isin(role, (EMPTY, HEADER, FOOTER))).tolist():
        starts = [labels[row].removeprefix(labels[parent]), *(column[row] for column in texts)]
        is_worded = any(starts_with(text, "of_which") for text in starts)
        is_listed = _BULLET.match(labels[row]) and not _BULLET.match(labels[parent])
        fits = (money[row] <= money[parent]).all()
        fits &= ((timing[row] == timing[parent]) | (timing[row] == 0)).all()
        if parent < 0 or not (is_worded or (is_listed and fits and role[parent] == WORK)):
            parent = row
        elif role[row] == WORK and role[parent] != HEADING:
            is_other = kind[row] not in ("", kind[parent]) or any(
                says(labels[row], group) > says(labels[parent], group)
                for group in ("replacement", "backlog")
            )
            is_alike = role[parent] == TOTAL or not is_other
            runs.setdefault(parent, []).append((row, bool(is_worded and fits and is_alike)))
    for parent, run in runs.items():
        # A scenario may leave out a sum in order to count its parts.
        whole = money[[row for row, _ in run]].sum(axis=0)
        if not (role[parent] == SKIPPED and np.allclose(whole, money[parent], 0, cells.unit)):
            yield from ((row, parent, is_proven) for row, is_proven in run)


def _is_about(line: str, layout: PlanLayout) -> bool:
    sheet = line.rpartition("!")[0]
    return not layout.is_one_of_several or sheet in ("", layout.table.sheet)


def _is_footer(cells: tuple[str, ...], is_work: bool) -> bool:
    filled = [cell for cell in cells if cell]
    if is_work or len(filled) > 4:
        return False
    rest = [cell for cell in filled if not (_DATE.fullmatch(cell) or _PAGE_NUMBER.fullmatch(cell))]
    if any(_PAGE.search(cell[:200]) for cell in rest):
        return True
    return not rest and any(map(_DATE.fullmatch, filled))


def _headings(
    layout: PlanLayout, grid: list[tuple[str, ...]], role: Positions
) -> list[tuple[Heading, ...]]:
    """A run of headings replaces as many of the inner ones, and a total closes the innermost."""
    sheet = (Heading(layout.table.sheet or "", True),) if layout.is_one_of_several else ()
    above: tuple[Heading, ...] = ()
    found, run, is_closed = [], list[Heading](), False
    for own, what in zip(grid, role.tolist(), strict=True):
        texts = [c for c in own if len(c) > 2 and any(map(str.isalpha, c))] if what else []
        if texts and (what == HEADING or (what == TOTAL and not _is_total(own))):
            run.append(Heading(" ".join(texts), len(texts) == 1))
        elif what == TOTAL:
            is_closed = True
        elif what == WORK:
            if run or is_closed:
                # A heading that names a kind ends any other that does.
                names_kind = any(kind_of(each.text) for each in run)
                outer = above[: -max(len(run), 1)]
                above = (*(h for h in outer if not (names_kind and kind_of(h.text))), *run)[-4:]
            run, is_closed = [], False
        found.append(sheet + above)
    return found


def _is_total(cells: tuple[str, ...]) -> bool:
    return any(
        is_total(cell) for cell in [c for c in cells if not c[-1:].isdigit() or " " in c if c][:3]
    )


def _sums_of_neighbours(
    money: Floats, role: Positions, is_detailed: Mask, timing: Floats, unit: float
) -> Iterator[tuple[int, int]]:
    """Rows that equal the work under or above them, with how many rows that is.

    A row with details must equal several rows, which fall when it does.
    The caller may change `role` in between, so that a group of groups is found too.
    """
    # Prices are not summed.
    money = np.delete(money, money.shape[1] - len(MONEY) + MONEY.index("unit_price"), axis=1)
    whole = money.sum(axis=1)
    priced = np.flatnonzero(whole > 0)
    for step in (1, -1):
        for row in priced[::-step]:
            if role[row] != WORK:
                continue
            near = np.arange(row + step, np.clip(row + step * _WIDEST_GROUP, -1, len(role)), step)
            near = near[(role[near] == WORK) & (whole[near] > 0)]
            if not len(near):
                continue
            count = int(np.abs(whole[near].cumsum() - whole[row]).argmin()) + 1
            if is_detailed[row] and (count < 2 or (timing[near[:count]] != timing[row]).any()):
                continue
            slack = min(unit * count / 2, whole[row] / 200)
            if np.abs(money[near[:count]].sum(axis=0) - money[row]).max() <= slack:
                yield int(row), count


def wrong_totals(
    layout: PlanLayout, cells: PlanCells, rows: PlanRows
) -> list[tuple[Column, int, Text]]:
    """Each total that is not the sum of any run or group of lines, in the first such column."""
    columns = [layout.table.columns[at] for at in layout.years.values()]
    columns += [layout.column("cost"), layout.column("total")]
    amounts = [*cells.by_year.T, cells.figures["cost"], cells.figures["total"]]
    work = np.isin(rows.role, (WORK, NOT_SELECTED, SKIPPED))
    groups = [layout.column(field).distinct[1] for field in ("kind", "element", "code")]
    wrong: dict[int, tuple[Column, int, Text]] = {}
    for column, own in zip(columns, amounts, strict=True):
        if not own[work].any() or np.isnan(own[work]).all():
            continue
        # A plan rounds each line to whole units, where a ledger has cents.
        sums = [
            Sums(own, counted, np.zeros(len(work), bool), groups, 100 * cells.unit)
            for counted in (work, work & (rows.role != SKIPPED), work | (rows.role == PART))
        ]
        for row in np.flatnonzero((rows.role == TOTAL) & (own > 0)).tolist():
            if row not in wrong and not any(each.include(row, own[row]) for each in sums):
                wrong[row] = column, row, sums[0].mismatch(row, own[row])
    return list(wrong.values())
