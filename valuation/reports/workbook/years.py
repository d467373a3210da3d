"""The sheet of years: each yearly input spelled out, with the price level and discount factors."""

from dataclasses import dataclass, replace

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import Text
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells
from valuation.reports.workbook.formula import Formula, Term
from valuation.reports.workbook.functions import IF, MIN
from valuation.reports.workbook.inputs import Inputs
from valuation.reports.workbook.periods import Periods, write_periods
from valuation.reports.workbook.sheet import SheetWriter
from valuation.reports.workbook.transfer_costs import (
    CostBalance,
    Rates,
    Recovery,
    add_transfer_costs,
)

_OTHER_RATES = {
    "regulation.discount_rate": (
        Text("Discount rate"),
        Text("Discount factor at that rate"),
    ),
    "parties.hurdle_rate": (
        Text("Hurdle rate"),
        Text("Discount factor at the hurdle rate"),
    ),
}


@dataclass(frozen=True)
class YearColumns:
    """Discount factors and the price level count from the first year; formulas use ratios."""

    periods: Periods
    first: int
    last: int  # A calendar year; `periods` has the label of its line.
    year: Cells
    wacc: Cells
    wacc_factor: Cells
    discount_factor: Cells
    hurdle_rate: Cells
    hurdle_factor: Cells
    index_factor: Cells
    price_level: Cells
    planned: Cells | None
    actual: Cells | None
    capped: Cells | None  # Actual over planned, where that has a ceiling.
    kept: Cells  # After leegloop.
    connection_ratio: Cells
    transfer_costs: dict[str, Recovery]  # By party; empty without such costs.

    def level_at_end_of(self, year: int) -> Cells:
        return self.price_level.at(self.periods.end_of(year))

    def connected_from(self, label: int) -> Formula | None:
        """Give the connection ratio before leegloop, from one line on; None if that is all."""
        if self.capped is not None:
            return self.capped.span(label)
        if self.actual is None or self.planned is None:
            return None
        return self.actual.span(label) / self.planned.span(label)

    def prices_since(self, year: int | None) -> Formula | None:
        return None if year is None else self.price_level / self.level_at_end_of(year)


def write_years(
    sheet: SheetWriter, appraisal: Appraisal, inputs: Inputs, cost_balance: CostBalance
) -> YearColumns:
    sheet.title(
        Text("Rates and connections by year"),
        Text(
            "The inputs, year by year. Cash moves at the end of a year. To try another rate in"
            " some years only, type it over the formula here."
        ),
    )
    case, scenario = appraisal.case, appraisal.scenario
    has_costs = "transfer_costs.transferee" in inputs.cells
    reach = appraisal.handover.year + (scenario.transfer_costs.life if has_costs else 1)
    first, last = int(case.years[0]), max(int(case.years[-1]), reach)
    periods, table, year = write_periods(sheet, replace(case.time, last_year=last), inputs)

    def spelled_out(label: Text, unit: styles.CellUnit, key: str) -> Cells:
        return table.add(label, unit, inputs.in_year(key, year))

    def with_factor(key: str, label: Text, factor_label: Text) -> tuple[Cells, Cells]:
        rate = spelled_out(label, styles.RATE, key)
        return rate, table.add(
            factor_label,
            styles.FACTOR,
            lambda before: before / periods.compounded(1 + rate),
            first=1,
        )

    labels = Text("WACC"), Text("Discount factor at the WACC")
    wacc = with_factor("regulation.wacc", *labels)
    discount, hurdle = (
        with_factor(key, *labels) if key in inputs.cells else wacc
        for key, labels in _OTHER_RATES.items()
    )
    index = spelled_out(Text("Price index"), styles.RATE, "regulation.index")
    factor = table.add(
        Text("Index factor"), styles.FACTOR, 1 / (1 - index) if case.like_fakton else 1 + index
    )
    level = table.add(
        Text("Price level"),
        styles.FACTOR,
        lambda before: before * periods.compounded(factor),
        first=1,
    )

    leegloop = spelled_out(Text("Leegloop"), styles.RATE, "connections.leegloop")
    kept = 1 / (1 + leegloop) if case.like_fakton else 1 - leegloop
    leaving = year > inputs.cells["connections.leegloop_from"]
    left = table.add(
        Text("Left after leegloop"),
        styles.SHARE,
        lambda before: before * IF(leaving, periods.compounded(kept), 1),
        first=1,
    )
    planned = actual = capped = None
    if "connections.planned" in inputs.cells:
        label = Text("Planned connections")
        planned = spelled_out(label, styles.COUNT, "connections.planned")
    ratio: Formula = left
    connected: Term = 1
    if planned is not None and "connections.actual" in inputs.cells:
        actual = spelled_out(Text("Actual connections"), styles.COUNT, "connections.actual")
        ratio, connected = left * actual / planned, actual / planned
    if (most := inputs.cells.get("connections.max_ratio")) is not None:
        label = Text("Actual over planned, up to its ceiling")
        capped = table.add(label, styles.SHARE, MIN(connected, most))
        ratio = left * capped
    connection_ratio = table.add(Text("Connection ratio"), styles.SHARE, ratio)
    rates = Rates(periods, year, *wacc, level)
    costs = add_transfer_costs(table, appraisal, inputs, rates, cost_balance)
    return YearColumns(
        periods,
        first,
        last,
        year,
        *wacc,
        discount[1],
        *hurdle,
        factor,
        level,
        planned,
        actual,
        capped,
        left,
        connection_ratio,
        costs,
    )
