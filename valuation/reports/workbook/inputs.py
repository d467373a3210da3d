"""The sheet of inputs: what may be changed in the workbook, and what needs a new export."""

from collections.abc import Container
from dataclasses import dataclass, replace

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import Text
from valuation.engine.case import BACKLOG, value_at
from valuation.engine.regimes import regime_of
from valuation.finance.time_axis import Handover
from valuation.importers.timeline import ALWAYS
from valuation.reports.content.assumptions import Assumption, assumptions
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells, SheetAxis
from valuation.reports.workbook.formula import Formula
from valuation.reports.workbook.functions import IF, LOOKUP, MAX, SUMIF
from valuation.reports.workbook.listing import Listing
from valuation.reports.workbook.sheet import SheetWriter
from valuation.settings.index import LABELS

FROM_YEAR = "regulation.from_year"
# What can be changed in the sheet, with the name that formulas use for it.
_LIVE = {
    "regulation.wacc": (styles.RATE, Text("wacc", context="cell name")),
    "regulation.discount_rate": (styles.RATE, Text("discount_rate", context="cell name")),
    "regulation.tariff_growth": (styles.RATE, Text("tariff_growth", context="cell name")),
    "regulation.index": (styles.RATE, Text("price_index", context="cell name")),
    FROM_YEAR: (styles.YEAR, Text("rules_from", context="cell name")),
    "connections.planned": (styles.POSITIVE_COUNT, Text("planned", context="cell name")),
    "connections.actual": (styles.COUNT, Text("actual", context="cell name")),
    "connections.max_ratio": (styles.RATIO, Text("max_ratio", context="cell name")),
    "connections.leegloop": (styles.LEEGLOOP, Text("leegloop", context="cell name")),
    "connections.leegloop_from": (styles.YEAR, Text("leegloop_from", context="cell name")),
    "connections.tariff_cap": (styles.COST, Text("tariff_cap", context="cell name")),
    "maintenance.allowance": (styles.COST, Text("allowance", context="cell name")),
    "maintenance.expected": (styles.COST, Text("expected", context="cell name")),
    BACKLOG: (styles.COST, Text("backlog", context="cell name")),
    "parties.hurdle_rate": (styles.RATE, Text("hurdle_rate", context="cell name")),
    "transfer_costs.transferor": (styles.COST, Text("transferor_costs", context="cell name")),
    "transfer_costs.transferee": (styles.COST, Text("transferee_costs", context="cell name")),
    "transfer_costs.cap": (styles.COST, Text("cost_cap", context="cell name")),
    "comparison.units": (styles.UNITS, Text("kavel_units", context="cell name")),
}
_DEFAULT = Text("Default")
_HANDOVER = Text("Handover at the end of")
HANDOVER_DAY = Text("Day of the handover")
_VALUE_COLUMN = 2


@dataclass(frozen=True)
class Deals:
    year: Cells
    price: Cells
    units: Cells


@dataclass(frozen=True)
class Inputs:
    transfer_year: Cells
    share: Cells | None  # The part of that year before the handover, unless that is all of it.
    cells: dict[str, Cells]  # By the scenario's key; a key that is not set is absent.
    years: dict[str, Cells]  # The year of each entry, for those that are a table by year.
    deals: Deals | None
    fixed: list[str]  # The keys among `cells` that this workbook cannot follow.

    def in_year(self, key: str, year: Cells) -> Formula:
        values, starts = self.cells[key], self.years.get(key)
        if starts is None:
            return values
        if key == BACKLOG:
            return SUMIF(starts, year, values)
        first = replace(starts, values=starts.values[:1])
        if key.startswith("maintenance."):
            return IF(year < first, 0, values if _single(values) else LOOKUP(year, starts, values))
        return values if _single(values) else LOOKUP(MAX(year, first), starts, values)


def unit_of(key: str) -> styles.CellUnit:
    return _LIVE[key][0]


def _single(cells: Cells) -> bool:
    return cells.values.size == 1


def write_inputs(sheet: SheetWriter, appraisal: Appraisal, listing: Listing) -> Inputs:
    sheet.title(
        Text("Inputs"),
        Text(
            "Change a yellow cell and the value follows. An entry by year holds until the next."
            " Grey cells fix the workbook's shape: to change one, or to add a setting or a year,"
            " edit the scenario and export again."
        ),
    )
    header = sheet.table(SheetAxis("settings"), 0, frozen_columns=0)
    header.header(Text("Setting"), styles.SENTENCE._replace(width=50))
    header.header(Text("Year"), styles.YEAR)
    header.header(Text("Value"), styles.LINE._replace(width=30))
    header.header(Text("Unit"), styles.WORD)
    header.header(Text("Key in the scenario"), styles.WORDS)
    header.header(Text("Source"), styles.WORDS)

    groups = assumptions(appraisal)
    used: dict[str, Assumption] = {a.key: a for group in groups.values() for a in group}
    live, fixed = _live_values(appraisal), _not_followed(appraisal, listing)
    cells, years = {}, {}

    def write(key: str, role: styles.Role) -> None:
        (unit, name), entries = _LIVE[key], live[key]
        _describe(sheet, key, used.get(key))
        sheet.put(sheet.row, 3, unit.label)
        if ALWAYS not in entries:
            years[key] = sheet.given(sheet.row, 1, styles.YEAR, entries, "fixed")
        cells[key] = sheet.given(sheet.row, _VALUE_COLUMN, unit, entries.values(), role)
        if len(entries) == 1:
            cells[key] = sheet.named(cells[key], name.to(sheet.language))
        sheet.row += len(entries)

    sheet.heading(Text("To change here"))
    for key in live:
        if key not in fixed:
            write(key, "input")
    deals = _deals(sheet, appraisal)

    sheet.heading(Text("Fixed: these need a new export"))
    transfer_year, share = _handover(sheet, appraisal.handover, used)
    for key in fixed:
        write(key, "fixed")
    _fixed_settings(sheet, groups, {*live, "transfer_year", "transfer_date"})
    return Inputs(transfer_year, share, cells, years, deals, fixed)


