"""The checks on amounts: what a price should be, in euros at the handover."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from valuation.base import limits
from valuation.base.messages import Text, percent, plural
from valuation.finance.arrays import Flags, Floats
from valuation.finance.discounting import compounded, present_value
from valuation.studies.checks import sentences
from valuation.studies.checks.bench import Bench, Trial
from valuation.studies.checks.networks import Network
from valuation.studies.checks.outcome import AS_WRITTEN, Measurement, Outcome, Sentence

# The part of their life that the old and the young kavel have left when the start-GAW is set.
_LIFE_LEFT = {Text("the old kavel"): 0.25, Text("the young kavel"): 0.9}


def contributions(bench: Bench) -> Iterator[Outcome]:
    share = bench.rules.grid.contribution
    words = {
        "subsidy": Text("with a subsidy of {share}", share=percent(share, None)),
        "bak": Text("with a BAK of {share}", share=percent(share, None)),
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
            readings = (Measurement(trial, "price"), Measurement(without, "price"))
            bearers = ("transferor", "transferee")
            yield from compared(
                bench,
                network,
                shock,
                sentences.price_falls,
                readings,
                fall,
                unamortised,
                unamortised,
                bearers,
                _hands_over(network, unamortised),
            )


def long_lives(bench: Bench) -> Iterator[Outcome]:
    years = bench.rules.designation
    shock = plural(
        "handed over again after {count} year", "handed over again after {count} years", years
    )
    for network in bench.networks:
        lives = (*network.lives, *_past_the_limit(bench, network), 0.0) if network.lives else ()
        first = bench.trial(network, lives=lives)
        second = bench.trial(network, lives=lives, transfer_year=network.transfer_year + years)
        worth = _worth_until(first, second, years)
        readings = (Measurement(first, "price"), Measurement(second, "price"))
        yield from compared(
            bench,
            replace(network, lives=lives),
            shock,
            sentences.two_ways,
            readings,
            first.price,
            worth,
            first.run.gaw,
            ("transferee", "transferor"),
            _hands_over(network, second.run.gaw),
        )
        if bench.rules.horizon_limit is not None and bench.rates_as_written:
            yield from _cut_short(bench, replace(network, lives=lives))


def _worth_until(first: Trial, second: Trial, years: int) -> Floats:
    """At the first handover: the flows up to the second, and the price paid then."""
    side, case = second.side("transferor"), first.run.case
    factors = side.position.discount_factors[:, -years - 1 :]
    worth = present_value(side.flows[:, -years:], factors[:, 1:] / factors[:, :1])
    if not case.handover.splits_year:
        return worth
    rest = case.transfer + 1
    flow = first.run.flows.net(slice(rest, rest + 1))[:, 0]
    return (worth + flow) / compounded(1 + case.hurdle_rate, case.time.lengths)[:, rest]


def _cut_short(bench: Bench, network: Network) -> Iterator[Outcome]:
    """What lies past the horizon may be nothing at today's WACC, and much at the later ones."""
    limited = bench.trial(network, regulation=bench.rates_as_written)
    whole = Trial(limited.run, bench.rules.model_copy(update={"horizon_limit": None}))
    yield from compared(
        bench,
        network,
        AS_WRITTEN,
        sentences.without_horizon,
        (Measurement(limited, "price"), Measurement(whole, "price")),
        limited.price,
        whole.price,
        limited.run.gaw,
        ("transferee", "transferor"),
        _hands_over(network, limited.run.gaw),
    )


def _past_the_limit(bench: Bench, network: Network) -> tuple[float, ...]:
    """A life that the draft's horizon cuts short, if the grid has none."""
    limit = bench.rules.horizon_limit
    if limit is None or max(network.lives) - network.years_left > limit:
        return ()
    life = network.years_left + max(2 * limit, limit + bench.rules.designation)
    return (float(min(life, limits.MAX_LIFE)),)


def start_gaw(bench: Bench) -> Iterator[Outcome]:
    """Two kavels of the same cost. The company's life is their mean, weighted by book value."""
    if bench.rules.start_gaw == "none":
        return
    shares = list(_LIFE_LEFT.values())
    company = float(np.average(shares, weights=shares))
    for network in (network for network in bench.grid if network.years_left):
        for kavel, left in _LIFE_LEFT.items():
            shock = Text(
                "as the start-GAW of {kavel} with {left} of its cost and life left",
                kavel=kavel,
                left=percent(left, 0),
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
            readings = (Measurement(drafted, "price"), Measurement(own, "price"))
            scale = np.maximum(drafted.run.gaw, own.run.gaw)
            yield from compared(
                bench,
                network,
                shock,
                sentences.own_life,
                readings,
                drafted.price,
                own.price,
                scale,
                ("customers", "customers"),
                _hands_over(network, scale),
            )


def compared(
    bench: Bench,
    network: Network,
    shock: Text,
    sentence: Sentence,
    readings: tuple[Measurement, ...],
    found: Floats,
    should_be: Floats | float,
    scale: Floats | float,
    bearers: tuple[str, str],
    applies: Flags | bool = True,
) -> Iterator[Outcome]:
    """The tolerance is a share of `scale`. `bearers` are for too much, and for too little."""
    # A scale can be 0, as where contributions cancel the GAW. Rounding error must still pass.
    most = np.maximum(bench.rules.tolerances.price * np.abs(scale), network.rounding_error)
    should_be, most, counts = (np.broadcast_to(x, found.shape) for x in (should_be, most, applies))
    for draw in np.flatnonzero(counts).tolist():
        figures = (float(found[draw]), float(should_be[draw]))
        gap = figures[0] - figures[1]
        fails = bool(abs(gap) > most[draw])
        yield Outcome(
            network,
            draw,
            shock,
            gap,
            fails,
            abs(gap),
            bearers[gap < 0],
            sentence,
            figures,
            readings,
        )


def _hands_over(network: Network, gaw: Floats) -> Flags:
    return np.abs(gaw) > network.rounding_error
