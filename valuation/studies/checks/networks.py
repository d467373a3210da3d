"""The networks that a draft is tried on: a grid of single assets, or the user's own register."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from valuation import limits
from valuation.engine.cohorts import NEVER, to_cohorts
from valuation.errors import InputError
from valuation.inputs.rows import KIND_KEYS
from valuation.inputs.rules import Rules
from valuation.inputs.scope import Scope
from valuation.text import Text, euros, number

Settings = dict[str, Any]  # Part of a scenario, with the file's keys.


@dataclass(frozen=True, eq=False)
class Network:
    transfer_year: int
    assets: list[Settings]
    # On the grid, the engine runs these side by side, giving each in turn to every asset.
    lives: tuple[float, ...] = ()
    comparison: Settings = field(default_factory=dict)  # The user's own deals.

    @property
    def first_year(self) -> int:
        return int(min(asset["year"] for asset in self.assets))

    @property
    def years_left(self) -> int:
        return self.transfer_year - self.first_year

    @property
    def invested(self) -> float:
        return float(sum(asset["amount"] for asset in self.assets if is_asset(asset)))

    @property
    def rounding_error(self) -> float:
        """An amount that is nothing beside this network's rows."""
        return 1e-9 * float(sum(abs(asset["amount"]) for asset in self.assets))

    def description(self, draw: int) -> Text:
        """The start of a sentence."""
        if len(self.assets) > 1:
            return Text("The network in the register")
        life = self.lives[draw] if self.lives else self.assets[0]["life"]
        what = Text("land")
        if life:
            what = Text(
                f"an asset with a life of {life:g}",
                f"een activum met een termijn van {life:g}".replace(".", ","),
            )
            what = Text("{what} years", what=what)
        left = self.years_left
        when = Text(
            f"{left} year{'s' * (left > 1)} before the handover", f"{left} jaar vóór de overdracht"
        )
        if not left:
            when = Text("in the year of the handover")
        return Text(
            "{invested} for {what}, {when}", invested=euros(self.invested), what=what, when=when
        )


def is_asset(row: Settings) -> bool:
    return row.get("kind") not in ("subsidy", "bak")


def grid_networks(rules: Rules) -> list[Network]:
    """One for each year of investment, the latest first. The draft's own lives always join."""
    grid = rules.grid
    lives = {*grid.lives, *(life for life in rules.regulation.lives.values() if life >= 1)}
    years_left = range(rules.designation + 1) if grid.years_left is None else grid.years_left
    return [
        Network(
            grid.transfer_year,
            [{"year": grid.transfer_year - left, "amount": grid.amount, "life": min(lives)}],
            tuple(sorted(lives)),
        )
        for left in sorted(set(years_left))
    ]


def own_network(scope: Scope, first_year: str) -> Network:
    """The valued rows as cohorts, so that a counterexample needs no register file."""
    scenario = scope.scenario
    cohorts = to_cohorts(scope.valued(), first_year, scenario.transfer_year)
    if len(cohorts.year) > limits.MAX_CHECKED_COHORTS:
        raise InputError(
            Text(
                "The register has {count} combinations of year, life and retirement; a check takes"
                " {max_checked_cohorts}. Set standard lives in regulation.lives.",
                count=number(len(cohorts.year)),
                max_checked_cohorts=number(limits.MAX_CHECKED_COHORTS),
            )
        )
    assets = []
    for at in np.flatnonzero(cohorts.amount):
        kind, retired = KIND_KEYS[cohorts.kind[at]], int(cohorts.retired[at])
        row = {"year": int(cohorts.year[at]), "amount": float(cohorts.amount[at])}
        assets.append(
            with_life(row, float(cohorts.life[0, at]))
            | ({} if kind == "investment" else {"kind": kind})
            | ({} if retired == NEVER else {"retired": retired})
        )
    network = Network(scenario.transfer_year, assets)
    if network.invested <= 0:
        raise InputError(
            Text("The register's investments add up to nothing, so no rule can be tried.")
        )
    if scenario.comparison.deals:
        return replace(network, comparison=scenario.comparison.model_dump(exclude_none=True))
    return network


def with_life(row: Settings, life: float) -> Settings:
    return row | {"life": life} | ({} if life else {"category": "land"})


def largest_parts(network: Network, count: int = 20) -> list[Network]:
    """The register's largest investments, each as a network of its own."""
    assets = sorted(filter(is_asset, network.assets), key=lambda asset: -asset["amount"])[:count]
    return [Network(network.transfer_year, [asset]) for asset in assets if asset["amount"] > 0]
