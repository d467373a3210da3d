"""From an investment to its GAW and its capital tariff."""

import numpy as np

from valuation.finance.arrays import Floats, Ints
from valuation.finance.discounting import annuity_factor


def age(year: Ints | int, investment_year: Ints, first_share: Floats) -> Floats:
    """age = t − y + f, in years at the end of year t. Method: Time.

    >>> age(2030, investment_year=2023, first_share=0.5)
    7.5
    """
    return year - investment_year + first_share


def life_left(life: Floats, age: Floats) -> Floats:
    """n = max(0, L − age), in years; L for a row that is yet to start. Method: GAW and tariff.

    >>> print(life_left(life=15, age=7))
    8
    """
    return np.maximum(life - np.maximum(age, 0), 0)


def book_value_per_euro(life: Floats, age: Floats) -> Floats:
    """max(0, 1 − age / L), or 1 where L = 0, as for land. Method: GAW and tariff; report, ch. 5.

    >>> print(round(1000 * book_value_per_euro(life=15, age=7), 2))
    533.33
    """
    is_land = life == 0
    share: Floats = (life_left(life, age) + is_land) / (life + is_land)
    return share


def life_after_change(own: Floats, standard: Floats, age: Floats) -> Floats:
    """Give a + n, the age at which a row is written off whose life changes at age a.

    n = max(L' − a, min(1, L − a)), so a standard life that is over leaves at most a year. What was
    written off stays so, and a life of 0 is never depreciated. Method: Rules that start in a year.

    >>> print(life_after_change(own=15, standard=np.array([20, 2, 0]), age=3))
    [20  4  0]
    """
    changed = np.where(own <= age, own, np.maximum(standard, np.minimum(age + 1, own)))
    life: Floats = changed * (own > 0) * (standard > 0)
    return life


def book_value_with_change(first: Floats, life: Floats, change: Floats, age: Floats) -> Floats:
    """Give the book value per euro: on the first life up to age `change`, then straight to 0.

    Method: Rules that start in a year.

    >>> print(round(1000 * book_value_with_change(first=15, life=20, change=3, age=7), 2))
    611.76
    """
    then = book_value_per_euro(first, np.minimum(age, change))
    return then * book_value_per_euro(np.maximum(life - change, 0), age - change)


def index_factor(index: Floats, *, like_fakton: bool = False) -> Floats:
    """m = 1 + index, a year. The report's tables use 1 / (1 − index). Method: GAW and tariff.

    >>> index_factor(0.02), round(index_factor(0.02, like_fakton=True), 4)
    (1.02, 1.0204)
    """
    return 1 / (1 - index) if like_fakton else 1 + index


def indexation_since_investment(
    level_now: Floats | float, first_level: Floats, first_factor: Floats, first_share: Floats
) -> Floats:
    """m(y)^f × m(y+1) × … × m(t), which turns book value into indexed book value.

    The levels are the price levels at the end of years t and y, and `first_factor` is m(y).
    Method: GAW and tariff; report, ch. 6.

    >>> round(1000 * 8 / 15 * indexation_since_investment(1.02**7, 1, 1.02, first_share=0), 2)
    612.63
    """
    return first_factor**first_share / first_level * level_now


def later_annuities(rate: Floats, growth: Floats, life_left: Floats) -> Floats:
    """b = (1 + g) a(r, n): the worth of the later tariffs, per euro of this year's.

    Method: GAW and tariff.

    >>> print(round(102.9628 * later_annuities(0.06, growth=0, life_left=8), 2))
    639.38
    """
    return (1 + growth) * annuity_factor(rate, growth, life_left)


def annuity_kept(rate: Floats, in_service: Floats, later: Floats) -> Floats:
    """G(t) / G(t−1) = (1 + s r) b / (s + b), with s the share of the year in service.

    `later` is b, from `later_annuities`. Method: GAW and tariff.

    >>> print(round(1000 * annuity_kept(0.06, 1, later_annuities(0.06, 0, 14)), 2))
    957.04
    """
    return (1 + in_service * rate) * later / (in_service + later)


def capital_tariff(
    opening: Floats,
    closing: Floats,
    rate: Floats,
    invested: Floats | float = 0.0,
    paid_ahead: Floats | float = 0.0,
) -> Floats:
    """tariff = due − G(t), with due = G(t−1) (1 + r) + A (1 + f r), in euros for the period.

    That is depreciation plus the return on the GAW. `invested` is the period's A, `paid_ahead` its
    f A, and `rate` the WACC over the period. Method: GAW and tariff; report, ch. 7.

    >>> round(capital_tariff(opening=1000, closing=1000 * 14 / 15, rate=0.06), 2)
    126.67
    """
    depreciation = opening + invested - closing
    return depreciation + (opening + paid_ahead) * rate


def opening_weight(share: float, life_ends: Floats | float = 1.0) -> Floats:
    """1 − p / e: what the straight line through year T still holds of the opening balance.

    The handover is at share p of the year. The line ends at share e: 1, or the moment at which
    the life ends. Method: A handover within a year.

    >>> print(opening_weight(0.25), opening_weight(0.25, life_ends=0.5), opening_weight(0.75, 0.5))
    0.75 0.5 0.0
    """
    weight: Floats = 1 - share / np.clip(life_ends, share, 1)
    return weight


def balance_at_handover(weighted_opening: Floats, closing: Floats, share: float) -> Floats:
    """G(date) = w G(T−1) + p G(T), in euros, with w from `opening_weight`.

    Method: A handover within a year.

    >>> p = 181 / 365
    >>> print(round(balance_at_handover(opening_weight(p) * 600, 1000 * 8 / 15, p), 2))
    566.94
    """
    return weighted_opening + share * closing
