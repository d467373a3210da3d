from pathlib import Path
from typing import Annotated

import typer

from valuation.base.messages import Text
from valuation.cli import console, language
from valuation.cli.deliver import deliver
from valuation.reports.jobs import JOBS
from valuation.reports.saving import check_target


def command(
    dossier: Annotated[Path, typer.Argument(help="The dossier (.zip).", show_default=False)],
    as_json: console.AsJson = False,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            help="Also write a fresh report (.html or .docx), workbook (.xlsx) or dossier (.zip)"
            " from its inputs.",
        ),
    ] = None,
) -> None:
    """Check a dossier's fingerprints, and make its documents again.

    Exits with 0 when it agrees, and with 1 when it does not.
    """
    from valuation.reports.dossier.verify import verify

    if output:
        check_target(output, JOBS["value"].files, [dossier])
    found = verify(dossier)
    deliver("verify", found, as_json)
    if output:
        _write_afresh(dossier, output)
    if not found.agrees:
        raise typer.Exit(1)


def _write_afresh(dossier: Path, output: Path) -> None:
    from valuation.reports.dossier.unpack import open_dossier
    from valuation.reports.dossier.verify import language_of, revalued
    from valuation.reports.files import report

    with open_dossier(dossier) as archive, revalued(archive, dossier) as result:
        report(result, output, language.for_files(language_of(archive)))
    language.tell(Text("Wrote {path}", path=output))
