"""Many valuations at once, each with its own values for some inputs."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from valuation.appraisal.appraisal import Appraisal, check_years, naming_the_file, replaced_cohorts
from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text, listing, number
from valuation.engine.advised import Advised, advised_value
from valuation.engine.case import EXPECTED, Case, Draws, to_case, with_draws
from valuation.engine.cohorts import Cohorts, horizon_of, to_cohorts, without_noise
from valuation.engine.flows import Flows, cash_flows
from valuation.engine.parties import transferee
from valuation.finance.arrays import Flags, Floats, Ints
from valuation.scope.rows import KIND_KEYS
from valuation.settings.index import setting
from valuation.studies.business_case.investment import investor_npvs
from valuation.studies.risk.targets import (
    ALL_LIVES,
    DISCOUNT_RATE,
    LEEGLOOP,
    OVERRUN,
    Target,
    changes_for,
    possible,
    with_leegloop_start,
)

# Cells of one array in a chunk: enough to hide Python's overhead, few enough to stay in cache.
_CELLS_PER_CHUNK = 80_000
_LARGE_BLOCK_BYTES = 30_000_000


@dataclass(frozen=True, eq=False)
class Outcomes:
    """One figure per draw; nan for a draw that is impossible."""

    value: Floats
    benchmark: Floats
    # The transferee's, when it pays the given price.
    npv: Floats
    irr: Floats
    borrowing: Flags
    investor_npv: Floats  # Only where an overrun is drawn for a new network.


def evaluate(
    base: Appraisal,
    values: Mapping[Target, Floats],
    price: Callable[[int], float] | None = None,
    advance: Callable[[int], None] = lambda draws: None,
) -> Outcomes:
    """`price` gives what the transferee pays, by the year of the handover."""
    # Freeing one large block makes glibc keep the chunks' memory instead of returning it to the
    # system after each. Without it, a process's first simulation takes about 60% longer.
    np.empty(_LARGE_BLOCK_BYTES, np.uint8)
    count = len(next(iter(values.values())))
    figures = np.full((5, count), np.nan)
    outcomes = Outcomes(
        figures[0], figures[1], figures[2], figures[3], np.zeros(count, bool), figures[4]
    )
    is_a_plan = (
        any(t.key == OVERRUN for t in values) and not base.scenario.business_case.existing_network
    )
    valid = np.logical_and.reduce([possible(base, target, x) for target, x in values.items()])
    at_once = {target: x for target, x in values.items() if target.acts_on != "rows"}
    for appraisal, group in _groups(base, values, np.flatnonzero(valid)):
        if any(target.key == LEEGLOOP for target in values):
            appraisal = with_leegloop_start(appraisal)
        case = _template(appraisal, {target: x[group] for target, x in at_once.items()})
        paid = price(appraisal.handover.year) if price else None
        size = _chunk_size(case, at_once)
        for start in range(0, len(group), size):
            chunk = group[start : start + size]
            drawn = {target: x[chunk] for target, x in at_once.items()}
            own = with_draws(case, _draws(appraisal, case, drawn))
            run = _run(own, drawn, paid, outcomes, chunk)
            if is_a_plan:
                outcomes.investor_npv[chunk] = investor_npvs(Appraisal(appraisal.scope, *run))
            advance(len(chunk))
    return outcomes


def _run(
    case: Case,
    values: Mapping[Target, Floats],
    price: float | None,
    outcomes: Outcomes,
    chunk: Ints,
) -> tuple[Case, Flows, Advised]:
    future = {target: steps for target, steps in values.items() if target.acts_on == "future"}
    extra_discount = None
    for target, steps in future.items():
        if target.key != EXPECTED and (given := case.by_key(target.key)) is not None:
            case = case.with_keys(
                {target.key: _moved_after_the_handover(case, given, target, steps)}
            )
        elif target.key == DISCOUNT_RATE:
            extra_discount = steps - (target.base or 0)
    flows = cash_flows(case)
    for target, steps in future.items():
        if target.key == EXPECTED:
            # The cost moves, not the setting: where a plan is silent, the allowance would hide it.
            cost = _moved_after_the_handover(case, flows.expected, target, steps)
            flows = replace(flows, expected=cost)
    advised = _advised(case, flows, extra_discount)
    outcomes.value[chunk], outcomes.benchmark[chunk] = advised.value, advised.benchmark
    if price is not None:
        buyer = transferee(case, flows)
        # A drawn hurdle rate changes no flow, but each draw has an NPV and an IRR of its own.
        paid = buyer.at_price(np.full(len(buyer.hurdle_rates), price))
        outcomes.npv[chunk] = buyer.npv(paid)
        outcomes.irr[chunk], outcomes.borrowing[chunk] = buyer.irr(paid)
    return case, flows, advised


def _moved_after_the_handover(case: Case, values: Floats, target: Target, steps: Floats) -> Floats:
    """A rate moves by the step's points, and an amount by its percentage."""
    base = target.base or 0
    if target.is_rate:
        moved = values + (steps - base)[:, None]
    else:
        moved = values * (steps / (base or 1))[:, None]
    if target.key == LEEGLOOP:
        moved = np.maximum(moved, 0)
    return np.where(case.time.is_after_handover, moved, values)


