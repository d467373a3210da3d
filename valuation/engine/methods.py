"""The price at the handover under each method."""

import numpy as np

from valuation.engine.advised import Advised
from valuation.engine.asset_base import book_value, indexed_book_value, total
from valuation.engine.case import Case
from valuation.engine.flows import Flows
from valuation.finance.arrays import Floats
from valuation.finance.discounting import discount_factors, present_value
from valuation.text import Text

METHODS = {
    "om_niet": Text("Om niet", "Om niet"),
    "comparison": Text("Comparison", "Vergelijking"),
    "historical_cost": Text("Historical cost", "Historische kostprijs"),
    "indexed_asset_value": Text("Indexed asset value", "Geïndexeerde activawaarde"),
    "npv_a": Text("NPV option A", "NCW optie A"),
    "npv_b": Text("NPV option B", "NCW optie B"),
}
ADVISED = "npv_b"


def prices(case: Case, flows: Flows, advised: Advised) -> dict[str, Floats]:
    """The price for each draw, by method. Without deals there is no comparison."""
    by_method = {"om_niet": np.zeros(1)}
    if case.scenario.comparison.deals:
        by_method["comparison"] = np.median(deal_prices(case, flows), axis=1)
    return by_method | {
        "historical_cost": total(book_value(case))[:, case.transfer],
        "indexed_asset_value": total(indexed_book_value(case))[:, case.transfer],
        "npv_a": _balancing_item(case, flows),
        ADVISED: advised.value,
    }


def deal_prices(case: Case, flows: Flows) -> Floats:
    """This kavel's price by each comparable deal: draws × deals."""
    comparison = case.scenario.comparison
    per_unit: Floats = np.array([[deal.price / deal.units for deal in comparison.deals]])
    if comparison.basis == "gaw":
        # Price and GAW are in the same year's euros, so their ratio has no inflation to add.
        gaw: Floats = total(flows.base.gaw)[:, [case.transfer]]
        return per_unit * (comparison.units or gaw)
    level = case.prices_since(case.scenario.transfer_year)
    then = [case.at(deal.year) for deal in comparison.deals]
    indexed: Floats = per_unit / level[:, then]
    return indexed * (comparison.units or 0)


def _balancing_item(case: Case, flows: Flows) -> Floats:
    """What the transferor still lacks at T to have earned the WACC."""
    before = slice(case.start, case.transfer + 1)
    factors = discount_factors(case.wacc[:, before])
    return 0 - present_value(flows.net(before), factors) / factors[:, -1]
