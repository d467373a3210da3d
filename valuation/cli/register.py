from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from valuation.cli import console
from valuation.errors import InputError
from valuation.text import quoted

if TYPE_CHECKING:
    from valuation.inputs.register.settings import RegisterSettings


def _option(help: str, metavar: str, *names: str) -> Any:
    return typer.Option(*names, help=help, metavar=metavar, show_default=False)


def command(
    file: Annotated[
        Path, typer.Argument(help="A register, or a scenario that names one.", show_default=False)
    ],
    as_json: console.AsJson = False,
    sheet: Annotated[str | None, _option("The workbook's sheet to read.", "NAME")] = None,
    column: Annotated[
        list[str] | None, _option("Say which column holds a field. Repeatable.", "FIELD=HEADER")
    ] = None,
    category: Annotated[
        list[str] | None, _option("Translate a category. Repeatable.", "NAME=CATEGORY")
    ] = None,
    kind: Annotated[list[str] | None, _option("Translate a kind. Repeatable.", "NAME=KIND")] = None,
    decimal: Annotated[str | None, _option('The decimal mark: "," or ".".', "MARK")] = None,
    amount_unit: Annotated[float | None, _option("The euros that 1 stands for.", "EUROS")] = None,
    life_unit: Annotated[str | None, _option("years or months.", "UNIT")] = None,
    two_digit_years_from: Annotated[
        int | None, _option("The earliest year that two digits can mean.", "YEAR")
    ] = None,
    encoding: Annotated[str | None, _option("Such as utf-8 or cp1252.", "NAME")] = None,
    separator: Annotated[str | None, _option('",", ";", "|" or tab.', "MARK")] = None,
    no_check_totals: Annotated[
        bool, typer.Option("--no-check-totals", help="Accept total rows that do not add up.")
    ] = False,
) -> None:
    """Show how a register is understood, before anyone values it.

    Each option is also a setting of a scenario's [register] table.
    """
    from valuation.inputs.register.read import read_register
    from valuation.inputs.register.summary import summarise
    from valuation.reports.terminal.register import render

    path, settings = _register_of(file)
    options = {
        "sheet": sheet,
        "columns": settings.columns | _pairs("--column", column),
        "categories": settings.categories | _pairs("--category", category),
        "kinds": settings.kinds | _pairs("--kind", kind),
        "decimal": decimal,
        "amount_unit": amount_unit,
        "life_unit": life_unit,
        "two_digit_years_from": two_digit_years_from,
        "encoding": encoding,
        "separator": "\t" if separator in ("tab", r"\t") else separator,
        "check_totals": False if no_check_totals else None,
    }
    given = {key: value for key, value in options.items() if value is not None}
    settings = settings.model_copy(update=given)
    try:
        register = read_register(path, settings)
    except InputError as error:
        if "setting" not in str(error):
            raise
        raise InputError(
            f"{error}\nSettings go under [register] in a scenario. Here they are options: see"
            " valuation register --help."
        ) from None
    summary = summarise(register)
    if as_json:
        console.answer_in_json(summary, register.warnings)
    else:
        console.answer(render(summary), register.warnings)


def _register_of(file: Path) -> tuple[Path, "RegisterSettings"]:
    from valuation.inputs.register.settings import RegisterSettings

    if file.suffix.lower() != ".toml":
        return file, RegisterSettings()
    from valuation.inputs.scenario import load

    settings = load(file).register
    if settings is None or settings.file is None:
        raise InputError(f"{file}: this scenario has no register.file.")
    return settings.file, settings


def _pairs(option: str, items: list[str] | None) -> dict[str, str]:
    pairs = {}
    for item in items or ():
        # Only the user's own name can hold an equals sign: the header, or the name to translate.
        key, sign, value = item.partition("=") if option == "--column" else item.rpartition("=")
        if not sign:
            raise InputError(f"{option} {quoted(item)}: expected two names with = between them.")
        pairs[key.strip()] = value.strip()
    return pairs
