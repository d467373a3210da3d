"""The value, the steps that lead to it, and what its report still needs."""

import datetime
import math
from collections.abc import Iterator

from valuation.appraisal.assurance import BOOKS, assurance
from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.signing import waived
from valuation.base.messages import YEAR, Text, euros, number, plural
from valuation.engine.regimes import regime_of
from valuation.reports.content import model as m
from valuation.reports.content.closing import STILL_NEEDED, accepted_section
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


def still_needed(result: Result) -> m.Items:
    return m.Items(result.still_needed, "needs", STILL_NEEDED)


def conclusion(value: float) -> Text:
    """Round to three digits, since no valuation is surer than that.

    >>> print(conclusion(4_466_507.98), conclusion(533.33))
    Conclusion, rounded: EUR 4,470,000 Conclusion, rounded: EUR 533
    """
    digits = math.floor(math.log10(max(abs(value), 100))) - 2
    return Text("Conclusion, rounded: {amount}", amount=euros(round(round(value, 2), -digits)))


def first_page(result: Result, warnings: int) -> Iterator[m.Part]:
    appraisal = appraisal_of(result)
    yield m.Headline(
        Text("Value at the handover on {date}", date=appraisal.handover.date),
        euros(result.value),
        Text("Before tax, in euros of {year}", year=result.transfer_year),
        conclusion(result.value),
    )
    yield still_needed(result)
    yield Text(
        "The value is what the network will still earn in regulated tariffs, discounted to the day"
        " of the handover. That benchmark is corrected for the state of maintenance (technical)"
        " and for the number of connections (functional). This is the method that Fakton advised"
        " in 2023, NPV option B. It is advice: the order in council (AMvB) that fixes the method"
        " may differ."
    )
    yield _forecast(result)
    yield key_figures(result)
    yield build_up.table(result)
    yield assurance(appraisal).sentence
    yield build_up.open_choices(result)
    if warnings:
        notice = plural(
            "One warning goes with this value; see the chapter ‘Warnings’.",
            "{count} warnings go with this value; see the chapter ‘Warnings’.",
            warnings,
        )
        yield m.Note(notice, "notice", section="warnings")
    yield accepted(result)


def accepted(result: Result) -> m.Section:
    given = {question.reason for question in result.accepted if question.about == BOOKS}
    waivers = [each for each in waived(appraisal_of(result)) if each.reason not in given]
    return accepted_section([*result.accepted, *waivers])


def _forecast(result: Result) -> Text | None:
    dated = result.scenario.engagement.report_date
    if not isinstance(dated, datetime.date) or dated >= result.transfer_date:
        return None
    return Text(
        "The handover lies after the date of this report, {date}, so the value is a forecast. It"
        " assumes that the assets, the connections and the rules are then as described here.",
        date=dated,
    )


def key_figures(result: Result) -> m.Facts:
    appraisal = appraisal_of(result)
    figures = [(Text("WACC"), rate_range(appraisal, "regulation.wacc").in_words)]
    if result.scenario.regulation.discount_rate is not None:
        rate = rate_range(appraisal, "regulation.discount_rate")
        figures.append((Text("Discount rate"), rate.in_words))
    valued, every = subtotals(appraisal.scope)[0].rows, len(appraisal.scope.rows)
    rows = Text("{some} of {all}", some=number(valued), all=number(every))
    return m.Facts(
        [*figures, (Text("Last tariff year"), YEAR(result.horizon)), (Text("Rows valued"), rows)]
    )
