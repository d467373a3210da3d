"""The report's slips. Making each one again must give the printed figure."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy_financial as npf

from valuation.appraisal.result import appraisal_of
from valuation.studies.reproduction.examples import example
from valuation.studies.reproduction.tables import ONE

LATE_PRICE = "The report places the residual value in year 8, not 7."
ROUNDED_TARIFF = "The report uses the rounded tariff of 103 instead of 102.96."


@dataclass(frozen=True)
class Slip:
    cause: str
    right: str
    remake: Callable[[], float]


def _wacc() -> float:
    return float(appraisal_of(example(ONE)).case.wacc[0, 0])


def _with_late_price(method: str) -> list[float]:
    methods = example(ONE).methods
    return [*methods["om_niet"].transferor.cash_flows.values(), methods[method].price]


def _late_npv() -> float:
    return float(npf.npv(_wacc(), [0, *_with_late_price("historical_cost")]))


def _late_irr() -> float:
    return 100 * float(npf.irr(_with_late_price("historical_cost")))


def _late_tariff(method: str) -> float:
    outlay, *tariffs, price = _with_late_price(method)
    return float(npf.pmt(_wacc(), len(tariffs), outlay, price / (1 + _wacc())))


def _rounded_irr(method: str) -> float:
    price, *tariffs = example(ONE).methods[method].transferee.cash_flows.values()
    return 100 * float(npf.irr([price, *map(round, tariffs)]))


SLIPS = {
    ("28", "NCW", ""): Slip(LATE_PRICE, "-67", _late_npv),
    ("28", "IRR", ""): Slip(LATE_PRICE, "4.47", _late_irr),
    **{
        ("29", "Kasstroom", str(year)): Slip(
            LATE_PRICE, "116", partial(_late_tariff, "historical_cost")
        )
        for year in range(1, 8)
    },
    ("30", "IRR", ""): Slip(ROUNDED_TARIFF, "10.82", partial(_rounded_irr, "historical_cost")),
    ("34", "IRR", ""): Slip(ROUNDED_TARIFF, "7.02", partial(_rounded_irr, "indexed_asset_value")),
    ("33-text", "Tarief overdragende partij", ""): Slip(
        LATE_PRICE, "106", partial(_late_tariff, "indexed_asset_value")
    ),
}
