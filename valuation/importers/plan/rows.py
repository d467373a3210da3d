"""Which of a plan's rows hold work, and whether its totals agree with them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from valuation.base.messages import Text, euros
from valuation.finance.arrays import Floats
from valuation.importers.plan.cells import PlanCells
from valuation.importers.plan.layout import MONEY, PlanLayout
from valuation.importers.plan.words import is_total, says
from valuation.importers.register.totals import Sums
from valuation.reading.cells.column import Column, Mask, Positions
from valuation.settings.index import setting

WORK, EMPTY, HEADER, HEADING, TOTAL, DERIVED, NOT_SELECTED = range(7)
REASONS = {
    HEADER: Text("Part of the header"),
    HEADING: Text("Heading, note or work without an amount"),
    TOTAL: Text("Total of other lines"),
    DERIVED: Text("Follows from other lines, as VAT or a mean does"),
    NOT_SELECTED: Text(
        "Not chosen by the plan's setting {key}", key=setting("maintenance.plan_settings.where")
    ),
}
_WIDEST_GROUP = 500


@dataclass(frozen=True)
class PlanRows:
    """`like_totals` are read as work, although they equal the sum of the rows next to them."""

    role: Positions
    labels: list[str]
    like_totals: list[int]


def find_rows(layout: PlanLayout, cells: PlanCells) -> PlanRows:
    table, figures = layout.table, cells.figures
    texts = [layout.column(field) for field in ("code", "element", "description")]
    money = np.nan_to_num(np.column_stack([cells.by_year, *(figures[f] for f in MONEY)]))
    filled = [table.columns[at] for at in layout.years.values()] + [*map(layout.column, MONEY)]
    has_money = np.any([~column.blank for column in filled], axis=0)
    details = ("first_year", "cycle", "quantity", "unit_price")
    is_detailed = np.any([figures[field] > 0 for field in details], axis=0)
    is_detailed |= ~layout.column("kind").blank & is_detailed.any()
    role, labels = np.full(len(table), WORK), []
    grid = zip(*(column.text.to_pylist() for column in table.columns), strict=True)
    for row, own in enumerate(grid):
        labels.append(label := " ".join(filter(None, (column[row] for column in texts))))
        if not any(own):
            role[row] = EMPTY
        elif [" ".join(c.split()) for c in own] in layout.header_rows or row + 1 < len(
            layout.header_rows
        ):
            role[row] = HEADER
        elif is_detailed[row] and (figures["first_year"][row] > 0 or not _is_total(own)):
            continue
        elif not has_money[row] or (
            not money[row].any() and not any(m[row] for _, m, _ in cells.faults)
        ):
            role[row] = HEADING
        elif says(label, "derived") and (_is_total(own) or says(label.split()[0], "derived")):
            role[row] = DERIVED
        elif _is_total(own):
            role[row] = TOTAL
    codes = texts[0].text.to_pylist()
    like_totals = []
    for row, count in _sums_of_neighbours(money, role, is_detailed, cells.unit):
        code = codes[row].rstrip("0.")
        heads = code and any(
            c.startswith(code) and c != codes[row] for c in codes[row + 1 : row + 2]
        )
        if not labels[row] or (heads and count > 1) or (is_detailed.any() and (count > 1 or heads)):
            role[row] = TOTAL
        elif count > 1 or heads or is_detailed.any():
            like_totals.append(row)
    return PlanRows(role, labels, sorted(set(like_totals)))


def _is_total(cells: tuple[str, ...]) -> bool:
    return any(
        is_total(cell) for cell in [c for c in cells if not c[-1:].isdigit() or " " in c if c][:3]
    )


def _sums_of_neighbours(
    money: Floats, role: Positions, is_detailed: Mask, unit: float
) -> Iterator[tuple[int, int]]:
    """Rows without details that equal the work under or above them, with how many rows that is.

    The caller may change `role` in between, so that a group of groups is found too.
    """
    # Prices are not summed.
    money = np.delete(money, money.shape[1] - len(MONEY) + MONEY.index("unit_price"), axis=1)
    whole = money.sum(axis=1)
    bare = np.flatnonzero(~is_detailed & (whole > 0))
    for step in (1, -1):
        for row in bare[::-step]:
            if role[row] != WORK:
                continue
            near = np.arange(row + step, np.clip(row + step * _WIDEST_GROUP, -1, len(role)), step)
            near = near[(role[near] == WORK) & (whole[near] > 0)]
            if not len(near):
                continue
            count = int(np.abs(whole[near].cumsum() - whole[row]).argmin()) + 1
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
    work = np.isin(rows.role, (WORK, NOT_SELECTED))
    groups = [layout.column(field).distinct[1] for field in ("kind", "element", "code")]
    wrong: dict[int, tuple[Column, int, Text]] = {}
    for column, own in zip(columns, amounts, strict=True):
        if not own[work].any() or np.isnan(own[work]).all():
            continue
        # A plan rounds each line to whole units, where a ledger has cents.
        sums = Sums(own, work, np.zeros(len(work), bool), groups, 100 * cells.unit)
        for row in np.flatnonzero((rows.role == TOTAL) & (own > 0)).tolist():
            if row not in wrong and not sums.include(row, own[row]):
                why = Text(
                    "this total is {total}, but its rows add up to {found}. Rows may be"
                    " missing or misread.",
                    total=euros(own[row], 2),
                    found=euros(sums.nearest(row, own[row]), 2),
                )
                wrong[row] = column, row, why
    return list(wrong.values())
