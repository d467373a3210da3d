"""The register sheet: each valued row, with what follows from it alone."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import Text, number
from valuation.engine.cohorts import NEVER, Cohorts
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells, SheetAxis
from valuation.reports.workbook.formula import Formula
from valuation.reports.workbook.functions import (
    AND,
    IF,
    LOOKUP,
    MAX,
    MIN,
    ROUND,
    ROUNDUP,
    SUM,
    SUMPRODUCT,
)
from valuation.reports.workbook.inputs import FROM_YEAR, Inputs
from valuation.reports.workbook.listing import MOST_ROWS, Listing
from valuation.reports.workbook.lives import ENDS, LaterRules, StraightLine, add_later_rules
from valuation.reports.workbook.periods import YEAR
from valuation.reports.workbook.sheet import Look, SheetTable, SheetWriter
from valuation.reports.workbook.years import YearColumns
from valuation.scope.rows import KIND_KEYS

ROWS = SheetAxis("rows")
AMOUNT = Text("Amount in the GAW")
LIFE = Text("Life")
FIRST_SHARE = Text("In service in its first year")
OWN_LIFE = Text("Own life")
LAST_YEAR = Text("Last year of depreciation")
RUNNING = Text("Handed over, with a life")
INDEX_BASE = Text("Price level at its start")
OWN_WACC = Text("WACC of its year")
OPENING_WEIGHT = Text("Part of the opening balance left at the handover")
_BOOK_VALUE = Text("Book value at the handover")
_INDEXED = Text("Indexed book value")
_START_GAW = KIND_KEYS.index("start_gaw")


@dataclass(frozen=True)
class Replaced:
    """The assets behind a start-GAW. They say how long the network runs."""

    running: Cells
    network_ends: Cells
    last_years: Cells


@dataclass(frozen=True)
class RegisterColumns:
    year: Cells
    amount: Cells
    life: Cells  # The age at which it is written off.
    retired: Cells
    first_share: Cells
    is_asset: Cells
    ends: Cells
    network_ends: Cells  # Up to when it counts for the running share and the horizon.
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
    typed: dict[Text, tuple[Cells, styles.CellUnit]]  # The columns with inputs, by header.
    later_rules: LaterRules | None  # This and the next only where the rules start in a year.
    start_index_base: Cells | None
    own_book_value: Cells | None  # Only where it holds every row's own life beside a standard one.

    @property
    def last_year(self) -> Formula:
        """Of all depreciation, that of the assets behind a start-GAW included."""
        return MAX(self.last_years, *([self.replaced.last_years] if self.replaced else []))

    def not_retired_in(self, year: Formula) -> Formula | None:
        return self.retired.differs(year) if self.has_retirements else None

    @property
    def under_the_rules(self) -> "RegisterColumns":
        """The rows as a regime sees them: one that is older than the rules is a start-GAW."""
        if (rules := self.later_rules) is None or self.start_index_base is None:
            return self
        return replace(
            self,
            year=rules.start_year,
            amount=rules.under.amount,
            life=rules.under.life,
            first_share=rules.start_share,
            index_base=self.start_index_base,
        )


def write_register(
    sheet: SheetWriter, appraisal: Appraisal, listing: Listing, inputs: Inputs, years: YearColumns
) -> RegisterColumns:
    sheet.title(Text("Register: what is valued"), _note(listing, years))
    if listing.cohorts.from_year:
        sheet.note(
            Text(
                "A row that is older than the rules follows its own life until they start. What is"
                " left then is written off like a start-GAW, over the rest of the life that the"
                " rules give it."
            )
        )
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
    written = table.given_each(Text("Amount"), styles.CENTS, listing.written, _amounts(listing))
    typed = {Text("Amount"): (written, styles.CENTS)} | _add_lives(table, listing)
    life = typed[LIFE][0]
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
    rules = None
    if (from_year := inputs.cells.get(FROM_YEAR)) is None:
        ends = network_ends = table.add(ENDS, styles.MOMENT, year - share + life)
    else:
        own_life = typed[OWN_LIFE][0]
        rules = add_later_rules(
            table, from_year, year=year, share=share, amount=amount, own=own_life, standard=life
        )
        life, ends, network_ends = rules.life, rules.under.ends, rules.network_ends
    last_year = table.add(
        LAST_YEAR, styles.YEAR, IF(retired > 0, retired, ROUNDUP(ROUND(network_ends, 9), 0))
    )
    is_start_gaw = None
    if appraisal.scope.replaced is not None:
        flags = (cohorts.kind == _START_GAW) * 1.0
        is_start_gaw = table.given(Text("Is a start-GAW"), styles.FLAG, flags, "fixed")
    running = table.empty(RUNNING, styles.EUROS)
    is_land = table.add(
        Text("Never depreciated"), styles.FLAG, IF(AND(life.equals(0), retired.equals(0)), 1, 0)
    )
    index_base = table.add(INDEX_BASE, styles.FACTOR, _price_level_at(year, share, years))
    start_index_base = None
    if rules is not None:
        level = _price_level_at(rules.start_year, rules.start_share, years)
        start_index_base = table.add(
            Text("Price level on entering the rules"), styles.FACTOR, level
        )
    own_wacc = None
    if appraisal.scenario.regulation.wacc_basis == "at_investment":
        own_wacc = table.add(OWN_WACC, styles.RATE, LOOKUP(year, years.year, years.wacc))
    line = rules or StraightLine(amount, life, ends)
    closing = IF(retired > 0, 0, line.at_end_of(handover))
    rise = years.level_at_end_of(appraisal.handover.year) / index_base
    opening_weight = None
    if (part := inputs.share) is None:
        book = table.add(_BOOK_VALUE, styles.CENTS, closing)
        indexed = table.add(_INDEXED, styles.CENTS, book * rise)
    else:
        weighted = _opening_weight(life, ends, handover, part)
        opening_weight = table.add(OPENING_WEIGHT, styles.SHARE, weighted)
        is_new = year.equals(handover)
        start = IF(retired > 0, 0, IF(is_new, amount, line.at_end_of(handover - 1)))
        start = table.add(Text("Book value, start of the handover year"), styles.CENTS, start)
        closing = table.add(Text("Book value, end of the handover year"), styles.CENTS, closing)
        book = table.add(_BOOK_VALUE, styles.CENTS, opening_weight * start + part * closing)
        rise_before = IF(is_new, 1, rise / years.index_factor.at(appraisal.handover.year))
        indexed = table.add(
            _INDEXED, styles.CENTS, opening_weight * start * rise_before + part * closing * rise
        )

    summed = [written, amount, book, indexed]
    regulation = appraisal.scenario.regulation
    # Cohorts mix own lives, and a residual value has none.
    if rules and regulation.lives and not (listing.is_reduced or regulation.residual_values):
        own_ends = table.add(
            Text("Written off at, on its own life"), styles.MOMENT, year - share + own_life
        )
        on_own = _at_handover(StraightLine(amount, own_life, own_ends), year, inputs)
        label = Text("Book value on its own life")
        summed.append(table.add(label, styles.CENTS, IF(retired > 0, 0, on_own)))

    sheet.put(sheet.row, 0, Text("Total"), role="total")
    totals = [
        sheet.calculate(sheet.row, column.column, styles.CENTS, SUM(column), "total")
        for column in summed
    ]
    counts: Formula = is_asset
    replaced = None
    if is_start_gaw is not None:
        worth = SUMPRODUCT(amount * is_start_gaw * (life > 0))
        own_part, replaced = _write_replaced(sheet, appraisal, worth, written.column)
        counts = IF(is_start_gaw.equals(1), own_part, is_asset)
    sheet.fill(running, styles.EUROS, IF(AND(life > 0, retired.equals(0)), amount * counts, 0))
    return RegisterColumns(
        year,
        amount,
        life,
        retired,
        share,
        is_asset,
        ends,
        network_ends,
        last_year,
        running,
        is_land,
        index_base,
        own_wacc,
        opening_weight,
        book_value=totals[2],
        indexed_book_value=totals[3],
        has_retirements=bool((cohorts.retired < NEVER).any()),
        replaced=replaced,
        typed=typed,
        later_rules=rules,
        start_index_base=start_index_base,
        own_book_value=totals[4] if len(totals) > 4 else None,
    )


def _amounts(listing: Listing) -> Iterator[Look]:
    """Say what each amount's cell takes. A larger refund could turn its whole file's signs."""
    is_fixed = listing.is_renewed | listing.is_refund
    for fixed, is_asset, weight in zip(
        is_fixed, listing.cohorts.is_asset, listing.weight, strict=True
    ):
        received = styles.RECEIVED if weight < 0 else styles.RECEIVED_WITH_MINUS
        yield styles.CENTS if is_asset else received, "fixed" if fixed else "input"


def _add_lives(table: SheetTable, listing: Listing) -> dict[Text, tuple[Cells, styles.CellUnit]]:
    """Add the life of the rules and, where those start in a year, the row's own."""
    cohorts, unit = listing.cohorts, styles.LIFE
    looks: list[Look] = [
        (unit, "fixed" if fixed else "input") for fixed in listing.is_renewed | listing.is_reduced
    ]
    rule = cohorts.life if cohorts.rule_life is None else cohorts.rule_life
    life = table.given_each(LIFE, unit, rule[0], looks)
    if cohorts.own_life is None:
        return {LIFE: (life, unit)}
    # A row with one life has one cell to type it in.
    looks = [look if two else None for look, two in zip(looks, listing.has_two_lives, strict=True)]
    own = table.given_each(OWN_LIFE, unit, cohorts.own_life[0], looks)
    table.sheet.fill(own, unit, life, ~listing.has_two_lives[:, None])
    return {LIFE: (life, unit), OWN_LIFE: (own, unit)}


