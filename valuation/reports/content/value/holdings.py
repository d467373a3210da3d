"""The valued rows by category, in few enough groups to read."""

from dataclasses import dataclass

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import Text, plural
from valuation.engine.roll_forward import closing_gaw
from valuation.finance.arrays import Flags, Floats, Ints
from valuation.scope.rows import Rows
from valuation.settings.categories import CATEGORIES, CONTRIBUTIONS, KINDS, category_label

MOST_CATEGORIES = 20
RECEIVED = Text("Subsidies and BAK")


@dataclass(frozen=True, eq=False)
class Holding:
    label: Text
    amount: float
    gaw: Floats  # At the end of each period.
    which: Ints  # Among the valued rows.
    is_category: bool = False


def gaw_of(appraisal: Appraisal, rows: Rows) -> Floats:
    return closing_gaw(appraisal.case, appraisal.cohorts_of(rows))


def holdings(appraisal: Appraisal) -> list[Holding]:
    """The largest categories in annex I's order, the others, a start-GAW and contributions."""
    rows = appraisal.scope.valued()
    received = rows.is_kind(*CONTRIBUTIONS)

    def holding(label: Text, flags: Flags, is_category: bool = False) -> Holding:
        own = rows.take(which := np.flatnonzero(flags))
        return Holding(label, float(own.amount.sum()), gaw_of(appraisal, own), which, is_category)

    opening = rows.is_kind("start_gaw")
    built = ~received & ~opening
    codes = rows.category[built]
    sizes = np.bincount(codes, np.abs(rows.amount[built]))
    by_size = sorted(np.flatnonzero(np.bincount(codes)), key=lambda code: -sizes[code])
    named = by_size if len(by_size) <= MOST_CATEGORIES else by_size[: MOST_CATEGORIES - 1]
    annex = {key: rank for rank, key in enumerate(CATEGORIES)}
    found = [
        holding(_label(appraisal, rows.categories[code]), built & (rows.category == code), True)
        for code in sorted(named, key=lambda code: annex.get(rows.categories[code], len(annex)))
    ]
    if rest := len(by_size) - len(named):
        label = plural("{count} more category", "{count} more categories", rest)
        found.append(holding(label, built & ~np.isin(rows.category, named)))
    if opening.any():
        found.append(holding(KINDS["start_gaw"], opening))
    if received.any():
        found.append(holding(RECEIVED, received))
    return found


def _label(appraisal: Appraisal, category: str) -> Text:
    """Residual values stay in the GAW as land does, so they count as land."""
    register = appraisal.scope.register
    if category == "land" and register and (register.rows["part"] == "residual").any():
        return Text("Land and residual values")
    return category_label(category)
