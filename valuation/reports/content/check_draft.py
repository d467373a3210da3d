"""What the checks found on one draft, and what that draft says."""

from collections.abc import Iterator

import numpy as np

from valuation.appraisal.price_rule_words import in_words as price_in_words
from valuation.appraisal.returns import PARTIES
from valuation.base.findings import without_questions
from valuation.base.messages import (
    RATE,
    YEAR,
    Text,
    all_of,
    euros,
    exact,
    joined,
    number,
    percent,
    plural,
    to_type,
)
from valuation.engine.regimes import regime_of
from valuation.reports.content import model as m
from valuation.reports.content.history import MODELLED_RETURNS
from valuation.reports.content.settings import in_words
from valuation.settings.index import LABELS
from valuation.settings.rules import CostRule
from valuation.studies.checks.catalogue import CHECKS
from valuation.studies.checks.verdict import CheckResult, Verdict, bench_of

RESULTS = {True: Text("pass"), False: Text("FAIL"), None: Text("n/a")}
_BEARERS = {
    "transferor": Text("Transferor", context="column"),
    "transferee": Text("Transferee", context="column"),
    "customers": Text("Customers"),
}
_REGULATION = (
    "tariff",
    "tariff_growth",
    "wacc",
    "wacc_basis",
    "discount_rate",
    "index",
    "first_year",
    "from_year",
)
_MOST_LINES = 5
# Without this much room, rounding error around a flat line would fill the chart.
_LEAST_SPAN = 0.005
_SAME_INDEX = 0.00005


def parts(verdict: Verdict) -> list[m.Part]:
    rules, wacc = verdict.rules, bench_of(verdict).rates["wacc"]
    draft = Text(
        "{price}; {tariff:lower}; WACC {wacc}.",
        price=price_in_words(rules),
        tariff=regime_of(rules.regulation.tariff).name,
        wacc=percent(wacc),
    )
    criteria = Text(
        "The criteria are those of chapter 5 of Fakton's report. A check that does not apply is not"
        " counted as passed."
    )
    others = without_questions(verdict.warnings)
    return [
        joined([draft, _tried_on(verdict)]),
        m.on_page(criteria, m.Items(others, "warnings")),
        _findings(verdict),
        None if bench_of(verdict).networks is bench_of(verdict).grid else m.Note(MODELLED_RETURNS),
        *(_details(key, found) for key, found in verdict.checks.items() if not found.passed),
        m.on_page(lambda: _late_investment(verdict), lambda: [_settings(verdict)]),
    ]


def tally(verdict: Verdict) -> Text:
    return Text(
        "{passed} passed, {failed} failed, {left} not applicable",
        passed=verdict.count(True),
        failed=verdict.count(False),
        left=verdict.count(None),
    )


def worst_gap(checked: CheckResult) -> str:
    if checked.passed is None:
        return ""
    if checked.worst is None:
        return Text("no IRR")
    if checked.unit == "share":
        return percent(checked.worst, 1)
    if checked.unit == "euros":
        return euros(abs(checked.worst))
    return Text("{gap} points", gap=number(checked.worst, 2))


def _tried_on(verdict: Verdict) -> Text:
    bench = bench_of(verdict)
    grid = plural(
        "lives of {lives} years and {count} year of investment",
        "lives of {lives} years and {count} years of investment",
        len(bench.grid),
        lives=all_of(map(exact, bench.grid[0].lives)),
    )
    if bench.networks is bench.grid:
        return Text("Tried on single assets with {grid}.", grid=grid)
    return Text(
        "Tried on the scenario's assets. Late investment and the start-GAW use {grid}.", grid=grid
    )


def _findings(verdict: Verdict) -> m.Table:
    columns = [
        m.Column(Text("Check"), only="brief"),
        m.Column(Text("Check"), only="page"),
        m.Column(Text("Result"), figures=True),
        m.Column(Text("Worst case"), figures=True),
        m.Column(Text("Borne by"), figures=True),
        m.Column(Text("Criterion")),
    ]
    rows = []
    for key, checked in verdict.checks.items():
        check = CHECKS[key]
        meaning = checked.explanation if checked.passed is None else check.passes_when
        cells: list[str | m.Cell] = [
            check.title,
            m.Cell(check.title, meaning),
            RESULTS[checked.passed],
            worst_gap(checked),
            _BEARERS[checked.borne_by] if checked.borne_by else "",
            checked.criterion,
        ]
        rows.append(m.Row(cells, "strong" if checked.passed is False else ""))
    return m.Table(columns, rows)


