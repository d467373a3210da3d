"""The value of a mix: the first scenario, with some keys taken from the second.

These are the steps of `appraise`. No file is read again, and each step is done once for each
combination of the keys that it depends on.
"""

from collections.abc import Callable, Collection, Hashable
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from pydantic import BaseModel

from valuation.appraisal.appraisal import Appraisal, check_years
from valuation.base.errors import InputError
from valuation.engine.advised import advised_value
from valuation.engine.asset_base import asset_base
from valuation.engine.case import YEARLY_KEYS, to_case
from valuation.engine.cohorts import Cohorts, Vintages, to_cohorts, to_vintages
from valuation.engine.flows import cash_flows
from valuation.finance.time_axis import TimeAxis
from valuation.scope.scope import select
from valuation.settings.scenario import Scenario
from valuation.studies.bridge.differences import (
    ADJUSTMENT_KEYS,
    BESIDE_THE_VALUE,
    HANDOVER,
    NO_INPUTS,
    PLAN_KEYS,
    TABLES,
    register_keys,
    table_of,
    value_of,
)

Mix = frozenset[str]
_T = TypeVar("_T")

# What is known to leave the GAW and the tariffs alone, and what the rows. Any other key bears on
# every step, so one that is missing here costs time and never gives a wrong figure.
AFTER_THE_TARIFFS = frozenset(
    {
        *("connections.planned", "connections.actual", "connections.max_ratio"),
        *("connections.leegloop", "connections.leegloop_from"),
        *("connections.tariff_cap", "connections.price_year"),
        *("maintenance.allowance", "maintenance.expected", "maintenance.after_plan", *PLAN_KEYS),
        *("maintenance.backlog", "maintenance.backlog_done"),
        *("maintenance.price_year", "maintenance.run_off", "regulation.discount_rate"),
    }
)
AFTER_THE_ROWS = AFTER_THE_TARIFFS | {
    *("conventions", "regulation.wacc", "regulation.wacc_basis"),
    *("regulation.tariff", "regulation.tariff_growth", "regulation.index"),
}
_BEHIND_A_BAK = ("connections.planned", "connections.actual")


class Mixes:
    def __init__(self, first: Appraisal, second: Appraisal, keys: Collection[str]) -> None:
        self._sides = first, second
        self._of_register = register_keys(first, second, keys)
        has_bak = any(side.scenario.business_case.bak for side in self._sides)
        behind_rows = {key for key in keys if has_bak and key in _BEHIND_A_BAK}
        self._of_rows = behind_rows | (set(keys) - AFTER_THE_ROWS)
        self._of_tariffs = behind_rows | (set(keys) - AFTER_THE_TARIFFS)
        self._of_table = {t: {k for k in keys if k.startswith(f"{t}.")} for t in TABLES}
        self._outside_tables = {key for key in keys if "." not in key}
        self._known: dict[Hashable, Any] = {}
        # Neither side is valued again, so each end of the bridge is that side's own figure.
        self._values: dict[Mix, float | None] = {
            frozenset(keys): float(second.advised.value[0]),
            frozenset(): float(first.advised.value[0]),
        }

    def is_valid(self, mix: Mix) -> bool:
        if mix not in self._values:
            self._values[mix] = None
            with suppress(InputError):
                self._values[mix] = self._valued(mix)
        return self._values[mix] is not None

    def value(self, mix: Mix) -> float:
        known = self._values.get(mix)
        return self._valued(mix) if known is None else known

    def _valued(self, mix: Mix) -> float:
        scenario, of_rows = self._scenario(mix), mix & self._of_rows
        selection = ("rows", of_rows - {"regulation.first_year"})
        by_first_year = self._once(selection, partial(self._cohorts, mix, scenario))
        cohorts, replaced = by_first_year[scenario.regulation.first_year]
        timelines = {
            key: steps
            for key in YEARLY_KEYS
            if (steps := self._sides[key in mix].case.timelines.get(key))
        }

        def vintages_of(cohorts: Cohorts, time: TimeAxis, replaced: Cohorts | None) -> Vintages:
            key = ("vintages", of_rows, time.first_year, time.last_year)
            return self._once(key, partial(to_vintages, cohorts, time, replaced))

        case = to_case(
            scenario,
            cohorts,
            timelines,
            replaced=replaced,
            plan=self._side_for(mix, PLAN_KEYS).plan,
            vintages_of=vintages_of,
        )
        check_years(case)
        key = ("tariffs", mix & self._of_tariffs, case.time.first_year, case.time.last_year)
        base = self._once(key, partial(asset_base, case))
        return float(advised_value(case, cash_flows(case, base)).value[0])

    def _cohorts(self, mix: Mix, scenario: Scenario) -> dict[str, tuple[Cohorts, Cohorts | None]]:
        """Those valued and those that a start-GAW replaces, under either side's `first_year`."""
        register = self._side_for(mix, self._of_register).scope.register
        table = self._side_for(mix, ADJUSTMENT_KEYS).scope.adjustments.table
        scope = select(scenario, register, table)
        valued, replaced, year = scope.valued(), scope.replaced, scenario.transfer_year
        return {
            first_year: (
                to_cohorts(valued, rules, year),
                None if replaced is None else to_cohorts(replaced, rules, year),
            )
            for first_year in {side.scenario.regulation.first_year for side in self._sides}
            for rules in [scenario.regulation.model_copy(update={"first_year": first_year})]
        }

    def _scenario(self, mix: Mix) -> Scenario:
        """Each table is checked, since its keys may need each other."""
        own = mix & self._outside_tables
        tables = {
            name: self._once((name, mix & keys), partial(self._table, name, mix))
            for name, keys in self._of_table.items()
            if mix & keys
        }
        scenario = self._once(("scenario", own), partial(self._without_tables, own))
        return BaseModel.model_copy(scenario, update=tables)

    def _without_tables(self, mix: Mix) -> Scenario:
        first, second = (side.scenario for side in self._sides)
        taken = {*mix, *(HANDOVER if mix & set(HANDOVER) else ())}
        settings = {name: getattr(first, name) for name in first.model_fields_set}
        settings |= {name: getattr(second, name) for name in taken}
        kept = settings.keys() - NO_INPUTS - set(BESIDE_THE_VALUE)
        return Scenario.model_construct(**{name: settings[name] for name in kept})

    def _table(self, name: str, mix: Mix) -> BaseModel:
        first, second = (side.scenario for side in self._sides)
        keys = mix & self._of_table[name]
        changes = {key.partition(".")[2]: value_of(second, key) for key in keys}
        return table_of(first, name).model_copy(update=changes)

    def _side_for(self, mix: Mix, keys: Collection[str]) -> Appraisal:
        return self._sides[not mix.isdisjoint(keys)]

    def _once(self, key: Hashable, work: Callable[[], _T]) -> _T:
        if key not in self._known:
            self._known[key] = work()
        known: _T = self._known[key]
        return known
