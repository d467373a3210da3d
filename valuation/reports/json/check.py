"""The checks of drafts as JSON."""

from dataclasses import asdict
from typing import Any

from valuation.studies.checks.overview import FAKTON_JUDGEMENT
from valuation.studies.checks.review import DraftReview, as_review
from valuation.studies.checks.verdict import CheckResult, Verdict


def data(result: Verdict | DraftReview) -> dict[str, Any]:
    """One draft stands at the top; several go in a list."""
    review = as_review(result)
    drafts = [_draft(name, verdict) for name, verdict in review.verdicts.items()]
    document = drafts[0]
    if len(drafts) > 1:
        document = {"passed": review.passed, "drafts": drafts}
    if review.scores:
        document["methods"] = [
            one.figures() | {"checks": [{"name": k} | f.figures() for k, f in one.checks.items()]}
            for one in review.scores
        ]
        document["fakton_judgement"] = FAKTON_JUDGEMENT
    return document | {"warnings": review.warnings}


def _draft(name: str, verdict: Verdict) -> dict[str, Any]:
    return {
        "name": verdict.rules.name or name,
        "method": verdict.rules.method,
        "passed": verdict.passed,
        "checks": [_check(key, checked) for key, checked in verdict.checks.items()],
        "warnings": verdict.warnings,
    }


def _check(name: str, checked: CheckResult) -> dict[str, Any]:
    return {
        "name": name,
        **checked.figures(),
        "explanation": checked.explanation,
        "fixes": [asdict(fix) for fix in checked.fixes],
        "counterexamples": [asdict(example) for example in checked.counterexamples],
    }
