"""Scenarios side by side: their figures, and the inputs in which they differ."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from valuation.appraisal.appraisal import Appraisal, appraise, naming_the_file, register_for
from valuation.appraisal.cautions import warnings_of
from valuation.errors import InputError
from valuation.inputs.scenario import Asset, Scenario
from valuation.messages import Text, listing
from valuation.questions import Question
from valuation.reading.source import SourceFile
from valuation.studies.business_case.business_case import business_case_of

_MOST_ASSETS_SPELT_OUT = 20
_DATED = {
    "transfer_year": Text("The values"),
    "npv_year": Text("The NPVs and funding gaps"),
}


@dataclass(frozen=True, eq=False, repr=False)
class ScenarioComparison:
    """What `compare` returns. Both tables have a column for each scenario.

    Attributes:
        figures: The value, its bridge and the business case's key figures, in euros, years and
            fractions.
        inputs: The settings that differ, by key, as text. A file shows its fingerprint.
        warnings: Those of every scenario, each with the scenario's name in front.
        accepted: The questions that `[accept]` closes, each with its reason.
    """

    figures: pd.DataFrame
    inputs: pd.DataFrame
    warnings: tuple[Text, ...]
    accepted: tuple[Question, ...]
    _sources: tuple[SourceFile, ...] = field(repr=False)
    # The cells of `inputs`, since pandas would keep only the English of a Text.
    _differences: Mapping[str, list[str]] = field(repr=False)

    def __repr__(self) -> str:
        return f"<ScenarioComparison: {', '.join(map(str, self.figures))}>"

    def _repr_html_(self) -> str:
        from valuation.reports.jobs import in_notebook

        return in_notebook("compare", self)


def sources_behind(comparison: ScenarioComparison) -> tuple[SourceFile, ...]:
    """The files that went into it, for the reports. Not part of the public interface."""
    return comparison._sources


def differences(comparison: ScenarioComparison) -> Mapping[str, list[str]]:
    """The rows of `inputs`, for the reports. Not part of the public interface."""
    return comparison._differences


def compare(
    scenarios: Mapping[str, Scenario], register: pd.DataFrame | None = None
) -> ScenarioComparison:
    """Compare scenarios, each under the name of its column.

    Args:
        scenarios: Two or more, by name.
        register: A DataFrame that takes the place of each scenario's register file.
    """
    if not isinstance(scenarios, Mapping) or len(scenarios) < 2:
        raise InputError(Text("Expected two or more scenarios to compare, each with a name."))
    figures, inputs, warnings, accepted, sources = {}, {}, [], [], []
    for name, scenario in scenarios.items():
        appraisal = appraise(scenario, register_for(scenario, register))
        with naming_the_file(scenario):
            plan = business_case_of(appraisal)
        figures[name] = {
            "transfer_year": appraisal.handover.year,
            **appraisal.bridge(),
            "npv_year": plan.npv_year,
            **plan.figures(),
        }
        del figures[name]["residual_value"]
        inputs[name] = _inputs(appraisal)
        sources += appraisal.sources
        found = dict.fromkeys((*warnings_of(appraisal), *plan.questions, *plan.funding_gap.notes))
        warnings += [warning.concerning(name) for warning in found]
        accepted += [question.concerning(name) for question in plan.accepted]
    table = pd.DataFrame(inputs).fillna("-").rename_axis("input")
    table = table[table.nunique(axis=1) > 1]
    side_by_side = pd.DataFrame(figures, dtype=float).rename_axis("figure")
    return ScenarioComparison(
        figures=side_by_side,
        inputs=table,
        warnings=(*_other_dates(side_by_side), *warnings),
        accepted=tuple(accepted),
        _sources=tuple(dict.fromkeys(sources)),
        _differences={key: [own.get(key, "-") for own in inputs.values()] for key in table.index},
    )


def _other_dates(figures: pd.DataFrame) -> Iterator[Text]:
    for key, what in _DATED.items():
        years = dict(zip(figures, figures.loc[key].to_numpy(int).tolist(), strict=True))
        if len(set(years.values())) > 1:
            dates = listing(f"{name}: {year}" for name, year in years.items())
            yield Text(
                "{what} are in euros of different dates ({dates}), so they cannot be compared as"
                " they stand.",
                what=what,
                dates=dates,
            )


def _inputs(appraisal: Appraisal) -> dict[str, str]:
    """Files count by their content, since two folders may each hold a register.csv."""
    settings = appraisal.scenario.model_dump(exclude={"name", "uncertainty", "kavels"})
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
