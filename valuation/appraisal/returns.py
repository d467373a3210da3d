"""What each method means for both parties."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import Text
from valuation.engine.methods import deal_prices, prices
from valuation.engine.parties import Position, tariff_shock, transferee, transferor
from valuation.finance.arrays import Floats
from valuation.finance.irr import choose
from valuation.finance.roots import all_roots

PARTIES = {
    "transferor": Text("Transferor"),
    "transferee": Text("Transferee"),
}


@dataclass(frozen=True)
class Party:
    """One party's result at one price. A figure that does not exist is None.

    Attributes:
        npv: Euros at the hurdle rate, dated at the first of its cash flows.
        irr: A fraction a year. Of several roots, the one where the NPV falls through zero.
        irr_roots: Every rate at which the NPV is zero, ascending.
        irr_is_borrowing: The NPV rises through the IRR, so it is a cost of borrowing, and not to be
            set against a hurdle rate.
        tariff_factor: The multiple of its capital tariffs at which it breaks even.
        cash_flows: Euros by calendar year, the price included.
    """

    npv: float
    irr: float | None
    irr_roots: tuple[float, ...]
    irr_is_borrowing: bool
    tariff_factor: float | None
    cash_flows: Mapping[int, float]

    @property
    def irr_note(self) -> str:
        """What to know before quoting the IRR: "borrowing", "several", or nothing."""
        return "borrowing" if self.irr_is_borrowing else "several" * (len(self.irr_roots) > 1)


@dataclass(frozen=True)
class Method:
    """One valuation method's price, and what it means for both parties.

    Attributes:
        price: Euros at the handover.
        transferor: The result of the party that receives the price.
        transferee: The result of the party that pays it.
        tariff_shock: The transferee's tariff factor over the transferor's, minus 1.
        price_range: The lowest and highest price by the comparable deals; None for other methods.
    """

    price: float
    transferor: Party
    transferee: Party
    tariff_shock: float | None
    price_range: tuple[float, float] | None = None


def method_results(appraisal: Appraisal) -> dict[str, Method]:
    case, flows = appraisal.case, appraisal.flows
    by_method = prices(case, flows, appraisal.advised)
    every_price = np.concatenate(list(by_method.values()))
    sellers, seller_factors = _parties(transferor(case, flows), every_price)
    buyers, buyer_factors = _parties(transferee(case, flows), every_price)
    shocks = tariff_shock(seller_factors, buyer_factors)
    ranges = {}
    if "comparison" in by_method:
        by_deal = deal_prices(case, flows)
        ranges["comparison"] = (float(by_deal.min()), float(by_deal.max()))
    return {
        key: Method(float(price), seller, buyer, or_none(shock), ranges.get(key))
        for key, price, seller, buyer, shock in zip(
            by_method, every_price, sellers, buyers, shocks, strict=True
        )
    }


def dated_cash_flows(appraisal: Appraisal, party: str, price: float) -> dict[datetime.date, float]:
    """A party's flows on the days that its NPV and IRR count them."""
    case = appraisal.case
    position = (transferor if party == "transferor" else transferee)(case, appraisal.flows)
    flows = position.at_price(np.array([price]))[0].tolist()
    return dict(zip(case.time.end_dates[case.transfer - position.handover :], flows, strict=False))


def parties_at(position: Position, every_price: Floats) -> list[Party]:
    return _parties(position, every_price)[0]


def _parties(position: Position, every_price: Floats) -> tuple[list[Party], Floats]:
    flows = position.at_price(every_price)
    npvs, factors = position.npv(flows), position.tariff_factor(flows)
    roots = all_roots(flows, position.times)
    hurdles = np.full(len(flows), position.hurdle_rates[0, position.handover])
    chosen = {int(roots.series[at]): at for at in choose(roots, hurdles)}
    years, firsts = np.unique(position.years, return_index=True)
    by_year = np.add.reduceat(flows, firsts, axis=1)
    parties = [
        Party(
            npv=float(npvs[row]),
            irr=float(roots.rate[chosen[row]]) if row in chosen else None,
            irr_roots=tuple(roots.rate[roots.series == row].tolist()),
            irr_is_borrowing=row in chosen and bool(roots.slope[chosen[row]] > 0),
            tariff_factor=or_none(factors[row]),
            cash_flows=dict(zip(years.tolist(), by_year[row].tolist(), strict=True)),
        )
        for row in range(len(flows))
    ]
    return parties, factors


def or_none(figure: float) -> float | None:
    return None if math.isnan(figure) else float(figure)
