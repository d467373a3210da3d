"""One run of the engine on one scenario: the step that every study shares."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from valuation.base.errors import InputError
from valuation.base.findings import Answer
from valuation.base.messages import Text, joined, percent, quoted, to_type
from valuation.engine.advised import Advised, advised_value
from valuation.engine.asset_base import total
from valuation.engine.case import YEARLY_KEYS, Case, priced_years, to_case, value_at
from valuation.engine.cohorts import Cohorts, Vintages, to_cohorts, to_vintages
from valuation.engine.flows import Flows, cash_flows
from valuation.engine.parties import last_flow_year
from valuation.finance.time_axis import Handover, TimeAxis
from valuation.importers.opening import open_register
from valuation.importers.timeline import Timeline, timeline
from valuation.reading.source import SourceFile
from valuation.scope.rows import Rows
from valuation.scope.scope import Scope, select
from valuation.settings.index import setting
from valuation.settings.regulated import for_own_tables, source_of
from valuation.settings.regulation import Regulation
from valuation.settings.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

    from valuation.importers.plan.model import Plan
    from valuation.importers.register.model import Register


@dataclass(frozen=True, eq=False)
class Appraisal:
    scope: Scope
    case: Case
    flows: Flows
    advised: Advised

    @property
    def scenario(self) -> Scenario:
        return self.scope.scenario

    @property
    def handover(self) -> Handover:
        return self.case.handover

    @property
    def gaw(self) -> float:
        return float(total(self.flows.base.gaw)[0, self.case.transfer])

    @property
    def horizon(self) -> int:
        return int(self.case.vintages.horizon[0])

    @property
    def plan(self) -> "Plan | None":
        return self.case.plan.plan if self.case.plan else None

    @property
    def sources(self) -> list[SourceFile]:
        """Every file that went into it."""
        register = self.scope.register
        series = (steps.source for steps in self.case.timelines.values())
        files = [source_of(self.scenario), register.source if register else None]
        files += [self.scope.adjustments.source, self.plan.source if self.plan else None, *series]
        return list(dict.fromkeys(filter(None, files)))

    def bridge(self) -> dict[str, float]:
        """The advised value and its parts, by their public names."""
        advised = self.advised
        return {
            "gaw": self.gaw,
            "benchmark": float(advised.benchmark[0]),
            "technical_correction": float(advised.technical[0]),
            "functional_correction": float(advised.functional[0]) + 0.0,
            "value": float(advised.value[0]),
        }

    def cohorts_of(self, rows: Rows) -> Cohorts:
        return to_cohorts(rows, self.scenario.regulation, self.scenario.transfer_year)

    def with_changes(self, changes: Mapping[str, object]) -> "Appraisal":
        """Another run on the same register, without reading any file again.

        In another transfer year, a handover within the year keeps its day and month.
        """
        return self.on(self.scenario.with_changes(changes), self.scope.register)

    def on_the_same_rows(self, key: str, value: object) -> "Appraisal":
        """Appraise with one other setting, which must not change what the rows are."""
        table, name = key.split(".")
        scenario = self.scenario._with_setting(table, name, value)
        scope, vintages = replace(self.scope, scenario=scenario), self.case.vintages
        cohorts, replaced = vintages.cohorts, vintages.replaced
        if name == "first_year":
            cohorts = cohorts.with_first_year(str(value))
            replaced = replaced and replaced.with_first_year(str(value))
        elif table == "regulation":
            cohorts = to_cohorts(scope.valued(), scenario.regulation, scenario.transfer_year)
            replaced = replaced_cohorts(scope)

        def summed(own: Cohorts, time: TimeAxis, behind: Cohorts | None) -> Vintages:
            is_same = own is vintages.cohorts and np.array_equal(time.years, self.case.years)
            return vintages if is_same else to_vintages(own, time, behind)

        timelines, plan = self.case.timelines, self.plan
        case = to_case(
            scenario, cohorts, timelines, replaced=replaced, plan=plan, vintages_of=summed
        )
        check_years(case)
        flows = cash_flows(case, self.flows.base if case.vintages is vintages else None)
        return Appraisal(scope, case, flows, advised_value(case, flows))

    def on(self, scenario: Scenario, register: "Register | None") -> "Appraisal":
        """Appraise other inputs, with this run's series, plan and adjustments where they fit."""
        timelines = {
            key: self.case.timelines[key]
            if value == value_at(self.scenario, key)
            else timeline(key, value)
            for key in YEARLY_KEYS
            if (value := value_at(scenario, key)) is not None
        }
        return appraise(scenario, register, timelines, like=self)


