"""One valuation, as users get it."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from valuation.appraisal import findings, tables
from valuation.appraisal.appraisal import Appraisal, appraise, register_for
from valuation.appraisal.assurance import assurance
from valuation.appraisal.build_up import Step, build_up
from valuation.appraisal.open_choices import OpenChoice, open_choices
from valuation.appraisal.returns import Method, method_results
from valuation.appraisal.signing import still_needed
from valuation.base.findings import Finding, Question, accepted, as_findings, questions_among
from valuation.base.messages import Text, euros
from valuation.scope.ledger import ledger, subtotals
from valuation.settings.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """One kavel's valuation. Amounts are nominal euros before tax, at the handover.

    Attributes:
        scenario: The settings used, with the kavel's own in place.
        kavel: The kavel's name; empty if the register names none.
        transfer_year: The year of the handover.
        horizon: The last year with a capital tariff.
        value: The advised value: the benchmark plus both corrections.
        gaw: The regulatory asset base at the handover.
        benchmark: The present value of the capital tariffs after the handover.
        technical_correction: The present value of the maintenance allowance, less the expected
            maintenance and the backlog.
        functional_correction: The present value of the income gained or lost through the number
            of connections and the tariff cap.
        methods: Each method's price and both parties' returns, by its key: "om_niet",
            "comparison" (with deals), "historical_cost", "indexed_asset_value", "npv_a", "npv_b"
            (the advised one) and "draft" (with a draft rule).
        notes: What a reader needs to make sense of the methods.
        warnings: What deserves a second look, the open questions included.
        accepted: The questions that `[accept]` closes, each with its `reason`.
    """

    scenario: Scenario
    kavel: str
    transfer_year: int
    horizon: int
    value: float
    gaw: float
    benchmark: float
    technical_correction: float
    functional_correction: float
    methods: Mapping[str, Method]
    notes: tuple[Finding, ...]
    warnings: tuple[Finding, ...]
    accepted: tuple[Question, ...]
    _appraisal: Appraisal = field(repr=False)

    @property
    def transfer_date(self) -> datetime.date:
        """The network changes hands at the end of this day."""
        return self._appraisal.handover.date

    @property
    def questions(self) -> tuple[Question, ...]:
        """The warnings that could change the value, and that nothing has settled yet."""
        return questions_among(self.warnings)

    @property
    def assurance(self) -> Literal["books", "file", "none"]:
        """What the register agrees with: the annual accounts, its own book values, or neither."""
        return assurance(self._appraisal).level

    @property
    def still_needed(self) -> tuple[Text, ...]:
        """A sentence for each thing that keeps the report a draft."""
        return still_needed(self._appraisal, self.questions)

    @property
    def ready_to_sign(self) -> bool:
        """Whether the report is complete, and so no draft."""
        return not self.still_needed

    @property
    def build_up(self) -> tuple[Step, ...]:
        """Every step from the book value to the value, also those of 0. They add up to it."""
        return build_up(self._appraisal)

    @property
    def open_choices(self) -> tuple[OpenChoice, ...]:
        """The keys that the scenario leaves open, each with its other reading and its effect."""
        return open_choices(self._appraisal)

    @cached_property
    def schedule(self) -> "pd.DataFrame":
        """The GAW, the tariff and the other flows, from the first row's year to the horizon."""
        return tables.frame(tables.schedule(self._appraisal)).set_index("year")

    @cached_property
    def method_table(self) -> "pd.DataFrame":
        """Each method's price, with both parties' returns."""
        rows = [{"method": key} | tables.method_figures(m) for key, m in self.methods.items()]
        return tables.frame(rows).set_index("method")

    @cached_property
    def cash_flows(self) -> "pd.DataFrame":
        """Euros by year, with a column for each method and party. Receipts are positive."""
        return tables.cash_flows(self.methods)

    @cached_property
    def roll_forward(self) -> "pd.DataFrame":
        """The GAW's movements by year and category, signed so that they add up to closing."""
        return tables.roll_forward_by_category(self._appraisal)

    @cached_property
    def transfer_costs(self) -> "pd.DataFrame":
        """Each party's transfer costs by year. They stand beside the GAW, and in no price."""
        return tables.transfer_cost_table(self._appraisal)

    @cached_property
    def rows(self) -> "pd.DataFrame":
        """Every row with its line number, valued or left out with the reason, and its `gaw`."""
        return ledger(self._appraisal.scope).assign(gaw=tables.gaw_by_row(self._appraisal))

    @cached_property
    def reconciliation(self) -> "pd.DataFrame":
        """The count and written amount of the rows, by what became of them."""
        return tables.frame(subtotals(self._appraisal.scope)).set_index("status")

    def __repr__(self) -> str:
        return f"<Result: {euros(self.value, 2)} {self._appraisal.handover.when}>"

    def _repr_html_(self) -> str:
        from valuation.reports.jobs import in_notebook

        return in_notebook("value", self)


def value(scenario: Scenario, register: "pd.DataFrame | None" = None) -> Result:
    """Value a kavel by the advised method, and set the other methods beside it.

    Args:
        scenario: The settings, from `load()` or `Scenario(...)`.
        register: A DataFrame that takes the place of the scenario's register file.

    Raises:
        InputError: The input cannot be valued. It names the place and the remedy.

    >>> scenario = Scenario(
    ...     transfer_year=2030,
    ...     assets=[{"year": 2023, "amount": 1000, "life": 15}],
    ...     regulation={"wacc": 0.06},
    ... )
    >>> value(scenario)
    <Result: EUR 533.33 at the end of 2030>
    """
    return result_of(appraise(scenario, register_for(scenario, register)))


def result_of(appraisal: Appraisal) -> Result:
    methods = method_results(appraisal)
    found = findings.findings_of(appraisal, methods)
    return Result(
        scenario=appraisal.scenario,
        kavel=appraisal.scope.kavel,
        transfer_year=appraisal.handover.year,
        horizon=appraisal.horizon,
        **appraisal.bridge(),
        methods=methods,
        notes=as_findings(findings.notes(appraisal, methods), "note"),
        warnings=findings.unsettled(found, appraisal),
        accepted=accepted(found, appraisal.scenario.accept),
        _appraisal=appraisal,
    )


def appraisal_of(result: Result) -> Appraisal:
    """The workings behind a result, for the reports. Not part of the public interface."""
    return result._appraisal
