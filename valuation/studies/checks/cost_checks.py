"""The checks on who bears a cost: maintenance that is left undone, and the transfer itself."""

from collections.abc import Iterator

import numpy as np

from valuation.appraisal.returns import PARTIES
from valuation.inputs.rules import CostRule, Grid
from valuation.studies.checks.bench import Bench
from valuation.studies.checks.networks import Network, Settings
from valuation.studies.checks.outcome import AS_WRITTEN, NO_SHOCK, Outcome, Reading, other, shocked
from valuation.studies.checks.price_checks import compared
from valuation.text import Text, euros

_GAINS = Text(
    "The {party} gains {0} by putting it off.", "De {party} wint {0} door het uit te stellen."
)
_PAYS_TWICE = Text(
    "It comes off the price more than once: the {party} gains {0}.",
    "Het gaat meer dan één keer van de prijs af: de {party} wint {0}.",
)
_LOSES = Text(
    "After the price, it costs the {party} {0}; it should cost that party nothing.",
    "Na verrekening in de prijs kost het de {party} {0}; het zou haar niets mogen kosten.",
)
_BEARS = Text(
    "The {party} bears {0} of it, and should bear {1}.",
    "De {party} draagt daarvan {0} en zou {1} moeten dragen.",
)


def neglect(bench: Bench) -> Iterator[Outcome]:
    for network in bench.networks:
        if network.years_left:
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
        words = shocked(
            "with a WACC {} points lower", "bij een WACC die {} procentpunt lager is", step
        )
        yield written | {"wacc": round(bench.rates["wacc"] - step, 12)}, words


def _put_off(bench: Bench, network: Network) -> Iterator[Outcome]:
    """The tariff pays for work in the last year. It is done then, or a year later with interest."""
    share = bench.rules.grid.neglect
    shock = shocked(
        "with maintenance of {}% of that put off past the handover",
        "met onderhoud ter grootte van {}% daarvan dat tot na de overdracht wordt uitgesteld",
        share,
    )
    handover, cost = network.transfer_year, share * network.invested
    paid_for = {handover: cost, handover + 1: 0}
    done = bench.trial(network, maintenance={"allowance": paid_for, "expected": paid_for})
    later = {handover + 1: round(cost * (1 + bench.rates["wacc"]), 6)}
    put_off = bench.trial(
        network, maintenance={"allowance": paid_for, "expected": 0, "backlog": later}
    )
    for party, finding in (("transferor", _GAINS), ("transferee", _PAYS_TWICE)):
        gain = np.maximum(put_off.side(party).gain - done.side(party).gain, 0)
        readings = (Reading(put_off, "npv", party), Reading(done, "npv", party))
        bearers = (other(party), "")
        yield from compared(bench, network, shock, finding, readings, gain, 0, cost, bearers)


def _never_paid_for(
    bench: Bench, network: Network, years: int, rates: Settings, words: Text
) -> Iterator[Outcome]:
    """No tariff ever covers the work, so only the price can make it good to the transferee."""
    share = bench.rules.grid.neglect
    shock = shocked(
        "with a backlog of {}% of that, which no tariff pays for, due"
        f" {years} year{'s' * (years > 1)} after the handover",
        "met achterstallig onderhoud van {}% daarvan, dat geen tarief vergoedt en"
        f" {years} jaar na de overdracht moet gebeuren",
        share,
    )
    cost = share * network.invested
    shock = Text(shock + words, shock.nl + words.nl)
    sound = bench.trial(network, regulation=rates)
    backlog = {network.transfer_year + years: cost}
    neglected = bench.trial(network, regulation=rates, maintenance={"backlog": backlog})
    loss = sound.side("transferee").gain - neglected.side("transferee").gain
    readings = (Reading(neglected, "npv", "transferee"), Reading(sound, "npv", "transferee"))
    worth = cost / (1 + bench.rates["wacc"]) ** years
    bearers = ("transferee", "transferor")
    yield from compared(bench, network, shock, _LOSES, readings, loss, 0, worth, bearers)


def fair_cap(bench: Bench, rule: CostRule) -> float:
    """The draft's cap if it is a real one, and else the usual costs.

    One below the usual costs leaves those to a party. One as large as a network limits nothing.
    """
    grid = bench.rules.grid
    usual = grid.transfer_costs * grid.amount
    a_network = max(grid.amount, bench.networks[0].invested, Grid().amount)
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
            shock = Text(", with transfer costs of {cost}", cost=euros(cost))
            readings = (Reading(trial, "npv", party), Reading(without, "npv", party))
            due, bearers = max(cost - fair, 0), (party, "customers")
            yield from compared(bench, network, shock, _BEARS, readings, borne, due, cost, bearers)
