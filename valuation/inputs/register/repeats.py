"""Warnings about repeated ids and duplicate rows. Both are valued: ten alike may well be ten."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from valuation.finance.arrays import Floats
from valuation.messages import Text, euros, joined, listing, number, quoted
from valuation.questions import ask
from valuation.reading.column import Column, Positions
from valuation.reading.table import Table

_SHOWN = 5


def repeat_warnings(
    table: Table, ids: Column | None, assets: Positions, amounts: Floats
) -> list[Text]:
    """`ids` and `amounts` are those of the rows in `assets`."""
    warnings = []
    if ids is None:
        suspects = _shared(pa.array(amounts))
    else:
        suspects = _shared(ids.text)
        if len(suspects):
            warnings += _repeated_ids(ids.take(suspects), table.lines[assets[suspects]])
            suspects = suspects[_shared(pa.array(amounts[suspects]))]
    copies, originals = _copies(table, assets[suspects])
    if len(copies):
        lines = table.lines[assets[suspects]]
        total = float(amounts[suspects[copies]].sum())
        warnings.append(_about_copies(lines[copies], lines[originals], total))
    return warnings


def _shared(values: pa.Array) -> Positions:
    """The positions of the values that occur more than once."""
    codes = np.asarray(values.dictionary_encode().indices)
    return np.flatnonzero(np.bincount(codes)[codes] > 1)


def _repeated_ids(ids: Column, lines: Positions) -> list[Text]:
    codes = np.asarray(ids.text.dictionary_encode().indices)
    counts = np.bincount(codes)
    counts[codes[ids.blank]] = 0
    repeated = np.flatnonzero(counts > 1)
    groups = [np.flatnonzero(codes == code) for code in repeated[:_SHOWN]]
    examples = [(ids[rows[0]], lines[rows[:4]]) for rows in groups]
    return [_about_ids(len(repeated), examples)] if examples else []


def _copies(table: Table, rows: Positions) -> tuple[Positions, Positions]:
    """Among these rows, the positions of those equal to an earlier one, and of that one."""
    if not len(rows):
        return rows, rows
    cells = [column.take(rows).text for column in table.columns]
    codes = np.asarray(pc.binary_join_element_wise(*cells, "\0").dictionary_encode().indices)
    # Codes are given out in order of first appearance.
    is_first = np.diff(np.maximum.accumulate(codes), prepend=-1) > 0
    copies = np.flatnonzero(~is_first)
    return copies, np.flatnonzero(is_first)[codes[copies]]


def _about_ids(count: int, examples: list[tuple[str, Positions]]) -> Text:
    named = [
        Text("{name} (lines {lines})", name=quoted(name), lines=listing(lines, 3))
        for name, lines in examples
    ]
    shown = joined([*named, "..." if count > len(examples) else None], ", ")
    return Text("Repeated ids ({count}): {ids}. Every row counts.", count=number(count), ids=shown)


def _about_copies(lines: Positions, originals: Positions, total: float) -> Text:
    pairs = [
        Text("line {line} repeats line {original}", line=line, original=original)
        for line, original in zip(lines[: _SHOWN + 1], originals, strict=False)
    ]
    sentence = Text(
        "Exact duplicate rows ({count}, together {total}): {pairs}. Every row counts.",
        count=number(len(lines)),
        total=euros(total, 2),
        pairs=listing(pairs, _SHOWN),
    )
    return ask(sentence, about="duplicate rows", euros=total)
