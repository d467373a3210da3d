"""Who gains and who loses under each draft, side by side."""

from collections.abc import Iterator, Sequence

from valuation.base.messages import Text, euros, joined, number, percent
from valuation.reports.content import model as m
from valuation.studies.checks.stakes import FEWER_CONNECTIONS, Stakes, network_of, stakes
from valuation.studies.checks.verdict import Verdict, bench_of

_PARTIES = {
    "transferor": Text("Transferor", context="column"),
    "transferee": Text("Transferee", context="column"),
}


def parts(drafts: Sequence[tuple[str, Verdict]]) -> Iterator[m.Part]:
    benches = [bench_of(verdict) for _, verdict in drafts]
    planned, fewer = zip(*map(stakes, benches), strict=True)
    network, blank = network_of(benches[0]), [""] * len(drafts)
    tariffs = [euros(each.tariff) for each in planned]
    customers = Text("Customers: capital tariff per connection a year")
    left = Text(
        "If {share} of the connections is lost at the handover", share=percent(FEWER_CONNECTIONS, 0)
    )
    rows: list[list[m.Value | m.Cell] | m.Row] = [
        m.Row([Text("If all goes as planned"), *blank], "strong"),
        *_rows(planned),
        *[m.Row([customers, *tariffs], "")] * bool(network.connections),
        m.Row([left, *blank], "strong"),
        *_rows(fewer),
    ]
    on = Text("On the scenario's assets.")
    if benches[0].networks is benches[0].grid:
        on = Text(
            "On an invented network of {count} connections, which cost {amount}.",
            count=number(network.connections),
            amount=euros(network.invested),
        )
    meaning = Text("A gain or a loss is what a party earns above or below the WACC.")
    spread = Text(
        "Per connection, it is spread evenly over the years that the assets still run. The tariff"
        " is that of the first year after the handover."
    )
    unknown = Text("Give the scenario its planned connections to see this per connection a year.")
    yield m.Table(
        [m.Column(), *(m.Column(name, figures=True) for name, _ in drafts)],
        rows,
        Text("Who gains and who loses"),
        joined([on, meaning, spread if network.connections else unknown]),
    )


def _rows(drafts: Sequence[Stakes]) -> Iterator[list[m.Value | m.Cell]]:
    yield [Text("Price at the handover"), *(euros(each.price) for each in drafts)]
    for party, label in _PARTIES.items():
        yield [label, *(_gain(getattr(each, party), each.spread) for each in drafts)]


def _gain(gain: float, spread: float | None) -> m.Cell:
    if round(gain) == 0:
        return m.Cell(Text("earns the WACC"))
    amount = euros(abs(gain))
    words = (
        Text("gains {amount}", amount=amount) if gain > 0 else Text("loses {amount}", amount=amount)
    )
    if spread is None:
        return m.Cell(words)
    return m.Cell(
        words, Text("{amount} per connection a year", amount=euros(abs(gain) * spread, 2))
    )