def _details(key: str, checked: CheckResult) -> m.Part:
    title = CHECKS[key].title
    if checked.passed is None:
        reason = checked.explanation
        return m.in_brief(Text("{check} does not apply. {reason}", check=title, reason=reason))
    heading = plural(
        "{check} fails in {failures} of {count} case, by up to {amount}",
        "{check} fails in {failures} of {count} cases, by up to {amount}",
        checked.cases,
        check=title,
        failures=number(checked.failures),
        amount=euros(checked.euros),
    )
    fixes: list[str | tuple[str, str]] = [
        (
            Text("Passes:"),
            Text("{change}.", change=joined([fix.description, to_type(f"({fix.line})")])),
        )
        for fix in checked.fixes
    ]
    none = Text("No single change that was tried passes.")
    alone = m.Note(Text("Each of these changes, on its own, passes this check."))
    return m.Section(
        heading,
        [
            m.Items([(Text("Worst:"), checked.explanation), *(fixes or [none])]),
            m.on_page(alone) if len(fixes) > 1 else None,
        ],
        together=True,
    )


def _late_investment(verdict: Verdict) -> Iterator[m.Part]:
    """The report's graph 1: the transferor's IRR against the years left to the handover."""
    table, wacc = verdict.late_investment, bench_of(verdict).rates["wacc"]
    irrs = table.to_numpy(float)
    if np.isnan(irrs).all():
        return
    spread = sorted({round(at) for at in np.linspace(0, table.shape[1] - 1, _MOST_LINES)})
    lines = [
        m.Series(
            plural("Life {count} year", "Life {count} years", float(table.columns[at])),
            table.index,
            irrs[:, at],
        )
        for at in spread
    ]
    plot = m.Plot(
        m.Axis(Text("Years from investment to handover"), YEAR),
        m.Axis(Text("IRR"), RATE, include=(wacc - _LEAST_SPAN, wacc + _LEAST_SPAN)),
        # As a mark, the WACC would look like the second life.
        [*lines, m.Series(Text("WACC"), [table.index[0], table.index[-1]], [wacc, wacc])],
    )
    alt = Text(
        "The transferor's IRR runs from {low} to {high}; the WACC is {wacc}.",
        low=percent(np.nanmin(irrs)),
        high=percent(np.nanmax(irrs)),
        wacc=percent(wacc),
    )
    remark = Text(
        "The transferor's return, as in graph 1 of the report. A line below the WACC discourages"
        " investment."
    )
    caption = Text("Does it pay to invest shortly before the handover?")
    yield m.Chart("late_investment", caption, plot, alt, remark)
    neutral = verdict.neutral_index.values()
    if neutral and max(neutral) - min(neutral) > _SAME_INDEX:
        yield Text(
            "Another index could make both parties earn the WACC, but no one index does so for"
            " every year: for the shortest life it runs from {low} to {high}.",
            low=percent(min(neutral)),
            high=percent(max(neutral)),
        )


def _settings(verdict: Verdict) -> m.Table:
    """What the draft says, with its rates as they were tried, and the tolerances."""
    rules, tried = verdict.rules, bench_of(verdict).regulation
    values = {
        f"regulation.{key}": tried.get(key, getattr(rules.regulation, key))
        for key in _REGULATION
        if key != "tariff_growth" or regime_of(rules.regulation.tariff).uses_growth
    }
    values |= {key: getattr(rules, key) for key in ("conventions", "designation", "start_gaw")}
    limit = rules.tolerances
    rows = [
        (Text("Price"), price_in_words(rules)),
        *((LABELS[key], in_words(key, value)) for key, value in values.items()),
        (Text("Transfer costs"), _transfer_costs(rules.transfer_costs)),
        (LABELS["tolerances.irr_points"], Text("{gap} points", gap=exact(limit.irr_points))),
        (LABELS["tolerances.tariff"], percent(limit.tariff, None)),
        (LABELS["tolerances.price"], percent(limit.price, None)),
    ]
    return m.Table([m.Column(), m.Column()], rows, Text("What the draft says"))


def _transfer_costs(costs: CostRule | None) -> Text:
    if costs is None:
        return Text("Not covered")
    if not costs.recovered_by:
        return Text("Not recovered")
    who = Text("both parties")
    if len(set(costs.recovered_by)) == 1:
        who = Text("the {party:lower}", party=PARTIES[costs.recovered_by[0]])
    cap = Text("without a cap") if costs.cap is None else Text("up to {cap}", cap=euros(costs.cap))
    years = plural("{count} year", "{count} years", costs.life)
    return Text("Recovered by {who} in {years}, {cap}", who=who, years=years, cap=cap)
