"""Warnings about repeated ids and duplicate rows. Both are valued: ten alike may well be ten."""

import numpy as np

from valuation.base.messages import Text, euros, joined, listing, number, quoted
from valuation.finance.arrays import Floats
from valuation.importers.register.checks import Checks
from valuation.reading.cells.column import Column, Positions
from valuation.reading.cells.repeats import copies_among, fingerprints, shared

_SHOWN = 5


def repeat_warnings(checks: Checks, ids: Column | None, assets: Positions, amounts: Floats) -> None:
    table = checks.table
    if ids is not None and len(assets := assets[shared(fingerprints(ids.take(assets).text))]):
        checks.warnings.extend(_repeated_ids(ids.take(assets), table.lines[assets]))
    assets = assets[shared(amounts[assets].view(np.uint64))]
    copies, originals = (assets[each] for each in copies_among(table.columns, assets))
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


def _repeated_ids(ids: Column, lines: Positions) -> list[Text]:
    codes = np.asarray(ids.text.dictionary_encode().indices)
    counts = np.bincount(codes)
    counts[codes[ids.blank]] = 0
    repeated = np.flatnonzero(counts > 1)
    groups = [np.flatnonzero(codes == code) for code in repeated[:_SHOWN]]
    examples = [(ids[rows[0]], lines[rows[:4]]) for rows in groups]
    return [_about_ids(len(repeated), examples)] if examples else []


def _about_ids(count: int, examples: list[tuple[str, Positions]]) -> Text:
    named = [
        Text("{name} (lines {lines})", name=quoted(name), lines=listing(lines, 3))
        for name, lines in examples
    ]
    shown = joined([*named, "..." if count > len(examples) else None], ", ")
    return Text("Repeated ids ({count}): {ids}. Every row counts.", count=number(count), ids=shown)
