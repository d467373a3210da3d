"""What a user should know before relying on a WACC."""

from collections.abc import Iterable, Iterator

from valuation.base.messages import Text, quoted
from valuation.wacc.case import WaccCase


def about_source(cases: Iterable[WaccCase]) -> list[Text]:
    """Faults of the publication or the file, whatever its rate is used for."""
    return list(dict.fromkeys(warning for case in cases for warning in _faults(case)))


def about_use(case: WaccCase) -> Iterator[Text]:
    """What matters when the rate goes into a valuation."""
    name = quoted(case.name)
    if case.purpose:
        yield Text(
            "The WACC {name} was made for {purpose}, not for a handover valuation.",
            name=name,
            purpose=case.purpose,
        )
    if case.headline_is_post_tax and case.printed:
        yield Text(
            "The {after} often cited for {name} is after tax. The valuation's cash flows are"
            " before tax, so it takes the rate before tax: {before}.",
            name=name,
            after=case.printed["post_tax"].written,
            before=case.printed["pre_tax"].written,
        )
    if case.parameters.inflation is not None:
        yield Text(
            "{name} also gives a real WACC. The valuation takes the nominal one, because its cash"
            " flows are nominal, under an indexed tariff too.",
            name=name,
        )


def _faults(case: WaccCase) -> Iterator[Text]:
    yield from case.findings
    if successor := case.superseded_by:
        name = quoted(case.name)
        yield Text(
            '{name} rests on a superseded draft. The decisions in force are "{successor}".',
            name=name,
            successor=successor,
        )
    if case.slip:
        yield Text(
            "{cause} It prints {printed}, where its parameters give {right}.",
            cause=case.slip.cause,
            printed=case.printed["pre_tax"].written,
            right=case.slip.right["pre_tax"].written,
        )
