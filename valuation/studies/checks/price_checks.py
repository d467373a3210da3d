"""The checks on amounts: what a price or a party's result should be, in euros at the handover."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from valuation.finance.arrays import Flags, Floats
from valuation.finance.discounting import discount_factors, present_value
from valuation.studies.checks.bench import Bench
from valuation.studies.checks.networks import Network
from valuation.studies.checks.outcome import Outcome, Reading, shocked
from valuation.studies.returns import PARTIES
from valuation.text import Text, euros

# The part of their life that the old and the young kavel have left when the start-GAW is set.
_LIFE_LEFT = {Text("old", "oude"): 0.25, Text("young", "jonge"): 0.9}

_GAINS = Text(
    "The {party} gains {0} by putting it off.", "De {party} wint {0} door het uit te stellen."
)
_FALLS = Text(
    "The price falls by {0}; the unamortised part is {1}.",
    "De prijs daalt met {0}; het nog niet geamortiseerde deel is {1}.",
)
_TWO_WAYS = Text(
    "The price is {0}; the next designation's tariffs and a second handover are worth {1}.",
    "De prijs is {0}; de tarieven van de volgende aanwijzing en een tweede overdracht zijn {1}"
    " waard.",
)
_OWN_LIFE = Text(
    "The price is {0}; under the kavel's own life it is {1}.",
    "De prijs is {0}; met de eigen termijn van de kavel is dat {1}.",
)
_BEARS = Text(
    "The {party} bears {0} of it, and should bear {1}.",
    "De {party} draagt daarvan {0} en zou {1} moeten dragen.",
)


def neglect(bench: Bench) -> Iterator[Outcome]:
    """The tariff pays for work in the last year. It is done then, or a year later with interest."""
    share = bench.rules.grid.neglect
    shock = shocked(
        "with maintenance of {}% of that put off past the handover",
        "met onderhoud ter grootte van {}% daarvan dat tot na de overdracht wordt uitgesteld",
        share,
    )
    for network in (network for network in bench.networks if network.years_left):
        handover, cost = network.transfer_year, share * network.invested
        paid_for = {handover: cost, handover + 1: 0}
        done = bench.trial(network, maintenance={"allowance": paid_for, "expected": paid_for})
        later = {handover + 1: round(cost * (1 + bench.rates["wacc"]), 6)}
        put_off = bench.trial(
            network, maintenance={"allowance": paid_for, "expected": 0, "backlog": later}
        )
        gain = np.maximum(put_off.side("transferor").gain - done.side("transferor").gain, 0)
        readings = (Reading(put_off, "npv", "transferor"), Reading(done, "npv", "transferor"))
        scale = np.maximum(done.run.gaw, cost)
        yield from _compared(
            bench,
            network,
            shock,
            _GAINS,
            readings,
            gain,
            0 * gain,
            scale,
            ("transferee", ""),
            _hands_over(done.run.gaw),
        )


def contributions(bench: Bench) -> Iterator[Outcome]:
    share = bench.rules.grid.contribution
    words = {
        "subsidy": shocked("with a subsidy of {}%", "met een subsidie van {}%", share),
        "bak": shocked("with a BAK of {}%", "met een BAK van {}%", share),
    }
    for network in bench.networks:
        without = bench.trial(network)
        for kind, shock in words.items():
            # For investments only. Negative, as the register's own contributions are by now.
            received = [
                row | {"kind": kind, "amount": -share * row["amount"]}
                for row in network.assets
                if "kind" not in row
            ]
            trial = bench.trial(network, assets=[*network.assets, *received])
            fall, unamortised = without.price - trial.price, without.run.gaw - trial.run.gaw
            readings = (Reading(trial, "price"), Reading(without, "price"))
            bearers = ("transferor", "transferee")
            yield from _compared(
                bench,
                network,
                shock,
                _FALLS,
                readings,
                fall,
                unamortised,
                without.run.gaw,
                bearers,
                _hands_over(unamortised),
            )


def long_lives(bench: Bench) -> Iterator[Outcome]:
    years = bench.rules.designation
    shock = Text(
        f", handed over again after {years} years", f", na {years} jaar opnieuw overgedragen"
    )
    for network in bench.networks:
        lives = (*network.lives, 0.0) if network.lives else ()
        first = bench.trial(network, lives=lives)
        second = bench.trial(network, lives=lives, transfer_year=network.transfer_year + years)
        side = second.side("transferor")
        factors = discount_factors(side.position.hurdle_rates[:, -years - 1 :])
        worth = present_value(side.flows[:, -years:], factors[:, 1:])
        readings = (Reading(first, "price"), Reading(second, "price"))
        yield from _compared(
            bench,
            replace(network, lives=lives),
            shock,
            _TWO_WAYS,
            readings,
            first.price,
            worth,
            first.run.gaw,
            ("transferee", "transferor"),
            _hands_over(second.run.gaw),
        )


def start_gaw(bench: Bench) -> Iterator[Outcome]:
    """Two kavels of the same cost. The company's life is their mean, weighted by book value."""
    if bench.rules.start_gaw == "none":
        return
    shares = list(_LIFE_LEFT.values())
    company = float(np.average(shares, weights=shares))
    for network in (network for network in bench.grid if network.years_left):
        for age, left in _LIFE_LEFT.items():
            shock = Text(
                f", as the start-GAW of the {age} kavel with {left:.0%} of its cost and life left",
                f", als start-GAW van de {age.nl} kavel met nog {left:.0%} van bedrag en termijn",
            )
            assets = [network.assets[0] | {"kind": "start_gaw", "amount": left * network.invested}]
            drafted, own = (
                bench.trial(
                    network,
                    assets=assets,
                    lives=tuple(round(part * life, 6) for life in network.lives),
                )
                for part in (company if bench.rules.start_gaw == "per_company" else left, left)
            )
            readings = (Reading(drafted, "price"), Reading(own, "price"))
            scale = np.maximum(drafted.run.gaw, own.run.gaw)
            yield from _compared(
                bench,
                network,
                shock,
                _OWN_LIFE,
                readings,
                drafted.price,
                own.price,
                scale,
                ("customers", "customers"),
                _hands_over(scale),
            )