def _advised(case: Case, flows: Flows, extra_discount: Floats | None) -> Advised:
    """`extra_discount` goes on top of each rate that discounts a flow; the flows stay the same."""
    if extra_discount is not None:
        wacc = case.wacc + extra_discount[:, None]
        case = replace(case, wacc=wacc)
        own_rates = flows.base.rate + extra_discount[:, None, None]
        flows = replace(flows, base=replace(flows.base, rate=own_rates))
    return advised_value(case, flows)


def _groups(
    base: Appraisal, values: Mapping[Target, Floats], draws: Ints
) -> Iterator[tuple[Appraisal, Ints]]:
    """The draws that share the same rows and years, each group with its own appraisal."""
    apart = [target for target in values if target.acts_on == "rows"]
    if not len(draws):
        return
    if not apart:
        yield base, draws
        return
    columns = np.column_stack([values[target][draws] for target in apart])
    distinct, group_of, sizes = np.unique(columns, axis=0, return_inverse=True, return_counts=True)
    if len(distinct) > limits.MAX_SEPARATE_RUNS:
        raise InputError(
            Text(
                "Each value of {inputs} needs a valuation of its own, and there are {count}; the"
                " limit is {limit}. Use fewer draws, or a discrete distribution.",
                inputs=listing(setting(target.path) for target in apart),
                count=number(len(distinct)),
                limit=number(limits.MAX_SEPARATE_RUNS),
            )
        )
    groups = np.split(draws[np.argsort(group_of.ravel(), kind="stable")], sizes.cumsum()[:-1])
    for row, group in zip(distinct.tolist(), groups, strict=True):
        yield base.with_changes(changes_for(base, dict(zip(apart, row, strict=True)))), group


def _template(appraisal: Appraisal, values: Mapping[Target, Floats]) -> Case:
    """The case that the draws are put into, with years enough for the longest of them."""
    if all(target.acts_on in ("entry", "future") for target in values):
        return appraisal.case
    most = {target: x.max(keepdims=True) for target, x in values.items()}
    singles = {target: float(x[0]) for target, x in most.items() if target.acts_on == "single"}
    scenario = appraisal.scenario.with_changes(changes_for(appraisal, singles))
    year = scenario.transfer_year
    by_category = any(target.category for target in values)
    scope = appraisal.scope
    if by_category and scope.replaced_share is not None:
        # Only a row with a life stands behind a start-GAW, and a drawn life may give it one.
        lives = {target: float(x[0]) for target, x in most.items() if target.category}
        scope = appraisal.with_changes(changes_for(appraisal, lives)).scope
    rows = scope.valued_by_standard_life()
    cohorts = to_cohorts(rows, scenario.regulation, year, by_category=by_category)
    replaced = replaced_cohorts(scope, by_category=by_category)
    longest = [_with_lives(appraisal, part, most) for part in (cohorts, replaced) if part]
    until = max(int(horizon_of(part, year).max()) for part in longest)
    case = to_case(
        scenario,
        cohorts,
        appraisal.case.timelines,
        until=until,
        replaced=replaced,
        plan=appraisal.case.plan.plan if appraisal.case.plan else None,
    )
    with naming_the_file(scenario):
        check_years(with_draws(case, _draws(appraisal, case, most)))
    return case


def _chunk_size(case: Case, values: Mapping[Target, Floats]) -> int:
    cells = len(case.years)
    if any(target.acts_on == "lives" for target in values):
        replaced = len(case.vintages.replaced.year) if case.vintages.replaced else 0
        cells = max(cells * len(case.vintages.year), len(case.vintages.of_cohort) + replaced)
    elif case.scenario.regulation.wacc_basis == "at_investment":
        cells *= len(case.vintages.year)
    return max(1, _CELLS_PER_CHUNK // cells)


def _draws(appraisal: Appraisal, case: Case, values: Mapping[Target, Floats]) -> Draws:
    entries: dict[str, dict[int, Floats]] = {}
    for target, drawn in values.items():
        if target.entry is not None:
            entries.setdefault(target.key, {})[target.entry] = drawn
    singles = {target.key: drawn for target, drawn in values.items() if target.acts_on == "single"}
    if not any(target.acts_on == "lives" for target in values):
        return Draws(entries, singles)
    cohorts, replaced = case.vintages.cohorts, case.vintages.replaced
    replaced = _with_lives(appraisal, replaced, values) if replaced else None
    return Draws(entries, singles, _with_lives(appraisal, cohorts, values), replaced)


def _with_lives(appraisal: Appraisal, cohorts: Cohorts, values: Mapping[Target, Floats]) -> Cohorts:
    """Give the cohorts their drawn lives. A start-GAW keeps its remaining life.

    A standard life replaces only that of the rules. The factor comes next, and reaches the life in
    the books too.
    """
    targets = [target for target in values if target.acts_on == "lives"]
    lives, own = cohorts.life if cohorts.rule_life is None else cohorts.rule_life, cohorts.own_life
    may_change = cohorts.kind != KIND_KEYS.index("start_gaw")
    for target in sorted(targets, key=lambda target: target.key == ALL_LIVES):
        drawn = values[target][:, None]
        if target.category:
            code = appraisal.scope.rows.categories.index(target.category)
            lives = np.where(may_change & (cohorts.category == code), drawn, lives)
        else:
            lives = np.where(may_change, without_noise(lives * drawn), lives)
            own = own if own is None else np.where(may_change, without_noise(own * drawn), own)
    return cohorts.with_lives(lives, own)
