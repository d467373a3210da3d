"""Whether a dossier agrees with its inputs."""

from valuation.base.messages import Text, Unit, euros, joined, plural, to_type
from valuation.reports.content import model as m
from valuation.reports.dossier.verify import Verification
from valuation.version import VERSION

_MOST_DIFFERENCES = 10
_FIGURE = Unit("number", None)


def document(found: Verification) -> m.Document:
    return m.Document(
        found.name,
        [
            _verdict(found),
            m.Items([joined([change.file, change.what]) for change in found.changes]),
            found.refusal,
            _differences(found),
            *(_missing(name, why) for name, why in found.missing.items()),
            *(_fingerprint(found) if found.agrees else []),
        ],
        kind=Text("Verification of a dossier"),
        warnings=found.warnings,
    )


def _verdict(found: Verification) -> m.Part:
    if found.agrees:
        return m.Headline(_agreement(found), euros(found.value, 2), _what_was_checked(found))
    if found.changes and found.value is None:
        verdict = Text("The dossier does not agree: it is not as it was made.")
    elif found.changes:
        verdict = Text("The dossier does not agree: its files are not what its inputs give.")
    elif found.made_with != VERSION:
        verdict = Text(
            "The dossier is intact, but it was made with valuation {theirs}, and this version,"
            " {ours}, calculates it otherwise. Verify it with the version that made it, and see"
            " the manual's page on upgrading.",
            theirs=found.made_with[:20],
            ours=VERSION,
        )
    else:
        verdict = Text("The dossier does not agree: its inputs do not give its figures.")
    return m.Note(verdict, "notice")


def _agreement(found: Verification) -> Text:
    if not found.documents_checked:
        return Text(
            "The dossier agrees on its value, but the rest of its documents was not checked. Its"
            " inputs give"
        )
    if found.unchecked:
        return Text("The dossier agrees, but not all of it could be checked. Its inputs give")
    return Text("The dossier agrees. Its inputs give")


def _what_was_checked(found: Verification) -> Text:
    fresh = to_type(
        Text("For fresh ones, run: valuation verify DOSSIER -o REPORT.docx"),
        Text("For fresh ones, open the dossier as a valuation."),
    )
    if found.documents_checked:
        same = Text(
            "Its documents were made again from those inputs, and have the same text, figures and"
            " formulas."
        )
        return joined([same, *found.unchecked, fresh if found.unchecked else None])
    other = Text(
        "It says that valuation {theirs} made it, and this is {ours}. So only the figures of its"
        " result were checked, and the value in the workbook, on top of each report and in the"
        " sentence to sign.",
        theirs=found.made_with[:20],
        ours=VERSION,
    )
    return joined([other, fresh])


def _differences(found: Verification) -> m.Table:
    rest = len(found.differences) - _MOST_DIFFERENCES
    return m.Table(
        [
            m.Column(Text("Figure in result.json")),
            m.Column(Text("In the dossier"), _FIGURE),
            m.Column(Text("Recomputed"), _FIGURE),
        ],
        [
            [m.Code(name), *(None if each is None else round(each, 4) for each in figures)]
            for name, *figures in found.differences[:_MOST_DIFFERENCES]
        ],
        remark=plural("And one more.", "And {count} more.", rest) if rest > 0 else "",
    )


def _missing(name: str, why: str) -> Text:
    return Text("The dossier was made without {name}: {why}", name=name, why=why)


def _fingerprint(found: Verification) -> list[m.Part]:
    return [
        m.Facts([(Text("Fingerprint of the whole"), m.Code(found.fingerprint))], "sources"),
        Text(
            "Put this fingerprint in your letter: any change to a file gives another. It is no"
            " digital signature, since anyone can make a dossier. It only shows that you both hold"
            " the same one."
        ),
    ]
