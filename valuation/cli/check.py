from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from valuation import limits
from valuation.cli import console, pages
from valuation.errors import InputError
from valuation.text import printable

if TYPE_CHECKING:
    from valuation.studies.checks.verdict import Verdict


def command(
    rules: Annotated[
        list[Path], typer.Argument(help="A rules file, or several to set side by side.")
    ],
    scenario: Annotated[
        Path | None, typer.Option(help="Try the draft on this scenario's assets, not on the grid.")
    ] = None,
    counterexamples: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write each failure's case here, as a scenario."),
    ] = None,
    methods: Annotated[
        bool, typer.Option("--methods", help="Add every method under every tariff regime.")
    ] = False,
    as_json: console.AsJson = False,
    output: pages.PageOption = None,
    lang: pages.LangOption = pages.Lang.nl,
) -> None:
    """Check that a draft AMvB is fair to both parties."""
    from valuation.inputs.rules import load_rules
    from valuation.reports.check_documents import check_document
    from valuation.reports.terminal import check as terminal
    from valuation.studies.checks.overview import overview
    from valuation.studies.checks.verdict import check

    if len(rules) > limits.MAX_DRAFTS:
        raise InputError(f"Found {len(rules)} rules files; the limit is {limits.MAX_DRAFTS}.")
    pages.check_page(output)
    drafts = {name: load_rules(path) for name, path in console.by_name(rules).items()}
    own = console.open_scenario(scenario) if scenario else None
    verdicts = {name: check(draft, own) for name, draft in drafts.items()}
    name, first = next(iter(verdicts.items()))
    cells = overview(first._bench) if methods else []

    if output:
        from valuation.reports.html.memo import memo, sources_of

        pages.write_page(output, memo(verdicts, lang.value, cells), sources_of(verdicts))
    if counterexamples:
        _write_counterexamples(counterexamples, verdicts)
    passed = all(verdict.passed for verdict in verdicts.values())
    if as_json:
        console.show_json(check_document(verdicts, cells))
    else:
        several = len(verdicts) > 1
        console.show(
            terminal.render_side_by_side(verdicts) if several else terminal.render(name, first)
        )
        if not (passed or counterexamples):
            console.show("\nAdd --counterexamples DIR to get each failure as a scenario file.")
        if cells:
            console.show("\n" + terminal.render_overview(cells))
    for name, verdict in verdicts.items():
        console.warn(warning.concerning(name * (len(verdicts) > 1)) for warning in verdict.warnings)
    if not passed:
        raise typer.Exit(1)


def _write_counterexamples(folder: Path, verdicts: "dict[str, Verdict]") -> None:
    from valuation.reports.saving import make_folder, save

    sources = [source for verdict in verdicts.values() for source in verdict._sources]
    for place, verdict in enumerate(verdicts.values(), 1):
        own = folder if len(verdicts) == 1 else folder / f"draft-{place}"
        for finding in verdict.checks.values():
            for example in finding.counterexamples:
                make_folder(own)
                save(own / example.name, example.toml.encode(), sources)
                typer.echo(f"Wrote {printable(str(own / example.name))}", err=True)
