"""All checks on one draft, as users get them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from valuation.appraisal.appraisal import naming_the_file, register_for
from valuation.appraisal.returns import or_none
from valuation.base.errors import InputError
from valuation.base.findings import Finding, Question, as_findings, questions_among, warn
from valuation.base.messages import Text, quoted
from valuation.reading.source import SourceFile
from valuation.scope.scope import select
from valuation.settings.regulated import findings_in, source_of
from valuation.settings.rules import CaseGrid, Rules, Tolerances
from valuation.settings.scenario import Scenario
from valuation.studies.checks import findings
from valuation.studies.checks.bench import Bench, changes_by_year, timelines_of
from valuation.studies.checks.catalogue import CHECKS, CRITERIA
from valuation.studies.checks.counterexample import Counterexample, counterexamples
from valuation.studies.checks.fixes import Fix, fixes_for
from valuation.studies.checks.late_returns import late_returns, neutral_indices
from valuation.studies.checks.networks import grid_networks, largest_parts, own_network
from valuation.studies.checks.outcome import Check, Outcome, worst_of
from valuation.studies.checks.reaching_back import about_reaching_back

if TYPE_CHECKING:
    import pandas as pd

_ROW_RULES = {"start_gaw_replaces", "residual_values"}
_PLAIN_FIELDS = ("passed", "criterion", "cases", "failures", "worst", "unit", "euros", "borne_by")


@dataclass(frozen=True)
class CheckResult:
    """One check's result.

    Attributes:
        passed: None where the check does not apply.
        criterion: The criterion of Fakton's chapter 5 that the check serves.
        cases: How many cases were tried.
        failures: How many of them fail.
        worst: The worst case's gap from what it should be, in `unit`; None without an IRR.
        unit: "points" of IRR, "share" of the tariff, or "euros".
        euros: The most that a gap is worth at the handover; on failure, among the failures.
        borne_by: On failure: "transferor", "transferee" or "customers".
        explanation: The worst failure in words, or else what was checked, or why nothing was.
        fixes: The single changes to the draft that pass this check.
        counterexamples: A failing case as a scenario, and any case that it is set against.
    """

    passed: bool | None
    criterion: Text
    cases: int
    failures: int
    worst: float | None
    unit: str
    euros: float | None
    borne_by: str | None
    explanation: Text
    fixes: tuple[Fix, ...] = ()
    counterexamples: tuple[Counterexample, ...] = ()

    def figures(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _PLAIN_FIELDS}


@dataclass(frozen=True, eq=False, repr=False)
class Verdict:
    """What `check` found on one draft. `valuation.report` writes it as a memo.

    Attributes:
        rules: The draft.
        checks: Each check's result, by the check's name.
        warnings: What a reader must know about how it was tried, with any open questions.
    """

    rules: Rules
    checks: Mapping[str, CheckResult]
    warnings: tuple[Finding, ...]
    _bench: Bench = field(repr=False)
    _sources: tuple[SourceFile, ...] = field(repr=False)

    @property
    def passed(self) -> bool:
        """No check fails."""
        return not self.count(False)

    @property
    def questions(self) -> tuple[Question, ...]:
        """The scenario's open questions, as a valuation of it has them."""
        return questions_among(self.warnings)

    def count(self, passed: bool | None) -> int:
        """How many checks pass (True), fail (False) or do not apply (None)."""
        return sum(result.passed is passed for result in self.checks.values())

    @cached_property
    def table(self) -> "pd.DataFrame":
        """The checks' figures, with a row for each check."""
        import pandas as pd

        rows = [{"check": name} | result.figures() for name, result in self.checks.items()]
        return pd.DataFrame(rows).set_index("check")

    @cached_property
    def late_investment(self) -> "pd.DataFrame":
        """The transferor's IRR by years left to the handover, with a column for each life."""
        import pandas as pd

        rows = pd.DataFrame(late_returns(self._bench), columns=["life", "years_left", "irr"])
        return rows.pivot(index="years_left", columns="life", values="irr")

    @cached_property
    def neutral_index(self) -> dict[int, float]:
        """By years left, for the shortest life: the index at which both parties earn the WACC.

        Empty where the index does not decide that."""
        return neutral_indices(self._bench)

    def __repr__(self) -> str:
        counts = self.count(True), self.count(False), self.count(None)
        return "<Verdict: {} passed, {} failed, {} not applicable>".format(*counts)

    def _repr_html_(self) -> str:
        from valuation.reports.jobs import in_notebook

        return in_notebook("check", self)


def bench_of(verdict: Verdict) -> Bench:
    """For reports: the rates and networks that the draft was tried on."""
    return verdict._bench


def sources_of(verdict: Verdict) -> tuple[SourceFile, ...]:
    return verdict._sources


