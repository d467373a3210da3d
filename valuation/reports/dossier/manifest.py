"""A dossier's list of files. This is stored data: every later release must read format 1."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from valuation.base.errors import InputError
from valuation.base.messages import Text, bilingual
from valuation.version import VERSION

FORMAT = 1
MANIFEST, SCENARIO, RESULT = "manifest.json", "scenario.toml", "result.json"
PAGE, WORD, WORKBOOK = "report.html", "report.docx", "workbook.xlsx"
INPUTS = "inputs"


class Manifest(NamedTuple):
    version: str
    files: dict[str, str]  # Each file's SHA-256, by its name.
    missing: dict[str, str]  # Why a file could not be made, by its name.
    fingerprint: str  # Of all the above, as they are now.
    is_intact: bool
    libraries: dict[str, str] = {}  # By what they made.
    # Warnings that arose before the scenario was written anew, as from --kavel.
    warnings: tuple[Text, ...] = ()


def write(
    files: Mapping[str, bytes],
    missing: Mapping[str, str],
    libraries: Mapping[str, str] | None = None,
    warnings: Sequence[Text] = (),
) -> bytes:
    entries = {
        "format": FORMAT,
        "version": VERSION,
        "files": {name: hashlib.sha256(content).hexdigest() for name, content in files.items()},
        "missing": dict(missing),
        "libraries": dict(libraries or {}),
        "warnings": [in_both_languages(each) for each in warnings],
    }
    return json.dumps(entries | {"fingerprint": _fingerprint(entries)}, indent=2).encode()


def in_both_languages(warning: Text) -> tuple[str, str]:
    return warning.for_page().to("en"), warning.for_page().to("nl")


def read(content: bytes) -> Manifest:
    """One that was changed, or is no manifest at all, comes back as not intact."""
    try:
        entries = json.loads(content)
        stated, fingerprint = entries.pop("fingerprint"), _fingerprint(entries)
        files, missing, libraries = (
            {str(name): str(text) for name, text in table.items()}
            for table in (entries["files"], entries["missing"], entries.get("libraries", {}))
        )
        warnings = tuple(bilingual(str(en), str(nl)) for en, nl in entries.get("warnings", ()))
        version, own_format = str(entries["version"]), entries["format"]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return Manifest("", {}, {}, "", is_intact=False)
    if stated == fingerprint and own_format != FORMAT:
        raise InputError(
            Text(
                "this dossier was made by valuation {version}, in a later format. Install that"
                " version or a newer one.",
                version=version[:20],
            )
        )
    return Manifest(
        version, files, missing, fingerprint, stated == fingerprint, libraries, warnings
    )


def _fingerprint(entries: Mapping[str, Any]) -> str:
    canonical = json.dumps(entries, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(canonical.encode()).hexdigest()
