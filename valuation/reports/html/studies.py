"""The pages of the curve, the business case, the sensitivities and the simulation."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.result import result_of
from valuation.engine.methods import METHODS
from valuation.questions import Question, questions_among
from valuation.reports import labels
from valuation.reports.assumptions import assumptions
from valuation.reports.charts import studies as charts
from valuation.reports.html.page import render
from valuation.reports.settings import BUSINESS_CASE_GROUPS, GROUPS, exact
from valuation.reports.titles import title
from valuation.studies.business_case.business_case import BusinessCase
from valuation.studies.comparison import ScenarioComparison
from valuation.studies.risk.curve import Curve
from valuation.studies.risk.sensitivity import Sensitivity, label
from valuation.studies.risk.simulation import Simulation
from valuation.studies.risk.targets import WHOLE_NUMBER_KEYS
from valuation.text import Language, Text, number

_DISTRIBUTIONS = {
    "uniform": Text("Uniform (low; high)"),
    "triangular": Text("Triangular (low; mode; high)"),
    "normal": Text("Normal (mean; deviation)"),
    "discrete": Text("Discrete"),
}


def curve_page(curve: Curve, method: str, language: Language) -> str:
    return _page(
        "curve",
        curve.base,
        language,
        warnings=curve.warnings,
        methods=curve.methods,
        method=method,
        METHODS=METHODS,
        prices=charts.curve_chart(curve, language),
        returns=charts.curve_returns_chart(curve, method, language),
    )


def business_case_page(case: BusinessCase, language: Language) -> str:
    flows, summary = case.cash_flows, case.summary
    return _page(
        "business_case",
        case._appraisal,
        language,
        warnings=case.warnings,
        accepted=case.accepted,
        case=case,
        columns=[labels.COLUMNS[str(name)] for name in summary],
        figures=labels.figure_rows(summary, language),
        notes=case.notes,
        flow_chart=charts.cash_flow_chart(case, language),
        tariff_chart=charts.tariff_chart(case, language) if case.mean_tariff is not None else None,
        flows=[
            [year, *(number(amount, 0, language) for amount in row)]
            for year, row in labels.condensed(flows)
            .assign(tariff=flows["tariff_per_connection"])
            .iterrows()
        ],
        flow_names=labels.CASH_FLOWS.values(),
    )


def comparison_page(comparison: ScenarioComparison, language: Language) -> str:
    figures = comparison.figures
    heading = Text("Scenarios side by side")
    return render(
        "studies/comparison.html",
        language,
        **_top(heading, comparison.warnings, comparison.accepted, language),
        sources=comparison._sources,
        names=list(figures),
        figures=labels.figure_rows(figures, language),
        inputs=[[key, *row] for key, row in comparison.inputs.iterrows()],
        charts={
            labels.FIGURES[name]: charts.bars_chart(_row(figures, name, dated), language)
            for name, dated in (("value", "transfer_year"), ("npv", "npv_year"))
        },
    )


def _row(figures: pd.DataFrame, name: str, dated: str) -> dict[str, float]:
    """One figure by scenario. Where the dates differ, each label starts with its own."""
    differ = len({values[dated] for _, values in figures.items()}) > 1
    return {
        f"{values[dated]:.0f}: " * differ + str(column): float(values[name])
        for column, values in figures.items()
    }


def tornado_page(study: Sensitivity, language: Language) -> str:
    chart = charts.tornado_chart(study, language)
    change = Text("Change in value", "Verschil in waarde")
    header = [Text("Input"), Text("Low"), change, Text("High"), change]
    return _sensitivity(study, language, chart, header, labels.tornado_rows(study, language))


def grid_page(study: Sensitivity, language: Language) -> str:
    header, *rows = labels.grid_rows(study, language)
    header[0] = " \\ ".join(label(name).to(language) for name in study.targets)
    return _sensitivity(study, language, charts.grid_chart(study, language), header, rows)


def _sensitivity(
    study: Sensitivity, language: Language, chart: object, header: object, rows: object
) -> str:
    return _page(
        "sensitivity",
        study.base,
        language,
        warnings=study.warnings,
        study=study,
        chart=chart,
        header=header,
        rows=rows,
    )


def simulation_page(simulation: Simulation, language: Language) -> str:
    base, draws = simulation._base, simulation.draws
    values, returns = draws["value"].to_numpy(), draws["transferee_irr"].to_numpy()
    case = base.case
    hurdle = float(case.hurdle_rate[0, min(case.transfer + 1, len(case.years) - 1)])
    price = Text("The base case")
    required = Text("The base case's hurdle rate")
    return _page(
        "simulation",
        base,
        language,
        warnings=simulation.warnings,
        simulation=simulation,
        rows=labels.simulation_rows(simulation, language),
        value_chart=charts.histogram(values, simulation.price, price, language, rate=False),
        irr_chart=None
        if np.isnan(returns).all()
        else charts.histogram(returns, hurdle, required, language, rate=True),
        inputs=[
            [
                path,
                _DISTRIBUTIONS[drawn.kind],
                "; ".join(
                    f"{figure:.0f}" if path in WHOLE_NUMBER_KEYS else exact(figure, language)
                    for figure in drawn.parameters
                ),
                "; ".join(exact(chance, language) for chance in drawn.probabilities or ()),
            ]
            for path, drawn in base.scenario.uncertainty.items()
        ],
    )


def _top(
    heading: str, warnings: Sequence[Text], accepted: Sequence[Question], language: Language
) -> dict[str, object]:
    """Open questions stand above the findings, and make the page a draft."""
    questions = questions_among(warnings)
    if questions:
        words = heading.to(language) if isinstance(heading, Text) else heading
        heading = f"{Text('Draft', 'Concept').to(language)}: {words}"
    others = [warning for warning in warnings if warning not in questions]
    return {"title": heading, "questions": questions, "accepted": accepted, "warnings": others}


def _page(
    name: str,
    base: Appraisal,
    language: Language,
    *,
    warnings: Sequence[Text],
    accepted: Sequence[Question] | None = None,
    **context: object,
) -> str:
    accepted = result_of(base).accepted if accepted is None else accepted
    return render(
        f"studies/{name}.html",
        language,
        **_top(title(base), warnings, accepted, language),
        sources=base.sources,
        scenario=base.scenario,
        value=base.bridge()["value"],
        **assumptions(base, language, BUSINESS_CASE_GROUPS if name == "business_case" else GROUPS),
        **context,
    )
