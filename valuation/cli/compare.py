from pathlib import Path
from typing import Annotated

import typer

from valuation.cli import console, pages


def command(
    scenarios: Annotated[list[Path], typer.Argument(help="Two or more scenario files.")],
    as_json: console.AsJson = False,
    output: pages.PageOption = None,
    lang: pages.LangOption = pages.Lang.nl,
) -> None:
    """Set scenarios side by side, with the inputs that differ."""
    from valuation.reports.json.studies import comparison_document
    from valuation.reports.terminal.business_case import render_comparison
    from valuation.studies.comparison import compare

    pages.check_page(output)
    named = console.by_name(scenarios)
    comparison = compare({name: console.open_scenario(path) for name, path in named.items()})
    if output:
        from valuation.reports.html.studies import comparison_page

        pages.write_page(output, comparison_page(comparison, lang.value), comparison._sources)
    if as_json:
        console.answer_in_json(comparison_document(comparison), comparison.warnings)
    else:
        console.answer(render_comparison(comparison), comparison.warnings)
