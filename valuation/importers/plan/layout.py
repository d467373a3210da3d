"""A plan's table under its full headers, with what each column holds."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from valuation.base.errors import InputError
from valuation.base.findings import MOST_OFFERED
from valuation.base.messages import Text, listing, number, quoted
from valuation.base.words import folded
from valuation.importers.columns.merged import unmerged
from valuation.importers.columns.names import name_of
from valuation.importers.columns.rules import Rule
from valuation.importers.columns.units import is_only_unit
from valuation.importers.plan import answers, by_figures, by_words
from valuation.importers.plan.columns import COSTS, Columns
from valuation.importers.plan.model import Given
from valuation.importers.plan.words import header_score, is_total, understand
from valuation.reading.cells.column import Column
from valuation.reading.table import Table
from valuation.settings.plan import PlanSettings

MAX_ROWS = 20_000
MAX_CELLS = 2_000_000
MONEY = ("cost", "unit_price", "total", "yearly_cost", "backlog")
# From sure to proposed. The last two explain what is not read; any other figures are asked about.
RULES: list[Rule[Columns]] = [
    Rule(Text("Setting"), by_words.by_settings),
    Rule(Text("Whole header"), by_words.year_headers),
    Rule(Text("Whole header"), by_words.whole_headers),
    Rule(Text("Setting"), by_words.left_unread),
    Rule(Text("Words in the cells"), by_words.units_of_time),
    Rule(Text("Words in the cells"), by_words.words_in_cells),
    Rule(Text("Words in the header"), by_words.words_on_work),
    Rule(Text("Arithmetic"), by_figures.sums),
    Rule(Text("Arithmetic"), by_figures.products),
    Rule(Text("Arithmetic"), by_figures.against_the_years),
    Rule(Text("Words in the header"), by_words.words_on_money),
    Rule(Text("Proposal"), by_figures.best_fit),
    Rule(Text("Arithmetic"), by_figures.derived),
    Rule(Text("Words in the header"), by_figures.harmless),
]


@dataclass(frozen=True)
class PlanLayout:
    """`fields` and `years` give positions among the table's columns.

    `is_one_of_several` is whether other sheets are read with it.
    """

    table: Table
    fields: dict[str, int]
    years: dict[int, int]
    header_rows: list[list[str]]
    columns: Columns
    settings: PlanSettings
    given: Given
    is_one_of_several: bool = False

    @cached_property
    def _empty(self) -> Column:
        return Column.of([""] * len(self.table))

    def column(self, field: str) -> Column:
        """A field's column, or an empty one."""
        return self.table.columns[self.fields[field]] if field in self.fields else self._empty

    def name(self, field: str) -> str:
        return name_of(self.columns.fields[field], self.table)

    def line(self, row: int) -> str:
        return answers.line_name(self.table.lines[row], self.table.sheet, self.is_one_of_several)


def find_layout(table: Table, settings: PlanSettings, given: Given) -> PlanLayout:
    if len(table) > MAX_ROWS or len(table) * len(table.columns) > MAX_CELLS:
        raise InputError(
            Text(
                "a plan may have {rows} rows and {cells} cells at most.",
                rows=number(MAX_ROWS),
                cells=number(MAX_CELLS),
            ),
            **table.where,
        )
    if not len(table):
        raise InputError(Text("the plan has no line with work."), **table.where)
    table, header_rows = as_it_is_read(table, settings, given)
    columns = Columns(table, settings, given, len(header_rows) - 1)
    columns.apply(RULES, columns)
    if not columns.is_readable:
        field = "first_year" if columns.fields.keys() & COSTS else "cost"
        free = [each for each in columns.open if each.content in ("numbers", "dates")]
        raise InputError(
            Text(
                "a plan needs a cost and a first year, or a column for each year. Its"
                " headers are {headers}.",
                headers=listing(map(quoted, filter(None, table.header)), 20),
            ),
            [answers.read_as(field, name_of(each, table)) for each in free[:MOST_OFFERED]],
            **table.where,
        )
    fields = {field: column.at for field, column in columns.fields.items()}
    years = {year: column.at for year, column in sorted(columns.years.items())}
    amounts = {
        at for at, each in columns.made.items() if each.field in (*MONEY, "years", "quantity")
    }
    table = unmerged(table, amounts - {fields.get("unit_price")})[0]
    return PlanLayout(table, fields, years, header_rows, columns, settings, given)


