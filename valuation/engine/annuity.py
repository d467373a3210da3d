"""The GAW under an annuity: what remains after a tariff that is level, or grows by g.

Rates are draws × cohorts × years and the growth draws × 1 × 1, or shapes that broadcast to that.
"""

import numpy as np

from valuation.engine.cohorts import Cohorts, passes
from valuation.engine.equations.gaw import annuity_kept, later_annuities
from valuation.finance.arrays import Floats, Ints
from valuation.finance.discounting import annuity_factor


def balance_per_euro(cohorts: Cohorts, years: Ints, rate: Floats, growth: Floats) -> Floats:
    """Year by year, so that a new WACC spreads what is left anew: draws × cohorts × years."""
    since = years - cohorts.year[:, None]
    served = np.where(since == 0, cohorts.first_share[:, None], since > 0)
    later = later_annuities(rate, growth, cohorts.life_left(years))
    depreciates = (served > 0) & (cohorts.life > 0)[..., None]
    with np.errstate(invalid="ignore"):  # 0 / 0, for land before its year.
        kept = np.where(depreciates, annuity_kept(rate, served, later), 1)
    return np.cumprod(kept, axis=-1, dtype=np.float64) * cohorts.in_service(years)


def balance_at_steady_rates(
    cohorts: Cohorts, group: Ints, years: Ints, rate: Floats, growth: Floats
) -> Floats:
    """The same balance, summed by group, where each group earns one rate for life.

    A cohort's tariff is then one number for each draw, so nothing needs draws × cohorts × years.
    The GAW is the present value of the tariffs to come, less that of the rows still to be added.
    `rate` is draws × groups and `growth` draws × 1; the lives are the same in every draw.
    """
    draws, groups = max(len(rate), len(growth)), rate.shape[1]
    # In one more year, whatever is still in the GAW is paid off, as at a retirement.
    times = np.append(years, years[-1] + 1)
    tariffs, one_offs = np.zeros((2, draws, groups, len(times)))
    land, depreciating = np.zeros((2, groups, len(years)))
    for which in passes(len(group), draws * groups + len(times)):
        part, member = cohorts.take(which), group[which] == np.arange(groups)[:, None]
        has_life = part.life[0] > 0
        land += (member * part.amount * ~has_life) @ part.in_service(years)
        depreciating += (member & has_life) @ part.book_share(years)[0]

        own_rate, last = rate[:, group[which]], np.minimum(part.retired, times[-1])
        served = np.where(
            times == part.year[:, None], part.first_share[:, None], part.in_use(times)
        )
        left = np.maximum(part.life - part.first_share, 0)
        due = has_life * part.amount * (1 + part.first_share * own_rate)
        later = later_annuities(own_rate, growth, left)
        tariff = due / np.where(has_life, part.first_share + later, 1)

        at_start = tariff * (1 + growth) ** (years[0] - part.year)
        tariffs += _summed(at_start, member, served[0] * (times <= last[:, None]))
        one_offs -= _summed(due, member, times == part.year[:, None])
        if (left := np.maximum(left - (last - part.year), 0) * has_life).any():
            rest = tariff * (1 + growth) ** (last - part.year + 1)
            rest = rest * annuity_factor(own_rate, growth, left)
            one_offs += _summed(rest, member, times == last[:, None])

    if growth.any():
        tariffs *= ((1 + growth) ** (times - years[0]))[:, None]
    gaw = _value_of_later(np.add(tariffs, one_offs, out=tariffs), rate)
    # Where no row has a balance, the sum is zero but for rounding.
    gaw *= depreciating > 0
    gaw += land
    return gaw


def _summed(figures: Floats, member: np.ndarray, timing: np.ndarray) -> Floats:
    """Figures of draws × cohorts, spread by cohorts × years, as draws × groups × years."""
    by_group = figures[:, None] * member
    total: Floats = by_group.reshape(-1, member.shape[1]) @ timing.astype(float)
    return total.reshape(*by_group.shape[:2], -1)


def _value_of_later(flows: Floats, rate: Floats) -> Floats:
    """At the end of each year but the last, the present value of the later years' flows."""
    value, factor = np.moveaxis(flows, -1, 0)[1:].copy(), 1 / (1 + rate)
    value[-1] *= factor
    for year in range(len(value) - 2, -1, -1):
        value[year] += value[year + 1]
        value[year] *= factor
    return np.ascontiguousarray(np.moveaxis(value, 0, -1))
