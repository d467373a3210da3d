"""The methods side by side: each one's price, and what that leaves both parties."""

from collections.abc import Iterator

from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.returns import PARTIES, Party
from valuation.base.messages import EUROS, RATE, YEAR, Text, joined
from valuation.engine.methods import ADVISED, METHODS
from valuation.finance.money import HALF_CENT
from valuation.reports.content import model as m
from valuation.reports.content.history import MODELLED_RETURNS
from valuation.reports.content.rates import rate_range
from valuation.reports.content.returns import SHOCK, irr_cell, shock_cell

# An IRR further than this from the WACC runs off the chart, so that the others stay readable.
_REACH = 0.15
_MEANINGS = {
    "om_niet": Text(
        "Nothing is paid: what has not been earned back passes to the transferee for free."
    ),
    "comparison": Text(
        "The price follows the median of other deals, whatever this network's own tariffs bring in."
    ),
    "historical_cost": Text(
        "The price is the book value of what is handed over: what was invested,"
        " less straight-line depreciation."
    ),
    "indexed_asset_value": Text(
        "The price is the book value, adjusted for the price index since each investment."
    ),
    "npv_a": Text(
        "The price is the balancing item that brings the transferor to the WACC, so its past"
        " setbacks and windfalls pass to the transferee."
    ),
    "npv_b": Text(
        "The price is what the network will still earn, so each party bears the risks of its own"
        " period."
    ),
    "draft": Text("The price follows the draft rule in the scenario."),
}


def brief(result: Result) -> Iterator[m.Part]:
    dates = Text(
        "The transferor's NPV is dated {first}, the transferee's {handover}.",
        first=_first_outlay(result),
        handover=_handover(result),
    )
    yield _table(result, dates, narrow=True)
    yield MODELLED_RETURNS
    yield from result.notes


def chapter(result: Result) -> Iterator[m.Part]:
    has_hurdle = result.scenario.parties.hurdle_rate is not None
    hurdle = Text("the hurdle rate") if has_hurdle else Text("the WACC")
    yield Text(
        "Fakton weighed several methods. Each gives another price for the same network, and so"
        " divides the return differently between the transferor, who hands the network over, and"
        " the transferee, who takes it on."
    )
    yield MODELLED_RETURNS
    yield _chart(result, has_hurdle)
    remark = Text(
        "The net present value (NPV) is what a party gains above {hurdle}. The transferor's is"
        " dated {first} and the transferee's {handover}, so they cannot be added. The IRR is the"
        " yearly return. The tariff shock is how much the capital tariff would have to change at"
        " the handover for both parties to earn exactly {hurdle}.",
        hurdle=hurdle,
        first=_first_outlay(result),
        handover=_handover(result),
    )
    yield _table(result, remark)
    terms = m.Facts([_meaning(result, key, hurdle) for key in result.methods], "terms")
    yield m.Section(Text("What each method means"), [terms, *result.notes])


def _handover(result: Result) -> Text:
    handover = appraisal_of(result).handover
    return handover.words if handover.splits_year else YEAR(handover.year)


def _first_outlay(result: Result) -> int:
    return min(result.methods[ADVISED].transferor.cash_flows)


def _table(result: Result, remark: str, *, narrow: bool = False) -> m.Table:
    columns = [
        m.Column(Text("Method")),
        m.Column(Text("Price"), EUROS),
        m.Column(Text("NPV transferor"), EUROS),
        m.Column(Text("IRR") if narrow else Text("IRR transferor"), RATE),
        m.Column(Text("NPV transferee"), EUROS),
        m.Column(Text("IRR") if narrow else Text("IRR transferee"), RATE),
        m.Column(Text("Tariff shock", context="narrow column"), SHOCK),
    ]
    advised = m.Cell(Text("NPV B") if narrow else METHODS[ADVISED], Text("advised"))
    rows = [
        m.Row(
            [
                advised if key == ADVISED else METHODS[key],
                method.price,
                *(method.transferor.npv, irr_cell(method.transferor)),
                *(method.transferee.npv, irr_cell(method.transferee)),
                shock_cell(method.tariff_shock),
            ],
            "strong" if key == ADVISED else "",
        )
        for key, method in result.methods.items()
    ]
    return m.Table(columns, rows, Text("Price and result by method"), remark)


