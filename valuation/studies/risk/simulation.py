"""Seeded Monte Carlo over the scenario's `[uncertainty]` table."""

import math
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from valuation.appraisal.appraisal import Appraisal, appraise, naming_the_file, register_for
from valuation.appraisal.findings import warnings_of
from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.findings import Finding, as_findings
from valuation.base.messages import Text, euros, joined, listing, number, plural, to_type
from valuation.finance.arrays import Floats
from valuation.finance.money import HALF_CENT
from valuation.reading.progress import progress
from valuation.settings.index import setting
from valuation.settings.keys import named
from valuation.settings.scenario import Scenario
from valuation.settings.uncertainty import Distribution
from valuation.studies.risk.draws import Outcomes, evaluate
from valuation.studies.risk.steps import what_moves
from valuation.studies.risk.targets import (
    OVERRUN,
    WHOLE_NUMBER_KEYS,
    Target,
    find_targets,
    possible,
    refuse_impossible,
)

_QUANTILES = {"p5": 0.05, "p50": 0.5, "p95": 0.95}


@dataclass(frozen=True, eq=False, repr=False)
class Simulation:
    """What `simulate` returns. Amounts are euros at the handover; rates and chances are fractions.

    Attributes:
        summary: For the `value` and the `transferee_irr`: the `mean`, `p5`, `p50`, `p95` and
            `std`, and standard errors such as `mean_error`. With a drawn cost overrun on a new
            network, also for the investor's `funding_gap`.
        draws: Every draw's inputs and results.
        seed: The seed that gives these draws.
        price: The base case's value, which the transferee pays unless the year is drawn.
        chance_below_hurdle: Of a negative NPV at the hurdle rate for the transferee.
        chance_below_hurdle_error: The standard error of that chance.
        impossible_draws: How many draws no scenario could hold. They are in no figure.
        draws_without_return: How many have no IRR, or one that is a cost of borrowing.
        warnings: What deserves a second look, the open questions included.
        price_by_year: What the transferee pays in each drawn transfer year: the base case's value
            in that year.
        moved: By input, which years or rows its draws reach.
    """

    summary: pd.DataFrame
    draws: pd.DataFrame
    seed: int
    price: float
    chance_below_hurdle: float
    chance_below_hurdle_error: float
    impossible_draws: int
    draws_without_return: int
    warnings: tuple[Finding, ...]
    _base: Appraisal = field(repr=False)
    price_by_year: dict[int, float] = field(default_factory=dict)
    moved: dict[str, Text] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Simulation: {len(self.draws):,} draws around {euros(self.price)}>"

    def _repr_html_(self) -> str:
        from valuation.reports.jobs import in_notebook

        return in_notebook("simulate", self)


def base_of(simulation: Simulation) -> Appraisal:
    """The base case, for the reports. Not part of the public interface."""
    return simulation._base


def simulate(
    scenario: Scenario, draws: int = 10_000, seed: int = 0, register: pd.DataFrame | None = None
) -> Simulation:
    """Draw each input of the scenario's `[uncertainty]` table independently, and value each draw.

    Args:
        scenario: The base case.
        draws: How many. Four times as many halve the sampling error.
        seed: The same seed gives the same result.
        register: A DataFrame that takes the place of the scenario's register file.
    """
    _refuse_unless_whole("draws", draws, 1, limits.MAX_DRAWS)
    _refuse_unless_whole("seed", seed, 0, 2**63 - 1)
    base = appraise(scenario, register_for(scenario, register))
    with naming_the_file(scenario):
        values = {
            target: _rounded(_sample(distribution, draws, seed, target.path), target, distribution)
            for target, distribution in _uncertain_inputs(base).items()
        }
        price = base.bridge()["value"]
        by_year = _price_by_year(base, values)
        with progress(Text("Simulating"), draws) as advance:
            outcomes = evaluate(base, values, lambda year: by_year.get(year, price), advance)
        valid = ~np.isnan(outcomes.value)
        if not valid.any():
            raise InputError(
                Text("every draw is impossible. Narrow the distributions."),
                key=setting("uncertainty"),
            )

    returns = np.where(outcomes.borrowing, np.nan, outcomes.irr)
    results = {"value": outcomes.value, "transferee_irr": returns}
    if not np.isnan(outcomes.investor_npv).all():
        results["funding_gap"] = np.maximum(-outcomes.investor_npv.round(2), 0) + 0.0
    # The NPV decides, since it exists in every draw and an IRR may not.
    chance = float(np.mean(outcomes.npv[valid] < -_rounding(base)))
    inputs = {target.path: drawn for target, drawn in values.items()}
    without_return = int(np.isnan(returns[valid]).sum())
    return Simulation(
        summary=pd.DataFrame({name: _summary(figures) for name, figures in results.items()}),
        draws=pd.DataFrame(inputs | results | {"transferee_npv": outcomes.npv}, copy=False),
        seed=int(seed),
        price=price,
        chance_below_hurdle=chance,
        chance_below_hurdle_error=math.sqrt(chance * (1 - chance) / valid.sum()),
        impossible_draws=int((~valid).sum()),
        draws_without_return=without_return,
        warnings=as_findings(
            [
                *warnings_of(base),
                *_warnings(base, values, outcomes, without_return),
                *_other_dates(base, list(by_year)),
                *_without_effect(base, values, outcomes),
            ]
        ),
        _base=base,
        price_by_year=by_year,
        moved={target.path: what_moves(base, target) for target in values},
    )


