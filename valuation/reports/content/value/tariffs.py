"""The GAW and the tariffs through the years, and the corrections that follow from them."""

from collections.abc import Iterator, Sequence

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.returns import PARTIES
from valuation.appraisal.tables import schedule, schedule_years, transfer_cost_lines
from valuation.finance.arrays import Floats
from valuation.finance.money import HALF_CENT
from valuation.messages import EUROS, YEAR, Text, Unit, euros, joined
from valuation.reports.content import model as m
from valuation.reports.content.gaw import transfer_cost_tables
from valuation.reports.content.value.holdings import RECEIVED, Holding, holdings

_MOST_AREAS = 6
_MOST_YEARS_LISTED = 16
_REGIMES = {
    "linear": Text("The tariff is linear: straight-line depreciation, plus the WACC on the GAW."),
    "annuity": Text(
        "The tariff is an annuity: for each asset a level amount, or one that grows at a fixed"
        " rate, which holds both depreciation and return."
    ),
    "indexed": Text(
        "The tariff is indexed: the GAW rises with the price index, so that part of the return is"
        " paid later."
    ),
}


def chapter(appraisal: Appraisal) -> Iterator[m.Part]:
    opening = Text(
        "The regulatory asset base (GAW) is the part of the investments that tariffs have yet to"
        " repay. At the handover it is {gaw}. The capital tariff repays it, with the WACC as the"
        " return.",
        gaw=euros(appraisal.gaw),
    )
    yield joined([opening, _REGIMES[appraisal.scenario.regulation.tariff]])
    yield _gaw_chart(appraisal)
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
    names = ("year", "maintenance_allowance", "expected_maintenance", "connection_ratio")
    later = [row for row in _listed_years(appraisal, names) if row[0] > appraisal.handover.year]
    if any(allowance or expected or ratio != 1 for _, allowance, expected, ratio in later):
        columns = [
            m.Column(Text("Year"), YEAR),
            m.Column(Text("Allowance"), EUROS),
            m.Column(Text("Expected maintenance"), EUROS),
            m.Column(Text("Connections, % of plan"), Unit("percent", 1)),
        ]
        yield m.Table(columns, later, Text("Maintenance and connections after the handover"))


def _schedule(appraisal: Appraisal) -> m.Table:
    rows = _listed_years(appraisal, ("year", "gaw", "capital_tariff", "income"))
    columns = [
        m.Column(Text("Year"), YEAR),
        m.Column(Text("GAW at year end"), EUROS),
        m.Column(Text("Capital tariff"), EUROS),
        m.Column(Text("Income"), EUROS),
    ]
    remarks = [
        Text(
            "The handover is in bold. Income is the capital tariff plus the maintenance allowance,"
            " as far as the actual connections pay them."
        )
    ]
    if len(rows) <= rows[-1][0] - rows[0][0]:
        remarks.append(Text("The workbook has every year."))
    handover = appraisal.handover.year
    marked = [m.Row(row, "strong" if row[0] == handover else "") for row in rows]
    return m.Table(columns, marked, Text("The GAW and the tariffs"), joined(remarks))


def _listed_years(appraisal: Appraisal, names: Sequence[str]) -> list[list[float]]:
    """The schedule in round years, and always the first, the last, the handover and the next."""
    columns = schedule(appraisal)
    years, handover = columns["year"].tolist(), appraisal.handover.year
    step = next((s for s in (1, 2, 5, 10, 25) if len(years) <= s * _MOST_YEARS_LISTED), 50)
    always = (years[0], handover, handover + 1, years[-1])
    return [
        [columns[name][at].item() for name in names]
        for at, year in enumerate(years)
        if year % step == 0 or year in always
    ]


def _gaw_chart(appraisal: Appraisal) -> m.Chart:
    shown, handover = schedule_years(appraisal), appraisal.handover.year
    # From the year before the first row, so that a single year has a width too.
    years = np.arange(shown.start - 1, shown.stop) + appraisal.case.years[0]
    areas = [(label, np.append(0, gaw[shown])) for label, gaw in _areas(holdings(appraisal))]
    series = [m.Series(label, years, gaw, "area") for label, gaw in areas]
    stacked = np.array([gaw for _, gaw in areas])
    if stacked.min() < -HALF_CENT:
        series.append(m.Series(Text("GAW, net"), years, stacked.sum(axis=0)))
    mark = m.Mark(Text("Handover {year}", year=handover), handover)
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
    columns, handover = schedule(appraisal), appraisal.handover.year
    years, tariff = columns["year"], columns["capital_tariff"]
    sides = zip((years <= handover, years > handover), PARTIES.values(), strict=True)
    series = [
        m.Series(party, years[own], tariff[own], "steps") for own, party in sides if own.any()
    ]
    return m.Chart(
        "tariff",
        Text("The yearly capital tariff, and who receives it"),
        m.Plot(m.Axis(Text("Year"), YEAR), m.Axis(Text("Tariff"), EUROS), series),
        alt=Text(
            "The transferor receives the capital tariff up to and including {year}, and the"
            " transferee after that.",
            year=handover,
        ),
    )
