"""Rows held against each other: totals, repeats, and an asset beside its own parts."""

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from valuation.base.errors import MOST_SHOWN
from valuation.base.messages import Text, euros, joined, listing, number, quoted
from valuation.finance.arrays import Floats
from valuation.importers.answers import ignore_totals
from valuation.importers.columns.totals import WIDEST_SPAN, Sums, sums_of_neighbours
from valuation.importers.register import skipped
from valuation.importers.register.assets import Assets
from valuation.importers.register.checks import Checks
from valuation.reading.cells.column import Column, Positions, holding
from valuation.reading.cells.repeats import copies_among, fingerprints, shared
from valuation.settings.categories import CONTRIBUTIONS

_SHOWN = 5
_MOST_COMPARED = 20_000
_EXTENSION = r"[-.,/ _]\w{1,4}$|[A-Za-z]$"


def repeat_warnings(checks: Checks, ids: Column | None, assets: Positions, amounts: Floats) -> None:
    """Warn of repeated ids and duplicate rows. Both are valued: ten alike may well be ten."""
    table = checks.table
    if ids is not None and len(assets := assets[shared(fingerprints(ids.take(assets).text))]):
        _warn_of_ids(checks, ids.take(assets), table.lines[assets])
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


def _warn_of_ids(checks: Checks, ids: Column, lines: Positions) -> None:
    codes = ids.codes
    counts = np.bincount(codes)
    counts[codes[ids.blank]] = 0
    repeated = np.flatnonzero(counts > 1)
    named = [
        Text("{name} (lines {lines})", name=quoted(ids[rows[0]]), lines=listing(lines[rows[:4]], 3))
        for rows in (np.flatnonzero(codes == code) for code in repeated[:_SHOWN])
    ]
    if named:
        count = number(len(repeated))
        shown = joined([*named, "..." if len(repeated) > _SHOWN else None], ", ")
        sentence = Text("Repeated ids ({count}): {ids}. Every row counts.", count=count, ids=shown)
        checks.warn(sentence)


def ask_about_parents(assets: Assets) -> None:
    rows = np.flatnonzero(assets.counted & (assets.euros > 0) & assets.invested)[:_MOST_COMPARED]
    if len(rows) < 3:
        return
    found = np.zeros(len(assets.euros), bool)
    jobs = assets.year[rows] + 10_000 * assets.category.merged().codes[rows].astype(np.int64)
    found[rows[sums_of_neighbours(assets.euros[rows], jobs) | _by_id(assets, rows)]] = True
    if found.any():
        which, at_stake = assets.stake(found)
        sentence = Text(
            "The amount on {which} is the sum of other rows, which seem to be its parts. Both the"
            " whole and the parts are valued.",
            which=which,
        )
        assets.checks.ask(sentence, "parts", at_stake, assets.leaving_out(found))


def _by_id(assets: Assets, rows: Positions) -> np.ndarray:
    """Find the rows that sum those whose id extends theirs, or that name it in another column."""
    found = np.zeros(len(rows), bool)
    if "id" not in assets.column:
        return found
    own, amounts = assets.column["id"].take(rows), assets.euros[rows]
    ids = own.text
    others = [each for each in assets.decisions.open if each.is_mostly_among(assets.column["id"])]
    links = [each.column.take(rows).text for each in others]
    # Searching is much faster than replacing, and most registers have no such ids.
    is_extended = holding(Column("", ids), _EXTENSION).any()
    links.append(pc.replace_substring_regex(ids, _EXTENSION, "") if is_extended else ids)
    for link in links:
        parent = np.asarray(pc.index_in(link, ids).fill_null(-1))
        is_part = (parent >= 0) & (parent != np.arange(len(rows))) & ~own.blank
        parts = pd.Series(amounts[is_part]).groupby(parent[is_part]).agg(["sum", "size"])
        at = parts.index.to_numpy()
        found[at[(np.abs(parts["sum"] - amounts[at]) <= assets.unit) & (parts["size"] > 1)]] = True
    return found


def check_totals(assets: Assets, amounts: Floats) -> None:
    """Give the totals that do not match their own role, and refuse them or warn.

    A file's totals also count the rows that are set aside, and may skip the hidden ones.
    They sum the `amounts` as the column has them, or with their signs: debit less credit.
    """
    checks, role, signed, wrong = assets.checks, assets.checks.role, assets.euros, []
    if not (totals := np.flatnonzero(role == skipped.TOTAL).tolist()):
        return
    is_hidden = np.zeros(len(role), np.int8)
    is_hidden[checks.table.hidden_rows] = 1
    groups = [each.merged().codes for each in (assets.category, assets.kavel, assets.kind)]
    groups += [assets.year, (~assets.in_service).astype(np.int8), role, is_hidden]
    summed = checks.assets | np.isin(role, list(skipped.SET_ASIDE.values()))
    deducted = assets.kind.among(*CONTRIBUTIONS, "disposal")
    sums, net = (Sums(each, summed, deducted, groups, assets.unit) for each in (amounts, signed))
    for row in totals:
        of_empty_group = amounts[row] == 0 and not checks.assets[row - 1] and row != totals[-1]
        if not (of_empty_group or sums.include(row, amounts[row]) or net.include(row, signed[row])):
            role[row] = skipped.WRONG_TOTAL
            wrong.append(row)
            if checks.settings.check_totals and len(wrong) == MOST_SHOWN:
                break
    for row in wrong[:MOST_SHOWN]:
        if checks.settings.check_totals:
            why, offered = sums.mismatch(row, amounts[row]), [ignore_totals("register")]
            checks.problems.add(assets.column["amount"], np.array([row]), why, offered)
        else:
            sentence = Text(
                "The total on line {line} is {total}, but its rows add up to {found}.",
                line=checks.table.lines[row],
                total=euros(amounts[row], 2),
                found=euros(sums.nearest(row, amounts[row]), 2),
            )
            checks.warn(sentence)


def unlabelled_totals(roles: skipped.Roles, euros: Floats, unit: float) -> list[int]:
    """Of the rows that may be totals, those whose amount is the sum of a group of rows."""
    if not len(roles.perhaps_total):
        return []
    assets = roles.role == skipped.ASSET
    assets[roles.perhaps_total] = False
    sums = Sums(euros, assets, np.zeros(len(assets), bool), [], unit)
    found: list[int] = []
    for tried, row in enumerate(roles.perhaps_total):
        is_of_one = (
            row > 1 and not assets[row - 2] and assets[row - 1] and euros[row - 1] == euros[row]
        )
        if is_of_one or sums.include(row, euros[row], least_rows=2):
            found.append(row)
        elif tried - len(found) > WIDEST_SPAN:
            break
    return found
