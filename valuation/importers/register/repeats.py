"""Rows held against each other: repeated ids, duplicates, and an asset beside its own parts.

All are valued: ten alike may well be ten.
"""

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from valuation.base.messages import Text, euros, joined, listing, number, quoted
from valuation.finance.arrays import Floats
from valuation.importers.register.assets import Assets
from valuation.importers.register.checks import Checks
from valuation.reading.cells.column import Column, Positions, holding
from valuation.reading.cells.repeats import copies_among, fingerprints, shared

_SHOWN = 5
_MOST_COMPARED = 100_000
_EXTENSION = r"[-.,/ _]\w{1,4}$|[A-Za-z]$"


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
        checks.ask(sentence, "duplicate rows", total, offered)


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


def ask_about_parents(assets: Assets) -> None:
    rows = np.flatnonzero(assets.counted & (assets.euros > 0) & assets.invested)[:_MOST_COMPARED]
    if len(rows) < 3:
        return
    found = np.zeros(len(assets.euros), bool)
    found[rows[_by_place(assets, rows) | _by_id(assets, rows)]] = True
    if found.any():
        which, at_stake = assets.stake(found)
        sentence = Text(
            "The amount on {which} is the sum of other rows, which seem to be its parts. Both the"
            " whole and the parts are valued.",
            which=which,
        )
        assets.checks.ask(sentence, "parts", at_stake, assets.leaving_out(found))


def _by_place(assets: Assets, rows: Positions) -> np.ndarray:
    """Find the rows that sum those right under or above them. Round amounts do so by chance."""
    found = np.zeros(len(rows), bool)
    jobs = assets.year[rows] + 10_000 * assets.category.merged().codes[rows].astype(np.int64)
    for way in (slice(None), slice(None, None, -1)):
        cents, job = np.round(assets.euros[rows] * 100)[way], jobs[way]
        running, own = cents.cumsum(), np.arange(len(rows))
        last = np.searchsorted(running, running + cents).clip(max=len(rows) - 1)
        is_a_sum = (running[last] == running + cents) & (last > own + 1) & (cents % 100_000 > 0)
        is_one_job = (job == job[last]) & (job == np.roll(job, -1))
        # Nor are equal rows the parts of one that happens to be a multiple of them.
        found[way] |= is_a_sum & is_one_job & (cents % cents[last].clip(1) > 0)
    return found


def _by_id(assets: Assets, rows: Positions) -> np.ndarray:
    """Find the rows that sum those whose id extends theirs, or that name it in another column."""
    found = np.zeros(len(rows), bool)
    if "id" not in assets.column:
        return found
    ids, amounts = assets.column["id"].take(rows).text, assets.euros[rows]
    others = [each for each in assets.decisions.open if assets.has_ids(each.examples)]
    links = [each.column.take(rows).text for each in others]
    # Searching is much faster than replacing, and most registers have no such ids.
    is_extended = holding(Column("", ids), _EXTENSION).any()
    links.append(pc.replace_substring_regex(ids, _EXTENSION, "") if is_extended else ids)
    for link in links:
        parent = np.asarray(pc.index_in(link, ids).fill_null(-1))
        is_part = (
            (parent >= 0) & (parent != np.arange(len(rows))) & ~assets.column["id"].blank[rows]
        )
        parts = pd.Series(amounts[is_part]).groupby(parent[is_part]).agg(["sum", "size"])
        at = parts.index.to_numpy()
        found[at[(np.abs(parts["sum"] - amounts[at]) <= assets.unit) & (parts["size"] > 1)]] = True
    return found
