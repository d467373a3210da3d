"""Checking a register's total and subtotal rows against the rows that they sum."""

import numpy as np

from valuation.base.errors import MOST_SHOWN
from valuation.base.messages import Text, euros
from valuation.finance.arrays import Floats
from valuation.importers.answers import ignore_totals
from valuation.importers.columns.totals import WIDEST_SPAN, Sums
from valuation.importers.register import skipped
from valuation.importers.register.assets import Assets
from valuation.settings.categories import CONTRIBUTIONS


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
