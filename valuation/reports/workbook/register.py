"""The register sheet: each valued row, with what follows from it alone."""

from dataclasses import dataclass

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import Text, number
from valuation.engine.cohorts import NEVER, Cohorts
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells, SheetAxis
from valuation.reports.workbook.formula import Formula
from valuation.reports.workbook.functions import AND, IF, LOOKUP, MAX, MIN, ROUND, ROUNDUP, SUM
from valuation.reports.workbook.inputs import Inputs
from valuation.reports.workbook.listing import MOST_ROWS, Listing
from valuation.reports.workbook.periods import YEAR
from valuation.reports.workbook.sheet import SheetWriter
from valuation.reports.workbook.years import YearColumns
from valuation.scope.rows import KIND_KEYS

ROWS = SheetAxis("rows")
AMOUNT = Text("Amount in the GAW")
LIFE = Text("Life")
FIRST_SHARE = Text("In service in its first year")
ENDS = Text("Written off at")
LAST_YEAR = Text("Last year of depreciation")
RUNNING = Text("Handed over, with a life")
INDEX_BASE = Text("Price level at its start")
OWN_WACC = Text("WACC of its year")
OPENING_WEIGHT = Text("Part of the opening balance left at the handover")
_BOOK_VALUE = Text("Book value at the handover")
_INDEXED = Text("Indexed book value")


@dataclass(frozen=True)
class Replaced:
    """The assets behind a start-GAW. They say how long the network runs."""

    running: Cells
    ends: Cells
    last_years: Cells


@dataclass(frozen=True)
class RegisterColumns:
    year: Cells
    amount: Cells
    life: Cells
    retired: Cells
    first_share: Cells
    is_asset: Cells
    ends: Cells
    last_years: Cells
    running: Cells  # What it counts for in the running share.
    is_land: Cells
    index_base: Cells
    own_wacc: Cells | None  # Only where a row earns the WACC of its year of investment.
    opening_weight: Cells | None  # Only where the handover splits a year.
    book_value: Cells
    indexed_book_value: Cells
    has_retirements: bool
    replaced: Replaced | None

    @property
    def last_year(self) -> Formula:
        """Of all depreciation, that of the assets behind a start-GAW included."""
        return MAX(self.last_years, *([self.replaced.last_years] if self.replaced else []))

    def not_retired_in(self, year: Formula) -> Formula | None:
        return self.retired.differs(year) if self.has_retirements else None


def book_value(amount: Cells, life: Cells, ends: Cells, year: Formula) -> Formula:
    return IF(life.equals(0), amount, amount * MAX(0, ends - year) / life)


