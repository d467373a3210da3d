"""A valuation's figures as tables. pandas is imported only when a DataFrame is asked for."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.returns import PARTIES, Method
from valuation.engine import transfer_costs
from valuation.engine.asset_base import book_value, indexed_book_value, total
from valuation.engine.cohorts import reduced
from valuation.engine.roll_forward import gaw_per_euro, roll_forward
from valuation.finance.arrays import Floats
from valuation.scope.scope import VALUED
from valuation.settings.categories import CATEGORIES

if TYPE_CHECKING:
    import pandas as pd

# The schedule's columns that hold at the end of a period. The others are amounts within it.
_AT_THE_END = ("year", "gaw", "book_value", "indexed_book_value", "connection_ratio")


def frame(columns_or_records: Any) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(columns_or_records)


def schedule_years(appraisal: Appraisal) -> slice:
    """Among the case's calendar years: from the first row's to the horizon."""
    first = appraisal.case.time.first_year
    return slice(int(appraisal.case.vintages.year[0]) - first, appraisal.horizon - first + 1)


def schedule(appraisal: Appraisal) -> dict[str, np.ndarray]:
    """By calendar year. A year that the handover splits has the flows of both its periods."""
    time = appraisal.case.time
    columns = {
        name: time.last_by_year(values) if name in _AT_THE_END else time.sum_by_year(values)
        for name, values in _by_period(appraisal).items()
    }
    return {name: values[schedule_years(appraisal)] for name, values in columns.items()}


def schedule_by_period(appraisal: Appraisal) -> dict[str, np.ndarray]:
    """The same columns with a line for each period, and the day on which it ends."""
    case = appraisal.case
    shown = slice(schedule_years(appraisal).start, case.at(appraisal.horizon) + 1)
    columns = {"date": np.array(case.time.end_dates)} | _by_period(appraisal)
    return {name: values[shown] for name, values in columns.items()}


def _by_period(appraisal: Appraisal) -> dict[str, np.ndarray]:
    case, flows = appraisal.case, appraisal.flows
    columns = {
        "year": case.years[None],
        "gaw": total(flows.base.gaw),
        "book_value": total(book_value(case)),
        "indexed_book_value": total(indexed_book_value(case)),
        "capital_tariff": flows.tariff,
        "connection_ratio": flows.connection_ratio,
        "maintenance_allowance": flows.allowance,
        "expected_maintenance": flows.expected,
        "backlog": flows.backlog,
        "income": flows.income(slice(None)),
        **{
            f"{party}_surcharge": -transfer_costs.movements(case, party)["surcharge"][None]
            for party in PARTIES
        },
    }
    return {name: values[0] + 0 for name, values in columns.items()}


def transfer_cost_lines(appraisal: Appraisal) -> list[dict[str, Any]]:
    """Each party's transfer costs in the years that they move, signed to add up to closing."""
    time, lines = appraisal.case.time, []
    by_year = {"opening": time.first_by_year, "closing": time.last_by_year}
    for party in PARTIES:
        moved = {
            name: by_year.get(name, time.sum_by_year)(values)
            for name, values in transfer_costs.movements(appraisal.case, party).items()
        }
        for at in np.flatnonzero(np.any(list(moved.values()), axis=0)):
            amounts = {name: float(values[at]) for name, values in moved.items()}
            lines.append({"year": int(time.calendar_years[at]), "party": party} | amounts)
    return lines


def transfer_cost_table(appraisal: Appraisal) -> "pd.DataFrame":
    columns = ["year", "party", *transfer_costs.MOVEMENTS]
    table = frame(transfer_cost_lines(appraisal)).reindex(columns=columns)
    return table.set_index(["year", "party"])


def method_figures(method: Method) -> dict[str, float | str]:
    """One method as flat columns, with nan for a figure that does not exist."""
    figures = {
        "price": method.price,
        **{
            f"{party}_{figure}": getattr(getattr(method, party), figure)
            for party in PARTIES
            for figure in ("npv", "irr", "irr_note", "tariff_factor")
        },
        "tariff_shock": method.tariff_shock,
    }
    return {name: np.nan if figure is None else figure for name, figure in figures.items()}


def cash_flows(methods: Mapping[str, Method]) -> "pd.DataFrame":
    columns = {
        (key, party): getattr(method, party).cash_flows
        for key, method in methods.items()
        for party in PARTIES
    }
    table = frame(columns).sort_index().fillna(0.0)
    return table.rename_axis(index="year", columns=["method", "party"])


def roll_forward_by_category(appraisal: Appraisal) -> "pd.DataFrame":
    import pandas as pd

    rows, shown = appraisal.scope.valued(), schedule_years(appraisal)
    annex_order = {key: rank for rank, key in enumerate(CATEGORIES)}
    codes = sorted(
        np.flatnonzero(np.bincount(rows.category)),
        key=lambda code: annex_order.get(rows.categories[code], len(annex_order)),
    )
    parts = []
    for code in codes:
        movements = roll_forward(
            appraisal.case, appraisal.cohorts_of(rows.take(rows.category == code))
        )
        labels = {
            "year": appraisal.case.time.calendar_years[shown],
            "category": rows.categories[code],
        }
        parts.append(
            frame(labels | {name: values[shown] + 0.0 for name, values in movements.items()})
        )
    return pd.concat(parts).sort_values("year", kind="stable").set_index(["year", "category"])


def gaw_by_row(appraisal: Appraisal) -> Floats:
    """Give each row's part of the GAW at the handover; 0 for a row that is left out."""
    scope, scenario = appraisal.scope, appraisal.scenario
    valued = scope.valued()
    cohorts, of_row = reduced(valued, scenario.regulation, scenario.transfer_year)
    gaw = np.zeros(len(scope.rows))
    gaw[scope.status == VALUED] = valued.amount * gaw_per_euro(appraisal.case, cohorts)[of_row]
    return gaw + 0.0
