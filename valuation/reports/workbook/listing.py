"""What the register sheet lists: the valued rows, or cohorts when there are too many of those."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text, number
from valuation.engine.cohorts import (
    NEVER,
    Cohorts,
    one_per_row,
    to_cohorts,
)
from valuation.finance.arrays import Flags, Floats, Ints
from valuation.scope.ledger import ledger
from valuation.scope.rows import KIND_KEYS
from valuation.scope.scope import VALUED
from valuation.settings.categories import KINDS, category_label
from valuation.settings.index import setting

MOST_ROWS = 1_000


@dataclass(frozen=True, eq=False)
class Listing:
    rows: int  # How many valued rows it stands for.
    cohorts: Cohorts  # One for each line of the sheet, in the sheet's order.
    categories: list[Text | str]
    written: Floats
    weight: Floats  # Turns a written amount into what it adds to the GAW.
    own_text: dict[str, list[Any]]  # Line, id and description; empty for cohorts.
    has_two_lives: Flags  # One of its own, and a standard life.
    is_renewed: Flags  # Whether planned replacements take their amount and life from it.

    @property
    def is_reduced(self) -> bool:
        return not self.own_text

    @property
    def is_refund(self) -> Flags:
        """Whether it is a contribution that raises the GAW."""
        return ~self.cohorts.is_asset & (self.written * self.weight > 0)

    @property
    def kinds(self) -> list[Text]:
        return [KINDS[KIND_KEYS[kind]] for kind in self.cohorts.kind]

    @property
    def labels(self) -> list[str]:
        own = self.own_text.get("description", [""] * len(self.written))
        return [
            next(filter(None, names))
            for names in zip(own, self.categories, self.kinds, strict=True)
        ]

    def last_years(self, last_year: int) -> Ints:
        """How far each line has formulas. A row runs to the end, so that its life can change."""
        cohorts = self.cohorts
        ends = np.where(self.is_reduced & (cohorts.life[0] > 0), cohorts.written_off[0], last_year)
        return np.where(cohorts.retired < NEVER, cohorts.retired, np.minimum(ends, last_year))


def listing_of(appraisal: Appraisal) -> Listing:
    which = np.flatnonzero(appraisal.scope.status == VALUED)
    if len(which) <= MOST_ROWS and _fits(listing := _rows(appraisal, which), appraisal):
        return listing
    for by_category in (True, False):
        if _fits(listing := _cohorts(appraisal, by_category), appraisal):
            return listing
    raise InputError(
        Text(
            "The register has {count} combinations of year, life and retirement, which would take"
            " over {most} cells. Set standard lives in {lives}, or write"
            " the report (.html) instead.",
            count=number(len(listing.written)),
            lives=setting("regulation.lives"),
            most=number(limits.MAX_WORKBOOK_CELLS),
        )
    )


def cells_by_year(listing: Listing, appraisal: Appraisal) -> int:
    """How many formulas a sheet by row and year takes."""
    years = listing.last_years(int(appraisal.case.years[-1])) - listing.cohorts.year + 1
    return int(years.sum())


def _fits(listing: Listing, appraisal: Appraisal) -> bool:
    beside_years = 35 if listing.cohorts.from_year else 20  # Roughly, for each line.
    cells = cells_by_year(listing, appraisal) + beside_years * len(listing.written)
    return cells <= limits.MAX_WORKBOOK_CELLS


def _rows(appraisal: Appraisal, which: Ints) -> Listing:
    scope, scenario = appraisal.scope, appraisal.scenario
    rows = scope.rows.take(which)
    shared = replace(rows, amount=rows.amount * scope.share[which])
    cohorts = one_per_row(shared, scenario.regulation, appraisal.handover.year)
    # A contribution of 0 has no sign to go by; an amount typed over it counts as received.
    turned = np.where(rows.written == 0, ~cohorts.is_asset, rows.amount != rows.written)
    text = ledger(scope, which)
    own_text = {name: text[name].tolist() for name in ("line", "id", "description")}
    weight = np.where(turned, -1, 1) * scope.share[which]
    names = _category_names(rows.categories, rows.category)
    by_category = scope.valued_by_standard_life()
    has_standard = by_category.in_category(*scenario.regulation.lives) & ~rows.is_kind("start_gaw")
    has_two = ~np.isnan(rows.own_life) & (has_standard | (rows.own_life != rows.life))
    is_renewed = np.isin(which, scope.renewed)
    return Listing(len(which), cohorts, names, rows.written, weight, own_text, has_two, is_renewed)


def _cohorts(appraisal: Appraisal, by_category: bool) -> Listing:
    rows, scenario = appraisal.scope.valued(), appraisal.scenario
    cohorts = to_cohorts(
        rows, scenario.regulation, appraisal.handover.year, by_category=by_category
    )
    names = _category_names(rows.categories, cohorts.category)
    every = np.ones(len(names), bool)
    has_two = ~every if cohorts.own_life is None else ~np.isnan(cohorts.own_life[0])
    return Listing(len(rows), cohorts, names, cohorts.amount, every * 1.0, {}, has_two, ~every)


def _category_names(names: tuple[str, ...], codes: Ints) -> list[Text | str]:
    labels: list[Text | str] = [category_label(name) if name else "" for name in names]
    return [labels[code] for code in codes]
