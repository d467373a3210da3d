"""Who asked for the valuation and on what terms, and the place to sign."""

import datetime
from collections.abc import Iterator

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.legal_ground import article_of
from valuation.appraisal.result import Result
from valuation.appraisal.signing import REQUIRED
from valuation.base.messages import Text, euros, joined
from valuation.reports.content import model as m
from valuation.reports.content.assumptions import NOT_STATED, TO_FILL_IN
from valuation.reports.content.value.chapters import TITLES
from valuation.settings.categories import LegalGround
from valuation.settings.index import LABELS

_NOT_YET = Text("Do not sign this draft. The first page lists what is still needed.")


def chapter(appraisal: Appraisal) -> Iterator[m.Part]:
    yield m.Table(
        [m.Column(), m.Column()],
        [*map(list, _terms(appraisal))],
        remark=Text(
            "Fakton's advice respects existing agreements, such as a clause on residual value in a"
            " concession, within the transitional law. The calculation does not apply them. Whether"
            " this report meets a professional standard is for the appraiser to judge."
        ),
    )


def _terms(appraisal: Appraisal) -> Iterator[tuple[Text, m.Value]]:
    engagement = appraisal.scenario.engagement

    def given(name: str, otherwise: str = NOT_STATED) -> tuple[Text, m.Value]:
        words = getattr(engagement, name)
        words = m.Prose(words) if isinstance(words, str) else words
        is_blank = not str(words or "").strip()
        otherwise = TO_FILL_IN if name in REQUIRED else otherwise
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


def statement(day: datetime.date | str, value: Text) -> Text:
    """The sentence that is signed. `verify` looks for these very words in any version's report."""
    return Text(
        "On the assumptions in this report, the value on {date} is {value}.", date=day, value=value
    )


def signature(result: Result) -> m.Section:
    lines = [
        (Text("Appraiser's name"), m.Prose(result.scenario.engagement.appraiser)),
        (Text("Organisation"), ""),
        (Text("Place and date"), ""),
        (Text("Signature", context="line to sign on"), ""),
    ]
    parts: list[m.Part] = [
        statement(result.transfer_date, euros(result.value, 2)),
        None if result.ready_to_sign else m.Note(_NOT_YET, "notice"),
        m.Facts(lines, "signature"),
    ]
    return m.Section(Text("Signature"), parts, together=True)
