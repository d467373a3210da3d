"""The checks on who bears a cost: maintenance that is left undone, and the transfer itself."""

from collections.abc import Iterator

import numpy as np

from valuation.appraisal.returns import PARTIES
from valuation.base.messages import Text, euros, joined, percent, plural
from valuation.settings.rules import CaseGrid, CostRule
from valuation.studies.checks import sentences
from valuation.studies.checks.bench import Bench
from valuation.studies.checks.networks import Network, Settings
from valuation.studies.checks.outcome import (
    AS_WRITTEN,
    NO_SHOCK,
    Measurement,
    Outcome,
    in_points,
    other,
)
from valuation.studies.checks.price_checks import compared


def neglect(bench: Bench) -> Iterator[Outcome]:
    for network in bench.networks:
        if network.years_left > bool(network.within_year):
            yield from _put_off(bench, network)
        for years in sorted({1, bench.rules.designation}):
            for rates, words in _rates_to_try(bench):
                yield from _never_paid_for(bench, network, years, rates, words)


def _rates_to_try(bench: Bench) -> Iterator[tuple[Settings, Text]]:
    """A fixed discount rate may reach only the corrections, where no other check would see it."""
    written = bench.rates_as_written
    yield written, AS_WRITTEN if written else NO_SHOCK
    if "discount_rate" in bench.regulation and not bench.discounts_at_the_wacc:
        step = bench.rules.grid.wacc_change
        words = Text("with a WACC {points} lower", points=in_points(step))
        yield written | {"wacc": round(bench.rates["wacc"] - step, 12)}, words


def _put_off(bench: Bench, network: Network) -> Iterator[Outcome]:
    """The tariff pays for work in the last whole year. It is done then, or later with interest."""
    share = bench.rules.grid.neglect
    shock = Text(
        "with maintenance of {share} of that put off past the handover", share=percent(share, None)
    )
    handover, cost = network.transfer_year, share * network.invested
    last = handover - bool(network.within_year)
    paid_for = {last: cost, last + 1: 0}
    done = bench.trial(network, maintenance={"allowance": paid_for, "expected": paid_for})
    later = {handover + 1: round(cost * (1 + bench.rates["wacc"]) ** (handover + 1 - last), 6)}
    put_off = bench.trial(
        network, maintenance={"allowance": paid_for, "expected": 0, "backlog": later}
    )
    said = {"transferor": sentences.gains_by_delay, "transferee": sentences.deducted_twice}
    for party, sentence in said.items():
        gain = np.maximum(put_off.side(party).gain - done.side(party).gain, 0)
        readings = (Measurement(put_off, "npv", party), Measurement(done, "npv", party))
        bearers = (other(party), "")
        yield from compared(bench, network, shock, sentence, readings, gain, 0, cost, bearers)


def _never_paid_for(
    bench: Bench, network: Network, years: int, rates: Settings, words: Text
) -> Iterator[Outcome]:
    """No tariff ever covers the work, so only the price can make it good to the transferee."""
    share = bench.rules.grid.neglect
    due = plural("{count} year", "{count} years", years)
    unpaid = Text(
        "with a backlog of {share} of that, which no tariff pays for, due {years} after the"
        " handover",
        share=percent(share, None),
        years=due,
    )
    shock, cost = joined([unpaid, words], ", "), share * network.invested
    sound = bench.trial(network, regulation=rates)
    # After a handover within a year, the designation ends before its last calendar year does.
    backlog = {network.transfer_year + max(1, years - bool(network.within_year)): cost}
    neglected = bench.trial(network, regulation=rates, maintenance={"backlog": backlog})
    loss = sound.side("transferee").gain - neglected.side("transferee").gain
    readings = (
        Measurement(neglected, "npv", "transferee"),
        Measurement(sound, "npv", "transferee"),
    )
    worth = cost / (1 + bench.rates["wacc"]) ** years
    bearers = ("transferee", "transferor")
    yield from compared(bench, network, shock, sentences.loses, readings, loss, 0, worth, bearers)


def fair_cap(bench: Bench, rule: CostRule) -> float:
    """The draft's cap if it is a real one, and else the usual costs.

    One below the usual costs leaves those to a party. One as large as a network limits nothing.
    """
    grid = bench.rules.grid
    usual = grid.transfer_costs * grid.amount
    a_network = max(grid.amount, bench.networks[0].invested, CaseGrid().amount)
    return rule.cap if rule.cap is not None and usual <= rule.cap < a_network else usual


def transfer_costs(bench: Bench) -> Iterator[Outcome]:
    """Half and twice the fair cap."""
    if (rule := bench.rules.transfer_costs) is None:
        return
    fair = fair_cap(bench, rule)
    # No price changes the costs, so the shortest, a middle and the longest holding will do.
    count = len(bench.networks)
    for network in (bench.networks[at] for at in sorted({0, count // 2, count - 1})):
        without = bench.trial(network)
        for party, cost in ((party, fair * times) for party in PARTIES for times in (0.5, 2)):
            cap = rule.cap if party in rule.recovered_by else 0
            table = {party: cost, "life": rule.life} | ({} if cap is None else {"cap": cap})
            trial = bench.trial(network, transfer_costs=table)
            borne = without.side(party).gain - trial.side(party).gain
            shock = Text("with transfer costs of {cost}", cost=euros(cost))
            readings = (Measurement(trial, "npv", party), Measurement(without, "npv", party))
            due, bearers = max(cost - fair, 0), (party, "customers")
            yield from compared(
                bench, network, shock, sentences.bears, readings, borne, due, cost, bearers
            )
