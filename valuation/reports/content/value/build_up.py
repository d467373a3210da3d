"""The main table of a valuation: from the books to the value, and what was left open."""

from collections.abc import Iterator

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.build_up import STEPS, Step, beside_the_register
from valuation.appraisal.open_choices import valued_both_ways
from valuation.appraisal.overrides import what_settings_are_worth
from valuation.appraisal.result import Result, appraisal_of
from valuation.base.messages import CENTS, EUROS, Text, euros, joined, to_type
from valuation.finance.money import HALF_CENT
from valuation.reports.content import model as m


def _shown(result: Result) -> list[Step]:
    start, *rest = result.build_up
    return [start, *(step for step in rest if abs(step.effect) >= HALF_CENT)]


def table(result: Result) -> m.Table:
    """List the steps that are not 0, with the GAW where they arrive at it."""
    corrections = Text(
        "The benchmark is {benchmark}, the technical correction {technical} and the functional"
        " correction {functional}.",
        benchmark=CENTS(result.benchmark),
        technical=CENTS(result.technical_correction),
        functional=CENTS(result.functional_correction),
    )
    return m.Table(
        [m.Column(), m.Column(figures=True)],
        [*_rows(result)],
        Text("From the books to the value"),
        joined([*_about_the_books(appraisal_of(result)), corrections]),
    )


def _about_the_books(appraisal: Appraisal) -> Iterator[Text]:
    if appraisal.scenario.register and appraisal.scenario.register.books:
        yield Text("The book value is that at the handover, not that of the annual accounts.")
    for label, amount in beside_the_register(appraisal).items():
        if abs(amount) >= HALF_CENT:
            yield Text("{part}: {amount}.", part=label, amount=CENTS(amount))
    register = appraisal.scope.register
    for each in register.set_aside if register else ():
        yield Text(
            "Not in the book value: {amount} at cost ({reason:lower}).",
            amount=euros(each.amount),
            reason=each.reason,
        )
    yield from what_settings_are_worth(appraisal)


def _rows(result: Result) -> Iterator[list[m.Value] | m.Row]:
    shown = dict(_shown(result))
    for step, label in STEPS.items():
        if step in shown:
            yield [label, CENTS(shown[step])]
        if step == "regime":
            yield m.Row([Text("Asset base (GAW)"), CENTS(result.gaw)], "strong")
    yield m.Row([Text("Value"), CENTS(result.value)])


def chart(result: Result) -> m.Chart:
    steps = _shown(result)
    labels = [*(STEPS[step] for step, _ in steps), Text("Value")]
    series = [("", [*(effect for _, effect in steps), result.value])]
    return m.Chart(
        "bridge",
        Text("From book value to value, in euros"),
        m.Bars(m.Axis("", EUROS), labels, series, waterfall=True, strong=len(steps)),
        alt=Text(
            "The steps lead from a book value of {book} to a value of {value}.",
            book=euros(steps[0].effect),
            value=euros(result.value),
        ),
    )


def open_choices(result: Result) -> m.Table:
    """List the readings that were not taken, where they would change the value."""
    rows: list[list[m.Value | m.Cell]] = [
        [m.Cell(readings.other.words, to_type(key)), effect]
        for key, (readings, effect) in valued_both_ways(appraisal_of(result)).items()
        if effect is None or abs(effect) >= 0.5
    ]
    columns = [m.Column(Text("The other reading")), m.Column(Text("Effect on the value"), EUROS)]
    return m.Table(columns, rows, Text("Choices that the scenario leaves open"))
