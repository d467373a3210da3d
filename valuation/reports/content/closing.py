"""What every page says of itself: its warnings, its basis and its sources."""

from collections.abc import Sequence

from valuation.appraisal.legal_ground import OTHER_GROUND, article_of
from valuation.base.findings import Finding, Question
from valuation.base.messages import Text, joined, quoted
from valuation.reports.content.model import Code, Document, Facts, Items, Only, Section
from valuation.version import VERSION

DRAFT = Text("Draft", context="not final")
STILL_NEEDED = Text("Still needed before the report can be signed")
QUESTION = Text("Question:")
WARNING = Text("Warning:")


def warnings_section(warnings: Sequence[str], key: str = "") -> Section:
    """For `on_page`. The brief views add a document's warnings by themselves."""
    listed = Items(warnings, "warnings") if warnings else Text("There are no warnings.")
    return Section(Text("Warnings"), [listed], key=key)


def accepted_section(accepted: Sequence[Question]) -> Section:
    """The questions that `[accept]` closes, each with its reason. Without any, nothing shows."""
    reasons = [joined([quoted(question.about), question.reason], ": ") for question in accepted]
    in_full = [joined([one, Text("Reason: {reason}", reason=one.reason)]) for one in accepted]
    return Section(
        Text("Accepted as it stands"),
        [Only("brief", [Items(reasons)]), Only("page", [Items(in_full)])],
    )


def _basis(document: Document) -> Text:
    """Cite the act. Any other ground than a kavel has a warning, which names its article."""
    findings = (each for each in document.warnings if isinstance(each, Finding))
    if grounds := [each.sentence for each in findings if each.about == OTHER_GROUND]:
        return joined(
            [Text("The advised method is Fakton's advice of 2023; it is not law."), *grounds]
        )
    return Text(
        "The advised method is Fakton's advice of 2023; it is not law. The Wet collectieve warmte"
        " gives the transferor the market value of the network, and leaves the method to an order"
        " in council (AMvB; article {article}). That AMvB may differ from the advice.",
        article=article_of("kavel"),
    )


def closing(document: Document) -> Section:
    basis = _basis(document)
    version = Text(
        "Calculated with valuation {version}. The same inputs give the same figures.",
        version=VERSION,
    )
    files = [(source.path.name, Code(source.sha256)) for source in document.sources]
    origin = (
        Text("Each input file is identified by its SHA-256 fingerprint.")
        if files
        else Text("No input was read from a file.")
    )

    return Section(
        Text("Basis and sources"),
        [basis, joined([version, origin]), Facts(files, "sources")],
        together=True,
    )
