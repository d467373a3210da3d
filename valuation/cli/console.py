"""What every command shares: results on standard output, all else on standard error."""

import json
import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from valuation.questions import questions_among

if TYPE_CHECKING:
    from valuation.inputs.scenario import Scenario

ScenarioFile = Annotated[Path, typer.Argument(help="The scenario file (TOML).", show_default=False)]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, unrounded, rates as fractions.")]
WaccOption = Annotated[
    str | None,
    typer.Option(
        "--wacc",
        metavar="RATE",
        help="Use this WACC instead: a WACC file, a published set, or a rate such as 6.5%."
        " A series continues as in acm,then=6.5%.",
    ),
]
KavelOption = Annotated[str | None, typer.Option("--kavel", help="Value this kavel instead.")]


def open_scenario(path: Path, wacc: str | None = None, kavel: str | None = None) -> "Scenario":
    from valuation.inputs.scenario import load

    scenario = load(path)
    if wacc is not None:
        scenario = scenario.with_changes({"regulation.wacc": _wacc_setting(wacc)})
    if kavel is not None:
        from valuation.inputs.kavels import for_kavel

        scenario, warnings = for_kavel(scenario, kavel)
        warn(warnings)
    return scenario


def _wacc_setting(text: str) -> object:
    name, comma, then = text.partition(",then=")
    later = {"then": _wacc_setting(then)} if comma else {}
    if Path(name).suffix.lower() == ".toml":
        return {"file": Path(name)} | later
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return text if text.endswith("%") and not comma else {"published": name} | later


def by_name(paths: Iterable[Path]) -> dict[str, Path]:
    """Files by their name without suffix, or else by their folder or their whole path."""
    unique = list(dict.fromkeys(paths))
    for names in ([path.stem for path in unique], [path.absolute().parent.name for path in unique]):
        if len(set(names)) == len(unique):
            return dict(zip(names, unique, strict=True))
    return {str(path): path for path in unique}


def show(text: str) -> None:
    print(text, flush=True)


def answer(text: str, warnings: Sequence[str]) -> None:
    """A result, with the open questions under its first block and the other warnings after it."""
    from valuation.reports.terminal.layout import blocks, paragraph

    questions = questions_among(warnings)
    headline, _, rest = text.partition("\n\n")
    asked = "\n".join(paragraph(question, "Question: ") for question in questions)
    show(blocks(headline, asked, rest))
    warn(warning for warning in warnings if warning not in questions)


def answer_in_json(document: Mapping[str, Any], warnings: Sequence[str]) -> None:
    asked = [{"about": q.about, "text": q, "euros": q.euros} for q in questions_among(warnings)]
    show_json({**document, "questions": asked, "warnings": warnings})
    warn(warnings)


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
        return item.tolist() if item.dtype.kind == "i" else _plain(item.tolist())
    return None if isinstance(item, float) and math.isnan(item) else item
