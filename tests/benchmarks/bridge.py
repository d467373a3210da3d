"""A bridge over ten differences on a register of 100,000 rows, beside one `valuation value`.

    python -m tests.benchmarks.bridge [--runs 5]

Each figure is of a whole process. The two commands take turns; times are medians, and a ratio is
the median of the pairs' ratios. The aim is at most 3.
"""

import argparse
import statistics
import tempfile
from pathlib import Path

from tests.benchmarks.register import write_register
from tests.benchmarks.timing import cache_bytecode, measure
from tests.cases import changed, write

SELLER = {
    "transfer_year": 2030,
    "regulation": {"wacc": 0.06},
    "connections": {"planned": 90_000, "actual": 89_000, "leegloop": 0.001, "leegloop_from": 2030},
    "maintenance": {"allowance": 9e6, "expected": 9e6},
}
SETTINGS = changed(
    SELLER,
    transfer_year=2031,
    regulation={"wacc": 0.065, "tariff": "indexed", "lives": {"delivery_set": 15}},
    connections={"planned": 91_000, "actual": 87_000, "leegloop": 0.005},
    maintenance={"allowance": 8e6, "expected": 11e6, "backlog": {2033: 2e7}},
)
# Five of the ten change which rows count, or how.
HANDOVER = changed(
    SELLER,
    transfer_date="30-06-2030",
    adjustments=[{"id": "A0000007", "exclude": True, "reason": "Invented"}],
    regulation={"wacc": 0.065, "tariff": "annuity", "first_year": "half"}
    | {"lives": {"delivery_set": 15}},
    connections={"actual": 87_000, "leegloop": 0.005},
    maintenance={"expected": 11e6},
)
# The buyer's settings and register, and whether lives vary by the month.
CASES = {
    "Ten settings": (SETTINGS, "seller.csv", False),
    "Nine settings and another register": (HANDOVER, "buyer.csv", False),
    "Ten settings, lives by the month": (SETTINGS, "seller.csv", True),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=5)
    runs = parser.parse_args().runs
    print(f"{'Differences':<38}{'compare, s':>11}{'value, s':>10}{'ratio':>7}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        cache_bytecode(folder)
        for name, (settings, register, monthly) in CASES.items():
            write_register(folder / "seller.csv", 100_000, monthly, True)
            write_register(folder / "buyer.csv", 99_900, monthly, True)
            seller = write(folder / "seller.toml", SELLER, register={"file": "seller.csv"})
            buyer = write(folder / "buyer.toml", settings, register={"file": register})
            jobs = ("compare", seller, buyer), ("value", seller)
            pairs = [[measure("-m", "valuation", *job)[0] for job in jobs] for _ in range(runs + 1)]
            both, one = map(statistics.median, zip(*pairs[1:], strict=True))
            ratio = statistics.median(bridge / value for bridge, value in pairs[1:])
            print(f"{name:<38}{both:11.2f}{one:10.2f}{ratio:7.2f}", flush=True)


if __name__ == "__main__":
    main()