def _not_followed(appraisal: Appraisal, listing: Listing) -> list[str]:
    """List the figures that also decide which rows there are, or how those are summed."""
    scenario, keys = appraisal.scenario, []
    is_summed = listing.is_reduced or appraisal.scope.replaced is not None
    if scenario.regulation.from_year is not None and is_summed:
        keys.append(FROM_YEAR)
    if scenario.business_case.bak:
        is_planned = scenario.connections.actual is None
        keys.append("connections.planned" if is_planned else "connections.actual")
    return keys


def _handover(
    sheet: SheetWriter, handover: Handover, used: dict[str, Assumption]
) -> tuple[Cells, Cells | None]:
    """Returns the cells with the year, and with the part of it that is the transferor's."""

    def fixed(label: Text, unit: styles.CellUnit, value: object) -> Cells:
        sheet.put(sheet.row, 0, label)
        sheet.row += 1
        return sheet.given(sheet.row - 1, _VALUE_COLUMN, unit, [value], "fixed")

    key = "transfer_date" if handover.splits_year else "transfer_year"
    _origin(sheet, key, used.get("transfer_date") or used.get("transfer_year"))
    name = Text("transfer_year", context="cell name").to(sheet.language)
    if not handover.splits_year:
        return sheet.named(fixed(_HANDOVER, styles.YEAR, handover.year), name), None
    fixed(HANDOVER_DAY, styles.DAY, handover.date)
    year = sheet.named(fixed(Text("Year of the handover"), styles.YEAR, handover.year), name)
    passed, days = (
        fixed(label, styles.COUNT, day.timetuple().tm_yday)
        for label, day in (
            (Text("Days of that year up to the handover"), handover.date),
            (Text("Days in that year"), Handover.at_end_of(handover.year).date),
        )
    )
    label = Text("Part of that year before the handover")
    share = sheet.figure(label, styles.PERIOD, passed / days, column=_VALUE_COLUMN)
    name = Text("year_share", context="cell name").to(sheet.language)
    return year, sheet.named(share, name)


def _fixed_settings(
    sheet: SheetWriter, groups: dict[Text, list[Assumption]], shown: Container[str]
) -> None:
    for title, group in groups.items():
        sheet.put(sheet.row, 0, title, role="group")
        sheet.row += 1
        for assumption in (a for a in group if a.key not in shown):
            _describe(sheet, assumption.key, assumption)
            texts = assumption.entries
            sheet.given(sheet.row, _VALUE_COLUMN, styles.WORD, texts, "fixed")
            sheet.row += len(texts)


def _live_values(appraisal: Appraisal) -> dict[str, dict[int, float]]:
    """Leegloop and backlog get a cell even when the scenario has none, to try them out."""
    scenario, costs = appraisal.scenario, appraisal.scenario.transfer_costs
    handover = appraisal.handover.year
    singles = {"connections.leegloop_from": scenario.connections.leegloop_start or handover}
    wanted = {
        FROM_YEAR: True,
        "connections.max_ratio": True,
        "regulation.tariff_growth": regime_of(scenario.regulation.tariff).uses_growth,
        "comparison.units": scenario.comparison.deals,
        **dict.fromkeys(
            ("transfer_costs.transferor", "transfer_costs.transferee", "transfer_costs.cap"),
            costs.transferor or costs.transferee,
        ),
    }
    given = {key: value_at(scenario, key) for key, applies in wanted.items() if applies}
    values = {key: dict(sorted(t.entries.items())) for key, t in appraisal.case.timelines.items()}
    values |= {k: {ALWAYS: v} for k, v in (singles | given).items() if isinstance(v, int | float)}
    values[BACKLOG] = dict(sorted(scenario.maintenance.backlog.items())) or {handover + 1: 0.0}
    return {key: values[key] for key in _LIVE if key in values}


def _describe(sheet: SheetWriter, key: str, assumption: Assumption | None) -> None:
    sheet.put(sheet.row, 0, LABELS[key])
    _origin(sheet, key, assumption)


def _origin(sheet: SheetWriter, key: str, assumption: Assumption | None) -> None:
    sheet.put(sheet.row, 4, key)
    source = _DEFAULT if assumption is None or assumption.is_default else assumption.origin
    sheet.put(sheet.row, 5, source or None)


def _deals(sheet: SheetWriter, appraisal: Appraisal) -> Deals | None:
    if not (deals := appraisal.scenario.comparison.deals):
        return None
    sheet.heading(Text("Comparable deals"))
    table = sheet.table(SheetAxis("deals"), len(deals))
    table.given(Text("Name"), styles.WORDS, [deal.name for deal in deals])
    return Deals(
        table.given(Text("Year"), styles.YEAR, [deal.year for deal in deals], "fixed"),
        table.given(Text("Price"), styles.COST, [deal.price for deal in deals], "input"),
        table.given(Text("Units"), styles.UNITS, [d.units for d in deals], "input"),
    )
