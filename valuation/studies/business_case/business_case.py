"""A heat company's business case, with the advised value as its residual value."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from valuation.appraisal.appraisal import Appraisal, appraise, naming_the_file, register_for
from valuation.appraisal.cautions import doubts_of
from valuation.appraisal.returns import Party, method_results, parties_at
from valuation.engine.flows import tariff_per_connection
from valuation.engine.transfer_costs import transferor_costs
from valuation.finance.money import HALF_CENT
from valuation.inputs.scenario import Scenario
from valuation.messages import Text, euros
from valuation.questions import Question, accepted, questions_among, still_open
from valuation.studies.business_case import business_case_notes
from valuation.studies.business_case.funding_gap import FundingGap, funding_gap
from valuation.studies.business_case.investment import (
    investor,
    opening_of,
    opening_reserve,
    other_cash_flows,
    outlays,
)

_PIPES = ("main_distribution", "primary_pipes", "secondary_pipes", "connection_pipes")
# An assumption, for want of a decision by ACM; `business_case.long_lives` replaces it.
_LONG_PIPE_LIFE = 45.0


@dataclass(frozen=True, eq=False, repr=False)
class BusinessCase:
    """What `business_case` returns. Amounts are nominal euros before tax; rates are fractions.

    Attributes:
        npv: At the hurdle rate, at the end of `npv_year`, with the residual value.
        npv_year: The year at whose end the NPVs and the funding gap are dated.
        irr: None without a root, or when the root is a cost of borrowing.
        irr_roots: Every rate at which the NPV is zero.
        payback_year: From this year on, the running total stays at or above zero.
        peak_funding: The deepest point of the running total, as a positive amount.
        residual_value: The advised value at the handover.
        npv_without_residual: The NPV if the network were handed over for nothing.
        residual_share: The residual value's share in the present value of income and residual
            value together.
        mean_tariff: Per connection and year. None without `connections.planned`.
        funding_gap: The onrendabele top, with the BAK or the subsidy that closes it.
        cash_flows: By year, signed so that the columns before `cash_flow` add up to it.
        long_lives: By category, the years that `with_long_lives` assumes.
        with_long_lives: The same case under those lives, if there are any.
        warnings: What deserves a second look, the open questions included.
        accepted: The questions that `[accept]` closes, each with its reason.
    """

    npv: float
    npv_year: int
    irr: float | None
    irr_roots: tuple[float, ...]
    payback_year: int | None
    peak_funding: float
    residual_value: float
    npv_without_residual: float
    residual_share: float | None
    mean_tariff: float | None
    funding_gap: FundingGap
    cash_flows: pd.DataFrame
    long_lives: Mapping[str, float]
    with_long_lives: "BusinessCase | None"
    warnings: tuple[Text, ...]
    accepted: tuple[Question, ...]
    _appraisal: Appraisal = field(repr=False)

    @property
    def questions(self) -> tuple[Question, ...]:
        """The warnings that could change a figure, and that nothing has settled yet."""
        return questions_among(self.warnings)

    @property
    def notes(self) -> tuple[Text, ...]:
        """Sentences that explain the figures."""
        return tuple(business_case_notes.notes(self))

    def figures(self) -> dict[str, float | None]:
        """The key figures by name, as the rows of `summary` have them."""
        return {
            "npv": self.npv,
            "irr": self.irr,
            "payback_year": self.payback_year,
            "peak_funding": self.peak_funding,
            "residual_value": self.residual_value,
            "npv_without_residual": self.npv_without_residual,
            "residual_share": self.residual_share,
            "mean_tariff": self.mean_tariff,
            "funding_gap": self.funding_gap.amount,
            "closing_bak": self.funding_gap.bak,
            "closing_subsidy": self.funding_gap.subsidy,
        }

    @property
    def summary(self) -> pd.DataFrame:
        """The key figures, beside those under long lives and the difference."""
        columns = {"scenario": self.figures()}
        if self.with_long_lives:
            columns["long_lives"] = self.with_long_lives.figures()
        table = pd.DataFrame(columns, dtype=float).rename_axis("figure")
        if self.with_long_lives:
            table["difference"] = table["scenario"] - table["long_lives"]
        return table

    def __repr__(self) -> str:
        return f"<BusinessCase: NPV {euros(self.npv)}, residual value {euros(self.residual_value)}>"

    def _repr_html_(self) -> str:
        from valuation.reports.jobs import in_notebook

        return in_notebook("business_case", self)


def appraisal_behind(case: BusinessCase) -> Appraisal:
    """The workings, for the reports. Not part of the public interface."""
    return case._appraisal


def business_case(scenario: Scenario, register: pd.DataFrame | None = None) -> BusinessCase:
    """The case of the company that invests, up to the handover at the end of its designation.

    Args:
        scenario: Its `[business_case]` table holds the plan.
        register: A DataFrame that takes the place of the scenario's register file.
    """
    appraisal = appraise(scenario, register_for(scenario, register))
    with naming_the_file(scenario):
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
    doubts = doubts_of(appraisal, method_results(appraisal))
    doubts += business_case_notes.doubts(appraisal, paid)
    return BusinessCase(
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
        warnings=still_open(doubts, accept),
        accepted=accepted(doubts, accept),
        _appraisal=appraisal,
    )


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
