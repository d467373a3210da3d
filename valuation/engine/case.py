"""A scenario as arrays: all that the formulas need.

Arrays by year are draws × years, and other figures draws × 1. The axis for draws has length 1
wherever the draws change nothing, so that those parts are computed once.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from valuation.engine.cohorts import Cohorts, Vintages, horizon_of, to_vintages
from valuation.finance.arrays import Floats, Ints
from valuation.finance.discounting import levels
from valuation.inputs.scenario import Scenario
from valuation.inputs.timeline import Timeline, timeline

YEARLY_KEYS = (
    "regulation.wacc",
    "regulation.index",
    "regulation.discount_rate",
    "parties.hurdle_rate",
    "connections.planned",
    "connections.actual",
    "connections.leegloop",
    "connections.tariff_cap",
    "maintenance.allowance",
    "maintenance.expected",
)
SINGLE_KEYS = (
    "regulation.tariff_growth",
    "transfer_costs.transferor",
    "transfer_costs.transferee",
    "transfer_costs.cap",
)
BACKLOG = "maintenance.backlog"


@dataclass(frozen=True)
class Draws:
    """Values that stand in for the scenario's, one per draw."""

    entries: Mapping[str, dict[int, Floats]] = field(default_factory=dict)  # By key and year.
    singles: Mapping[str, Floats] = field(default_factory=dict)
    lives: Floats | None = None  # draws × cohorts
    replaced_lives: Floats | None = None  # The same, for the cohorts that a start-GAW replaces.


@dataclass(frozen=True, eq=False)
class Case:
    """Its `scenario` gives the choices that draws never change, such as the tariff regime."""

    scenario: Scenario
    timelines: Mapping[str, Timeline]
    years: Ints
    vintages: Vintages
    values: Mapping[str, Floats]  # By the scenario's key; a key that is not set is absent.

    def at(self, year: int) -> int:
        return year - int(self.years[0])

    @property
    def transfer(self) -> int:
        """The position of the transfer year."""
        return self.at(self.scenario.transfer_year)

    @property
    def start(self) -> int:
        """The position of the transferor's first outlay."""
        return self.at(self.vintages.cohorts.first_outlay_year)

    @property
    def wacc(self) -> Floats:
        return self.values["regulation.wacc"]

    @property
    def hurdle_rate(self) -> Floats:
        return self.values.get("parties.hurdle_rate", self.wacc)

    @property
    def like_fakton(self) -> bool:
        """Whether to follow the habits of the spreadsheet behind Fakton's tables."""
        return self.scenario.conventions == "fakton-2023"

    @property
    def index_factor(self) -> Floats:
        index = self.values["regulation.index"]
        return 1 / (1 - index) if self.like_fakton else 1 + index

    def prices_since(self, year: int | None) -> Floats:
        """The price level of each year over that of `year`; 1 without a year."""
        if year is None:
            return np.ones((1, 1))
        level = levels(self.index_factor)
        return level / level[:, [self.at(year)]]


def setting(scenario: Scenario, key: str) -> float | dict[int, float] | None:
    table, name = key.split(".")
    value: float | dict[int, float] | None = getattr(getattr(scenario, table), name)
    return value


def timelines_of(scenario: Scenario) -> dict[str, Timeline]:
    """Every yearly setting that has a value. This reads the files that the scenario names."""
    settings = {key: setting(scenario, key) for key in YEARLY_KEYS}
    return {key: timeline(key, value) for key, value in settings.items() if value is not None}


def priced_years(scenario: Scenario) -> list[int]:
    """The years from which amounts are indexed."""
    deals = scenario.comparison.deals if scenario.comparison.basis != "gaw" else ()
    years = [scenario.maintenance.price_year, scenario.connections.price_year]
    return [year for year in (*years, *(deal.year for deal in deals)) if year is not None]


def to_case(
    scenario: Scenario,
    cohorts: Cohorts,
    timelines: Mapping[str, Timeline] | None = None,
    *,
    until: int = 0,
    replaced: Cohorts | None = None,
) -> Case:
    """The case without draws. `until` lengthens its years for draws that will need more."""
    transfer_year, costs = scenario.transfer_year, scenario.transfer_costs
    needed = [
        cohorts.first_outlay_year,
        max(int(horizon_of(cohorts, transfer_year, replaced).max()), until),
        transfer_year + (costs.life if costs.transferee else 0),
        *scenario.maintenance.backlog,
        *priced_years(scenario),
        min(scenario.connections.leegloop_start or transfer_year, transfer_year),
    ]
    years = np.arange(min(needed), max(needed) + 1)
    timelines = timelines_of(scenario) if timelines is None else timelines
    vintages = to_vintages(cohorts, years, transfer_year, replaced)
    case = Case(scenario, timelines, years, vintages, {})
    keys = (*timelines, BACKLOG, *(k for k in SINGLE_KEYS if setting(scenario, k) is not None))
    return replace(case, values={key: _values(case, key, Draws()) for key in keys})


def with_draws(case: Case, draws: Draws) -> Case:
    drawn = {key: _values(case, key, draws) for key in (*draws.entries, *draws.singles)}
    vintages = case.vintages
    if draws.lives is not None:
        cohorts = replace(vintages.cohorts, life=draws.lives)
        replaced = vintages.replaced
        if replaced is not None and draws.replaced_lives is not None:
            replaced = replace(replaced, life=draws.replaced_lives)
        vintages = to_vintages(cohorts, case.years, case.scenario.transfer_year, replaced)
    return replace(case, vintages=vintages, values={**case.values, **drawn})


def _values(case: Case, key: str, draws: Draws) -> Floats:
    if key in SINGLE_KEYS:
        return np.array(draws.singles.get(key, setting(case.scenario, key)), float).reshape(-1, 1)
    drawn = draws.entries.get(key, {})
    if key == BACKLOG:
        amounts = np.zeros((1, len(case.years)))
        entries: dict[int, float | Floats] = {**case.scenario.maintenance.backlog, **drawn}
        for year, amount in entries.items():
            amounts = amounts + np.reshape(amount, (-1, 1)) * (case.years == year)
        return amounts
    steps = case.timelines.get(key, Timeline({}))
    return steps.over(case.years, drawn, zero_before=key.startswith("maintenance."))
