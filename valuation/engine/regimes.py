"""All that one tariff regime is. Other code asks its record, and never compares its name.

A regime defines the GAW at the end of each year, and the tariff follows from that. Its twin in
formulas is in `reports/workbook/regimes.py`.

The engine's shortcuts need four things of every regime. `tests/engine/test_regimes.py` holds them.

- The GAW is linear in a row's amount, whatever its kind or category. Cohorts, a handover within a
  year and the value of each adjustment rest on that.
- A row's GAW is 0 before its year, and from its retirement or the end of its life. The horizon
  rests on that.
- Land keeps its amount, raised with the price index if the regime `is_indexed`. The part of the
  tariff that is never at risk rests on that.
- The GAW does not depend on connections, maintenance or the discount rate. The bridge between two
  scenarios reuses it when only those differ.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, assert_never

import numpy as np

from valuation.base.messages import Text
from valuation.engine.annuity import balance_at_steady_rates, balance_per_euro
from valuation.engine.case import Case
from valuation.engine.cohorts import Cohorts
from valuation.engine.equations.gaw import indexation_since_investment, later_annuities
from valuation.engine.groups import (
    by_group,
    cohorts_by_group,
    group_of_cohort,
    previous_period,
    rates,
    weighted_by_group,
)
from valuation.finance.arrays import Floats
from valuation.finance.discounting import annuity_factor
from valuation.settings.regulation import Regime


class EqualMethod(NamedTuple):
    """A method whose price is a regime's GAW, and the note that tells the reader so."""

    key: str
    note: Text


@dataclass(frozen=True, kw_only=True)
class TariffRegime:
    """One way to repay the GAW. No field has a default, so a new regime must state each fact.

    Both functions get a case in whole years. `from_year.py` turns rows that are older than the
    rules into a start-GAW first, so a row's rate goes by its `wacc_year`.
    """

    # The balance at the end of each year: draws × groups × years.
    closing_gaw: Callable[[Case], Floats]
    # What a year writes off per euro, were the row not retired: draws × cohorts × years. It is a
    # rule of its own and not the balancing item, so that the roll-forward checks `closing_gaw`.
    depreciation: Callable[[Case, Cohorts], Floats]
    is_indexed: bool  # Whether the whole GAW, land included, rises with the price index.
    uses_growth: bool  # Whether `regulation.tariff_growth` has an effect.
    equal_method: EqualMethod | None
    name: Text
    explanation: Text  # For the report.
    proposal: Text  # How a check advises a draft to change to it.


def regime_of(name: Regime) -> TariffRegime:
    """Look up the record of a scenario's `regulation.tariff`.

    >>> regime_of("annuity").uses_growth, regime_of("annuity").is_indexed
    (True, False)
    """
    match name:
        case "linear":
            return LINEAR
        case "annuity":
            return ANNUITY
        case "indexed":
            return INDEXED
        case _:
            assert_never(name)


def _linear_gaw(case: Case) -> Floats:
    return by_group(case, case.vintages.book_value)


def _linear_depreciation(case: Case, cohorts: Cohorts) -> Floats:
    return cohorts.in_use(case.years) / np.where(cohorts.life > 0, cohorts.life, 1)[..., None]


LINEAR = TariffRegime(
    closing_gaw=_linear_gaw,
    depreciation=_linear_depreciation,
    is_indexed=False,
    uses_growth=False,
    equal_method=EqualMethod(
        "historical_cost",
        Text(
            "Historical cost equals the benchmark, as it must when the tariff is linear: the two"
            " methods then differ only by the corrections."
        ),
    ),
    name=Text("Linear tariff"),
    explanation=Text("The tariff is linear: straight-line depreciation, plus the WACC on the GAW."),
    proposal=Text("Make the tariff linear"),
)


def _annuity_gaw(case: Case) -> Floats:
    growth, years, vintages = case.tariff_growth, case.years, case.vintages
    cohorts, rate = vintages.cohorts, rates(case, vintages.wacc_year)
    draws = max(len(rate), len(growth), len(cohorts.life))
    if draws > 1 and len(cohorts.life) == 1 and (rate == rate[..., :1]).all():
        return balance_at_steady_rates(cohorts, group_of_cohort(case), years, rate[..., 0], growth)

    def per_euro(part: Cohorts) -> Floats:
        return balance_per_euro(part, years, rates(case, part.wacc_year), growth[..., None])

    return cohorts_by_group(case, per_euro, draws)


def _annuity_depreciation(case: Case, cohorts: Cohorts) -> Floats:
    """The year's annuity, less the return in it."""
    years, rate = case.years, rates(case, cohorts.wacc_year)
    growth = case.tariff_growth[..., None]
    in_use, share = cohorts.in_use(years), cohorts.first_share[:, None]
    opening = previous_period(balance_per_euro(cohorts, years, rate, growth))
    later = later_annuities(rate, growth, cohorts.life_left(years))
    spread_over = annuity_factor(rate, growth, cohorts.life_left(years - 1))
    with np.errstate(divide="ignore", invalid="ignore"):
        first = share * (1 + share * rate) / (share + later) - share * rate
        then = in_use * opening / spread_over - opening * rate
    return np.where(in_use > 0, np.where(years == cohorts.year[:, None], first, then), 0.0)


ANNUITY = TariffRegime(
    closing_gaw=_annuity_gaw,
    depreciation=_annuity_depreciation,
    is_indexed=False,
    uses_growth=True,
    equal_method=None,
    name=Text("Annuity tariff"),
    explanation=Text(
        "The tariff is an annuity: for each asset a level amount, or one that grows at a fixed"
        " rate, which holds both depreciation and return."
    ),
    proposal=Text("Make the tariff an annuity"),
)


def _indexed_gaw(case: Case) -> Floats:
    vintages, level = case.vintages, case.price_level
    born = vintages.year - case.time.first_year
    # Summed at price level 1 and raised afterwards, no array needs draws × vintages × years.
    to_level_one = indexation_since_investment(
        1.0, level[:, born], case.index_factor[:, born], vintages.first_share
    )
    return weighted_by_group(case, to_level_one, vintages.book_value) * level[:, None]


def _indexed_depreciation(case: Case, cohorts: Cohorts) -> Floats:
    level, born = case.price_level[0], cohorts.year[:, None] - case.time.first_year
    return _linear_depreciation(case, cohorts) * indexation_since_investment(
        level, level[born], case.index_factor[0, born], cohorts.first_share[:, None]
    )


INDEXED = TariffRegime(
    closing_gaw=_indexed_gaw,
    depreciation=_indexed_depreciation,
    is_indexed=True,
    uses_growth=False,
    equal_method=EqualMethod(
        "indexed_asset_value",
        Text(
            "Indexed asset value equals the benchmark, as it must when the tariff is indexed: the"
            " two methods then differ only by the corrections."
        ),
    ),
    name=Text("Indexed tariff"),
    explanation=Text(
        "The tariff is indexed: the GAW rises with the price index, so that part of the return is"
        " paid later."
    ),
    proposal=Text("Index the tariff"),
)
