"""A start-GAW per kavel, and what one life for the whole company does to the values."""

from collections.abc import Mapping

import pandas as pd

from valuation.appraisal.start_gaw import StartGawStudy
from valuation.base.messages import EUROS, Text, Unit
from valuation.reports.content import model as m
from valuation.reports.content.kavels import ALL_KAVELS, UNNAMED, handovers, why_no_total
from valuation.settings.index import setting

_YEARS_LEFT = m.Column(Text("Years left"), Unit("number", 2))
_OPENING = {
    "amount": m.Column(Text("Assets"), EUROS),
    "life": _YEARS_LEFT,
    "contributions": m.Column(Text("Contributions"), EUROS),
    "contributions_life": _YEARS_LEFT,
    "land": m.Column(Text("Land"), EUROS),
    "total": m.Column(Text("Total"), EUROS),
}
_VALUES = {
    "value_from_register": m.Column(Text("From the register"), EUROS),
    "value_own_life": m.Column(Text("With its own life"), EUROS),
    "value_company_life": m.Column(Text("With the company's life"), EUROS),
    "difference": m.Column(Text("Difference"), EUROS),
}


def document(study: StartGawStudy) -> m.Document:
    kavels, year = study.table, study.year
    source = Text("the book value") if study.basis == "book" else Text("the regime's GAW")
    subsidy = Text(
        "Each amount is a row of its own. The contributions include a {key} received by {year}:"
        " remove that setting when you take over these rows.",
        key=setting("business_case.subsidy"),
        year=year,
    )
    no_total = why_no_total(kavels)
    heading, moments = handovers(kavels)
    parts = [
        _table(kavels, _OPENING, has_total=True),
        subsidy if study.holds_planned_subsidy else None,
        _table(
            kavels.assign(handover=pd.Series(moments, kavels.index, object)),
            {"handover": heading} | _VALUES,
            not no_total,
            Text("The advised value at each kavel's handover"),
        ),
        no_total,
        Text(
            "One life for the whole company is too long for an old kavel and too short for a young"
            " one. Fakton therefore advises a start-GAW per kavel."
        ),
    ]
    title = Text("The start-GAW at the end of {year}, from {source}", year=year, source=source)
    return m.Document(title, parts, warnings=study.warnings, sources=study.sources)


def _table(
    kavels: pd.DataFrame, columns: Mapping[str, m.Column], has_total: bool, caption: str = ""
) -> m.Table:
    *figures, company = kavels[list(columns)].to_numpy(object).tolist()
    rows = [[name or UNNAMED, *own] for name, own in zip(kavels.index, figures, strict=False)]
    total = [m.Row([ALL_KAVELS, *company])] if has_total else []
    return m.Table([m.Column(Text("Kavel")), *columns.values()], [*rows, *total], caption)
