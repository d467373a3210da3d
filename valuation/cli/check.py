from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from valuation import limits
from valuation.cli import console, pages
from valuation.errors import InputError
from valuation.messages import Text, printable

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
    from valuation.reports.json.check import check_document
    from valuation.reports.terminal import check as terminal
    from valuation.studies.checks.overview import overview
    from valuation.studies.checks.verdict import check

    if len(rules) > limits.MAX_DRAFTS:
        raise InputError(
            Text(
                "Found {count} rules files; the limit is {max_drafts}.",
                count=len(rules),
                max_drafts=limits.MAX_DRAFTS,
            )
        )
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
    warnings = _warnings(verdicts)
    if as_json:
        console.answer_in_json(check_document(verdicts, cells), warnings)
    else:
        several = len(verdicts) > 1
        parts = [
            terminal.render_side_by_side(verdicts) if several else terminal.render(name, first)
        ]
        if not (passed or counterexamples):
            parts.append("Add --counterexamples DIR to get each failure as a scenario file.")
        if cells:
            parts.append(terminal.render_overview(cells))
        console.answer("\n\n".join(parts), warnings)
    if not passed:
        raise typer.Exit(1)


def _warnings(verdicts: "dict[str, Verdict]") -> list[Text]:
    """What holds for every draft, such as the scenario's warnings, is said once."""
    found = (
        warning
        if all(warning in v.warnings for v in verdicts.values())
        else warning.concerning(name)
        for name, verdict in verdicts.items()
        for warning in verdict.warnings
    )
    return list(dict.fromkeys(found))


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
