"""The report's figure 5 with numbers: every method under every tariff regime."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, get_args

from valuation.base.messages import Text
from valuation.reading.progress import progress
from valuation.settings.price_rule import MethodKey
from valuation.settings.regulation import Regime
from valuation.studies.checks.bench import Bench
from valuation.studies.checks.catalogue import CHECKS, CRITERIA, MAIN_CRITERIA
from valuation.studies.checks.verdict import CheckResult, run_check

if TYPE_CHECKING:
    pass

# Not computed: the ticks and crosses of figure 5. It has one row for both NPV options.
FAKTON_JUDGEMENT = {
    method: {
        "fits_the_law": method not in ("om_niet", "comparison"),
        "practical": method != "comparison",
    }
    for method in get_args(MethodKey)
}


@dataclass(frozen=True)
class MethodScore:
    """The checks of one method under one tariff regime."""

    tariff: str
    method: str
    checks: dict[str, CheckResult]

    def score(self, main_criterion: str) -> tuple[int, int]:
        """How many of its checks pass, and how many apply."""
        results = [
            self.checks[name].passed
            for name, check in CHECKS.items()
            if CRITERIA[check.criterion].main == main_criterion
        ]
        return results.count(True), len(results) - results.count(None)

    def figures(self) -> dict[str, Any]:
        row: dict[str, Any] = {"tariff": self.tariff, "method": self.method}
        for key in MAIN_CRITERIA:
            row[f"{key}_passed"], row[f"{key}_checks"] = self.score(key)
        return row | {
            "irr_gap_points": self.checks["both_earn_wacc"].worst,
            "tariff_shock": self.checks["tariff_shock"].worst,
        }


def overview(bench: Bench) -> list[MethodScore]:
    """Each method as the report defines it, with the rest of the draft as it is."""
    plain: dict[str, Any] = {"corrections": None, "horizon_limit": None, "contributions": {}}
    scores = []
    with progress(
        Text("Checking every method"), len(get_args(Regime)) * len(FAKTON_JUDGEMENT)
    ) as advance:
        for tariff in get_args(Regime):
            shared = replace(bench, _runs={})  # Runs under one regime are of no use to the next.
            for method in FAKTON_JUDGEMENT:
                rules = bench.rules.with_changes(
                    plain | {"method": method, "regulation.tariff": tariff}
                )
                variant = replace(shared, rules=rules)
                checks = {name: run_check(variant, name, in_depth=False) for name in CHECKS}
                scores.append(MethodScore(tariff, method, checks))
                advance(1)
    return scores
