"""A WACC's build-up, several side by side, or the list of published sets."""

from collections.abc import Sequence

from valuation.base.messages import Text, joined, number, percent
from valuation.reports.content import model as m
from valuation.wacc.build_up import LABELS, BuildUpLine, build_up
from valuation.wacc.case import WaccCase
from valuation.wacc.findings import about_source
from valuation.wacc.published import publications
from valuation.wacc.rates import rate_of
from valuation.wacc.selection import WaccSelection

_MOST_COLUMNS = 5
_RELEVERING = {"modigliani_miller": "MM", "harris_pringle": "HP"}


def document(selection: WaccSelection) -> m.Document:
    if selection.is_list:
        return m.Document(Text("Published WACCs"), _published(selection))
    cases = selection.cases
    if len(cases) > 1:
        return m.Document(
            Text("WACCs side by side"), _compared(cases), warnings=about_source(cases)
        )
    (case,) = cases
    purpose = case.purpose and Text("Made for {purpose}.", purpose=case.purpose)
    title = joined([case.description, purpose]).concerning(case.name)
    return m.Document(title, _built_up(case), warnings=about_source(cases))


def _built_up(case: WaccCase) -> list[m.Part]:
    columns = [
        m.Column(),
        m.Column(Text("Value"), figures=True),
        m.Column(Text("From", context="origin")),
    ]
    rows = [[line.label, _figure(line), line.formula] for line in build_up(case).values()]
    rate = percent(rate_of(case))
    return [
        m.Table(columns, rows),
        Text("To value with: {rate} (nominal, before tax, as published).", rate=rate)
        if case.published_rate
        else Text("To value with: {rate} (nominal, before tax, unrounded).", rate=rate),
    ]


def _compared(cases: Sequence[WaccCase]) -> list[m.Part]:
    tables = -(-len(cases) // _MOST_COLUMNS)
    columns = -(-len(cases) // tables)
    return [
        m.Facts(list(dict.fromkeys((case.name, case.description) for case in cases)), "terms"),
        *(_side_by_side(cases[at : at + columns]) for at in range(0, len(cases), columns)),
        Text(
            "MM is Modigliani-Miller, HP is Harris-Pringle. A valuation takes the nominal WACC"
            " before tax; of a published set, as published."
        ),
    ]


def _side_by_side(cases: Sequence[WaccCase]) -> m.Table:
    built = [build_up(case) for case in cases]
    rows: list[list[m.Value]] = []
    if any(case.years for case in cases):
        rows.append([Text("Period"), *(case.period or None for case in cases)])
    for key, label in LABELS.items():
        if key == "equity_beta":
            rows.append([Text("Relevered by"), *(_RELEVERING[c.parameters.relever] for c in cases)])
        if any(key in lines for lines in built):
            rows.append(
                [label, *(_figure(lines[key]) if key in lines else None for lines in built)]
            )
    names = (case.name.partition(":")[0] if case.years else case.name for case in cases)
    return m.Table([m.Column(), *(m.Column(name, figures=True) for name in names)], rows)


def _published(selection: WaccSelection) -> list[m.Part]:
    labels = {name: label for each in publications() for name, label in each.labels.items()}
    rows = []
    for cases in selection.sets:
        name, rates = cases[0].name, sorted(map(rate_of, cases))
        years = [year for case in cases for year in case.years]
        span = joined(dict.fromkeys(map(percent, (rates[0], rates[-1]))), "-")
        rows.append(
            [name, span, joined([labels[name], f"({years[0]}-{years[-1]})" if years else ""])]
        )
    columns = [
        m.Column(Text("Name")),
        m.Column(Text("Before tax"), figures=True),
        m.Column(Text("What it is")),
    ]
    return [
        m.Table(columns, rows),
        Text(
            "The rates are nominal, as published. None was set for a handover valuation."
            " `valuation wacc NAME` shows how one is built up; acm:2026 picks one year."
        ),
    ]


def _figure(line: BuildUpLine) -> Text:
    return percent(line.value) if line.is_rate else number(line.value, 3)
