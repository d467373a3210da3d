"""The due diligence behind a value: the appraiser's adjustments, and the maintenance plan."""

import datetime
from collections.abc import Iterator
from typing import TYPE_CHECKING

from valuation.appraisal.adjustments import adjusted
from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.plan_values import plan_values
from valuation.base import limits
from valuation.base.messages import EUROS, YEAR, Text, euros, exact, joined, number, plural
from valuation.reports.content import model as m
from valuation.settings.categories import KINDS, category_label
from valuation.settings.plan import FIELDS as PLAN_FIELDS

if TYPE_CHECKING:
    from valuation.appraisal.adjustments import AdjustmentLine, Change
    from valuation.appraisal.plan_values import PlanValues
    from valuation.importers.plan.model import PlanLine

_MOST_IN_BRIEF = 10
_FIELDS = {
    "amount": Text("Amount"),
    "life": Text("Life"),
    "category": Text("Category"),
    "kind": Text("Kind"),
    "kavel": Text("Kavel"),
    "retired": Text("Retirement"),
}
_PLAN_TABLES = {
    "maintenance": Text("Maintenance in the plan"),
    "backlog": Text("Backlog in the plan"),
    "investment": Text("Investments in the plan"),
}


def adjustment_parts(appraisal: Appraisal) -> list[m.Part]:
    if not appraisal.scope.adjustments.steps:
        return []
    lines = adjusted(appraisal).lines
    order = Text(
        "The register itself is unchanged. Each effect is measured with the adjustments above it"
        " in place, so the effects add up to the whole change. They include what an adjustment"
        " does to the corrections; the step from the books to the value does not."
    )
    return [
        m.in_brief(lambda: [_adjustments(appraisal, _MOST_IN_BRIEF)]),
        m.on_page(lambda: [_adjustments(appraisal, len(lines), order)]),
    ]


def _adjustments(appraisal: Appraisal, most: int, remark: str = "") -> m.Table:
    """The largest, in their own order, and the others together."""
    before, lines = adjusted(appraisal)
    by_size = sorted(range(len(lines)), key=lambda at: -abs(lines[at].effect))
    rows: list[list[m.Value | m.Cell] | m.Row] = [
        m.Row([Text("Value before adjustments"), "", "", before], "")
    ]
    for line in (lines[at] for at in sorted(by_size[:most])):
        rows.append(
            [
                m.Cell(row_name(line), line.description),
                adjustment_in_words(line),
                line.reason,
                line.effect,
            ]
        )
    if rest := [lines[at].effect for at in by_size[most:]]:
        others = plural("{count} other adjustment", "{count} other adjustments", len(rest))
        rows.append([others, "", "", sum(rest)])
    rows.append(m.Row([Text("Value after adjustments"), "", "", appraisal.bridge()["value"]]))
    columns = [
        m.Column(Text("Row", context="of a register")),
        m.Column(Text("Adjustment")),
        m.Column(Text("Reason")),
        m.Column(Text("Effect"), EUROS),
    ]
    return m.Table(columns, rows, Text("The appraiser's adjustments"), remark)


def row_name(line: "AdjustmentLine") -> Text:
    if line.rows > 1:
        where = Text("{count} rows", count=number(line.rows), context="several")
    else:
        where = Text("line {line}", line=line.line) if line.line else joined([])
    return joined([line.id, line.sheet, where], ", ")


def adjustment_in_words(line: "AdjustmentLine") -> Text:
    if line.exclude:
        return Text("Left out; it stood at {amount}", amount=euros(line.amount))
    return joined((_change(change, line.rows) for change in line.changes), "; ")


def _change(change: "Change", rows: int) -> Text:
    field, old, new = change
    name, now = _FIELDS[field], _figure(field, new)
    if old == new:
        return joined([name, now], ": ")
    if old is None and rows > 1:
        return Text("{name}: {new} for each", name=name, new=now)
    return Text("{name}: from {old} to {new}", name=name, old=_figure(field, old), new=now)


def _figure(field: str, figure: object) -> str | int | datetime.date:
    if figure is None or figure == "":
        return Text("none", context="no figure")
    if isinstance(figure, float):
        return euros(figure) if field == "amount" else exact(round(figure, 4))
    if isinstance(figure, int | datetime.date):
        return figure
    name = str(figure)
    return category_label(name) if field == "category" else KINDS[name] if field == "kind" else name


def plan_parts(appraisal: Appraisal) -> list[m.Part]:
    if (values := plan_values(appraisal)) is None:
        return []
    on_page = m.on_page(lambda: [*_plan_tables(values), *_plan_columns(appraisal)])
    return [_technical_correction(appraisal, values), on_page]


def _plan_columns(appraisal: Appraisal) -> Iterator[m.Table]:
    """Show how the columns were read, where their whole headers did not say it."""
    assert appraisal.plan
    rows: list[list[m.Value]] = [
        [header, PLAN_FIELDS.get(field, Text("Not read")), rule, evidence]
        for header, field, rule, evidence in appraisal.plan.columns
        if rule != "Whole header"
    ]
    if rows:
        titles = Text("Column"), Text("Read as"), Text("Rule"), Text("Why")
        yield m.Table(
            [*map(m.Column, titles)], rows, Text("How the plan's other columns were read")
        )


def _technical_correction(appraisal: Appraisal, values: "PlanValues") -> m.Table:
    parts = {
        Text("Maintenance allowance"): values.allowance,
        _PLAN_TABLES["maintenance"]: values.of_kind("maintenance"),
        Text("Other expected maintenance"): values.own_expected or None,
        _PLAN_TABLES["backlog"]: values.of_kind("backlog"),
        Text("Other backlog"): values.own_backlog or None,
    }
    rows: list[list[m.Value]] = [
        [label, amount] for label, amount in parts.items() if amount is not None
    ]
    total = m.Row([Text("Technical correction"), appraisal.bridge()["technical_correction"]])
    return m.Table(
        [m.Column(), m.Column(Text("Present value"), EUROS)],
        [*rows, total],
        Text("The technical correction, from the maintenance plan"),
    )


def _plan_tables(values: "PlanValues") -> Iterator[m.Table]:
    columns = [
        m.Column(Text("Line"), YEAR),
        m.Column(Text("Work")),
        m.Column(Text("Cost each time"), EUROS),
        m.Column(Text("First year", context="of work"), YEAR),
        m.Column(Text("Cycle in years"), figures=True),
        m.Column(Text("Present value"), EUROS),
    ]
    remarks = {
        "backlog": Text("What is overdue falls whole in the first period after the handover."),
        "investment": Text("Reinvestment is left to the transferee, so these count for nothing."),
    }
    for kind, caption in _PLAN_TABLES.items():
        rows: list[list[m.Value | m.Cell]] = [
            [
                line.line,
                joined([line.code, line.description]),
                _cost(line),
                line.first_year if line.first_year > limits.FIRST_YEAR else "",
                exact(round(line.cycle, 2)) if line.cycle else "",
                effect,
            ]
            for line, effect in values.lines
            if line.kind == kind
        ]
        if rows:
            total = m.Row(["", Text("Total"), "", "", "", values.of_kind(kind)])
            yield m.Table(columns, [*rows, total], caption, remarks.get(kind, ""))


def _cost(line: "PlanLine") -> m.Cell:
    """Year columns may give each time another cost."""
    amounts = [amount for amount in line.by_year.values() if amount] or [line.cost]
    low, high = min(amounts), max(amounts)
    if high - low < 1:
        return m.Cell(line.cost)
    return m.Cell(low, Text("up to {amount}", amount=number(high)))
