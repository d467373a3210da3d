"""The report's slips. Making each one again must give the printed figure.

The slips are made with the plain arithmetic below, so that they do not lean on the engine's.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from valuation.appraisal.result import appraisal_of
from valuation.base.messages import Text
from valuation.studies.reproduction.examples import example
from valuation.studies.reproduction.tables import ONE

LATE_PRICE = Text("The report places the residual value in year 8, not 7.")
ROUNDED_TARIFF = Text("The report uses the rounded tariff of 103 instead of 102.96.")


@dataclass(frozen=True)
class TableSlip:
    cause: Text
    right: str
    remake: Callable[[], float]


def _wacc() -> float:
    return float(appraisal_of(example(ONE)).case.wacc[0, 0])


def _npv(flows: Sequence[float]) -> float:
    return sum(flow / (1 + _wacc()) ** year for year, flow in enumerate(flows))


def _irr_in_percent(flows: Sequence[float]) -> float:
    """An outlay followed by receipts is a polynomial in 1 + IRR with one positive root."""
    (growth,) = (root.real for root in np.roots(flows) if root.imag == 0 and root.real > 0)
    return 100 * float(growth - 1)


def _with_late_price(method: str) -> list[float]:
    methods = example(ONE).methods
    return [*methods["om_niet"].transferor.cash_flows.values(), methods[method].price]


def _late_npv() -> float:
    return _npv([0, *_with_late_price("historical_cost")])


def _late_irr() -> float:
    return _irr_in_percent(_with_late_price("historical_cost"))


def _late_tariff(method: str) -> float:
    outlay, *tariffs, price = _with_late_price(method)
    years = len(tariffs)
    return -_npv([outlay, *[0] * years, price]) / _npv([0, *[1] * years])


def _rounded_irr(method: str) -> float:
    price, *tariffs = example(ONE).methods[method].transferee.cash_flows.values()
    return _irr_in_percent([price, *map(round, tariffs)])


SLIPS = {
    ("28", "NCW", ""): TableSlip(LATE_PRICE, "-67", _late_npv),
    ("28", "IRR", ""): TableSlip(LATE_PRICE, "4.47", _late_irr),
    **{
        ("29", "Kasstroom", str(year)): TableSlip(
            LATE_PRICE, "116", partial(_late_tariff, "historical_cost")
        )
        for year in range(1, 8)
    },
    ("30", "IRR", ""): TableSlip(ROUNDED_TARIFF, "10.82", partial(_rounded_irr, "historical_cost")),
    ("34", "IRR", ""): TableSlip(
        ROUNDED_TARIFF, "7.02", partial(_rounded_irr, "indexed_asset_value")
    ),
    ("33-text", "Tarief overdragende partij", ""): TableSlip(
        LATE_PRICE, "106", partial(_late_tariff, "indexed_asset_value")
    ),
}
