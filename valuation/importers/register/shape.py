"""Undoing a sheet's looks: headers of two rows, merged cells, and names written only once."""

import re
from dataclasses import replace

from valuation.base.words import folded
from valuation.importers.columns.merged import groups_over
from valuation.importers.columns.units import is_only_unit
from valuation.importers.register.headers import understand
from valuation.reading.cells.column import Column
from valuation.reading.cells.dates import parse_years
from valuation.reading.cells.numbers import parse_numbers
from valuation.reading.table import Table

_NOT_THE_ORIGINAL = re.compile(
    r"rest|remaining|boekwaarde|bookvalue|cumulatie|accumulated|fiscaal|fiscale"
)


def with_full_headers(table: Table) -> tuple[Table, list[list[str]]]:
    """The table with its header's rows joined, and those from the header's line on as written."""
    names, written = table.header, [table.header]
    over = table.above.get(table.header_line - 1, [])[: len(names)]
    if sum(map(bool, over)) > 1 or (any(over) and not over[0]):
        over += [""] * (len(names) - len(over))
        groups = groups_over(over, table, table.header_line - 1)
        names = [_under_group(*each) for each in zip(over, groups, names, strict=True)]
    while len(written) <= min(len(table), 2):
        under = table.row(len(written) - 1)
        if any(map(folded, under)) and all(map(is_only_unit, under)):
            names = [f"{name} {unit}".strip() for name, unit in zip(names, under, strict=True)]
        elif len(written) == 1 and (joined := _with_second_row(table, names, under)):
            names = joined
        else:
            break
        written.append(under)
    if names != table.header:
        columns = (replace(c, name=name) for c, name in zip(table.columns, names, strict=True))
        table = replace(table, columns=tuple(columns))
    return table, written


def _under_group(over: str, group: str, name: str) -> str:
    """A header with what stands above it, where that adds to its meaning."""
    if over and (_NOT_THE_ORIGINAL.match(folded(over)) or is_only_unit(over)):
        return f"{over} {name}".strip()
    if not name or over.endswith("-") or (over and not re.search(r"[^\W\d]", name) and "%" in name):
        return f"{over} {name}".strip()
    own, joined = understand(name).field, understand(f"{group} {name}").field
    if group and (
        (joined and joined != own) or (not own and understand(group).field and over == "")
    ):
        return f"{group} {name}"
    return name


def _with_second_row(table: Table, names: list[str], under: list[str]) -> list[str] | None:
    """The joined headers, if the row under the header is more of it."""
    filled = Column.of([cell for cell in under if cell])
    is_figure = ~parse_numbers(filled).bad & (parse_years(filled).values == 0)
    if len(filled) < 2 or is_figure.any():
        return None
    groups = groups_over(names, table, table.header_line)
    joined = [
        f"{group} {cell.removesuffix(' 00:00:00')}".strip() if cell else name
        for group, name, cell in zip(groups, names, under, strict=True)
    ]
    joined = [
        cell if not name and not understand(both).field and _stands_alone(cell) else both
        for both, name, cell in zip(joined, names, under, strict=True)
    ]
    before, after = ({understand(name).field for name in each} - {None} for each in (names, joined))
    keeps_the_year = "year" in after or "year" not in before
    return joined if after - before and keeps_the_year else None


def _stands_alone(name: str) -> bool:
    return understand(name).is_sure or name == "%"
