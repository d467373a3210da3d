"""What a user should know before relying on a WACC."""

from collections.abc import Iterable, Iterator

from valuation.text import Text, quoted
from valuation.wacc.case import Case


def about_source(cases: Iterable[Case]) -> list[Text]:
    """Faults of the publication or the file, whatever its rate is used for."""
    return list(dict.fromkeys(warning for case in cases for warning in _faults(case)))


def about_use(case: Case) -> Iterator[Text]:
    """What matters when the rate goes into a valuation."""
    name = quoted(case.name)
    if case.purpose:
        yield Text(
            "The WACC {name} was made for {purpose}, not for a handover valuation.",
            name=name,
            purpose=case.purpose,
        )
    if case.headline_is_post_tax and case.printed:
        after, before = case.printed["post_tax"].text, case.printed["pre_tax"].text
        yield Text(
            f"The {after} often cited for {name} is after tax. The valuation's cash flows are "
            f"before tax, so it takes the rate before tax: {before}.",
            f"De vaak genoemde {_dutch(after)} van {name} is na belasting. De kasstromen van de "
            f"waardering zijn vóór belasting, dus geldt de WACC vóór belasting: {_dutch(before)}.",
        )
    if case.parameters.inflation is not None:
        yield Text(
            "{name} also gives a real WACC. The valuation takes the nominal one, because its cash"
            " flows are nominal, under an indexed tariff too.",
            name=name,
        )


def _faults(case: Case) -> Iterator[Text]:
    yield from case.doubts
    if successor := case.superseded_by:
        name = quoted(case.name)
        yield Text(
            '{name} rests on a superseded draft. The decisions in force are "{successor}".',
            name=name,
            successor=successor,
        )
    if case.slip:
        printed, right = case.printed["pre_tax"].text, case.slip.right["pre_tax"].text
        yield Text(
            f"{case.slip.cause} It prints {printed}, where its parameters give {right}.",
            f"{case.slip.cause.nl} Er staat {_dutch(printed)}; de parameters geven "
            f"{_dutch(right)}.",
        )


def _dutch(figure: str) -> str:
    return figure.replace(".", ",")
