"""Time of the everyday jobs on the examples: in a running process, and as whole commands.

python -m tests.benchmarks.commands
"""

import tempfile
from functools import partial
from pathlib import Path

import valuation
from tests.benchmarks.timing import cache_bytecode, measure, side_by_side
from tests.cases import EXAMPLE, ROOT


def command(*arguments):
    return partial(measure, "-m", "valuation", *arguments, accept=(0, 1))


def main():
    (seconds,) = side_by_side(lambda: valuation.value(valuation.load(EXAMPLE)), runs=50)
    print(f"Load and value the example, in a running process: {1000 * seconds:.0f} ms")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        cache_bytecode(folder)
        own, pandas = side_by_side(
            command("value", EXAMPLE), partial(measure, "-c", "import pandas")
        )
        print(f"valuation value: {own:.2f} s, {own / pandas:.2f} times `import pandas`")
        jobs = {
            f"valuation report -o {name}": command("report", EXAMPLE, "-o", folder / name)
            for name in ("report.html", "book.xlsx", "report.docx", "dossier.zip")
        } | {
            f"valuation check {path.name}": command("check", path)
            for path in sorted((ROOT / "scenarios" / "rules").glob("*.toml"))
        }
        for name, seconds in zip(jobs, side_by_side(*jobs.values(), runs=5), strict=True):
            print(f"{name}: {seconds:.2f} s")
        made, checked = side_by_side(
            command("report", EXAMPLE, "-o", folder / "dossier.zip"),
            command("verify", folder / "dossier.zip"),
            runs=5,
        )
        print(f"valuation verify: {checked:.2f} s, {checked / made:.2f} times making the dossier")


if __name__ == "__main__":
    main()
