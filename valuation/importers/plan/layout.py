"""Which sheet holds the plan, and which of its columns holds what."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from valuation.base.errors import InputError, Place
from valuation.base.limits import FIRST_YEAR, LAST_YEAR
from valuation.base.messages import Text, listing, number, quoted, suggestion
from valuation.base.words import folded
from valuation.importers.columns.merged import unmerged
from valuation.importers.columns.units import is_only_unit
from valuation.importers.plan import answers
from valuation.importers.plan.words import header_score, understand
from valuation.reading.cells.column import Column
from valuation.reading.table import Table, several_sheets
from valuation.settings.index import setting
from valuation.settings.plan import PlanSettings

MAX_ROWS = 20_000
MAX_CELLS = 2_000_000
MONEY = ("cost", "unit_price", "total")


@dataclass(frozen=True)
class PlanLayout:
    """`fields` and `years` give positions among the table's columns."""

    table: Table
    fields: dict[str, int]
    years: dict[int, int]
    header_rows: list[list[str]]

    def column(self, field: str) -> Column:
        """A field's column, or an empty one."""
        if field in self.fields:
            return self.table.columns[self.fields[field]]
        return Column.of([""] * len(self.table))


def choose_sheet(tables: Sequence[Table]) -> Table:
    found = [table for table in tables if table.score >= 1]
    found = [table for table in found if not table.hidden] or found
    if len(found) > 1:
        names = [table.sheet or "" for table in found]
        raise several_sheets(names, f"{answers.TABLE}.sheet").at(file=found[0].name)
    return found[0] if found else max(tables, key=lambda table: table.score)


def find_layout(table: Table, settings: PlanSettings) -> PlanLayout:
    if len(table) > MAX_ROWS or len(table) * len(table.columns) > MAX_CELLS:
        raise InputError(
            Text(
                "a plan may have {rows} rows and {cells} cells at most.",
                rows=number(MAX_ROWS),
                cells=number(MAX_CELLS),
            ),
            **table.where,
        )
    table, header_rows = _with_full_headers(table)
    fields = {f: named(table, name) for f, name in settings.columns.items() if name}
    years: dict[int, int] = {}
    headers = [understand(name) for name in table.header]
    for at, header in sorted(enumerate(headers), key=lambda each: each[1].rank):
        if at in fields.values():
            continue
        if header.year:
            if header.year in years or not FIRST_YEAR <= header.year <= LAST_YEAR:
                raise InputError(
                    Text(
                        "expected one column for each year, from {first} to {last}.",
                        first=FIRST_YEAR,
                        last=LAST_YEAR,
                    ),
                    **table.where | Place(line=table.header_line, column=table.header[at]),
                )
            years[header.year] = at
        elif header.field and header.field not in settings.columns:
            fields.setdefault(header.field, at)
    if not years and not (fields.keys() & MONEY and fields.keys() & {"first_year", "cycle"}):
        raise InputError(
            Text(
                "a plan needs a cost and a first year, or a column for each year. Its"
                " headers are {headers}. Say in {key} which is the cost and which the"
                " first year.",
                headers=listing(map(quoted, filter(None, table.header)), 20),
                key=setting("maintenance.plan_settings.columns"),
            ),
            **table.where,
        )
    if not fields.keys() & {"description", "element"}:
        taken = {*fields.values(), *years.values()}
        free = [at for at, c in enumerate(table.columns) if at not in taken and _holds_words(c)]
        fields |= {"description": free[0]} if free else {}
    amounts = [*years.values(), *(fields[f] for f in ("cost", "total", "quantity") if f in fields)]
    return PlanLayout(unmerged(table, amounts)[0], fields, dict(sorted(years.items())), header_rows)


def named(table: Table, name: str) -> int:
    found = [at for at, header in enumerate(table.header) if folded(header) == folded(name)]
    if len(found) != 1:
        raise InputError(
            Text(
                "the plan's settings name column {name}, which must occur once. {hint}",
                name=quoted(name),
                hint=suggestion(name, filter(None, table.header)),
            ),
            **table.where,
        )
    return found[0]


def _holds_words(column: Column) -> bool:
    return any(text[:3].isalpha() for text in column.distinct[0])


def _with_full_headers(table: Table) -> tuple[Table, list[list[str]]]:
    """Join the row above or under the header to it, where that makes a better header."""
    names, written = table.header, [table.header]
    over = (table.above.get(table.header_line - 1, []) + [""] * len(names))[: len(names)]
    if sum(map(bool, over)) > 1:
        joined = list(map(_joined, over, names))
        names = joined if header_score(joined, {}) > header_score(names, {}) else names
    for row in range(min(len(table), 2)):
        under = table.row(row)
        joined = list(map(_joined, names, under))
        has_figures = any(c[:1].isdigit() and not understand(c).year for c in under)
        if any(map(folded, under)) and all(map(is_only_unit, under)):
            joined = [f"{name} {unit}".strip() for name, unit in zip(names, under, strict=True)]
        elif has_figures or header_score(joined, {}) <= header_score(names, {}):
            break
        names = joined
        written.append(under)
    if names != table.header:
        # A group's header, such as "Kosten x € 1.000" over the years, is a note on all of them.
        table = replace(table, above=table.above | {table.header_line: table.header})
    columns = (replace(c, name=name) for c, name in zip(table.columns, names, strict=True))
    return replace(table, columns=tuple(columns)), written


def _joined(over: str, under: str) -> str:
    both = f"{over} {under}".strip()
    if understand(under).year:
        return under
    return next((n for n in (both, under, over) if understand(n).field), both)