def write_register(
    sheet: SheetWriter, appraisal: Appraisal, listing: Listing, inputs: Inputs, years: YearColumns
) -> RegisterColumns:
    sheet.title(Text("Register: what is valued"), _note(listing, years))
    cohorts, handover = listing.cohorts, inputs.transfer_year
    table = sheet.table(ROWS, len(cohorts.year), frozen_columns=1 if listing.is_reduced else 3)
    sheet.page.fit_to_pages(2, 0)
    sheet.page.repeat_columns(0, 0 if listing.is_reduced else 2)
    if own := listing.own_text:
        table.given(Text("Line"), styles.LINE, [line or None for line in own["line"]])
        table.given(Text("Asset number"), styles.WORD, own["id"])
        table.given(Text("Description"), styles.WORDS, own["description"])
    table.given(Text("Category"), styles.WORDS, listing.categories, "fixed")
    table.given(Text("Kind"), styles.WORD, listing.kinds, "fixed")
    year = table.given(YEAR, styles.YEAR, cohorts.year.tolist(), "fixed")
    written = table.given(Text("Amount"), styles.CENTS, listing.written, "input")
    life = table.given(
        LIFE, styles.LIFE, cohorts.life[0], "fixed" if listing.is_reduced else "input"
    )
    retired = table.given(
        Text("Retirement"),
        styles.YEAR,
        [None if at == NEVER else at for at in cohorts.retired.tolist()],
        "fixed",
    )
    weight = table.given(Text("Sign and share"), styles.FACTOR, listing.weight, "fixed")
    share = table.given(FIRST_SHARE, styles.SHARE, cohorts.first_share, "fixed")
    is_asset = table.given(Text("Is an asset"), styles.FLAG, cohorts.is_asset * 1.0, "fixed")

    amount = table.add(AMOUNT, styles.CENTS, written * weight)
    ends = table.add(ENDS, styles.MOMENT, year - share + life)
    last_year = table.add(
        LAST_YEAR,
        styles.YEAR,
        IF(retired > 0, retired, ROUNDUP(ROUND(ends, 9), 0)),
    )
    counts = is_asset
    if appraisal.scope.replaced is not None:
        counts = table.given(
            Text("Counts in the running share"),
            styles.FLAG,
            (cohorts.is_asset & (cohorts.kind != KIND_KEYS.index("start_gaw"))) * 1.0,
            "fixed",
        )
    running = table.add(
        RUNNING, styles.EUROS, IF(AND(life > 0, retired.equals(0)), amount * counts, 0)
    )
    is_land = table.add(
        Text("Never depreciated"), styles.FLAG, IF(AND(life.equals(0), retired.equals(0)), 1, 0)
    )
    index_base = table.add(
        INDEX_BASE,
        styles.FACTOR,
        LOOKUP(year, years.year, years.price_level)
        / LOOKUP(year, years.year, years.index_factor) ** share,
    )
    own_wacc = None
    if appraisal.scenario.regulation.wacc_basis == "at_investment":
        own_wacc = table.add(OWN_WACC, styles.RATE, LOOKUP(year, years.year, years.wacc))
    closing = IF(retired > 0, 0, book_value(amount, life, ends, handover))
    rise = years.level_at_end_of(appraisal.handover.year) / index_base
    opening_weight = None
    if (part := inputs.share) is None:
        book = table.add(_BOOK_VALUE, styles.CENTS, closing)
        indexed = table.add(_INDEXED, styles.CENTS, book * rise)
    else:
        # A straight line through the year, which reaches 0 where the life ends.
        line_ends = IF(life.equals(0), 1, MAX(part, MIN(1, ends - handover + 1)))
        opening_weight = table.add(OPENING_WEIGHT, styles.SHARE, 1 - part / line_ends)
        is_new = year.equals(handover)
        start = IF(retired > 0, 0, IF(is_new, amount, book_value(amount, life, ends, handover - 1)))
        start = table.add(Text("Book value, start of the handover year"), styles.CENTS, start)
        closing = table.add(Text("Book value, end of the handover year"), styles.CENTS, closing)
        book = table.add(_BOOK_VALUE, styles.CENTS, opening_weight * start + part * closing)
        rise_before = IF(is_new, 1, rise / years.index_factor.at(appraisal.handover.year))
        indexed = table.add(
            _INDEXED, styles.CENTS, opening_weight * start * rise_before + part * closing * rise
        )

    sheet.put(sheet.row, 0, Text("Total"), role="total")
    totals = [
        sheet.calculate(sheet.row, column.column, styles.CENTS, SUM(column), "total")
        for column in (written, amount, book, indexed)
    ]
    return RegisterColumns(
        year,
        amount,
        life,
        retired,
        share,
        is_asset,
        ends,
        last_year,
        running,
        is_land,
        index_base,
        own_wacc,
        opening_weight,
        book_value=totals[2],
        indexed_book_value=totals[3],
        has_retirements=bool((cohorts.retired < NEVER).any()),
        replaced=_write_replaced(sheet, appraisal.case.vintages.replaced),
    )


def _write_replaced(sheet: SheetWriter, cohorts: Cohorts | None) -> Replaced | None:
    if cohorts is None or not (kept := cohorts.retired == NEVER).any():
        return None
    cohorts = cohorts.take(kept)
    sheet.row += 1
    sheet.heading(Text("The assets behind the start-GAW"))
    sheet.note(
        Text(
            "The start-GAW earns the tariff in their place, but they decide how long the network"
            " runs and needs maintenance. Rows that share year and life are summed."
        )
    )
    table = sheet.table(SheetAxis("replaced"), len(cohorts.year))
    year = table.given(YEAR, styles.YEAR, cohorts.year.tolist(), "fixed")
    running = table.given(RUNNING, styles.CENTS, cohorts.amount, "fixed")
    life = table.given(LIFE, styles.LIFE, cohorts.life[0], "fixed")
    share = table.given(FIRST_SHARE, styles.SHARE, cohorts.first_share, "fixed")
    ends = table.add(ENDS, styles.MOMENT, year - share + life)
    return Replaced(running, ends, table.add(LAST_YEAR, styles.YEAR, ROUNDUP(ROUND(ends, 9), 0)))


def _note(listing: Listing, years: YearColumns) -> Text:
    if listing.is_reduced:
        rows, lines = listing.rows, len(listing.written)
        return Text(
            "This register is large, so its {rows} valued rows are summed to {lines} cohorts: rows"
            " that share year, kind, life and retirement. The value is the same. Contributions are"
            " negative. A workbook lists at most {most_rows} rows one by one.",
            rows=number(rows),
            lines=number(lines),
            most_rows=number(MOST_ROWS),
        )
    return Text(
        "The sign makes a contribution lower the GAW; the share is this kavel's. Life 0 is not"
        " depreciated. A life may be changed as long as it ends by {last}. Sorting or adding rows"
        " needs a new export.",
        last=years.last,
    )
