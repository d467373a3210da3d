"""Tables by year that leave no year out, so that each adds up to its part of the value."""

import datetime
from itertools import groupby
from typing import NamedTuple

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import EUROS, Text, Unit, joined
from valuation.engine.advised import advised_by_period
from valuation.engine.asset_base import total
from valuation.finance.arrays import Floats
from valuation.finance.money import HALF_CENT
from valuation.reports.content import model as m

_MOST_LINES = 10
_YEARS, _PRESENT = m.Column(Text("Years", context="span")), m.Column(Text("Present value"), EUROS)
_TOTAL_LINE = Text("A line holds the sum of its years. The workbook has each year.")


class Span(NamedTuple):
    label: str
    periods: slice

    def sum(self, by_period: Floats) -> float:
        return float(by_period[0, self.periods].sum())

    def last(self, by_period: Floats) -> float:
        return float(by_period[0, self.periods][-1])


def _spans(appraisal: Appraisal, first: int, last: int, most: int = _MOST_LINES) -> list[Span]:
    """Divide these periods in runs of 1, 5, 10 or more years. A part of a year stands alone."""
    ends, handover = appraisal.case.time.end_dates, appraisal.handover
    size = next((n for n in (1, 5, 10, 25) if last - first + 1 <= n * most), 50)

    def run(at: int) -> tuple[int, datetime.date | None]:
        is_part = handover.splits_year and ends[at].year == handover.year
        return -(-ends[at].year // size), ends[at] if is_part else None

    spans = []
    for (_, part), group in groupby(range(first, last + 1), run):
        start, *_, end = [*(periods := list(group)), periods[-1]]
        label = "–".join(dict.fromkeys(str(ends[at].year) for at in (start, end)))
        if part == handover.date:
            label = Text("Up to and including {date}", date=part)
        elif part:
            label = Text("Rest of {year}", year=part.year)
        spans.append(Span(label, slice(start, end + 1)))
    return spans


def _after(appraisal: Appraisal) -> list[Span]:
    """Only backlog can fall after the horizon."""
    case = appraisal.case
    last = max([case.at(appraisal.horizon), *np.flatnonzero(appraisal.flows.backlog[0]).tolist()])
    return _spans(appraisal, case.transfer + 1, last)


def _remark(spans: list[Span]) -> Text | None:
    return _TOTAL_LINE if any(s.periods.stop - s.periods.start > 1 for s in spans) else None


def tariffs(appraisal: Appraisal) -> m.Table:
    case, flows = appraisal.case, appraisal.flows
    present, gaw = advised_by_period(case, flows).benchmark, total(flows.base.gaw)
    before = _spans(appraisal, case.time.first_in(int(case.vintages.year[0])), case.transfer, 4)
    after = _spans(appraisal, case.transfer + 1, case.at(appraisal.horizon))
    income = flows.income(slice(None))

    def row(span: Span, *last: m.Value) -> list[m.Value]:
        return [span.label, span.last(gaw), span.sum(flows.tariff), span.sum(income), *last]

    rows = [m.Row(row(span, ""), "strong" if span is before[-1] else "") for span in before]
    rows += [m.Row(row(span, span.sum(present)), "") for span in after]
    benchmark = float(appraisal.advised.benchmark[0])
    if abs(left := benchmark - present.sum()) >= HALF_CENT:
        rows.append(m.Row([Text("GAW that is left, such as land"), "", "", "", left], ""))
    columns = [
        *(_YEARS, m.Column(Text("GAW at the end"), EUROS)),
        *(m.Column(Text("Capital tariff"), EUROS), m.Column(Text("Income"), EUROS)),
        m.Column(Text("Present value of the tariff"), EUROS),
    ]
    remarks = [
        _remark([*before, *after]),
        Text(
            "The handover is in bold. Income is the capital tariff plus the maintenance allowance,"
            " as far as the actual connections pay them."
        ),
    ]
    rows.append(m.Row([Text("Benchmark"), "", "", "", benchmark]))
    return m.Table(columns, rows, Text("The GAW and the tariffs"), joined(remarks))


def maintenance(appraisal: Appraisal) -> m.Table | None:
    flows, spans = appraisal.flows, _after(appraisal)
    present = advised_by_period(appraisal.case, flows).technical
    amounts = {
        Text("Allowance"): flows.allowance,
        Text("Expected maintenance"): 0 - flows.expected,
        Text("Backlog"): 0 - flows.backlog,
    }
    rows = [[span.sum(each) for each in (*amounts.values(), present)] for span in spans]
    if not np.any(rows):
        return None
    lines = [m.Row([span.label, *row], "") for span, row in zip(spans, rows, strict=True)]
    return m.Table(
        [_YEARS, *(m.Column(title, EUROS) for title in amounts), _PRESENT],
        [*lines, m.Row([Text("Technical correction"), *np.sum(rows, axis=0).tolist()])],
        Text("Maintenance after the handover"),
        _remark(spans) or "",
    )


def connections(appraisal: Appraisal) -> m.Table | None:
    case, flows = appraisal.case, appraisal.flows
    spans = _spans(appraisal, case.transfer + 1, case.at(appraisal.horizon))
    present = advised_by_period(case, flows).functional
    gained = flows.income(slice(None)) - flows.tariff - flows.allowance
    if not np.abs(present).sum() >= HALF_CENT:
        return None
    ratio = flows.connection_ratio
    rows = [m.Row([s.label, s.last(ratio), s.sum(gained), s.sum(present)], "") for s in spans]
    sums = (sum(span.sum(each) for span in spans) for each in (gained, present))
    return m.Table(
        [
            _YEARS,
            m.Column(Text("Connections at the end, % of plan"), Unit("percent", 1)),
            m.Column(Text("Income gained or lost"), EUROS),
            _PRESENT,
        ],
        [*rows, m.Row([Text("Functional correction"), "", *sums])],
        Text("Connections after the handover"),
        _remark(spans) or "",
    )
