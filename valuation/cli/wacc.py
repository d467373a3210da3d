"""`valuation wacc`"""

from typing import Annotated

import typer

from valuation.cli.console import AsJson, show, show_json, warn
from valuation.messages import Text


def command(
    sets: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NAME_OR_FILE]...",
            help="A published name, such as acm or acm:2026, or a WACC file (TOML). "
            "Several are compared; none lists the published sets.",
            show_default=False,
        ),
    ] = None,
    changes: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="KEY=VALUE",
            help="Change a parameter, as in --set gearing=0.5. May be repeated.",
            show_default=False,
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show how a WACC is built up: a published one, or your own."""
    from valuation.errors import InputError
    from valuation.reports.json import wacc as wacc_json
    from valuation.reports.terminal import wacc as view
    from valuation.wacc.cautions import about_source
    from valuation.wacc.lookup import changed, find_cases, name_or_file, parse_changes

    if not sets:
        if changes:
            raise InputError(
                Text("--set changes a WACC. Name one, as in `valuation wacc acm:2026`.")
            )
        return show_json(wacc_json.catalogue()) if as_json else show(view.catalogue())
    settings = parse_changes(changes or [])
    found = [[changed(case, settings) for case in find_cases(name_or_file(name))] for name in sets]
    cases = [case for group in found for case in group]
    if as_json:
        show_json(wacc_json.document(found))
    else:
        show(view.build_up_table(cases[0]) if len(cases) == 1 else view.comparison(cases))
    warn(about_source(cases))
