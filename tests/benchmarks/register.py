"""Time and memory of `valuation value` on large registers, beside a bare read of the same file.

    python -m tests.benchmarks.register [--runs 5] [--keep FOLDER]

Each figure is of a whole process. The two commands of a pair take turns; times are medians, and a
ratio is the median of the pairs' ratios. Needs Linux or macOS, for the peak memory of a child.
"""

import argparse
import random
import statistics
import tempfile
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from pathlib import Path

from tests.benchmarks.timing import cache_bytecode, measure

HEADER = ["Activanummer", "Activaklasse", "Activeringsdatum", "Aanschafwaarde", "Termijn (mnd)"]
CATEGORIES = ["Afleverset", "Aansluitleiding", "Secundair tracé", "Onderstation", "Warmtebron"]
DUTCH = str.maketrans(",.", ".,")
BARE_READS = {
    "pandas.read_csv": "import pandas, sys; pandas.read_csv(sys.argv[1], sep=';')",
    "import pandas": "import pandas",
    "fastexcel to pandas": (
        "import fastexcel, sys; fastexcel.read_excel(sys.argv[1]).load_sheet(0).to_pandas()"
    ),
    "fastexcel to Arrow": (
        "import fastexcel, sys; fastexcel.read_excel(sys.argv[1]).load_sheet(0, eager=True)"
    ),
}
# File name, rows, whether lives vary by the month, whether ids are in order, and the bare read.
CASES = [
    ("small.csv", 300, False, True, "import pandas"),
    ("100k.csv", 100_000, False, True, "pandas.read_csv"),
    ("1m.csv", 1_000_000, False, True, "pandas.read_csv"),
    ("100k-monthly.csv", 100_000, True, True, "pandas.read_csv"),
    ("1m-monthly.csv", 1_000_000, True, True, "pandas.read_csv"),
    ("1m-unsorted.csv", 1_000_000, False, False, "pandas.read_csv"),
    ("1m-books.csv", 1_000_000, False, True, "pandas.read_csv"),
    ("200k.xlsx", 200_000, False, True, "fastexcel to pandas"),
    ("200k.xlsx", 200_000, False, True, "fastexcel to Arrow"),
]


def invented_rows(count, monthly, in_order):
    draw = random.Random(1)
    ids = list(range(count))
    if not in_order:
        draw.shuffle(ids)
    for number in ids:
        yield (
            f"A{number:07}",
            draw.choice(CATEGORIES),
            date(1995, 1, 1) + timedelta(draw.randrange(30 * 365)),
            draw.randrange(50_000, 5_000_000) / 100,
            draw.randrange(60, 601) if monthly else draw.choice([180, 240, 360, 540]),
        )


def write_register(path, *shape):
    if path.suffix == ".xlsx":
        import xlsxwriter

        with xlsxwriter.Workbook(path, {"default_date_format": "dd-mm-yyyy"}) as book:
            sheet = book.add_worksheet()
            for at, row in enumerate([HEADER, *invented_rows(*shape)]):
                sheet.write_row(at, 0, row)
        return
    with path.open("w", encoding="utf-8", newline="\r\n") as file:
        with_books = "books" in path.name
        print(*HEADER, *["Boekwaarde"] * with_books, sep=";", file=file)
        for name, category, day, amount, life in invented_rows(*shape):
            left = amount * max(0, 1 - (12 * (2026 - day.year) - day.month + 1) / life)
            euros, book = (f"{each:,.2f}".translate(DUTCH) for each in (amount, left))
            line = f"{name};{category};{day:%d-%m-%Y};{euros};{life}"
            file.write(f"{line};{book}\n" if with_books else line + "\n")


def compare(path, bare_read, runs):
    scenario = path.with_suffix(".toml")
    scenario.write_text(
        f'transfer_year = 2030\n[register]\nfile = "{path.name}"\n[regulation]\nwacc = 0.06\n'
    )
    pairs = [
        (measure("-m", "valuation", "value", scenario), measure("-c", BARE_READS[bare_read], path))
        for _ in range(runs + 1)
    ][1:]  # The first pair warms the caches.
    return (
        statistics.median(own[0] for own, _ in pairs),
        statistics.median(bare[0] for _, bare in pairs),
        statistics.median(own[0] / bare[0] for own, bare in pairs),
        max(own[1] for own, _ in pairs),
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--keep", type=Path, help="Keep the registers here, and reuse them.")
    options = parser.parse_args()
    results = {}
    print(f"{'Register':<18}{'Bare read':<21}{'value, s':>9}{'bare, s':>9}{'ratio':>7}{'MiB':>6}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        cache_bytecode(folder)
        for name, *shape, bare_read in CASES:
            if not (folder / name).exists():
                # In a process of its own: a child's peak memory starts at its parent's.
                with ProcessPoolExecutor(1) as pool:
                    pool.submit(write_register, folder / name, *shape).result()
            own, bare, ratio, peak = results[name] = compare(folder / name, bare_read, options.runs)
            print(
                f"{name:<18}{bare_read:<21}{own:9.2f}{bare:9.2f}{ratio:7.2f}{peak:6.0f}", flush=True
            )
    for suffix in (".csv", "-monthly.csv"):
        small, large = results["100k" + suffix], results["1m" + suffix]
        print(
            f"Ten times the rows (1m{suffix}): {large[0] / small[0]:.1f} times the time,"
            f" {large[3] / small[3]:.1f} times the memory."
        )


if __name__ == "__main__":
    main()
