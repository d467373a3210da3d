"""A heat company's business case, with the advised value as its residual value."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from valuation.appraisal.appraisal import Appraisal, appraise, naming_the_file, register_for
from valuation.appraisal.findings import findings_of, unsettled
from valuation.appraisal.returns import Party, method_results, parties_at
from valuation.base.findings import accepted, as_findings
from valuation.engine.flows import tariff_per_connection
from valuation.engine.transfer_costs import transferor_costs
from valuation.finance.money import HALF_CENT
from valuation.settings.scenario import Scenario
from valuation.studies.business_case import notes
from valuation.studies.business_case.funding_gap import funding_gap
from valuation.studies.business_case.investment import (
    investor,
    opening_of,
    opening_reserve,
    other_cash_flows,
    outlays,
)
from valuation.studies.business_case.result import BusinessCase

_PIPES = ("main_distribution", "primary_pipes", "secondary_pipes", "connection_pipes")
# An assumption, for want of a decision by ACM; `business_case.long_lives` replaces it.
_LONG_PIPE_LIFE = 45.0


def business_case(scenario: Scenario, register: pd.DataFrame | None = None) -> BusinessCase:
    """The case of the company that invests, up to the handover at the end of its designation.

    Args:
        scenario: Its `[business_case]` table holds the plan.
        register: A DataFrame that takes the place of the scenario's register file.
    """
    appraisal = appraise(scenario, register_for(scenario, register))
    with naming_the_file(scenario):
        return beside_long_lives(appraisal)


def beside_long_lives(appraisal: Appraisal) -> BusinessCase:
    lives = _long_lives(appraisal)
    changes = {f"regulation.lives.{category}": life for category, life in lives.items()}
    other = business_case_of(appraisal.with_changes(changes)) if lives else None
    return business_case_of(appraisal, lives, other)


def business_case_of(
    appraisal: Appraisal,
    long_lives: Mapping[str, float] | None = None,
    with_long_lives: BusinessCase | None = None,
) -> BusinessCase:
    residual, position = float(appraisal.advised.value[0]), investor(appraisal)
    paid, unpaid = parties_at(position, np.array([residual, 0.0]))
    table = _cash_flows(appraisal, paid)
    running = table["cumulative"]
    short = running.index[running < -HALF_CENT]
    receipts = float(position.npv(table["income"].to_numpy()[None])[0]) + paid.npv - unpaid.npv
    tariffs = table["tariff_per_connection"].iloc[1:].dropna()
    lengths = np.where(tariffs.index == appraisal.handover.year, appraisal.handover.share, 1)
    accept = appraisal.scenario.accept
    found = findings_of(appraisal, method_results(appraisal))
    found += notes.findings(appraisal, paid)
    case = BusinessCase(
        npv=paid.npv,
        npv_year=int(position.years[0]) - position.extra_year,
        irr=None if paid.irr_is_borrowing else paid.irr,
        irr_roots=paid.irr_roots,
        payback_year=None
        if running.iloc[-1] < -HALF_CENT
        else int(max(short, default=running.index[0] - 1)) + 1,
        peak_funding=max(0.0, -float(running.min())),
        residual_value=residual,
        npv_without_residual=unpaid.npv,
        residual_share=(paid.npv - unpaid.npv) / receipts if receipts > HALF_CENT else None,
        mean_tariff=float(np.average(tariffs, weights=lengths)) if len(tariffs) else None,
        funding_gap=funding_gap(appraisal),
        cash_flows=table,
        long_lives=long_lives or {},
        with_long_lives=with_long_lives,
        warnings=unsettled(found, appraisal),
        accepted=accepted(found, accept),
        _appraisal=appraisal,
    )
    return replace(case, notes=as_findings(notes.notes(case), "note"))


def _cash_flows(appraisal: Appraisal, paid: Party) -> pd.DataFrame:
    """Signed, so that the columns before `cash_flow` add up to it."""
    case, flows = appraisal.case, appraisal.flows
    own, years = slice(case.start, case.transfer + 1), np.array(list(paid.cash_flows))
    for_assets, for_contributions = outlays(appraisal)
    counts = case.years[own] > (opening := opening_of(appraisal) or 0)
    columns = {
        "investments": -for_assets[own],
        "contributions": -for_contributions[own],
        "income": flows.income(own)[0] * counts,
        "maintenance": -(flows.expected + flows.backlog)[0, own] * counts,
        "transfer_costs": transferor_costs(case)[0] * counts,
    }
    table = pd.DataFrame(columns, case.years[own]).reindex(years, fill_value=0.0)
    table["transfer_costs"] += opening_reserve(appraisal) * (years == opening)
    table["other"] = other_cash_flows(appraisal, years)[0] * (years > opening)
    table["residual_value"] = (years == years[-1]) * appraisal.advised.value[0]
    table["cash_flow"] = list(paid.cash_flows.values())
    table["cumulative"] = table["cash_flow"].cumsum()
    table["tariff_per_connection"] = np.nan
    if case.planned_connections is not None:
        each = tariff_per_connection(case, flows)[0, own] / case.time.lengths[own]
        table["tariff_per_connection"] = pd.Series(each, case.years[own])[counts]
    return (table + 0.0).rename_axis("year")


def _long_lives(appraisal: Appraisal) -> dict[str, float]:
    if given := appraisal.scenario.business_case.long_lives:
        return dict(given)
    rows = appraisal.scope.valued()
    built, is_new = rows.is_kind("investment"), rows.year > (opening_of(appraisal) or 0)
    shorter = built & is_new & (rows.life > 0) & (rows.life < _LONG_PIPE_LIFE)
    longer = built & (rows.life > _LONG_PIPE_LIFE)
    return {
        category: _LONG_PIPE_LIFE
        for category in _PIPES
        if (rows.in_category(category) & shorter).any()
        and not (rows.in_category(category) & longer).any()
    }
