"""Rows held against each other: an asset that stands beside the parts that add up to it."""

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from valuation.base.messages import Text
from valuation.importers.register.assets import Assets
from valuation.reading.cells.column import Positions

MOST_COMPARED = 100_000


def ask_about_parents(assets: Assets) -> None:
    rows = np.flatnonzero(assets.counted & (assets.euros > 0) & assets.kind.among("investment"))[
        :MOST_COMPARED
    ]
    if len(rows) < 3:
        return
    found = np.zeros(len(assets.euros), bool)
    found[rows[_by_place(assets, rows) | _by_id(assets, rows)]] = True
    if found.any():
        which, at_stake = assets.checks.stake(found, assets.euros)
        sentence = Text(
            "The amount on {which} is the sum of other rows, which seem to be its parts. Both the"
            " whole and the parts are valued.",
            which=which,
        )
        assets.checks.ask(
            sentence, about="parts", euros=at_stake, answers=assets.leaving_out(found)
        )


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
    links += [pc.replace_substring_regex(ids, r"[-.,/ _]\w{1,4}$|[A-Za-z]$", "")]
    for link in links:
        parent = np.asarray(pc.index_in(link, ids).fill_null(-1))
        is_part = (
            (parent >= 0) & (parent != np.arange(len(rows))) & ~assets.column["id"].blank[rows]
        )
        parts = pd.Series(amounts[is_part]).groupby(parent[is_part]).agg(["sum", "size"])
        at = parts.index.to_numpy()
        found[at[(np.abs(parts["sum"] - amounts[at]) <= assets.unit) & (parts["size"] > 1)]] = True
    return found
