"""Warnings about repeated ids and duplicate rows. Both are valued: ten alike may well be ten."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from valuation.inputs.register.values import Floats
from valuation.reading.column import Column, Mask, Positions
from valuation.reading.table import Table
from valuation.text import Text, euros, listing, number, quoted

_SHOWN = 5


def repeat_warnings(
    table: Table, ids: Column | None, assets: Positions, amounts: Floats
) -> list[Text]:
    """`ids` and `amounts` are those of the rows in `assets`."""
    warnings = []
    if ids is None:
        suspects = np.flatnonzero(_is_shared(amounts))
    elif _ascending(ids.text):
        return []
    else:
        encoded = ids.text.dictionary_encode()
        if len(encoded.dictionary) == len(ids):
            return []
        codes = np.asarray(encoded.indices)
        counts = np.bincount(codes)
        suspects = np.flatnonzero(counts[codes] > 1)
        counts[codes[ids.blank]] = 0
        if len(repeated := np.flatnonzero(counts > 1)):
            first = [(np.flatnonzero(codes == code), code) for code in repeated[:_SHOWN]]
            examples = [(ids[rows[0]], table.lines[assets[rows[:4]]]) for rows, _ in first]
            warnings.append(_about_ids(len(repeated), examples))
    copies, originals = _copies(table, assets[suspects])
    if len(copies):
        lines = table.lines[assets[suspects]]
        total = float(amounts[suspects[copies]].sum())
        warnings.append(_about_copies(lines[copies], lines[originals], total))
    return warnings


def _ascending(ids: pa.Array) -> bool:
    """Most exports are sorted by id, which proves them distinct far sooner than hashing does."""
    before, after = ids[:-1], ids[1:]
    rising = pc.less(before, after)
    if len(ids) < 2 or pc.all(rising).as_py():
        return True
    growth = np.diff(np.asarray(pc.binary_length(ids)))
    return bool(((growth > 0) | ((growth == 0) & np.asarray(rising))).all())


def _is_shared(amounts: Floats) -> Mask:
    encoded = np.asarray(pa.array(amounts).dictionary_encode().indices)
    return np.bincount(encoded).take(encoded) > 1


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
    more = ", ..." if count > len(examples) else ""
    en, nl = (
        ", ".join(f"{quoted(name)} ({word} {listing(lines, 3)})" for name, lines in examples) + more
        for word in ("lines", "regels")
    )
    return Text(
        f"Repeated ids ({number(count)}): {en}. Every row counts.",
        f"Herhaalde activanummers ({number(count, 0, 'nl')}): {nl}. Elke regel telt mee.",
    )


def _about_copies(lines: Positions, originals: Positions, total: float) -> Text:
    pairs = list(zip(lines[: _SHOWN + 1], originals, strict=False))
    en, nl = (
        listing((form.format(*pair) for pair in pairs), _SHOWN)
        for form in ("line {} repeats line {}", "regel {} herhaalt regel {}")
    )
    return Text(
        f"Exact duplicate rows ({number(len(lines))}, together {euros(total, 2)}): {en}."
        " Every row counts.",
        f"Dubbele regels ({number(len(lines), 0, 'nl')}, samen {euros(total, 2, 'nl')}): {nl}."
        " Elke regel telt mee.",
    )
