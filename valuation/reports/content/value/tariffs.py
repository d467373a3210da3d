"""The GAW and the tariffs through the years, and the corrections that follow from them."""

from collections.abc import Iterator, Sequence

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.returns import PARTIES
from valuation.appraisal.tables import schedule_by_period, transfer_cost_lines
from valuation.base.messages import EUROS, YEAR, Text, euros, joined
from valuation.engine.regimes import regime_of
from valuation.finance.arrays import Floats
from valuation.finance.money import HALF_CENT
from valuation.reports.content import model as m
from valuation.reports.content.gaw import transfer_cost_tables
from valuation.reports.content.history import MODELLED_INCOME
from valuation.reports.content.value import by_year
from valuation.reports.content.value.holdings import RECEIVED, Holding

_MOST_AREAS = 6


def chapter(appraisal: Appraisal, groups: Sequence[Holding]) -> Iterator[m.Part]:
    opening = Text(
        "The regulatory asset base (GAW) is the part of the investments that tariffs have yet to"
        " repay. At the handover it is {gaw}. The capital tariff repays it, with the WACC as the"
        " return.",
        gaw=euros(appraisal.gaw),
    )
    regime = regime_of(appraisal.scenario.regulation.tariff)
    yield joined([opening, regime.explanation, MODELLED_INCOME])
    yield _gaw_chart(appraisal, groups)
    yield by_year.tariffs(appraisal)


def between_the_parties(appraisal: Appraisal) -> Iterator[m.Part]:
    yield _tariff_chart(appraisal)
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
    yield by_year.maintenance(appraisal) or Text(
        "No allowance, maintenance or backlog is assumed, so there is no technical correction."
    )
    yield by_year.connections(appraisal) or Text(
        "The income is what the tariffs assume, so there is no functional correction."
    )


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
