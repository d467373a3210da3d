"""How the GAW moves: by year for the whole kavel, or by category in one year."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from valuation.appraisal.movements import Movements
from valuation.appraisal.result import appraisal_of
from valuation.appraisal.returns import PARTIES
from valuation.base.messages import EUROS, YEAR, Text, euros
from valuation.reports.content import model as m
from valuation.reports.titles import title
from valuation.settings.categories import category_label

if TYPE_CHECKING:
    import pandas as pd

_MOVEMENTS = {
    "opening": Text("Opening"),
    "investments": Text("Invested"),
    "contributions": Text("Subsidy and BAK"),
    "indexation": Text("Indexed", context="movement"),
    "depreciation": Text("Written off", context="movement"),
    "retirements": Text("Retired", context="movement"),
    "closing": Text("Closing"),
}
_COSTS = {
    "opening": Text("Opening"),
    "costs": Text("Costs"),
    "above_cap": Text("Above the cap"),
    "interest": Text("Return"),
    "surcharge": Text("Tariff surcharge"),
    "closing": Text("Closing"),
}


def document(movements: Movements) -> m.Document:
    result = movements.result
    appraisal = appraisal_of(result)
    return m.Document(
        title(appraisal),
        [
            _roll_forward(movements.gaw, movements.year),
            _on_the_date(movements),
            *transfer_cost_tables(movements.costs),
        ],
        warnings=result.warnings,
        sources=appraisal.sources,
        draft=bool(result.questions),
    )


def _on_the_date(movements: Movements) -> Text | None:
    handover = appraisal_of(movements.result).handover
    if not handover.splits_year or movements.year not in (None, handover.year):
        return None
    return Text(
        "At the handover {when} the GAW is {gaw}. The table closes each year on 31 December, and"
        " holds nothing that comes or goes after the handover.",
        when=handover.when,
        gaw=euros(movements.result.gaw, 2),
    )


def transfer_cost_tables(lines: Sequence[Mapping[str, Any]]) -> Iterator[m.Table]:
    """A table for each party. One without rows is not shown."""
    columns = [m.Column(Text("Year"), YEAR), *(m.Column(name, EUROS) for name in _COSTS.values())]
    for key, party in PARTIES.items():
        yield m.Table(
            columns,
            [[line[name] for name in ("year", *_COSTS)] for line in lines if line["party"] == key],
            Text("The {party:lower}'s transfer costs, which no price includes", party=party),
        )


def _roll_forward(table: "pd.DataFrame", year: int | None) -> m.Table | None:
    if table.empty:
        return None
    shown = table.groupby("year").sum() if year is None else table.droplevel("year")
    moved = [name for name in _MOVEMENTS if shown[name].any() or name in ("opening", "closing")]
    columns = [m.Column(_MOVEMENTS[name], EUROS) for name in moved]
    rows = [*shown[moved].itertuples(name=None)]
    if year is None:
        return m.Table([m.Column(Text("Year"), YEAR), *columns], rows, Text("The GAW by year"))
    by_category = [[category_label(category), *amounts] for category, *amounts in rows]
    return m.Table(
        [m.Column(Text("Category")), *columns],
        [*by_category, m.Row([Text("Total"), *shown[moved].sum()])],
        Text("The GAW in {year}", year=year),
    )
