"""The checks on what each party earns."""

import math
from collections.abc import Iterator

import numpy as np

from valuation.appraisal.returns import PARTIES
from valuation.base.messages import Text, percent
from valuation.finance.arrays import Floats
from valuation.studies.checks import sentences
from valuation.studies.checks.bench import Bench, Side, Trial
from valuation.studies.checks.networks import Network
from valuation.studies.checks.outcome import (
    AS_WRITTEN,
    NO_SHOCK,
    Measurement,
    Outcome,
    Sentence,
    in_points,
    other,
)

_SAME_RATE = 1e-9
_CHEAPER_DEAL = 0.1


def both_earn_wacc(bench: Bench) -> Iterator[Outcome]:
    for network in bench.networks:
        for party in PARTIES:
            yield from _against_wacc(bench, network, NO_SHOCK, bench.trial(network), party)
        if written := bench.rates_as_written:
            trial = bench.trial(network, regulation=written)
            yield from _against_allowed(bench, network, AS_WRITTEN, trial)
        yield from _with_a_cheaper_deal(bench, network)


def _with_a_cheaper_deal(bench: Bench, network: Network) -> Iterator[Outcome]:
    """A deal invented per euro of GAW could be fair by assumption. Real deals differ."""
    rules = bench.rules
    if (
        rules.method == "comparison"
        and rules.grid.comparable_basis == "gaw"
        and not network.comparison
    ):
        share = percent(_CHEAPER_DEAL, None)
        shock = Text("with a comparable deal that was {share} cheaper", share=share)
        trial = bench.trial(network, comparison=bench.invented_deal(network, 1 - _CHEAPER_DEAL))
        for party in PARTIES:
            yield from _against_wacc(bench, network, shock, trial, party)


def tariff_jump(bench: Bench) -> Iterator[Outcome]:
    for network in bench.networks:
        trial = bench.trial(network)
        shocks = trial.tariff_shock
        # A multiple of tariffs that cancel, as under a full contribution, is only rounding error.
        for position in trial.run.positions.values():
            shocks = np.where(
                np.abs(position.tariffs).sum(axis=1) > network.rounding_error, shocks, np.nan
            )
        for draw in np.flatnonzero(~np.isnan(shocks)).tolist():
            shock = float(shocks[draw])
            fails = abs(shock) > bench.rules.tolerances.tariff
            worth = abs(float(trial.side("transferee").gain[draw]))
            reading = Measurement(trial, "tariff_shock")
            yield Outcome(
                network,
                draw,
                NO_SHOCK,
                shock,
                fails,
                worth,
                "customers",
                sentences.tariff_jumps,
                (shock, 0),
                (reading,),
            )


def late_investment(bench: Bench) -> Iterator[Outcome]:
    """Each year of investment against the best of the earlier ones."""
    best: dict[int, tuple[float, Trial]] = {}
    for network in sorted(bench.grid, key=lambda network: network.first_year):
        trial = bench.trial(network)
        side = trial.side("transferor")
        for draw, irr in enumerate(earned(bench, network, side).tolist()):
            if math.isnan(irr):
                continue
            if draw in best:
                earlier, its_trial = best[draw]
                fall = min(irr - earlier, 0)
                readings = (
                    Measurement(trial, "irr", "transferor"),
                    Measurement(its_trial, "irr", "transferor"),
                )
                worth = abs(float(side.gain[draw]))
                yield Outcome(
                    network,
                    draw,
                    NO_SHOCK,
                    fall,
                    _beyond(bench, fall),
                    worth,
                    "transferor",
                    sentences.irr_falls,
                    (irr, earlier),
                    readings,
                )
            if draw not in best or irr > best[draw][0] + _SAME_RATE:
                best[draw] = (irr, trial)


def index(bench: Bench) -> Iterator[Outcome]:
    step = bench.rules.grid.index_shock
    words = {
        step: Text("with an index {points} higher", points=in_points(step)),
        -step: Text("with an index {points} lower", points=in_points(step)),
    }
    for network in bench.networks:
        base = bench.trial(network)
        for change, shock in words.items():
            trial = bench.trial(network, regulation={"index": _plus(bench.rates["index"], change)})
            for party in PARTIES:
                side, before = trial.side(party), base.side(party)
                readings = (Measurement(trial, "irr", party), Measurement(base, "irr", party))
                irrs = earned(bench, network, side), earned(bench, network, before)
                yield from _compared(
                    bench,
                    network,
                    shock,
                    sentences.irr_moves,
                    readings,
                    *irrs,
                    side.gain - before.gain,
                )


