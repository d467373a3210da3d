"""A heat company's business case, with the advised value as its residual value."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from valuation.engine.flows import paid_in, tariff_per_connection
from valuation.engine.transfer_costs import transferor_costs
from valuation.finance.arrays import Floats
from valuation.inputs.scenario import Scenario
from valuation.studies import notebook
from valuation.studies.appraisal import Appraisal, appraise, naming_the_file, register_for
from valuation.studies.cautions import input_warnings
from valuation.studies.funding_gap import FundingGap, funding_gap
from valuation.studies.investment import investor, other_cash_flows
from valuation.studies.returns import Party, parties_at
from valuation.text import Text, euros, listing

_PIPES = ("main_distribution", "primary_pipes", "secondary_pipes", "connection_pipes")
# An assumption, for want of a decision by ACM; `business_case.long_lives` replaces it.
_LONG_PIPE_LIFE = 45.0
_DESIGNATION_YEARS = (20, 30)
_SHORTEST_FOR_EXISTING = 14


@dataclass(frozen=True, eq=False, repr=False)
class BusinessCase:
    """NPVs are at the hurdle rate, dated at the first year of `cash_flows`."""

    npv: float
    irr: float | None  # None without a root, or when the root is a cost of borrowing.
    irr_roots: tuple[float, ...]
    payback_year: int | None  # From this year on, the running total stays at or above zero.
    peak_funding: float
    residual_value: float
    npv_without_residual: float
    residual_share: float | None  # Of the present value of income and residual value together.
    mean_tariff: float | None  # Per connection and year, in nominal euros.
    funding_gap: FundingGap
    cash_flows: pd.DataFrame
    long_lives: Mapping[str, float]
    with_long_lives: "BusinessCase | None"
    warnings: tuple[Text, ...]
    _appraisal: Appraisal = field(repr=False)

    def figures(self) -> dict[str, float | None]:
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
        table = pd.DataFrame(columns, dtype=float)
        if self.with_long_lives:
            table["difference"] = table["scenario"] - table["long_lives"]
        return table

    def __repr__(self) -> str:
        return f"<BusinessCase: NPV {euros(self.npv)}, residual value {euros(self.residual_value)}>"

    def _repr_html_(self) -> str:
        notes = self.funding_gap.notes
        return notebook.display("Business case", self.summary, *notes, warnings=self.warnings)


def business_case(scenario: Scenario, register: pd.DataFrame | None = None) -> BusinessCase:
    """The case of the company that invests, up to the handover at the end of its designation."""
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
    short = running.index[running < -0.005]
    receipts = float(position.npv(table["income"].to_numpy()[None])[0]) + paid.npv - unpaid.npv
    tariffs = table["tariff_per_connection"].iloc[1:].dropna()
    gap = funding_gap(appraisal)
    return BusinessCase(
        npv=paid.npv,
        irr=None if paid.irr_is_borrowing else paid.irr,
        irr_roots=paid.irr_roots,
        payback_year=None
        if running.iloc[-1] < -0.005
        else int(max(short, default=running.index[0] - 1)) + 1,
        peak_funding=max(0.0, -float(running.min())),
        residual_value=residual,
        npv_without_residual=unpaid.npv,
        residual_share=(paid.npv - unpaid.npv) / receipts if receipts > 0.005 else None,
        mean_tariff=float(tariffs.mean()) if len(tariffs) else None,
        funding_gap=gap,
        cash_flows=table,
        long_lives=long_lives or {},
        with_long_lives=with_long_lives,
        warnings=(*input_warnings(appraisal), *_warnings(appraisal, paid, gap)),
        _appraisal=appraisal,
    )


def _cash_flows(appraisal: Appraisal, paid: Party) -> pd.DataFrame:
    """Signed, so that the columns before `cash_flow` add up to it."""
    case, flows = appraisal.case, appraisal.flows
    own, years = slice(case.start, case.transfer + 1), np.array(list(paid.cash_flows))
    cohorts = case.vintages.cohorts

    def outlays(which: np.ndarray) -> Floats:
        part = cohorts.take(which)
        return paid_in(case.years, part.year, part.first_share, part.amount)[own]

    columns = {
        "investments": -outlays(cohorts.is_asset),
        "contributions": -outlays(~cohorts.is_asset),
        "income": ((flows.tariff + flows.allowance) * flows.collected)[0, own],
        "maintenance": -(flows.expected + flows.backlog)[0, own],
        "transfer_costs": transferor_costs(case)[0] + np.zeros(len(case.years[own])),
    }
    table = pd.DataFrame(columns, case.years[own]).reindex(years, fill_value=0.0)
    table["other"] = other_cash_flows(appraisal, years)[0]
    table["residual_value"] = (years == years[-1]) * appraisal.advised.value[0]
    table["cash_flow"] = list(paid.cash_flows.values())
    table["cumulative"] = table["cash_flow"].cumsum()
    table["tariff_per_connection"] = np.nan
    if "connections.planned" in case.values:
        each = tariff_per_connection(case, flows)[0, own]
        table["tariff_per_connection"] = pd.Series(each, case.years[own])
    return (table + 0.0).rename_axis("year")


def _long_lives(appraisal: Appraisal) -> dict[str, float]:
    if given := appraisal.scenario.business_case.long_lives:
        return dict(given)
    rows = appraisal.scope.valued()
    shorter = rows.is_kind("investment") & (rows.life > 0) & (rows.life < _LONG_PIPE_LIFE)
    longer = rows.is_kind("investment") & (rows.life > _LONG_PIPE_LIFE)
    return {
        category: _LONG_PIPE_LIFE
        for category in _PIPES
        if (rows.in_category(category) & shorter).any()
        and not (rows.in_category(category) & longer).any()
    }


def _warnings(appraisal: Appraisal, paid: Party, gap: FundingGap) -> Iterator[Text]:
    scenario, plan = appraisal.scenario, appraisal.scenario.business_case
    start = plan.designation_start or appraisal.case.vintages.cohorts.first_outlay_year + 1
    length, (shortest, longest) = scenario.transfer_year - start + 1, _DESIGNATION_YEARS
    shortest = _SHORTEST_FOR_EXISTING if plan.existing_network else shortest
    if not shortest <= length <= longest:
        yield Text(
            f"The designation runs {length} years, from {start} through {scenario.transfer_year}."
            " The act sets 20 to 30 years, and at least 14 for an existing network. See"
            " business_case.designation_start and existing_network.",
            f"De aanwijzing loopt {length} jaar, van {start} tot en met {scenario.transfer_year}."
            " De wet schrijft 20 tot 30 jaar voor, en ten minste 14 voor een bestaand net. Zie"
            " business_case.designation_start en existing_network.",
        )
    if paid.irr_note:
        yield Text(
            "These cash flows have several IRRs, or only a cost of borrowing. Go by the NPV.",
            "Deze kasstromen hebben meer dan één IRR, of alleen een leenrente. Ga uit van de NCW.",
        )
    if gap.subsidy_limit is not None and plan.subsidy > gap.subsidy_limit + 0.005:
        yield Text(
            f"business_case.subsidy is above its limit of {euros(gap.subsidy_limit)}.",
            f"business_case.subsidy ligt boven het maximum van"
            f" {euros(gap.subsidy_limit, 0, 'nl')}.",
        )
    if unused := [key for key in plan.long_lives if key not in appraisal.scope.rows.categories]:
        yield Text(
            f"business_case.long_lives: no row has the category {listing(unused)}.",
            f"business_case.long_lives: geen enkele regel heeft de categorie {listing(unused)}.",
        )