def check(
    rules: Rules, scenario: Scenario | None = None, register: "pd.DataFrame | None" = None
) -> Verdict:
    """Test a draft on a grid of cases, or on the assets and transfer year of a `scenario`.

    Args:
        rules: The draft, from `load_rules` or `Rules`.
        scenario: Gives the assets, the transfer year and any comparable deals. Its connections and
            maintenance are not used: each check brings its own shock.
        register: A DataFrame to use in place of the scenario's register file.

    >>> check(Rules(method="historical_cost", regulation={"wacc": "6%"}))
    <Verdict: 8 passed, 2 failed, 1 not applicable>
    """
    bench, warnings, sources = set_up(rules, scenario, register)
    verdict = Verdict(
        rules, {name: run_check(bench, name) for name in CHECKS}, warnings, bench, sources
    )
    if verdict.passed and (failed := _failures_by_default(bench)):
        return replace(
            verdict, warnings=(warn(findings.passes_only_its_own_test(failed)), *warnings)
        )
    return verdict


def _failures_by_default(bench: Bench) -> list[Text]:
    """The rules file also says how it is tested, so a draft could pass by an easy test."""
    rules = bench.rules
    grid = CaseGrid(transfer_year=rules.grid.transfer_year, amount=rules.grid.amount)
    if (rules.grid.model_dump(), rules.tolerances.model_dump()) == (
        grid.model_dump(),
        Tolerances().model_dump(),
    ):
        return []
    # The ends and the middle of the designation show what every year would, ten times as fast.
    grid = grid.model_copy(update={"years_left": (0, 1, rules.designation // 2, rules.designation)})
    rules = rules.model_copy(update={"grid": grid, "tolerances": Tolerances()})
    cases = grid_networks(rules)
    networks = cases if bench.networks is bench.grid else bench.networks
    usual = replace(bench, rules=rules, networks=networks, grid=cases, _runs={})
    return [c.title for c in CHECKS.values() if any(case.fails for case in c.cases(usual))]


def set_up(
    rules: Rules, scenario: Scenario | None = None, register: "pd.DataFrame | None" = None
) -> tuple[Bench, tuple[Finding, ...], tuple[SourceFile, ...]]:
    if not isinstance(rules, Rules):
        raise InputError(
            Text(
                "Expected Rules, found {rules}. Read a file with valuation.load_rules().",
                rules=quoted(rules),
            )
        )
    if scenario is None and register is not None:
        raise InputError(Text("A register needs a scenario, for its transfer year."))
    networks = grid = grid_networks(rules)
    timelines = timelines_of(rules)
    warnings = [*findings_in(rules), *(w for line in timelines.values() for w in line.warnings)]
    sources = [source_of(rules), *(line.source for line in timelines.values())]
    scope = None
    if scenario is not None:
        read = register_for(scenario, register)
        # Where the draft says how rows count, it goes before the scenario.
        drafted = rules.regulation.model_dump(include=_ROW_RULES, exclude_unset=True)
        drafted["lives"] = scenario.regulation.lives | rules.regulation.lives
        drafted["from_year"] = rules.regulation.from_year or scenario.regulation.from_year
        own = scenario.with_changes({f"regulation.{key}": rule for key, rule in drafted.items()})
        with naming_the_file(scenario):
            scope = select(own, read)
            networks = [own_network(scope, rules.regulation.first_year)]
        warnings += findings.about_the_scenario(scenario, scope)
        sources += [source_of(scenario), read.source if read else None]
    year = networks[0].transfer_year
    rates = {key: float(line.over(np.array([year]))[0, 0]) for key, line in timelines.items()}
    changes = {key: changes_by_year(line) for key, line in timelines.items()}
    bench = Bench(rules, rates, networks, grid, {k: c for k, c in changes.items() if len(c) > 1})
    warnings += [*findings.about_the_draft(bench), *about_reaching_back(bench, scope)]
    return bench, as_findings(warnings), tuple(filter(None, sources))


def run_check(bench: Bench, name: str, *, in_depth: bool = True) -> CheckResult:
    """`in_depth` adds the fixes and the counterexample to a failure."""
    check = CHECKS[name]
    criterion, outcomes = CRITERIA[check.criterion].label, list(check.cases(bench))
    if (worst := worst_of(outcomes)) is None:
        return CheckResult(None, criterion, 0, 0, None, check.unit, None, None, check.without_cases)
    in_depth = in_depth and worst.fails
    return CheckResult(
        passed=not worst.fails,
        criterion=criterion,
        cases=len(outcomes),
        failures=sum(outcome.fails for outcome in outcomes),
        worst=or_none(worst.gap * (100 if check.unit == "points" else 1)),
        unit=check.unit,
        euros=max(outcome.euros for outcome in outcomes if outcome.fails == worst.fails),
        borne_by=worst.bearer if worst.fails else None,
        explanation=worst.in_words(check.unit) if worst.fails else check.passes_when,
        fixes=fixes_for(bench, check, worst) if in_depth else (),
        counterexamples=counterexamples(name, check, _smallest(bench, check, worst))
        if in_depth
        else (),
    )


def _smallest(bench: Bench, check: Check, worst: Outcome) -> Outcome:
    """A case of the grid is one asset already. Of a register, one asset may show the same."""
    if len(worst.network.assets) > 1:
        for part in largest_parts(worst.network):
            if (found := worst_of(check.cases(bench.only([part])))) and found.fails:
                return found
    return worst
