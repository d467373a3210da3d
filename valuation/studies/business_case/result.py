"""A business case, as users get it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from valuation.appraisal.appraisal import Appraisal
from valuation.base.findings import Finding, Question, questions_among
from valuation.base.messages import euros
from valuation.studies.business_case.funding_gap import FundingGap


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
        notes: Sentences that explain the figures.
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
    warnings: tuple[Finding, ...]
    accepted: tuple[Question, ...]
    _appraisal: Appraisal = field(repr=False)
    notes: tuple[Finding, ...] = ()

    @property
    def questions(self) -> tuple[Question, ...]:
        """The warnings that could change a figure, and that nothing has settled yet."""
        return questions_among(self.warnings)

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