def _price_level_at(year: Cells, share: Cells, years: YearColumns) -> Formula:
    """Give the price level at which a row starts, `share` of a year before the end of `year`."""
    level = LOOKUP(year, years.year, years.price_level)
    return level / LOOKUP(year, years.year, years.index_factor) ** share


def _opening_weight(life: Cells, ends: Cells, handover: Cells, part: Cells) -> Formula:
    """Follow a straight line through the year, which reaches 0 where the life ends."""
    return 1 - part / IF(life.equals(0), 1, MAX(part, MIN(1, ends - handover + 1)))


def _at_handover(line: StraightLine, year: Cells, inputs: Inputs) -> Formula:
    handover, part = inputs.transfer_year, inputs.share
    if part is None:
        return line.at_end_of(handover)
    start = IF(year.equals(handover), line.amount, line.at_end_of(handover - 1))
    weight = _opening_weight(line.life, line.ends, handover, part)
    return weight * start + part * line.at_end_of(handover)


def _write_replaced(
    sheet: SheetWriter, appraisal: Appraisal, worth: Formula, column: int
) -> tuple[Cells, Replaced | None]:
    """Write the assets behind a start-GAW of `worth`, and the part of it that counts itself."""
    valued, cohorts = appraisal.case.vintages.cohorts, appraisal.case.vintages.replaced
    assert cohorts is not None
    year = valued.year[valued.kind == _START_GAW].max()
    cohorts = cohorts.take((cohorts.kind != _START_GAW) | (cohorts.year != year))
    sheet.row += 1
    sheet.heading(Text("The assets behind the start-GAW"))
    sheet.note(
        Text(
            "The start-GAW earns the tariff in their place, but they decide how long the network"
            " runs and needs maintenance. Rows that share year and life are summed."
        )
    )
    sheet.put(sheet.row, 0, Text("Their cost"))
    cost = sheet.given(sheet.row, column, styles.CENTS, [max(cohorts.amount.sum(), 0)], "fixed")
    sheet.row += 1
    label = Text("Part of the start-GAW above twice that, which counts too")
    beyond = IF(worth > cost * 2, 1 - cost * 2 / worth, 0)
    own_part = sheet.figure(label, styles.SHARE, beyond, column=column)
    kept = (cohorts.retired == NEVER) & (cohorts.life[0] > 0)
    return own_part, _list_replaced(sheet, cohorts.take(kept)) if kept.any() else None


def _list_replaced(sheet: SheetWriter, cohorts: Cohorts) -> Replaced:
    table = sheet.table(SheetAxis("replaced"), len(cohorts.year))
    year = table.given(YEAR, styles.YEAR, cohorts.year.tolist(), "fixed")
    running = table.given(RUNNING, styles.CENTS, cohorts.amount, "fixed")
    life = table.given(LIFE, styles.LIFE, cohorts.network_life[0], "fixed")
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
