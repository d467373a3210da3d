"""The network's cash flows, whoever owns it."""

from dataclasses import dataclass, replace

import numpy as np

from valuation.engine.asset_base import AssetBase, asset_base, land_tariff, total
from valuation.engine.case import Case
from valuation.engine.equations import value as equations
from valuation.engine.maintenance import expected_maintenance
from valuation.finance.arrays import Flags, Floats, Ints
from valuation.finance.discounting import compounded


@dataclass(frozen=True, eq=False)
class Flows:
    """Arrays of draws × periods, in nominal euros. Nothing but backlog falls after the horizon."""

    base: AssetBase
    until_horizon: Flags
    tariff: Floats
    allowance: Floats
    expected: Floats
    backlog: Floats
    outlays: Floats
    connection_ratio: Floats
    # The share of tariff and allowance that comes in: the connection ratio, less what a cap takes.
    collected: Floats
    # By group, the part of land's tariff that comes in regardless: 1 - s of it. None without land.
    secure: Floats | None = None

    def tariff_received(self, periods: slice) -> Floats:
        return self._received(self.tariff[:, periods], periods)

    def income(self, periods: slice) -> Floats:
        return self._received(self.tariff[:, periods] + self.allowance[:, periods], periods)

    def net(self, periods: slice) -> Floats:
        return equations.net_cash_flow(
            income=self.income(periods),
            maintenance=self.expected[:, periods],
            backlog=self.backlog[:, periods],
            outlays=self.outlays[:, periods],
        )

    def _received(self, allowed: Floats, periods: slice) -> Floats:
        secure = None if self.secure is None else total(self.secure[..., periods])
        return equations.received(allowed, self.collected[:, periods], secure)

    def cut_off(self, counted: Floats) -> "Flows":
        """What a price sees that counts this part of each period, and no GAW left after them."""
        base = self.base
        return replace(
            self,
            base=replace(base, gaw=base.gaw * (counted == 1), tariff=base.tariff * counted),
            tariff=self.tariff * counted,
            allowance=self.allowance * counted,
            expected=self.expected * counted,
            backlog=self.backlog * counted,
            secure=None if self.secure is None else self.secure * counted,
        )


def upkeep_per_euro(case: Case) -> tuple[Floats, Floats]:
    """What one euro a year, as stated, comes to in each period: of maintenance, and of backlog."""
    vintages, maintenance = case.vintages, case.scenario.maintenance
    per_euro = case.prices_since(maintenance.price_year) * case.time.lengths
    runs = (case.years <= vintages.horizon[:, None]) & (case.years > vintages.year[0])
    upkeep = per_euro * runs
    return upkeep * vintages.running_share if maintenance.run_off else upkeep, per_euro


def cash_flows(case: Case, base: AssetBase | None = None) -> Flows:
    """`base` is the case's asset base, where that is known already."""
    base, vintages = base or asset_base(case), case.vintages
    until_horizon = case.years <= vintages.horizon[:, None]
    tariff = total(base.tariff) * until_horizon

    upkeep, per_euro = upkeep_per_euro(case)
    allowance = case.maintenance_allowance * upkeep

    collected = ratio = connection_ratio(case)
    if (cap := _cap(case)) is not None and case.planned_connections is not None:
        most = cap * case.planned_connections
        collected = ratio * equations.share_within_cap(tariff + allowance, most)

    secure = None
    if vintages.land.any():
        secure = equations.secure_tariff(land_tariff(case), vintages.running_share[:, None])
        secure = secure * until_horizon[:, None]
    return Flows(
        base=base,
        until_horizon=until_horizon,
        tariff=tariff,
        allowance=allowance,
        expected=expected_maintenance(case) * upkeep,
        backlog=case.backlog * per_euro,
        outlays=paid_in(case.years, vintages.year, vintages.first_share, vintages.amount)[None],
        connection_ratio=ratio,
        collected=collected,
        secure=secure,
    )


def connection_ratio(case: Case, kept: Floats | None = None) -> Floats:
    """Give the share of the planned connections that pays. `kept` stands in for leegloop's."""
    kept = customers_kept(case) if kept is None else kept
    actual, planned = case.actual_connections, case.planned_connections
    if actual is None or planned is None:
        actual = planned = np.ones((1, 1))
    most = case.scenario.connections.max_ratio
    return equations.connection_ratio(actual, planned, kept, most or np.inf)


def customers_kept(case: Case) -> Floats:
    """Give the share of the customers that leegloop has left, by period."""
    if (start := case.scenario.connections.leegloop_start) is None:
        return np.ones((1, len(case.years)))
    yearly = equations.customers_kept(case.leegloop, like_fakton=case.like_fakton)
    yearly[:, case.years <= start] = 1
    return np.cumprod(compounded(yearly, case.time.lengths), axis=-1, dtype=np.float64)


def tariff_per_connection(case: Case, flows: Flows) -> Floats:
    """(tariff + allowance) / planned connections, up to the cap; nan without a plan."""
    planned = np.nan if case.planned_connections is None else case.planned_connections
    uncapped = (flows.tariff + flows.allowance) / planned
    return uncapped if (cap := _cap(case)) is None else np.minimum(uncapped, cap)


def _cap(case: Case) -> Floats | None:
    """The most that a connection pays in each period."""
    if case.tariff_cap is None:
        return None
    prices = case.prices_since(case.scenario.connections.price_year)
    return case.tariff_cap * (prices * case.time.lengths)


def paid_in(years: Ints, year: Ints, first_share: Floats, amount: Floats) -> Floats:
    """Outlays by period: f A at the end of the year before, and the rest in the year itself.

    `years` are those of the periods. In year T the rest falls at the handover.
    """
    position = np.concatenate([np.maximum(year - 1 - years[0], 0), year - years[0]])
    parts = np.concatenate([first_share * amount, (1 - first_share) * amount])
    return np.bincount(position, parts, len(years)).astype(float)


def gaw_left(flows: Flows, case: Case) -> Floats:
    """The GAW at the horizon (land), by group, placed at the end of that year."""
    at_horizon: Flags = case.time.ends == case.vintages.horizon[:, None, None]
    return flows.base.gaw * at_horizon
