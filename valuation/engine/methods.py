"""The price at the handover under each method."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from valuation.base.messages import Text
from valuation.engine.advised import Advised, advised_value
from valuation.engine.asset_base import book_value, indexed_book_value, total
from valuation.engine.case import Case, lengthened
from valuation.engine.equations.value import balancing_item, price_by_deal
from valuation.engine.flows import Flows, cash_flows
from valuation.engine.roll_forward import closing_gaws
from valuation.finance.arrays import Floats
from valuation.finance.discounting import discount_factors
from valuation.scope.rows import KIND_KEYS
from valuation.settings.price_rule import METHOD_NAMES, PriceRule

METHODS = METHOD_NAMES | {"draft": Text("Draft rule")}
ADVISED = "npv_b"
DRAFT = "draft"  # Only for a scenario with a [draft] table.


def prices(case: Case, flows: Flows, advised: Advised) -> dict[str, Floats]:
    """The price for each draw, by method. Without deals there is no comparison."""
    scenario = case.scenario
    by_method = {
        key: price(case, flows, advised)
        for key, price in _PRICE.items()
        if key != "comparison" or scenario.comparison.deals
    }
    if scenario.draft is not None:
        by_method[DRAFT] = price_by_rule(case, flows, advised, scenario.draft)
    return by_method


def price_by_rule(case: Case, flows: Flows, advised: Advised, rule: PriceRule) -> Floats:
    if rule.horizon_limit is not None:
        advised = _within_limit(case, flows, rule.horizon_limit)
    price = (
        advised.benchmark if rule.method == ADVISED else _PRICE[rule.method](case, flows, advised)
    )
    for correction in sorted(rule.allowed_corrections):
        price = price + getattr(advised, correction)
    for kind, treatment in rule.contributions:
        if treatment != "deducted":
            price = price + _unamortised(case, kind) * (1 if treatment == "added_back" else -1)
    return price


def _within_limit(case: Case, flows: Flows, years: int) -> Advised:
    """What counts of the first years. Land earns its tariff up to the limit, wherever H falls."""
    advised = advised_value(case, flows.cut_off(case.time.share_within(years)))
    own, past = case.vintages, case.handover.year + years + 1
    if not own.land.any():
        return advised
    longer = lengthened(case, past)
    horizon = np.maximum(own.horizon, past)
    longer = replace(longer, vintages=replace(longer.vintages, horizon=horizon))
    counted = cash_flows(longer).cut_off(longer.time.share_within(years))
    return replace(advised, benchmark=advised_value(longer, counted).benchmark)


def _unamortised(case: Case, kind: str) -> Floats:
    """What the contributions of one kind take off the GAW at the handover."""
    cohorts = case.vintages.cohorts
    if not (which := cohorts.kind == KIND_KEYS.index(kind)).any():
        return np.zeros(1)
    return -closing_gaws(case, cohorts.take(which))[:, case.transfer]


def deal_prices(case: Case, flows: Flows) -> Floats:
    """This kavel's price by each comparable deal: draws × deals."""
    comparison = case.scenario.comparison
    per_unit: Floats = np.array([[deal.price / deal.units for deal in comparison.deals]])
    if comparison.basis == "gaw":
        # Price and GAW are in the same year's euros, so their ratio has no inflation to add.
        gaw: Floats = total(flows.base.gaw)[:, [case.transfer]]
        return price_by_deal(per_unit, 1.0, np.asarray(comparison.units or gaw))
    level = case.price_level
    then = [case.at(deal.year) for deal in comparison.deals]
    relative_level = level[:, then] / level[:, [case.transfer]]
    return price_by_deal(per_unit, relative_level, np.asarray(comparison.units or 0))


def _balancing_item(case: Case, flows: Flows) -> Floats:
    """What the transferor still lacks at the handover to have earned the WACC."""
    own = slice(case.start, case.transfer + 1)
    factors = discount_factors(case.wacc[:, own], case.time.lengths[own])
    return balancing_item(flows.net(own), factors)


_PRICE: dict[str, Callable[[Case, Flows, Advised], Floats]] = {
    "om_niet": lambda *_: np.zeros(1),
    "comparison": lambda case, flows, _: np.median(deal_prices(case, flows), axis=1),
    "historical_cost": lambda case, *_: total(book_value(case))[:, case.transfer],
    "indexed_asset_value": lambda case, *_: total(indexed_book_value(case))[:, case.transfer],
    "npv_a": lambda case, flows, _: _balancing_item(case, flows),
    ADVISED: lambda case, flows, advised: advised.value,
}
