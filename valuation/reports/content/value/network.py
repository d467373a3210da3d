"""The network in words: what the register and the scenario know, and what the appraiser saw."""

from collections.abc import Iterator, Sequence

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import Text, all_of, euros, joined, number, percent
from valuation.finance.book_values import in_years
from valuation.reports.content import model as m
from valuation.reports.content.value import lines
from valuation.reports.content.value.holdings import Holding
from valuation.scope.rows import Rows
from valuation.settings.categories import KINDS
from valuation.settings.index import LABELS


def description(appraisal: Appraisal, groups: Sequence[Holding]) -> Iterator[m.Part]:
    engagement = appraisal.scenario.engagement
    yield m.Prose(engagement.description.strip())
    yield joined([_connections(appraisal), *_ages(appraisal), _largest(appraisal, groups)])
    if engagement.findings.strip():
        yield m.Facts([(LABELS["engagement.findings"], m.Prose(engagement.findings))], "terms")


def _connections(appraisal: Appraisal) -> Text | None:
    case = appraisal.case
    if case.planned_connections is None:
        return None
    planned = number(case.planned_connections[0, case.transfer])
    if case.actual_connections is None:
        return Text("The tariffs assume {planned} connections.", planned=planned)
    # The table by year shows what leegloop and a ceiling make of these.
    return Text(
        "The network is stated to have {actual} connections, where the tariffs assume {planned}.",
        actual=number(case.actual_connections[0, case.transfer]),
        planned=planned,
    )


def _in_service(appraisal: Appraisal, rows: Rows) -> Rows:
    """A start-GAW has no age, and neither has what was received."""
    is_there = (rows.retired == 0) | (rows.retired > appraisal.handover.year)
    return rows.take(is_there & rows.is_kind("investment") & (rows.amount > 0))


def mean_age(appraisal: Appraisal, rows: Rows) -> float | None:
    """Give the years from the end of the year of investment to the handover, weighted by cost."""
    if not len(own := _in_service(appraisal, rows)):
        return None
    ages = np.maximum(in_years(appraisal.handover.date) - own.year, 0)
    return float(np.average(ages, weights=own.amount))


def _ages(appraisal: Appraisal) -> Iterator[Text]:
    valued = appraisal.scope.valued()
    if (opening := valued.is_kind("start_gaw")).any():
        yield Text(
            "A start-GAW of {amount} stands for the network as it was at the end of {year}. Any"
            " ages here are those of the other assets.",
            amount=euros(valued.amount[opening].sum()),
            year=int(valued.year[opening][0]),
        )
    if not len(rows := _in_service(appraisal, valued)):
        return
    first, last = int(rows.year.min()), int(rows.year.max())
    yield Text(
        "The assets in service date from {years}. Weighted by cost, their age at the handover is"
        " {age} years.",
        years=first if first == last else Text("{first} to {last}", first=first, last=last),
        age=number(mean_age(appraisal, rows), 1),
    )


def _largest(appraisal: Appraisal, groups: Sequence[Holding]) -> Text | None:
    at = appraisal.case.transfer
    parts = (g for g in groups if g.is_category or g.label is KINDS["start_gaw"])
    named = sorted((g for g in parts if g.gaw[at] > 0), key=lambda g: -g.gaw[at])
    if len(named) < 2:
        return None
    whole = sum(max(group.gaw[at], 0) for group in groups)
    shares = (
        Text("{name:lower} ({share})", name=lines.cut(g.label), share=percent(g.gaw[at] / whole, 0))
        for g in named[:3]
    )
    return Text(
        "Before contributions, the largest parts of the GAW are {parts}.", parts=all_of(shares)
    )
