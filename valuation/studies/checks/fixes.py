"""Which single change to a draft would pass a check that it fails."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, get_args

import tomli_w

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.engine.regimes import regime_of
from valuation.settings.price_rule import Correction
from valuation.settings.regulation import Regime
from valuation.studies.checks.bench import Bench
from valuation.studies.checks.cost_checks import fair_cap
from valuation.studies.checks.outcome import Check, Outcome

_CORRECTIONS = {
    "technical": Text("Correct for maintenance"),
    "functional": Text("Correct for lost connections"),
}


@dataclass(frozen=True)
class Fix:
    """A single change to a draft that passes a check.

    Attributes:
        key: The key of the rules file, such as "regulation.tariff".
        value: Its new value; None removes the key.
        description: The change in words.
    """

    key: str
    value: Any
    description: Text

    @property
    def line(self) -> str:
        """As it would stand in the rules file."""
        if self.value is None:
            return Text("no {key}", key=self.key)
        value = "".join(tomli_w.dumps({"v": self.value}).split()).removeprefix("v=")
        return f"{self.key} = {value.replace(',]', ']').replace(',', ', ')}"


def fixes_for(bench: Bench, check: Check, worst: Outcome) -> tuple[Fix, ...]:
    # Most changes already fail on the worst case, which is far quicker to try than the grid.
    years = {reading.trial.run.case.vintages.year[0] for reading in worst.readings}
    suspects = [n for n in (*bench.grid, *bench.networks) if n.first_year in years]
    found = []
    for fix in _candidates(bench):
        try:
            variant = replace(bench, rules=bench.rules.with_changes({fix.key: fix.value}))
        except InputError:
            continue
        quick = replace(
            variant,
            networks=[n for n in bench.networks if n in suspects] or bench.networks,
            grid=[n for n in bench.grid if n in suspects] or bench.grid,
        )
        if not any(o.fails for o in check.cases(quick)) and _passes(check.cases(variant)):
            found.append(fix)
    return tuple(found)


def _passes(outcomes: Iterator[Outcome]) -> bool:
    """A change that only makes the check not apply has fixed nothing."""
    first = next(outcomes, None)
    return first is not None and not first.fails and not any(o.fails for o in outcomes)


def _candidates(bench: Bench) -> Iterator[Fix]:
    """Each step toward Fakton's advice, and each other tariff regime."""
    rules, regulation = bench.rules, bench.rules.regulation
    if regulation.discount_rate is not None:
        yield Fix("regulation.discount_rate", None, Text("Discount at the WACC"))
    if rules.horizon_limit is not None:
        yield Fix("horizon_limit", None, Text("Drop the limit on the horizon"))
    for correction in get_args(Correction):
        if correction not in rules.allowed_corrections:
            yield Fix(
                "corrections",
                sorted({*rules.allowed_corrections, correction}),
                _CORRECTIONS[correction],
            )
    for kind, treatment in rules.contributions:
        if treatment != "deducted":
            yield Fix(f"contributions.{kind}", "deducted", Text("Deduct it once"))
    if rules.start_gaw == "per_company":
        yield Fix("start_gaw", "per_kavel", Text("Set the start-GAW per kavel"))
    if (costs := rules.transfer_costs) is not None:
        if (cap := fair_cap(bench, costs)) != costs.cap:
            yield Fix("transfer_costs.cap", math.ceil(cap), Text("Set the cap at the usual costs"))
        if len(set(costs.recovered_by)) < 2:
            words = Text("Let both parties recover their costs")
            yield Fix("transfer_costs.recovered_by", ["transferor", "transferee"], words)
    if regulation.wacc_basis != "current":
        words = Text("Let assets earn each year's WACC")
        yield Fix("regulation.wacc_basis", "current", words)
    for regime in get_args(Regime):
        if regime != regulation.tariff:
            yield Fix("regulation.tariff", regime, regime_of(regime).proposal)
    if rules.method != "npv_b":
        yield Fix("method", "npv_b", Text("Use NPV option B"))
