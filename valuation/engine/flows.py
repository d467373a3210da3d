"""The network's yearly cash flows, whoever owns it."""

from dataclasses import dataclass, replace

import numpy as np

from valuation.engine.asset_base import AssetBase, asset_base, land_tariff, total
from valuation.engine.case import BACKLOG, Case
from valuation.finance.arrays import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class Flows:
    """Arrays of draws × years, in nominal euros. Nothing but backlog falls after the horizon."""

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

    def tariff_received(self, years: slice) -> Floats:
        return self._received(self.tariff[:, years], years)

    def income(self, years: slice) -> Floats:
        return self._received(self.tariff[:, years] + self.allowance[:, years], years)

    def net(self, years: slice) -> Floats:
        costs = self.expected[:, years] + self.backlog[:, years] + self.outlays[:, years]
        return self.income(years) - costs

    def _received(self, allowed: Floats, years: slice) -> Floats:
        if self.secure is None:
            return allowed * self.collected[:, years]
        secure = total(self.secure[..., years])
        return (allowed - secure) * self.collected[:, years] + secure

    def cut_off(self, counted: Flags) -> "Flows":
        """What a price sees that counts only some of the years, and no GAW left after them."""
        return replace(
            self,
            base=replace(self.base, gaw=self.base.gaw * counted),
            until_horizon=self.until_horizon & counted,
            tariff=self.tariff * counted,
            allowance=self.allowance * counted,
            expected=self.expected * counted,
            backlog=self.backlog * counted,
            secure=None if self.secure is None else self.secure * counted,
        )


def cash_flows(case: Case) -> Flows:
    base, vintages = asset_base(case), case.vintages
    until_horizon = case.years <= vintages.horizon[:, None]
    tariff = total(base.tariff)
    if not until_horizon.all():
        tariff = tariff * until_horizon

    maintenance = case.scenario.maintenance
    prices = case.prices_since(maintenance.price_year)
    upkeep = prices * (until_horizon & (case.years > vintages.year[0]))
    if maintenance.run_off:
        upkeep = upkeep * vintages.running_share
    allowance = case.values["maintenance.allowance"] * upkeep
    ratio = connection_ratio(case)
    secure = None
    if vintages.land.any():
        secure = land_tariff(case) * ((1 - vintages.running_share) * until_horizon)[:, None]
    return Flows(
        base=base,
        until_horizon=until_horizon,
        tariff=tariff,
        allowance=allowance,
        expected=case.values["maintenance.expected"] * upkeep,
        backlog=case.values[BACKLOG] * prices,
        outlays=paid_in(case.years, vintages.year, vintages.first_share, vintages.amount)[None],
        connection_ratio=ratio,
        collected=_within_cap(case, ratio, tariff, allowance),
        secure=secure,
    )


def connection_ratio(case: Case) -> Floats:
    """actual / planned, times the share that leegloop leaves."""
    ratio = np.ones((1, len(case.years)))
    if (start := case.scenario.connections.leegloop_start) is not None:
        leegloop = case.values["connections.leegloop"]
        kept = 1 / (1 + leegloop) if case.like_fakton else 1 - leegloop
        kept[:, case.years <= start] = 1
        ratio = np.cumprod(kept, axis=-1, out=kept)
    if "connections.actual" in case.values:
        ratio = ratio * (case.values["connections.actual"] / case.values["connections.planned"])
    return ratio


def tariff_per_connection(case: Case, flows: Flows) -> Floats:
    """(tariff + allowance) / planned connections, up to the cap."""
    uncapped = (flows.tariff + flows.allowance) / case.values["connections.planned"]
    return np.minimum(uncapped, _cap(case)) if "connections.tariff_cap" in case.values else uncapped


def _cap(case: Case) -> Floats:
    prices = case.prices_since(case.scenario.connections.price_year)
    return case.values["connections.tariff_cap"] * prices


def _within_cap(case: Case, ratio: Floats, tariff: Floats, allowance: Floats) -> Floats:
    """What a cap on the tariff per connection cuts off is lost, not deferred."""
    if "connections.tariff_cap" not in case.values:
        return ratio
    most = _cap(case) * case.values["connections.planned"]
    allowed = tariff + allowance
    return ratio * np.where(allowed > most, most / np.maximum(allowed, most + 1e-9), 1)


def paid_in(years: Ints, year: Ints, first_share: Floats, amount: Floats) -> Floats:
    """Outlays by year: f A at the end of the year before, and the rest in the year itself."""
    position = np.concatenate([np.maximum(year - 1 - years[0], 0), year - years[0]])
    parts = np.concatenate([first_share * amount, (1 - first_share) * amount])
    return np.bincount(position, parts, len(years)).astype(float)


def gaw_left(flows: Flows, case: Case) -> Floats:
    """The GAW at the horizon (land), by group, placed in that year."""
    at_horizon: Flags = case.years == case.vintages.horizon[:, None, None]
    return flows.base.gaw * at_horizon