def transfer_costs(bench: Bench) -> Iterator[Outcome]:
    """Half and twice the cap. With no cap, or 0, the grid's usual cost stands in for it."""
    if (rule := bench.rules.transfer_costs) is None:
        return
    # No price changes the costs, so the shortest, a middle and the longest holding will do.
    count = len(bench.networks)
    for network in (bench.networks[at] for at in sorted({0, count // 2, count - 1})):
        without = bench.trial(network)
        usual = rule.cap or bench.rules.grid.transfer_costs * network.invested
        for party, cost in ((party, usual * times) for party in PARTIES for times in (0.5, 2)):
            cap = rule.cap if party in rule.recovered_by else 0
            table = {party: cost, "life": rule.life} | ({} if cap is None else {"cap": cap})
            trial = bench.trial(network, transfer_costs=table)
            borne = without.side(party).gain - trial.side(party).gain
            due = np.full(len(borne), max(cost - usual, 0))
            shock = Text(
                f", with transfer costs of {euros(cost)}",
                f", met {euros(cost, 0, 'nl')} overdrachtskosten",
            )
            readings = (Reading(trial, "npv", party), Reading(without, "npv", party))
            yield from _compared(
                bench,
                network,
                shock,
                _BEARS,
                readings,
                borne,
                due,
                np.full(len(due), cost),
                (party, "customers"),
                due >= 0,
            )


def _compared(
    bench: Bench,
    network: Network,
    shock: Text,
    finding: Text,
    readings: tuple[Reading, ...],
    found: Floats,
    should_be: Floats,
    scale: Floats,
    bearers: tuple[str, str],
    applies: Flags,
) -> Iterator[Outcome]:
    """The tolerance is a share of `scale`. `bearers` are for too much, and for too little."""
    for draw in np.flatnonzero(applies).tolist():
        figures = (float(found[draw]), float(should_be[draw]))
        gap = figures[0] - figures[1]
        fails = abs(gap) > bench.rules.tolerances.price * abs(float(scale[draw]))
        yield Outcome(
            network, draw, shock, gap, fails, abs(gap), bearers[gap < 0], finding, figures, readings
        )


def _hands_over(gaw: Floats) -> Flags:
    return np.abs(gaw) >= 0.005
