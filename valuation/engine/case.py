"""A scenario as arrays: all that the formulas need.

Arrays over time are draws × periods, and other figures draws × 1. The axis for draws has length 1
wherever the draws change nothing, so that those parts are computed once.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from valuation.engine.cohorts import Cohorts, Vintages, horizon_of, running_shares, to_vintages
from valuation.engine.equations.gaw import index_factor
from valuation.engine.planned_work import PlannedWork, last_backlog_year, planned_work
from valuation.finance.arrays import Floats, Ints
from valuation.finance.discounting import compounded, levels
from valuation.finance.time_axis import Handover, TimeAxis
from valuation.importers.opening import open_plan
from valuation.importers.timeline import ALWAYS, Timeline, timeline
from valuation.scope.by_date import handover_of as handover_of
from valuation.settings.scenario import Scenario

if TYPE_CHECKING:
    from valuation.importers.plan.model import Plan

# The scenario's keys, each with its field of `Case`.
YEARLY_KEYS = {
    "regulation.wacc": "wacc",
    "regulation.index": "index",
    "regulation.discount_rate": "discount_rate",
    "parties.hurdle_rate": "own_hurdle_rate",
    "connections.planned": "planned_connections",
    "connections.actual": "actual_connections",
    "connections.leegloop": "leegloop",
    "connections.tariff_cap": "tariff_cap",
    "maintenance.allowance": "maintenance_allowance",
    "maintenance.expected": "expected_maintenance",
}
SINGLE_KEYS = {
    "regulation.tariff_growth": "tariff_growth",
    "transfer_costs.transferor": "transferor_costs",
    "transfer_costs.transferee": "transferee_costs",
    "transfer_costs.cap": "transfer_costs_cap",
}
BACKLOG = "maintenance.backlog"
EXPECTED = "maintenance.expected"
# The keys to which a maintenance plan adds, each with the kind of line that it adds.
_PLANNED = {EXPECTED: "maintenance", BACKLOG: "backlog"}
_FIELDS = YEARLY_KEYS | SINGLE_KEYS | {BACKLOG: "backlog"}


@dataclass(frozen=True)
class Draws:
    """Values that stand in for the scenario's, one per draw."""

    entries: Mapping[str, dict[int, Floats]] = field(default_factory=dict)  # By key and year.
    singles: Mapping[str, Floats] = field(default_factory=dict)
    cohorts: Cohorts | None = None  # With drawn lives.
    replaced: Cohorts | None = None  # The same, for those that a start-GAW replaces.


_NO_DRAWS = Draws()


@dataclass(frozen=True, eq=False)
class Case:
    """Its `scenario` gives the choices that draws never change, such as the tariff regime.

    Rates are fractions a year and amounts are euros a year, also in a shorter period. Amounts
    are as stated, before any indexation. A setting that the scenario leaves out is None.
    """

    scenario: Scenario
    timelines: Mapping[str, Timeline]
    time: TimeAxis
    vintages: Vintages

    # Draws × periods.
    wacc: Floats
    index: Floats
    discount_rate: Floats | None
    own_hurdle_rate: Floats | None
    planned_connections: Floats | None
    actual_connections: Floats | None
    leegloop: Floats
    tariff_cap: Floats | None  # Per connection.
    maintenance_allowance: Floats
    expected_maintenance: Floats
    backlog: Floats

    # Draws × 1.
    tariff_growth: Floats
    transferor_costs: Floats  # Paid once, at the handover.
    transferee_costs: Floats
    transfer_costs_cap: Floats | None

    # Its lines are already in `expected_maintenance` and `backlog`.
    plan: PlannedWork | None = None

    def by_key(self, key: str) -> Floats | None:
        """The field for a scenario's key, for a study in which the user chooses the key."""
        return getattr(self, _FIELDS[key]) if key in _FIELDS else None

    def with_keys(self, values: Mapping[str, Floats]) -> "Case":
        fields: dict[str, Any] = {_FIELDS[key]: value for key, value in values.items()}
        return replace(self, **fields)

    @property
    def handover(self) -> Handover:
        return self.time.handover

    @property
    def years(self) -> Ints:
        """The calendar year of each period."""
        return self.time.years

    def at(self, year: int) -> int:
        """The position of the period that ends `year`."""
        return self.time.at(year)

    @property
    def transfer(self) -> int:
        """The position of the period that ends with the handover."""
        return self.time.transfer

    @property
    def start(self) -> int:
        """The position of the transferor's first outlay."""
        return self.time.first_in(self.vintages.cohorts.first_outlay_year)

    @property
    def hurdle_rate(self) -> Floats:
        return self.wacc if self.own_hurdle_rate is None else self.own_hurdle_rate

    @property
    def in_whole_years(self) -> "Case":
        """The same assets and rates by calendar year, for the balances at the year ends."""
        return self._unsplit if self.handover.splits_year else self

    @cached_property
    def _unsplit(self) -> "Case":
        time, given = self.time, {key: self.by_key(key) for key in (*YEARLY_KEYS, BACKLOG)}
        yearly = {key: time.first_by_year(x) for key, x in given.items() if x is not None}
        share = time.first_by_year(self.vintages.running_share)
        vintages = replace(self.vintages, running_share=share)
        return replace(self.with_keys(yearly), time=time.in_whole_years, vintages=vintages)

    def running_on(self, assets: Cohorts) -> "Case":
        """The same case, with the running share of these assets."""
        share = running_shares(assets, self.time)
        return replace(self, vintages=replace(self.vintages, running_share=share))

    @property
    def like_fakton(self) -> bool:
        """Whether to follow the habits of the spreadsheet behind Fakton's tables."""
        return self.scenario.conventions == "fakton-2023"

    @property
    def index_factor(self) -> Floats:
        return index_factor(self.index, like_fakton=self.like_fakton)

    @property
    def price_level(self) -> Floats:
        """At the end of each period, with 1 for the first."""
        return levels(compounded(self.index_factor, self.time.lengths))

    def prices_since(self, year: int | None) -> Floats:
        """The price level of each period over that at the end of `year`; 1 without a year."""
        if year is None:
            return np.ones((1, 1))
        level = self.price_level
        return level / level[:, [self.at(year)]]


