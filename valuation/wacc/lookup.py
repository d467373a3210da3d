"""From what a user typed to parameters: a published name, a WACC file, and changes to either."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text, joined, printable, quoted, suggestion
from valuation.settings.about import Setting
from valuation.settings.toml_file import read_toml
from valuation.wacc.case import WaccCase
from valuation.wacc.parameters import Parameters, with_changes
from valuation.wacc.published import PUBLICATIONS, only_case, published_cases, published_names


class WaccFile(Parameters):
    format: Literal[1] = 1
    name: str = ""
    based_on: Annotated[str | None, Setting(Text("Published set to start from"))] = None
    sources: dict[str, str] = {}

    @model_validator(mode="before")
    @classmethod
    def _start_from_published(cls, settings: Any) -> Any:
        if "transfer_year" in settings:
            raise InputError(
                Text("This is a scenario. Expected a WACC file, with risk_free and so on.")
            )
        if not isinstance(settings.get("based_on"), str):
            return settings
        try:
            return with_changes(only_case(settings["based_on"]).parameters, settings)
        except InputError as error:
            raise error.at(key="based_on") from None

    @model_validator(mode="after")
    def _cites_known_keys(self) -> Self:
        for key in self.sources:
            if key not in Parameters.model_fields:
                hint = suggestion(key, Parameters.model_fields)
                raise InputError(
                    Text(
                        "{key} under [sources] is not a parameter. {hint}",
                        key=quoted(key),
                        hint=hint,
                    ),
                    key=f"sources.{key}",
                )
        return self


def name_or_file(typed: str) -> str | Path:
    """Read a command-line argument. A published name goes before a file of that name."""
    if typed.strip().lower().partition(":")[0] in (*published_names(), *PUBLICATIONS):
        return typed
    # Unlike Path.is_file, this never raises, whatever was typed.
    is_file = os.path.isfile(typed)  # noqa: PTH113
    return Path(typed) if is_file or any(mark in typed for mark in "./\\") else typed


def load(name_or_path: str | Path) -> Parameters:
    """The parameters of a published set, such as "acm:2026", or of a WACC file (TOML).

    A name that stands for a range, or for several years, raises InputError with the choices.
    """
    target = name_or_file(name_or_path) if isinstance(name_or_path, str) else name_or_path
    return (only_case(target) if isinstance(target, str) else _read_file(target)).parameters


def find_cases(target: str | Path) -> tuple[WaccCase, ...]:
    return published_cases(target) if isinstance(target, str) else (_read_file(target),)


def parse_changes(typed: Iterable[str]) -> dict[str, Any]:
    """
    >>> parse_changes(["gearing=50%", "asset_beta = 0,5"])
    {'gearing': '50%', 'asset_beta': 0.5}
    """
    changes: dict[str, Any] = {}
    for change in typed:
        key, equals, value = (part.strip() for part in change.partition("="))
        if not (key and equals):
            raise InputError(
                Text(
                    "--set {change}: expected KEY=VALUE, as in gearing=0.5.", change=quoted(change)
                )
            )
        if key in changes:
            raise InputError(Text("--set gives {key} twice.", key=quoted(key)))
        try:
            changes[key] = float(value.replace(",", "."))
        except ValueError:
            changes[key] = value
    return changes


def changed(case: WaccCase, changes: Mapping[str, Any]) -> WaccCase:
    """With other parameters, the printed results no longer apply."""
    if not changes:
        return case
    keys = ", ".join(changes)
    return replace(
        case,
        description=Text("{description} Changed: {keys}.", description=case.description, keys=keys),
        parameters=Parameters(**with_changes(case.parameters, changes)),
        sources={**case.sources, **dict.fromkeys(changes, Text("changed"))},
        printed={},
        slip=None,
    )


def _read_file(path: Path) -> WaccCase:
    settings, file, findings = read_toml(path, WaccFile)
    parameters = Parameters(**with_changes(settings, {}))
    file_name = printable(path.name)
    sources = dict.fromkeys(parameters.model_fields_set, joined([file_name]))
    origin = Text("Own parameters, from {file}.", file=file_name)
    base = None if settings.based_on is None else only_case(settings.based_on)
    if base:
        origin = Text(
            'Own parameters, from {file}, starting from the published set "{name}".',
            file=file_name,
            name=base.name,
        )
        for key in sources.keys() & base.sources.keys():
            if getattr(base.parameters, key) == getattr(parameters, key):
                sources[key] = base.sources[key]
    sources |= {key: joined([note]) for key, note in settings.sources.items()}
    return WaccCase(
        name=file_name,
        description=joined([settings.name, origin], ". "),
        parameters=parameters,
        sources=sources,
        superseded_by=base.superseded_by if base else None,
        file=file,
        findings=tuple(finding.text for finding in findings),
    )
