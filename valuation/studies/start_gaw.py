"""A start-GAW derived from a register, and what one life for the whole company does to prices."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from valuation import limits
from valuation.engine.cohorts import Cohorts, to_cohorts
from valuation.errors import InputError
from valuation.inputs.scenario import Asset, Scenario
from valuation.inputs.scope import NothingToValueError, select
from valuation.studies.appraisal import Appraisal, appraise, register_for
from valuation.studies.kavels import appraise_each
from valuation.studies.study import Study
from valuation.text import Text, quoted

COMPANY = "All kavels"


class Opening(NamedTuple):
    amount: float  # The book value of what depreciates.
    euro_years: float  # That book value times its remaining life, row by row.
    land: float  # What does not depreciate has no remaining life to average.

    @property
    def life(self) -> float:
        return self.euro_years / self.amount if abs(self.amount) >= 0.005 else np.nan


def opening_of(cohorts: Cohorts, year: int) -> Opening:
    at = np.array([year])
    book = cohorts.amount * cohorts.book_share(at)[0, :, 0]
    is_land = cohorts.life[0] == 0
    euro_years = book @ cohorts.life_left(at)[0, :, 0]
    return Opening(float(book[~is_land].sum()), float(euro_years), float(book[is_land].sum()))


def company_wide(openings: list[Opening]) -> Opening:
    return Opening(*np.sum(openings, axis=0).tolist())


def start_gaw(scenario: Scenario, year: int, register: pd.DataFrame | None = None) -> pd.DataFrame:
    """Each kavel's start-GAW at the end of `year`, and its value under its own remaining life and
    under the company's. The last row is the company."""
    return start_gaw_study(scenario, year, register).frame()


def start_gaw_study(scenario: Scenario, year: int, register: pd.DataFrame | None = None) -> Study:
    read = register_for(scenario, register)
    warnings: list[Text] = []
    # Only the scenarios are kept, since each appraisal holds arrays as long as the register.
    found = {
        appraisal.scope.kavel: (appraisal.scenario, _opening(appraisal, year), appraisal.bridge())
        for appraisal in appraise_each(scenario, read, warnings)
    }
    company = company_wide([opening for _, opening, _ in found.values()])
    if not (company.amount or company.land):
        raise InputError(f"No asset has a book value at the end of {year}.")

    rows = []
    for kavel, (own, opening, bridge) in found.items():
        values = {
            f"value_{whose}_life": appraise(_started(own, year, opening, life), read).bridge()[
                "value"
            ]
            for whose, life in (("own", opening.life), ("company", company.life))
        }
        start = {
            "kavel": kavel,
            "amount": opening.amount,
            "life": opening.life,
            "land": opening.land,
        }
        rows.append(start | {"value_from_register": bridge["value"]} | values)
    table = pd.DataFrame(rows).set_index("kavel")
    table["difference"] = table["value_company_life"] - table["value_own_life"]
    total = table.sum().to_dict() | {"life": company.life}
    table = pd.concat([table, pd.DataFrame(total, index=[COMPANY])]).rename_axis("kavel")
    return Study(table, tuple(dict.fromkeys(warnings)))


def _opening(appraisal: Appraisal, year: int) -> Opening:
    scenario, kavel = appraisal.scenario, appraisal.scope.kavel
    if not (
        isinstance(year, int | np.integer) and limits.FIRST_YEAR <= year <= scenario.transfer_year
    ):
        raise InputError(
            f"The start-GAW's year is {quoted(year)}; expected a year from {limits.FIRST_YEAR} to"
            f" the transfer year, {scenario.transfer_year}."
        )
    if scenario.business_case.replace_every:
        raise InputError("A start-GAW has no rows to replace: remove business_case.replace_every.")
    rows = appraisal.scope.valued()
    if (later := rows.is_kind("start_gaw") & (rows.year >= year)).any():
        raise InputError(
            f"Kavel {quoted(kavel)} already has a start-GAW, of {rows.year[later].max()};"
            " expected a later year."
        )
    try:
        then = select(scenario.with_changes({"transfer_year": int(year)}), appraisal.scope.register)
    except NothingToValueError:
        return Opening(0, 0, 0)
    opening = opening_of(to_cohorts(then.valued(), scenario.regulation.first_year, year), year)
    if opening.life <= 0 or opening.life > limits.MAX_LIFE:
        raise InputError(
            f"Kavel {quoted(kavel)}: contributions weigh so much in {year} that the mean remaining"
            f" life is {opening.life:.1f} years. No start-GAW can stand for these rows."
        )
    return opening


def _started(scenario: Scenario, year: int, opening: Opening, life: float) -> Scenario:
    rows = []
    if not np.isnan(opening.life):
        rows.append(Asset(year=year, amount=opening.amount, life=life, kind="start_gaw"))
    if opening.land:
        rows.append(
            Asset(year=year, amount=opening.land, category="land", life=0, kind="start_gaw")
        )
    changes = {"assets": [*scenario.assets, *rows], "regulation.start_gaw_replaces": True}
    return scenario.with_changes(changes)