def appraise(
    scenario: Scenario,
    register: "Register | None" = None,
    timelines: Mapping[str, Timeline] | None = None,
    *,
    like: Appraisal | None = None,
) -> Appraisal:
    """`timelines` saves looking up the scenario's series again.

    `like` is an earlier run. Its plan and its table of adjustments serve where they are the same.
    """
    with naming_the_file(scenario):
        is_same = like and like.scenario.adjustments_table == scenario.adjustments_table
        scope = select(
            scenario, register, like.scope.adjustments.table if like and is_same else None
        )
    with naming_the_file(own := scope.scenario):
        plan = like.plan if like and _plan_keys(like.scenario) == _plan_keys(own) else None
        cohorts = to_cohorts(scope.valued(), own.regulation, own.transfer_year)
        case = to_case(own, cohorts, timelines, replaced=replaced_cohorts(scope), plan=plan)
        check_years(case)
    flows = cash_flows(case)
    return Appraisal(scope, case, flows, advised_value(case, flows))


def _plan_keys(scenario: Scenario) -> tuple[object, ...]:
    return scenario.maintenance.plan, scenario.maintenance.plan_settings, set(scenario.accept)


def replaced_cohorts(scope: Scope, *, by_category: bool = False) -> Cohorts | None:
    """The assets behind a start-GAW, for the running share."""
    if scope.replaced is None:
        return None
    regulation, year = scope.scenario.regulation, scope.scenario.transfer_year
    return to_cohorts(scope.replaced, regulation, year, by_category=by_category)


def register_for(scenario: Scenario, frame: "pd.DataFrame | None") -> "Register | None":
    """What each public function does first with its two arguments."""
    if not isinstance(scenario, Scenario):
        raise InputError(
            Text(
                "Expected a Scenario, found {found}. Read a file with valuation.load().",
                found=quoted(scenario),
            )
        )
    return open_register(scenario, frame)


@contextmanager
def naming_the_file(scenario: Scenario) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        aimed = error.with_answers(lambda answer: for_own_tables(answer, scenario))
        source = source_of(scenario)
        raise (aimed.at(file=source.path.name) if source else aimed) from None


def years_needed(case: Case, key: str) -> tuple[int, int]:
    """The first and the last year for which the valuation uses a yearly setting."""
    scenario = case.scenario
    first, last = case.vintages.cohorts.first_outlay_year + 1, last_flow_year(case)
    if key == "regulation.wacc" and scenario.regulation.wacc_basis == "at_investment":
        return min(first, int(case.vintages.year[0])), last
    if key == "regulation.index":
        priced = priced_years(scenario)
        return min([first, *(year + 1 for year in priced)]), max([last, *priced])
    if key == "regulation.discount_rate":
        return case.handover.first_year_after, last
    if key == "connections.leegloop":
        return (scenario.connections.leegloop_start or last) + 1, last
    return first, last


def check_years(case: Case) -> None:
    for key, steps in case.timelines.items():
        if steps.ends is not None and steps.ends < (last := years_needed(case, key)[1]):
            raise _series_too_short(key, steps, last)
    first_outlay = case.vintages.cohorts.first_outlay_year
    if (year := min(case.scenario.maintenance.backlog, default=first_outlay)) < first_outlay:
        raise InputError(
            Text(
                "this is before the first investment, in"
                " {first_outlay}. Expected the year in which the backlog is made good.",
                first_outlay=first_outlay,
            ),
            key=setting(f"maintenance.backlog.{year}"),
        )


def _series_too_short(key: str, series: Timeline, last: int) -> InputError:
    sentence = Text(
        "the series ends in {ends}, but the valuation runs to {last}. Give {then}, the rate for the"
        " later years.",
        ends=series.last_entry,
        last=last,
        then=setting(f"{key}.then"),
    )
    option = to_type(Text("With --wacc, that is written as in acm,then=6.5%."))
    # One year's inflation says little about the next decades, so the default goes first.
    rates = [Regulation.model_fields["index"].default] if key == "regulation.index" else []
    answers = [
        Answer(
            Text("Use {rate} for the later years", rate=percent(rate, None)), {f"{key}.then": rate}
        )
        for rate in dict.fromkeys([*rates, series.entries[series.last_entry]])
    ]
    return InputError(
        joined([sentence, option if key == "regulation.wacc" else None]), answers, key=setting(key)
    )