def value_at(scenario: Scenario, key: str) -> float | dict[int, float] | None:
    table, name = key.split(".")
    value: float | dict[int, float] | None = getattr(getattr(scenario, table), name)
    return value


def timelines_of(scenario: Scenario) -> dict[str, Timeline]:
    """Every yearly setting that has a value. This reads the files that the scenario names."""
    settings = {key: value_at(scenario, key) for key in YEARLY_KEYS}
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
    handover: Handover | None = None,
    plan: "Plan | None" = None,
    vintages_of: Callable[[Cohorts, TimeAxis, Cohorts | None], Vintages] = to_vintages,
) -> Case:
    """The case without draws. `until` lengthens its years for draws that will need more.

    `handover` is a day in the transfer year, in place of the scenario's own. `plan` saves reading
    the scenario's maintenance plan again, and a `vintages_of` that remembers saves summing.
    """
    transfer_year, costs = scenario.transfer_year, scenario.transfer_costs
    handover, plan = handover or handover_of(scenario), open_plan(scenario, plan)
    needed = [
        last_backlog_year(plan, handover) if plan else transfer_year,
        cohorts.first_outlay_year,
        max(int(horizon_of(cohorts, transfer_year, replaced).max()), until),
        transfer_year + (costs.life if costs.transferee else 0),
        *scenario.maintenance.backlog,
        transfer_year if scenario.maintenance.backlog_done else handover.first_year_after,
        *priced_years(scenario),
        min(scenario.connections.leegloop_start or transfer_year, transfer_year),
    ]
    time = TimeAxis(min(needed), max(needed), handover)
    work = planned_work(plan, time, scenario.maintenance.after_plan) if plan else None
    timelines = timelines_of(scenario) if timelines is None else timelines
    given = (*timelines, BACKLOG, *(k for k in SINGLE_KEYS if value_at(scenario, k) is not None))
    fields: dict[str, Any] = {
        name: _with_plan(key, _values(scenario, timelines, time, key, _NO_DRAWS), work)
        if key in given
        else None
        for key, name in _FIELDS.items()
    }
    vintages = vintages_of(cohorts, time, replaced)
    return Case(scenario, timelines, time, vintages, **fields, plan=work)


def lengthened(case: Case, until: int) -> Case:
    """The same case with years up to `until`. A drawn figure keeps its last distance."""
    if until <= case.time.last_year:
        return case
    vintages, plan = case.vintages, case.plan.plan if case.plan else None
    longer = to_case(
        case.scenario,
        vintages.cohorts,
        case.timelines,
        until=until,
        replaced=vintages.replaced,
        plan=plan,
    )
    periods, kept = len(case.years), {}
    for key in _FIELDS:
        own, stated = case.by_key(key), longer.by_key(key)
        if own is None or stated is None:
            continue
        lead = 0 * own[:, -1:] if key == BACKLOG else own[:, -1:] - stated[:, periods - 1 : periods]
        kept[key] = own if key in SINGLE_KEYS else np.hstack([own, stated[:, periods:] + lead])
    return longer.with_keys(kept)


def with_draws(case: Case, draws: Draws) -> Case:
    if draws.cohorts is not None:
        case = replace(case, vintages=to_vintages(draws.cohorts, case.time, draws.replaced))
    keys = (*draws.entries, *draws.singles)
    drawn = {key: _values(case.scenario, case.timelines, case.time, key, draws) for key in keys}
    return case.with_keys({key: _with_plan(key, x, case.plan) for key, x in drawn.items()})


def _with_plan(key: str, values: Floats, work: PlannedWork | None) -> Floats:
    return values + work.of_kind(_PLANNED[key]) if work and key in _PLANNED else values


def _values(
    scenario: Scenario, timelines: Mapping[str, Timeline], time: TimeAxis, key: str, draws: Draws
) -> Floats:
    if key in SINGLE_KEYS:
        return np.array(draws.singles.get(key, value_at(scenario, key)), float).reshape(-1, 1)
    drawn = draws.entries.get(key, {})
    if key == BACKLOG:
        amounts = np.zeros((1, len(time.years)))
        entries: dict[int, float | Floats] = {**scenario.maintenance.backlog, **drawn}
        for year, amount in entries.items():
            amounts = amounts + np.reshape(amount, (-1, 1)) * _backlog_timing(scenario, time, year)
        return amounts
    steps = timelines.get(key) or Timeline({})
    if not drawn and steps.entries.keys() == {ALWAYS}:  # Most are, and studies ask very often.
        return np.full((1, len(time.years)), steps.entries[ALWAYS], float)
    return steps.over(time.years, drawn, zero_before=key.startswith("maintenance."))


def _backlog_timing(scenario: Scenario, time: TimeAxis, year: int) -> Floats:
    """Spread a euro of backlog over the periods, in euros a year."""
    is_due = scenario.maintenance.backlog_done or year > time.handover.year
    first_after = (np.arange(len(time.years)) == time.transfer + 1) / time.lengths
    timing: Floats = np.where(is_due, time.years == year, first_after)
    return timing
