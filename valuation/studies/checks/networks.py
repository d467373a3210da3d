"""The networks that a draft is tried on: a grid of single assets, or the user's own register."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text, euros, number, plural
from valuation.engine.case import handover_of
from valuation.engine.cohorts import NEVER, Cohorts, to_cohorts
from valuation.finance.time_axis import Handover
from valuation.importers.timeline import timeline
from valuation.scope.rows import KIND_KEYS, Rows
from valuation.scope.scope import Scope
from valuation.settings.index import setting
from valuation.settings.regulation import Regulation
from valuation.settings.rules import Rules

Settings = dict[str, Any]  # Part of a scenario, with the file's keys.
# The keys that decide whether a row of some category is handed over.
_DEMARCATION: dict[str, Any] = {"legal_ground": True}


@dataclass(frozen=True, eq=False)
class Network:
    transfer_year: int
    assets: list[Settings]
    # On the grid, the engine runs these side by side, giving each in turn to every asset.
    lives: tuple[float, ...] = ()
    comparison: Settings = field(default_factory=dict)  # The user's own deals.
    # The rows behind a start-GAW. They earn nothing, but say how long the network runs.
    replaced: list[Settings] = field(default_factory=list)
    within_year: Handover | None = None  # Unless it is handed over on 31 December.
    from_year: int | None = None
    # A row has a category here only if its standard life takes over from its own in `from_year`.
    standard_lives: dict[str, float] = field(default_factory=dict)
    demarcation: Settings = field(default_factory=dict)  # Under which those categories count.
    connections: float | None = None  # Those that the tariffs assume at the handover.

    @property
    def regulation(self) -> Settings:
        """The keys of `[regulation]` that its rows need."""
        used = {row.get("category") for row in (*self.assets, *self.replaced)}
        lives = {name: life for name, life in self.standard_lives.items() if name in used}
        given = {
            "from_year": self.from_year,
            "lives": lives,
            "start_gaw_replaces": bool(self.replaced),
        }
        return {key: value for key, value in given.items() if value}

    def handover_in(self, year: int) -> Settings:
        """The scenario's key for a handover on its own day and month of that year."""
        if self.within_year:
            return {"transfer_date": self.within_year.in_year(year).date}
        return {"transfer_year": year}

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
            years = plural("{count} year", "{count} years", life)
            what = Text("an asset with a life of {years}", years=years)
        standard = self.standard_lives.get(self.assets[0].get("category", ""))
        if self.from_year and standard is not None:
            what = Text(
                "{asset} (from {year} a standard life of {years})",
                asset=what,
                year=self.from_year,
                years=plural("{count} year", "{count} years", standard),
            )
        when = Text("in the year of the handover")
        if self.years_left:
            years = plural("{count} year", "{count} years", self.years_left)
            when = Text("{years} before the handover", years=years)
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
    """The rows as cohorts, so that a counterexample needs no register file."""
    scenario = scope.scenario
    regulation = scenario.regulation.model_copy(update={"first_year": first_year})
    cohorts = _reduced(scope.valued(), regulation, scenario.transfer_year)
    behind = None
    if scope.replaced is not None:
        behind = _reduced(scope.replaced, regulation, scenario.transfer_year)
    count = len(cohorts.year) + (0 if behind is None else len(behind.year))
    if count > limits.MAX_CHECKED_COHORTS:
        raise InputError(
            Text(
                "The register has {count} combinations of year, life and retirement; a check takes"
                " {limit}. Set standard lives in {lives}.",
                count=number(count),
                limit=number(limits.MAX_CHECKED_COHORTS),
                lives=setting("regulation.lives"),
            )
        )
    names = scope.rows.categories
    in_use = {names[code] for part in (cohorts, behind) if part for code in part.category}
    lives = {name: life for name, life in regulation.lives.items() if name in in_use}
    rows = _as_rows(cohorts, names, lives)
    openings = {row["year"] for row in rows if _is_start_gaw(row)}
    # A start-GAW may stand partly behind itself. Valuing these rows puts that part back.
    replaced = [
        row
        for row in ([] if behind is None else _as_rows(behind, names, lives))
        if not (_is_start_gaw(row) and row["year"] in openings)
    ]
    # A start-GAW of nothing still replaces rows.
    assets = [row for row in rows if row["amount"] or (replaced and _is_start_gaw(row))]
    handover = handover_of(scenario)
    network = Network(
        scenario.transfer_year,
        assets,
        replaced=replaced,
        within_year=handover if handover.splits_year else None,
        from_year=regulation.from_year,
        standard_lives=lives,
        demarcation=scenario.model_dump(include=_DEMARCATION, exclude_unset=True) if lives else {},
        connections=_planned_connections(scope),
    )
    if network.invested <= 0:
        raise InputError(
            Text("The register's investments add up to nothing, so no rule can be tried.")
        )
    if scenario.comparison.deals:
        return replace(network, comparison=scenario.comparison.model_dump(exclude_none=True))
    return network


def _planned_connections(scope: Scope) -> float | None:
    if (planned := scope.scenario.connections.planned) is None:
        return None
    year = np.array([scope.scenario.transfer_year])
    return float(timeline("connections.planned", planned).over(year)[0, 0])


def invented_network(year: int) -> Network:
    """Give a kavel of 1,000 homes that is handed over in this year. No real one is behind it."""
    built = ((20, 6_000_000, 40), (20, 900_000, 25), (10, 1_500_000, 40), (5, 1_200_000, 15))
    assets = [{"year": year - age, "amount": cost, "life": life} for age, cost, life in built]
    return Network(year, assets, connections=1000)


def _reduced(rows: Rows, regulation: Regulation, transfer_year: int) -> Cohorts:
    """Reduce to cohorts. Only one whose life changes when the rules start keeps its category."""
    changes = (rows.year < (regulation.from_year or 0)) & (np.abs(rows.life - rows.own_life) > 0)
    own = np.where(changes, rows.own_life, rows.life)
    rows = replace(rows, category=rows.category * changes, own_life=own)
    return to_cohorts(rows, regulation, transfer_year, by_category=True)


def _as_rows(
    cohorts: Cohorts, categories: tuple[str, ...], standard_lives: dict[str, float]
) -> list[Settings]:
    rows, lives = [], cohorts.life if cohorts.own_life is None else cohorts.own_life
    for at in range(len(cohorts.year)):
        kind, retired = KIND_KEYS[cohorts.kind[at]], int(cohorts.retired[at])
        row: Settings = {"year": int(cohorts.year[at]), "amount": float(cohorts.amount[at])}
        life, category = float(lives[0, at]), categories[cohorts.category[at]]
        # Where even land has a standard life, that name would give it to a row without one.
        row = row | {"life": life} if "land" in standard_lives else with_life(row, life)
        rows.append(
            row
            | ({"category": category} if category else {})
            | ({} if kind == "investment" else {"kind": kind})
            | ({} if retired == NEVER else {"retired": retired})
        )
    return rows


def _is_start_gaw(row: Settings) -> bool:
    return row.get("kind") == "start_gaw"


def with_life(row: Settings, life: float) -> Settings:
    return row | {"life": life} | ({} if life else {"category": "land"})


def largest_parts(network: Network, count: int = 20) -> list[Network]:
    """The register's largest investments, each as a network of its own."""
    assets = sorted(filter(is_asset, network.assets), key=lambda asset: -asset["amount"])[:count]
    return [
        replace(network, assets=[asset], comparison={}, replaced=[])
        for asset in assets
        if asset["amount"] > 0
    ]
