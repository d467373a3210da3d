"""What a price and the transfer costs mean for a party."""

import numpy as np

from valuation.finance.arrays import Floats


def tariff_factor(npv: Floats, npv_of_tariffs: Floats) -> Floats:
    """1 − NPV / NPV(tariffs): the multiple of its capital tariffs at which a party breaks even.

    Both are in euros. Without tariffs it is nan. Method: The parties.

    >>> print(tariff_factor(npv=-200, npv_of_tariffs=800), tariff_factor(-200, 0))
    1.25 nan
    """
    return 1 - npv / np.where(np.abs(npv_of_tariffs) < 1e-6, np.nan, npv_of_tariffs)


def tariff_shock(transferor_factor: Floats, transferee_factor: Floats) -> Floats:
    """The transferee's factor / the transferor's − 1: the break-even tariff's jump, as a fraction.

    Method: The parties.

    >>> print(tariff_shock(transferor_factor=2.0, transferee_factor=0.5))
    -0.75
    """
    usable = np.where(np.abs(transferor_factor) < 1e-9, np.nan, transferor_factor)
    return transferee_factor / usable - 1


def recovered_costs(costs: Floats, cap: Floats | None) -> Floats:
    """min(costs, cap), in euros. The rest is the party's loss. Method: Transfer costs.

    >>> print(recovered_costs(300, cap=250), recovered_costs(300, cap=None))
    250 300
    """
    return costs if cap is None else np.minimum(costs, cap)


def saved(deposits: Floats, factors: Floats) -> Floats:
    """What the deposits so far have grown to at the end of each period, in euros.

    The transferor's level surcharge is its costs over what one euro a year has grown to at the
    handover. `factors` discount at the WACC. Method: Transfer costs.

    >>> saved(np.array([1, 1, 1]), 1 / np.array([1, 1.1, 1.21]))
    array([1.  , 2.1 , 3.31])
    """
    return np.cumsum(factors * deposits, axis=-1) / factors
