"""Time and memory of a workbook of 16,000 cohorts, beside those of an earlier release.

    python -m tests.benchmarks.workbook [--runs 3] [--against FOLDER]

FOLDER holds the source of the other release. Each figure is of a whole `valuation report`; the
releases take turns, and times are medians. Needs Linux or macOS, for the peak memory of a child.
"""

import argparse
import contextlib
import random
import statistics
import tempfile
from pathlib import Path

from tests.benchmarks.timing import cache_bytecode, measure

ROOT = Path(__file__).parents[2]
REGIMES = ("linear", "annuity")


def write_scenarios(folder):
    """An invented register: thirty years of investment, and lives that vary by the month."""
    draw = random.Random(1)
    rows = [
        f"{year},{draw.randrange(500, 50_000)},{months / 12}"
        for year in range(1995, 2025)
        for months in range(60, 594)
    ]
    (folder / "register.csv").write_text("\n".join(["year,amount,life", *rows, ""]))
    for regime in REGIMES:
        (folder / f"{regime}.toml").write_text(
            'transfer_year = 2030\n[register]\nfile = "register.csv"\n'
            f'[regulation]\nwacc = 0.06\ntariff = "{regime}"\n'
        )
    return {regime: folder / f"{regime}.toml" for regime in REGIMES}


def export(source, scenario, target):
    """Python takes the package from the folder that it starts in."""
    with contextlib.chdir(source):
        return measure("-m", "valuation", "report", scenario, "-o", target)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--against", type=Path, help="The source of another release.")
    options = parser.parse_args()
    sources = [ROOT, *([options.against.resolve()] if options.against else [])]
    other = f"{'other, s':>10}{'MiB':>6}{'ratio':>7}" if options.against else ""
    print(f"{'Tariff':<9}{'this, s':>10}{'MiB':>6}{other}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        cache_bytecode(folder)
        target = folder / "workbook.xlsx"
        for source in sources:  # A small workbook warms the caches.
            export(source, source / "scenarios/example/scenario.toml", target)
        for regime, scenario in write_scenarios(folder).items():
            rounds = [[export(s, scenario, target) for s in sources] for _ in range(options.runs)]
            line, medians = f"{regime:<9}", []
            for runs in zip(*rounds, strict=True):
                medians.append(statistics.median(seconds for seconds, _ in runs))
                line += f"{medians[-1]:10.2f}{max(peak for _, peak in runs):6.0f}"
            print(line + (f"{medians[0] / medians[1]:7.2f}" if other else ""), flush=True)


if __name__ == "__main__":
    main()