def _chart(result: Result, has_hurdle: bool) -> m.Chart:
    appraisal = appraisal_of(result)
    wacc = rate_range(appraisal, "regulation.wacc")
    marks = [m.Mark(Text("WACC {rate}", rate=wacc.in_words), *wacc)]
    if has_hurdle:
        hurdle = rate_range(appraisal, "parties.hurdle_rate")
        marks.append(m.Mark(Text("Hurdle {rate}", rate=hurdle.in_words), *hurdle))
    sides: dict[Text, list[Party]] = {
        name: [getattr(method, key) for method in result.methods.values()]
        for key, name in PARTIES.items()
    }
    bars = m.Bars(
        m.Axis(Text("Return (IRR)"), RATE, reach=(min(wacc.low, 0) - _REACH, wacc.high + _REACH)),
        [METHODS[key] for key in result.methods],
        [(name, [*map(_bar, parties)]) for name, parties in sides.items()],
        marks,
        strong=list(result.methods).index(ADVISED),
    )
    return m.Chart(
        "methods",
        Text("Both parties' return against the WACC"),
        bars,
        alt=Text("Each party's IRR under each method. The table below has the same figures."),
        remark=joined(_legend([party for parties in sides.values() for party in parties])),
    )


def _bar(party: Party) -> m.Bar:
    if party.irr is None:
        return m.Bar(None, Text("no IRR"))
    if party.irr_is_borrowing:
        return m.Bar(None, Text("borrowing"))
    shown = irr_cell(party).value
    words = shown if isinstance(shown, str) else RATE(party.irr)
    return m.Bar(party.irr, joined(["*" * (len(party.irr_roots) > 1), words]))


def _legend(parties: list[Party]) -> Iterator[Text]:
    if any(party.irr is None for party in parties):
        yield Text("No IRR: there is no rate at which the cash flows balance.")
    if any(party.irr_is_borrowing for party in parties):
        yield Text(
            "Borrowing: the party receives first and pays later, so its IRR is a cost of"
            " borrowing. That is no return, and is not set against the WACC."
        )
    if any(len(party.irr_roots) > 1 for party in parties):
        yield joined(["*", Text("One of several IRRs; the NPV is the safer guide.")])


def _meaning(result: Result, key: str, hurdle: Text) -> tuple[Text, Text]:
    method, name = result.methods[key], METHODS[key]
    noise = HALF_CENT + 1e-11 * abs(result.gaw)
    outcome = Text(
        "Here the transferor {one}, and the transferee {other}.",
        one=_outcome(method.transferor, hurdle, noise),
        other=_outcome(method.transferee, hurdle, noise),
    )
    label = Text("{method} (advised)", method=name) if key == ADVISED else name
    is_booked = key in ("historical_cost", "indexed_asset_value")
    lives = Text("Standard lives apply here, which the books do not use.")
    has_lives = is_booked and result.scenario.regulation.lives
    return label, joined([_MEANINGS[key], lives if has_lives else None, outcome])


def _outcome(party: Party, hurdle: Text, noise: float) -> Text:
    """Only a sole IRR that is a return can be set against the hurdle; otherwise the NPV speaks."""
    if len(party.irr_roots) == 1 and not party.irr_is_borrowing:
        even = Text("earns exactly {hurdle}", hurdle=hurdle)
        gains = Text("earns more than {hurdle}", hurdle=hurdle)
        loses = Text("earns less than {hurdle}", hurdle=hurdle)
    else:
        even = Text("breaks even (an NPV of zero)")
        gains, loses = Text("gains (a positive NPV)"), Text("loses (a negative NPV)")
    if abs(party.npv) < noise:
        return even
    return gains if party.npv > 0 else loses
