"""Scenarios side by side: their figures, the inputs in which they differ, and what those do."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from valuation.appraisal.appraisal import Appraisal, appraise, register_for
from valuation.appraisal.findings import warnings_of
from valuation.appraisal.result import result_of
from valuation.base.errors import InputError
from valuation.base.findings import Finding, Question, as_findings
from valuation.base.messages import Argument, Text, joined, listing
from valuation.importers.register.model import Register
from valuation.reading.source import SourceFile
from valuation.settings.assets import Asset
from valuation.settings.scenario import Scenario
from valuation.studies.bridge.bridge import Bridge, bridge_between
from valuation.studies.bridge.differences import NO_INPUTS, reading_of
from valuation.studies.business_case.business_case import business_case_of

_MOST_ASSETS_SPELT_OUT = 20
_OF_A_PLAN = (
    *("npv_year", "npv", "irr", "payback_year", "peak_funding", "npv_without_residual"),
    *("residual_share", "mean_tariff", "funding_gap", "closing_bak", "closing_subsidy"),
)


@dataclass(frozen=True, eq=False, repr=False)
class ScenarioComparison:
    """What `compare` returns. Both tables have a column for each scenario.

    Attributes:
        figures: The value, its parts and the business case's key figures, in euros, years and
            fractions.
        inputs: The settings that differ, by key, as text. A file shows its fingerprint.
        warnings: Those of every scenario, each with the scenario's name in front.
        accepted: The questions that `[accept]` closes, each with its reason.
    """

    figures: pd.DataFrame
    inputs: pd.DataFrame
    warnings: tuple[Finding, ...]
    accepted: tuple[Question, ...]
    _sources: tuple[SourceFile, ...] = field(repr=False)
    _appraisals: Mapping[str, Appraisal] = field(repr=False)
    _bridge: Bridge | None = field(repr=False)

    @cached_property
    def bridge(self) -> pd.DataFrame | None:
        """Each `input` with its `effect` in euros, largest first; None unless two are compared.

        The effects add up to the second value less the first.
        """
        if self._bridge is None:
            return None
        lines = [(one.name, effect) for one, effect in self._bridge.effects.items()]
        return pd.DataFrame(lines, columns=["input", "effect"])

    def __repr__(self) -> str:
        return f"<ScenarioComparison: {', '.join(map(str, self.figures))}>"

    def _repr_html_(self) -> str:
        from valuation.reports.jobs import in_notebook

        return in_notebook("compare", self)


def sources_behind(comparison: ScenarioComparison) -> tuple[SourceFile, ...]:
    """The files that went into it, for the reports. Not part of the public interface."""
    return comparison._sources


def appraisals_of(comparison: ScenarioComparison) -> Mapping[str, Appraisal]:
    """The workings behind each column, for the reports. Not part of the public interface."""
    return comparison._appraisals


def bridge_of(comparison: ScenarioComparison) -> Bridge | None:
    """The workings of `bridge`, for the reports. Not part of the public interface."""
    return comparison._bridge


def compare(
    scenarios: Mapping[str, Scenario], register: pd.DataFrame | None = None
) -> ScenarioComparison:
    """Compare scenarios, each under the name of its column. Of two, say why their values differ.

    Args:
        scenarios: Two or more, by name.
        register: A DataFrame that takes the place of each scenario's register file.

    >>> seller = Scenario(
    ...     transfer_year=2030,
    ...     assets=[{"year": 2023, "amount": 1000, "life": 15}],
    ...     regulation={"wacc": 0.06},
    ... )
    >>> buyer = seller.with_changes({"maintenance.backlog": {2031: 53}})
    >>> compare({"seller": seller, "buyer": buyer}).bridge.round(2)
                     input  effect
    0  maintenance.backlog   -50.0
    """
    if not isinstance(scenarios, Mapping) or len(scenarios) < 2:
        raise InputError(Text("Expected two or more scenarios to compare, each with a name."))
    appraisals = dict(zip(scenarios, _appraised(scenarios.values(), register), strict=True))
    figures, warnings, accepted = {}, [], []
    for name, appraisal in appraisals.items():
        figures[name], found, closed = _outcome(appraisal)
        warnings += [warning.concerning(name) for warning in found]
        accepted += [question.concerning(name) for question in closed]
    inputs = {name: _inputs(appraisal) for name, appraisal in appraisals.items()}
    table = pd.DataFrame(inputs).fillna("-").rename_axis("input")
    table = table[table.nunique(axis=1) > 1]
    side_by_side = pd.DataFrame(figures, dtype=float).rename_axis("figure")
    sources = [source for appraisal in appraisals.values() for source in appraisal.sources]
    return ScenarioComparison(
        figures=side_by_side,
        inputs=table,
        warnings=as_findings([*_other_dates(appraisals, side_by_side), *warnings]),
        accepted=tuple(accepted),
        _sources=tuple(dict.fromkeys(sources)),
        _appraisals=appraisals,
        _bridge=bridge_between(*appraisals.values()) if len(appraisals) == 2 else None,
    )


def _appraised(scenarios: Iterable[Scenario], frame: pd.DataFrame | None) -> Iterator[Appraisal]:
    """Scenarios that read the same register in the same way share one reading."""
    readings: dict[str, Register | None] = {}
    appraisal: Appraisal | None = None
    for scenario in scenarios:
        how = reading_of(scenario) if isinstance(scenario, Scenario) else ""
        if how not in readings:
            readings[how] = register_for(scenario, frame)
        appraisal = appraise(scenario, readings[how], like=appraisal)
        yield appraisal


def _outcome(appraisal: Appraisal) -> tuple[dict[str, Any], list[Text], Sequence[Question]]:
    """The figures, the warnings and the accepted questions."""
    figures: dict[str, Any] = {"transfer_year": appraisal.handover.year, **appraisal.bridge()}
    try:
        plan = business_case_of(appraisal)
    except InputError as error:
        result = result_of(appraisal)
        why = Text("There is no business case, so its figures are blank. {why}", why=error.text)
        return figures | dict.fromkeys(_OF_A_PLAN), [*result.warnings, why], result.accepted
    figures |= {"npv_year": plan.npv_year, **plan.figures()}
    del figures["residual_value"]
    about_gap = (note.sentence for note in plan.funding_gap.notes)
    found = dict.fromkeys((*warnings_of(appraisal), *plan.questions, *about_gap))
    return figures, list(found), plan.accepted


def _other_dates(appraisals: Mapping[str, Appraisal], figures: pd.DataFrame) -> Iterator[Text]:
    handovers = {name: appraisal.handover for name, appraisal in appraisals.items()}
    years = figures.T["npv_year"].dropna()
    dated: dict[Text, dict[str, Argument]] = {
        Text("The values"): {n: h.date if h.splits_year else h.year for n, h in handovers.items()},
        Text("The NPVs and funding gaps"): {str(n): int(year) for n, year in years.items()},
    }
    for what, dates in dated.items():
        if len(set(dates.values())) > 1:
            yield Text(
                "{what} are in euros of different dates ({dates}), so they cannot be compared as"
                " they stand.",
                what=what,
                dates=listing(joined(pair, ": ") for pair in dates.items()),
            )


def _inputs(appraisal: Appraisal) -> dict[str, str]:
    """Files count by their content, since two folders may each hold a register.csv."""
    settings = appraisal.scenario.model_dump(exclude=set(NO_INPUTS))
    if len(settings["assets"]) > _MOST_ASSETS_SPELT_OUT:
        digest = hashlib.sha256(repr(settings["assets"]).encode()).hexdigest()
        settings["assets"] = Text(
            "{count} rows ({fingerprint})", count=len(settings["assets"]), fingerprint=digest[:8]
        )
    else:
        settings["assets"] = list(map(_on_one_line, appraisal.scenario.assets))
    files = {
        source.path: f"{source.path.name} ({source.sha256[:8]})" for source in appraisal.sources
    }
    return {
        key: files.get(value.absolute(), value.name) if isinstance(value, Path) else _shown(value)
        for key, value in _flattened("", settings)
    }


def _on_one_line(asset: Asset) -> str:
    fields = asset.model_dump(exclude_defaults=True, exclude={"id", "description"})
    return ", ".join(f"{key} {_shown(value)}" for key, value in fields.items())


def _flattened(path: str, item: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(item, dict):
        for key, inner in item.items():
            yield from _flattened(f"{path}.{key}".lstrip("."), inner)
    elif isinstance(item, tuple | list):
        for place, inner in enumerate(item, 1):
            yield from _flattened(f"{path}[{place}]", inner)
    elif item not in (None, ""):
        yield path, item


def _shown(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.15g}" if isinstance(value, float) else str(value)
