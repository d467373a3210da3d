"""Time of `valuation value` on ten times the plan lines, plan columns or register sheets.

    python -m tests.benchmarks.growth [--runs 3]

Each figure is of a whole process. Ten times the size may take twelve times as long at most.
"""

import argparse
import sys
import tempfile
from functools import partial
from pathlib import Path

import xlsxwriter

from tests.benchmarks.timing import cache_bytecode, measure, side_by_side

MOST = 12
START = "transfer_year = 2040\n[regulation]\nwacc = 0.06\n"
ASSET = "[[assets]]\nyear = 2030\namount = 1e9\nlife = 40\n"


def plan(path, lines, years=0, others=0):
    """`others` are columns of money that no rule explains."""
    columns = range(2041, 2041 + years)
    rows = [["Omschrijving", "Kosten", "Startjaar", "Cyclus", *columns]]
    rows[0] += [f"Veld {n}" for n in range(others)]
    for n in range(lines):
        cost, first, cycle = 100 + n % 977, 2041 + n % 9, 1 + n % 7
        due = [cost if year >= first and (year - first) % cycle == 0 else "" for year in columns]
        rest = [500 + (n + 3) * (other + 7) % 4999 for other in range(others)]
        rows.append([f"Werk {n}", cost, first, cycle, *due, *rest])
    file = path.with_suffix(".csv")
    file.write_text("".join(";".join(map(str, row)) + "\n" for row in rows), "utf-8")
    return f'{ASSET}[maintenance]\nallowance = 150000\nprice_year = 2040\nplan = "{file.name}"\n'


def register(path, sheets):
    file, names = path.with_suffix(".xlsx"), [f"Wijk {n}" for n in range(sheets)]
    with xlsxwriter.Workbook(file) as book:
        for n, name in enumerate(names):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["Activanummer", "Categorie", "Jaar", "Bedrag", "Termijn"])
            for row in range(1, 51):
                sheet.write_row(row, 0, [f"{n}-{row}", "Afleverset", 2030, 999 + n + 7 * row, 15])
    return f'[register]\nfile = "{file.name}"\nsheet = {names}\n'


# What grows, the smaller size, and what writes the file and gives the rest of its scenario.
CASES = [
    ("plan lines", 2000, plan),
    ("plan lines, with 30 year columns", 2000, partial(plan, years=30)),
    ("plan year columns, 1,000 lines", 25, lambda path, size: plan(path, 1000, years=size)),
    ("unread plan columns, 50 lines", 99, lambda path, size: plan(path, 50, others=size)),
    ("register sheets of 50 rows", 20, register),
]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    runs, ratios = parser.parse_args().runs, []
    with tempfile.TemporaryDirectory() as scratch:
        cache_bytecode(folder := Path(scratch))
        for name, size, write in CASES:
            jobs = []
            for own in (size, 10 * size):
                path = folder / f"{len(ratios)}-{own}.toml"
                path.write_text(START + write(path, own), "utf-8")
                jobs.append(partial(measure, "-m", "valuation", "value", path, accept=(0, 1)))
            small, large = side_by_side(*jobs, runs=runs)
            ratios.append(large / small)
            print(f"{size} to {10 * size} {name}: {small:.1f} to {large:.1f} s, {ratios[-1]:.1f}x")
    sys.exit(max(ratios) > MOST)


if __name__ == "__main__":
    main()
