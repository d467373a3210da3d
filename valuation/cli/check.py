from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.cli import console, language, pages
from valuation.cli.deliver import deliver

if TYPE_CHECKING:
    from valuation.studies.checks.review import DraftReview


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
) -> None:
    """Check that a draft AMvB is fair to both parties."""
    from valuation.settings.rules import load_rules
    from valuation.studies.checks.review import review

    if len(rules) > limits.MAX_DRAFTS:
        raise InputError(
            Text(
                "Found {count} rules files; the limit is {limit}.",
                count=len(rules),
                limit=limits.MAX_DRAFTS,
            )
        )
    pages.check_page(output)
    drafts = {name: load_rules(path) for name, path in console.by_name(rules).items()}
    own = console.open_scenario(scenario) if scenario else None
    found = review(drafts, own, methods)
    if counterexamples:
        _write_counterexamples(counterexamples, found)
    deliver("check", found, as_json, output, offer_counterexamples=not counterexamples)
    if not found.passed:
        raise typer.Exit(1)


def _write_counterexamples(folder: Path, found: "DraftReview") -> None:
    from valuation.reports.saving import make_folder, save

    for place, verdict in enumerate(found.verdicts.values(), 1):
        own = folder if len(found.verdicts) == 1 else folder / f"draft-{place}"
        for checked in verdict.checks.values():
            for example in checked.counterexamples:
                make_folder(own)
                text = example.toml.to(language.for_files())
                save(own / example.name, text.encode(), found.sources)
                language.tell(Text("Wrote {path}", path=own / example.name))
