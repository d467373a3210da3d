"""The IRR beside pyxirr, and a simulation's draws beside one IRR of numpy-financial.

python -m tests.benchmarks.risk
"""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import numpy_financial
import pyxirr

import valuation
from tests import cases
from tests.benchmarks.timing import measure, side_by_side

DRAWS = 100_000
# 20 cohorts and 80 years, with the handover after 30.
NETWORK = {
    "transfer_year": 2050,
    "assets": [
        {"year": 2021 + n, "amount": 1e6 + 5e4 * n, "life": (15, 30, 45, 60)[n % 4]}
        for n in range(20)
    ],
    "regulation": {"wacc": 0.065},
    "connections": {"leegloop": 0.004, "leegloop_from": 2040},
    "maintenance": {"allowance": 3e5, "expected": 3.2e5},
    "uncertainty": {
        "regulation.wacc": {"triangular": [0.05, 0.065, 0.08]},
        "connections.leegloop": {"uniform": [0, 0.01]},
    },
}


def main():
    # First, while this process is small: a child's peak memory starts at its parent's.
    with tempfile.TemporaryDirectory() as scratch:
        path = cases.write(Path(scratch) / "scenario.toml", NETWORK)
        seconds, peak = measure("-m", "valuation", "simulate", path, "--draws", "1000000")
    print(f"valuation simulate, a million draws: {seconds:.1f} s, {peak:.0f} MiB")

    flows = np.random.default_rng(1).uniform(40, 160, (100_000, 51))
    flows[:, 0] = -1000
    as_lists = flows.tolist()
    difference = np.abs(valuation.irr(flows) - [pyxirr.irr(row) for row in as_lists]).max()
    own, *loops = side_by_side(
        lambda: valuation.irr(flows),
        lambda: [pyxirr.irr(row) for row in flows],
        lambda: [pyxirr.irr(row) for row in as_lists],
    )
    print(
        f"100,000 IRRs: {own:.3f} s, {min(loops) / own:.1f} times as fast as the faster loop over"
        f" pyxirr ({min(loops):.3f} s). Largest difference: {difference:.0e}"
    )

    for regime in cases.REGIMES:
        scenario = cases.scenario(NETWORK, regulation={"tariff": regime})
        own, hundred_irrs = side_by_side(
            partial(valuation.simulate, scenario, DRAWS),
            lambda: [numpy_financial.irr(row) for row in flows[:100]],
            runs=3,
        )
        per_irr = DRAWS / own * hundred_irrs / 100
        print(f"{regime}: {DRAWS / own:,.0f} draws a second, {per_irr:.0f} per numpy_financial.irr")


if __name__ == "__main__":
    main()
