"""The value by transfer year: every method's price, and both parties' returns under one method."""

from valuation.appraisal.returns import PARTIES
from valuation.base.messages import EUROS, RATE, YEAR, Text, percent
from valuation.engine.methods import ADVISED, METHODS
from valuation.reports.content import model as m
from valuation.reports.content.history import MODELLED_RETURNS
from valuation.reports.content.returns import irr_cell
from valuation.reports.content.study import study_document, value_headline
from valuation.studies.risk.curve import Curve

_YEARS = m.Axis(Text("Transfer year"), YEAR)
# An IRR further from zero than this would flatten the rest of the chart.
_WIDEST_IRR = 0.3


def document(curve: Curve, method: str = ADVISED) -> m.Document:
    priced = [key for key in METHODS if key != "om_niet" and f"{key}_price" in curve.table]
    body: list[m.Part] = [
        Text(
            "Each year is a valuation of its own. Investments up to that year count, and backlog"
            " that is past by then is the transferor's cost. Om niet is always zero."
        ),
        _price_chart(curve, priced),
        _returns_chart(curve, method),
        _prices(curve, priced),
        _returns(curve, method),
        m.Note(MODELLED_RETURNS),
        m.in_brief(Text("--method shows the returns under another method.")),
        Text(
            "Prices and the transferee's NPVs are in euros of their own year, so the rows do not"
            " compare as they stand. The transferor's NPVs are dated at its first outlay."
        ),
    ]
    kind = Text("The value by transfer year")
    return study_document(kind, curve.base, value_headline(curve.base), body, curve.warnings)


def _prices(curve: Curve, keys: list[str]) -> m.Table:
    handover = curve.base.handover
    titles = METHODS | {ADVISED: Text("{method} (advised)", method=METHODS[ADVISED])}
    return m.Table(
        [m.Column(Text("Year"), YEAR), *(m.Column(titles[key], EUROS) for key in keys)],
        [[year, *(methods[key].price for key in keys)] for year, methods in curve.methods.items()],
        Text("The price in each transfer year, on the day and month of {date}", date=handover.date)
        if handover.splits_year
        else Text("The price at the end of each transfer year"),
    )


def _returns(curve: Curve, method: str) -> m.Table:
    columns = [
        m.Column(Text("Year"), YEAR),
        m.Column(Text("Price"), EUROS, only="page"),
        m.Column(Text("NPV transferor"), EUROS),
        m.Column(Text("IRR transferor"), RATE),
        m.Column(Text("NPV transferee"), EUROS),
        m.Column(Text("IRR transferee"), RATE),
    ]
    rows: list[list[m.Value | m.Cell]] = []
    for year, methods in curve.methods.items():
        one = methods[method]
        seller, buyer = one.transferor, one.transferee
        rows.append([year, one.price, seller.npv, irr_cell(seller), buyer.npv, irr_cell(buyer)])
    return m.Table(columns, rows, _returns_under(method))


def _returns_under(method: str) -> Text:
    return Text("Both parties' returns under: {method}", method=METHODS[method])


def _price_chart(curve: Curve, keys: list[str]) -> m.Chart:
    table = curve.table
    lines = [m.Series(METHODS[key], table.index, table[f"{key}_price"]) for key in reversed(keys)]
    return m.Chart(
        "prices",
        Text("The price under each method"),
        m.Plot(_YEARS, m.Axis(Text("Price"), EUROS), lines),
        alt=Text("A line for each method's price by transfer year. The table has the figures."),
    )


def _returns_chart(curve: Curve, method: str) -> m.Chart:
    lines = []
    for key, party in PARTIES.items():
        irr, note = curve.table[f"{method}_{key}_irr"], curve.table[f"{method}_{key}_irr_note"]
        irr = irr.astype(float)
        shown = irr.where((note != "borrowing") & (irr.abs() <= _WIDEST_IRR))
        lines.append(m.Series(party, irr.index, shown))
    return m.Chart(
        "returns",
        _returns_under(method),
        m.Plot(_YEARS, m.Axis(Text("IRR"), RATE, include=[0]), lines),
        alt=Text("A line for each party's IRR by transfer year. The table has the figures."),
        remark=Text(
            "A line is broken where there is no return, or where it is beyond {widest}.",
            widest=percent(_WIDEST_IRR, 0),
        ),
    )
