from pathlib import Path
from typing import Annotated

import typer

from valuation.cli import console
from valuation.cli.deliver import deliver


def command(
    dossier: Annotated[Path, typer.Argument(help="The dossier (.zip).", show_default=False)],
    as_json: console.AsJson = False,
) -> None:
    """Check a dossier's fingerprints, and value its inputs again.

    Exits with 0 when it agrees, and with 1 when it does not.
    """
    from valuation.reports.dossier.verify import verify

    found = verify(dossier)
    deliver("verify", found, as_json)
    if not found.agrees:
        raise typer.Exit(1)