def _rounded(draws: Floats, target: Target, distribution: Distribution) -> Floats:
    """Each overrun takes a valuation of its own, so one is drawn to a tenth of a point."""
    return draws.round(3) if target.key == OVERRUN and distribution.kind != "discrete" else draws


def _price_by_year(base: Appraisal, values: dict[Target, Floats]) -> dict[int, float]:
    """A handover in another year is another deal, at the value that the base case has then."""
    drawn = (x for target, x in values.items() if target.key == "transfer_year")
    return {
        int(year): base.with_changes({"transfer_year": year}).bridge()["value"]
        for year in np.unique(next(drawn, [])).tolist()
    }


def _rounding(base: Appraisal) -> float:
    """Half a cent, or more where the amounts are too large for a float to hold cents."""
    return max(HALF_CENT, 1e-13 * float(np.abs(base.case.vintages.cohorts.amount).sum()))


def _refuse_unless_whole(name: str, found: object, low: int, high: int) -> None:
    if (
        isinstance(found, bool)
        or not isinstance(found, int | np.integer)
        or not low <= found <= high
    ):
        raise InputError(
            Text("expected a whole number from {low} to {high}.", low=low, high=number(high)),
            key=name,
            found=found,
        )


def _uncertain_inputs(base: Appraisal) -> dict[Target, Distribution]:
    """Refuses a distribution whose stated values are impossible; only a normal's tails can be."""
    uncertainty = base.scenario.uncertainty
    if not uncertainty:
        raise InputError(
            Text(
                "There is nothing to draw. {hint}",
                hint=to_type(
                    Text(
                        'Add a table [uncertainty] with a line such as "regulation.wacc" = {{'
                        " triangular = [0.05, 0.065, 0.08] }}."
                    ),
                    Text("Say under {key} what is uncertain.", key=setting("uncertainty")),
                ),
            )
        )
    inputs = dict(zip(find_targets(base, list(uncertainty)), uncertainty.values(), strict=True))
    for target, distribution in inputs.items():
        if target.key in WHOLE_NUMBER_KEYS and distribution.kind != "discrete":
            raise InputError(
                Text(
                    "{key} is a whole number: expected {discrete}.",
                    key=setting(target.path),
                    discrete=named(Distribution, "discrete"),
                ),
                key=setting(f"uncertainty.{target.path}"),
            )
        if distribution.kind == "normal" and target.is_rate and distribution.parameters[1] >= 0.25:
            refuse_impossible(base, target, distribution.parameters[0])
            raise InputError(
                Text(
                    "{key}: a standard deviation of {deviation} is too wide for a rate. For one"
                    ' point, write 0.01 or "1%".',
                    key=setting(target.path),
                    deviation=distribution.parameters[1],
                ),
                key=setting(f"uncertainty.{target.path}"),
            )
        for value in _values_to_try(base, target, distribution):
            refuse_impossible(base, target, value)
    return inputs