def leegloop(bench: Bench) -> Iterator[Outcome]:
    rate = bench.rules.grid.leegloop
    shock = Text("with {rate} leegloop a year", rate=percent(rate, None))
    for network in bench.networks:
        trial = bench.trial(
            network, connections={"leegloop": rate, "leegloop_from": network.first_year}
        )
        yield from _against_wacc(bench, network, shock, trial, "transferee")


def wacc_change(bench: Bench) -> Iterator[Outcome]:
    wacc, step = bench.rates["wacc"], bench.rules.grid.wacc_change
    words = {
        step: Text("with a WACC that rises {points} midway", points=in_points(step)),
        -step: Text("with a WACC that falls {points} midway", points=in_points(step)),
    }
    for network in (network for network in bench.networks if network.years_left):
        midway = network.transfer_year - network.years_left // 2
        for change, shock in words.items():
            rates = {network.first_year - 1: wacc, midway: _plus(wacc, change)}
            trial = bench.trial(network, regulation={"wacc": rates})
            yield from _against_allowed(bench, network, shock, trial)


def _against_allowed(
    bench: Bench, network: Network, shock: Text, trial: Trial
) -> Iterator[Outcome]:
    """The tariffs allow a party what it earns when the price is the GAW."""
    for party in PARTIES:
        side = trial.side(party)
        allowed = Side(side.position, trial.run.gaw)
        gain = side.gain - allowed.gain
        irr, should_be = (0 * gain,) * 2 if _is_nothing(gain, network) else (side.irr, allowed.irr)
        readings = (Measurement(trial, "irr", party),)
        yield from _compared(
            bench, network, shock, sentences.against_allowed, readings, irr, should_be, gain
        )


def earned(bench: Bench, network: Network, side: Side) -> Floats:
    """The IRR under a constant WACC, which is that WACC wherever the NPV is zero."""
    if _is_nothing(side.gain, network):
        has_flows = np.count_nonzero(side.flows, axis=1) > 1
        return np.where(has_flows, bench.rates["wacc"], np.nan)
    return side.irr


def _against_wacc(
    bench: Bench, network: Network, shock: Text, trial: Trial, party: str
) -> Iterator[Outcome]:
    side = trial.side(party)
    irr, wacc = earned(bench, network, side), np.full(len(side.gain), bench.rates["wacc"])
    return _compared(
        bench,
        network,
        shock,
        sentences.against_wacc,
        (Measurement(trial, "irr", party),),
        irr,
        wacc,
        side.gain,
    )


def _compared(
    bench: Bench,
    network: Network,
    shock: Text,
    sentence: Sentence,
    readings: tuple[Measurement, ...],
    irr: Floats,
    should_be: Floats,
    gain: Floats,
) -> Iterator[Outcome]:
    """Where an IRR is missing, the euros decide. A party without cash flows is no case."""
    party = readings[0].party
    takes_part = readings[0].trial.side(party).flows.any(axis=1)
    most = bench.rules.tolerances.price * network.invested
    for draw in np.flatnonzero(takes_part).tolist():
        figures, worth = (float(irr[draw]), float(should_be[draw])), float(gain[draw])
        gap = figures[0] - figures[1]
        fails = abs(worth) > most if math.isnan(gap) else _beyond(bench, gap)
        fails = fails and abs(worth) > network.rounding_error
        bearer = party if worth < 0 else other(party)
        yield Outcome(
            network, draw, shock, gap, fails, abs(worth), bearer, sentence, figures, readings
        )


def _beyond(bench: Bench, gap: float) -> bool:
    return 100 * abs(gap) > bench.rules.tolerances.irr_points


def _is_nothing(amounts: Floats, network: Network) -> bool:
    """Rounding error needs no search for an IRR."""
    return bool(np.abs(amounts).max() < network.rounding_error)


def _plus(rate: float, change: float) -> float:
    """Without the float's noise, which would end up in a counterexample's file."""
    return round(rate + change, 12)
