"""The arguments that commands share, and the scenario that they name."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from valuation.base.messages import Text

if TYPE_CHECKING:
    from valuation.settings.scenario import Scenario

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
    from valuation.settings.regulated import with_warnings
    from valuation.settings.scenario import load

    scenario = load(path)
    if wacc is not None:
        scenario = scenario.with_changes({"regulation.wacc": _wacc_setting(wacc)})
    if kavel is not None:
        from valuation.scope.kavels import for_kavel

        turned, warnings = for_kavel(scenario, kavel)
        if _knows_no_kavel(scenario):
            warnings.append(
                Text("No row names a kavel, so all rows count as kavel {kavel}.", kavel=kavel)
            )
        scenario = with_warnings(turned, warnings)
    return scenario


def _knows_no_kavel(scenario: "Scenario") -> bool:
    """A register's rows are not read yet; they get the same warning when they are."""
    register = scenario.register
    if register and (register.file or register.kavel or register.allocation):
        return False
    return not any(asset.kavel for asset in scenario.assets)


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
