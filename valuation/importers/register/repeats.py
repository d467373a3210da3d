"""Warnings about repeated ids and duplicate rows. Both are valued: ten alike may well be ten."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from valuation.base.messages import Text, euros, joined, listing, number, quoted
from valuation.finance.arrays import Floats
from valuation.importers.register.checks import Checks
from valuation.reading.cells.column import Column, Positions
from valuation.reading.table import Table

_SHOWN = 5
_BLOCK_ROWS = 1 << 15
_BYTES_COMPARED = 64
_LARGE_ODD = 0x9E3779B97F4A7C15


def repeat_warnings(checks: Checks, ids: Column | None, assets: Positions, amounts: Floats) -> None:
    table = checks.table
    if ids is not None and len(assets := assets[_shared(_fingerprints(ids.take(assets).text))]):
        checks.warnings.extend(_repeated_ids(ids.take(assets), table.lines[assets]))
    assets = assets[_shared(amounts[assets].view(np.uint64))]
    copies, originals = (assets[each] for each in _copies(table, assets))
    if len(copies):
        lines, total = table.lines, float(amounts[copies].sum())
        pairs = [
            Text("line {line} repeats line {original}", line=line, original=original)
            for line, original in zip(lines[copies[: _SHOWN + 1]], lines[originals], strict=False)
        ]
        sentence = Text(
            "Exact duplicate rows ({count}, together {total}): {pairs}. Every row counts.",
            count=number(len(copies)),
            total=euros(total, 2),
            pairs=listing(pairs, _SHOWN),
        )
        offered = checks.leaving_out(np.isin(np.arange(len(table)), copies))
        checks.ask(sentence, about="duplicate rows", euros=total, answers=offered)


def _fingerprints(texts: pa.Array) -> NDArray[np.uint64]:
    """Equal for equal texts, and seldom otherwise.

    Sorting these spares a million rows over a tenth of their valuation, against Arrow's
    `dictionary_encode`. A chance match does no harm: `_repeated_ids` compares the texts.
    """
    offsets = np.frombuffer(texts.buffers()[1], np.int32, len(texts) + 1, 4 * texts.offset)
    data = bytes(memoryview(texts.buffers()[2] or b"")[: offsets[-1]]) + bytes(_BYTES_COMPARED)
    eight_from = np.ndarray(len(data) - 7, "<u8", data, strides=1)
    first_bytes = np.array([256**count - 1 for count in range(9)], np.uint64)
    prints = np.zeros(len(texts), np.uint64)
    for at in range(0, len(texts), _BLOCK_ROWS):
        block, bounds = prints[at : at + _BLOCK_ROWS], offsets[at : at + _BLOCK_ROWS + 1]
        lengths = np.diff(bounds)
        for skip in range(0, min(lengths.max(), _BYTES_COMPARED), 8):
            part = eight_from[bounds[:-1] + skip] & first_bytes[(lengths - skip).clip(0, 8)]
            block += (part ^ (part >> 29)) * np.uint64(pow(_LARGE_ODD, skip + 1, 2**64))
    return prints


def _shared(keys: NDArray[np.uint64]) -> Positions:
    """The positions of the keys that occur more than once."""
    ordered = np.sort(keys)
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]
    if not len(repeated):
        return np.zeros(0, np.int64)
    return np.flatnonzero(np.asarray(pc.is_in(pa.array(keys), pa.array(repeated))))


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
