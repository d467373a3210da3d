"""The advised method in words, as this scenario applies it."""

from collections.abc import Iterator

from valuation.appraisal.result import Result, appraisal_of
from valuation.base.messages import Text, joined
from valuation.reports.content import model as m
from valuation.settings.scenario import Scenario


def chapter(result: Result) -> Iterator[m.Part]:
    yield Text(
        "A heat company is designated for a kavel for a limited time. When another company"
        " succeeds it, the network is handed over against payment. Tariffs are regulated on cost,"
        " so what the network will still earn follows from what was invested. Fakton advises"
        " valuing those future cash flows."
    )
    yield m.Note(
        Text("value = benchmark + technical correction + functional correction"), "formula"
    )
    steps = [
        (Text("GAW"), _GAW),
        (Text("Capital tariff"), _TARIFF),
        (Text("Benchmark"), joined(_benchmark(result))),
        (Text("Technical correction"), joined(_technical(result.scenario))),
        (Text("Functional correction"), _FUNCTIONAL),
    ]
    yield m.Items([(Text("{lead}.", lead=lead), text) for lead, text in steps], "numbers")
    yield joined(_conventions(result))


_GAW = Text(
    "Each investment enters the GAW and is depreciated over its life; land is not. Subsidies and"
    " customers' connection contributions (BAK) lower the GAW and are amortised alike, so they are"
    " not deducted again."
)
_TARIFF = Text(
    "Each year the tariff pays the depreciation of the GAW, plus a return on it: the regulated"
    " weighted average cost of capital (WACC)."
)
_FUNCTIONAL = Text(
    "The tariff per connection is fixed, so income follows the number of connections. The"
    " correction is the present value of the income that is lost as customers leave (leegloop), or"
    " gained from extra connections. The tariff on land runs that risk only for the share of the"
    " assets that still depreciates."
)


def _benchmark(result: Result) -> Iterator[Text]:
    yield Text(
        "The capital tariffs after the handover are discounted, until the last asset has been"
        " written off, here in {horizon}. There is no reinvestment and no terminal value, apart"
        " from the GAW of what is never depreciated, such as land.",
        horizon=result.horizon,
    )
    if result.scenario.regulation.discount_rate is None:
        yield Text(
            "The discount rate is the WACC that the tariffs pay, so the benchmark equals the GAW."
        )
    else:
        yield Text(
            "This valuation discounts at a rate of its own, where Fakton advises the WACC, so the"
            " benchmark can differ from the GAW."
        )


def _technical(scenario: Scenario) -> Iterator[Text]:
    yield Text(
        "The present value of the maintenance allowance, less the expected maintenance and the"
        " backlog. A network in good repair is worth more."
    )
    if scenario.maintenance.run_off:
        yield Text(
            "Allowance and expected maintenance run off with the network. Each year they count for"
            " the running share: the cost of the assets that still depreciate, over that of all"
            " depreciable assets handed over, written off or not."
        )
    else:
        yield Text(
            "Allowance and expected maintenance count in full until the last asset has been"
            " written off."
        )
    if scenario.regulation.start_gaw_replaces:
        yield Text("The assets that the start-GAW replaces still decide how long the network runs.")


def _conventions(result: Result) -> Iterator[Text]:
    handover = appraisal_of(result).handover
    yield Text("Amounts are nominal euros before tax, and each year's cash flows fall at its end.")
    if handover.splits_year:
        yield Text(
            "The handover splits {year} by days: the transferor receives its part on {date}, and"
            " the transferee the rest at the end of the year.",
            year=handover.year,
            date=handover.date,
        )
    else:
        yield Text("The tariff of {year} is still the transferor's.", year=handover.year)
    yield Text(
        "Transfer costs change the parties' returns, never the price. Figures are rounded only for"
        " display, so a total can differ slightly from the sum of its parts."
    )
    if result.scenario.conventions != "standard":
        yield Text(
            "This valuation follows the conventions of Fakton's spreadsheet: the index divides by"
            " 1 − index, leegloop divides by 1 + leegloop, and a party's NPV is discounted by one"
            " more year."
        )
