"""The value after each of many small changes to the rows, without going through the others again.

The GAW, the tariff and both sums of the running share are linear in the rows' amounts.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from valuation.engine.advised import advised_value
from valuation.engine.asset_base import asset_base
from valuation.engine.case import Case
from valuation.engine.cohorts import Cohorts, in_use_and_invested, network, to_vintages
from valuation.engine.equations.value import running_share
from valuation.engine.flows import cash_flows


class RowChange(NamedTuple):
    """What comes in, and with its sign turned what goes out. None for no rows at all."""

    valued: Cohorts | None
    network: Cohorts | None  # The assets that give the running share.
    horizon: int


def values_after(case: Case, changes: Iterable[RowChange]) -> Iterator[float]:
    """The case must already have every vintage and year that a change needs."""
    time, vintages, base = case.time, case.vintages, asset_base(case)
    gaw, tariff, land = base.gaw.copy(), base.tariff.copy(), vintages.land.copy()
    in_use, invested = in_use_and_invested(network(vintages.cohorts, vintages.replaced), time)
    order = vintages.year + vintages.first_share / 2
    for change in changes:
        if change.valued is not None:
            added = to_vintages(change.valued, time)
            extra = asset_base(replace(case, vintages=added))
            at = np.searchsorted(order, added.year + added.first_share / 2)
            groups = at if gaw.shape[1] > 1 else slice(None)
            gaw[:, groups] += extra.gaw
            tariff[:, groups] += extra.tariff
            land[:, at] += added.land
        if change.network is not None:
            more_in_use, more_invested = in_use_and_invested(network(change.network, None), time)
            in_use, invested = in_use + more_in_use, invested + more_invested
        share = np.ones((1, len(time.years)))
        share[:, time.is_after_handover] = running_share(in_use, invested)
        horizon = np.array([change.horizon])
        now = replace(
            case, vintages=replace(vintages, land=land, running_share=share, horizon=horizon)
        )
        flows = cash_flows(now, replace(base, gaw=gaw, tariff=tariff))
        yield float(advised_value(now, flows).value[0])
