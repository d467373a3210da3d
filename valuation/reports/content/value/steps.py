"""One step of the build-up, opened: its years, and what one year is made of."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.build_up import STEPS, build_up
from valuation.appraisal.step_parts import BY_ROW, FUNCTIONAL, by_period, by_row, plan_lines
from valuation.base.messages import CENTS, NUMBER, Text, joined, number
from valuation.finance.money import HALF_CENT
from valuation.reports.content import model as m

TITLES = {**STEPS, "gaw": Text("Asset base (GAW)")}
MEANINGS = {
    "book_value": Text("What the rows of this kavel stand at in the books, at the handover."),
    "demarcation": Text("The book value of what stays behind, such as heat sources."),
    "adjustments": Text("What the adjustments of single rows do to the book value."),
    "start_gaw": Text("The start-GAW, less the book value of the rows that it replaces."),
    "standard_lives": Text("What the standard lives change, against each row's own life."),
    "regime": Text("What indexation, an annuity or a residual value adds to the book value."),
    "gaw": Text("The part of each investment that tariffs have yet to repay."),
    "discount_rate": Text("The same tariffs, discounted at another rate than the one they earn."),
    "maintenance": Text("What tariffs allow for maintenance, less what it is expected to cost."),
    "backlog": Text("Overdue maintenance that the transferee has to make good."),
    "connections": Text("Income gained or lost because the connections differ from the plan."),
    "growth": Text("Income gained or lost as the connections change after the handover."),
    "leegloop": Text("Income lost as customers leave after the handover."),
    "tariff_cap": Text("Income that the tariff cap does not allow."),
}
_INCOME = Text("Income before this step"), Text("Income after this step")
_AMOUNTS = {
    "discount_rate": (Text("Tariff, discounted at the WACC"), Text("At the discount rate")),
    "maintenance": (Text("Allowance"), Text("Expected maintenance")),
    "backlog": (None, Text("Backlog")),
}
_PRESENT = Text("Present value")
Cells = list[m.Value | m.Cell]


class Opened(NamedTuple):
    """`leads_to` says of each of the first rows what lies under it; empty where nothing does."""

    table: m.Table
    leads_to: list[Mapping[str, object]]


def is_by_row(step: str) -> bool:
    return step in (*BY_ROW, "gaw")


def amount_of(appraisal: Appraisal, step: str) -> float:
    return appraisal.gaw if step == "gaw" else dict(build_up(appraisal))[step]


def by_year(appraisal: Appraisal, step: str) -> Opened:
    return (_by_year_of_investment if is_by_row(step) else _by_later_year)(appraisal, step)


def _by_year_of_investment(appraisal: Appraisal, step: str) -> Opened:
    parts, year = by_row(appraisal)[step], appraisal.scope.rows.year
    counts, sums = np.bincount(year, np.abs(parts) >= HALF_CENT), np.bincount(year, parts)
    years = np.flatnonzero(counts).tolist()
    rows: list[Cells] = [[str(each), counts[each], sums[each]] for each in years]
    columns = [m.Column(Text("Year of investment")), m.Column(Text("Rows"), NUMBER)]
    table = _adding_up([*columns, m.Column(TITLES[step], CENTS)], rows, amount_of(appraisal, step))
    return Opened(table, [{"year": each} for each in years])


def _by_later_year(appraisal: Appraisal, step: str) -> Opened:
    before, after, present = by_period(appraisal, step)
    titles = _AMOUNTS.get(step, _INCOME)
    amounts = {title: each for title, each in zip(titles, (before, after), strict=True) if title}
    moves = (np.abs(present) >= HALF_CENT) | ((after != 0) & (step == "maintenance"))
    periods = np.flatnonzero(moves & appraisal.case.time.is_after_handover).tolist()
    rows: list[Cells] = [
        [period_name(appraisal, at), *(each[at] for each in amounts.values()), present[at]]
        for at in periods
    ]
    columns = [m.Column(Text("Year")), *(m.Column(title, CENTS) for title in (*amounts, _PRESENT))]
    table = _adding_up(columns, rows, amount_of(appraisal, step))
    return Opened(table, [{"period": at} for at in periods])


def period_name(appraisal: Appraisal, period: int) -> Text:
    year = int(appraisal.case.years[period])
    return Text("Rest of {year}", year=year) if year == appraisal.handover.year else joined([year])


def _adding_up(columns: list[m.Column], rows: list[Cells], total: float) -> m.Table:
    blank = [""] * (len(columns) - 2)
    rest = total - sum(row[-1] for row in rows if isinstance(row[-1], float))
    other: list[Cells] = [[Text("Not in any one year, such as land"), *blank, rest]]
    return m.Table(
        columns, [*rows, *other * bool(abs(rest) >= 0.5), m.Row([Text("Total"), *blank, total])]
    )


def in_period(appraisal: Appraisal, step: str, period: int) -> Opened:
    """Show what one later year is made of, down to its present value."""
    before, after, present = (float(each[period]) for each in by_period(appraisal, step))
    costs, factor = plan_lines(appraisal, step, period)
    flows, leads_to = appraisal.flows, list[Mapping[str, object]]()
    rows: list[Cells | m.Row] = []
    if step in ("maintenance", "backlog"):
        for label, amount, place in _work(appraisal, costs, before, after):
            rows.append([label, CENTS(amount)])
            leads_to.append(place)
        rows.append(m.Row([Text("Together"), CENTS(before - after)], "strong"))
    else:
        rows.append(
            [Text("Capital tariff, from the rows in the GAW"), CENTS(flows.tariff[0, period])]
        )
        leads_to.append({"rows": "gaw"})
        rows += [[Text("Allowance"), CENTS(flows.allowance[0, period])]] * (step in FUNCTIONAL)
        titles = _AMOUNTS.get(step, _INCOME)
        rows += [[title, CENTS(each)] for title, each in zip(titles, (before, after), strict=True)]
        rows.append(m.Row([Text("Difference"), CENTS(after - before)], "strong"))
    if step in FUNCTIONAL and after != before:
        factor = present / (after - before)  # Each investment may have a rate of its own.
    rows += [[Text("Discount factor"), number(factor, 6)]] * (step != "discount_rate")
    rows.append(m.Row([_PRESENT, CENTS(present)]))
    return Opened(m.Table([m.Column(), m.Column(figures=True)], rows), leads_to)


def _work(
    appraisal: Appraisal, costs: "np.ndarray", allowance: float, expected: float
) -> Iterator[tuple[m.Cell, float, Mapping[str, object]]]:
    if allowance:
        yield m.Cell(Text("Allowance")), allowance, {}
    for line, cost in zip(appraisal.plan.lines if appraisal.plan else (), costs, strict=True):
        if cost:
            where = Text("line {line} of the plan", line=line.line)
            place = {"line": line.line, "sheet": line.sheet or ""}
            yield m.Cell(joined([line.code, line.description]) or where, where), -cost, place
    if abs(rest := expected - costs.sum()) >= HALF_CENT:
        yield m.Cell(Text("As given under the assumptions")), -rest, {}
