"""The steps from the book value to the advised value. Method: From the books to the value."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import Text
from valuation.engine.advised import advised_value
from valuation.engine.asset_base import book_value, total
from valuation.engine.cohorts import to_cohorts
from valuation.engine.flows import Flows, connection_ratio, customers_kept
from valuation.scope import books
from valuation.scope.rows import INLINE, REGISTER, Rows
from valuation.scope.scope import NothingToValueError, Scope, scope_after

STEPS = {
    "book_value": Text("Book value"),
    "demarcation": Text("Not handed over"),
    "adjustments": Text("The appraiser's adjustments"),
    "start_gaw": Text("Start-GAW in place of older rows"),
    "standard_lives": Text("Standard lives"),
    "regime": Text("Tariff regime and residual values"),
    "discount_rate": Text("Discount rate other than the WACC"),
    "maintenance": Text("Allowance less expected maintenance"),
    "backlog": Text("Backlog"),
    "connections": Text("Connections at the handover"),
    "growth": Text("Later change in connections"),
    "leegloop": Text("Later leegloop"),
    "tariff_cap": Text("Tariff cap"),
}
# The figure that the steps come to after each of these.
ARRIVES_AT = {"regime": "gaw", "discount_rate": "benchmark", "tariff_cap": "value"}

_KNOWN: WeakKeyDictionary[Appraisal, tuple["Step", ...]] = WeakKeyDictionary()


class Step(NamedTuple):
    """One step from the book value to the value: its name, and the euros that it adds."""

    step: str
    effect: float


def build_up(appraisal: Appraisal) -> tuple[Step, ...]:
    """List every step, also those of 0. Each switches one more thing on."""
    if appraisal not in _KNOWN:
        totals = [0.0, *_in_the_books(appraisal), *_from_the_gaw(appraisal)]
        noise = 1e-7 + 1e-13 * max(map(abs, totals))
        effects = (new - old if abs(new - old) > noise else 0.0 for old, new in pairwise(totals))
        _KNOWN[appraisal] = tuple(map(Step, STEPS, effects))
    return _KNOWN[appraisal]


def _in_the_books(appraisal: Appraisal) -> list[float]:
    """Give the book value after each of the first five steps."""
    stages, case = rows_in_the_books(appraisal), appraisal.case
    values = {}
    if not appraisal.scenario.regulation.residual_values:
        values[stages[-1]] = float(total(book_value(case))[0, case.transfer])
    values |= {rows: _book_value(appraisal, rows) for rows in set(stages) - values.keys()}
    outside, inside, *later = (values[rows] for rows in stages)
    return [inside + outside, inside, *later]


def rows_in_the_books(appraisal: Appraisal) -> list[Rows]:
    """List the rows that are not handed over, and then those after steps two to five.

    A step without a cause keeps the very same rows.
    """
    scope = appraisal.scope
    standard = books.counted(scope, scope.share)
    own = books.on_own_lives(standard) if appraisal.scenario.regulation.lives else standard
    adjusted = own
    if scope.replaced_share is not None:
        adjusted = books.on_own_lives(books.before_start_gaw(scope))
    inside = _unadjusted(scope) if scope.adjustments.steps else adjusted
    return [books.not_handed_over(scope), inside, adjusted, own, standard]


def _book_value(appraisal: Appraisal, rows: Rows) -> float:
    if not len(rows):
        return 0.0
    handover = appraisal.handover
    return to_cohorts(rows, appraisal.scenario.regulation, handover.year).book_value_at(handover)


def _unadjusted(scope: Scope) -> Rows:
    """List the rows that are handed over as the books have them."""
    try:
        if scope.adjustments.steps:
            scope = scope_after(scope.adjustments, (), scope.scenario, scope.kavel)
    except NothingToValueError:
        return scope.rows.take(np.zeros(0, int))
    return books.on_own_lives(books.before_start_gaw(scope))


def beside_the_register(appraisal: Appraisal) -> dict[Text, float]:
    """Name the parts of the book value that the scenario supplies, and no ledger holds."""
    scope, scenario = appraisal.scope, appraisal.scenario
    has_both = scope.register is not None and bool(scenario.assets)
    is_allocated = bool(scenario.register and scenario.register.allocation)
    if not (has_both or is_allocated or len(scope.rows) > len(scope.adjustments.as_read)):
        return {}
    rows = _unadjusted(scope)
    parts = {
        Text("Book value of rows in the scenario, beside the register"): (rows.origin == INLINE)
        & has_both,
        Text("Book value of rows that the business case plans"): rows.origin > INLINE,
        Text("Book value allocated from rows without a kavel"): (
            (rows.origin == REGISTER) & (rows.kavel == 0) & is_allocated
        ),
    }
    return {label: _book_value(appraisal, rows.take(which)) for label, which in parts.items()}


def _from_the_gaw(appraisal: Appraisal) -> list[float]:
    case, advised = appraisal.case, appraisal.advised
    benchmark = float(advised.benchmark[0])
    technical = benchmark + float(advised.technical[0])
    *functional, _ = flows_by_step(appraisal)
    return [
        appraisal.gaw,
        benchmark,
        benchmark + float(advised.maintenance[0]),
        technical,
        *(technical + float(advised_value(case, flows).functional[0]) for flows in functional),
        float(advised.value[0]),
    ]


def flows_by_step(appraisal: Appraisal) -> list[Flows]:
    """List the flows after each of the last four steps. They differ in the share collected."""
    case, flows, at = appraisal.case, appraisal.flows, [appraisal.case.transfer]
    ratio = flows.connection_ratio
    shares = (ratio[:, at], connection_ratio(case, customers_kept(case)[:, at]), ratio)
    shape = flows.collected.shape
    return [*(replace(flows, collected=np.broadcast_to(each, shape)) for each in shares), flows]
