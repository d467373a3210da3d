"""A business case: its key figures, what to know about them, and its cash flows."""

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import EUROS, NUMBER, YEAR, Text, euros, joined, percent
from valuation.reports.content import model as m
from valuation.reports.content.history import MODELLED_INCOME
from valuation.reports.content.study import figure_table, study_document
from valuation.reports.labels import FIGURES
from valuation.studies.business_case.funding_gap import covered_by_tariffs
from valuation.studies.business_case.overruns import overruns
from valuation.studies.business_case.result import BusinessCase, appraisal_behind

_CASES = {
    "scenario": Text("Scenario"),
    "long_lives": Text("Long lives"),
    "difference": Text("Difference"),
}
_CASH_FLOW, _RUNNING_TOTAL = Text("Cash flow"), Text("Running total")
# The table's columns, each with the cash flows that it adds up.
_COLUMNS = {
    Text("Invested (net)"): ["investments", "contributions"],
    Text("Income"): ["income"],
    Text("Other flows"): ["maintenance", "transfer_costs", "other", "residual_value"],
    _CASH_FLOW: ["cash_flow"],
    _RUNNING_TOTAL: ["cumulative"],
}


def document(case: BusinessCase, *, with_cash_flows: bool = True) -> m.Document:
    """A workbook has the cash flows as formulas instead."""
    base = appraisal_behind(case)
    dated = Text(
        "At the end of {dated}, including a residual value of {amount} {when}",
        dated=case.npv_year,
        amount=euros(case.residual_value),
        when=base.handover.when,
    )
    # No gap looks like good news. If it follows from the rules alone, that stands with the NPV.
    first = covered_by_tariffs(base)
    headline = m.Headline(FIGURES["npv"], euros(case.npv), joined([dated, *first], ". "))
    body: list[m.Part] = [
        key_figures(case),
        *case.notes[len(first) :],
        m.Note(MODELLED_INCOME),
    ]
    if "cost_overrun" in base.scenario.business_case.model_fields_set:
        body.append(overrun_table(base))
    if with_cash_flows:
        flows = [_flow_chart(case), _tariff_chart(case), _cash_flows(case)]
        body.append(m.Section(Text("Cash flows"), flows))
    return study_document(
        Text("Business case"),
        base,
        headline,
        body,
        case.warnings,
        accepted=case.accepted,
        business_case=True,
    )


def key_figures(case: BusinessCase) -> m.Table:
    return figure_table(case.summary, [_CASES[key] for key in case.summary.columns])


def overrun_table(appraisal: Appraisal) -> m.Table:
    own = appraisal.scenario.business_case.cost_overrun
    figures = ("residual_value", "npv", "funding_gap")
    return m.Table(
        [m.Column(Text("Cost overrun")), *(m.Column(FIGURES[name], EUROS) for name in figures)],
        [
            m.Row(
                [percent(each.rate, None), *(getattr(each, name) for name in figures)],
                "strong" if each.rate == own else "",
            )
            for each in overruns(appraisal)
        ],
        Text("If the investments cost more"),
    )


def _cash_flows(case: BusinessCase) -> m.Table:
    flows = case.cash_flows
    amounts = [flows[keys].sum(axis=1) for keys in _COLUMNS.values()]
    columns = [
        m.Column(Text("Year"), YEAR),
        *(m.Column(title, EUROS) for title in _COLUMNS),
        # A bare number, so that it stays in euros when a view turns the amounts into thousands.
        m.Column(Text("Tariff"), NUMBER),
    ]
    return m.Table(
        columns,
        list(zip(flows.index, *amounts, flows["tariff_per_connection"], strict=True)),
        Text("Nominal and before tax"),
        Text(
            "Other flows are maintenance, transfer costs, the scenario's other cash flows and the"
            " residual value. The tariff is in euros per connection."
        ),
    )


def _flow_chart(case: BusinessCase) -> m.Chart:
    flows = case.cash_flows
    years, residual = flows.index, flows["residual_value"]
    series = [
        m.Series(_CASH_FLOW, years, flows["cash_flow"] - residual, "columns"),
        m.Series(FIGURES["residual_value"], years, residual, "columns"),
        m.Series(_RUNNING_TOTAL, years, flows["cumulative"]),
    ]
    return m.Chart(
        "cash_flows",
        Text("From the start of the case to the handover"),
        m.Plot(m.Axis("", YEAR), m.Axis("", EUROS), series),
        alt=Text(
            "The yearly cash flows and their running total, which ends at {total}.",
            total=euros(flows["cumulative"].iloc[-1]),
        ),
    )


def _tariff_chart(case: BusinessCase) -> m.Chart | None:
    if case.mean_tariff is None:
        return None
    cases = {"scenario": case, "long_lives": case.with_long_lives}
    tariffs = {k: c.cash_flows["tariff_per_connection"].iloc[1:] for k, c in cases.items() if c}
    lines = [m.Series(_CASES[key], tariff.index, tariff) for key, tariff in tariffs.items()]
    return m.Chart(
        "tariff",
        Text("The yearly tariff for capital and maintenance"),
        m.Plot(m.Axis("", YEAR), m.Axis(Text("Per connection"), EUROS, include=[0]), lines),
        alt=Text(
            "The tariff per connection by year, which is {mean} on average.",
            mean=euros(case.mean_tariff),
        ),
    )
