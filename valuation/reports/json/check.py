"""The checks of drafts as JSON."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from valuation.studies.checks.overview import FAKTON_JUDGEMENT, Cell
from valuation.studies.checks.verdict import Finding, Verdict


def check_document(verdicts: Mapping[str, Verdict], cells: list[Cell]) -> dict[str, Any]:
    """One draft stands at the top; several go in a list."""
    drafts = [_draft(name, verdict) for name, verdict in verdicts.items()]
    document = drafts[0]
    if len(drafts) > 1:
        document = {"passed": all(draft["passed"] for draft in drafts), "drafts": drafts}
    if cells:
        document["methods"] = [
            cell.figures() | {"checks": [{"name": k} | f.figures() for k, f in cell.checks.items()]}
            for cell in cells
        ]
        document["fakton_judgement"] = FAKTON_JUDGEMENT
    return document


def _draft(name: str, verdict: Verdict) -> dict[str, Any]:
    return {
        "name": verdict.rules.name or name,
        "method": verdict.rules.method,
        "passed": verdict.passed,
        "checks": [_check(key, finding) for key, finding in verdict.checks.items()],
        "warnings": verdict.warnings,
    }


def _check(name: str, finding: Finding) -> dict[str, Any]:
    return {
        "name": name,
        **finding.figures(),
        "explanation": finding.explanation,
        "fixes": [asdict(fix) for fix in finding.fixes],
        "counterexamples": [asdict(example) for example in finding.counterexamples],
    }
