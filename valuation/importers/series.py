"""Yearly rates from a file: a CBS StatLine download as it is, or a table of years and rates."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, zip_longest
from pathlib import Path

from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.findings import MOST_OFFERED, Answer
from valuation.base.messages import Text, listing, number, percent, quoted, suggestion
from valuation.base.row_numbers import are_row_numbers
from valuation.base.words import folded, words
from valuation.reading.cells.column import Column
from valuation.reading.cells.dates import MONTHS
from valuation.reading.cells.numbers import parse_numbers
from valuation.reading.source import SourceFile
from valuation.reading.table import Table, open_table

_MAX_CELLS = 500_000
# CBS marks a provisional year with stars, and codes a whole year as JJ00 in its open data.
_YEAR = re.compile(r"((?:18|19|2[0-3])\d\d)(?:JJ00|[.,]0+)?(?:\s*(?:\*+|\d\)|[¹²³]\)?))*", re.ASCII)
_PART_OF_YEAR = re.compile(r"\d{4}(?:mm|kw|hj|q|m)\d+|kwartaal|halfjaar|quarter")
_NO_FIGURE = ("", ".", "-", "x")
_HEADLINE = ("jaarmutatiecpi", "annualratechangecpi", "yearonyearchangecpi", "annualchangecpi")
_AXIS_NAMES = ("onderwerp", "topic", "perioden", "periods")
# A bare 0.3 is more likely a percentage than a rate of 30%.
_LARGEST_BARE_FRACTION = 0.2


@dataclass(frozen=True)
class _Series:
    """One column, or one row of a table that runs sideways: its header cells and yearly cells."""

    titles: list[str]
    cells: list[tuple[int, str]]

    @property
    def name(self) -> str:
        return " ".join(self.titles)

    @property
    def is_index(self) -> bool:
        return bool(re.search(r"=\s*100", self.name)) and "%" not in self.name

    def is_called(self, *names: str) -> bool:
        own = [self.name, *self.titles, *(re.sub(r"\(.*\)|_\d+$", "", t) for t in self.titles)]
        return any(folded(title).rstrip("%") in names for title in own)


def read_series(path: Path, column: str | None = None) -> tuple[dict[int, float], SourceFile]:
    """The rates by year, as fractions, and the file's fingerprint.

    `column` names the series when the file has several. Without it, CBS's "Jaarmutatie CPI" is
    taken. A price index, whose header has its base as "2015 = 100", gives its yearly changes.
    """
    table = open_table(path, _has_years)
    assert table.source
    try:
        grid = _grid(table)
        series = _choose(_all_series(grid), column)
        from_cbs = any(folded(cell) in _AXIS_NAMES[:3] for row in grid[:20] for cell in row)
        rates = _rates(series, from_cbs)
    except InputError as error:
        raise error.at(file=path) from None
    return rates, table.source


def _is_period(cell: str) -> bool:
    return bool(_YEAR.fullmatch(cell)) or _is_part_of_year(cell)


def _is_part_of_year(cell: str) -> bool:
    parts = words(cell[:60])
    return any(part[:4].isdigit() for part in parts) and any(
        part in MONTHS or _PART_OF_YEAR.fullmatch(part) for part in parts
    )


def _has_years(cells: Sequence[str]) -> float:
    """The table starts at the first row with a period; the rows above it hold the names."""
    return sum(map(bool, cells)) > 1 and any(map(_is_period, cells))


def _grid(table: Table) -> list[list[str]]:
    if len(table) * len(table.columns) > _MAX_CELLS:
        raise InputError(
            Text(
                "a series file may have {most} cells. Keep only the years.",
                most=number(_MAX_CELLS),
            )
        )
    if len(table.overlong):
        raise InputError(
            Text("this line has more cells than those above."),
            line=int(table.lines[table.overlong[0]]),
        )
    body = zip(*(column.text.to_pylist() for column in table.columns), strict=True)
    named = [cells for cells in table.above.values() if any(cells[1:])]
    if table.separator == "," and named and len(named[-1]) < len(table.columns):
        raise InputError(
            Text(
                "this line has more cells than the header. Beside commas, write a decimal comma"
                ' between quotes: "2,5%".'
            ),
            line=table.header_line,
        )
    return [*named, table.header, *map(list, body)]


def _all_series(grid: list[list[str]]) -> list[_Series]:
    turned = [list(cells) for cells in zip_longest(*grid, fillvalue="")]
    grid = [list(cells) for cells in zip(*turned, strict=True)]
    # The periods run down a column, or along a row: then the rows are the series.
    _, axis, lines = max(
        (
            (sum(map(_is_period, line)), at, lines)
            for lines in (turned, grid)
            for at, line in enumerate(lines)
        ),
        key=lambda candidate: candidate[0],
    )
    periods = lines[axis]
    years = {at: int(m[1]) for at, cell in enumerate(periods) if (m := _YEAR.fullmatch(cell))}
    if not years:
        raise InputError(
            Text(
                "found no years. Expected a column of years (2024, not 2.024) beside a column of"
                " rates, or a StatLine download that includes whole years."
            )
        )
    start = next(at for at, cell in enumerate(periods) if _is_period(cell))
    found = []
    for line in lines[axis + 1 :] + lines[:axis]:
        if line is turned[0] and are_row_numbers(" ".join(line[:start]), line[start:]):
            continue
        cells = [(year, line[at]) for at, year in years.items()]
        titles = [cell for cell in line[:start] if cell and folded(cell) not in _AXIS_NAMES]
        if not any(_is_figure(cell) for _, cell in cells) or titles == ["ID"]:
            continue
        for at, cell in enumerate(line):
            if _is_figure(cell) and not _is_period(periods[at]):
                raise InputError(
                    Text(
                        "expected a year beside {cell}, found {period}.",
                        cell=quoted(cell),
                        period=quoted(periods[at]),
                    )
                )
        found.append(_Series(titles, cells))
    if not found:
        raise InputError(Text("found years, but no rates beside them."))
    return found


def _is_figure(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+−–(']?\s*[.,]?\d[\d.,]*(e-?\d+)?\s*[-%)*\s]*", cell, re.I))


def _choose(every: list[_Series], column: str | None) -> _Series:
    if column is not None:
        matches = [series for series in every if series.is_called(folded(column).rstrip("%"))]
        if not matches:
            names = (series.name for series in every)
            raise InputError(
                Text(
                    "there is no series {column}. {hint}",
                    column=quoted(column),
                    hint=suggestion(column, names),
                )
            )
    else:
        matches = [series for series in every if series.is_called(*_HEADLINE)] or every
    if len(matches) > 1:
        raise InputError(
            Text(
                "the file has several series: {matches}. Choose one.",
                matches=listing(quoted(s.name, 100) for s in matches),
            ),
            [
                Answer(
                    Text("Use the series {name}", name=quoted(each.name, 100)),
                    {"column": each.name},
                )
                for each in matches[:MOST_OFFERED]
            ],
        )
    return matches[0]


def _rates(series: _Series, from_cbs: bool) -> dict[int, float]:
    cells = sorted(set(series.cells))
    filled = [at for at, (_, cell) in enumerate(cells) if cell not in _NO_FIGURE]
    cells = cells[filled[0] : filled[-1] + 1]
    for (year, cell), (next_year, next_cell) in pairwise(cells):
        if year == next_year:
            raise InputError(
                Text(
                    "{year} occurs twice, with {cell} and {next_cell}. Keep one series.",
                    year=year,
                    cell=quoted(cell),
                    next_cell=quoted(next_cell),
                )
            )
        if next_year > year + 1 and (from_cbs or series.is_index):
            raise InputError(Text("{year} is missing. Download every year.", year=year + 1))
    # No rate runs into the thousands, so a comma is always a decimal mark.
    texts = [cell.rstrip("* ").replace(",", ".") for _, cell in cells]
    found = parse_numbers(Column.of(texts), ".", units=("%",))
    for (year, cell), is_bad in zip(cells, found.bad | found.blank | found.dash, strict=True):
        if is_bad:
            raise InputError(
                Text("{year}: expected a rate, found {cell}.", year=year, cell=quoted(cell))
            )
    figures = dict(zip((year for year, _ in cells), found.values.tolist(), strict=True))
    if series.is_index:
        if len(figures) < 2 or min(figures.values()) <= 0:
            raise InputError(Text("a price index needs two years or more, each above 0."))
        rates = {year: figures[year] / figures[before] - 1 for before, year in pairwise(figures)}
    else:
        bare = {y: figures[y] for y, unit in zip(figures, found.unit, strict=True) if unit < 0}
        in_percent = _bare_are_percent(series, bare, from_cbs)
        rates = {
            year: figure if year in bare and not in_percent else round(figure / 100, 15)
            for year, figure in figures.items()
        }
    for year, rate in rates.items():
        if not limits.MIN_RATE <= rate < 1 or year > limits.LAST_YEAR:
            raise InputError(
                Text(
                    "{year}: expected a rate from {least} to below 100%, found {rate}. A price"
                    ' index needs its base in the header, as "CPI (2015 = 100)".',
                    year=year,
                    least=percent(limits.MIN_RATE, 0),
                    rate=percent(rate, 1),
                )
            )
    return rates


def _bare_are_percent(series: _Series, bare: dict[int, float], from_cbs: bool) -> bool:
    """Whether the figures without a percent sign are percentages. Refuses when that is unclear."""
    if not bare:
        return False
    year, largest = max(bare.items(), key=lambda item: abs(item[1]))
    is_small = abs(largest) < _LARGEST_BARE_FRACTION
    name = " ".join(words(series.name))
    if re.search(r"\b(fracti(e|on)|perunage)\b", name):
        return False
    says_percent = re.search(r"%|\b(procent|per ?cent|pct)", name)
    if from_cbs and (says_percent or re.search("mutatie|change", name)):
        return True
    # A workbook stores a cell that shows 2.1% as 0.021, also under a header that says "%".
    if bool(says_percent) != is_small or largest == 0:
        return bool(says_percent)
    remedy = (
        Text(
            'Put "fraction" in the header for fractions; write percentages as text, such as "0.1%".'
        )
        if says_percent
        else Text('Put "%" or "fraction" in the header, or "2015 = 100" for a price index.')
    )
    raise InputError(
        Text(
            "{year}: {figure} is ambiguous: {figure}% as a percentage, or {hundredfold}% as a"
            " fraction. {remedy}",
            year=year,
            figure=largest,
            hundredfold=100 * largest,
            remedy=remedy,
        )
    )