def as_it_is_read(
    table: Table, settings: PlanSettings, given: Given
) -> tuple[Table, list[list[str]]]:
    """Give the table whose columns and lines the settings name, and its header as written."""
    table, header_rows = _with_full_headers(table)
    return _with_years_in_place(table, settings, given), header_rows


def _with_years_in_place(table: Table, settings: PlanSettings, given: Given) -> Table:
    """Turn a table whose years run down beside the work, or give years in headings a column."""
    headers = [understand(name) for name in table.header]
    fields = {header.field for header in headers} | settings.columns.keys()
    if any(header.year for header in headers) or {"first_year", "cost"} <= fields:
        return table
    rows = [list(row) for row in zip(*(c.text.to_pylist() for c in table.columns), strict=True)]
    years = [understand(row[0][:20]).year for row in rows]
    run = [year for year in years if year]
    is_alone = [None if any(row[1:]) else year for year, row in zip(years, rows, strict=True)]
    if any(is_alone) and not fields & {"first_year", "cycle"}:
        cells, above = [], ""
        for row, year in zip(rows, is_alone, strict=True):
            above = str(year) if year else above
            cells.append(above if any(row[1:]) and not any(map(is_total, row[:2])) else "")
        return replace(table, columns=(*table.columns, Column.of(cells, Text("Year"))))
    is_work = len(headers) > 2 and fields <= {None, "first_year", "total"}
    is_work = is_work and not given.accepts(*table.header)
    is_work = is_work and not any(c[:1].isalpha() for row in rows for c in row[1:])
    if is_work and len(run) > 2 and run == list(range(run[0], run[0] + len(run))):
        turned = [Column.of(table.header[1:]), *(Column.of(row[1:], row[0]) for row in rows)]
        lines = np.arange(2, len(headers) + 1)
        kept = {name: getattr(table, name) for name in ("above", "sheet", "findings", "source")}
        return Table(table.name, tuple(turned), lines, **kept)
    return table


def _with_full_headers(table: Table) -> tuple[Table, list[list[str]]]:
    """Join the row above or under the header to it, where that makes a better header."""
    names, written = table.header, [table.header]
    over = (table.above.get(table.header_line - 1, []) + [""] * len(names))[: len(names)]
    if sum(map(bool, over)) > 1:
        joined = list(map(_joined, over, names))
        names = joined if _score(joined) > _score(names) else names
    for row in range(min(len(table), 2)):
        under = table.row(row)
        joined = list(map(_joined, names, under))
        has_figures = any(c[:1].isdigit() and not understand(c).year for c in under)
        if any(map(folded, under)) and all(map(is_only_unit, under)):
            joined = [f"{name} {unit}".strip() for name, unit in zip(names, under, strict=True)]
        elif has_figures or _score(joined) <= _score(names):
            break
        names = joined
        written.append(under)
    if names != table.header:
        # A group's header, such as "Kosten x € 1.000" over the years, is a note on all of them.
        table = replace(table, above=table.above | {table.header_line: table.header})
    columns = (replace(c, name=name) for c, name in zip(table.columns, names, strict=True))
    return replace(table, columns=tuple(columns)), written


def _score(names: list[str]) -> float:
    """Only whole headers count: joining two rows always gives more words."""
    known = [name for name in names if any(understand(name)[:3:2])]
    return header_score([*known, "0"], {})


def _joined(over: str, under: str) -> str:
    both = f"{over} {under}".strip()
    if understand(under).year:
        return under
    return next((n for n in (both, under, over) if understand(n).field), both)