def _values_to_try(base: Appraisal, target: Target, distribution: Distribution) -> list[float]:
    stated = distribution.parameters
    if distribution.kind != "normal":
        return sorted({min(stated), max(stated)})
    # A mean of 0 may need no other setting, while every draw around it does.
    mean, above = stated[0], stated[0] + stated[1]
    return [mean, above] if possible(base, target, np.array(above)) else [mean]


def _sample(distribution: Distribution, count: int, seed: int, path: str) -> Floats:
    # Each input has its own stream, so that adding one leaves the others' draws as they were.
    rng = np.random.default_rng([seed, zlib.crc32(path.encode())])
    kind, parameters = distribution.kind, distribution.parameters
    if kind == "discrete":
        return rng.choice(np.array(parameters), count, p=distribution.probabilities)
    if kind == "triangular" and parameters[0] == parameters[2]:
        return np.full(count, parameters[0])
    drawn: Floats = getattr(rng, kind)(*parameters, count)
    return drawn


def _summary(figures: Floats) -> dict[str, float]:
    known = np.sort(figures[~np.isnan(figures)])
    count = len(known)
    names = ["mean", *_QUANTILES]
    if count < 2:
        only = float(known[0]) if count else np.nan
        return dict.fromkeys(names, only) | dict.fromkeys(
            ["std", *(f"{n}_error" for n in names)], np.nan
        )

    def quantile(share: float) -> float:
        position = min(max(share, 0), 1) * (count - 1)
        below = min(int(position), count - 2)
        return float(known[below] + (position - below) * (known[below + 1] - known[below]))

    spread = float(known.std(ddof=1))
    summary = {"mean": float(known.mean())} | {name: quantile(p) for name, p in _QUANTILES.items()}
    summary |= {"std": spread, "mean_error": spread / math.sqrt(count)}
    for name, share in _QUANTILES.items():
        # The number of draws below a percentile is binomial, whatever the distribution.
        shift = math.sqrt(share * (1 - share) / count)
        summary[f"{name}_error"] = (quantile(share + shift) - quantile(share - shift)) / 2
    return summary


def _warnings(
    base: Appraisal, values: dict[Target, Floats], outcomes: Outcomes, without_return: int
) -> list[Text]:
    found = []
    if impossible := int(np.isnan(outcomes.value).sum()):
        paths = listing(
            setting(t.path) for t, drawn in values.items() if not possible(base, t, drawn).all()
        )
        found.append(
            plural(
                "{count} of {total} draws is impossible for {paths}. The figures are those of the"
                " other draws.",
                "{count} of {total} draws are impossible for {paths}. The figures are those of the"
                " other draws.",
                impossible,
                total=number(len(outcomes.value)),
                paths=paths,
            )
        )
    if without_return:
        found.append(
            plural(
                "In {count} draw the transferee has no rate of return. It is not in the IRR's"
                " figures, but does count in the chance of missing the hurdle rate.",
                "In {count} draws the transferee has no rate of return. They are not in the IRR's"
                " figures, but do count in the chance of missing the hurdle rate.",
                without_return,
            )
        )
    return found


def _other_dates(base: Appraisal, years: list[int]) -> Iterator[Text]:
    if set(years) - {base.handover.year}:
        yield Text(
            "The transfer year is drawn ({years}). Each value and NPV is in euros of its own"
            " transfer year, so the mean and the percentiles mix euros of different dates.",
            years=listing(years),
        )


def _without_effect(
    base: Appraisal, values: dict[Target, Floats], outcomes: Outcomes
) -> Iterator[Text]:
    """A result without any spread would otherwise read as a deal without risk."""
    valid = ~np.isnan(outcomes.value)
    varied = [target.path for target, drawn in values.items() if np.ptp(drawn[valid]) > 0]
    if varied and max(np.ptp(outcomes.value[valid]), np.ptp(outcomes.npv[valid])) < _rounding(base):
        yield joined(
            [
                Text(
                    "The draws of {varied} change neither the value nor the transferee's NPV"
                    " in this scenario.",
                    varied=listing(map(setting, varied)),
                ),
                to_type(Text("`valuation sensitivity --vary` says why.")),
            ]
        )
