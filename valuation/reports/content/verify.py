"""Whether a dossier agrees with its inputs."""

from valuation.base.messages import Text, Unit, euros, joined, plural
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
        return m.Headline(
            Text("The dossier agrees. Its inputs give"),
            euros(found.value, 2),
            plural(
                "Its file is as it was made, with valuation {version}.",
                "Its {count} files are as they were made, with valuation {version}.",
                len(found.files),
                version=found.made_with,
            ),
        )
    if found.changes:
        verdict = Text("The dossier does not agree: it is not as it was made.")
    elif found.made_with != VERSION:
        verdict = Text(
            "The dossier is intact, but it was made with valuation {theirs}, and this version,"
            " {ours}, calculates it otherwise. Verify it with the version that made it, and see"
            " the manual's page on upgrading.",
            theirs=found.made_with,
            ours=VERSION,
        )
    else:
        verdict = Text("The dossier does not agree: its inputs do not give its figures.")
    return m.Note(verdict, "notice")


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
