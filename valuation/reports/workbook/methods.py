"""The sheet of methods: each price, and what it means for both parties."""

from dataclasses import dataclass

from valuation.appraisal.result import Result
from valuation.appraisal.returns import PARTIES, Party
from valuation.base.messages import Text, joined, percent
from valuation.engine.methods import ADVISED, METHODS
from valuation.reports.content.history import MODELLED_RETURNS
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells, SheetAxis
from valuation.reports.workbook.formula import Formula, Term
from valuation.reports.workbook.functions import ABS, IF, IFERROR, IRR, LOOKUP, MEDIAN, SUMPRODUCT
from valuation.reports.workbook.inputs import Deals
from valuation.reports.workbook.parties import PartySheet, Workings
from valuation.reports.workbook.sheet import SheetTable, SheetWriter
from valuation.reports.workbook.uneven_irr import Search, write_searches

METHOD = Text("Method")
PRICE = Text("Price")
_NONE = "-"


@dataclass(frozen=True)
class Methods:
    """Columns with a row for each of the result's methods."""

    price: Cells
    npv: dict[str, Cells]  # By party.
    irr: dict[str, Cells]


def write_methods(
    sheet: SheetWriter,
    result: Result,
    work: Workings,
    parties: dict[str, PartySheet],
    bridge: dict[str, Cells],
    irr_sheet: SheetWriter | None,
) -> Methods:
    """`irr_sheet` is for a handover that splits a year."""
    sheet.title(
        Text("The methods side by side"),
        Text(
            "An NPV is at the hurdle rate and dated at the party's first cash flow. It uses"
            " discount factors, because the NPV function discounts its first value too. The search"
            " for an IRR finds one root only: it starts from the one that the export found, and a"
            " dash stays where there was none. The tariff factor is the multiple of its capital"
            " tariffs at which a party breaks even."
        ),
        MODELLED_RETURNS,
    )
    keys = list(result.methods)
    table = sheet.table(SheetAxis("methods"), len(keys), frozen_columns=1)
    table.given(METHOD, styles.WORDS, method_names(result))

    seller = parties["transferor"]
    factor = work.years.wacc_factor
    earned = SUMPRODUCT(seller.network.whole, factor.span(seller.first, seller.last))
    prices: dict[str, Term] = {
        "om_niet": 0,
        "historical_cost": work.register.book_value,
        "indexed_asset_value": work.register.indexed_book_value,
        "npv_a": -earned / factor.at(seller.last),
        ADVISED: bridge["value"],
    }
    if work.inputs.deals is not None:
        prices["comparison"] = MEDIAN(
            _deal_prices(sheet, result, work, work.inputs.deals, bridge["gaw"])
        )
    price = table.each(PRICE, styles.CENTS, [prices[key] for key in keys])

    npv, irr, factors = {}, {}, {}
    for name, party in parties.items():
        flows = {key: party.at_price(key, price.at(at)) for at, key in enumerate(keys)}
        found = {key: getattr(method, name).irr for key, method in result.methods.items()}
        starts = {key: rate for key, rate in found.items() if rate is not None}
        roots = _roots(irr_sheet, PARTIES[name], party, flows, starts)
        npv[name], irr[name], factors[name] = _returns(
            table, PARTIES[name], work, party, flows, roots
        )
    table.add(
        Text("Tariff shock"),
        styles.SHARE,
        IFERROR(
            factors["transferee"] / IF(ABS(factors["transferor"]) < 1e-9, 0, factors["transferor"])
            - 1,
            _NONE,
        ),
    )
    _irr_notes(sheet, result)
    return Methods(price, npv, irr)


def method_names(result: Result) -> list[Text]:
    advised = Text("{method} (advised)", method=METHODS[ADVISED])
    return [advised if key == ADVISED else METHODS[key] for key in result.methods]


def of_party(figure: Text, party: Text) -> Text:
    return Text("{figure} {party:lower}", figure=figure, party=party)


def _roots(
    sheet: SheetWriter | None,
    name: Text,
    party: PartySheet,
    flows: dict[str, Cells],
    starts: dict[str, float],
) -> dict[str, Formula]:
    """The IRR under each method that had one at export."""
    if sheet is None or party.times is None:
        return {k: IRR(flows[k], max(round(start, 6), -0.999999)) for k, start in starts.items()}
    searches = {k: Search(METHODS[k], flows[k], party.times, start) for k, start in starts.items()}
    return write_searches(sheet, name, searches) if searches else {}


def _returns(
    table: SheetTable,
    name: Text,
    work: Workings,
    party: PartySheet,
    flows: dict[str, Cells],
    roots: dict[str, Formula],
) -> tuple[Cells, Cells, Cells]:
    years = work.years

    def npv_of(column: Cells) -> Formula:
        factors = years.hurdle_factor
        npv = SUMPRODUCT(column, factors.span(party.first, party.last)) / factors.at(party.first)
        return (
            npv / (1 + years.hurdle_rate.at(party.first))
            if work.appraisal.case.like_fakton
            else npv
        )

    npv = table.each(of_party(Text("NPV"), name), styles.CENTS, list(map(npv_of, flows.values())))
    irr = table.each(
        of_party(Text("IRR"), name),
        styles.IRR,
        [IFERROR(roots[key], _NONE) if key in roots else _NONE for key in flows],
    )
    tariffs = npv_of(party.tariffs)
    factor = table.add(
        of_party(Text("Tariff factor"), name),
        styles.FACTOR,
        IF(ABS(tariffs) < 1e-6, _NONE, 1 - npv / tariffs),
    )
    return npv, irr, factor


def _deal_prices(
    sheet: SheetWriter, result: Result, work: Workings, deals: Deals, gaw: Cells
) -> Cells:
    comparison, years = result.scenario.comparison, work.years
    sheet.heading(Text("This kavel's price by each deal"))
    table = sheet.table(SheetAxis("deals"), len(comparison.deals))
    table.given(Text("Deal"), styles.WORDS, [deal.name for deal in comparison.deals])
    price = deals.price / deals.units * work.inputs.cells.get("comparison.units", gaw)
    if comparison.basis != "gaw":
        level = years.price_level
        price = (
            price * level.at(work.appraisal.handover.year) / LOOKUP(deals.year, years.year, level)
        )
    return table.add(PRICE, styles.CENTS, price)


def _irr_notes(sheet: SheetWriter, result: Result) -> None:
    sheet.row += 1
    for key, method in result.methods.items():
        for name, label in PARTIES.items():
            party: Party = getattr(method, name)
            if not party.irr_note:
                continue
            note = Text(
                "{method}, {party:lower}: at export the IRR had these roots: {roots}.",
                method=METHODS[key],
                party=label,
                roots=joined(map(percent, party.irr_roots), "; "),
            )
            borrowing = Text("The one shown is a cost of borrowing, not a return.")
            sheet.note(joined([note, borrowing if party.irr_is_borrowing else None]))
