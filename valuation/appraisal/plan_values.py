"""The technical correction line by line, and what deserves a second look about the plan."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from valuation.base.findings import Answer, ask
from valuation.base.messages import Text, euros, listing, plural
from valuation.engine.advised import maintenance_discount_factors
from valuation.engine.flows import upkeep_per_euro
from valuation.importers.plan.answers import line_name, lines_are
from valuation.settings.index import setting
from valuation.settings.plan import PlanSettings

if TYPE_CHECKING:
    from valuation.appraisal.appraisal import Appraisal
    from valuation.engine.planned_work import PlannedWork
    from valuation.finance.time_axis import Handover
    from valuation.importers.plan.model import Plan, PlanLine

PAST_WORK, BESIDE_THE_PLAN = "plan past work", "maintenance.expected"


class LineValue(NamedTuple):
    line: "PlanLine"
    effect: float  # Minus its present value; 0 for an investment.


class PlanValues(NamedTuple):
    """Euros at the handover, signed so that all of them add up to the technical correction."""

    lines: tuple[LineValue, ...]
    allowance: float
    own_expected: float  # What the scenario gives beside the plan.
    own_backlog: float

    def of_kind(self, kind: str) -> float:
        return sum((effect for line, effect in self.lines if line.kind == kind), 0.0)


def plan_values(appraisal: "Appraisal") -> PlanValues | None:
    case = appraisal.case
    if (work := case.plan) is None:
        return None
    after, factors = slice(case.transfer + 1, None), maintenance_discount_factors(case)[0, 1:]
    running, once = (per_euro[0, after] * factors for per_euro in upkeep_per_euro(case))
    amounts = work.amounts[:, after]
    costs = work.is_kind("maintenance") * (amounts @ running)
    costs = costs + work.is_kind("backlog") * (amounts @ once)
    flows, is_backlog = appraisal.flows, work.is_kind("backlog")
    allowance, expected, backlog = (
        float(each[0, after] @ factors) for each in (flows.allowance, flows.expected, flows.backlog)
    )
    # The scenario's own part is the rest of the engine's flows, so that the parts always add up.
    return PlanValues(
        tuple(map(LineValue, work.plan.lines, (0.0 - costs).tolist())),
        allowance=allowance,
        own_expected=round(float(costs[~is_backlog].sum()) - expected, 6) + 0.0,
        own_backlog=round(float(costs[is_backlog].sum()) - backlog, 6) + 0.0,
    )


def about_the_plan(appraisal: "Appraisal") -> Iterator[Text]:
    if (work := appraisal.case.plan) is None:
        return
    plan, maintenance, handover = work.plan, appraisal.scenario.maintenance, appraisal.handover
    is_settled = plan.price_year == maintenance.price_year
    yield from (
        w for w in plan.warnings if not (is_settled and getattr(w, "about", "") == "price_year")
    )
    yield from work.warnings
    yield from _about_dates(work, handover, maintenance.plan_settings or PlanSettings())
    if maintenance.backlog and work.is_kind("backlog").any():
        yield _on_top_of(plan, "maintenance.backlog")
    if maintenance.expected and plan.maintenance:
        same = Text("It is the same work, so only the plan counts")
        own = (values := plan_values(appraisal)) and values.own_expected
        yield ask(
            _on_top_of(plan, BESIDE_THE_PLAN),
            BESIDE_THE_PLAN,
            own,
            [Answer(same, {BESIDE_THE_PLAN: 0})],
        )
    if maintenance.expected or not plan.maintenance:
        return
    first = handover.first_year_after
    starts = min((year for line in plan.lines for year in line.by_year), default=first)
    if maintenance.allowance and starts > first:
        yield Text(
            "The years of {file} start in {starts}. From the handover until then the allowance"
            " stands against no maintenance, which raises the value. Give those years in {key}.",
            file=plan.name,
            starts=starts,
            key=setting("maintenance.expected"),
        )


def _on_top_of(plan: "Plan", key: str) -> Text:
    return Text(
        "The lines of {file} come on top of {key}. Check that no work is in both.",
        file=plan.name,
        key=setting(key),
    )


def _about_dates(
    work: "PlannedWork", handover: "Handover", settings: PlanSettings
) -> Iterator[Text]:
    def where(lines: list["PlanLine"]) -> Text:
        return plural(
            "{file}, line {lines}",
            "{file}, lines {lines}",
            len(lines),
            file=work.plan.name,
            lines=listing([line.line for line in lines]),
        )

    past = [
        line
        for line, amounts in zip(work.plan.lines, work.amounts, strict=True)
        if not (line.has_kind or line.cycle or amounts.any())
        and line.cost
        and max([line.first_year, *(y for y, x in line.by_year.items() if x)]) <= handover.year
    ]
    if past:
        total = sum(sum(line.by_year.values()) or line.cost for line in past)
        sentence = Text(
            "{lines}: one-off work without a kind ({total}) is dated before the handover, so it"
            " counts for nothing. It is maintenance if it was done, and backlog if not.",
            lines=where(past),
            total=euros(total),
        )
        names = [line_name(x.line, x.sheet, work.plan.has_several_sheets) for x in past]
        done, overdue = (lines_are(kind, names, settings) for kind in ("maintenance", "backlog"))
        yield ask(sentence, PAST_WORK, total, [done.worth(0.0), overdue])
    dated = [x for x in work.plan.lines if handover.year in x.with_a_day and x.kind != "investment"]
    if dated and handover.splits_year:
        yield Text(
            "{lines}: of a date in {year} only the year is used. Maintenance of that year counts"
            " for the part of the year after the handover, and backlog counts whole. Remove work"
            " that is done by then, and give one-off work that is not the kind backlog.",
            lines=where(dated),
            year=handover.year,
        )
