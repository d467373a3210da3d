from pathlib import Path
from typing import Annotated, Any

import typer

from valuation.base.errors import InputError
from valuation.base.messages import Text, joined, quoted
from valuation.cli import console, pages
from valuation.cli.deliver import deliver


def _option(metavar: str, **described: Any) -> Any:
    return typer.Option(metavar=metavar, show_default=False, **described)


def command(
    file: Annotated[
        Path, typer.Argument(help="A register, or a scenario that names one.", show_default=False)
    ],
    as_json: console.AsJson = False,
    sheet: Annotated[list[str] | None, _option("NAME", help="A sheet to read. Repeatable.")] = None,
    where: Annotated[
        list[str] | None,
        _option("HEADER=CELL", help="Read only the rows with this cell. Repeatable."),
    ] = None,
    status: Annotated[
        list[str] | None, _option("NAME=STATUS", help="Translate a status. Repeatable.")
    ] = None,
    carry_down: Annotated[
        list[str] | None,
        _option("HEADER", help="Fill this column's blanks from above. Repeatable."),
    ] = None,
    column: Annotated[
        list[str] | None,
        _option("FIELD=HEADER", help="Say which column holds a field. Repeatable."),
    ] = None,
    category: Annotated[
        list[str] | None, _option("NAME=CATEGORY", help="Translate a category. Repeatable.")
    ] = None,
    kind: Annotated[
        list[str] | None, _option("NAME=KIND", help="Translate a kind. Repeatable.")
    ] = None,
    decimal: Annotated[str | None, _option("MARK", help='The decimal mark: "," or ".".')] = None,
    amount_unit: Annotated[
        str | None, _option("EUROS", help="The euros that 1 stands for.")
    ] = None,
    life_unit: Annotated[str | None, _option("UNIT", help="years or months.")] = None,
    date_order: Annotated[str | None, _option("ORDER", help="day_first or month_first.")] = None,
    two_digit_years_from: Annotated[
        int | None, _option("YEAR", help="The earliest year that two digits can mean.")
    ] = None,
    fiscal_year: Annotated[str | None, _option("WHICH", help="first or last.")] = None,
    leave_out: Annotated[
        list[str] | None, _option("LINE", help="A line that is no asset. Repeatable.")
    ] = None,
    lives_from_books: Annotated[
        bool,
        typer.Option("--lives-from-books", help="Work out missing lives from the book values."),
    ] = False,
    outside_by_words: Annotated[
        bool | None,
        typer.Option(
            "--outside-by-words/--no-outside-by-words",
            help="Whether names show what is not handed over.",
            show_default=False,
        ),
    ] = None,
    encoding: Annotated[str | None, _option("NAME", help="Such as utf-8 or cp1252.")] = None,
    separator: Annotated[str | None, _option("MARK", help='",", ";", "|" or tab.')] = None,
    no_check_totals: Annotated[
        bool, typer.Option("--no-check-totals", help="Accept total rows that do not add up.")
    ] = False,
    output: pages.PageOption = None,
) -> None:
    """Show how a register is understood, before anyone values it.

    Each option is also a setting of a scenario's [register] table.
    """
    from valuation.importers.register_reading import read_register
    from valuation.settings.typed_numbers import refuse_in_option

    pages.check_page(output)
    refuse_in_option("--amount-unit", amount_unit or "")
    options = {
        "sheet": sheet[0] if sheet and len(sheet) == 1 else sheet,
        "where": _selections(where),
        "statuses": _pairs("--status", status),
        "carry_down": carry_down,
        "columns": _pairs("--column", column),
        "categories": _pairs("--category", category),
        "kinds": _pairs("--kind", kind),
        "decimal": decimal,
        "amount_unit": amount_unit,
        "life_unit": life_unit,
        "date_order": date_order,
        "two_digit_years_from": two_digit_years_from,
        "fiscal_year": fiscal_year,
        "leave_out": leave_out,
        "lives_from_books": lives_from_books or None,
        "outside_by_words": outside_by_words,
        "encoding": encoding,
        "separator": "\t" if separator in ("tab", r"\t") else separator,
        "check_totals": False if no_check_totals else None,
    }
    given = {key: value for key, value in options.items() if value not in (None, {})}
    try:
        reading = read_register(file, **given)
    except InputError as error:
        if file.suffix.lower() == ".toml" or not (error.answers or "register." in error.text):
            raise
        hint = Text(
            "Settings go under [register] in a scenario. Here they are options: see valuation"
            " register --help."
        )
        raise InputError(joined([error.text, hint], "\n")) from None
    deliver("register", reading, as_json, output)


def _selections(items: list[str] | None) -> dict[str, tuple[str, ...]]:
    selections: dict[str, tuple[str, ...]] = {}
    for item in items or ():
        [(header, cell)] = _pairs("--where", [item]).items()
        selections[header] = (*selections.get(header, ()), cell)
    return selections


def _pairs(option: str, items: list[str] | None) -> dict[str, str]:
    pairs = {}
    for item in items or ():
        # Only the user's own name can hold an equals sign: the header, or the name to translate.
        key, sign, value = item.partition("=") if option == "--column" else item.rpartition("=")
        if not sign:
            raise InputError(
                Text(
                    "{option} {item}: expected two names with = between them.",
                    option=option,
                    item=quoted(item),
                )
            )
        pairs[key.strip()] = value.strip()
    return pairs
