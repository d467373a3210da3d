"""What `valuation return-test --json` prints."""

from typing import Any

from valuation.reports.content.return_test import ARTICLES, STEPS
from valuation.wacc.return_test.rule import ReturnTest


def data(test: ReturnTest) -> dict[str, Any]:
    tested = test.tested
    return {
        "name": test.name,
        "year": tested.year,
        "excess_return": tested.excess_return,
        "steps": [
            {"key": key, "label": label, "value": getattr(tested, key), "article": ARTICLES[key]}
            for key, (label, _) in STEPS.items()
        ],
        "years": [vars(result) for result in test.years],
        "warnings": test.warnings,
    }
