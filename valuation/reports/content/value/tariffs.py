"""The GAW and the tariffs through the years, and the corrections that follow from them."""

import datetime
from collections.abc import Iterator, Sequence

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.returns import PARTIES
from valuation.appraisal.tables import schedule_by_period, transfer_cost_lines
from valuation.base.messages import EUROS, YEAR, Text, Unit, euros, joined
from valuation.engine.regimes import regime_of
from valuation.finance.arrays import Floats
from valuation.finance.money import HALF_CENT
from valuation.finance.time_axis import Handover
from valuation.reports.content import model as m
from valuation.reports.content.diligence import plan_parts
from valuation.reports.content.gaw import transfer_cost_tables
from valuation.reports.content.history import MODELLED_INCOME
from valuation.reports.content.value.holdings import RECEIVED, Holding

_MOST_AREAS = 6
_MOST_YEARS_LISTED = 16


def chapter(appraisal: Appraisal, groups: Sequence[Holding]) -> Iterator[m.Part]:
    opening = Text(
        "The regulatory asset base (GAW) is the part of the investments that tariffs have yet to"
        " repay. At the handover it is {gaw}. The capital tariff repays it, with the WACC as the"
        " return.",
        gaw=euros(appraisal.gaw),
    )
    yield joined([opening, regime_of(appraisal.scenario.regulation.tariff).explanation])
    yield MODELLED_INCOME
    yield _gaw_chart(appraisal, groups)
    yield _tariff_chart(appraisal)
    yield _schedule(appraisal)
    if costs := transfer_cost_lines(appraisal):
        yield Text(
            "Transfer costs stand beside the GAW, and are in no price. Each party recovers its"
            " own, up to the cap, by a surcharge on top of the capital tariff. The transferor"
            " reserves ahead, so its balance is negative; the transferee writes them off"
            " afterwards. What exceeds the cap is that party's loss."
        )
        yield from transfer_cost_tables(costs)


def corrections(result: Result) -> Iterator[m.Part]:
    appraisal = appraisal_of(result)
    opening = Text(
        "The benchmark assumes that maintenance costs what the tariff allows for it, and that the"
        " network has the connections that the tariff assumes. The corrections are the present"
        " value of the differences after the handover."
    )
    capped = Text("Income above the tariff cap is lost, and counts in the functional correction.")
    yield opening if result.scenario.connections.tariff_cap is None else joined([opening, capped])
    maintenance, backlog = appraisal.advised.maintenance[0], appraisal.advised.backlog[0]
    yield m.Table(
        [m.Column(), m.Column(figures=True)],
        [
            [Text("Maintenance allowance less expected maintenance"), euros(maintenance, 2)],
            [Text("Making good the backlog"), euros(backlog, 2)],
            m.Row([Text("Technical correction"), euros(result.technical_correction, 2)]),
            m.Row(
                [Text("Functional correction"), euros(result.functional_correction, 2)], "strong"
            ),
        ],
    )
    names = ("maintenance_allowance", "expected_maintenance", "connection_ratio")
    periods = _listed_periods(appraisal, names)
    later = [row for end, row in periods.items() if end > appraisal.handover.date]
    if any(allowance or expected or ratio != 1 for _, allowance, expected, ratio in later):
        columns = [
            m.Column(Text("Year"), YEAR),
            m.Column(Text("Allowance"), EUROS),
            m.Column(Text("Expected maintenance"), EUROS),
            m.Column(Text("Connections, % of plan"), Unit("percent", 1)),
        ]
        yield m.Table(columns, later, Text("Maintenance and connections after the handover"))
    yield m.Section(Text("The maintenance plan"), plan_parts(appraisal))


def _schedule(appraisal: Appraisal) -> m.Table:
    rows = _listed_periods(appraisal, ("gaw", "capital_tariff", "income"))
    handover = appraisal.handover
    gaw = Text("GAW at the end") if handover.splits_year else Text("GAW at year end")
    columns = [
        m.Column(Text("Year"), YEAR),
        m.Column(gaw, EUROS),
        m.Column(Text("Capital tariff"), EUROS),
        m.Column(Text("Income"), EUROS),
    ]
    remarks = [
        Text(
            "The handover is in bold. Income is the capital tariff plus the maintenance allowance,"
            " as far as the actual connections pay them."
        ),
        Text("Up to the handover, tariff and income are modelled."),
    ]
    if len({end.year for end in rows}) <= max(rows).year - min(rows).year:
        remarks.append(Text("The workbook has every year."))
    marked = [m.Row(row, "strong" if end == handover.date else "") for end, row in rows.items()]
    return m.Table(columns, marked, Text("The GAW and the tariffs"), joined(remarks))


