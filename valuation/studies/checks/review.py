"""One or more drafts with their verdicts, as the command and the memo show them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from valuation.appraisal.study import reportable
from valuation.base.messages import Text
from valuation.reading.source import SourceFile
from valuation.settings.rules import Rules
from valuation.settings.scenario import Scenario
from valuation.studies.checks.overview import MethodScore, overview
from valuation.studies.checks.verdict import Verdict, bench_of, check, set_up, sources_of

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class DraftReview:
    verdicts: Mapping[str, Verdict]  # By the name of the draft's file.
    scores: Sequence[MethodScore] = ()  # Every method, with the first draft's other rules.

    @property
    def passed(self) -> bool:
        return all(verdict.passed for verdict in self.verdicts.values())

    @property
    def warnings(self) -> list[Text]:
        """What holds for every draft, such as the scenario's warnings, is said once."""
        found = (
            warning
            if all(warning in other.warnings for other in self.verdicts.values())
            else warning.concerning(name)
            for name, verdict in self.verdicts.items()
            for warning in verdict.warnings
        )
        return list(dict.fromkeys(found))

    @property
    def sources(self) -> list[SourceFile]:
        files = (source for verdict in self.verdicts.values() for source in sources_of(verdict))
        return list(dict.fromkeys(files))


def review(drafts: Mapping[str, Rules], scenario: Scenario | None, methods: bool) -> DraftReview:
    verdicts = {name: check(draft, scenario) for name, draft in drafts.items()}
    first = next(iter(verdicts.values()))
    return DraftReview(verdicts, overview(bench_of(first)) if methods else ())


def as_review(result: Verdict | DraftReview) -> DraftReview:
    return DraftReview({Text("Draft rule"): result}) if isinstance(result, Verdict) else result


def check_methods(rules: Rules) -> "pd.DataFrame":
    """Check every method under every tariff regime: the report's figure 5, with numbers.

    Args:
        rules: A draft. Each method is taken as the report defines it, with the draft's other rules.

    Returns:
        A row for each `tariff` and `method`. For the criteria `continuity`, `fairness` and `fit`,
        `..._passed` counts the checks passed and `..._checks` those that apply. `irr_gap_points`
        is the worst gap between an IRR and the WACC, in percentage points, and `tariff_shock` the
        worst shock, as a fraction.
    """
    import pandas as pd

    scores = overview(set_up(rules)[0])
    table = pd.DataFrame([score.figures() for score in scores]).set_index(["tariff", "method"])
    return reportable(table, lambda: replace(as_review(check(rules)), scores=scores))
