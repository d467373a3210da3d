"""Finding the cells and the rows that occur more than once, among a million."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from valuation.reading.cells.column import Column, Positions

_BLOCK_ROWS = 1 << 15
_BYTES_COMPARED = 64
_LARGE_ODD = 0x9E3779B97F4A7C15


def fingerprints(texts: pa.Array) -> NDArray[np.uint64]:
    """Equal for equal texts, and seldom otherwise.

    Sorting these spares a million rows over a tenth of their valuation, against Arrow's
    `dictionary_encode`. A match may be by chance, so compare the texts that match.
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


def shared(keys: NDArray[np.uint64]) -> Positions:
    """The positions of the keys that occur more than once."""
    ordered = np.sort(keys)
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]
    if not len(repeated):
        return np.zeros(0, np.int64)
    return np.flatnonzero(np.asarray(pc.is_in(pa.array(keys), pa.array(repeated))))


def copies_among(columns: Sequence[Column], rows: Positions) -> tuple[Positions, Positions]:
    """Among these rows, the positions of those equal to an earlier one, and of that one."""
    if not len(rows):
        return rows, rows
    cells = [column.take(rows).text for column in columns]
    codes = np.asarray(pc.binary_join_element_wise(*cells, "\0").dictionary_encode().indices)
    # Codes are given out in order of first appearance.
    is_first = np.diff(np.maximum.accumulate(codes), prepend=-1) > 0
    copies = np.flatnonzero(~is_first)
    return copies, np.flatnonzero(is_first)[codes[copies]]
