"""The annex of the valued and the retired assets: row by row, or else by category and year."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import EUROS, NUMBER, YEAR, Text, exact, joined
from valuation.finance.arrays import Ints
from valuation.reports.content import model as m
from valuation.reports.content.value import lines
from valuation.reports.content.value.holdings import Holding, gaw_of
from valuation.scope.ledger import retired_rows
from valuation.scope.rows import KIND_KEYS, Rows
from valuation.scope.scope import VALUED
from valuation.settings.categories import KINDS

_MOST_ROWS = 40
_MOST_GROUPS = 100
_YEAR, _AMOUNT = m.Column(Text("Year"), YEAR), m.Column(Text("Original amount"), EUROS)
_CATEGORY, _ROWS = m.Column(Text("Category")), m.Column(Text("Rows"), NUMBER)
_RETIRED_IN = m.Column(Text("Retired in"), YEAR)


def chapter(appraisal: Appraisal, groups: Sequence[Holding]) -> Iterator[m.Part]:
    scope = appraisal.scope
    rows, places = scope.valued(), np.flatnonzero(scope.status == VALUED)
    retired = np.isin(places, retired_rows(scope))
    remarks = [Text("Subsidies and BAK are deducted, so they are negative.")] * bool(
        (rows.amount < 0).any()
    )
    if retired.any():
        remarks.append(Text("The original amounts include the retired assets, listed below."))
    gaw = m.Column(Text("GAW {when}", when=appraisal.handover.when), EUROS)
    total: list[m.Value] = [rows.amount.sum(), appraisal.gaw]
    if len(rows) <= _MOST_ROWS:
        columns = [lines.ROW, _YEAR, m.Column(Text("Life"), figures=True), _AMOUNT, gaw]
        body = [*_each_row(appraisal, rows, places), m.Row([Text("Total"), "", "", *total])]
        yield m.Table(columns, body, Text("Valued, row by row"), joined(remarks))
    else:
        body = [*_by_year(appraisal, rows, groups), m.Row([Text("Total"), "", len(rows), *total])]
        caption = Text("Valued, by category and year")
        yield m.Table([_CATEGORY, _YEAR, _ROWS, _AMOUNT, gaw], body, caption, joined(remarks))
    if retired.any():
        yield _retired(appraisal, rows, places, np.flatnonzero(retired), groups)


def _each_row(appraisal: Appraisal, rows: Rows, places: Ints) -> Iterator[m.Row]:
    for at, record in enumerate(lines.records(appraisal.scope, places)):
        life = exact(round(rows.life[at], 2)) if rows.life[at] else None
        gaw = gaw_of(appraisal, rows.take(np.array([at])))[appraisal.case.transfer]
        kind = KIND_KEYS[rows.kind[at]]
        name = replace(lines.named(record), tag="" if kind == "investment" else KINDS[kind])
        yield m.Row([name, rows.year[at], life, rows.amount[at], gaw], "")


def _by_year(appraisal: Appraisal, rows: Rows, groups: Sequence[Holding]) -> Iterator[m.Row]:
    for label, years, which in _grouped([(g.label, g.which) for g in groups], rows.year):
        own = rows.take(which)
        gaw = gaw_of(appraisal, own)[appraisal.case.transfer]
        yield m.Row([label, years, len(own), own.amount.sum(), gaw], "")


def _retired(
    appraisal: Appraisal, rows: Rows, places: Ints, retired: Ints, groups: Sequence[Holding]
) -> m.Table:
    caption = Text("Retired by the handover, and so not in the value")
    total = rows.amount[retired].sum()
    body: list[list[m.Value | m.Cell]]
    if len(retired) <= _MOST_ROWS:
        columns = [lines.ROW, _YEAR, _RETIRED_IN, _AMOUNT]
        body = [
            [lines.named(record), rows.year[at], rows.retired[at], rows.amount[at]]
            for at, record in zip(
                retired, lines.records(appraisal.scope, places[retired]), strict=True
            )
        ]
        return m.Table(columns, [*body, m.Row([Text("Total"), "", "", total])], caption)
    members = [(group.label, group.which[np.isin(group.which, retired)]) for group in groups]
    body = [
        [label, years, len(which), rows.amount[which].sum()]
        for label, years, which in _grouped(members, rows.retired)
    ]
    last = m.Row([Text("Total"), "", len(retired), total])
    return m.Table([_CATEGORY, _RETIRED_IN, _ROWS, _AMOUNT], [*body, last], caption)


def _grouped(members: Sequence[tuple[Text, Ints]], years: Ints) -> Iterator[tuple[str, str, Ints]]:
    """Each category's rows by year, or by as short a span of years as keeps the table readable."""
    used = [np.flatnonzero(np.bincount(years[which])) for _, which in members]
    span = next(
        (s for s in (1, 5, 10, 25) if sum(len(set(u // s)) for u in used) <= _MOST_GROUPS), 100
    )
    for (label, which), own in zip(members, used, strict=True):
        spans = years[which] // span
        for each in np.unique(own // span):
            first, last = own[own // span == each][[0, -1]].tolist()
            words = str(first) if first == last else f"{first}–{last}"
            yield lines.cut(label), words, which[spans == each]
