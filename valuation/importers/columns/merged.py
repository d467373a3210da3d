"""Cells that hold for their neighbours too: merged ones, and names that are written only once."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from valuation.reading.cells.column import Column, Mask
from valuation.reading.table import Table


def unmerged(table: Table, amounts: Collection[int]) -> tuple[Table, Mask]:
    """Every row of a merged cell gets its text, but an amount counts once: the others get 0.

    Also gives the rows that got such a 0.
    """
    sources: dict[int, np.ndarray] = {}
    for merged in table.merged:
        at = merged.first_column
        if table.header_line < merged.first_line < merged.last_line and at < len(table.columns):
            first = np.searchsorted(table.lines, merged.first_line)
            end = np.searchsorted(table.lines, merged.last_line, "right")
            if at not in sources:
                sources[at] = np.arange(len(table))
            sources[at][first:end] = first
    columns, sharing = list(table.columns), np.zeros(len(table), bool)
    for at, source in sources.items():
        if at in amounts:
            covered = (source != np.arange(len(table))) & ~columns[at].blank[source]
            columns[at] = replace(columns[at], raw=pc.if_else(covered, "0", columns[at].raw))
            sharing |= covered
        else:
            columns[at] = columns[at].take(source)
    return replace(table, columns=tuple(columns)) if sources else table, sharing


def groups_over(cells: list[str], table: Table, line: int) -> list[str]:
    """Each column's group: as far as it is merged, or in a text file up to the next name."""
    spans = {m.first_column: m.last_column for m in table.merged if m.first_line == line}
    groups, name, last = [], "", -1
    for at, cell in enumerate(cells):
        if cell:
            name, last = cell, spans.get(at, at if spans else len(cells))
        groups.append(name if at <= last else "")
    return groups


def carried_down(column: Column, rows: Mask) -> Column:
    """Among these rows, a blank cell takes the nearest filled one above it."""
    own = np.arange(len(column))
    last = np.maximum.accumulate(np.where(~column.blank & rows, own, -1))
    return column.take(np.where(rows & (last >= 0), last, own))