def _listed_periods(
    appraisal: Appraisal, names: Sequence[str]
) -> dict[datetime.date, list[m.Value]]:
    """By their last day: round years, and always the first, the last, the handover and the next."""
    columns, handover = schedule_by_period(appraisal), appraisal.handover
    ends = columns["date"].tolist()
    years = ends[-1].year - ends[0].year + 1
    step = next((s for s in (1, 2, 5, 10, 25) if years <= s * _MOST_YEARS_LISTED), 50)
    always = (ends[0].year, handover.year, handover.year + 1, ends[-1].year)
    return {
        end: [_period(end, handover), *(columns[name][at].item() for name in names)]
        for at, end in enumerate(ends)
        if end.year % step == 0 or end.year in always
    }


def _period(end: datetime.date, handover: Handover) -> m.Value:
    if end.year != handover.year or not handover.splits_year:
        return end.year
    if end == handover.date:
        return Text("Up to and including {date}", date=end)
    return Text("Rest of {year}", year=end.year)


def _gaw_chart(appraisal: Appraisal, groups: Sequence[Holding]) -> m.Chart:
    case, handover = appraisal.case, appraisal.handover
    first = int(case.vintages.year[0])
    shown = slice(case.time.first_in(first), case.at(appraisal.horizon) + 1)
    # From the year before the first row, so that a single year has a width too.
    years = np.append(first - 1, case.time.ends[shown])
    areas = [(label, np.append(0, gaw[shown])) for label, gaw in _areas(groups)]
    series = [m.Series(label, years, gaw, "area") for label, gaw in areas]
    stacked = np.array([gaw for _, gaw in areas])
    if stacked.min() < -HALF_CENT:
        series.append(m.Series(Text("GAW, net"), years, stacked.sum(axis=0)))
    mark = m.Mark(Text("Handover {year}", year=handover.year), case.time.ends[case.transfer])
    return m.Chart(
        "gaw",
        Text("The GAW by category"),
        m.Plot(m.Axis(Text("End of year"), YEAR), m.Axis(Text("GAW"), EUROS), series, [mark]),
        alt=Text(
            "The GAW is {gaw} at the handover, and runs off until {horizon}.",
            gaw=euros(appraisal.gaw),
            horizon=appraisal.horizon,
        ),
        remark=Text("Investments after the handover do not count, so the GAW runs off."),
    )


def _areas(groups: Sequence[Holding]) -> list[tuple[Text, Floats]]:
    assets = [holding for holding in groups if holding.label is not RECEIVED]
    assets.sort(key=lambda holding: (not holding.is_category, -np.abs(holding.gaw).max()))
    areas = [(holding.label, holding.gaw) for holding in assets]
    if len(areas) > _MOST_AREAS:
        rest = np.sum([gaw for _, gaw in areas[_MOST_AREAS - 1 :]], axis=0)
        areas[_MOST_AREAS - 1 :] = [(Text("Other categories"), rest)]
    return areas + [(RECEIVED, holding.gaw) for holding in groups if holding.label is RECEIVED]


def _tariff_chart(appraisal: Appraisal) -> m.Chart:
    columns, handover = schedule_by_period(appraisal), appraisal.handover
    years, tariff = columns["year"], columns["capital_tariff"]
    before = columns["date"] <= handover.date
    # Columns stack, so the two parts of a split year make one whole.
    series = [
        m.Series(party, years[own], tariff[own], "columns" if handover.splits_year else "steps")
        for own, party in zip((before, ~before), PARTIES.values(), strict=True)
        if own.any()
    ]
    return m.Chart(
        "tariff",
        Text("The yearly capital tariff, and who receives it"),
        m.Plot(m.Axis(Text("Year"), YEAR), m.Axis(Text("Tariff"), EUROS), series),
        alt=Text(
            "The transferor receives the capital tariff up to and including {year}, and the"
            " transferee after that.",
            year=handover.date if handover.splits_year else handover.year,
        ),
    )
