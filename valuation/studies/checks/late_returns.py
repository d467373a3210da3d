"""The report's graph 1 for any draft: the transferor's IRR by the years left to the handover."""

import math

from valuation.studies.checks.bench import Bench
from valuation.studies.checks.networks import Network
from valuation.studies.checks.return_checks import earned

_INDEX_RANGE = (-0.1, 0.2)


def late_returns(bench: Bench) -> list[dict[str, float]]:
    return [
        {"life": life, "years_left": network.years_left, "irr": float(irr)}
        for network in bench.grid
        if network.years_left
        for life, irr in zip(
            network.lives,
            earned(bench, network, bench.trial(network).side("transferor")),
            strict=True,
        )
    ]


def neutral_indices(bench: Bench) -> dict[int, float]:
    """By years left, for the shortest life: the index at which both parties earn the WACC."""
    found = {
        network.years_left: _neutral_index(bench, network)
        for network in bench.grid
        if 0 < network.years_left < network.lives[0]
    }
    return {left: index for left, index in found.items() if not math.isnan(index)}


def _neutral_index(bench: Bench, network: Network) -> float:
    def gain(index: float) -> float:
        trial = bench.trial(network, lives=network.lives[:1], regulation={"index": index})
        return round(float(trial.side("transferor").gain[0]) / network.invested, 9)

    if gain(_INDEX_RANGE[0]) * gain(_INDEX_RANGE[1]) >= 0:
        return math.nan
    from scipy.optimize import brentq

    return float(brentq(gain, *_INDEX_RANGE, xtol=1e-7))
