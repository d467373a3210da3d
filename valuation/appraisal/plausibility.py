"""Questions about figures that are each valid, but unlikely together."""

from collections.abc import Iterator

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.base.findings import ask
from valuation.base.messages import Text, euros, number, percent
from valuation.engine.advised import advised_value
from valuation.engine.cohorts import network
from valuation.engine.flows import cash_flows
from valuation.settings.index import setting

WRITTEN_OFF, MAINTENANCE, CONNECTIONS = (
    "written_off_assets",
    "maintenance_level",
    "connection_ratio",
)
_CORRECTIONS = {
    "technical_correction": Text("technical"),
    "functional_correction": Text("functional"),
}
# Every `about` that is asked here.
SUBJECTS = (WRITTEN_OFF, MAINTENANCE, CONNECTIONS, *_CORRECTIONS)

_MOST_WRITTEN_OFF = 1 / 5
_MOST_MAINTENANCE = 1 / 10
_MATTERS = 0.005  # Of the value.
_LOWEST_RATIO, _HIGHEST_RATIO = 0.25, 2.0
_FAR_FROM_GAW = 1.5


def about_input(appraisal: Appraisal) -> Iterator[Text]:
    yield from _written_off(appraisal)
    yield from _maintenance(appraisal)
    yield from _connection_ratio(appraisal)


def _written_off(appraisal: Appraisal) -> Iterator[Text]:
    """A register that keeps replaced assets dilutes the running share."""
    case, year = appraisal.case, appraisal.handover.year
    assets = network(case.vintages.cohorts, case.vintages.replaced)
    assets = assets.take(assets.life[0] > 0)
    age = assets.age(np.array([year]))[:, 0] - (1 - appraisal.handover.share)
    gone = assets.network_life[0] <= age
    cost, invested = float(assets.amount[gone].sum()), float(assets.amount.sum())
    if not cost > _MOST_WRITTEN_OFF * invested > 0:
        return
    retired = case.running_on(assets.take(~gone))
    other = float(advised_value(retired, cash_flows(retired)).value[0])
    value = float(appraisal.advised.value[0])
    if abs(other - value) > max(1, _MATTERS * abs(value)):
        yield ask(
            Text(
                "Assets that cost {cost}, {share} of the investments, are written off by"
                " {year} but not retired. As part of the network they give a value of"
                " {value}; if they were replaced or removed, it is {other}. Give those"
                " that are gone their year of retirement.",
                cost=euros(cost),
                share=percent(cost / invested, 0),
                year=year,
                value=euros(value),
                other=euros(other),
            ),
            about=WRITTEN_OFF,
            euros=other - value,
        )


def _maintenance(appraisal: Appraisal) -> Iterator[Text]:
    case = appraisal.case
    assets = network(case.vintages.cohorts, case.vintages.replaced)
    invested = float(assets.amount[assets.life[0] > 0].sum())
    years = slice(
        min(case.transfer + 1, case.at(appraisal.horizon)), case.at(appraisal.horizon) + 1
    )
    stated = np.maximum(case.maintenance_allowance, case.expected_maintenance)
    # In the prices of the handover: decades of inflation alone should raise no question.
    prices = case.prices_since(case.scenario.maintenance.price_year)
    amounts = stated[0, years] * np.broadcast_to(prices, stated.shape)[0, case.transfer]
    if (most := float(amounts.max())) > max(_MOST_MAINTENANCE * invested, 0):
        year = int(case.years[years][amounts.argmax()])
        yield ask(
            Text(
                "Maintenance of {most} in {year} is over a tenth of the {invested} invested in"
                " what is handed over and has a life. It may belong to a larger network: give this"
                " kavel's own amounts in {allowance} and {expected}.",
                allowance=setting("maintenance.allowance"),
                expected=setting("maintenance.expected"),
                most=euros(most),
                year=year,
                invested=euros(invested),
            ),
            about=MAINTENANCE,
            euros=appraisal.advised.maintenance[0],
        )


def _connection_ratio(appraisal: Appraisal) -> Iterator[Text]:
    """A network may still be filling up before the handover, so only a high ratio is odd then."""
    case = appraisal.case
    if case.actual_connections is None or case.planned_connections is None:
        return
    actual, planned = case.actual_connections[0], case.planned_connections[0]
    ratio, after = actual / planned, case.time.is_after_handover
    runs = (case.years > case.vintages.year[0]) & (case.years <= appraisal.horizon)
    odd = runs & ((ratio > _HIGHEST_RATIO) | (after & (ratio < _LOWEST_RATIO)))
    if odd.any():
        at = int((odd & after if (odd & after).any() else odd).argmax())
        functional = float(appraisal.advised.functional[0])
        yield ask(
            Text(
                "The connection ratio is {ratio} in {year}: {actual} actual connections on"
                " {planned} planned. The functional correction is {correction}. Check that"
                " {actual_key} and {planned_key} count the same thing.",
                ratio=percent(ratio[at], 1),
                year=case.years[at],
                actual=_count(actual[at]),
                planned=_count(planned[at]),
                correction=euros(functional),
                actual_key=setting("connections.actual"),
                planned_key=setting("connections.planned"),
            ),
            about=CONNECTIONS,
            euros=functional,
        )


def _count(connections: float) -> Text:
    return number(connections, 0 if connections == round(connections) else 2)


def about_corrections(appraisal: Appraisal) -> Iterator[Text]:
    bridge = appraisal.bridge()
    benchmark = bridge["benchmark"]
    for key, name in _CORRECTIONS.items():
        if abs(amount := bridge[key]) > abs(benchmark) + 1:
            tables = setting("maintenance" if key == "technical_correction" else "connections")
            yield ask(
                Text(
                    "The {name} correction, {amount}, outweighs the benchmark of {benchmark}."
                    " Check the figures under {tables}.",
                    name=name,
                    amount=euros(amount),
                    benchmark=euros(benchmark),
                    tables=tables,
                ),
                about=key,
                euros=amount,
            )


def about_comparison(appraisal: Appraisal, price: float) -> Iterator[Text]:
    gaw = appraisal.gaw
    if not gaw / _FAR_FROM_GAW - 1 <= price <= gaw * _FAR_FROM_GAW + 1:
        cause = Text("A price per connection or kilometre ignores a network's age")
        if appraisal.scenario.comparison.basis == "gaw":
            cause = Text("The deals may be of networks of another age, or under other tariff rules")
        yield Text(
            "The comparison method gives {price}, far from the GAW of {gaw}. {cause}: check that"
            " the deals are comparable.",
            price=euros(price),
            gaw=euros(gaw),
            cause=cause,
        )
