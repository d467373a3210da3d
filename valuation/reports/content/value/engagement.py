"""Who asked for the valuation and on what terms, and the place to sign."""

from collections.abc import Iterator

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.legal_ground import article_of
from valuation.appraisal.result import Result, appraisal_of
from valuation.base.messages import Text, euros, joined, plural
from valuation.reports.content import model as m
from valuation.reports.content.assumptions import TO_FILL_IN
from valuation.reports.content.value.chapters import TITLES
from valuation.settings.categories import LegalGround
from valuation.settings.index import LABELS


def chapter(appraisal: Appraisal) -> Iterator[m.Part]:
    terms = list(_terms(appraisal))
    if missing := sum(not given for _, given in terms):
        notice = plural(
            "One item of the engagement is still to be filled in.",
            "{count} items of the engagement are still to be filled in.",
            missing,
        )
        yield m.Note(notice, "notice")
    yield m.Table(
        [m.Column(), m.Column()],
        [[label, given or TO_FILL_IN] for label, given in terms],
        remark=Text(
            "Fakton's advice respects existing agreements, such as a clause on residual value in a"
            " concession, within the transitional law. The calculation does not apply them. Whether"
            " this report meets a professional standard is for the appraiser to judge."
        ),
    )


def _terms(appraisal: Appraisal) -> Iterator[tuple[Text, m.Value]]:
    engagement = appraisal.scenario.engagement

    def given(name: str, otherwise: str = "") -> tuple[Text, m.Value]:
        words = getattr(engagement, name)
        words = m.Prose(words) if isinstance(words, str) else words
        is_blank = not str(words or "").strip()
        return LABELS[f"engagement.{name}"], otherwise if is_blank else words

    yield from map(given, ("client", "transferor", "transferee", "appraiser", "independence"))
    yield given("purpose")
    yield given(
        "interest",
        Text(
            "The assets of the heat network that pass to the transferee; see ‘{chapter}’.",
            chapter=TITLES["scope"],
        ),
    )
    yield Text("Basis of value"), _basis(appraisal.scenario.legal_ground)
    yield Text("Valuation date"), appraisal.handover.date
    yield from map(given, ("report_date", "inspection", "existing_agreements"))
    yield (
        Text("Assumptions and sources"),
        Text(
            "See ‘{chapter}’. The input files are listed at the end of this report.",
            chapter=TITLES["assumptions"],
        ),
    )
    if engagement.assumptions:
        yield given("assumptions")
    yield given("reservations")


def _basis(ground: LegalGround) -> Text:
    basis = Text(
        "Market value (marktwaarde), as in article {article} of the Wet collectieve warmte,"
        " calculated by the method that Fakton advised in 2023.",
        article=article_of(ground),
    )
    caveat = Text("That advice was written only for the handover of a kavel.")
    return basis if ground == "kavel" else joined([basis, caveat])


def signature(result: Result) -> m.Section:
    statement = Text(
        "On the assumptions in this report, the value on {date} is {value}.",
        date=appraisal_of(result).handover.date,
        value=euros(result.value, 2),
    )
    lines = [
        (Text("Appraiser's name"), m.Prose(result.scenario.engagement.appraiser)),
        (Text("Organisation"), ""),
        (Text("Place and date"), ""),
        (Text("Signature", context="line to sign on"), ""),
    ]
    return m.Section(Text("Signature"), [statement, m.Facts(lines, "signature")], together=True)
