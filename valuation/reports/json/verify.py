from typing import Any

from valuation.reports.dossier.verify import Verification


def data(found: Verification) -> dict[str, Any]:
    return {
        "agrees": found.agrees,
        "value": found.value,
        "fingerprint": found.fingerprint or None,
        "made_with": found.made_with or None,
        "intact": not found.changes,
        "documents_checked": found.documents_checked,
        "unchecked": found.unchecked,
        "changed_files": [change._asdict() for change in found.changes],
        "differences": [difference._asdict() for difference in found.differences],
        "refusal": found.refusal,
        "missing": found.missing,
        "warnings": found.warnings,
    }
