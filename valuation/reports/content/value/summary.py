"""The value, and the steps that lead to it."""

from collections.abc import Iterator

from valuation.appraisal.assurance import assurance
from valuation.appraisal.result import Result, appraisal_of
from valuation.base.messages import YEAR, Text, euros, number, plural
from valuation.engine.regimes import regime_of
from valuation.reports.content import model as m
from valuation.reports.content.closing import accepted_section
from valuation.reports.content.rates import rate_range
from valuation.reports.content.value import build_up
from valuation.scope.ledger import subtotals


def headline(result: Result) -> m.Headline:
    """To the cent, with what it rests on."""
    basis = Text("NPV option B of Fakton's 2023 advice")
    if result.scenario.conventions != "standard":
        basis = Text("{advice}, with the conventions of its spreadsheet", advice=basis)
    return m.Headline(
        Text("Advised value on {date}", date=appraisal_of(result).handover.date),
        euros(result.value, 2),
        Text(
            "{basis}; {tariff:lower}; horizon {horizon}.",
            basis=basis,
            tariff=regime_of(result.scenario.regulation.tariff).name,
            horizon=result.horizon,
        ),
    )


def brief(result: Result) -> Iterator[m.Part]:
    yield headline(result)
    yield assurance(appraisal_of(result)).sentence
    yield build_up.table(result)
    yield build_up.open_choices(result)


def first_page(result: Result, warnings: int) -> Iterator[m.Part]:
    yield m.Headline(
        Text("Value at the handover on {date}", date=appraisal_of(result).handover.date),
        euros(result.value),
        Text("Before tax, in euros of {year}", year=result.transfer_year),
    )
    yield Text(
        "The value is what the network will still earn in regulated tariffs, discounted to the day"
        " of the handover. That benchmark is corrected for the state of maintenance (technical)"
        " and for the number of connections (functional). This is the method that Fakton advised"
        " in 2023, NPV option B. It is advice: the order in council (AMvB) that fixes the method"
        " may differ."
    )
    yield assurance(appraisal_of(result)).sentence
    yield build_up.chart(result)
    yield build_up.table(result)
    yield build_up.open_choices(result)
    yield m.Facts([*_key_figures(result)])
    if warnings:
        notice = plural(
            "One warning goes with this value; see the chapter ‘Warnings’.",
            "{count} warnings go with this value; see the chapter ‘Warnings’.",
            warnings,
        )
        yield m.Note(notice, "notice", section="warnings")
    yield accepted_section(result.accepted)


def _key_figures(result: Result) -> Iterator[tuple[Text, Text]]:
    appraisal = appraisal_of(result)
    yield Text("Asset base (GAW)"), euros(result.gaw)
    yield Text("WACC"), rate_range(appraisal, "regulation.wacc").in_words
    if result.scenario.regulation.discount_rate is not None:
        yield Text("Discount rate"), rate_range(appraisal, "regulation.discount_rate").in_words
    yield Text("Last tariff year"), YEAR(result.horizon)
    valued, every = subtotals(appraisal.scope)[0].rows, len(appraisal.scope.rows)
    yield Text("Rows valued"), Text("{some} of {all}", some=number(valued), all=number(every))
