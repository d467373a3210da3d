"""Running the engine on a network under a draft, with one shock or none."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from valuation.appraisal.appraisal import replaced_cohorts
from valuation.base import limits
from valuation.engine.advised import Advised, advised_value
from valuation.engine.asset_base import total
from valuation.engine.case import Case, to_case
from valuation.engine.cohorts import to_cohorts
from valuation.engine.flows import Flows, cash_flows
from valuation.engine.methods import DRAFT, price_by_rule
from valuation.engine.parties import Position, tariff_shock, transferee, transferor
from valuation.engine.regimes import regime_of
from valuation.finance.arrays import Floats
from valuation.finance.discounting import present_value
from valuation.importers.timeline import Timeline, timeline
from valuation.scope.scope import select
from valuation.settings.price_rule import PriceRule
from valuation.settings.rules import Rules
from valuation.settings.scenario import Scenario
from valuation.studies.checks.networks import Network, Settings, with_life

RATES = ("wacc", "index", "discount_rate")


@dataclass(frozen=True, eq=False)
class BenchRun:
    """All that does not depend on how the price is set."""

    settings: Settings
    lives: tuple[float, ...]
    case: Case
    flows: Flows

    @cached_property
    def advised(self) -> Advised:
        return advised_value(self.case, self.flows)

    @cached_property
    def gaw(self) -> Floats:
        return total(self.flows.base.gaw)[:, self.case.transfer]

    @cached_property
    def positions(self) -> dict[str, Position]:
        case, flows = self.case, self.flows
        return {"transferor": transferor(case, flows), "transferee": transferee(case, flows)}


@dataclass(frozen=True, eq=False)
class Side:
    """One party at one price. Arrays have an entry for each life."""

    position: Position
    price: Floats

    @cached_property
    def flows(self) -> Floats:
        return self.position.at_price(self.price)

    @cached_property
    def gain(self) -> Floats:
        """Its NPV at the WACC, dated at the handover."""
        factors = self.position.discount_factors
        return present_value(self.flows, factors) / factors[:, self.position.handover]

    @cached_property
    def irr(self) -> Floats:
        """nan without one. A cost of borrowing is never set against the WACC."""
        rates, is_borrowing = self.position.irr(self.flows)
        return np.where(is_borrowing, np.nan, rates)


@dataclass(frozen=True, eq=False)
class Trial:
    """A run with the draft's price."""

    run: BenchRun
    rule: PriceRule
    _sides: dict[str, Side] = field(default_factory=dict)

    @cached_property
    def price(self) -> Floats:
        run = self.run
        price = price_by_rule(run.case, run.flows, run.advised, self.rule)
        return np.broadcast_to(price, run.gaw.shape)

    def side(self, party: str) -> Side:
        if party not in self._sides:
            self._sides[party] = Side(self.run.positions[party], self.price)
        return self._sides[party]

    @property
    def tariff_shock(self) -> Floats:
        sides = self.side("transferor"), self.side("transferee")
        return tariff_shock(*(side.position.tariff_factor(side.flows) for side in sides))

    @property
    def method(self) -> str:
        """The row of `valuation value` that has this price."""
        return self.rule.method if self.rule.is_plain else DRAFT

    def settings(self, draw: int) -> Settings:
        """One of its cases as a whole scenario."""
        settings = dict(self.run.settings)
        if self.run.lives:
            settings["assets"] = [
                with_life(row, self.run.lives[draw]) for row in settings["assets"]
            ]
        if not self.rule.is_plain:
            keys = set(PriceRule.model_fields)
            settings["draft"] = self.rule.model_dump(include=keys, exclude_defaults=True)
        return settings


