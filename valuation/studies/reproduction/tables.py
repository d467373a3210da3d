"""How each printed table follows from an example. No printed figure is read here."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial

import numpy as np

from valuation.appraisal.result import Result, appraisal_of
from valuation.engine import parties
from valuation.finance.discounting import discount_factors
from valuation.studies.reproduction.examples import (
    YEAR_ZERO,
    each_asset,
    example,
    never_handed_over,
)

# Figures by the report's own row and column labels; percentages in percent.
Cells = dict[tuple[str, str], float]

SELLER, BUYER = "transferor", "transferee"
ONE, THREE, LEEGLOOP = "delivery-set", "three-assets", "three-assets-leegloop"


def _row(label: str, by_year: Mapping[int, float] | Iterable[tuple[int, float]]) -> Cells:
    return {(label, str(year - YEAR_ZERO)): amount for year, amount in dict(by_year).items()}


def _column(label: str, result: Result, column: str) -> Cells:
    return _row(label, zip(result.schedule.index, result.schedule[column], strict=True))


def _owner(label: str, result: Result) -> Cells:
    owner = result.methods["om_niet"].transferor
    return _row(label, owner.cash_flows) | {("NCW", ""): owner.npv}


def _costs() -> Cells:
    companies = {"Benchmark": "benchmark", "Bedrijf A": "company-a", "Bedrijf B": "company-b"}
    benchmark = example("costs-benchmark")
    income = float(benchmark.schedule["income"].iloc[-1])
    planned = appraisal_of(benchmark).case.planned_connections
    assert planned is not None
    customers = float(planned[0, -1])
    cells: Cells = {}
    for column, name in companies.items():
        result = example(f"costs-{name}")
        year, moved = result.schedule.iloc[-1], result.roll_forward.iloc[-1]
        opex, written_off = (
            year["expected_maintenance"],
            -moved["depreciation"] - moved["retirements"],
        )
        figures = {
            "Kosten OPEX / jaar": opex,
            "Afschrijvingskosten o.b.v. GAW / jaar": written_off,
            "Vermogenskosten GAW x WACC / jaar": year["capital_tariff"] - written_off,
            "Totale kosten": opex + year["capital_tariff"],
            "Gemiddelde inkomsten / klant": income / customers,
            "Rendement / klant": (income - opex - written_off) / customers,
        }
        cells |= {(row, column): figure for row, figure in figures.items()}
    return cells


def _whole_life(name: str) -> Cells:
    result = never_handed_over(name)
    flows = result.methods["om_niet"].transferor.cash_flows
    factors = discount_factors(appraisal_of(result).case.wacc)[0]
    discounted = zip(flows, np.array(list(flows.values())) * factors, strict=True)
    return _owner("Kasstroom", result) | _row("Verdisconteerd", discounted)


def _book_values(name: str) -> Cells:
    result = example(name)
    cells = _column("Geïndexeerd", result, "indexed_book_value")
    if name == ONE:
        book = result.schedule["book_value"]
        written_off = zip(book.index[1:], -np.diff(book), strict=True)
        return (
            cells | _column("Boekwaarde", result, "book_value") | _row("Afschrijving", written_off)
        )
    for asset, alone in each_asset(result).items():
        cells |= _column(f"Boekwaarde {asset}", alone, "book_value")
    return cells | _column("Totaal boekwaarde", result, "book_value")


def _flows_by_asset() -> Cells:
    result = never_handed_over(THREE)
    cells: Cells = {}
    for asset, alone in each_asset(result).items():
        cells |= _owner(f"Kasstroom {asset} ({alone.scenario.assets[0].life:g})", alone)
    return cells | _owner("Totaal kasstromen", result)


def _leegloop() -> Cells:
    result = never_handed_over(LEEGLOOP)
    return _column("Leegloop", result, "connection_ratio") | _owner("Kasstroom na leegloop", result)


def party_table(
    name: str, method: str, party: str, *, break_even: bool = False, price_apart: bool = False
) -> Cells:
    """`break_even` scales the tariffs by the party's tariff factor. With `price_apart`, the last
    cash flow is shown without the price."""
    result = example(name)
    appraisal, price = appraisal_of(result), result.methods[method].price
    side = parties.transferor if party == SELLER else parties.transferee
    position = side(appraisal.case, appraisal.flows)
    flows = position.at_price(np.array([price]))
    if break_even:
        flows = flows + (position.tariff_factor(flows) - 1) * position.tariffs
    shown = dict(zip(position.years.tolist(), flows[0].tolist(), strict=True))
    shown[result.transfer_year] -= price * price_apart
    return (
        _row("Kasstroom", shown)
        | _row("Restwaarde", {result.transfer_year: price})
        | {("NCW", ""): position.npv(flows)[0], ("IRR", ""): 100 * position.irr(flows)[0][0]}
    )


_BOOK, _INDEXED = "historical_cost", "indexed_asset_value"
TABLES: dict[str, Callable[[], Cells]] = {
    "1-kostenopbouw": _costs,
    "1": partial(_whole_life, ONE),
    "2": partial(_whole_life, "delivery-set-growing"),
    "3": partial(_book_values, THREE),
    "4": _flows_by_asset,
    "5": partial(party_table, THREE, _INDEXED, SELLER),
    "6": partial(party_table, THREE, _INDEXED, BUYER),
    "7": _leegloop,
    "8": partial(party_table, LEEGLOOP, _INDEXED, SELLER),
    "9": partial(party_table, LEEGLOOP, _INDEXED, BUYER),
    "10": partial(party_table, "three-assets-low-index", _INDEXED, SELLER),
    "11": partial(party_table, "three-assets-high-index", _INDEXED, SELLER),
    "12": _flows_by_asset,
    "13": partial(party_table, THREE, "npv_b", SELLER),
    "14": partial(party_table, THREE, "npv_b", BUYER),
    "15": partial(party_table, "three-assets-growing", "npv_b", SELLER),
    "16": partial(party_table, "three-assets-growing", "npv_b", BUYER),
    "17": _leegloop,
    "18": partial(party_table, LEEGLOOP, "npv_a", SELLER),
    "19": partial(party_table, LEEGLOOP, "npv_a", BUYER),
    "20": partial(party_table, LEEGLOOP, "npv_b", BUYER),
    "21": partial(party_table, LEEGLOOP, "npv_b", SELLER),
    "22": partial(_whole_life, ONE),
    "23": partial(party_table, ONE, "om_niet", SELLER),
    "24": partial(party_table, ONE, "om_niet", SELLER, break_even=True),
    "25": partial(party_table, ONE, "om_niet", BUYER),
    "26": partial(party_table, ONE, "om_niet", BUYER, break_even=True),
    "27": partial(_book_values, ONE),
    "28": partial(party_table, ONE, _BOOK, SELLER, price_apart=True),
    "29": partial(party_table, ONE, _BOOK, SELLER, break_even=True, price_apart=True),
    "30": partial(party_table, ONE, _BOOK, BUYER),
    "31": partial(party_table, ONE, _BOOK, BUYER, break_even=True),
    "32": partial(_book_values, ONE),
    "33": partial(party_table, ONE, _INDEXED, SELLER),
    "34": partial(party_table, ONE, _INDEXED, BUYER),
    "35": partial(party_table, ONE, "npv_b", SELLER),
    "36": partial(party_table, ONE, "npv_b", BUYER),
}


def tariffs_beside_table_33() -> Cells:
    """The break-even tariffs that the text gives for the indexed asset value."""
    seller, buyer = (
        party_table(ONE, _INDEXED, party, break_even=True) for party in (SELLER, BUYER)
    )
    return {
        ("Tarief overdragende partij", ""): seller["Kasstroom", "1"],
        ("Tarief overnemende partij", ""): buyer["Kasstroom", "8"],
    }
