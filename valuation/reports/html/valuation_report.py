"""The report on one valuation: what its templates need, gathered from a result."""

from collections import Counter
from typing import Any

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.returns import PARTIES
from valuation.appraisal.tables import schedule, transfer_cost_lines
from valuation.engine.methods import ADVISED, METHODS
from valuation.inputs.ledger import largest_left_out, ledger, retired_rows, subtotals
from valuation.inputs.rows import INLINE
from valuation.inputs.scope import STATUSES, Scope
from valuation.messages import Language
from valuation.reports import books
from valuation.reports.assumptions import assumptions
from valuation.reports.charts.holdings import holdings
from valuation.reports.charts.returns import range_in_words, rate_range
from valuation.reports.charts.valuation_charts import valuation_charts
from valuation.reports.html.page import render
from valuation.reports.titles import title

MOST_ROWS_LISTED = 25
_MOST_YEARS_LISTED = 16


def valuation_report(result: Result, language: Language) -> str:
    appraisal = appraisal_of(result)
    case, scope = appraisal.case, appraisal.scope
    by_category, retired = holdings(appraisal), retired_rows(scope)
    rates = ("regulation.wacc", "regulation.discount_rate", "parties.hurdle_rate")
    return render(
        "report/report.html",
        language,
        title=title(appraisal),
        sources=appraisal.sources,
        result=result,
        scenario=result.scenario,
        charts=valuation_charts(result, by_category, language),
        rates={
            key.partition(".")[2]: range_in_words(*rate_range(appraisal, key))
            for key in rates
            if key in case.values
        },
        holdings=[(holding, float(holding.gaw[case.transfer])) for holding in by_category],
        subtotals=subtotals(scope),
        has_planned_rows=scope.rows.origin.max() > INLINE,
        left_out=_left_out(scope),
        retired=ledger(scope, retired[:MOST_ROWS_LISTED]).to_dict("records")
        if len(retired)
        else [],
        retired_total=(len(retired), float(scope.rows.written[retired].sum())),
        register=scope.register,
        books=books,
        questions=result.questions,
        accepted=result.accepted,
        warnings=[warning for warning in result.warnings if warning not in result.questions],
        skipped=Counter(scope.register.skipped["reason"]) if scope.register else {},
        **assumptions(appraisal, language),
        transfer_costs=transfer_cost_lines(appraisal),
        years=_years(appraisal),
        maintenance_correction=float(appraisal.advised.maintenance[0]),
        backlog_correction=float(appraisal.advised.backlog[0]),
        METHODS=METHODS,
        ADVISED=ADVISED,
        PARTIES=PARTIES,
        STATUSES=STATUSES,
    )


def _left_out(scope: Scope) -> list[Any]:
    which = largest_left_out(scope, MOST_ROWS_LISTED)
    return ledger(scope, which).to_dict("records") if len(which) else []


def _years(appraisal: Appraisal) -> list[dict[str, Any]]:
    """The schedule in round years, and always the first, the last, the handover and the next."""
    columns = schedule(appraisal)
    years, handover = columns["year"].tolist(), appraisal.scenario.transfer_year
    step = next((s for s in (1, 2, 5, 10, 25) if len(years) <= s * _MOST_YEARS_LISTED), 50)
    always = (years[0], handover, handover + 1, years[-1])
    return [
        {name: values[at].item() for name, values in columns.items()}
        for at, year in enumerate(years)
        if year % step == 0 or year in always
    ]