@dataclass(frozen=True, eq=False)
class Bench:
    """A draft and the networks to try it on. Variants of the draft share the runs that they can."""

    rules: Rules
    rates: dict[str, float]  # Each constant, at its value in the transfer year.
    networks: list[Network]
    grid: list[Network]  # For the checks that make their own networks.
    by_year: dict[str, dict[int, float]]  # The rates that vary by year, as written.
    _runs: dict[Any, BenchRun] = field(default_factory=dict)

    @cached_property
    def regulation(self) -> Settings:
        given = self.rules.regulation
        keys = {"tariff", "first_year", "wacc_basis", "from_year"}
        if regime_of(given.tariff).uses_growth:
            keys.add("tariff_growth")
        rates = {key: rate for key, rate in self.rates.items() if getattr(given, key) is not None}
        return rates | given.model_dump(include=keys, exclude_defaults=True)

    @property
    def discounts_at_the_wacc(self) -> bool:
        """Whether the draft gives one series for both. A single rate stays as it is written."""
        same = "wacc" in self.by_year and self.by_year["wacc"] == self.by_year.get("discount_rate")
        return same and self.rules.regulation.discount_rate is not None

    @property
    def rates_as_written(self) -> Settings:
        given = self.rules.regulation
        return {key: rate for key, rate in self.by_year.items() if getattr(given, key) is not None}

    def only(self, networks: list[Network]) -> "Bench":
        return replace(self, networks=networks, grid=networks)

    def trial(
        self, network: Network, *, lives: tuple[float, ...] | None = None, **changes: Any
    ) -> Trial:
        """`changes` are keys of the scenario; those of `regulation` go on top of the draft's."""
        year = changes.pop("transfer_year", network.transfer_year)
        settings = network.handover_in(year) | network.demarcation | changes
        own = changes.get("regulation", {})
        settings["regulation"] = self.regulation | network.regulation | own
        if self.discounts_at_the_wacc:
            settings["regulation"]["discount_rate"] = settings["regulation"]["wacc"]
        if self.rules.conventions != "standard":
            settings["conventions"] = self.rules.conventions
        if self.rules.method == "comparison":
            settings.setdefault("comparison", network.comparison or self.invented_deal(network))
        lives = network.lives if lives is None else lives
        key = (network, lives, repr(settings))
        if key not in self._runs:
            settings = {"assets": network.assets} | settings
            settings["assets"] = [*settings["assets"], *network.replaced]
            self._runs[key] = _run(settings, lives)
        return Trial(self._runs[key], self.rules)

    def invented_deal(self, network: Network, price_factor: float = 1) -> Settings:
        grid = self.rules.grid
        deal = {"name": "Invented", "year": network.transfer_year}
        deal |= {"price": price_factor * grid.comparable_price * network.invested}
        if grid.comparable_basis == "gaw":
            return {"basis": "gaw", "deals": [deal | {"units": network.invested}]}
        return {"units": 100, "deals": [deal | {"units": 100}]}


def _run(settings: Settings, lives: tuple[float, ...]) -> BenchRun:
    scenario = Scenario.model_validate(settings)
    scope = select(scenario, None)
    cohorts = to_cohorts(scope.valued(), scenario.regulation, scenario.transfer_year)
    if lives:
        # A life of the grid holds in the books as under the rules.
        each = np.outer(lives, np.ones(len(cohorts.year)))
        cohorts = cohorts.with_lives(each, None if cohorts.own_life is None else each)
    case = to_case(scenario, cohorts, replaced=replaced_cohorts(scope))
    return BenchRun(settings, lives, case, cash_flows(case))


def timelines_of(rules: Rules) -> dict[str, Timeline]:
    given = {key: getattr(rules.regulation, key) for key in RATES}
    return {
        key: timeline(f"regulation.{key}", value)
        for key, value in given.items()
        if value is not None
    }


def changes_by_year(line: Timeline) -> dict[int, float]:
    """Its entries without those that repeat the one before, so that equal series look equal."""
    entries = sorted(line.entries.items())
    changes = {year: rate for (_, before), (year, rate) in pairwise(entries) if rate != before}
    return {limits.FIRST_YEAR: entries[0][1]} | changes
