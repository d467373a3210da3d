"""What every command shares: results on standard output, all else on standard error."""

import json
import math
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

ScenarioFile = Annotated[Path, typer.Argument(help="The scenario file (TOML).", show_default=False)]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, unrounded, rates as fractions.")]


def show(text: str) -> None:
    print(text, flush=True)


def show_json(document: Mapping[str, Any]) -> None:
    """Strict JSON, with the format's version first and null for a figure that does not exist."""
    show(json.dumps(_plain({"format": 1, **document}), indent=2, allow_nan=False))


def warn(warnings: Iterable[str]) -> None:
    from valuation.reports.terminal.layout import paragraph

    for warning in warnings:
        print(paragraph(warning, "Warning: "), file=sys.stderr)


def _plain(item: Any) -> Any:
    if isinstance(item, Mapping):
        return {str(key): _plain(value) for key, value in item.items()}
    if isinstance(item, list | tuple):
        return [_plain(value) for value in item]
    if hasattr(item, "tolist"):
        return _plain(item.tolist())
    return None if isinstance(item, float) and math.isnan(item) else item
